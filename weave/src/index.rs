// Tangled from web/weave/index.web.
use std::cmp::Ordering;

use foldhash::HashMap;
use webware_tangle::{Entry, NameId, SectionNumber, Web};

#[derive(Clone)]
pub(crate) struct IndexEntry<'w> {
    pub(crate) text: &'w [u8],
    pub(crate) style: Style,
    /// In ascending order, and one to a section.
    pub(crate) references: Vec<Reference>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Style {
    Identifier,
    Keyword,
    Roman,
    Typewriter,
    Custom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reference {
    pub(crate) section: SectionNumber,
    pub(crate) defines: bool,
}

impl IndexEntry<'_> {
    pub(crate) fn refer(&mut self, section: SectionNumber, defines: bool) {
        match self.references.last_mut() {
            Some(last) if last.section == section => last.defines |= defines,
            _ => self.references.push(Reference { section, defines }),
        }
    }

    pub(crate) fn definitions(&self) -> impl Iterator<Item = SectionNumber> {
        let defining = self.references.iter().filter(|r| r.defines);
        defining.map(|reference| reference.section)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Index<'w> {
    entries: Vec<IndexEntry<'w>>,
    words: HashMap<&'w [u8], usize>,
    phrases: HashMap<(Style, &'w [u8]), usize>,
}

impl<'w> Index<'w> {
    pub(crate) fn reserve(&mut self, words: usize) {
        self.words.reserve(words);
        self.entries.reserve(words);
    }

    #[inline]
    pub(crate) fn word(&mut self, text: &'w [u8]) -> &mut IndexEntry<'w> {
        let place = *self.words.entry(text).or_insert(self.entries.len());
        self.at(place, text, Style::Identifier)
    }

    pub(crate) fn phrase(&mut self, kind: Entry, text: &'w [u8]) -> &mut IndexEntry<'w> {
        let style = match kind {
            Entry::Roman => Style::Roman,
            Entry::Typewriter => Style::Typewriter,
            Entry::Custom => Style::Custom,
        };
        let next = self.entries.len();
        let place = *self.phrases.entry((style, text)).or_insert(next);
        self.at(place, text, style)
    }

    fn at(&mut self, place: usize, text: &'w [u8], style: Style) -> &mut IndexEntry<'w> {
        if place == self.entries.len() {
            self.entries.push(IndexEntry { text, style, references: Vec::new() });
        }
        &mut self.entries[place]
    }

    pub(crate) fn place(&mut self, text: &'w [u8]) -> usize {
        self.word(text);
        self.words[text]
    }

    pub(crate) fn entry(&mut self, place: usize) -> &mut IndexEntry<'w> {
        &mut self.entries[place]
    }

    pub(crate) fn refer_if_known(&mut self, text: &[u8], section: SectionNumber) {
        if let Some(&place) = self.words.get(text) {
            self.entries[place].refer(section, false);
        }
    }

    pub(crate) fn find(&self, word: &[u8]) -> Option<&IndexEntry<'w>> {
        let entry = &self.entries[*self.words.get(word)?];
        (!entry.references.is_empty()).then_some(entry)
    }

    pub(crate) fn merge_passes(&mut self) {
        for IndexEntry { references, .. } in &mut self.entries {
            references.sort_by_key(|reference| reference.section.get());
            references.dedup_by(|later, kept| {
                let same = later.section == kept.section;
                kept.defines |= same && later.defines;
                same
            });
        }
    }

    /// The entries that have references, in the order of the printed index.
    pub(crate) fn entries(&self) -> Vec<&IndexEntry<'w>> {
        self.entries_in(Collation::Weave)
    }

    pub(crate) fn entries_in(&self, collation: Collation) -> Vec<&IndexEntry<'w>> {
        let chain = |text| collation.bytes(text).fold(0, |h, c| (2 * h + u32::from(c)) % 8501);
        let ranks = |text: &'w [u8]| text.iter().map(|&byte| collation.rank(byte));
        let mut listed: Vec<_> = self.entries.iter().enumerate().collect();
        listed.retain(|(_, entry)| !entry.references.is_empty());
        listed.sort_unstable_by(|(a_age, a), (b_age, b)| {
            ranks(a.text).cmp(ranks(b.text)).then_with(|| {
                let in_table = chain(a.text).cmp(&chain(b.text)).then(b_age.cmp(a_age));
                match collation.bytes(a.text).count() % 2 {
                    1 => in_table,
                    _ => in_table.reverse(),
                }
            })
        });
        listed.into_iter().map(|(_, entry)| entry).collect()
    }
}

const RANK: [u16; 256] = {
    let mut rank = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        let class = match byte as u8 {
            b' ' => 0,
            b'_' => 2,
            b'a'..=b'z' | b'A'..=b'Z' => 3,
            b'0'..=b'9' => 4,
            _ => 1,
        };
        rank[byte] = class << 8 | (byte as u8).to_ascii_lowercase() as u16;
        byte += 1;
    }
    rank
};

pub(crate) fn alphabetical(a: &[u8], b: &[u8]) -> Ordering {
    let rank = |&byte: &u8| RANK[usize::from(byte)];
    a.iter().map(rank).cmp(b.iter().map(rank))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Collation {
    Weave,
    Cweave,
}

impl Collation {
    fn rank(self, byte: u8) -> u16 {
        RANK[usize::from(byte)] | u16::from(self == Self::Cweave && !byte.is_ascii()) << 15
    }

    fn bytes(self, text: &[u8]) -> impl Iterator<Item = u8> {
        let mut is_second = false;
        text.iter().copied().filter(move |&byte| {
            is_second ^= self == Self::Cweave && byte == b'@';
            !(is_second && byte == b'@')
        })
    }
}

pub(crate) fn sorted_names(web: &Web) -> Vec<NameId> {
    let mut names: Vec<_> = web.names().map(|(id, _)| id).collect();
    names.sort_by_cached_key(|&id| {
        let unmarked = web.name(id).text.iter().filter(|c| !b"`|".contains(c));
        let ranks = unmarked.map(|&byte| RANK[usize::from(byte)]);
        ranks.collect::<Vec<_>>()
    });
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_are_in_dictionary_order() {
        let web = webware_tangle::Reader::default().read_text("a.web", "@ a\n");
        let mut index = Index::default();
        for word in "a1 az ab aB a_b tex TeX unused".split(' ') {
            let entry = index.word(word.as_bytes());
            if word != "unused" {
                entry.refer(web.sections()[0].number, false);
            }
        }
        let listed: Vec<_> = index.entries().iter().map(|entry| entry.text).collect();
        assert_eq!(listed.join(&b' '), b"a_b ab aB az a1 TeX tex");
    }
}
