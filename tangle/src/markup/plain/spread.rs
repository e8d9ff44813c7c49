// Tangled from web/tangle/markup/plain/spread.web.

use std::collections::VecDeque;

use super::code::Mark;
use super::heads::Heads;
use crate::markup::coded::{Coded, mention};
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
    if own.fills_strings || reached.iter().any(|(_, language)| language != own) {
        while let Some((index, language)) = reached.pop_front() {
            let marks = scanner.marks(code[index].body, &language, own);
            let uses = marks.into_iter().filter_map(|mark| match mark {
                Mark::Name(range, language) | Mark::Doubtful { range, language, .. } => {
                    Some((range, language))
                }
                _ => None,
            });
            let head = code[index].name.map(|_| (code[index].head.range(), language.clone()));
            for (range, language) in uses.chain(head) {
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
