// Tangled from web/tangle/model.web.

use std::fmt;
use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::dialect::{Dialect, Prose};
use crate::findings::Findings;
use crate::language::Language;
use crate::names::{Name, NameId};
use crate::source::{Source, Span};
use crate::token::Token;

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
    /// The offsets, in order, of the line feeds that are inside string literals.
    pub(crate) quoted_breaks: Vec<u32>,
}

/// A web that has been read, with its names resolved.
#[derive(Clone, Debug)]
pub struct Web {
    pub(crate) source: Source,
    pub(crate) dialect: Dialect,
    pub(crate) prose: Prose,
    pub(crate) title: Option<String>,
    pub(crate) limbo: Vec<Token>,
    pub(crate) sections: Vec<Section>,
    pub(crate) names: Vec<Name>,
    pub(crate) findings: Findings,
    pub(crate) diagnostics: Vec<Diagnostic>,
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

    /// The value of its `% title:` line.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// What reading found wrong, as it bears on weaving. [`tangle`](crate::tangle) has its own list.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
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
    pub fn section(&self, number: SectionNumber) -> &Section {
        &self.sections[number.index()]
    }

    /// All the section names, in the order in which they are first spelt out.
    pub fn names(&self) -> impl Iterator<Item = (NameId, &Name)> {
        self.names.iter().enumerate().map(|(index, name)| (NameId::at(index), name))
    }

    /// One name of this web.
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
