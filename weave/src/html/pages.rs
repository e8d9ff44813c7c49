// Tangled from web/weave/html/pages.web.

use std::collections::HashMap;
use std::ops::Range;

use super::directory::{Directory, Listing, PLACE_CLOSE, PLACE_OPEN, Place};
use super::markup::{bounded, escaped, plain, slug, unlinked};
use super::setter::{Block, Galley};
use crate::book::Book;

pub(super) struct Page<'a> {
    pub(super) file: String,
    pub(super) title: String,
    /// The front page belongs to no chapter, unless the book is one web.
    pub(super) chapter: Option<usize>,
    pub(super) blocks: &'a [Block],
    /// Whether the page begins its chapter, or its tangled file.
    pub(super) is_first: bool,
}

pub(super) struct Binding<'a, 'w> {
    pub(super) book: &'a Book,
    pub(super) directory: &'a Directory<'w>,
    pub(super) galleys: &'a [&'a Galley],
    pub(super) pages: Vec<Page<'a>>,
    /// How many of the pages are read in order. The rest show tangled files.
    pub(super) length: usize,
    /// Those pages, cut wherever the part changes.
    pub(super) runs: Vec<Range<usize>>,
    /// For each chapter, the pages of its tangled files.
    pub(super) tangled: HashMap<usize, Range<usize>>,
    /// For each chapter, the page of each block.
    pub(super) homes: Vec<Vec<usize>>,
    /// How many pages have wanted each name.
    names: HashMap<String, usize>,
}

pub(super) fn is_title(page: &Page, block: &Block) -> bool {
    let is_first =
        page.blocks.iter().find(|it| it.number > 0).is_some_and(|it| it.number == block.number);
    is_first && block.heading.as_ref().is_some_and(|it| plain(&it.html) == plain(&page.title))
}

pub(super) fn headings<'p>(page: &'p Page) -> impl Iterator<Item = (&'p Block, u8, &'p str)> {
    let others = page.blocks.iter().filter(|block| !is_title(page, block));
    others.filter_map(|block| block.heading.as_ref().map(|it| (block, it.rank, &*it.html)))
}

const SHORT_WEB: usize = 60;
const MOST_GROUPS: usize = 500;
const HEAVIEST_PAGE: usize = 800_000;

fn weight(block: &Block) -> usize {
    let heading = block.heading.as_ref().map_or("", |heading| &heading.html);
    let size = |html: &str| html.len() + 56 * html.matches(PLACE_OPEN).count();
    let parts = [heading, &block.prose, &block.code, &block.notes];
    *block.weight.get_or_init(|| 200 + parts.map(size).iter().sum::<usize>())
}

fn continued(title: &str) -> String {
    format!("{title} <small>(continued)</small>")
}

