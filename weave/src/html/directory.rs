// Tangled from web/weave/html/directory.web.
use std::cell::{OnceCell, RefCell};
use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use webware_tangle::Web;

use crate::book::Origin;
use crate::dialect::Scope;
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
    pub(super) homes: HashMap<Word, Vec<usize>>,
    /// What has been looked up since this was last emptied.
    pub(super) consulted: RefCell<HashSet<Topic>>,
}

pub(super) struct Listing<'b> {
    pub(super) origin: Origin<'b>,
    pub(super) part: usize,
    pub(super) group: Option<usize>,
    pub(super) is_introduction: bool,
    /// The number that the chapter has in print too. A preface has none, nor has a book's only chapter.
    pub(super) number: Option<usize>,
    pub(super) path: PathBuf,
    pub(super) glossary: Rc<Glossary>,
    /// The chapters that write the headers which this one includes.
    pub(super) headers: Vec<usize>,
    pub(super) woven: OnceCell<Woven<'b>>,
    pub(super) imports: OnceCell<Imports<'b>>,
}

/// The path by which each name was brought into a chapter.
pub(super) type Imports<'w> = std::collections::HashMap<&'w [u8], Vec<&'w [u8]>>;

#[derive(Default, PartialEq)]
pub(super) struct Glossary {
    /// A page of Markdown has none.
    pub(super) scope: Option<Scope>,
    pub(super) sections: usize,
    pub(super) definitions: HashMap<Word, Definitions>,
}

pub(super) type Word = Rc<[u8]>;

/// Section numbers, ascending.
#[derive(Default, PartialEq)]
pub(super) struct Definitions {
    pub(super) all: Vec<u32>,
    /// Those made by a word such as `struct`, as a variant's is not.
    pub(super) declared: Vec<u32>,
}

impl<'b> Listing<'b> {
    pub(super) fn web(&self) -> Option<&'b Web> {
        if let Origin::Web(web) = self.origin { Some(web) } else { None }
    }

    pub(super) fn woven(&self) -> Option<&Woven<'b>> {
        self.web().map(|web| self.woven.get_or_init(|| Woven::new(web)))
    }
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Topic {
    /// Which chapters define this identifier, and in which sections.
    Word(Word),
    /// Where this one chapter defines it.
    Member(usize, Word),
    /// Anything in the glossary of this chapter.
    Chapter(usize),
    /// Anything about the webs of C, which depend on one another through their headers.
    Linkage,
}

impl Directory<'_> {
    pub(super) fn chapter_at(&self, path: &Path) -> Option<usize> {
        self.chapters.iter().position(|listing| listing.path.as_os_str() == path)
    }

    /// How a place is cited from outside its chapter: `7.12`, or `12` if there is only one web.
    pub(super) fn citation(&self, place: Place) -> String {
        match self.chapters[place.chapter].number {
            Some(number) => format!("{number}.{}", place.block),
            None => place.block.to_string(),
        }
    }

    pub(super) fn consult(&self, topic: Topic) {
        self.consulted.borrow_mut().insert(topic);
    }

    pub(super) fn homes_of(&self, word: &[u8]) -> Option<&[usize]> {
        let known = self.homes.get_key_value(word);
        self.consult(Topic::Word(known.map_or_else(|| word.into(), |(word, _)| word.clone())));
        known.map(|(_, homes)| &homes[..])
    }

    pub(super) fn definitions_in(&self, chapter: usize, word: &[u8]) -> Option<&Definitions> {
        self.consult(Topic::Member(chapter, word.into()));
        self.chapters[chapter].glossary.definitions.get(word)
    }

    pub(super) fn glossary_of(&self, chapter: usize) -> &Glossary {
        self.consult(Topic::Chapter(chapter));
        &self.chapters[chapter].glossary
    }
}

/// The last of `sections` that is not after `here`, or else the first.
pub(super) fn last_before(sections: &[u32], here: u32) -> Option<u32> {
    let before = sections.partition_point(|&section| section <= here);
    sections.get(before.saturating_sub(1)).copied()
}
