// Tangled from web/tangle/read/notangle.web.

use std::collections::HashMap;

use crate::markup::check;
use crate::model::Web;
use crate::source::{Diagnostic, Findings, Span, Stops, text_of};
use crate::write::noweb::Writer;
use crate::write::noweb::style::Style;

/// The result of [`notangle`].
#[derive(Debug)]
pub struct Expanded {
    /// The roots' code, one after another.
    pub bytes: Vec<u8>,
    /// Every error and warning.
    pub diagnostics: Vec<Diagnostic>,
    /// How far the bytes can be trusted.
    pub outcome: Outcome,
}

/// How a run of [`notangle`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// All is well.
    Whole,
    /// The web could not be read, or passed a limit. There are no bytes.
    Refused,
    /// A chunk is undefined or uses itself, and was left out.
    Incomplete,
    /// A root is undefined. The bytes are those of the roots before it.
    NoRoot,
}

/// Expands the chunks named `roots`, which need not be unused.
pub fn notangle(web: &Web, roots: &[&[u8]], style: &Style) -> Expanded {
    let mut findings = web.findings.clone();
    let defined = web.names().filter(|(_, name)| !name.definitions.is_empty());
    let ids: HashMap<_, _> = defined.map(|(id, name)| (&name.text[..], id)).collect();
    let found: Vec<_> = roots.iter().map_while(|root| ids.get(root).copied()).collect();
    let mut writer = Writer::new(web);
    let has_errors =
        |findings: &Findings| findings.report(Stops::Tangle).iter().any(Diagnostic::is_error);
    let outcome = if has_errors(&findings)
        || !found.iter().all(|&id| writer.root(id, style, &mut findings))
    {
        writer.take();
        Outcome::Refused
    } else {
        check::reached_from(web, &found, &mut findings);
        match roots.get(found.len()) {
            Some(root) => {
                findings.error(|| no_root(web, root));
                Outcome::NoRoot
            }
            None if has_errors(&findings) => Outcome::Incomplete,
            None => Outcome::Whole,
        }
    };
    let output = writer.take();
    let returns = memchr::memchr_iter(b'\r', &output.bytes);
    let mut stranded = returns
        .filter(|at| output.bytes.get(at + 1) != Some(&b'\n'))
        .filter_map(|at| output.map.span_at(at));
    let ends_line = |span: Span| web.source.text()[span.range().start..].starts_with(b"\r\n");
    if let Some((span, _)) = stranded.find(|(span, _)| ends_line(*span)) {
        let message =
            "this carriage return is copied into the line that uses its chunk, as by noweb";
        let note = "`tangle` leaves it out; or save the file with LF line ends";
        findings.add(Stops::Neither, || web.source.warning(span, message).with_note(note));
    }
    Expanded { bytes: output.bytes, diagnostics: findings.report(Stops::Tangle), outcome }
}

fn no_root(web: &Web, root: &[u8]) -> Diagnostic {
    let roots =
        web.names.iter().filter(|name| name.uses.is_empty() && !name.definitions.is_empty());
    let list: Vec<_> = roots.take(20).map(|name| format!("`{}`", text_of(&name.text))).collect();
    let error = Diagnostic::error(format!("the root `{}` is never defined", text_of(root)));
    error.with_note(match list.is_empty() {
        true => format!("{} has no root", web.path().display()),
        false => format!("-R chooses among {}", list.join(", ")),
    })
}
