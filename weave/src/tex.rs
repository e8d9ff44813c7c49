// Tangled from web/weave/tex.web.
//! Sets a web, or a whole book, as plain TeX.

mod back;
mod code;
mod lines;
mod log;
mod math;
mod navigation;
mod prose;
mod table;
mod text;
mod unicode;
mod volume;
mod webmac;

use std::path::Path;

use webware_tangle::{Diagnostic, Dialect, Prose, Web, text_of};

use crate::{Book, Chapter, Page};
pub use log::{Figure, figures};
pub(crate) use navigation::plain_title;
use volume::Volume;

/// How to weave.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Leave out the index, the list of section names and the contents.
    pub omit_index: bool,
    /// Write for two runs of pdfTeX, with links and bookmarks in every dialect. The output for a
    /// Pascal web is then no longer TeX Live's.
    pub for_pdf: bool,
}

/// A file of plain TeX.
pub struct Document<'w> {
    /// The contents of the file.
    pub bytes: Vec<u8>,
    /// What weaving found wrong, beyond what [`Web::diagnostics`] reports.
    pub diagnostics: Vec<Diagnostic>,
    origins: Vec<Origin<'w>>,
}

#[derive(Clone, Copy)]
enum Origin<'w> {
    Web(&'w Web),
    Page(&'w Page),
}

impl<'w> Origin<'w> {
    fn of(chapter: &'w Chapter) -> Self {
        match chapter {
            Chapter::Web(web) => Self::Web(web),
            Chapter::Page(page) => Self::Page(page),
        }
    }

    fn path(self) -> &'w Path {
        match self {
            Self::Web(web) => web.path(),
            Self::Page(page) => &page.path,
        }
    }
}

/// Sets one web.
pub fn weave<'w>(web: &'w Web, options: &Options) -> Document<'w> {
    let origins = vec![Origin::Web(web)];
    if !matches!((web.dialect(), web.prose()), (Dialect::Pascal, Prose::Tex)) {
        let mut volume = Volume::new(None, &origins, options);
        volume.chapter(1);
        return volume.finish();
    }
    let (mut bytes, mut diagnostics) = webmac::write(web, options);
    if options.for_pdf {
        let body = text_of(&bytes);
        let head = [
            "\\input webmac\n",
            include_str!("tex/support.tex"),
            include_str!("tex/figures.tex"),
            &unicode::definitions(&body, &origins, &mut diagnostics),
            include_str!("tex/linked.tex"),
        ];
        bytes = (head.concat() + &body).into_bytes();
    }
    Document {
        bytes,
        diagnostics,
        origins,
    }
}

/// Sets a book as one document, with one table of contents and one index.
pub fn book<'w>(book: &'w Book, options: &Options) -> Document<'w> {
    let origins: Vec<_> = book.chapters().map(Origin::of).collect();
    let mut volume = Volume::new(Some(&book.title), &origins, options);
    let mut numbers = 1..;
    for part in &book.parts {
        if let Some(title) = &part.title {
            volume.part(title);
        }
        for number in numbers.by_ref().take(part.chapters.len()) {
            volume.chapter(number);
        }
    }
    volume.finish()
}
