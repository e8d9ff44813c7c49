// Tangled from web/weave/html/links.web.

use std::collections::HashMap;

use webware_tangle::SectionNumber;

use super::directory::{Definitions, Directory, Listing, Place, last_before};
use super::scopes::{declarations, imports};
use crate::address::normal;
use crate::book::{Book, Chapter};
use crate::dialect::Scope;
use crate::index::Style;
use crate::woven::Woven;

impl<'b> Directory<'b> {
    pub(super) fn new(book: &'b Book) -> Self {
        let mut directory = Self { chapters: Vec::new(), homes: HashMap::new() };
        let numbers = book.numbers();
        for (part, contents) in book.parts.iter().enumerate() {
            for chapter in &contents.chapters {
                let woven = match chapter {
                    Chapter::Web(web) => Some(Woven::new(web)),
                    Chapter::Page(_) => None,
                };
                let listing = Listing {
                    number: numbers[directory.chapters.len()].filter(|_| numbers.len() > 1),
                    definitions: woven.as_ref().map(|it| directory.enter(it)).unwrap_or_default(),
                    imports: woven
                        .as_ref()
                        .filter(|it| it.customs.scope == Scope::Modules)
                        .map(imports)
                        .unwrap_or_default(),
                    headers: Vec::new(),
                    path: normal(chapter.path()),
                    chapter,
                    woven,
                    part,
                };
                directory.chapters.push(listing);
            }
        }
        directory.find_headers();
        directory
    }

    fn enter(&mut self, woven: &Woven<'b>) -> HashMap<&'b [u8], Definitions> {
        let declarations = (woven.customs.scope == Scope::Modules).then(|| declarations(woven.web));
        let mut table = HashMap::new();
        for entry in woven.index.entries() {
            let all: Vec<u32> = entry.definitions().map(SectionNumber::get).collect();
            if all.is_empty() || !matches!(entry.style, Style::Identifier | Style::Keyword) {
                continue;
            }
            let mut declared = Vec::new();
            if let Some(declarations) = &declarations {
                declared.extend(all.iter().filter(|&&n| declarations.contains(&(n, entry.text))));
            }
            if woven.customs.scope != Scope::Program {
                self.homes.entry(entry.text).or_default().push(self.chapters.len());
            }
            table.insert(entry.text, Definitions { all, declared });
        }
        table
    }

    pub(super) fn in_program(&self, from: Place, identifier: &[u8]) -> Option<Place> {
        let listing = &self.chapters[from.chapter];
        let (web, all) = (listing.woven.as_ref()?.web, &listing.definitions.get(identifier)?.all);
        let user = |&section: &u32| {
            let section = web.sections().get((section as usize).checked_sub(1)?)?;
            Some(web.name(section.code.as_ref()?.name?).uses.first()?.get())
        };
        let mut path = std::iter::successors(Some(from.block), user).take(16);
        let block = path.find(|section| all.binary_search(section).is_ok()).or_else(|| {
            let block = last_before(all, from.block)?;
            (identifier.len() > 1 || block.abs_diff(from.block) <= 3).then_some(block)
        })?;
        Some(Place { block, ..from })
    }
}
