// Tangled from web/weave/html/links.web.

use std::cell::OnceCell;
use std::rc::Rc;

use webware_tangle::SectionNumber;

use super::directory::{Definitions, Directory, Glossary, Imports, Listing, Place, last_before};
use super::scopes::{declarations, imports};
use crate::address::normal;
use crate::book::{Book, Entry};
use crate::dialect::Scope;
use crate::index::Style;
use crate::woven::Woven;

impl<'b> Directory<'b> {
    pub(super) fn new(book: &'b Book, kept: impl Fn(usize) -> Option<Rc<Glossary>>) -> Self {
        let (chapters, homes, consulted) = Default::default();
        let (mut directory, entries) = (Self { chapters, homes, consulted }, book.entries());
        for (chapter, &entry) in entries.iter().enumerate() {
            let Entry { origin, part, group, number, is_introduction } = entry;
            let mut listing = Listing {
                origin,
                part,
                group,
                is_introduction,
                number: number.filter(|_| entries.len() > 1),
                path: normal(origin.path()),
                glossary: Rc::default(),
                headers: Vec::new(),
                woven: OnceCell::new(),
                imports: OnceCell::new(),
            };
            let made = || Rc::new(listing.woven().map(glossary).unwrap_or_default());
            listing.glossary = kept(chapter).unwrap_or_else(made);
            directory.enter(listing);
        }
        directory.find_headers();
        directory
    }

    fn enter(&mut self, listing: Listing<'b>) {
        if listing.glossary.scope != Some(Scope::Program) {
            for word in listing.glossary.definitions.keys() {
                self.homes.entry(word.clone()).or_default().push(self.chapters.len());
            }
        }
        self.chapters.push(listing);
    }

    pub(super) fn imports(&self, chapter: usize) -> &Imports<'b> {
        let listing = &self.chapters[chapter];
        let woven = || listing.woven().filter(|it| it.customs.scope == Scope::Modules);
        listing.imports.get_or_init(|| woven().map(imports).unwrap_or_default())
    }

    pub(super) fn in_program(&self, from: Place, identifier: &[u8]) -> Option<Place> {
        let listing = &self.chapters[from.chapter];
        let (web, all) = (listing.web()?, &listing.glossary.definitions.get(identifier)?.all);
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

fn glossary(woven: &Woven) -> Glossary {
    let (scope, sections) = (Some(woven.customs.scope), woven.web.sections().len());
    let mut glossary = Glossary { scope, sections, ..Glossary::default() };
    let declarations = (scope == Some(Scope::Modules)).then(|| declarations(woven.web));
    for entry in woven.index.entries() {
        let all: Vec<u32> = entry.definitions().map(SectionNumber::get).collect();
        if all.is_empty() || !matches!(entry.style, Style::Identifier | Style::Keyword) {
            continue;
        }
        let mut declared = Vec::new();
        if let Some(declarations) = &declarations {
            declared.extend(all.iter().filter(|&&n| declarations.contains(&(n, entry.text))));
        }
        glossary.definitions.insert(entry.text.into(), Definitions { all, declared });
    }
    glossary
}
