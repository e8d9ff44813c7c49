// Tangled from web/tangle/control.web.

use crate::dialect::Rules;
use crate::findings::Stops;
use crate::scanner::{Context, Scanner, opens_section};
use crate::token::{Control, Entry, Kind};

pub(crate) fn meaning(code: u8) -> Option<Kind> {
    Some(Kind::Control(match code {
        b'^' => return Some(Kind::Entry(Entry::Roman)),
        b'.' => return Some(Kind::Entry(Entry::Typewriter)),
        b':' => return Some(Kind::Entry(Entry::Custom)),
        b't' | b'T' => return Some(Kind::TexBox),
        b'=' => return Some(Kind::Verbatim),
        b'\'' => Control::Octal,
        b'"' => Control::Hex,
        b'$' => Control::CheckSum,
        b'{' => Control::MetaOpen,
        b'}' => Control::MetaClose,
        b'&' => Control::Join,
        b'\\' => Control::ForceLine,
        b'!' => Control::Underline,
        b'?' => Control::NoUnderline,
        b',' => Control::ThinSpace,
        b'|' => Control::MathBreak,
        b'/' => Control::LineBreak,
        b'#' => Control::BigLineBreak,
        b'+' => Control::NoLineBreak,
        b';' => Control::PseudoSemicolon,
        b'-' => Control::Cancel,
        b'0'..=b'2' => Control::Trace,
        _ => return None,
    }))
}

impl Scanner<'_> {
    pub(crate) fn next_code(&self, from: usize, end: usize) -> Option<usize> {
        Some(from + memchr::memchr(b'@', self.text.get(from..end)?)?)
    }

    /// Whether the `@` at `at` begins a section, a definition, or a section's code.
    pub(crate) fn opens_part(&self, at: usize) -> bool {
        let code = self.byte(at + 1).to_ascii_lowercase();
        opens_section(&self.text[at..])
            || matches!(code, b'd' | b'f' | b'p' | b'u' | b'<' | b'(') && self.syntax.has_code(code)
    }

    /// Scans the code at `at` and returns the offset after it, or `None` if it ends the `context`.
    pub(crate) fn control(&mut self, at: usize, end: usize, context: Context) -> Option<usize> {
        if !self.opens_part(at) {
            return Some(self.plain_control(at, end));
        }
        if context != Context::Code || opens_section(&self.text[at..]) {
            return None;
        }
        if matches!(self.byte(at + 1), b'<' | b'(') {
            let after = self.name_end(at);
            let name = self.mention(at..after);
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
        let Some(kind) = meaning(code).filter(|_| self.syntax.has_code(code.to_ascii_lowercase()))
        else {
            let message = match code {
                b'>' => "this `@>` closes nothing",
                _ => "unknown control code; write `@@` for an at sign",
            };
            match self.syntax.rules() {
                Rules::Knuth => self.report(Stops::Weave, at..after, message),
                Rules::Free => self.error(at..after, message),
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
