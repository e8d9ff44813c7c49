// Tangled from web/tangle/untangle/text.web.

use std::collections::HashMap;
use std::ops::Range;

use crate::language::Class;
use crate::model::Language;

pub(super) struct Text<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) classes: Vec<Class>,
    /// The brackets that are open before each byte, and at the end.
    pub(super) depths: Vec<i32>,
    /// The start of a string or comment that has no end.
    pub(super) unclosed: Option<usize>,
}

pub(super) fn blanks(line: &[u8]) -> &[u8] {
    &line[..line.iter().take_while(|byte| b" \t".contains(byte)).count()]
}

impl<'a> Text<'a> {
    pub(super) fn new(bytes: &'a [u8], language: &Language) -> Self {
        let mut classes = vec![Class::Space; bytes.len()];
        let (mut lexer, mut unclosed) = (language.lexer(bytes), None);
        while let Some(token) = lexer.next_token() {
            unclosed = unclosed.or((!token.is_closed).then_some(token.range.start));
            classes[token.range].fill(token.class);
        }
        let (mut depths, mut depth) = (vec![0], 0);
        for (byte, &class) in bytes.iter().zip(&classes) {
            if class == Class::Symbol {
                depth += i32::from(b"([{".contains(byte)) - i32::from(b")]}".contains(byte));
            }
            depths.push(depth);
        }
        Self { bytes, classes, depths, unclosed }
    }

    /// The gap that holds or touches `at`.
    pub(super) fn gap(&self, at: usize) -> Range<usize> {
        self.bytes[..at].trim_ascii_end().len()
            ..self.bytes.len() - self.bytes[at..].trim_ascii_start().len()
    }

    pub(super) fn has_ink(&self, range: Range<usize>) -> bool {
        self.bytes.get(range).is_some_and(|bytes| !bytes.trim_ascii().is_empty())
    }

    /// The offsets of the line feeds in `range`.
    pub(super) fn breaks(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let start = range.start;
        memchr::memchr_iter(b'\n', self.bytes.get(range).unwrap_or_default())
            .map(move |at| start + at)
    }

    pub(super) fn lines(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let starts = [range.start].into_iter().chain(self.breaks(range.clone()));
        let lines = starts
            .zip(self.breaks(range.clone()).chain([range.end]))
            .map(|(start, end)| start..end);
        let inked = lines.filter(|line| self.has_ink(line.clone()));
        inked.map(|line| self.gap(line.start).end..self.gap(line.end).start).collect()
    }

    pub(super) fn line_start(&self, at: usize) -> usize {
        memchr::memrchr(b'\n', &self.bytes[..at]).map_or(0, |found| found + 1)
    }

    /// The start of the line after that of `at`.
    pub(super) fn line_end(&self, at: usize) -> usize {
        self.breaks(at..self.bytes.len()).next().map_or(self.bytes.len(), |found| found + 1)
    }

    pub(super) fn line_number(&self, at: usize) -> usize {
        self.breaks(0..at).count() + 1
    }

    pub(super) fn begins_line(&self, at: usize) -> bool {
        at == 0 || self.bytes[at - 1] == b'\n' && self.classes[at - 1] != Class::String
    }

    /// Whether a string or comment runs on both sides of `at`.
    pub(super) fn is_quoted(&self, at: usize) -> bool {
        let sides = at.checked_sub(1).and_then(|before| self.classes.get(before..=at));
        matches!(sides, Some([Class::String, Class::String] | [Class::Comment, Class::Comment]))
    }

    /// The blanks that begin the line of `at`.
    pub(super) fn indent(&self, at: usize) -> Option<&'a [u8]> {
        let start = self.line_start(at);
        self.begins_line(start).then(|| blanks(&self.bytes[start..]))
    }
}

pub(super) fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Each word, and each other byte of ink.
pub(super) fn tokens(bytes: &[u8], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let runs = bytes[range.clone()].chunk_by(|&a, &b| is_letter(a) && is_letter(b));
    let places =
        runs.scan(range.start, |at, run| Some(std::mem::replace(at, *at + run.len())..*at));
    places.filter(|run| !bytes[run.start].is_ascii_whitespace())
}

pub(super) fn words(bytes: &[u8]) -> impl Iterator<Item = Range<usize>> {
    tokens(bytes, 0..bytes.len()).filter(|token| is_letter(bytes[token.start]))
}

impl Text<'_> {
    /// The words of `range` that are outside strings and comments.
    pub(super) fn code_words(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let is_code = |at: usize| matches!(self.classes[at], Class::Keyword | Class::Identifier);
        tokens(self.bytes, range).filter(move |token| is_code(token.start))
    }
}

/// How much more often `new` has each word than `old`, where they differ.
pub(super) fn gains<'a>(old: &'a [u8], new: &'a [u8]) -> HashMap<&'a [u8], isize> {
    let mut gains = HashMap::new();
    for (text, gain) in [(old, -1), (new, 1)] {
        words(text).for_each(|word| *gains.entry(&text[word]).or_default() += gain);
    }
    gains.retain(|_, gain| *gain != 0);
    gains
}

pub(super) fn distance(old: &[u8], new: &[u8]) -> usize {
    gains(old, new).values().map(|gain| gain.unsigned_abs()).sum()
}

/// Whether at least half of the words are common to both.
pub(super) fn are_alike(old: &[u8], new: &[u8]) -> bool {
    2 * distance(old, new) <= words(old).count() + words(new).count()
}
