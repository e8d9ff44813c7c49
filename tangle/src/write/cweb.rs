// Tangled from web/tangle/write/cweb.web.

mod pen;

use std::path::Path;

use self::pen::{Manner, Pen};
use super::files::{File, Target, main_path, targets};
use crate::language::c::{Lexeme, Numbers, lexeme};
use crate::model::{Control, Definition, DefinitionKind, Kind, NameId, SectionNumber, Token, Web};
use crate::source::limits::{self, Excess};
use crate::source::{Diagnostic, Findings, Span, Stops};

/// How the C of a CWEB web is written.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Keeps the apostrophes of `1'000'000`, as `ctangle +k` does.
    pub keeps_separators: bool,
    /// Leaves each file's map empty.
    pub omits_map: bool,
}

/// `base` is taken off the paths in `#line`; with none, there are no such lines.
pub(crate) fn files(
    web: &Web,
    options: &Options,
    base: Option<&Path>,
    findings: &mut Findings,
) -> Vec<File> {
    let mut targets = targets(web, "c", findings);
    if targets.is_empty() && findings.is_empty() {
        let message = format!("{} has no `@c` section and names no file", web.path().display());
        findings.add(Stops::Neither, || Diagnostic::warning(message));
    }
    targets.sort_by_cached_key(|target| {
        let name = web.section(target.sections[0]).code.as_ref()?.name?;
        let is_file = |mention: &&Span| web.source.slice(**mention).starts_with(b"@(");
        web.name(name).mentions.iter().find(is_file).copied()
    });
    let path = main_path(web.path(), "c");
    if !targets.iter().any(|target| target.path == path) {
        targets.insert(0, Target { path, is_main: true, sections: Vec::new() });
    }
    let manner =
        Manner { keeps_separators: options.keeps_separators, maps: !options.omits_map, base };
    let mut expander = Expander::new(web, Pen::new(web, manner), findings);
    let write = |Target { path, is_main, sections }| {
        if let Err((excess, span)) = expander.file(&sections, is_main) {
            expander.findings.error(|| web.source.error(span, excess.message()));
            return None;
        }
        let (bytes, map) = expander.pen.take();
        Some(File { path, is_main, bytes, map })
    };
    targets.into_iter().map_while(write).collect()
}

struct Frame<'w> {
    name: Option<NameId>,
    used_at: Option<Span>,
    section: Option<SectionNumber>,
    later: &'w [SectionNumber],
    tokens: &'w [Token],
    /// Where the text next jumps to another file or line.
    next_jump: u32,
}

impl<'w> Frame<'w> {
    fn new(name: Option<NameId>, used_at: Option<Span>, later: &'w [SectionNumber]) -> Self {
        Self { name, used_at, section: None, later, tokens: &[], next_jump: 0 }
    }
}

struct Expander<'w, 'f> {
    web: &'w Web,
    pen: Pen<'w>,
    findings: &'f mut Findings,
    is_open: Vec<bool>,
    steps: usize,
}

type Runaway = (Excess, Span);

impl<'w, 'f> Expander<'w, 'f> {
    fn new(web: &'w Web, pen: Pen<'w>, findings: &'f mut Findings) -> Self {
        Self { web, pen, findings, is_open: vec![false; web.names.len()], steps: 0 }
    }

    fn spend(&mut self, span: Span, depth: usize) -> Result<(), Runaway> {
        let most = limits::steps(self.web.source.text.len());
        self.steps += 1 + span.range().len() / 8;
        match () {
            _ if self.steps > most => Err((Excess::Steps(most), span)),
            _ if self.pen.written() > limits::OUTPUT_BYTES => Err((Excess::Bytes, span)),
            _ if depth > limits::DEPTH => Err((Excess::Depth, span)),
            _ => Ok(()),
        }
    }
}

