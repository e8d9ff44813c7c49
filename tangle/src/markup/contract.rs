// Tangled from web/tangle/markup/contract.web.

use crate::language::Languages;
use crate::model::{Name, Prose, Section, Spelling, Token};
use crate::source::{Findings, LineSyntax, Source, Stops};

pub(crate) trait Markup {
    /// The prose of a web that does not say.
    fn prose(&self) -> Prose;

    fn spelling(&self, prose: Prose) -> Spelling;

    /// How includes and changes are written.
    fn lines(&self, prose: Prose) -> Box<dyn LineSyntax>;

    fn naming(&self) -> Naming;

    /// Cuts the text into sections, and resolves their names.
    fn outline(&self, input: Input, findings: &mut Findings) -> Outline;
}

#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) source: &'a Source,
    /// The offset at which limbo begins.
    pub(crate) start: usize,
    pub(crate) prose: Prose,
    pub(crate) languages: &'a Languages,
    /// Whether the tokens of prose and comments may be left out.
    pub(crate) code_only: bool,
}

pub(crate) struct Outline {
    pub(crate) limbo: Vec<Token>,
    pub(crate) sections: Vec<Section>,
    pub(crate) names: Vec<Name>,
}

#[derive(Clone, Copy)]
pub(crate) struct Naming {
    /// A name is spelt out before it is abbreviated.
    pub(crate) in_order: bool,
    /// No name begins another, and so an abbreviation may run on past the end of its name.
    pub(crate) is_prefix_free: bool,
    /// A name need never be spelt out. Its longest abbreviation then stands for it.
    pub(crate) adopts_abbreviations: bool,
    /// Names are checked once they are read. If not, that is left to whoever expands them.
    pub(crate) is_checked: bool,
    pub(crate) warns_unused: bool,
    pub(crate) undefined: Severities,
    pub(crate) cycle: Severities,
}

/// Whom a mistake stops, by whether some file's code leads to it.
#[derive(Clone, Copy)]
pub(crate) struct Severities {
    pub(crate) reached: Stops,
    pub(crate) unreached: Stops,
}

impl Naming {
    pub(crate) const FREE: Self = {
        let always = Severities { reached: Stops::Both, unreached: Stops::Both };
        Self {
            in_order: false,
            is_prefix_free: false,
            adopts_abbreviations: false,
            is_checked: true,
            warns_unused: true,
            undefined: always,
            cycle: always,
        }
    };
}
