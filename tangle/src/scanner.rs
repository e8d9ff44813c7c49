// Tangled from web/tangle/scanner.web.

use std::ops::Range;

use crate::dialect::{Prose, Syntax};
use crate::findings::{Findings, Stops};
use crate::language::Languages;
use crate::model::{Level, Section, SectionNumber};
use crate::names::{Mention, NameId};
use crate::source::{Source, Span};
use crate::token::{Kind, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Context {
    /// The code part, which runs to the next section.
    Code,
    /// A definition, which also ends at the next definition or the code part.
    Definition,
    /// Code quoted in prose, which ends at a bar.
    Quoted,
}

/// What scanning a whole web gives.
pub(crate) struct Outline {
    pub(crate) limbo: Vec<Token>,
    pub(crate) sections: Vec<Section>,
}

pub(crate) struct Scanner<'a> {
    pub(crate) source: &'a Source,
    pub(crate) text: &'a [u8],
    pub(crate) syntax: &'a dyn Syntax,
    pub(crate) prose: Prose,
    pub(crate) languages: &'a Languages,
    pub(crate) findings: Findings,
    pub(crate) mentions: Vec<Mention>,
    pub(crate) skips_tex: bool,
    tokens: Vec<Token>,
    stops: Stops,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(
        source: &'a Source,
        syntax: &'a dyn Syntax,
        prose: Prose,
        languages: &'a Languages,
        findings: Findings,
    ) -> Self {
        let (text, mentions, tokens) = (source.text(), Vec::new(), Vec::new());
        Self {
            source,
            text,
            syntax,
            prose,
            languages,
            findings,
            mentions,
            skips_tex: false,
            tokens,
            stops: Stops::Both,
        }
    }

    pub(crate) fn push(&mut self, kind: Kind, range: Range<usize>) {
        self.tokens.push(Token { kind, span: Span::of(range) });
    }

    pub(crate) fn push_text(&mut self, range: Range<usize>) {
        if !range.is_empty() {
            self.push(Kind::Text, range);
        }
    }

    pub(crate) fn take(&mut self) -> Vec<Token> {
        let tokens = self.tokens.to_vec();
        self.tokens.clear();
        tokens
    }

    /// Records the name that is spelt in `range`, brackets included.
    pub(crate) fn mention(&mut self, range: Range<usize>) -> NameId {
        self.mentions.push(Mention::new(self.text, range));
        NameId::at(self.mentions.len() - 1)
    }

    pub(crate) fn error(&mut self, range: Range<usize>, message: &str) {
        self.report(self.stops, range, message);
    }

    pub(crate) fn report(&mut self, stops: Stops, range: Range<usize>, message: &str) {
        self.findings.add(stops, || self.source.error(Span::of(range), message));
    }

    /// Runs `scan` on text that the tangler ignores.
    pub(crate) fn for_weaver<T>(&mut self, scan: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.stops, Stops::Weave);
        let result = scan(self);
        self.stops = outer;
        result
    }

    pub(crate) fn byte(&self, at: usize) -> u8 {
        self.text.get(at).copied().unwrap_or(b'\n')
    }

    /// The offset of the line feed that ends the line of `at`.
    pub(crate) fn line_end(&self, at: usize) -> usize {
        memchr::memchr(b'\n', &self.text[at..]).map_or(self.text.len(), |length| at + length)
    }

    /// The first offset from `at` on whose byte is not `wanted`.
    pub(crate) fn skip(&self, at: usize, wanted: impl Fn(u8) -> bool) -> usize {
        at + self.text[at..].iter().take_while(|&&byte| wanted(byte)).count()
    }

    /// An empty section for the `@` at `at`, and the offset of its prose.
    pub(crate) fn open_section(&self, index: usize, at: usize) -> (Section, usize) {
        let has_levels = self.syntax.has_code(b'(');
        let (level, length) = match (self.byte(at + 1), self.byte(at + 2)) {
            (b'*', b'=') if has_levels => (Some(Level::Part), 3),
            (b'*', digit @ b'1'..=b'4') if has_levels => (Some(Level::Sub(digit - b'0')), 3),
            (b'*', _) => (Some(Level::Chapter), 2),
            (b' ' | b'\t' | b'\x0c', _) => (None, 2),
            _ => (None, 1),
        };
        let section = Section {
            number: SectionNumber::at(index),
            span: Span::of(at..at),
            level,
            prose: Vec::new(),
            definitions: Vec::new(),
            code: None,
            changed: false,
        };
        (section, at + length)
    }

    pub(crate) fn push_unescaped(&mut self, range: Range<usize>) {
        unescaped(self.text, range).for_each(|run| self.push_text(run));
    }
}

pub(crate) fn opens_section(text: &[u8]) -> bool {
    matches!(text, [b'@'] | [b'@', b' ' | b'\t' | b'\n' | b'\x0c' | b'*', ..])
}

/// The parts of `range` that are left when each `@@` in it is made `@`.
pub(crate) fn unescaped(text: &[u8], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut rest = Some(range);
    std::iter::from_fn(move || {
        let Range { start, end } = rest.take()?;
        let Some(distance) = text[start..end].windows(2).position(|pair| pair == b"@@") else {
            return Some(start..end);
        };
        rest = Some(start + distance + 2..end);
        Some(start..start + distance + 1)
    })
}
