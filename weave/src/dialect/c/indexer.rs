// Tangled from web/weave/dialect/c/indexer.web.
use webware_tangle::{Control, Kind, SectionNumber, Token, Web};

use super::atoms::Atom;
use super::words::{Role, Word, WordId, Words};
use crate::index::{Index, IndexEntry, Reference, Style};

pub(super) struct Indexer<'w> {
    web: &'w Web,
    index: Index<'w>,
    /// Whether the next entry is a definition.
    pub(super) underline: bool,
    pub(super) definitions: Vec<(WordId, SectionNumber)>,
}

impl<'w> Indexer<'w> {
    pub(super) fn new(web: &'w Web, words: &mut Words<'w>) -> Self {
        let (index, underline, definitions) = Default::default();
        let mut indexer = Self { web, index, underline, definitions };
        words.all.iter_mut().for_each(|word| _ = indexer.entry(word));
        indexer
    }

    #[inline]
    pub(super) fn entry(&mut self, word: &mut Word<'w>) -> &mut IndexEntry<'w> {
        let place = *word.place.get_or_insert_with(|| self.index.place(word.text));
        self.index.entry(place)
    }
}

fn is_reserved(word: &Word) -> bool {
    word.is_standard && !matches!(word.role_in_index, Role::Identifier | Role::Generic)
}

impl<'w> Indexer<'w> {
    pub(super) fn atoms(&mut self, atoms: &[Atom], words: &mut Words<'w>, section: SectionNumber) {
        for atom in atoms {
            match *atom {
                Atom::Word(id) => {
                    let word = &mut words[id];
                    let is_common = word.text.len() == 1 || is_reserved(word);
                    let defines = std::mem::take(&mut self.underline);
                    let entry = self.entry(word);
                    if defines || !is_common {
                        entry.refer(section, defines);
                    }
                }
                Atom::Token(token) => self.token(token, section),
                Atom::Sign(_) | Atom::Number(_) | Atom::Stray(_) => {}
            }
        }
    }

    pub(super) fn token(&mut self, token: Token, section: SectionNumber) {
        match token.kind {
            Kind::Entry(kind) => {
                let entry = self.index.phrase(kind, self.web.source().slice(token.span));
                if self.underline || !matches!(entry.text, [_] | b"@@") {
                    entry.refer(section, std::mem::take(&mut self.underline));
                }
            }
            Kind::Control(Control::Underline) => self.underline = true,
            Kind::Name(_) | Kind::Citation(_) => self.underline = false,
            _ => {}
        }
    }

    pub(super) fn format(
        &mut self,
        [word, model]: [WordId; 2],
        words: &mut Words<'w>,
        section: SectionNumber,
    ) {
        let defines = std::mem::take(&mut self.underline);
        let was_listed = !is_reserved(&words[word]);
        words[word].role_in_index = Role::Identifier;
        words[word].role_in_index = words[model].role_in_index;
        let is_withdrawn = was_listed && is_reserved(&words[word]);
        let entry = self.entry(&mut words[word]);
        if defines {
            entry.refer(section, true);
        }
        if is_withdrawn {
            entry.references.retain(|reference| reference.defines);
        }
        self.entry(&mut words[model]);
    }

    pub(super) fn finish(&mut self, words: &mut Words<'w>) -> Index<'w> {
        let mut definitions = std::mem::take(&mut self.definitions);
        definitions.sort_unstable();
        definitions.dedup();
        for of_one in definitions.chunk_by(|a, b| a.0 == b.0) {
            let entry = self.entry(&mut words[of_one[0].0]);
            entry.references = merged(&entry.references, of_one.iter().map(|it| it.1));
        }
        for word in &mut words.all {
            if let (Some(place), Role::Keyword(_) | Role::Operator) = (word.place, word.role) {
                self.index.entry(place).style = Style::Keyword;
            }
        }
        std::mem::take(&mut self.index)
    }
}

fn merged(
    mut mentions: &[Reference],
    sections: impl Iterator<Item = SectionNumber>,
) -> Vec<Reference> {
    let mut merged = Vec::with_capacity(mentions.len());
    for section in sections {
        let earlier = mentions.partition_point(|mention| mention.section < section);
        let is_listed = mentions.get(earlier).is_some_and(|next| next.section == section);
        let before = match is_listed {
            true => earlier,
            false => mentions[..earlier].iter().rposition(|it| it.defines).map_or(0, |at| at + 1),
        };
        merged.extend_from_slice(&mentions[..before]);
        merged.push(Reference { section, defines: true });
        mentions = &mentions[before + usize::from(is_listed)..];
    }
    merged.extend_from_slice(mentions);
    merged
}