impl<'w> Expander<'w, '_> {
    fn file(&mut self, sections: &[SectionNumber], is_main: bool) -> Result<(), Runaway> {
        let is_place = |token: &Token| token.kind == Kind::Control(Control::Macros);
        if is_main && !self.web.code().any(|(_, code)| code.tokens.iter().any(is_place)) {
            self.macros()?;
        }
        let mut stack = vec![Frame::new(None, None, sections)];
        while let Some(frame) = stack.last_mut() {
            if let Some(inner) = self.advance(frame)? {
                self.spend(inner.used_at.unwrap_or_default(), stack.len())?;
                stack.push(inner);
            } else if !self.next_section(frame) {
                if let Some((name, used_at)) = frame.name.zip(frame.used_at) {
                    self.is_open[name.index()] = false;
                    self.pen.directive(used_at.end);
                }
                stack.pop();
            }
        }
        if !sections.is_empty() {
            self.pen.end_line();
        }
        Ok(())
    }

    fn advance(&mut self, frame: &mut Frame) -> Result<Option<Frame<'w>>, Runaway> {
        self.pen.next_jump = frame.next_jump;
        while let Some(&token) = frame.tokens.split_off_first() {
            self.spend(token.span, 0)?;
            match token.kind {
                Kind::Name(name) if !std::mem::replace(&mut self.is_open[name.index()], true) => {
                    frame.next_jump = self.pen.next_jump;
                    return Ok(Some(Frame::new(
                        Some(name),
                        Some(token.span),
                        &self.web.name(name).definitions,
                    )));
                }
                Kind::Control(Control::Macros) => {
                    let next_jump = self.pen.next_jump;
                    self.macros()?;
                    self.pen.next_jump = next_jump;
                    self.pen.directive(token.span.end);
                }
                _ => self.pen.token(token, &mut frame.tokens, self.findings),
            }
        }
        Ok(None)
    }

    /// Closes the frame's section, and opens its next one if there is any.
    fn next_section<'a>(&mut self, frame: &mut Frame<'a>) -> bool
    where
        'w: 'a,
    {
        if let Some(section) = frame.section {
            self.pen.close(section);
        }
        frame.section = frame.later.split_off_first().copied();
        let Some((section, code)) =
            frame.section.and_then(|it| Some((it, self.web.section(it).code.as_ref()?)))
        else {
            return false;
        };
        self.pen.open(section, frame.used_at, code.body.start);
        (frame.tokens, frame.next_jump) = (&code.tokens, self.pen.next_jump);
        true
    }

    fn macros(&mut self) -> Result<(), Runaway> {
        for section in self.web.sections() {
            self.spend(Span { end: section.span.start, ..section.span }, 0)?;
            for definition in
                section.definitions.iter().filter(|it| it.kind == DefinitionKind::Macro)
            {
                match self.head(definition) {
                    Some((name, rest)) => self.define(section.number, name, rest)?,
                    None => {
                        let message = "`@d` must be followed by the name of a macro";
                        self.findings.error(|| self.web.source.error(definition.span, message));
                    }
                }
            }
        }
        Ok(())
    }

    /// The first run of a macro, from its name on, and the tokens after that run.
    fn head(&self, definition: &'w Definition) -> Option<(Span, &'w [Token])> {
        let (mut rest, mut in_comment) = (&definition.tokens[..], false);
        loop {
            let token = rest.split_off_first()?;
            let text = self.web.source.slice(token.span).trim_ascii_start();
            match token.kind {
                Kind::CommentOpen | Kind::CommentClose => {
                    in_comment = token.kind == Kind::CommentOpen
                }
                Kind::Text if !in_comment && !text.is_empty() => {
                    let run = Span { start: token.span.end - text.len() as u32, ..token.span };
                    return (lexeme(text, Numbers::Compiled).0 == Lexeme::Word)
                        .then_some((run, rest));
                }
                Kind::String | Kind::Verbatim if !in_comment => return None,
                _ => {}
            }
        }
    }

    fn define(
        &mut self,
        section: SectionNumber,
        run: Span,
        mut rest: &[Token],
    ) -> Result<(), Runaway> {
        self.spend(run, 0)?;
        self.pen.begin_macro(section, run);
        while let Some(&token) = rest.split_off_first() {
            self.spend(token.span, 0)?;
            if token.kind == Kind::Control(Control::Macros) {
                self.findings
                    .error(|| self.web.source.error(token.span, "`@h` cannot stand in a macro"));
            }
            self.pen.token(token, &mut rest, self.findings);
        }
        self.pen.end_macro();
        Ok(())
    }
}
