// Tangled from web/tangle/markup/plain/spread.web.

use std::collections::{BTreeMap, VecDeque};

use super::code::Mark;
use crate::markup::coded::{Coded, mention};
use crate::markup::scanner::Mention;
use crate::model::{Code, Language};
use crate::source::text_of;

pub(super) fn languages(scanner: &Coded, code: &mut [&mut Code], own: &Language) {
    let mut heads = Heads::default();
    let mut reached = VecDeque::new();
    for (index, code) in code.iter().enumerate() {
        match code.name.map(|mention| &scanner.mentions[mention.index()]) {
            None => reached.push_back((index, own.clone())),
            Some(head) if head.is_file && !head.is_abbreviated => {
                let language =
                    scanner.input.languages.for_file(&text_of(&head.text)).or_else(|| {
                        scanner
                            .input
                            .languages
                            .for_script(scanner.source.string(code.body).lines().next()?)
                    });
                reached
                    .push_back((index, language.unwrap_or_else(|| scanner.input.languages.text())));
            }
            Some(head) => heads.add(head, index),
        }
    }
    if reached.iter().any(|(_, language)| language != own) {
        while let Some((index, language)) = reached.pop_front() {
            let uses =
                scanner.marks(code[index].body, &language).into_iter().filter_map(
                    |mark| match mark {
                        Mark::Name(range) => Some(range),
                        _ => None,
                    },
                );
            for range in uses.chain(code[index].name.map(|_| code[index].head.range())) {
                let sections = heads.take(&mention(scanner.text, range));
                reached.extend(sections.into_iter().map(|section| (section, language.clone())));
            }
            code[index].language = Some(language);
        }
    }
    for code in code {
        code.language.get_or_insert_with(|| own.clone());
    }
}

#[derive(Default)]
struct Heads {
    full: BTreeMap<Vec<u8>, Vec<usize>>,
    abbreviated: BTreeMap<Vec<u8>, Vec<usize>>,
}

impl Heads {
    fn add(&mut self, head: &Mention, index: usize) {
        let table = if head.is_abbreviated { &mut self.abbreviated } else { &mut self.full };
        table.entry(head.text.clone()).or_default().push(index);
    }

    fn take(&mut self, used: &Mention) -> Vec<usize> {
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
}
