// Tangled from web/tangle/markup/scanner.web.

use std::ops::Range;

use super::contract::Input;
use crate::model::{Kind, NameId, Token};
use crate::source::{Findings, Source, Span, Stops};

pub(crate) struct Scanner<'a, G> {
    pub(crate) source: &'a Source,
    pub(crate) text: &'a [u8],
    pub(crate) input: Input<'a>,
    pub(crate) grammar: G,
    pub(crate) findings: Findings,
    pub(crate) mentions: Vec<Mention>,
    tokens: Vec<Token>,
    stops: Stops,
}

pub(crate) struct Mention {
    /// All of it, brackets included.
    pub(crate) span: Span,
    /// What is between the brackets.
    pub(crate) words: Range<usize>,
    /// The words as they are compared, without the dots of an abbreviation.
    pub(crate) text: Vec<u8>,
    pub(crate) is_abbreviated: bool,
    pub(crate) is_closed: bool,
    pub(crate) is_file: bool,
}

impl<'a, G> Scanner<'a, G> {
    pub(crate) fn new(input: Input<'a>, grammar: G, findings: Findings) -> Self {
        let (source, mentions, tokens) = (input.source, Vec::new(), Vec::new());
        let text = source.text();
        Self { source, text, input, grammar, findings, mentions, tokens, stops: Stops::Both }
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

    pub(crate) fn mention(&mut self, mention: Mention) -> NameId {
        self.mentions.push(mention);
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

    /// Scans the code after the bar at `open` with `code`, and returns the offset after the closing bar.
    pub(crate) fn between_bars(
        &mut self,
        Range { start: open, end }: Range<usize>,
        code: impl FnOnce(&mut Self, Range<usize>) -> usize,
    ) -> usize {
        self.push(Kind::CodeOpen, open..open + 1);
        let close = code(self, open + 1..end);
        let is_closed = close < end && self.text[close] == b'|';
        if !is_closed {
            self.error(open..open + 1, "this `|` is not closed");
        }
        let after = close + usize::from(is_closed);
        self.push(Kind::CodeClose, close..after);
        after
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

    pub(crate) fn begins_line(&self, at: usize) -> bool {
        matches!(self.text[..at], [] | [b'\x0c'] | [.., b'\n'] | [.., b'\n', b'\x0c'])
    }
}
