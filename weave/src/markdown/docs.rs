// Tangled from web/weave/markdown/docs.web.
use pulldown_cmark::{BrokenLink, CodeBlockKind, Event, LinkType, Options, Parser, Tag, TagEnd};
use webware_tangle::{Code, Language, text_of};

use super::github::translated;
use super::pieces::{Piece, inside, literal};
use super::prose::OPTIONS;
use crate::layout::Item;

pub(crate) struct DocComment {
    /// How many items it takes, with the ends of its lines.
    pub(crate) length: usize,
    pub(crate) indentation: usize,
    text: String,
}

pub(crate) fn has_doc_comments(code: &Code, own: Option<&Language>) -> bool {
    code.language.as_ref().or(own).is_some_and(|language| language.name() == "rust")
}

/// A line's indentation, whether it is `//!`, and its text.
fn doc_line(line: &[Item]) -> Option<(usize, bool, String)> {
    let (mut indentation, mut text) = (0, String::new());
    for item in line {
        match item {
            Item::Space(blanks) if text.is_empty() => {
                indentation +=
                    blanks.iter().map(|&it| if it == b'\t' { 4 } else { 1 }).sum::<usize>()
            }
            Item::Comment(run) => text += &text_of(run),
            Item::Line => {}
            _ => return None,
        }
    }
    let outer = text.strip_prefix("///").filter(|rest| !rest.starts_with('/'));
    Some((indentation, outer.is_none(), outer.or(text.strip_prefix("//!"))?.into()))
}

impl DocComment {
    /// The comment that begins at `items[start]`.
    pub(crate) fn at(items: &[Item], start: usize) -> Option<Self> {
        matches!(items[..start], [] | [.., Item::Line]).then_some(())?;
        let mut rest = items[start..].split_inclusive(|item| *item == Item::Line).peekable();
        let (indentation, is_inner, _) = doc_line(rest.peek()?)?;
        let (mut length, mut lines) = (0, Vec::new());
        for line in rest {
            let Some((.., text)) = doc_line(line).filter(|it| it.1 == is_inner) else { break };
            length += line.len();
            lines.push(text);
        }
        let written = lines.iter().filter(|line| !line.trim().is_empty());
        let margin =
            written.map(|line| line.len() - line.trim_start_matches(' ').len()).min().unwrap_or(0);
        let text =
            lines.iter().flat_map(|line| [line.get(margin..).unwrap_or_default(), "\n"]).collect();
        Some(Self { length, indentation, text })
    }

    pub(crate) fn pieces(&self) -> Vec<Piece<'_>> {
        let options = OPTIONS - Options::ENABLE_MATH - Options::ENABLE_FOOTNOTES;
        let mend = |link: BrokenLink| {
            is_meant_as_link(&link.reference)
                .then(|| (link.reference.to_string().into(), "".into()))
        };
        let parsed = Parser::new_with_broken_link_callback(&self.text, options, Some(mend));
        let all = Vec::from_iter(parsed.map(Piece::Event));
        let (mut rest, mut events) = (&all[..], Vec::new());
        while let Some(Piece::Event(event)) = rest.split_off_first() {
            let mut event = event.clone();
            match &mut event {
                Event::Start(Tag::CodeBlock(kind)) if is_rust(kind) => {
                    events.push(Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced("rust".into()))));
                    events.push(Event::Text(shown(&literal(inside(&mut rest))).into()));
                    event = Event::End(TagEnd::CodeBlock);
                }
                Event::Start(Tag::Link { link_type, dest_url, .. }) => {
                    if let Some(path) = path_in(dest_url).map(str::to_owned) {
                        (*link_type, *dest_url) = (TO_ITEM, path.into());
                    }
                }
                _ => {}
            }
            events.push(event);
        }
        translated(events.into_iter().map(Piece::Event).collect())
    }
}

pub(crate) const TO_ITEM: LinkType = LinkType::ReferenceUnknown;

fn path_in(address: &str) -> Option<&str> {
    let bare = address.trim_matches('`').trim_start_matches('&');
    let bare = bare.split_once('@').map_or(bare, |it| it.1);
    let path = bare.split(['(', '!', '<', '#']).next()?;
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    path.split("::").all(is_name).then_some(path)
}

fn is_meant_as_link(label: &str) -> bool {
    let is_type = label.starts_with(char::is_uppercase) && label.contains(char::is_lowercase);
    let is_marked = label.starts_with('`') || label.contains("::") || label.ends_with([')', '!']);
    path_in(label).is_some() && (is_type || is_marked)
}

fn is_rust(kind: &CodeBlockKind) -> bool {
    const WORDS: [&str; 7] =
        ["rust", "ignore", "no_run", "should_panic", "compile_fail", "edition", "test_harness"];
    let CodeBlockKind::Fenced(info) = kind else { return true };
    let first = info.split([' ', ',']).next().unwrap_or_default();
    first.is_empty() || WORDS.iter().any(|word| first.starts_with(word))
}

fn shown(example: &str) -> String {
    let show = |line: &str| match line.trim() {
        text if text == "#" || text.starts_with("# ") => String::new(),
        text if text.starts_with("##") => line.replacen('#', "", 1),
        _ => line.to_owned(),
    };
    example.split_inclusive('\n').map(show).collect()
}
