// Tangled from web/tangle/markup/plain/heads.web.

use std::collections::BTreeMap;

use crate::markup::scanner::Mention;

#[derive(Default)]
pub(super) struct Heads {
    full: BTreeMap<Vec<u8>, Vec<usize>>,
    abbreviated: BTreeMap<Vec<u8>, Vec<usize>>,
}

impl Heads {
    pub(super) fn add(&mut self, head: &Mention, index: usize) {
        let table = if head.is_abbreviated { &mut self.abbreviated } else { &mut self.full };
        table.entry(head.text.clone()).or_default().push(index);
    }

    pub(super) fn take(&mut self, used: &Mention) -> Vec<usize> {
        let mut sections = self.full.remove(&used.text).unwrap_or_default();
        for length in 1..=used.text.len() {
            sections.extend(self.abbreviated.remove(&used.text[..length]).into_iter().flatten());
        }
        if used.is_abbreviated {
            for table in [&mut self.full, &mut self.abbreviated] {
                let later = table.range_mut(used.text.clone()..);
                for (_, longer) in later.take_while(|(text, _)| text.starts_with(&used.text)) {
                    sections.append(longer);
                }
            }
        }
        sections
    }

    pub(super) fn has(&self, used: &Mention) -> bool {
        let goes_on = |table: &BTreeMap<Vec<u8>, _>| {
            table
                .range(used.text.clone()..)
                .next()
                .is_some_and(|(text, _)| text.starts_with(&used.text))
        };
        self.full.contains_key(&used.text)
            || (1..=used.text.len())
                .any(|length| self.abbreviated.contains_key(&used.text[..length]))
            || used.is_abbreviated && (goes_on(&self.full) || goes_on(&self.abbreviated))
    }
}
