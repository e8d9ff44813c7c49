// Tangled from web/tangle/model/web.web.

use std::path::Path;

use super::dialect::{Dialect, Prose, Spelling};
use super::name::Name;
use super::section::{Code, Section, SectionNumber};
use super::small::NameId;
use super::token::Token;
use crate::source::{Diagnostic, Findings, Source};

/// A web that has been read, with its names resolved.
#[derive(Clone, Debug)]
pub struct Web {
    pub(crate) source: Source,
    pub(crate) dialect: Dialect,
    pub(crate) prose: Prose,
    pub(crate) spelling: Spelling,
    pub(crate) title: Option<String>,
    pub(crate) limbo: Vec<Token>,
    pub(crate) sections: Vec<Section>,
    pub(crate) names: Vec<Name>,
    pub(crate) findings: Findings,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) decoded: Option<Box<Web>>,
}

impl Web {
    /// The text that all spans refer to.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The path by which the web was read.
    pub fn path(&self) -> &Path {
        &self.source.paths[0]
    }

    /// The language of its code.
    pub fn dialect(&self) -> &Dialect {
        &self.dialect
    }

    /// The language of its prose.
    pub fn prose(&self) -> Prose {
        self.prose
    }

    /// How its markup writes names and sections.
    #[doc(hidden)]
    pub fn spelling(&self) -> Spelling {
        self.spelling
    }

    /// The value of its `% title:` line.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// What reading found wrong, as it bears on weaving. [`tangle`](crate::tangle) has its own list.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The same web in UTF-8, if this one is in a code page other than Latin-1. Its spans are its own.
    #[doc(hidden)]
    pub fn decoded(&self) -> Option<&Web> {
        self.decoded.as_deref()
    }

    /// The prose before the first section.
    pub fn limbo(&self) -> &[Token] {
        &self.limbo
    }

    /// All the sections, in order.
    pub fn sections(&self) -> &[Section] {
        &self.sections
    }

    /// One section of this web.
    #[inline]
    pub fn section(&self, number: SectionNumber) -> &Section {
        &self.sections[number.index()]
    }

    /// All the section names, in the order in which they are first spelt out.
    pub fn names(&self) -> impl Iterator<Item = (NameId, &Name)> {
        self.names.iter().enumerate().map(|(index, name)| (NameId::at(index), name))
    }

    /// One name of this web.
    #[inline]
    pub fn name(&self, id: NameId) -> &Name {
        &self.names[id.index()]
    }

    /// A name as prose, with spans in its first full spelling.
    pub fn name_tokens(&self, id: NameId) -> &[Token] {
        &self.name(id).tokens
    }

    pub(crate) fn code(&self) -> impl Iterator<Item = (SectionNumber, &Code)> {
        self.sections.iter().filter_map(|section| Some((section.number, section.code.as_ref()?)))
    }

    /// The sections that make up the unnamed program.
    pub(crate) fn unnamed(&self) -> Vec<SectionNumber> {
        self.code().filter(|(_, code)| code.name.is_none()).map(|(number, _)| number).collect()
    }
}
