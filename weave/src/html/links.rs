// Tangled from web/weave/html/links.web.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};

use webware_tangle::{Dialect, SectionNumber, Web};

use super::scopes::{Imports, declarations, imports};
use crate::address::normal;
use crate::index::Style;
use crate::woven::Woven;
use crate::{Book, Chapter};

pub(super) const PLACE_OPEN: char = '\u{1}';
pub(super) const PLACE_CLOSE: char = '\u{2}';

/// A block of a chapter. For a web the block is a section's number, and 0 is its opening.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub(super) chapter: usize,
    pub(super) block: u32,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{PLACE_OPEN}{}.{}{PLACE_CLOSE}", self.chapter, self.block)
    }
}

impl Place {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (chapter, block) = text.split_once('.')?;
        Some(Self { chapter: chapter.parse().ok()?, block: block.parse().ok()? })
    }
}

pub(super) struct Directory<'b> {
    pub(super) chapters: Vec<Listing<'b>>,
    /// For each identifier of a described language, the chapters that define it.
    pub(super) homes: HashMap<&'b [u8], Vec<usize>>,
}

pub(super) struct Listing<'b> {
    pub(super) chapter: &'b Chapter,
    pub(super) woven: Option<Woven<'b>>,
    pub(super) part: usize,
    /// The number that the chapter has in print too. A book's only chapter has none.
    pub(super) number: Option<usize>,
    pub(super) path: PathBuf,
    pub(super) definitions: HashMap<&'b [u8], Definitions>,
    pub(super) imports: Imports<'b>,
}

/// Section numbers, ascending.
#[derive(Default)]
pub(super) struct Definitions {
    pub(super) all: Vec<u32>,
    /// Those made by a word such as `struct`, as a variant's is not.
    pub(super) declared: Vec<u32>,
}

impl<'b> Directory<'b> {
    pub(super) fn new(book: &'b Book) -> Self {
        let mut directory = Self { chapters: Vec::new(), homes: HashMap::new() };
        let numbered = book.chapters().count() > 1;
        for (part, contents) in book.parts.iter().enumerate() {
            for chapter in &contents.chapters {
                let woven = match chapter {
                    Chapter::Web(web) => Some(Woven::new(web)),
                    Chapter::Page(_) => None,
                };
                let listing = Listing {
                    number: numbered.then_some(directory.chapters.len() + 1),
                    definitions: woven.as_ref().map(|it| directory.enter(it)).unwrap_or_default(),
                    imports: woven
                        .as_ref()
                        .filter(|it| is_described(it.web))
                        .map(imports)
                        .unwrap_or_default(),
                    path: normal(chapter.path()),
                    chapter,
                    woven,
                    part,
                };
                directory.chapters.push(listing);
            }
        }
        directory
    }

    fn enter(&mut self, woven: &Woven<'b>) -> HashMap<&'b [u8], Definitions> {
        let declarations = is_described(woven.web).then(|| declarations(woven.web));
        let mut table = HashMap::new();
        for entry in woven.index.entries() {
            let all: Vec<u32> = entry.definitions().map(SectionNumber::get).collect();
            if all.is_empty() || !matches!(entry.style, Style::Identifier | Style::Keyword) {
                continue;
            }
            let mut declared = Vec::new();
            if let Some(declarations) = &declarations {
                declared.extend(all.iter().filter(|&&n| declarations.contains(&(n, entry.text))));
                self.homes.entry(entry.text).or_default().push(self.chapters.len());
            }
            table.insert(entry.text, Definitions { all, declared });
        }
        table
    }

    pub(super) fn chapter_at(&self, path: &Path) -> Option<usize> {
        self.chapters.iter().position(|listing| listing.path == path)
    }

    /// How a place is cited from outside its chapter: `7.12`, or `12` if there is only one web.
    pub(super) fn citation(&self, place: Place) -> String {
        match self.chapters[place.chapter].number {
            Some(number) => format!("{number}.{}", place.block),
            None => place.block.to_string(),
        }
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

/// The last of `sections` that is not after `here`, or else the first.
pub(super) fn last_before(sections: &[u32], here: u32) -> Option<u32> {
    let before = sections.partition_point(|&section| section <= here);
    sections.get(before.saturating_sub(1)).copied()
}

pub(super) fn is_described(web: &Web) -> bool {
    matches!(web.dialect(), Dialect::Plain(_))
}