impl<'a, 'w> Binding<'a, 'w> {
    pub(super) fn new(
        book: &'a Book,
        directory: &'a Directory<'w>,
        galleys: &'a [&'a Galley],
    ) -> Self {
        let (pages, length, runs, tangled, homes, names) = Default::default();
        let mut binding =
            Self { book, directory, galleys, pages, length, runs, tangled, homes, names };
        if !binding.is_lone() {
            binding.add("index", escaped(&book.title), None, &[]);
        }
        for (chapter, galley) in galleys.iter().enumerate() {
            binding.homes.push(Vec::new());
            binding.cut(chapter, galley);
        }
        if binding.is_lone() && book.title != directory.chapters[0].origin.title() {
            binding.pages[0].title = escaped(&book.title);
        }
        let parts =
            Vec::from_iter((0..binding.pages.len()).map(|n| Some(binding.listing(n)?.part)));
        for run in parts.chunk_by(PartialEq::eq) {
            binding.runs.push(binding.length..binding.length + run.len());
            binding.length += run.len();
        }
        binding
    }

    /// The chapter that page `n` belongs to. An index is not one.
    pub(super) fn listing(&self, n: usize) -> Option<&'a Listing<'w>> {
        self.directory.chapters.get(self.pages[n].chapter?)
    }

    pub(super) fn is_lone(&self) -> bool {
        matches!(&self.directory.chapters[..], [only] if only.web().is_some())
    }

    fn cut(&mut self, chapter: usize, galley: &'a Galley) {
        let listing = self.directory.chapters.get(chapter);
        let is_page = listing.is_some_and(|listing| listing.web().is_none());
        let (is_front, is_long) = (self.pages.is_empty(), galley.blocks.len() > SHORT_WEB + 1);
        let is_major = |block: &Block| block.heading.as_ref().is_some_and(|it| it.rank <= 1);
        let is_grouped =
            is_long && galley.blocks.iter().filter(|it| is_major(it)).count() <= MOST_GROUPS;
        let mut load = 0;
        let runs = galley.blocks.chunk_by(|last, next| {
            load += weight(last);
            let wanted = if last.number == 0 { is_front } else { is_major(next) };
            let heavy = last.number > 0 && load + weight(next) > HEAVIEST_PAGE;
            let stays = is_page || !(is_grouped && wanted || heavy);
            load *= usize::from(stays);
            stays
        });
        let part = listing.filter(|it| it.is_introduction).map(|it| &self.book.parts[it.part]);
        let part_title = part.and_then(|part| part.title.as_deref()).map(escaped);
        let mut subject = part_title.as_ref().unwrap_or(&galley.title);
        for (n, blocks) in runs.enumerate() {
            let fresh =
                blocks.first().filter(|block| is_major(block)).and_then(|it| it.heading.as_ref());
            subject = fresh.map_or(subject, |heading| &heading.html);
            let name = match slug(&plain(subject)) {
                _ if is_front && n == 0 => "index".into(),
                name if name == "index" && listing.is_none() => "entries".into(),
                name if name.is_empty() => "page".into(),
                name if part_title.is_some() => name + ".part",
                name => name,
            };
            let title = match n == 0 || fresh.is_some() || is_front && n == 1 {
                true => subject.clone(),
                false => continued(subject),
            };
            self.homes[chapter].extend(blocks.iter().map(|_| self.pages.len()));
            self.add(&name, title, Some(chapter), blocks);
        }
    }

    pub(super) fn add_tangled(&mut self, chapter: usize, files: &'a [Galley]) {
        let start = self.pages.len();
        for Galley { title, blocks, .. } in files {
            let mut load = 0;
            let runs = blocks.chunk_by(|last, next| {
                load += weight(last);
                let stays = last.number == 0 || load + weight(next) <= HEAVIEST_PAGE;
                load *= usize::from(stays);
                stays
            });
            let name =
                Some(slug(&plain(title))).filter(|it| !it.is_empty()).unwrap_or("page".into());
            for (n, blocks) in runs.enumerate() {
                let title = if n == 0 { title.clone() } else { continued(title) };
                self.add(&format!("{name}.file"), title, Some(chapter), blocks);
            }
        }
        self.tangled.insert(chapter, start..self.pages.len());
    }

    fn add(&mut self, name: &str, title: String, chapter: Option<usize>, blocks: &'a [Block]) {
        let count = self.names.entry(name.into()).or_default();
        *count += 1;
        let file = match *count {
            1 => format!("{name}.html"),
            n => format!("{name}.{n}.html"),
        };
        let is_first = blocks.first().is_none_or(|block| block.number == 0);
        self.pages.push(Page { file, title: bounded(unlinked(&title)), chapter, blocks, is_first });
    }

    pub(super) fn address(&self, html: &mut String, place: Place, from: Option<usize>) {
        let block = place.block as usize;
        let Some(&page) = self.homes.get(place.chapter).and_then(|homes| homes.get(block)) else {
            return;
        };
        if from != Some(page) || block == 0 {
            html.push_str(&self.pages[page].file);
        }
        if block > 0 {
            html.extend(["#", &self.galleys[place.chapter].blocks[block].id]);
        }
    }

    pub(super) fn resolve(&self, draft: &str, page: usize) -> String {
        let mut html = String::with_capacity(draft.len() * 3 / 2);
        for run in draft.split(PLACE_OPEN) {
            let (place, rest) = run.split_once(PLACE_CLOSE).unwrap_or(("", run));
            if let Some(place) = Place::parse(place) {
                self.address(&mut html, place, Some(page));
            }
            html.push_str(rest);
        }
        html
    }
}
