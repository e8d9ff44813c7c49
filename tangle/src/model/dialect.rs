// Tangled from web/tangle/model/dialect.web.

use std::borrow::Cow;
use std::path::Path;

use super::description::Language;

/// The language of a web's code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Knuth's WEB, as TeX Live reads it.
    Pascal,
    /// PSWEB.
    PostScript,
    /// CWEB, as TeX Live reads it.
    Cweb,
    /// Rust, or another language whose text is kept as it is written.
    Plain(Language),
    /// noweb, in any language.
    Noweb,
}

/// The language of a web's prose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prose {
    /// Plain TeX, with code between bars.
    Tex,
    /// Markdown, with code between backticks.
    Markdown,
    /// LaTeX, with code between double square brackets.
    Latex,
}

impl Dialect {
    /// Each extension that a web may have, with the dialect that it implies.
    #[doc(hidden)]
    pub const EXTENSIONS: [(&str, Option<Self>); 3] =
        [("web", None), ("w", Some(Self::Cweb)), ("nw", Some(Self::Noweb))];
}

/// Whether the name is that of a web: Knuth's or ours, CWEB's or noweb's.
#[doc(hidden)]
pub fn is_web(path: &Path) -> bool {
    path.extension().is_some_and(|found| Dialect::EXTENSIONS.iter().any(|(it, _)| found == *it))
}

/// The marks of a markup.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spelling {
    /// What opens a section.
    pub section: &'static str,
    /// What opens a name.
    pub name_open: &'static str,
    /// What opens the name of a file.
    pub file_open: &'static str,
    /// What closes either.
    pub name_close: &'static str,
    /// What follows a name that is being defined.
    pub define: &'static str,
    /// What follows one that is being added to.
    pub append: &'static str,
    /// Whether `...` abbreviates a name.
    pub abbreviates: bool,
    /// What opens and closes code within prose.
    pub quote: (&'static str, &'static str),
    /// Each escape within a name, and what it stands for.
    pub escapes: &'static [(&'static str, &'static str)],
}

impl Spelling {
    pub(crate) fn unescape(self, name: Cow<str>) -> String {
        let undo = |name: String, &(escape, meant): &(&str, &str)| name.replace(escape, meant);
        self.escapes.iter().fold(name.into_owned(), undo)
    }
}
