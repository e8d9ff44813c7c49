// Tangled from web/tangle/markup/cweb.web.

mod code;
mod codes;
mod lines;
mod outline;
mod prose;

use super::coded::spelling;
use super::contract::{Input, Markup, Naming, Outline, Severities};
use super::scanner::Scanner;
use crate::model::{Prose, Spelling};
use crate::source::{Findings, LineSyntax, Span, Stops};

pub(crate) struct Cweb;

impl Markup for Cweb {
    fn prose(&self) -> Prose {
        Prose::Tex
    }

    fn spelling(&self, _: Prose) -> Spelling {
        spelling(Prose::Tex)
    }

    fn lines(&self, _: Prose) -> Box<dyn LineSyntax> {
        Box::new(lines::Lines)
    }

    fn naming(&self) -> Naming {
        let faults = Severities { reached: Stops::Tangle, unreached: Stops::Neither };
        Naming {
            is_prefix_free: true,
            adopts_abbreviations: true,
            undefined: faults,
            cycle: faults,
            ..Naming::FREE
        }
    }

    fn outline(&self, input: Input, findings: &mut Findings) -> Outline {
        if input.prose != Prose::Tex {
            let message = "the prose of a CWEB web is TeX; for Markdown, use `% dialect: c`";
            findings.error(|| input.source.error(Span::default(), message));
        }
        let mut scanner = Scanner::new(input, codes::Line::Ordinary, std::mem::take(findings));
        let (limbo, sections) = scanner.parts();
        scanner.finish(self.naming(), limbo, sections, Scanner::words_of_name, findings)
    }
}
