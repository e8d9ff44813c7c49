// Tangled from web/weave/dialect/contract.web.
use webware_tangle::{Code, Definition, Diagnostic, Language, Token};

use crate::index::Index;
use crate::layout::{Head, Item};

pub(crate) trait Dialect<'w>: Sync {
    /// Enters the web's words and phrases in `index`, and reports its mistakes.
    fn index(&self, index: &mut Index<'w>) -> Vec<Diagnostic>;
    fn definition(&self, definition: &Definition) -> Vec<Item<'w>>;
    fn code(&self, head: Option<Head>, code: &Code) -> Vec<Item<'w>>;
    /// Lays out the tokens between two bars of TeX prose, on one line.
    fn inline(&self, tokens: &[Token]) -> Vec<Item<'w>>;
    /// Lays out the text between two backticks of Markdown prose.
    fn quoted<'t>(&self, text: &'t [u8]) -> Vec<Item<'t>>;
    fn customs(&self) -> Customs<'w>;
}

#[derive(Clone, Copy)]
pub(crate) struct Customs<'w> {
    pub(crate) look: Look,
    pub(crate) scope: Scope,
    /// The macro package that prose in TeX was written for.
    pub(crate) tradition: Option<Tradition>,
    /// The web's own language, if its code is kept as it was written.
    pub(crate) language: Option<&'w Language>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Look {
    /// Bold keywords and italic identifiers.
    Algol,
    /// Names in math italic.
    Formula,
    /// Every character of one width, so that the author's columns stay aligned.
    Typewriter,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// A web is a whole program.
    Program,
    /// Webs are modules, which name each other's identifiers by paths.
    Modules,
    /// Webs are compiled apart and linked, and share whatever a header declares.
    Linked,
}

/// A macro package for which there is a weaver besides ours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tradition {
    Webmac,
    Noweb,
    Cwebmac,
}
