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

/// The indentation and the text of a line that has nothing but comment on it.
fn comment_line(line: &[Item]) -> Option<(usize, String)> {
    let (mut indentation, mut text) = (0, String::new());
    for item in line {
        match item {
            Item::Space(blanks) if text.is_empty() => {
                indentation +=
                    blanks.iter().map(|&it| if it == b'\t' { 4 } else { 1 }).sum::<usize>()
            }
            Item::Comment(run) | Item::Space(run) => text += &text_of(run),
            Item::Line => {}
            _ => return None,
        }
    }
    Some((indentation, text))
}

/// What follows the block comment that `text` is `depth` levels into, if it ends in `text`.
fn after_block<'t>(text: &'t str, depth: &mut usize) -> Option<&'t str> {
    let mut at = 0;
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        at += if matches!(pair, b"/*" | b"*/") { 2 } else { 1 };
        *depth = (*depth + usize::from(pair == b"/*")).saturating_sub(usize::from(pair == b"*/"));
        if *depth == 0 {
            return text.get(at..);
        }
    }
    None
}

fn is_commented_out(before: &[Item]) -> bool {
    const FURTHEST: usize = 1000;
    let is_comment = |item: &&Item| matches!(item, Item::Comment(_) | Item::Space(_) | Item::Line);
    let (count, mut depth) = (before.iter().rev().take(FURTHEST).take_while(is_comment).count(), 0);
    for (_, line) in
        before[before.len() - count..].split(|item| *item == Item::Line).filter_map(comment_line)
    {
        let mut rest = Some(&*line);
        while let Some(text) =
            rest.map(str::trim_start).filter(|text| depth > 0 || text.starts_with("/*"))
        {
            rest = after_block(text, &mut depth);
        }
    }
    depth > 0 || count == FURTHEST
}

fn margin_of(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

fn inside_block(mut comments: impl Iterator<Item = String>) -> Option<Vec<String>> {
    let (mut lines, mut depth) = (vec![comments.next()?.split_off(3)], 1);
    let rest = loop {
        match after_block(lines.last()?, &mut depth) {
            Some(rest) => break rest.trim().is_empty().then_some(rest.len())?,
            None => lines.push(comments.next()?),
        }
    };
    let last = lines.last_mut()?;
    last.truncate(last.len() - rest - "*/".len());
    let (first, others) = lines.split_first_mut()?;
    if others.iter().all(|line| line.trim().is_empty() || line.trim_start().starts_with('*')) {
        others
            .iter_mut()
            .for_each(|line| *line = line.trim_start().get(1..).unwrap_or_default().into());
    }
    let margin =
        others.iter().filter(|line| !line.trim().is_empty()).map(|line| margin_of(line)).min();
    *first = " ".repeat(margin.unwrap_or(0)) + first.trim_start();
    Some(lines)
}

impl DocComment {
    /// The comment that begins at `items[start]`.
    pub(crate) fn at(items: &[Item], start: usize) -> Option<Self> {
        matches!(items[..start], [] | [.., Item::Line]).then_some(())?;
        let all = items[start..].split_inclusive(|item| *item == Item::Line);
        let (indentation, first) = comment_line(all.clone().next()?)?;
        let mark = ["///", "//!", "/**", "/*!"].into_iter().find(|mark| first.starts_with(mark))?;
        let is_doc = |line: &str| {
            line.starts_with(mark)
                && !["////", "/***", "/**/"].iter().any(|it| line.starts_with(it))
        };
        (is_doc(&first) && !is_commented_out(&items[..start])).then_some(())?;
        let comments = all.clone().map_while(comment_line).map(|line| line.1);
        let lines = match mark {
            "///" | "//!" => {
                comments.take_while(|line| is_doc(line)).map(|line| line[3..].into()).collect()
            }
            _ => inside_block(comments)?,
        };
        let written = lines.iter().filter(|line| !line.trim().is_empty());
        let margin = written.map(|line| margin_of(line)).min().unwrap_or(0);
        let text =
            lines.iter().flat_map(|line| [line.get(margin..).unwrap_or_default(), "\n"]).collect();
        Some(Self { length: all.take(lines.len()).map(<[Item]>::len).sum(), indentation, text })
    }

    /// Whether it is a short remark on a field, a variant or a method.
    pub(crate) fn is_brief(&self) -> bool {
        self.indentation > 0 && self.text.lines().count() <= 3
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_doc_comment_has_its_lines_to_itself() {
        let rust = webware_tangle::Languages::default().named("rust").unwrap();
        for (code, wanted) in [
            ("/// a\n///  b\n//! c\n//// d", &["a\n b", "c"][..]),
            ("  /** a /* b */ c */ \nx", &["a /* b */ c"]),
            ("/*!\n * a\n *\n *     b\n */", &["a\n\n    b"]),
            ("/** a\n    * b\n    c */", &["a\n* b\nc"]),
            ("/** a */ x\n/***/\n/**/\n/*** b */\n/** c", &[]),
            ("x /* a\n/** b */\n/// c\n*/ // /*\n/// d", &["d"]),
        ] {
            let (items, mut at, mut found) =
                (crate::dialect::plain::highlight(&rust, code.as_bytes()), 0, Vec::new());
            while at < items.len() {
                let comment = DocComment::at(&items, at);
                at += comment.as_ref().map_or(1, |comment| comment.length);
                found.extend(comment.map(|comment| comment.text.trim().to_owned()));
            }
            assert_eq!(found, wanted, "{code}");
        }
    }
}
