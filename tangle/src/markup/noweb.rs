// Tangled from web/tangle/markup/noweb.web.

mod headings;
mod roots;
mod sections;
mod text;

use self::text::{Chunks, Quoting};
use super::contract::{Input, Markup, Naming, Outline, Severities};
use crate::model::{Prose, Spelling};
use crate::source::{Findings, LineSyntax, Stops};

pub(crate) use roots::{file_name, star_file};

pub(crate) struct Noweb;

impl Markup for Noweb {
    fn prose(&self) -> Prose {
        Prose::Latex
    }

    fn spelling(&self, _: Prose) -> Spelling {
        Spelling {
            section: "@ ",
            name_open: "<<",
            file_open: "<<",
            name_close: ">>",
            define: "=",
            append: "=",
            abbreviates: false,
            quote: ("[[", "]]"),
            escapes: &[],
        }
    }

    fn lines(&self, _: Prose) -> Box<dyn LineSyntax> {
        Box::new(Noweb)
    }

    fn naming(&self) -> Naming {
        let lax = Severities { reached: Stops::Tangle, unreached: Stops::Neither };
        Naming { warns_unused: false, undefined: lax, cycle: lax, ..Naming::FREE }
    }

    fn outline(&self, input: Input, findings: &mut Findings) -> Outline {
        let mut scanner = Chunks::new(input, Quoting::default(), std::mem::take(findings));
        let (limbo, mut sections, ranks) = scanner.sections();
        headings::assign_levels(&mut sections, &ranks);
        let mut outline =
            scanner.finish(self.naming(), limbo, sections, Chunks::name_words, findings);
        roots::mark(&mut outline, input);
        for name in
            outline.names.iter().filter(|name| name.text.ends_with(b"...") && name.uses.is_empty())
        {
            let message = "this name is never used: in noweb, `...` does not abbreviate";
            findings.add(Stops::Neither, || input.source.warning(name.mentions[0], message));
        }
        outline
    }
}

impl LineSyntax for Noweb {
    fn keeps_bytes(&self) -> bool {
        true
    }

    fn marker(&self, line: &[u8]) -> Option<char> {
        match line.to_ascii_lowercase()[..] {
            [b'@', letter @ b'x'..=b'z', ..] => Some(letter.into()),
            _ => None,
        }
    }
}
