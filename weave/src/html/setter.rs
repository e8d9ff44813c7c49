// Tangled from web/weave/html/setter.web.
use std::cell::OnceCell;
use std::collections::HashMap;

use webware_tangle::{Diagnostic, NameId};

use super::assets::Assets;
use super::directory::{Directory, Place};
use super::tex::{Format, Translator};
use crate::book::Origin;
use crate::dialect::Tradition;
use crate::woven::Woven;

pub(super) struct Heading {
    /// 0 for a part of a web, 1 for a chapter, and more for what is below.
    pub(super) rank: u8,
    pub(super) html: String,
}

#[derive(Default)]
pub(super) struct Block {
    pub(super) number: u32,
    /// The fragment of its address.
    pub(super) id: String,
    pub(super) is_section: bool,
    pub(super) changed: bool,
    pub(super) heading: Option<Heading>,
    pub(super) prose: String,
    pub(super) code: String,
    pub(super) notes: String,
    /// Its size on a page, once that has been asked.
    pub(super) weight: OnceCell<usize>,
}

/// A chapter, set and not yet bound. Block 0 is its opening, which may be empty.
pub(super) struct Galley {
    pub(super) title: String,
    pub(super) blocks: Vec<Block>,
    /// What a web puts below its contents.
    pub(super) colophon: String,
}

pub(super) struct Setter<'a, 'w> {
    pub(super) directory: &'a Directory<'w>,
    pub(super) assets: &'a Assets<'a>,
    pub(super) woven: Option<&'a Woven<'w>>,
    /// The block being set.
    pub(super) here: Place,
    /// How many comments are open, one inside another.
    pub(super) depth: usize,
    pub(super) translator: Option<Translator<'a>>,
    pub(super) names: HashMap<NameId, String>,
    pub(super) warnings: Vec<Diagnostic>,
}

impl<'a, 'w> Setter<'a, 'w> {
    pub(super) fn new(
        directory: &'a Directory<'w>,
        assets: &'a Assets<'a>,
        chapter: usize,
    ) -> Self {
        Self {
            directory,
            assets,
            woven: directory.chapters[chapter].woven(),
            here: Place { chapter, block: 0 },
            depth: 0,
            translator: None,
            names: HashMap::new(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn source(&self) -> Origin<'w> {
        self.directory.chapters[self.here.chapter].origin
    }

    pub(super) fn tex(&mut self) -> &mut Translator<'a> {
        let (assets, path) = (self.assets, self.source().path());
        let format = match self.woven.and_then(|woven| woven.customs.tradition) {
            Some(Tradition::Noweb) => Format::Latex,
            Some(Tradition::Cwebmac) => Format::Cwebmac,
            Some(Tradition::Webmac) | None => Format::Webmac,
        };
        self.translator.get_or_insert_with(|| Translator::new(assets, path, format))
    }
}
