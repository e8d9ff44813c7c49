// Tangled from web/tangle/model/section.web.

use std::fmt;

use super::description::Language;
use super::small::NameId;
use super::token::Token;
use crate::source::Span;

/// The number of a section, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SectionNumber(u32);

impl SectionNumber {
    /// The number as it is printed.
    pub fn get(self) -> u32 {
        self.0
    }

    pub(crate) fn at(index: usize) -> Self {
        Self(index as u32 + 1)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize - 1
    }
}

impl fmt::Display for SectionNumber {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The rank of a starred section's title.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// `@*=`
    Part,
    /// `@*`
    Chapter,
    /// `@*1` to `@*4`
    Sub(u8),
}

/// One numbered section.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Section {
    /// Its number.
    pub number: SectionNumber,
    /// From its opening `@` to the next section's.
    pub span: Span,
    /// The rank of its title, if it is starred.
    pub level: Option<Level>,
    /// Its prose, which begins with the title if there is one.
    pub prose: Vec<Token>,
    /// Its `@d` and `@f` definitions.
    pub definitions: Vec<Definition>,
    /// Its code.
    pub code: Option<Code>,
    /// Whether a change file touched it.
    pub changed: bool,
}

/// What a definition defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DefinitionKind {
    /// `@d`: a macro.
    Macro,
    /// `@f`: how an identifier is set.
    Format,
    /// noweb's `@ %def`: the identifiers that the section's code defines.
    Declared,
    /// `@s`: as `@f`, in CWEB, without being shown.
    SilentFormat,
}

/// One `@d` or `@f`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// Which of the two it is.
    pub kind: DefinitionKind,
    /// The control code itself.
    pub span: Span,
    /// All that follows the control code.
    pub tokens: Vec<Token>,
}

/// The code of a section.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Code {
    /// The name that it defines or adds to; none after `@p` or `@u`.
    pub name: Option<NameId>,
    /// That name, or that control code.
    pub head: Span,
    /// The code.
    pub tokens: Vec<Token>,
    /// The text of the code. Where the author's text is kept, this is whole lines.
    pub body: Span,
    /// Where the author's text is kept, the language of the file that the code goes into.
    pub language: Option<Language>,
    /// The offsets, in order, of the line feeds and the names that are inside strings of several lines.
    pub(crate) quoted: Vec<u32>,
}

impl Section {
    pub(crate) fn new(index: usize, at: usize, level: Option<Level>) -> Self {
        let (number, span) = (SectionNumber::at(index), Span::of(at..at));
        let (prose, definitions) = Default::default();
        Self { number, span, level, prose, definitions, code: None, changed: false }
    }
}

impl Code {
    pub(crate) fn new(name: Option<NameId>, head: Span, tokens: Vec<Token>, body: Span) -> Self {
        Self { name, head, tokens, body, language: None, quoted: Vec::new() }
    }
}
