// Tangled from web/weave/html/links.web.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::{Path, PathBuf};

use webware_tangle::{Dialect, SectionNumber, Web};

use super::assets::normal;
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
        write!(
            f,
            "{PLACE_OPEN}{}.{}{PLACE_CLOSE}",
            self.chapter, self.block
        )
    }
}

impl Place {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (chapter, block) = text.split_once('.')?;
        Some(Self {
            chapter: chapter.parse().ok()?,
            block: block.parse().ok()?,
        })
    }
}

pub(super) struct Directory<'b> {
    pub(super) chapters: Vec<Listing<'b>>,
    /// For each identifier of a described language, the chapters that define it.
    homes: HashMap<&'b [u8], Vec<usize>>,
}

pub(super) struct Listing<'b> {
    pub(super) chapter: &'b Chapter,
    pub(super) woven: Option<Woven<'b>>,
    pub(super) part: usize,
    /// Webs are numbered, if the book has more than one chapter.
    pub(super) number: Option<usize>,
    path: PathBuf,
    definitions: HashMap<&'b [u8], Definitions>,
}

/// Section numbers, ascending.
#[derive(Default)]
struct Definitions {
    all: Vec<u32>,
    /// Those made by a word such as `struct`, as a variant's is not.
    declared: Vec<u32>,
}

impl<'b> Directory<'b> {
    pub(super) fn new(book: &'b Book) -> Self {
        let mut directory = Self {
            chapters: Vec::new(),
            homes: HashMap::new(),
        };
        let (numbered, mut webs) = (book.chapters().count() > 1, 0);
        for (part, contents) in book.parts.iter().enumerate() {
            for chapter in &contents.chapters {
                let woven = match chapter {
                    Chapter::Web(web) => Some(Woven::new(web)),
                    Chapter::Page(_) => None,
                };
                webs += usize::from(woven.is_some());
                let listing = Listing {
                    number: (numbered && woven.is_some()).then_some(webs),
                    definitions: woven
                        .as_ref()
                        .map(|it| directory.enter(it))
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
                declared.extend(
                    all.iter()
                        .filter(|&&n| declarations.contains(&(n, entry.text))),
                );
                self.homes
                    .entry(entry.text)
                    .or_default()
                    .push(self.chapters.len());
            }
            table.insert(entry.text, Definitions { all, declared });
        }
        table
    }

    pub(super) fn chapter_at(&self, path: &Path) -> Option<usize> {
        self.chapters
            .iter()
            .position(|listing| listing.path == path)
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
        let (web, all) = (
            listing.woven.as_ref()?.web,
            &listing.definitions.get(identifier)?.all,
        );
        let user = |&section: &u32| {
            let section = web.sections().get((section as usize).checked_sub(1)?)?;
            Some(web.name(section.code.as_ref()?.name?).uses.first()?.get())
        };
        let mut path = std::iter::successors(Some(from.block), user).take(16);
        let block = path
            .find(|section| all.binary_search(section).is_ok())
            .or_else(|| {
                let block = last_before(all, from.block)?;
                (identifier.len() > 1 || block.abs_diff(from.block) <= 3).then_some(block)
            })?;
        Some(Place { block, ..from })
    }

    pub(super) fn in_book(&self, from: Place, identifier: &[u8], usage: Usage) -> Option<Place> {
        let homes = self.homes.get(identifier)?;
        let start = match usage {
            Usage::Member(b"crate" | b"super") => from,
            Usage::Member(owner) => self.in_book(from, owner, Usage::Alone)?,
            Usage::Alone | Usage::Method if is_familiar(identifier) => return None,
            _ => from,
        };
        let here = &self.chapters[start.chapter];
        let sections = |chapter: usize| {
            let Definitions { all, declared } = &self.chapters[chapter].definitions[identifier];
            let alone = usage == Usage::Alone && (chapter != start.chapter || !declared.is_empty());
            if alone { declared } else { all }
        };
        let nearness = |&chapter: &usize| {
            let there = &self.chapters[chapter];
            let shared = here
                .path
                .iter()
                .zip(&there.path)
                .take_while(|(a, b)| a == b);
            let declared = !there.definitions[identifier].declared.is_empty();
            (
                declared || usage != Usage::Alone,
                shared.count(),
                usize::MAX - chapter.abs_diff(start.chapter),
            )
        };
        let reachable = |chapter: &usize| {
            let near = usage == Usage::Alone || self.chapters[*chapter].part == here.part;
            near && !sections(*chapter).is_empty()
        };
        let chapter = homes
            .iter()
            .copied()
            .filter(reachable)
            .max_by_key(nearness)?;
        let sections = sections(chapter);
        let block = match usage {
            _ if chapter != start.chapter => *sections.first()?,
            Usage::Member(_) => {
                let after = sections.partition_point(|&section| section < start.block);
                *sections.get(after).or(sections.last())?
            }
            _ => last_before(sections, from.block)?,
        };
        Some(Place { chapter, block })
    }
}

/// The last of `sections` that is not after `here`, or else the first.
fn last_before(sections: &[u32], here: u32) -> Option<u32> {
    let before = sections.partition_point(|&section| section <= here);
    sections.get(before.saturating_sub(1)).copied()
}

pub(super) fn is_described(web: &Web) -> bool {
    matches!(web.dialect(), Dialect::Plain(_))
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Usage<'t> {
    Alone,
    /// After `self.` or `Self::`.
    Own,
    /// After some other value and a period.
    Method,
    /// After `Owner::`.
    Member(&'t [u8]),
}

fn is_familiar(identifier: &[u8]) -> bool {
    const FAMILIAR: &str = "Box Default Err From None Ok Option Path Range Result Some String Vec \
        Write Read Display Iterator add all any as_str bytes chars clear clone cmp collect \
        contains count default drop entry eq extend filter find first flush fmt format from get \
        get_mut insert into is_empty iter join last len lines map max min new next parse peek \
        pop position push remove replace skip split take truncate write";
    FAMILIAR
        .split(' ')
        .any(|word| word.as_bytes() == identifier)
}

pub(super) fn declares(word: &[u8]) -> bool {
    const WORDS: &str =
        "fn struct enum union trait type const static mod macro_rules def class function";
    WORDS.split(' ').any(|known| known.as_bytes() == word)
}

fn declarations(web: &Web) -> HashSet<(u32, &[u8])> {
    let mut found = HashSet::new();
    for section in web.sections() {
        let Some(code) = &section.code else { continue };
        let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | 128..);
        let words = web.source().slice(code.body).split(|byte| !in_word(byte));
        let words: Vec<&[u8]> = words.filter(|word| !word.is_empty()).collect();
        let pairs = words.windows(2).filter(|pair| declares(pair[0]));
        found.extend(pairs.map(|pair| (section.number.get(), pair[1])));
    }
    found
}
