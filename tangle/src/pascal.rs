// Tangled from web/tangle/pascal.web.

//! What is particular to Pascal webs.

mod atoms;
mod expand;
mod lexer;
mod macros;
mod pool;
mod program;
mod symbols;
mod write;

use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::dialect::{Rules, Syntax};
use crate::findings::{Findings, Stops};
use crate::model::Web;
use crate::output::{File, main_path};
use crate::scanner::{Context, Outline, Scanner};

pub use program::{Origin, Program};

/// How Pascal identifiers are written and compared.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The case of their letters.
    pub case: Case,
    /// Whether their underscores are kept.
    pub underlines: bool,
    /// Whether they must differ even with case and underscores ignored.
    pub strict: bool,
    /// The number of characters within which they must differ.
    pub length: usize,
}

/// The case in which identifiers are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// As in the web.
    Mixed,
    /// Capitals.
    Upper,
    /// Small letters.
    Lower,
}

impl Default for Options {
    fn default() -> Self {
        Self { case: Case::Mixed, underlines: false, strict: false, length: 32 }
    }
}

pub(crate) struct Pascal;

impl Syntax for Pascal {
    fn has_code(&self, code: u8) -> bool {
        !matches!(code, b'u' | b'(' | b'-')
    }

    fn rules(&self) -> Rules {
        Rules::Knuth
    }

    fn outline(&self, scanner: &mut Scanner, start: usize) -> Outline {
        scanner.classic_outline(start)
    }

    fn code(&self, scanner: &mut Scanner, range: Range<usize>, context: Context) -> usize {
        scanner.pascal(range, context)
    }

    fn tangle(&self, web: &Web, options: &Options, findings: &mut Findings) -> Vec<File> {
        let compiled = macros::compile(web, options, findings);
        let mut writer = write::Writer::new(write::Style::Packed, web.source.text.len() * 2 / 5);
        let program = if compiled.program.is_empty() {
            if findings.is_empty() {
                let message = format!(
                    "{} has no `@p` section, so its program is empty",
                    web.path().display()
                );
                findings.add(Stops::Neither, || Diagnostic::warning(message));
            }
            Vec::new()
        } else {
            atoms::write(&mut expand::Expander::new(web, &compiled, findings, false), &mut writer);
            writer.finish().0
        };
        let file = |extension, bytes| File {
            path: main_path(web, extension),
            is_main: true,
            bytes,
            map: Default::default(),
        };
        let pool = compiled.pool.file().map(|bytes| file("pool", bytes));
        [file("p", program)].into_iter().chain(pool).collect()
    }
}
