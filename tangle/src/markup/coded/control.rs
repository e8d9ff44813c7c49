// Tangled from web/tangle/markup/coded/control.web.

use std::ops::Range;

use super::grammar::{Coded, Context, Meaning, opens_section};
use super::mentions::mention;
use crate::model::{Control, Kind, NameId};
use crate::source::Stops;

impl Coded<'_> {
    pub(crate) fn next_code(&self, from: usize, end: usize) -> Option<usize> {
        Some(from + memchr::memchr(b'@', self.text.get(from..end)?)?)
    }

    /// What the table says of the code whose `@` is at `at`.
    pub(crate) fn meaning(&self, at: usize) -> Meaning {
        self.grammar.codes.meaning(self.byte(at + 1))
    }

    /// Whether the `@` at `at` begins a section, a definition, or a section's code.
    pub(crate) fn opens_part(&self, at: usize) -> bool {
        opens_section(&self.text[at..])
            || !matches!(self.meaning(at), Meaning::Unknown | Meaning::Token(_))
    }

    /// Records the name that is spelt in `range`, brackets included.
    pub(crate) fn name(&mut self, range: Range<usize>) -> NameId {
        self.mention(mention(self.text, range))
    }

    /// Scans the code at `at` and returns the offset after it, or `None` if it ends the `context`.
    pub(crate) fn control(&mut self, at: usize, end: usize, context: Context) -> Option<usize> {
        if !self.opens_part(at) {
            return Some(self.plain_control(at, end));
        }
        if context != Context::Code || opens_section(&self.text[at..]) {
            return None;
        }
        if matches!(self.meaning(at), Meaning::Name | Meaning::File) {
            let after = self.name_end(at);
            let name = self.name(at..after);
            self.push(Kind::Name(name), at..after);
            return Some(after);
        }
        self.error(
            at..at + 2,
            "this cannot follow the code of a section; begin a new section with `@ `",
        );
        Some(at + 2)
    }

    pub(crate) fn plain_control(&mut self, at: usize, end: usize) -> usize {
        let (code, after) = (self.byte(at + 1), end.min(at + 2));
        let Meaning::Token(kind) = self.meaning(at) else {
            let message = match code {
                b'>' => "this `@>` closes nothing",
                _ => "unknown control code; write `@@` for an at sign",
            };
            match self.grammar.skips_unknown_codes {
                true => self.report(Stops::Weave, at..after, message),
                false => self.error(at..after, message),
            }
            return after;
        };
        let Kind::Control(control) = kind else {
            return self.control_text(kind, at, end);
        };
        self.push(kind, at..after);
        let digits = end.min(match control {
            Control::Octal => self.skip(after, |byte| matches!(byte, b'0'..=b'7')),
            Control::Hex => self.skip(after, |byte| matches!(byte, b'0'..=b'9' | b'A'..=b'F')),
            _ => after,
        });
        if digits > after {
            self.push(Kind::Number, after..digits);
        }
        digits
    }

    pub(crate) fn next_single_code(&self, mut from: usize, end: usize) -> Option<usize> {
        loop {
            let at = self.next_code(from, end)?;
            if self.byte(at + 1) != b'@' {
                return Some(at);
            }
            from = at + 2;
        }
    }

    fn control_text(&mut self, kind: Kind, at: usize, end: usize) -> usize {
        let start = end.min(at + 2);
        let close = self.next_single_code(start, end).filter(|&close| self.byte(close + 1) == b'>');
        let is_one_line = close.is_some_and(|close| !self.text[start..close].contains(&b'\n'));
        let Some(close) = close.filter(|_| is_one_line || kind != Kind::Verbatim) else {
            self.error(at..start, "this control text is not closed by `@>`");
            return self.next_code(start, end).unwrap_or(end).min(self.line_end(start));
        };
        if !is_one_line {
            self.report(
                Stops::Weave,
                at..start,
                "a control text must end on the line where it begins",
            );
        } else if kind != Kind::Verbatim && self.text[start..close].contains(&b'@') {
            self.report(Stops::Weave, at..close, "a control text cannot hold `@`");
        }
        self.push(kind, start..close);
        end.min(close + 2)
    }

    /// The offset just past the name that opens at `at`.
    pub(crate) fn name_end(&mut self, at: usize) -> usize {
        let mut from = at + 2;
        while let Some(code) = self.next_code(from, self.text.len()) {
            match self.byte(code + 1) {
                b'>' => return code + 2,
                b'<' => break,
                _ if opens_section(&self.text[code..]) => break,
                _ => from = code + 2,
            }
        }
        let end =
            self.next_code(at + 2, self.text.len()).unwrap_or(usize::MAX).min(self.line_end(at));
        self.error(at..end, "this section name is not closed by `@>`");
        end
    }
}
