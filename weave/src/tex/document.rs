// Tangled from web/weave/tex/document.web.
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::PathBuf;

use foldhash::HashMap;
use webware_tangle::{Diagnostic, Languages};

use crate::address::{Address, beside, unquoted};
use crate::dialect::c::CwebOptions;
use crate::origin::Origin;

/// How to weave.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Leave out the index, the list of section names and the contents.
    pub omit_index: bool,
    /// Write for two runs of pdfTeX, with links and bookmarks in every dialect. The output for a
    /// Pascal web is then no longer TeX Live's.
    pub for_pdf: bool,
    /// How a CWEB web by itself is laid out.
    pub cweb: CwebOptions,
}

/// A file of plain TeX.
pub struct Document<'w> {
    /// The contents of the file. Not to be used if the web or `diagnostics` has an error.
    pub bytes: Vec<u8>,
    /// What weaving found wrong, beyond what [`webware_tangle::Web::diagnostics`] reports.
    pub diagnostics: Vec<Diagnostic>,
    /// The files that it reads: each has the document's name, with this extension.
    pub companions: Vec<(&'static str, Vec<u8>)>,
    /// Whether it is for LaTeX after all, as that of a noweb file is.
    pub is_latex: bool,
    /// The SVG images that it shows, each with the name of the PDF file that it expects in its place.
    #[doc(hidden)]
    pub images: Vec<(PathBuf, PathBuf)>,
    pub(super) origins: Vec<Origin<'w>>,
}

impl<'w> Document<'w> {
    pub(super) fn new(
        bytes: Vec<u8>,
        diagnostics: Vec<Diagnostic>,
        origins: Vec<Origin<'w>>,
    ) -> Self {
        Self {
            bytes,
            diagnostics,
            companions: Vec::new(),
            is_latex: false,
            images: Vec::new(),
            origins,
        }
    }
}

pub(super) struct Library {
    pub(super) languages: Languages,
    pub(super) for_pdf: bool,
    pub(super) chapters: HashMap<PathBuf, usize>,
    pub(super) images: RefCell<BTreeMap<PathBuf, PathBuf>>,
}

impl Library {
    pub(super) fn chapter_at(&self, from: Origin, url: &str) -> Option<usize> {
        let path = resolve(from, url.split('#').next()?)?;
        self.chapters.get(&path).copied()
    }

    /// The PDF file that will be made of an SVG image, if we are to run TeX ourselves.
    pub(super) fn translation(&self, svg: PathBuf) -> Option<PathBuf> {
        let mut images = self.images.borrow_mut();
        let name = format!("webware-image-{}.pdf", images.len());
        self.for_pdf.then(|| images.entry(svg).or_insert(name.into()).clone())
    }
}

/// The file that a relative `url` in the chapter `from` leads to.
pub(super) fn resolve(from: Origin, url: &str) -> Option<PathBuf> {
    let is_relative = !url.is_empty() && Address::of(url) == Address::Relative;
    is_relative.then(|| beside(from.path(), &unquoted(url)))
}
