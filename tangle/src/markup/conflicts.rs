// Tangled from web/tangle/markup/conflicts.web.

use super::coded::Fences;
use crate::language::Class;
use crate::model::{Code, Kind, Prose, Web};
use crate::source::{Findings, Span, Stops};

/// The lines that begin with `marker` and a name.
fn lines_with(text: &[u8], marker: &[u8; 8]) -> Vec<Span> {
    let starts =
        memchr::memmem::find_iter(text, marker).filter(|&at| at == 0 || text[at - 1] == b'\n');
    let line = |at| Some(Span::of(at..at + memchr::memchr(b'\n', &text[at..])?));
    starts.filter_map(line).collect()
}

pub(crate) fn report(web: &Web, findings: &mut Findings) {
    let source = &web.source;
    let [openings, closings] = [b"<<<<<<< ", b">>>>>>> "].map(|it| lines_with(source.text(), it));
    let mut markers: Vec<Span> = [openings, closings].concat();
    markers.sort_unstable();
    let quoted = std::cell::LazyCell::new(|| quoted(web));
    let is_quoted = |marker: &Span| {
        let found = quoted.get(quoted.partition_point(|span| span.end <= marker.start));
        found.is_some_and(|span| span.start <= marker.start)
    };
    for conflict in
        markers.chunk_by(|a, b| source.slice(*a)[0] == b'<' && source.slice(*b)[0] == b'>')
    {
        let is_real = conflict.len() == 2 && !conflict.iter().all(is_quoted);
        findings.add(if is_real { Stops::Both } else { Stops::Neither }, || {
            let (message, note) = match is_real {
                true => (
                    "this web has a merge conflict",
                    "keep the lines that you want, and remove the markers",
                ),
                false => (
                    "this looks like Git's marker of a merge conflict",
                    "if it is meant, put a blank before it",
                ),
            };
            let error = source.error(conflict[0], message).with_note(note);
            conflict[1..]
                .iter()
                .fold(error, |error, &end| error.with_label(source.label(end, "it ends here")))
        });
    }
}

/// The examples, strings and comments of a web, in order.
fn quoted(web: &Web) -> Vec<Span> {
    let mut spans: Vec<_> = web.code().flat_map(|(_, code)| quoted_in(web, code)).collect();
    if web.prose == Prose::Markdown {
        let (text, mut fences, mut at) = (web.source.text(), Fences::default(), 0);
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            spans.extend(fences.covers(line, &text[at..]).then(|| Span::of(at..at + line.len())));
            at += line.len();
        }
    }
    spans.sort_unstable();
    spans
}

fn quoted_in(web: &Web, code: &Code) -> Vec<Span> {
    let Some(language) = &code.language else {
        return code.tokens.iter().filter(|it| it.kind == Kind::String).map(|it| it.span).collect();
    };
    let base = code.body.start as usize;
    let tokens = language.highlight(web.source.slice(code.body)).into_iter();
    let quoted = tokens.filter(|(class, _)| matches!(class, Class::String | Class::Comment));
    quoted.map(|(_, range)| Span::of(base + range.start..base + range.end)).collect()
}
