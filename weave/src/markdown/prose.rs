// Tangled from web/weave/markdown/prose.web.
use std::ops::Range;

use pulldown_cmark::{CowStr, Event, HeadingLevel, Options, Parser, Tag, TagEnd};
use webware_tangle::{Kind, NameId, Token, Web};

use super::github::translated;
use super::header::split_header;
use super::pieces::{Piece, words};

const OBJECT: &str = "\u{FFFC}";

#[derive(Default)]
pub(crate) struct Markdown {
    pub(super) text: String,
    names: Vec<Hidden>,
}

#[derive(Clone)]
struct Hidden {
    offset: usize,
    name: NameId,
    spelling: String,
}

pub(super) const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_GFM)
    .union(Options::ENABLE_MATH)
    .union(Options::ENABLE_SMART_PUNCTUATION);

impl Markdown {
    pub(crate) fn of(web: &Web, tokens: &[Token]) -> Self {
        let mut prose = Self::default();
        let mut after_entry = false;
        for token in tokens {
            let text = web.source().string(token.span);
            match token.kind {
                Kind::Entry(_) => {}
                Kind::CodeOpen | Kind::CodeClose => prose.push("`"),
                Kind::Name(name) => prose.hide(name, text.into_owned()),
                _ if after_entry && prose.text.trim_end_matches(' ').ends_with('\n') => {
                    let text = text.trim_start_matches(' ');
                    let kept = prose.text.trim_end_matches(' ').len();
                    prose.text.truncate(kept);
                    prose.push(text.strip_prefix('\n').unwrap_or(text));
                }
                _ => prose.push(&text),
            }
            after_entry = matches!(token.kind, Kind::Entry(_));
        }
        prose
    }

    pub(crate) fn page(text: &str) -> Self {
        let mut page = Self::default();
        page.push(split_header(text).1);
        page
    }

    pub(super) fn push(&mut self, text: &str) {
        self.text.push_str(&text.replace(OBJECT, "\u{FFFD}"));
    }

    fn hide(&mut self, name: NameId, spelling: String) {
        self.names.push(Hidden { offset: self.text.len(), name, spelling });
        self.text.push_str(OBJECT);
    }

    fn names_in(&self, range: &Range<usize>) -> &[Hidden] {
        let before = |limit| self.names.partition_point(|name| name.offset < limit);
        &self.names[before(range.start)..before(range.end)]
    }

    pub(super) fn append(&mut self, other: &Self) {
        let moved =
            |name: &Hidden| Hidden { offset: name.offset + self.text.len(), ..name.clone() };
        self.names.extend(other.names.iter().map(moved));
        self.text.push_str(&other.text);
    }

    pub(crate) fn pieces(&self) -> Vec<Piece<'_>> {
        let (mut pieces, mut in_code_block) = (Vec::new(), false);
        for (mut event, range) in Parser::new_ext(&self.text, OPTIONS).into_offset_iter() {
            if matches!(&event, Event::InlineMath(text) if is_shell(text, &self.text[range.end..]))
            {
                event = Event::Text(self.text[range.clone()].into());
            }
            let mut names = self.names_in(&range).iter();
            match &mut event {
                Event::Start(Tag::CodeBlock(_)) => in_code_block = true,
                Event::End(TagEnd::CodeBlock) => in_code_block = false,
                _ if names.len() == 0 => {}
                Event::Text(text) if !in_code_block => {
                    for run in text.split(OBJECT) {
                        if !run.is_empty() {
                            pieces.push(Piece::Event(Event::Text(run.to_owned().into())));
                        }
                        pieces.extend(names.next().map(|hidden| Piece::Name(hidden.name)));
                    }
                    continue;
                }
                Event::Text(text)
                | Event::Code(text)
                | Event::InlineMath(text)
                | Event::DisplayMath(text)
                | Event::Html(text)
                | Event::InlineHtml(text) => {
                    let spelt = |run| [run, names.next().map_or("", |hidden| &hidden.spelling)];
                    let runs = text.split(OBJECT).flat_map(spelt);
                    *text = CowStr::from(runs.collect::<String>());
                }
                _ => {}
            }
            pieces.push(Piece::Event(event));
        }
        translated(pieces)
    }

    pub(crate) fn inline_pieces(&self) -> Vec<Piece<'static>> {
        const LENT: &str = "x ";
        let mut line = self.slice(0..self.text.len());
        line.text = LENT.to_owned() + &line.text.replace(['\n', '\r'], " ");
        for name in &mut line.names {
            name.offset += LENT.len();
        }
        let owned = line.pieces().into_iter().filter_map(|piece| match piece {
            Piece::Event(Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph)) => None,
            Piece::Event(event) => Some(Piece::Event(event.into_static())),
            Piece::Name(name) => Some(Piece::Name(name)),
        });
        let mut pieces: Vec<_> = owned.collect();
        if let Some(Piece::Event(Event::Text(text))) = pieces.first_mut() {
            *text = text[1..].trim_start().to_owned().into();
        }
        pieces
    }

    pub(super) fn slice(&self, range: Range<usize>) -> Self {
        let mut names = self.names_in(&range).to_vec();
        for name in &mut names {
            name.offset -= range.start;
        }
        let text = self.text[range].to_owned();
        Self { text, names }
    }

    pub(crate) fn split_title(&self) -> (Self, Self) {
        let start = self.text.len() - self.text.trim_start().len();
        let paragraph = self.text[start..].split("\n\n").next().unwrap_or_default();
        let spans = spans_in(paragraph.as_bytes());
        let period = paragraph.match_indices('.').map(|(at, _)| at).find(|&at| {
            let next = paragraph[at + 1..].chars().next();
            let span = spans.get(spans.partition_point(|span| span.end <= at));
            next.is_none_or(char::is_whitespace) && span.is_none_or(|span| at < span.start)
        });
        let end = start + period.unwrap_or(paragraph.len());
        let rest = self.text[end + usize::from(period.is_some())..].trim_start_matches(' ');
        let rest = self.text.len() - rest.len()..self.text.len();
        (self.slice(start..end), self.slice(rest))
    }

    pub(crate) fn plain_text(&self) -> String {
        words(&self.inline_pieces())
    }

    /// The words of the first heading of the highest level.
    pub(crate) fn heading(&self) -> Option<String> {
        let pieces = self.pieces();
        let end = Piece::Event(Event::End(TagEnd::Heading(HeadingLevel::H1)));
        let before = &pieces[..pieces.iter().position(|piece| *piece == end)?];
        let opens =
            |piece: &Piece| matches!(piece, Piece::Event(Event::Start(Tag::Heading { .. })));
        Some(words(before.rsplit(opens).next()?))
    }
}

