// Tangled from web/weave/woven.web.
mod pascal;
pub(crate) mod plain;
mod postscript;

use webware_tangle::{self as tangle, Code, Definition, Diagnostic, Token, Web};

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
    fn look(&self) -> Look;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Look {
    /// Bold keywords, italic identifiers, and comments in braces.
    Algol,
    /// Names in math italic, and comments after a per cent sign.
    Formula,
    /// Every character of one width, so that the author's columns stay aligned.
    Typewriter,
}

pub(crate) fn of<'w>(web: &'w Web) -> Box<dyn Dialect<'w> + 'w> {
    match web.dialect() {
        tangle::Dialect::Pascal => Box::new(pascal::Pascal::new(web)),
        tangle::Dialect::PostScript => Box::new(postscript::PostScript::new(web)),
        tangle::Dialect::Plain(language) => Box::new(plain::Plain::new(web, Some(language))),
        _ => Box::new(plain::Plain::new(web, None)),
    }
}
