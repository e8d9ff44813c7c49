// Tangled from web/tangle/names.web.

use std::collections::BTreeMap;
use std::ops::{Bound, Range};

use crate::decode::text_of;
use crate::dialect::{Prose, Rules};
use crate::model::{Section, SectionNumber};
use crate::scanner::Scanner;
use crate::source::Span;
use crate::token::{Kind, Small, Token};

/// Identifies a section name within its web.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameId(Small);

impl NameId {
    /// The name's place in [`Web::names`](crate::Web::names), from 0.
    pub fn index(self) -> usize {
        self.0.get()
    }

    pub(crate) fn at(index: usize) -> Self {
        Self(Small::new(index))
    }
}

/// A section name, with its cross-references.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Name {
    /// The name in full, with each run of blanks made one space.
    pub text: Vec<u8>,
    /// Whether it names an output file.
    pub is_file: bool,
    /// The sections that define it, in order.
    pub definitions: Vec<SectionNumber>,
    /// The section of each use in code, in order.
    pub uses: Vec<SectionNumber>,
    /// Every place where it is written, in order, brackets included.
    pub mentions: Vec<Span>,
    pub(crate) tokens: Vec<Token>,
    /// It stands in for a mention that has already been reported as wrong.
    pub(crate) is_stand_in: bool,
}

pub(crate) struct Mention {
    span: Span,
    /// The words, without the dots of an abbreviation.
    pub(crate) text: Vec<u8>,
    pub(crate) is_abbreviated: bool,
    is_closed: bool,
}

impl Mention {
    pub(crate) fn new(source: &[u8], range: Range<usize>) -> Self {
        let spelt = &source[range.clone()][2..];
        let closed = spelt.strip_suffix(b"@>");
        let mut text = closed.unwrap_or(spelt).trim_ascii().to_vec();
        let is_ragged =
            |(&byte, &next): (&u8, &u8)| (byte < b' ') | (byte == b' ') & (next == b' ');
        if text
            .iter()
            .zip(text.iter().skip(1))
            .map(is_ragged)
            .fold(false, |any, ragged| any | ragged)
        {
            text = text
                .split(u8::is_ascii_whitespace)
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>()
                .join(&b' ');
        }
        let is_abbreviated = text.len() > 3 && text.ends_with(b"...");
        text.truncate(text.len() - if is_abbreviated { 3 } else { 0 });
        Self { span: Span::of(range), text, is_abbreviated, is_closed: closed.is_some() }
    }
}

struct Table<'s, 'a> {
    scanner: &'s mut Scanner<'a>,
    names: Vec<Name>,
    sorted: BTreeMap<Vec<u8>, NameId>,
}

impl Table<'_, '_> {
    fn beginning_with(&self, prefix: &[u8]) -> Vec<NameId> {
        let later = self.sorted.range::<[u8], _>((Bound::Included(prefix), Bound::Unbounded));
        later.take_while(|(text, _)| text.starts_with(prefix)).take(5).map(|(_, &id)| id).collect()
    }

    /// The name that `text` begins with, given that no name begins another.
    fn beginning_of(&self, text: &[u8]) -> Option<NameId> {
        let (earlier, &id) =
            self.sorted.range::<[u8], _>((Bound::Unbounded, Bound::Excluded(text))).next_back()?;
        text.starts_with(earlier).then_some(id)
    }

    fn add(&mut self, mention: &Mention, is_stand_in: bool) -> NameId {
        let Range { start, end } = mention.span.range();
        let words = start + 2..end - if mention.is_closed { 2 } else { 0 };
        if self.scanner.prose == Prose::Tex && self.scanner.byte(start + 1) == b'<' && !is_stand_in
        {
            self.scanner.tex_name(words);
        } else {
            self.scanner.push_unescaped(words);
        }
        let (text, tokens) = (mention.text.clone(), self.scanner.take());
        self.names.push(Name { text, tokens, is_stand_in, ..Name::default() });
        NameId::at(self.names.len() - 1)
    }

    fn enter(&mut self, mention: &Mention) -> NameId {
        if let Some(&id) = self.sorted.get(&mention.text) {
            return id;
        }
        if self.scanner.syntax.rules() == Rules::Knuth {
            let mut clashes = self.beginning_with(&mention.text);
            clashes.extend(self.beginning_of(&mention.text));
            if !clashes.is_empty() {
                self.complain(mention, "one section name is the beginning of another", &clashes);
            }
        }
        let id = self.add(mention, false);
        self.sorted.insert(mention.text.clone(), id);
        id
    }

    fn expand(&mut self, mention: &Mention) -> NameId {
        let is_knuth = self.scanner.syntax.rules() == Rules::Knuth;
        let mut candidates = self.beginning_with(&mention.text);
        if is_knuth && candidates.is_empty() {
            candidates.extend(self.beginning_of(&mention.text));
        }
        let words = text_of(&mention.text);
        let message = match candidates[..] {
            [id] => return id,
            [] if is_knuth => format!("no section name before this one begins with `{words}`"),
            [] => format!("no section name begins with `{words}`"),
            _ => format!("the abbreviation `{words}...` is ambiguous"),
        };
        self.complain(mention, &message, &candidates);
        self.add(mention, true)
    }

    fn complain(&mut self, mention: &Mention, message: &str, others: &[NameId]) {
        let source = self.scanner.source;
        let label = |id: &NameId| {
            let name = &self.names[id.index()];
            source.label(name.mentions[0], format!("`{}` is named here", text_of(&name.text)))
        };
        let error = || {
            others
                .iter()
                .map(label)
                .fold(source.error(mention.span, message), |error, label| error.with_label(label))
        };
        self.scanner.findings.error(error);
    }
}

pub(crate) fn resolve(
    scanner: &mut Scanner,
    limbo: &mut [Token],
    sections: &mut [Section],
) -> Vec<Name> {
    let mentions = std::mem::take(&mut scanner.mentions);
    let is_free = scanner.syntax.rules() == Rules::Free;
    let mut order: Vec<_> = mentions.iter().enumerate().collect();
    order.sort_by_key(|(_, mention)| (is_free && mention.is_abbreviated, mention.span));
    let mut table =
        Table { scanner, names: Vec::with_capacity(mentions.len() / 2), sorted: BTreeMap::new() };
    let mut ids = vec![NameId::at(0); mentions.len()];
    for (index, mention) in order {
        ids[index] = match (mention.is_closed, mention.is_abbreviated) {
            (false, _) => table.add(mention, true),
            (true, false) => table.enter(mention),
            (true, true) => table.expand(mention),
        };
        let name = &mut table.names[ids[index].index()];
        name.mentions.push(mention.span);
        name.is_file |= table.scanner.byte(mention.span.start as usize + 1) == b'(';
    }
    let mut names = table.names;
    names.iter_mut().for_each(|name| name.mentions.sort());
    let settle = |token: &mut Token| {
        let Kind::Name(id) = &mut token.kind else {
            return None;
        };
        *id = ids[id.index()];
        Some(*id)
    };
    limbo.iter_mut().filter_map(settle).for_each(drop);
    for section in sections {
        section.prose.iter_mut().filter_map(settle).for_each(drop);
        let Some(code) = &mut section.code else {
            continue;
        };
        if let Some(id) = &mut code.name {
            *id = ids[id.index()];
            names[id.index()].definitions.push(section.number);
        }
        for id in code.tokens.iter_mut().filter_map(settle) {
            names[id.index()].uses.push(section.number);
        }
    }
    names
}
