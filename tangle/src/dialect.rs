// Tangled from web/tangle/dialect.web.

use std::ops::Range;

use crate::findings::Findings;
use crate::language::{Language, Languages};
use crate::model::Web;
use crate::output::File;
use crate::pascal::{Options, Pascal};
use crate::postscript::PostScript;
use crate::scanner::{Context, Outline, Scanner};

/// The language of a web's code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Knuth's WEB, as TeX Live reads it.
    Pascal,
    /// PSWEB.
    PostScript,
    /// Rust, or another language whose text is kept as it is written.
    Plain(Language),
}

/// The language of a web's prose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prose {
    /// Plain TeX, with code between bars.
    Tex,
    /// Markdown, with code between backticks.
    Markdown,
}

pub(crate) trait Syntax: Sync {
    /// The prose of a web that does not say.
    fn prose(&self) -> Prose {
        Prose::Tex
    }

    /// Whether blanks at the end of a line are dropped.
    fn trims(&self) -> bool {
        true
    }

    /// Whether the dialect has this control code, which is one that some dialect has.
    fn has_code(&self, code: u8) -> bool;

    /// Whose rules decide what is a mistake.
    fn rules(&self) -> Rules {
        Rules::Free
    }

    /// Cuts the text from `start` on into sections.
    fn outline(&self, scanner: &mut Scanner, start: usize) -> Outline;

    /// Pushes the tokens of the code that begins `range`, and returns where that code ends.
    fn code(&self, scanner: &mut Scanner, range: Range<usize>, context: Context) -> usize;

    /// Writes out the web's files.
    fn tangle(&self, web: &Web, options: &Options, findings: &mut Findings) -> Vec<File>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rules {
    /// A name is spelt out before it is abbreviated, no name begins another, and a name may stay
    /// undefined for as long as it is not tangled.
    Knuth,
    /// A name may be spelt out anywhere.
    Free,
}

impl Dialect {
    /// The dialect called `name`: `pascal`, `postscript`, or one of `languages`.
    pub fn named(name: &str, languages: &Languages) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "pascal" => Some(Self::Pascal),
            "postscript" | "psweb" | "ps" => Some(Self::PostScript),
            other => languages.named(other).map(Self::Plain),
        }
    }

    pub(crate) fn syntax(&self) -> &dyn Syntax {
        match self {
            Self::Pascal => &Pascal,
            Self::PostScript => &PostScript,
            Self::Plain(language) => language,
        }
    }

    pub(crate) fn guess<'a>(mut runs: impl Iterator<Item = &'a [u8]>) -> Self {
        let codes = [b"@u", b"@U"].map(memchr::memmem::Finder::new);
        let uses_u = |text: &[u8]| {
            codes.iter().flat_map(|code| code.find_iter(text)).any(|at| {
                let is_doubled =
                    text[..at].iter().rev().take_while(|&&byte| byte == b'@').count() % 2 == 1;
                !is_doubled && !text.get(at + 2).is_some_and(u8::is_ascii_alphanumeric)
            })
        };
        if runs.any(uses_u) { Self::PostScript } else { Self::Pascal }
    }
}
