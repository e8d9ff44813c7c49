// Tangled from web/tangle/untangle/adopt.web.

use std::collections::HashSet;
use std::ops::Range;

use super::items::Item;
use super::notation::Notation;
use super::text::{Text, blanks};
use crate::language::{Class, Languages};
use crate::read::{Reader, tangle};
use crate::source::text_of;

#[derive(Clone, Copy, PartialEq)]
enum Grain {
    Members,
    Items,
    Whole,
}

/// A web with the given title that tangles to `bytes`, as the file `path`.
///
/// # Errors
///
/// The reason, if no web can give these bytes.
pub fn draft(
    path: &str,
    title: &str,
    bytes: &[u8],
    languages: &Languages,
) -> Result<Vec<u8>, String> {
    let ending = &bytes[bytes.trim_ascii_end().len()..];
    match ending.iter().filter(|&&byte| byte == b'\n').count() {
        _ if bytes.contains(&b'\r') => return Err("it has carriage returns".into()),
        _ if bytes.last().is_some_and(|&last| last != b'\n') => {
            return Err("its last line has no end".into());
        }
        _ if ending.len() == bytes.len() && !bytes.is_empty() => {
            return Err("it has only empty lines".into());
        }
        2.. => return Err("it ends with an empty line".into()),
        _ => {}
    }
    let language = languages.for_file(path).ok_or("its language is not known")?;
    let reader = Reader { languages: languages.clone(), ..Reader::default() };
    let (text, mut fault) = (Text::new(bytes, &language), None);
    for grain in [Grain::Members, Grain::Items, Grain::Whole] {
        let web = format!("% dialect: {}\n@* {title}.\n", language.name()).into_bytes();
        let mut chapter = Chapter { text: &text, grain, web, names: HashSet::new() };
        chapter.define(&format!("@({}@>", path.replace('@', "@@")), 0..bytes.len(), 0, 0);
        let tangled = tangle(&reader.read_text("draft.web", &chapter.web), &Default::default());
        if matches!(&tangled.files[..], [file] if file.bytes == bytes) {
            return Ok(chapter.web);
        }
        fault = tangled.diagnostics.into_iter().next();
    }
    Err(fault
        .map_or("no web gives back its bytes".into(), |it| format!("in a web, {}", it.message)))
}

struct Chapter<'a> {
    text: &'a Text<'a>,
    grain: Grain,
    web: Vec<u8>,
    names: HashSet<String>,
}

struct Members<'a> {
    name: String,
    range: Range<usize>,
    indent: &'a [u8],
}

const SCREEN: usize = 30;
const DEEPEST: usize = 8;

