// Tangled from web/tangle/markup/cweb/codes.web.

use crate::markup::coded::{Codes, Meaning, mention, opens_section};
use crate::markup::scanner::Scanner;
use crate::model::{Control, DefinitionKind, Entry, Kind, NameId};
use crate::source::{Span, Stops};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Line {
    Ordinary,
    Directive,
    Include,
}

pub(super) type Cscanner<'a> = Scanner<'a, Line>;

const CODES: Codes = Codes::of(&[
    ("dD", Meaning::Definition(DefinitionKind::Macro)),
    ("fF", Meaning::Definition(DefinitionKind::Format)),
    ("sS", Meaning::Definition(DefinitionKind::SilentFormat)),
    ("cCpP", Meaning::Program),
    ("<", Meaning::Name),
    ("(", Meaning::File),
    ("^", Meaning::Token(Kind::Entry(Entry::Roman))),
    (".", Meaning::Token(Kind::Entry(Entry::Typewriter))),
    (":", Meaning::Token(Kind::Entry(Entry::Custom))),
    ("tT", Meaning::Token(Kind::TexBox)),
    ("=", Meaning::Token(Kind::Verbatim)),
    ("'", Meaning::Token(Kind::String)),
    ("qQ", Meaning::control(Control::Remark)),
    ("lL", Meaning::control(Control::Transliterate)),
    ("hH", Meaning::control(Control::Macros)),
    ("[", Meaning::control(Control::ArgumentOpen)),
    ("]", Meaning::control(Control::ArgumentClose)),
    ("&", Meaning::control(Control::Join)),
    ("!", Meaning::control(Control::Underline)),
    (",", Meaning::control(Control::ThinSpace)),
    ("|", Meaning::control(Control::MathBreak)),
    ("/", Meaning::control(Control::LineBreak)),
    ("#", Meaning::control(Control::BigLineBreak)),
    ("+", Meaning::control(Control::NoLineBreak)),
    (";", Meaning::control(Control::PseudoSemicolon)),
    ("012", Meaning::control(Control::Trace)),
]);

impl Cscanner<'_> {
    pub(super) fn meaning(&self, at: usize) -> Meaning {
        CODES.meaning(self.byte(at + 1))
    }

    pub(super) fn next_code(&self, from: usize, end: usize) -> Option<usize> {
        Some(from + memchr::memchr(b'@', self.text.get(from..end)?)?)
    }

    pub(super) fn opens_section(&self, at: usize) -> bool {
        opens_section(&self.text[at..])
    }

    pub(super) fn unknown_code(&mut self, at: usize) {
        let (source, span) = (self.source, Span::of(at..at + 2));
        let message =
            "this control code means nothing here, and is dropped; write `@@` for an at sign";
        self.findings.add(Stops::Neither, || source.warning(span, message));
    }

    pub(super) fn control_text(&mut self, kind: Kind, at: usize, end: usize) -> usize {
        let mut close = self.next_code(at + 2, end);
        while let Some(doubled) = close.filter(|&close| self.byte(close + 1) == b'@') {
            close = self.next_code(doubled + 2, end);
        }
        let Some(close) = close.filter(|&close| self.byte(close + 1) == b'>') else {
            self.error(at..at + 2, "this control text is not closed by `@>`");
            return self.next_code(at + 2, end).unwrap_or(end).min(self.line_end(at));
        };
        if self.text[at..close].contains(&b'\n') {
            let message = "a control text must end on the line where it begins";
            match kind {
                Kind::Verbatim => self.error(at..at + 2, message),
                _ => self.report(Stops::Weave, at..at + 2, message),
            }
        }
        self.push(
            kind,
            if matches!(kind, Kind::Control(_)) { at..close + 2 } else { at + 2..close },
        );
        end.min(close + 2)
    }

    /// The offset just past the name that opens at `at`, if it is closed.
    pub(super) fn name_end(&self, at: usize) -> Option<usize> {
        let mut code = at;
        loop {
            code = self.next_code(code + 2, self.text.len())?;
            match self.byte(code + 1) {
                b'>' => return Some(code + 2),
                b'<' | b'(' => return None,
                _ if self.opens_section(code) => return None,
                _ => {}
            }
        }
    }

    pub(super) fn name(&mut self, at: usize) -> (NameId, usize) {
        let end = self.name_end(at).unwrap_or_else(|| {
            let end = self
                .next_code(at + 2, self.text.len())
                .unwrap_or(usize::MAX)
                .min(self.line_end(at));
            self.error(at..end, "this section name is not closed by `@>`");
            end
        });
        (self.mention(mention(self.text, at..end)), end)
    }

    /// The offset past the equals sign that follows `end`, if one does.
    pub(super) fn past_equals(&self, end: usize) -> Option<usize> {
        let sign = self.skip(end, |byte| byte.is_ascii_whitespace() || byte == b'+');
        match self.text[sign..] {
            [b'=', b'=', ..] => Some(sign + 2),
            [b'=', ..] => Some(sign + 1),
            _ => None,
        }
    }
}