fn is_shell(formula: &str, after: &str) -> bool {
    let is_name = after.starts_with(|c: char| c.is_ascii_alphanumeric() || "_{(".contains(c));
    let is_capital = |text: &str| {
        text.starts_with(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit() || c == '{')
    };
    let is_cut_short = formula.ends_with(['/', ':', '-', '–', '_', '=', ',', '.', ';', '"', '@']);
    is_name
        && !formula.contains(['\\', '^'])
        && (is_cut_short || is_capital(formula) && is_capital(after))
}

pub(crate) fn code_spans<'w>(web: &'w Web, prose: &[Token]) -> Vec<&'w [u8]> {
    let (Some(first), Some(last)) = (prose.first(), prose.last()) else {
        return Vec::new();
    };
    let text = &web.source().text()[first.span.range().start..last.span.range().end];
    let spans = spans_in(text).into_iter();
    spans.map(|span| text[span].trim_ascii()).collect()
}

fn spans_in(text: &[u8]) -> Vec<Range<usize>> {
    let (mut spans, mut open, mut at) = (Vec::new(), None, 0);
    for run in text.chunk_by(|a, b| (*a == b'`') == (*b == b'`')) {
        match (open, run[0] == b'`') {
            (None, true) if !text[..at].ends_with(b"\\") => open = Some((at, run.len())),
            (Some((start, ticks)), true) if ticks == run.len() => {
                spans.extend((ticks < 3).then_some(start + ticks..at));
                open = None;
            }
            (Some((_, ..3)), false) if run.windows(2).any(|pair| pair == b"\n\n") => open = None,
            _ => {}
        }
        at += run.len();
    }
    spans
}

#[cfg(test)]
mod tests {
    use super::*;

    fn prose(text: &str) -> Markdown {
        let text = format!("% dialect: rust\n@* {text}\n@<Name@>=\n1\n");
        let web = webware_tangle::Reader::default().read_text("a.web", text);
        Markdown::of(&web, &web.sections()[0].prose)
    }

    #[test]
    fn a_name_is_a_piece_of_its_own() {
        let prose = prose("1. *See @<Name@> here*");
        let pieces = prose.inline_pieces();
        assert_eq!(words(&pieces), "1. See  here");
        assert!(pieces.iter().any(|piece| matches!(piece, Piece::Name(_))));
    }

    #[test]
    fn an_entry_does_not_end_a_paragraph() {
        assert_eq!(prose("a\n@^entry@>\nb").text.trim(), "a\nb");
    }

    #[test]
    fn a_title_ends_at_a_period_that_ends_a_word() {
        let (title, rest) = prose("Version 2.5 of `a. b`. The rest.").split_title();
        assert_eq!(title.plain_text(), "Version 2.5 of a. b");
        assert_eq!(rest.text.trim_end(), "The rest.");
    }
}
