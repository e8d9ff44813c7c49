// Tangled from web/tangle/markup/cweb/code.web.

use std::ops::Range;

use super::codes::{Cscanner, Line};
use crate::language::c::{Lexeme, Numbers, lexeme};
use crate::markup::coded::Meaning;
use crate::model::{Control, Kind};
use crate::source::Stops;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// It runs to the next section.
    Code,
    /// It also ends at the next definition or the code part.
    Definition,
    /// It ends at a bar that is not half of `||`.
    Quoted,
    /// It ends at any bar, and has no lines.
    InName,
}

const ALWAYS: u8 = 1;
const IN_QUOTATION: u8 = 2;
const IN_DIRECTIVE: u8 = 4;

static MATTERS: [u8; 256] = {
    let (mut table, mut byte) = ([0; 256], 0);
    while byte < 256 {
        table[byte] = match byte as u8 {
            b'@' | b'"' | b'\'' | b'/' | b'#' => ALWAYS,
            b'|' => IN_QUOTATION,
            b'\n' | b'<' => IN_DIRECTIVE,
            _ => 0,
        };
        byte += 1;
    }
    table
};

impl Cscanner<'_> {
    /// Pushes the tokens of the code that begins the range, and returns where that code ends.
    pub(super) fn code(&mut self, Range { start, end }: Range<usize>, context: Context) -> usize {
        let is_quoted = matches!(context, Context::Quoted | Context::InName);
        let (mut run, mut from) = (start.min(end), start.min(end));
        loop {
            let in_directive = self.grammar != Line::Ordinary;
            let setting = ALWAYS
                | (IN_QUOTATION * u8::from(is_quoted))
                | (IN_DIRECTIVE * u8::from(in_directive));
            let matters = |&byte: &u8| MATTERS[usize::from(byte)] & setting != 0;
            let Some(at) = self.text[from..end].iter().position(matters).map(|n| from + n) else {
                self.push_text(run..end);
                return end;
            };
            let next = match (self.text[at], self.byte(at + 1)) {
                (b'#', _) if context != Context::InName && self.text[..at].ends_with(b"\n") => {
                    self.push_text(run..at);
                    self.push(Kind::Control(Control::Directive), at..at + 1);
                    let word = self.skip(at + 1, |byte| matches!(byte, b' ' | b'\t'));
                    let includes = self.text[word..].starts_with(b"include");
                    self.grammar = if includes { Line::Include } else { Line::Directive };
                    Some(at + 1)
                }
                (b'\n', _) if !self.text[run..at].ends_with(b"\\") => {
                    self.push_text(run..at);
                    self.push(Kind::Control(Control::DirectiveEnd), at..at);
                    self.grammar = Line::Ordinary;
                    Some(at)
                }
                (b'|', b'|') if context == Context::Quoted && at + 1 < end => {
                    from = at + 2;
                    continue;
                }
                (b'|', _) | (b'/', b'*' | b'/') => {
                    self.push_text(run..at);
                    (!is_quoted).then(|| self.comment(at))
                }
                (b'@', code) => {
                    self.push_text(run..at + usize::from(code == b'@'));
                    if code == b'@' { Some(at + 2) } else { self.control(at, end, context) }
                }
                (quote @ (b'"' | b'\''), _) => match self.string_start(from, at, end) {
                    Ok(start) => {
                        self.push_text(run..start);
                        Some(self.string(start, at + 1..end, quote, context))
                    }
                    Err(past_number) => {
                        from = past_number;
                        continue;
                    }
                },
                (b'<', _) if self.grammar == Line::Include => {
                    self.push_text(run..at);
                    Some(self.string(at, at + 1..end, b'>', context))
                }
                _ => {
                    from = at + 1;
                    continue;
                }
            };
            let Some(next) = next else { return at };
            (run, from) = (next.min(end), next.min(end));
        }
    }

    /// Where the string with a quotation mark at `at` begins, or else the end of the number that holds the mark.
    fn string_start(&self, from: usize, at: usize, end: usize) -> Result<usize, usize> {
        let before = &self.text[from..at];
        if !before.last().is_some_and(|&last| last.is_ascii_alphanumeric() || last == b'.') {
            return Ok(at);
        }
        let mut start = from + before.iter().rposition(u8::is_ascii_whitespace).unwrap_or(0);
        loop {
            let (kind, length) = lexeme(&self.text[start..end], Numbers::Compiled);
            match &self.text[start..at] {
                _ if start + length < at => start += length,
                _ if kind == Lexeme::Number && start + length > at => return Err(start + length),
                b"L" | b"u" | b"U" | b"u8" => return Ok(start),
                _ => return Ok(at),
            }
        }
    }

    fn string(&mut self, start: usize, inside: Range<usize>, close: u8, context: Context) -> usize {
        let (mut at, end) = (inside.start, inside.end);
        while at < end && self.text[at] != close {
            at += match (self.text[at], self.byte(at + 1)) {
                (b'\n', _) if context != Context::InName && self.text[at - 1] != b'\\' => break,
                (b'\\', b'@') => 1,
                (b'\\', _) | (b'@', b'@') => 2,
                (b'@', _) => {
                    self.error(at..at + 1, "in a string, `@` must be written `@@`");
                    1
                }
                _ => 1,
            };
        }
        let is_closed = at < end && self.text[at] == close;
        let after = end.min(at + usize::from(is_closed));
        if !is_closed {
            self.error(start..after, "this string is not closed");
        }
        self.push(Kind::String, start..after);
        after
    }

    fn comment(&mut self, open: usize) -> usize {
        let is_long = self.text[open + 1] == b'*';
        let (last, mut from) = (if is_long { b'*' } else { b'\n' }, open + 2);
        let close = loop {
            let found = self.text.get(from..).and_then(|rest| memchr::memchr2(b'@', last, rest));
            let at = found.map_or(self.text.len(), |distance| from + distance);
            from = match self.text[at..] {
                [b'*', b'/', ..] => break at..at + 2,
                [b'*', ..] => at + 1,
                [b'\n', ..] => break at..at,
                [b'@', ..] if !self.opens_section(at) => at + 2,
                _ => {
                    self.error(open..open + 2, "this comment does not end before its section does");
                    break at..at;
                }
            };
        };
        self.push(Kind::CommentOpen, open..open + 2);
        self.comment_prose(open + 2..close.start);
        self.push(Kind::CommentClose, close.clone());
        close.end
    }

    /// Scans the code at `at` and returns the offset after it, or `None` if it ends the `context`.
    fn control(&mut self, at: usize, end: usize, context: Context) -> Option<usize> {
        match (self.meaning(at), context) {
            (Meaning::Unknown, _) if self.opens_section(at) => return None,
            (Meaning::Unknown, _) => self.unknown_code(at),
            (Meaning::Token(kind), _) => return Some(self.token(kind, at, end, context)),
            (Meaning::Name | Meaning::File, Context::Code) => return Some(self.use_of_name(at)),
            (Meaning::Name | Meaning::File, Context::Quoted) => {
                let (name, after) = self.name(at);
                self.push(Kind::Citation(name), at..after);
                return Some(after);
            }
            (Meaning::Definition(_) | Meaning::Program, Context::Code) => {
                let message =
                    "this cannot follow the code of a section; begin a new section with `@ `";
                self.error(at..at + 2, message);
            }
            (_, Context::Definition | Context::Quoted | Context::InName) => return None,
        }
        Some(at + 2)
    }

    fn use_of_name(&mut self, at: usize) -> usize {
        let (name, after) = self.name(at);
        self.push(Kind::Name(name), at..after);
        let past_blanks = |from| self.skip(from, |byte| byte == b' ');
        let next = past_blanks(after);
        if self.byte(past_blanks(next + usize::from(self.byte(next) == b'+'))) == b'=' {
            let message = "this name is defined within code; begin a new section with `@ `";
            self.report(Stops::Tangle, at..after, message);
        }
        after
    }

    fn token(&mut self, kind: Kind, at: usize, end: usize, context: Context) -> usize {
        match kind {
            Kind::String => return self.string(at, at + 2..end, b'\'', context),
            Kind::Control(Control::Transliterate) => {
                self.error(at..at + 2, "`@l` belongs before the first section")
            }
            Kind::Entry(_) | Kind::TexBox | Kind::Verbatim | Kind::Control(Control::Remark) => {
                return self.control_text(kind, at, end);
            }
            _ => self.push(kind, at..at + 2),
        }
        at + 2
    }
}
