// Tangled from web/tangle/write/pascal/program.web.

use super::atoms::Gatherer;
use super::expand::{Call, Expander, Step, word_at};
use super::macros;
use super::options::Options;
use super::write::{Style, Trace, Writer};
use crate::model::{Dialect, SectionNumber, Web};
use crate::source::{Diagnostic, Span, Stops};

/// The expanded program of a Pascal web.
#[derive(Clone, Debug)]
pub struct Program<'a> {
    web: &'a Web,
    text: Vec<u8>,
    pool: Option<Vec<u8>>,
    traces: Vec<(u32, Trace)>,
    calls: Vec<Call>,
}

/// Where a token of a [`Program`] came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The token in the web.
    pub span: Span,
    /// The uses of macros that led to it, innermost first.
    pub macros: Vec<Span>,
    /// The section whose code it is part of.
    pub section: SectionNumber,
}

impl<'a> Program<'a> {
    /// Expands a Pascal web. Identifiers are as written, each constant is a decimal number by itself, and
    /// there are no comments. A failure gives the warnings too.
    pub fn of(web: &'a Web) -> Result<Self, Vec<Diagnostic>> {
        if web.dialect != Dialect::Pascal {
            return Err(vec![Diagnostic::error(format!(
                "{} is not a Pascal web",
                web.path().display()
            ))]);
        }
        let options = Options { underlines: true, length: usize::MAX, ..Options::default() };
        let mut findings = web.findings.clone();
        let compiled = macros::compile(web, &options, &mut findings);
        let mut expander = Expander::new(web, &compiled, &compiled.program, &mut findings, true);
        let mut writer = Writer::new(Style::Traced, 0);
        Gatherer::new(&mut expander, &mut writer, &[]).write_until(&mut |_, _| false);
        let calls = expander.calls.unwrap_or_default();
        let (text, traces) = writer.finish();
        match findings.report(Stops::Tangle) {
            diagnostics if diagnostics.iter().any(Diagnostic::is_error) => Err(diagnostics),
            _ => Ok(Self { web, text, pool: compiled.pool.file(), traces, calls }),
        }
    }

    /// The text of the program.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// The contents of the string pool file, if there is one.
    pub fn pool(&self) -> Option<&[u8]> {
        self.pool.as_deref()
    }

    /// The origin of the token that holds the byte at `offset` of the text, unless the program is empty.
    pub fn origin(&self, offset: usize) -> Option<Origin> {
        let after = self.traces.partition_point(|&(start, _)| start as usize <= offset);
        let (_, trace) = self.traces.get(after.saturating_sub(1))?;
        let source = self.web.source.text();
        let mut macros = Vec::new();
        let mut call = trace.call;
        loop {
            let Call { step, outer } = self.calls[call? as usize];
            match step {
                Step::Section(section) => {
                    return Some(Origin { span: word_at(source, trace.at), macros, section });
                }
                Step::Macro(at) => macros.push(word_at(source, at)),
            }
            call = outer;
        }
    }
}
