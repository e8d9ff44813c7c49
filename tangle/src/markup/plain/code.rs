// Tangled from web/tangle/markup/plain/code.web.

use std::ops::Range;

use crate::language::Class;
use crate::markup::coded::Coded;
use crate::model::{Code, Kind, Language};
use crate::source::Span;

pub(super) enum Mark {
    Name(Range<usize>),
    /// The second `@` of `@@<`, which is left out.
    Escape(usize),
    QuotedBreak(usize),
    Fault(Range<usize>, &'static str),
}

impl Coded<'_> {
    pub(super) fn marks(&self, body: Span, language: &Language) -> Vec<Mark> {
        let base = body.start as usize;
        let mut marks = Vec::new();
        let mut lexer = language.lexer(self.source.slice(body));
        while let Some(token) = lexer.next_token() {
            let Range { start, end } = base + token.range.start..base + token.range.end;
            if !token.is_closed {
                let fault = if token.class == Class::String {
                    "this string is not closed"
                } else {
                    "this comment is not closed"
                };
                marks.push(Mark::Fault(start..end, fault));
            } else if token.class == Class::String {
                marks.extend(
                    memchr::memchr_iter(b'\n', &self.text[start..end])
                        .map(|at| Mark::QuotedBreak(start + at)),
                );
            } else if token.class == Class::Symbol && self.text[start] == b'@' {
                lexer.at = self.at_sign(start, &mut marks) - base;
            }
        }
        marks
    }

    /// Marks what the `@` at `at` begins, and returns the offset from which to go on.
    fn at_sign(&self, at: usize, marks: &mut Vec<Mark>) -> usize {
        match self.text[at..] {
            [b'@', b'@', ..] if self.begins_line(at) => at + 2,
            [b'@', b'@', b'<', ..] => {
                marks.push(Mark::Escape(at + 1));
                at + 3
            }
            [b'@', b'<', first, ..] => {
                if let Some(end) = self.name_on_line(at) {
                    marks.push(Mark::Name(at..end));
                    return end;
                }
                let end = self.skip(at, |byte| byte != b'\n' && byte != b'>');
                if self.byte(end) == b'\n'
                    && (first.is_ascii_alphabetic() || first == b'`' || self.begins_line(at))
                {
                    marks.push(Mark::Fault(at..end, "this section name is not closed by `@>`"));
                    return end;
                }
                at + 2
            }
            _ => at + 1,
        }
    }

    pub(super) fn plain_code(&mut self, code: &mut Code) {
        let Some(language) = &code.language else {
            return;
        };
        let mut run = code.body.start as usize;
        for mark in self.marks(code.body, language) {
            match mark {
                Mark::Name(range) => {
                    self.lines(run..range.start);
                    run = range.end;
                    let name = self.name(range.clone());
                    self.push(Kind::Name(name), range);
                }
                Mark::Escape(at) => {
                    self.lines(run..at);
                    run = at + 1;
                }
                Mark::QuotedBreak(at) => code.quoted_breaks.push(at as u32),
                Mark::Fault(range, fault) => self.error(range, fault),
            }
        }
        self.lines(run..code.body.end as usize);
        code.tokens = self.take();
    }

    fn lines(&mut self, Range { mut start, end }: Range<usize>) {
        while start < end {
            let stop =
                memchr::memchr(b'\n', &self.text[start..end]).map_or(end, |length| start + length);
            if self.text[start] == b'@' && self.begins_line(start) {
                match self.byte(start + 1) {
                    b'@' => start += 1,
                    b'<' => {}
                    0xa0 | 0xc2 => self.error(
                        start..start + 1,
                        "a section opens with `@` and an ordinary space, not a no-break space",
                    ),
                    _ => self.error(start..stop, "in column 0 of code, `@` must be written `@@`"),
                }
            }
            self.push_text(start..stop);
            if stop < end {
                self.push(Kind::Newline, stop..stop + 1);
            }
            start = stop + 1;
        }
    }
}