impl Chapter<'_> {
    fn define(&mut self, head: &str, range: Range<usize>, indent: usize, depth: usize) {
        let items =
            if self.grain == Grain::Whole { Vec::new() } else { self.text.items(range.clone()) };
        let mut groups: Vec<_> = groups(self.text, &items).collect();
        groups.extend(groups.is_empty().then_some(&[][..]));
        let mut start = range.start;
        for group in groups {
            let end = group.last().map_or(range.end, |item| item.range.end);
            let opener = if depth == 0 && start == 0 { "" } else { "@ " };
            let sign = if start == range.start { "=" } else { "+=" };
            self.web.extend(format!("\n{opener}{head}{sign}\n").bytes());
            match group
                .first()
                .filter(|_| group.len() == 1)
                .and_then(|item| self.members(item, indent, depth))
            {
                None => self.copy(start..end, indent),
                Some(Members { name, range, indent: inner }) => {
                    self.copy(start..range.start, indent);
                    self.web.extend([&inner[indent..], name.as_bytes(), b"\n"].concat());
                    self.copy(range.end..end, indent);
                    self.define(&name, range, inner.len(), depth + 1);
                }
            }
            start = end;
        }
    }

    fn copy(&mut self, Range { mut start, end }: Range<usize>, indent: usize) {
        while start < end {
            let stop = self.text.line_end(start);
            let is_indented = self.text.begins_line(start) && self.text.bytes[start] != b'\n';
            let first = if is_indented { start + indent } else { start };
            Notation::Lines.escape(self.text, first..stop, &mut self.web);
            start = stop;
        }
    }

    fn members<'t>(&mut self, item: &Item, outer: usize, depth: usize) -> Option<Members<'t>>
    where
        Self: 't,
    {
        let (text, header) = (self.text, item.header.as_ref()?);
        let is_long = text.breaks(header.start..item.range.end).nth(SCREEN).is_some();
        if self.grain != Grain::Members || depth == DEEPEST || !is_long || !text.has_members(header)
        {
            return None;
        }
        let level = text.depths[header.start];
        let is_brace = |&at: &usize| text.bytes[at] == b'{' && text.classes[at] == Class::Symbol;
        let open =
            (header.start..item.range.end).filter(is_brace).find(|&at| text.depths[at] == level)?;
        let close = (open + 1..item.range.end).find(|&at| text.depths[at + 1] == level)?;
        let items =
            text.items(text.line_end(open)..text.line_start(close).max(text.line_end(open)));
        groups(text, &items).nth(1).filter(|_| text.depths[text.line_end(open)] == level + 1)?;
        let range = text.line_end(open)..items.last()?.range.end;
        let first = text.indent(text.gap(range.start).end)?;
        let starts = [range.start]
            .into_iter()
            .chain(text.breaks(range.start..range.end - 1).map(|at| at + 1));
        let mut indented = starts.filter(|&at| text.begins_line(at) && text.bytes[at] != b'\n');
        let fits = indented
            .all(|at| text.bytes[at..].starts_with(first) && text.bytes[at + first.len()] != b'\n');
        let own = blanks(&text.bytes[item.range.start..]).get(..outer)?;
        let indent = if fits && first.starts_with(own) { first } else { own };
        Some(Members { name: self.name(header.start..open), range, indent })
    }

    fn name(&mut self, header: Range<usize>) -> String {
        let header = text_of(&self.text.bytes[header]).replace(['@', '`'], "");
        let words = header.split_whitespace().skip_while(|word| word.starts_with("pub"));
        let mut quoted = String::new();
        for word in words.take_while(|&word| word != "where" && !word.starts_with("//")) {
            quoted = format!("{quoted} {word}");
        }
        let quoted = without_parameters(quoted.trim());
        let numbered = (2..).map(|number| format!("@<Members of `{quoted}`, {number}@>"));
        let mut names = [format!("@<Members of `{quoted}`@>")].into_iter().chain(numbered);
        names.find(|name| self.names.insert(name.clone())).unwrap_or_default()
    }
}

fn groups<'a>(text: &'a Text, items: &'a [Item]) -> impl Iterator<Item = &'a [Item]> {
    let is_short =
        |item: &Item| item.header.as_ref().is_none_or(|it| text.line_end(it.end) == item.range.end);
    let is_preamble = move |item: &Item| {
        item.header.as_ref().is_none_or(|header| {
            let line = &text.bytes[header.clone()];
            let mut words = text.code_words(header.clone()).map(|word| &text.bytes[word]);
            let keyword =
                words.find(|word| ![&b"pub"[..], b"crate", b"super", b"self"].contains(word));
            b"/#".contains(&line[0]) && line.get(1..3).is_some_and(|it| it.contains(&b'!'))
                || keyword == Some(b"use")
                || matches!(keyword, Some(b"mod" | b"extern")) && line.ends_with(b";")
        })
    };
    items.chunk_by(move |a, b| {
        is_preamble(a) && is_preamble(b)
            || b.header.is_none()
            || !b.is_apart && is_short(a) && is_short(b)
    })
}

fn without_parameters(header: &str) -> String {
    let Some((before, after)) = header.split_once("impl<") else { return header.into() };
    let mut depth = 1;
    let close = after.replace("->", "  ").find(|sign| {
        depth += i32::from(sign == '<') - i32::from(sign == '>');
        depth == 0
    });
    close.map_or(header.into(), |close| format!("{before}impl{}", &after[close + 1..]))
}
