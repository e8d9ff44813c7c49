// Tangled from web/weave/html/pages.web.

use std::collections::HashMap;

use super::directory::{Directory, PLACE_CLOSE, PLACE_OPEN, Place};
use super::markup::{bounded, escaped, plain, slug, unlinked};
use super::setter::{Block, Galley};
use crate::book::Book;

pub(super) struct Page<'a> {
    pub(super) file: String,
    pub(super) title: String,
    /// The front page belongs to no chapter, unless the book is one web.
    pub(super) chapter: Option<usize>,
    pub(super) blocks: &'a [Block],
    /// Whether the page begins its chapter.
    pub(super) is_first: bool,
}

pub(super) struct Binding<'a, 'w> {
    pub(super) book: &'a Book,
    pub(super) directory: &'a Directory<'w>,
    pub(super) galleys: &'a [Galley],
    pub(super) pages: Vec<Page<'a>>,
    /// For each chapter, the page of each block.
    homes: Vec<Vec<usize>>,
    /// How many pages have wanted each name.
    names: HashMap<String, usize>,
}

const SHORT_WEB: usize = 60;
const MOST_GROUPS: usize = 500;
const HEAVIEST_PAGE: usize = 800_000;

fn weight(block: &Block) -> usize {
    let heading = block.heading.as_ref().map_or("", |heading| &heading.html);
    let size = |html: &str| html.len() + 56 * html.matches(PLACE_OPEN).count();
    200 + [heading, &block.prose, &block.code, &block.notes].map(size).iter().sum::<usize>()
}

impl<'a, 'w> Binding<'a, 'w> {
    pub(super) fn new(book: &'a Book, directory: &'a Directory<'w>, galleys: &'a [Galley]) -> Self {
        let (pages, homes, names) = Default::default();
        let mut binding = Self { book, directory, galleys, pages, homes, names };
        if !binding.is_lone() {
            binding.add("index", escaped(&book.title), None, &[]);
        }
        for (chapter, galley) in galleys.iter().enumerate() {
            binding.homes.push(Vec::new());
            binding.cut(chapter, galley);
        }
        if binding.is_lone() && book.title != directory.chapters[0].chapter.title() {
            binding.pages[0].title = escaped(&book.title);
        }
        binding
    }

    pub(super) fn is_lone(&self) -> bool {
        matches!(&self.directory.chapters[..], [only] if only.woven.is_some())
    }

    fn cut(&mut self, chapter: usize, galley: &'a Galley) {
        let listing = self.directory.chapters.get(chapter);
        let is_page = listing.is_some_and(|listing| listing.woven.is_none());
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
        let mut subject = &galley.title;
        for (n, blocks) in runs.enumerate() {
            let fresh =
                blocks.first().filter(|block| is_major(block)).and_then(|it| it.heading.as_ref());
            subject = fresh.map_or(subject, |heading| &heading.html);
            let name = match slug(&plain(subject)) {
                _ if is_front && n == 0 => "index".into(),
                name if name == "index" && listing.is_none() => "entries".into(),
                name if name.is_empty() => "page".into(),
                name => name,
            };
            let title = match n == 0 || fresh.is_some() || is_front && n == 1 {
                true => subject.clone(),
                false => format!("{subject} <small>(continued)</small>"),
            };
            self.add(&name, title, Some(chapter), blocks);
        }
    }

    fn add(&mut self, name: &str, title: String, chapter: Option<usize>, blocks: &'a [Block]) {
        let count = self.names.entry(name.into()).or_default();
        *count += 1;
        let file = match *count {
            1 => format!("{name}.html"),
            n => format!("{name}.{n}.html"),
        };
        if let Some(chapter) = chapter {
            self.homes[chapter].extend(blocks.iter().map(|_| self.pages.len()));
        }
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
