// Tangled from web/tangle/markup/plain/code.web.

use std::ops::Range;

use super::heads::Heads;
use crate::language::{Class, Lexeme};
use crate::markup::coded::{Coded, mention};
use crate::model::{Code, Kind, Language};
use crate::source::Span;

pub(super) enum Mark {
    /// A use, and the language that it stands in.
    Name(Range<usize>, Language),
    /// What is a use if the web defines it, and is otherwise part of a string.
    Doubtful {
        range: Range<usize>,
        language: Language,
        is_quoted: bool,
    },
    /// The second `@` of `@@<`, which is left out.
    Escape(usize),
    QuotedBreak(usize),
    Fault(Range<usize>, &'static str),
}

impl Coded<'_> {
    pub(super) fn marks(&self, body: Span, language: &Language, dialect: &Language) -> Vec<Mark> {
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
                let fills = language.fills_strings || lexer.language().fills_strings;
                self.string_marks(base, &token, lexer.language(), fills, &mut marks);
            } else if token.class == Class::Comment
                && language.fills_strings
                && !dialect.fills_strings
            {
                let mut inside = Vec::new();
                self.string_marks(base, &token, language, true, &mut inside);
                marks.extend(inside.into_iter().filter_map(|mark| match mark {
                    Mark::Doubtful { range, language, .. } => {
                        Some(Mark::Doubtful { range, language, is_quoted: false })
                    }
                    Mark::QuotedBreak(_) => None,
                    other => Some(other),
                }));
            } else if token.class == Class::Symbol && self.text[start] == b'@' {
                let after = self.at_sign(start, lexer.language(), &mut marks);
                if after > end {
                    lexer.skip_name(after - base);
                }
            }
        }
        marks
    }

    fn string_marks(
        &self,
        base: usize,
        string: &Lexeme,
        own: &Language,
        fills: bool,
        marks: &mut Vec<Mark>,
    ) {
        let Range { start, end } = base + string.range.start..base + string.range.end;
        let is_long = self.text[start..end].contains(&b'\n');
        let mut done = start;
        for at in memchr::memchr2_iter(b'\n', b'@', &self.text[start..end]).map(|at| start + at) {
            let hole = string.holes.get(string.holes.partition_point(|hole| base + hole.end <= at));
            let is_code = hole.is_some_and(|hole| base + hole.start <= at);
            match self.text[at..end] {
                _ if at < done => {}
                [b'\n', ..] => marks.push(Mark::QuotedBreak(at)),
                [b'@', b'@', b'<', ..] if fills && !self.begins_line(at) => {
                    marks.push(Mark::Escape(at + 1))
                }
                [b'@', b'<', ..] if (fills || is_code) && self.text[at - 1] != b'@' => {
                    let language = if is_code { own.clone() } else { self.input.languages.text() };
                    let range =
                        self.name_on_line(at).filter(|&after| after <= end).map(|after| at..after);
                    done = range.as_ref().map_or(at, |range| range.end);
                    marks.extend(range.map(|range| Mark::Doubtful {
                        range,
                        language,
                        is_quoted: is_long,
                    }));
                }
                _ => {}
            }
        }
    }

    /// Marks what the `@` at `at` begins, and returns the offset from which to go on.
    fn at_sign(&self, at: usize, language: &Language, marks: &mut Vec<Mark>) -> usize {
        match self.text[at..] {
            [b'@', b'@', ..] if self.begins_line(at) => at + 2,
            [b'@', b'@', b'<', ..] => {
                marks.push(Mark::Escape(at + 1));
                at + 3
            }
            [b'@', b'<', first, ..] => {
                if let Some(end) = self.name_on_line(at) {
                    marks.push(Mark::Name(at..end, language.clone()));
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

    pub(super) fn plain_code(&mut self, code: &mut Code, heads: &Heads, dialect: &Language) {
        let Some(language) = &code.language else {
            return;
        };
        let mut run = code.body.start as usize;
        for mark in self.marks(code.body, language, dialect) {
            match mark {
                Mark::Doubtful { range, .. } if !heads.has(&mention(self.text, range.clone())) => {}
                Mark::Name(ref range, _) | Mark::Doubtful { ref range, .. } => {
                    if matches!(mark, Mark::Doubtful { is_quoted: true, .. }) {
                        code.quoted.push(range.start as u32);
                    }
                    self.lines(run..range.start);
                    run = range.end;
                    let name = self.name(range.clone());
                    self.push(Kind::Name(name), range.clone());
                }
                Mark::Escape(at) => {
                    self.lines(run..at);
                    run = at + 1;
                }
                Mark::QuotedBreak(at) => code.quoted.push(at as u32),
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
