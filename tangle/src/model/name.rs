// Tangled from web/tangle/model/name.web.

use super::section::SectionNumber;
use super::token::Token;
use crate::source::Span;

/// A section name, with its cross-references.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Name {
    /// The name in full, with each run of blanks made one space.
    pub text: Vec<u8>,
    /// Whether it names an output file.
    pub is_file: bool,
    /// The sections that define it, in order.
    pub definitions: Vec<SectionNumber>,
    /// The section of each use in code, in order.
    pub uses: Vec<SectionNumber>,
    /// Every place where it is written, in order, brackets included.
    pub mentions: Vec<Span>,
    pub(crate) tokens: Vec<Token>,
    /// It stands in for a mention that has already been reported as wrong.
    pub(crate) is_stand_in: bool,
}
