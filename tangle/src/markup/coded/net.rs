// Tangled from web/tangle/markup/coded/net.web.

use super::mentions::mention;
use crate::markup::contract::Outline;
use crate::model::{Code, Kind, Name};
use crate::source::{Findings, Source, Span, Stops, text_of};

pub(crate) fn warn_of_copied_names(source: &Source, outline: &Outline, findings: &mut Findings) {
    let defined = std::cell::LazyCell::new(|| {
        let is_defined = |name: &&Name| !name.definitions.is_empty();
        let mut names: Vec<_> =
            outline.names.iter().filter(is_defined).map(|it| &it.text).collect();
        names.sort_unstable();
        names
    });
    let code = outline.sections.iter().flat_map(|section| &section.code);
    for span in code.flat_map(|code| copied_names(source, code)) {
        let used = mention(source.text(), span.range());
        let means = |name: &&&Vec<u8>| {
            ***name == used.text || used.is_abbreviated && name.starts_with(&used.text)
        };
        if let Some(name) =
            defined.get(defined.partition_point(|name| **name < used.text)).filter(means)
        {
            let message =
                format!("the name `{}` is copied out as text, and not expanded", text_of(name));
            let note = "it stands in a string or a comment; if it should not, look above it for a stray quote";
            findings.add(Stops::Neither, || source.warning(span, message).with_note(note));
        }
    }
}

fn copied_names<'a>(source: &'a Source, code: &'a Code) -> impl Iterator<Item = Span> + 'a {
    let is_copied = |span: &Span| {
        let token = code.tokens.get(code.tokens.partition_point(|it| it.span.end < span.end));
        token.is_some_and(|it| {
            it.span.start <= span.start && matches!(it.kind, Kind::Text | Kind::String)
        })
    };
    let mut end = code.body.start as usize;
    let lines = source.slice(code.body).split_inclusive(|&byte| byte == b'\n');
    let names = lines.filter_map(move |line| {
        end += line.len();
        let (start, text) = (end - line.trim_ascii_start().len(), line.trim_ascii());
        let is_name = text.starts_with(b"@<") && text.ends_with(b"@>");
        is_name.then(|| Span::of(start..start + text.len()))
    });
    names.filter(is_copied)
}
