// Tangled from web/tangle/read/tangler.web.

use std::path::{Path, PathBuf};

use crate::model::{Dialect, Web};
use crate::source::{Diagnostic, Stops};
use crate::write::{File, add_line_directives, cweb, noweb, pascal, plain, postscript};

/// Extracts the files of webs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tangler {
    /// How Pascal is written.
    pub pascal: pascal::Options,
    /// How the C of a CWEB web is written.
    pub cweb: cweb::Options,
    /// Puts `#line` directives into files of the C family. They give each web's path less this
    /// prefix, which may be empty.
    pub line_directives: Option<PathBuf>,
    /// Gives files even after an error. A name that is undefined, or uses itself, stands for nothing.
    pub despite_errors: bool,
}

/// The result of [`tangle`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tangled {
    /// The files to write; none if there was an error.
    pub files: Vec<File>,
    /// Every error and warning, those of reading included.
    pub diagnostics: Vec<Diagnostic>,
}

impl Tangler {
    /// Extracts the files of a web.
    pub fn tangle(&self, web: &Web) -> Tangled {
        let findings = &mut web.findings.clone();
        let mut base = self.line_directives.as_deref();
        let mut files = match &web.dialect {
            Dialect::Pascal => pascal::files(web, &self.pascal, findings),
            Dialect::PostScript => postscript::files(web, findings),
            Dialect::Cweb => {
                let base = base.take().or((!self.despite_errors).then_some(Path::new("")));
                cweb::files(web, &self.cweb, base, findings)
            }
            Dialect::Plain(language) => plain::files(web, language, findings),
            Dialect::Noweb => noweb::files(web, findings),
        };
        let diagnostics = findings.report(Stops::Tangle);
        if diagnostics.iter().any(Diagnostic::is_error) && !self.despite_errors {
            files.clear();
        }
        if let Some(base) = base {
            files.iter_mut().for_each(|file| add_line_directives(web, file, base));
        }
        Tangled { files, diagnostics }
    }
}

/// Extracts the files of a web, with these options if it is in Pascal. [`Tangler`] has more.
pub fn tangle(web: &Web, options: &pascal::Options) -> Tangled {
    Tangler { pascal: options.clone(), ..Tangler::default() }.tangle(web)
}
