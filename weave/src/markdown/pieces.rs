// Tangled from web/weave/markdown/pieces.web.
use pulldown_cmark::Event;
use webware_tangle::NameId;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece<'a> {
    Event(Event<'a>),
    Name(NameId),
}

/// Takes everything up to the end of the element that has just started.
pub(crate) fn inside<'p, 'e>(rest: &mut &'p [Piece<'e>]) -> &'p [Piece<'e>] {
    let mut depth = 1;
    let end = rest.iter().position(|piece| {
        depth += i32::from(matches!(piece, Piece::Event(Event::Start(_))));
        depth -= i32::from(matches!(piece, Piece::Event(Event::End(_))));
        depth == 0
    });
    let (inside, after) = rest.split_at(end.unwrap_or(rest.len()));
    *rest = after.get(1..).unwrap_or_default();
    inside
}

pub(crate) fn words(pieces: &[Piece]) -> String {
    literal(pieces).trim().to_owned()
}

pub(crate) fn literal(pieces: &[Piece]) -> String {
    let texts = pieces.iter().map(|piece| match piece {
        Piece::Event(Event::Text(text) | Event::Code(text) | Event::Html(text)) => text,
        Piece::Event(Event::InlineMath(text) | Event::InlineHtml(text)) => text,
        Piece::Event(Event::SoftBreak | Event::HardBreak) => " ",
        _ => "",
    });
    texts.collect()
}

pub(crate) fn file_of(info: &str) -> Option<&str> {
    let pairs = info.split([' ', ',']).filter_map(|word| word.split_once('='));
    let mut names = pairs.filter(|pair| matches!(pair.0, "file" | "input" | "output"));
    names.next().map(|pair| pair.1.trim_matches('"')).filter(|name| !name.is_empty())
}
