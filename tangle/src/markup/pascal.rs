// Tangled from web/tangle/markup/pascal.web.

use super::coded::includes::Lines;
use super::coded::{Codes, Context, Grammar, Meaning, classic, spelling};
use super::contract::{Input, Markup, Naming, Outline, Severities};
use crate::language::pascal;
use crate::model::{Control, DefinitionKind, Entry, Kind, Prose, Spelling};
use crate::source::{Findings, LineSyntax, Stops};

pub(crate) struct Pascal;

impl Markup for Pascal {
    fn prose(&self) -> Prose {
        Prose::Tex
    }

    fn spelling(&self, prose: Prose) -> Spelling {
        spelling(prose)
    }

    fn lines(&self, prose: Prose) -> Box<dyn LineSyntax> {
        Box::new(Lines::new(prose, true))
    }

    fn naming(&self) -> Naming {
        let faults = Severities { reached: Stops::Tangle, unreached: Stops::Neither };
        Naming {
            in_order: true,
            is_prefix_free: true,
            undefined: faults,
            cycle: faults,
            ..Naming::FREE
        }
    }

    fn outline(&self, input: Input, findings: &mut Findings) -> Outline {
        classic::outline(input, &GRAMMAR, self.naming(), findings)
    }
}

static GRAMMAR: Grammar = Grammar {
    codes: CODES,
    has_levels: false,
    doubles_everywhere: true,
    skips_unknown_codes: true,
    forgives_comments: false,
    code: |scanner, range, context| {
        pascal::scan(&mut (scanner, context), range, context == Context::Quoted)
    },
};

const CODES: Codes = Codes::of(&[
    ("dD", Meaning::Definition(DefinitionKind::Macro)),
    ("fF", Meaning::Definition(DefinitionKind::Format)),
    ("pP", Meaning::Program),
    ("<", Meaning::Name),
    ("^", Meaning::Token(Kind::Entry(Entry::Roman))),
    (".", Meaning::Token(Kind::Entry(Entry::Typewriter))),
    (":", Meaning::Token(Kind::Entry(Entry::Custom))),
    ("tT", Meaning::Token(Kind::TexBox)),
    ("=", Meaning::Token(Kind::Verbatim)),
    ("$", Meaning::control(Control::CheckSum)),
    ("{", Meaning::control(Control::MetaOpen)),
    ("}", Meaning::control(Control::MetaClose)),
    ("'", Meaning::control(Control::Octal)),
    ("\"", Meaning::control(Control::Hex)),
    ("&", Meaning::control(Control::Join)),
    ("\\", Meaning::control(Control::ForceLine)),
    ("!", Meaning::control(Control::Underline)),
    ("?", Meaning::control(Control::NoUnderline)),
    (",", Meaning::control(Control::ThinSpace)),
    ("|", Meaning::control(Control::MathBreak)),
    ("/", Meaning::control(Control::LineBreak)),
    ("#", Meaning::control(Control::BigLineBreak)),
    ("+", Meaning::control(Control::NoLineBreak)),
    (";", Meaning::control(Control::PseudoSemicolon)),
    ("012", Meaning::control(Control::Trace)),
]);
