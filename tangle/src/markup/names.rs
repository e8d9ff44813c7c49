// Tangled from web/tangle/markup/names.web.

use std::collections::BTreeMap;
use std::ops::Bound;

use super::contract::{Naming, Outline};
use super::scanner::{Mention, Scanner};
use crate::model::{Kind, Name, NameId, Section, Token};
use crate::source::{Findings, text_of};

/// Pushes the tokens of a name, given its mention and whether that is only a stand-in.
type ScanName<'a, G> = fn(&mut Scanner<'a, G>, &Mention, bool);

struct Table<'a, G> {
    scanner: Scanner<'a, G>,
    naming: Naming,
    scan_name: ScanName<'a, G>,
    names: Vec<Name>,
    sorted: BTreeMap<Vec<u8>, NameId>,
}

impl<G> Table<'_, G> {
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
        (self.scan_name)(&mut self.scanner, mention, is_stand_in);
        let (text, tokens) = (mention.text.clone(), self.scanner.take());
        self.names.push(Name { text, tokens, is_stand_in, ..Name::default() });
        NameId::at(self.names.len() - 1)
    }

    fn enter(&mut self, mention: &Mention) -> NameId {
        if let Some(&id) = self.sorted.get(&mention.text) {
            return id;
        }
        if self.naming.is_prefix_free {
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
        let mut candidates = self.beginning_with(&mention.text);
        if self.naming.is_prefix_free && candidates.is_empty() {
            candidates.extend(self.beginning_of(&mention.text));
        }
        let words = text_of(&mention.text);
        let message = match candidates[..] {
            [id] => return id,
            [] if self.naming.adopts_abbreviations => return self.enter(mention),
            [] if self.naming.in_order => {
                format!("no section name before this one begins with `{words}`")
            }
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

    /// The name that each mention means.
    fn resolve(&mut self, mentions: &[Mention]) -> Vec<NameId> {
        let mut order: Vec<_> = mentions.iter().enumerate().collect();
        order.sort_by_key(|(_, it)| {
            let is_late = !self.naming.in_order && it.is_abbreviated;
            let length =
                if is_late && self.naming.adopts_abbreviations { it.text.len() } else { 0 };
            (is_late, std::cmp::Reverse(length), it.span)
        });
        let mut ids = vec![NameId::at(0); mentions.len()];
        for (index, mention) in order {
            ids[index] = match (mention.is_closed, mention.is_abbreviated) {
                (false, _) => self.add(mention, true),
                (true, false) => self.enter(mention),
                (true, true) => self.expand(mention),
            };
            let name = &mut self.names[ids[index].index()];
            name.mentions.push(mention.span);
            name.is_file |= mention.is_file;
        }
        self.names.iter_mut().for_each(|name| name.mentions.sort());
        ids
    }
}

impl<'a, G> Scanner<'a, G> {
    /// Ends a scan: resolves the mentions, and hands back the findings.
    pub(crate) fn finish(
        mut self,
        naming: Naming,
        mut limbo: Vec<Token>,
        mut sections: Vec<Section>,
        scan_name: ScanName<'a, G>,
        findings: &mut Findings,
    ) -> Outline {
        let mentions = std::mem::take(&mut self.mentions);
        let names = Vec::with_capacity(mentions.len() / 2);
        let mut table = Table { scanner: self, naming, scan_name, names, sorted: BTreeMap::new() };
        let ids = table.resolve(&mentions);
        link(&ids, &mut table.names, &mut limbo, &mut sections);
        *findings = table.scanner.findings;
        Outline { limbo, sections, names: table.names }
    }
}

/// Replaces each mention's number by its name in `ids`, and notes the cross-references.
pub(crate) fn link(
    ids: &[NameId],
    names: &mut [Name],
    limbo: &mut [Token],
    sections: &mut [Section],
) {
    let settle = |token: &mut Token| {
        let (Kind::Name(id) | Kind::Citation(id)) = &mut token.kind else {
            return None;
        };
        *id = ids[id.index()];
        Some(*id).filter(|&id| token.kind == Kind::Name(id))
    };
    limbo.iter_mut().filter_map(settle).for_each(drop);
    for section in sections {
        section.prose.iter_mut().filter_map(settle).for_each(drop);
        let definitions = section.definitions.iter_mut().flat_map(|it| &mut it.tokens);
        definitions.filter_map(settle).for_each(drop);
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
}
