// Tangled from web/tangle/untangle/items.web.

use std::ops::Range;

use super::text::{Text, is_letter};
use crate::language::Class;

#[derive(Clone)]
pub(super) struct Item {
    /// Whole lines, from the first that has ink to the last.
    pub(super) range: Range<usize>,
    /// The ink of the first line that is neither a comment nor an attribute.
    pub(super) header: Option<Range<usize>>,
    /// Whether an empty line comes before it.
    pub(super) is_apart: bool,
}

const MODIFIERS: &str = "pub crate super in self unsafe safe async const extern default static mut \
    export public private protected abstract final local";
const DEFINERS: &str =
    "fn struct enum union trait type mod impl macro_rules class def func function interface";

fn is_among(word: &[u8], list: &str) -> bool {
    list.split(' ').any(|known| known.as_bytes() == word)
}

impl<'a> Text<'a> {
    pub(super) fn items(&self, range: Range<usize>) -> Vec<Item> {
        let lines = self.lines(range);
        let Some(first) = lines.first() else { return Vec::new() };
        let width = |at| self.indent(at).map_or(usize::MAX, <[u8]>::len);
        let (depth, indent) = (self.depths[first.start], width(first.start));
        let (mut items, mut is_closed) = (Vec::<Item>::new(), false);
        for line in &lines {
            let is_level = self.depths[line.start] == depth && !self.is_quoted(line.start);
            let is_apart = self.breaks(self.gap(line.start)).nth(1).is_some();
            let may_begin = is_level && width(line.start) <= indent && self.may_begin(line);
            let follows =
                |last: &Item| may_begin && (is_closed || is_apart && last.header.is_some());
            if items.last().is_none_or(follows) {
                items.push(Item { range: self.line_start(line.start)..0, header: None, is_apart });
            }
            let Some(item) = items.last_mut() else { continue };
            item.range.end = self.line_end(line.end);
            if item.header.is_none() && is_level && !self.introduces(line) {
                item.header = Some(line.clone());
            }
            let last = line
                .clone()
                .rfind(|&at| !matches!(self.classes[at], Class::Comment | Class::Space));
            is_closed = last.is_some_and(|at| b";}".contains(&self.bytes[at]));
        }
        items
    }

    fn may_begin(&self, line: &Range<usize>) -> bool {
        let text = &self.bytes[line.clone()];
        (is_letter(text[0])
            || b"#@".contains(&text[0])
            || self.classes[line.start] == Class::Comment)
            && !text.starts_with(b"else")
    }

    fn introduces(&self, line: &Range<usize>) -> bool {
        match self.bytes[line.clone()] {
            [b'/', b'/' | b'*', b'!', ..] => false,
            [b'#', b'[', ..] | [b'@', ..] => !b";{}".contains(&self.bytes[line.end - 1]),
            _ => line.clone().all(|at| matches!(self.classes[at], Class::Comment | Class::Space)),
        }
    }

    /// The name of what `line` defines, if it seems to define anything.
    pub(super) fn defined(&self, line: &Range<usize>) -> Option<Range<usize>> {
        let word = |range: &Range<usize>| &self.bytes[range.clone()];
        let mut words = self.code_words(line.clone()).peekable();
        words.peek().filter(|first| first.start == line.start)?;
        let modifier =
            std::iter::from_fn(|| words.next_if(|it| is_among(word(it), MODIFIERS))).last();
        let next = words.next()?;
        let is_before = |it: &Range<usize>, signs: &[u8]| {
            self.bytes[it.end..line.end]
                .trim_ascii()
                .first()
                .is_some_and(|sign| signs.contains(sign))
        };
        if word(&next) == b"impl" {
            let end = (next.end..line.end).find(|&at| self.bytes[at] == b'{').unwrap_or(line.end);
            Some(next.start..self.gap(end).start)
        } else if is_among(word(&next), DEFINERS) && !is_before(&next, b":=.,") {
            words.next()
        } else if modifier.is_some_and(|it| is_among(word(&it), "const static mut"))
            && is_before(&next, b":=")
        {
            Some(next)
        } else {
            let is_outermost = self.begins_line(line.start) && self.depths[line.start] == 0;
            let is_typed = self.bytes[line.end - 1] != b';' && !is_before(&next, b"=(.!");
            words.find(|it| is_before(it, b"(")).filter(|_| is_outermost && is_typed)
        }
    }

    pub(super) fn has_members(&self, header: &Range<usize>) -> bool {
        let mut words = self.code_words(header.clone()).map(|word| &self.bytes[word]);
        let keyword = words.find(|word| !is_among(word, MODIFIERS));
        keyword.is_none_or(|word| is_among(word, "impl mod trait"))
    }
}
