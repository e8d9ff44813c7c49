// Tangled from web/tangle/write/pascal/symbols.web.

use std::ops::{Index, IndexMut, Range};

use foldhash::{HashMap, HashMapExt};

use super::options::{Case, Options};
use crate::model::Small;
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Symbol(Small);

impl Symbol {
    pub(super) fn index(self) -> usize {
        self.0.get()
    }
}

pub(super) enum Meaning {
    Identifier,
    Number(i64),
    /// A range of items, and the two brackets around the argument if there is one.
    Macro {
        body: Range<u32>,
        brackets: Option<[u8; 2]>,
    },
}

pub(super) struct Entry {
    /// The first place where it is written.
    pub(super) span: Span,
    pub(super) meaning: Meaning,
    pub(super) spelling: Vec<u8>,
}

pub(super) struct Symbols<'a> {
    source: &'a [u8],
    options: &'a Options,
    pub(super) entries: Vec<Entry>,
    short: HashMap<u128, Symbol>,
    long: HashMap<&'a [u8], Symbol>,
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
    pub(super) fn new(source: &'a [u8], options: &'a Options) -> Self {
        let expected = source.len() / 290;
        let (short, long) = (HashMap::with_capacity(expected), HashMap::new());
        let (entries, by_appearance) =
            (Vec::with_capacity(expected), HashMap::with_capacity(expected / 3));
        Self { source, options, entries, short, long, by_appearance }
    }

    #[inline(always)]
    fn key(&self, span: Span) -> Option<u128> {
        const MASKS: [u128; 17] = {
            let (mut masks, mut length) = ([0; 17], 1);
            while length < masks.len() {
                masks[length] = masks[length - 1] << 8 | 0xff;
                length += 1;
            }
            masks
        };
        let mask = MASKS.get(span.range().len())?;
        let rest = &self.source[span.start as usize..];
        let at_the_end = || rest.iter().rev().fold(0, |word, &byte| word << 8 | u128::from(byte));
        Some(mask & rest.first_chunk().map_or_else(at_the_end, |bytes| u128::from_le_bytes(*bytes)))
    }

    #[inline(always)]
    pub(super) fn find(&self, span: Span) -> Option<Symbol> {
        match self.key(span) {
            Some(key) => self.short.get(&key).copied(),
            None => self.long.get(&self.source[span.range()]).copied(),
        }
    }

    pub(super) fn add(&mut self, span: Span, meaning: Meaning) -> Symbol {
        let text = &self.source[span.range()];
        let symbol = Symbol(Small::new(self.entries.len()));
        let spelling =
            if matches!(meaning, Meaning::Identifier) { self.spell(text) } else { Vec::new() };
        self.entries.push(Entry { span, meaning, spelling });
        match self.key(span) {
            Some(key) => self.short.insert(key, symbol),
            None => self.long.insert(text, symbol),
        };
        symbol
    }

    fn spell(&self, text: &[u8]) -> Vec<u8> {
        let kept = text.iter().filter(|&&byte| byte != b'_' || self.options.underlines);
        let mut spelling = Vec::with_capacity(text.len());
        spelling.extend(kept.map(|&byte| self.cased(byte)).take(self.options.length.max(50)));
        spelling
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
        let cased =
            kept.map(
                |byte| {
                    if strict || case != Case::Mixed { byte.to_ascii_uppercase() } else { *byte }
                },
            );
        let mut appearance = Vec::with_capacity(text.len());
        appearance.extend(cased.take(length));
        appearance
    }

    /// Claims the appearance of `text` for `symbol`, and returns the identifier that had it before.
    pub(super) fn claim(&mut self, text: &[u8], symbol: Symbol) -> Option<Symbol> {
        self.by_appearance.insert(self.appearance(text), symbol)
    }

    pub(super) fn release(&mut self, text: &[u8]) {
        self.by_appearance.remove(&self.appearance(text));
    }
}
