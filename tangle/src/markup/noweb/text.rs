// Tangled from web/tangle/markup/noweb/text.web.

use std::ops::Range;

use crate::markup::scanner::{Mention, Scanner};
use crate::model::{Kind, NameId};
use crate::source::{Span, Stops};

pub(super) type Chunks<'a> = Scanner<'a, Quoting>;

/// The offset of the `[[` that is open, if one is.
#[derive(Default)]
pub(super) struct Quoting(Option<usize>);

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Code,
    Quotation,
    Prose,
}

impl Chunks<'_> {
    pub(super) fn code_line(&mut self, line: Range<usize>) {
        let start = self.after_double_sign(line.start);
        self.run(start..line.end, Place::Code);
        self.push(Kind::Newline, line.end..line.end + 1);
    }

    pub(super) fn prose_line(&mut self, line: Range<usize>) {
        let mut at = self.after_double_sign(line.start);
        while at <= line.end {
            let place = if self.grammar.0.is_some() { Place::Quotation } else { Place::Prose };
            at = self.run(at..line.end + 1, place);
        }
    }

    fn after_double_sign(&mut self, at: usize) -> usize {
        if !self.text[at..].starts_with(b"@@") {
            return at;
        }
        self.push_text(at..at + 1);
        at + 2
    }

    fn run(&mut self, line: Range<usize>, place: Place) -> usize {
        let bracket = if place == Place::Prose { b'[' } else { b']' };
        let (mut start, mut at) = (line.start, line.start);
        while let Some(length) = memchr::memchr3(b'@', b'<', bracket, &self.text[at..line.end]) {
            at += length;
            match (&self.text[at..line.end], place) {
                ([b'@', b'<', b'<', ..] | [b'@', b'>', b'>', ..], _)
                | ([b'@', b'[', b'[', ..] | [b'@', b']', b']', ..], Place::Prose) => {
                    self.push_text(start..at);
                    (start, at) = (at + 1, at + 3);
                }
                ([b'<', b'<', ..], Place::Prose) => {
                    self.findings.error(|| {
                        let error = self.source.error(Span::of(at..at + 2), "unescaped `<<` in prose");
                        error.with_note("code opens with `<<name>>=` alone on its line; for the sign, write `@<<`")
                    });
                    at += 2;
                }
                ([b'<', b'<', rest @ ..], _) => match use_length(rest, place == Place::Quotation) {
                    Ok(length) => {
                        self.push_text(start..at);
                        let whole = at..at + length + 4;
                        let name = self.name(whole.clone());
                        (start, at) = (whole.end, whole.end);
                        self.push(Kind::Name(name), whole);
                    }
                    Err(length) => at += 2 + length,
                },
                ([b'[', b'[', ..], Place::Prose) => {
                    self.push_text(start..at);
                    self.push(Kind::CodeOpen, at..at + 2);
                    self.grammar.0 = Some(at);
                    return at + 2;
                }
                ([b']', b']', ..], Place::Quotation) => {
                    let end = self.skip(at, |byte| byte == b']');
                    self.push_text(start..end - 2);
                    self.push(Kind::CodeClose, end - 2..end);
                    self.grammar.0 = None;
                    return end;
                }
                _ => at += 1,
            }
        }
        self.push_text(start..line.end);
        line.end
    }

    pub(super) fn is_quoting(&self) -> bool {
        self.grammar.0.is_some()
    }

    pub(super) fn end_prose(&mut self, at: usize) {
        if let Some(open) = self.grammar.0.take() {
            self.report(Stops::Both, open..open + 2, "this `[[` is never closed");
            self.push(Kind::CodeClose, at..at);
        }
    }

    pub(super) fn name(&mut self, whole: Range<usize>) -> NameId {
        let words = whole.start + 2..whole.end - 2;
        let (span, text) = (Span::of(whole), self.text[words.clone()].to_vec());
        self.mention(Mention {
            span,
            words,
            text,
            is_abbreviated: false,
            is_closed: true,
            is_file: false,
        })
    }

    pub(super) fn name_words(&mut self, mention: &Mention, _: bool) {
        let Range { mut start, end } = mention.words;
        while let Some(open) =
            memchr::memmem::find(&self.text[start..end], b"[[").map(|n| start + n)
            && let Some(length) = quotation_length(&self.text[open..end])
        {
            self.push_text(start..open);
            start = open + length;
            self.push(Kind::CodeOpen, open..open + 2);
            self.push_text(open + 2..start - 2);
            self.push(Kind::CodeClose, start - 2..start);
        }
        self.push_text(start..end);
    }
}

/// The length of the name that opens `text`, or else how far the search for its end went.
fn use_length(text: &[u8], is_quoted: bool) -> Result<usize, usize> {
    let mut at = 0;
    loop {
        at += match text[at..] {
            [] => return Err(at),
            [b'>', b'>', ..] => return Ok(at),
            [b']', b']', ..] if is_quoted => return Err(at),
            [b'[', b'[', ..] => quotation_length(&text[at..]).ok_or(text.len())?,
            _ => 1,
        };
    }
}

fn quotation_length(text: &[u8]) -> Option<usize> {
    let close = 2 + text[2..].windows(2).position(|pair| pair == b"]]")?;
    Some(close + text[close..].iter().take_while(|&&byte| byte == b']').count())
}
