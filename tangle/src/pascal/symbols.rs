// Tangled from web/tangle/pascal/symbols.web.

use std::ops::{Index, IndexMut, Range};

use foldhash::HashMap;

use super::{Case, Options};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Symbol(u32);

impl Symbol {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) enum Meaning {
    Identifier,
    Number(i64),
    /// A range of items, and the two brackets around the argument if there is one.
    Macro { body: Range<u32>, brackets: Option<[u8; 2]> },
}

pub(super) struct Entry {
    /// The first place where it is written.
    pub(super) span: Span,
    pub(super) meaning: Meaning,
    pub(super) spelling: Vec<u8>,
}

pub(super) struct Symbols<'a> {
    options: &'a Options,
    pub(super) entries: Vec<Entry>,
    by_text: HashMap<&'a [u8], Symbol>,
    by_appearance: HashMap<Vec<u8>, Symbol>,
}

impl Index<Symbol> for Symbols<'_> {
    type Output = Entry;

    fn index(&self, symbol: Symbol) -> &Entry {
        &self.entries[symbol.index()]
    }
}

impl IndexMut<Symbol> for Symbols<'_> {
    fn index_mut(&mut self, symbol: Symbol) -> &mut Entry {
        &mut self.entries[symbol.index()]
    }
}

impl<'a> Symbols<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        Self { options, entries: Vec::new(), by_text: HashMap::default(), by_appearance: HashMap::default() }
    }

    pub(super) fn find(&self, text: &[u8]) -> Option<Symbol> {
        self.by_text.get(text).copied()
    }

    pub(super) fn add(&mut self, text: &'a [u8], span: Span, meaning: Meaning) -> Symbol {
        let symbol = Symbol(self.entries.len() as u32);
        let spelling = if matches!(meaning, Meaning::Identifier) { self.spell(text) } else { Vec::new() };
        self.entries.push(Entry { span, meaning, spelling });
        self.by_text.insert(text, symbol);
        symbol
    }

    fn spell(&self, text: &[u8]) -> Vec<u8> {
        let kept = text.iter().filter(|&&byte| byte != b'_' || self.options.underlines);
        kept.map(|&byte| self.cased(byte)).take(self.options.length.max(50)).collect()
    }

    pub(super) fn cased(&self, byte: u8) -> u8 {
        match self.options.case {
            Case::Upper => byte.to_ascii_uppercase(),
            Case::Lower if byte <= b'Z' => byte + 32,
            _ => byte,
        }
    }

    fn appearance(&self, text: &[u8]) -> Vec<u8> {
        let Options { case, underlines, strict, length } = *self.options;
        let kept = text.iter().filter(|&&byte| byte != b'_' || underlines && !strict);
        let cased = kept.map(|byte| if strict || case != Case::Mixed { byte.to_ascii_uppercase() } else { *byte });
        cased.take(length).collect()
    }

    /// Claims the appearance of `text` for `symbol`, and returns the identifier that had it before.
    pub(super) fn claim(&mut self, text: &[u8], symbol: Symbol) -> Option<Symbol> {
        self.by_appearance.insert(self.appearance(text), symbol)
    }

    pub(super) fn release(&mut self, text: &[u8]) {
        self.by_appearance.remove(&self.appearance(text));
    }
}
