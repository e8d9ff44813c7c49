// Tangled from web/tangle/plain/code.web.

use std::ops::Range;

use crate::language::{Class, Language};
use crate::layout::{Piece, Use};
use crate::model::{Code, Web};
use crate::scanner::Scanner;
use crate::source::Span;
use crate::token::{Kind, Token};

pub(super) enum Mark {
    Name(Range<usize>),
    /// The second `@` of `@@<`, which is left out.
    Escape(usize),
    QuotedBreak(usize),
    Fault(Range<usize>, &'static str),
}

impl Scanner<'_> {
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
                    let name = self.mention(range.clone());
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

pub(super) fn pieces(web: &Web, code: &Code) -> Vec<Piece> {
    let is_blank = |token: &&Token| web.source.slice(token.span).trim_ascii().is_empty();
    let mut pieces = Vec::with_capacity(code.tokens.len());
    for line in code.tokens.split_inclusive(|token| token.kind == Kind::Newline) {
        let start = line[0].span.start;
        let blanks =
            web.source.slice(line[0].span).iter().take_while(|byte| b" \t".contains(byte)).count();
        let indent = Span { start, end: start + blanks as u32 };
        let mut marks = line.iter().filter(|token| !is_blank(token));
        if let (Some(&Token { kind: Kind::Name(name), span }), None) = (marks.next(), marks.next())
        {
            pieces.push(Piece::Use(Use { name, span, indent, is_alone: true }));
            continue;
        }
        pieces.extend(line.iter().map(|&Token { kind, span }| match kind {
            Kind::Name(name) => Piece::Use(Use { name, span, indent, is_alone: false }),
            Kind::Newline => Piece::Break {
                span,
                is_quoted: code.quoted_breaks.binary_search(&span.start).is_ok(),
            },
            _ => Piece::Text(span),
        }));
    }
    pieces
}
