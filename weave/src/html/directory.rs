// Tangled from web/weave/html/directory.web.
use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};

use crate::book::Chapter;
use crate::woven::Woven;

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
    /// For each identifier that other webs may use, the chapters that define it.
    pub(super) homes: HashMap<&'b [u8], Vec<usize>>,
}

pub(super) struct Listing<'b> {
    pub(super) chapter: &'b Chapter,
    pub(super) woven: Option<Woven<'b>>,
    pub(super) part: usize,
    /// The number that the chapter has in print too. A preface has none, nor has a book's only chapter.
    pub(super) number: Option<usize>,
    pub(super) path: PathBuf,
    pub(super) definitions: HashMap<&'b [u8], Definitions>,
    pub(super) imports: Imports<'b>,
    /// The chapters that write the headers which this one includes.
    pub(super) headers: Vec<usize>,
}

/// The path by which each name was brought into a chapter.
pub(super) type Imports<'w> = HashMap<&'w [u8], Vec<&'w [u8]>>;

/// Section numbers, ascending.
#[derive(Default)]
pub(super) struct Definitions {
    pub(super) all: Vec<u32>,
    /// Those made by a word such as `struct`, as a variant's is not.
    pub(super) declared: Vec<u32>,
}

impl Directory<'_> {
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
}

/// The last of `sections` that is not after `here`, or else the first.
pub(super) fn last_before(sections: &[u32], here: u32) -> Option<u32> {
    let before = sections.partition_point(|&section| section <= here);
    sections.get(before.saturating_sub(1)).copied()
}
