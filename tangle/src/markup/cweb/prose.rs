// Tangled from web/tangle/markup/cweb/prose.web.

use std::ops::Range;

use super::code::Context;
use super::codes::{Cscanner, Line};
use crate::markup::coded::Meaning;
use crate::markup::scanner::Mention;
use crate::model::{Control, Kind};

impl Cscanner<'_> {
    pub(super) fn prose(&mut self, range: Range<usize>) {
        if !self.input.code_only {
            self.for_weaver(|this| this.tex(range, Context::Quoted));
        }
    }

    fn tex(&mut self, Range { mut start, end }: Range<usize>, context: Context) {
        while let Some(at) = memchr::memchr2(b'@', b'|', &self.text[start..end]).map(|n| start + n)
        {
            let is_doubled = self.text[at..].starts_with(b"@@");
            self.push_text(start..at + usize::from(is_doubled));
            start = end.min(match self.text[at] {
                b'|' => self.between_bars(at..end, |this, code| this.code(code, context)),
                _ if is_doubled => at + 2,
                _ if context == Context::InName => {
                    self.error(at..at + 2, "in a section name, `@` must be written `@@`");
                    at + 2
                }
                _ => self.code_in_prose(at, end),
            });
        }
        self.push_text(start..end);
    }

    fn code_in_prose(&mut self, at: usize, end: usize) -> usize {
        match self.meaning(at) {
            Meaning::Token(kind @ (Kind::Entry(_) | Kind::Control(Control::Remark))) => {
                return self.control_text(kind, at, end);
            }
            Meaning::Token(kind @ Kind::Control(Control::Underline | Control::Trace)) => {
                self.push(kind, at..at + 2)
            }
            Meaning::Name | Meaning::File => {
                let (name, after) = self.name(at);
                self.error(at..after, "this name needs `=` after it, or else bars around it");
                self.push(Kind::Citation(name), at..after);
                return after;
            }
            Meaning::Unknown | Meaning::Token(Kind::Verbatim) => self.unknown_code(at),
            Meaning::Token(_) | Meaning::Definition(_) | Meaning::Program => {
                self.error(at..at + 2, "this control code does not belong in prose")
            }
        }
        at + 2
    }

    pub(super) fn comment_prose(&mut self, range: Range<usize>) {
        if !self.input.code_only {
            self.for_weaver(|this| this.balanced_tex(range));
        }
    }

    fn balanced_tex(&mut self, Range { start, end }: Range<usize>) {
        let (mut run, mut at, mut braces) = (start, start, Vec::new());
        while at < end {
            match (self.text[at], self.byte(at + 1)) {
                (b'|', _) => {
                    self.push_text(run..at);
                    at = self.between_bars(at..end, |this, code| this.code(code, Context::Quoted));
                    run = at;
                    continue;
                }
                (b'@', b'@') => {
                    self.push_text(run..at + 1);
                    (run, at) = (at + 2, at + 1);
                }
                (b'@', _) => self.error(at..at + 1, "in a comment, `@` must be written `@@`"),
                (b'\\', next) if next != b'@' => at += 1,
                (b'{', _) => braces.push(at),
                (b'}', _) if braces.pop().is_none() => {
                    self.error(at..at + 1, "this `}` closes nothing in its comment")
                }
                _ => {}
            }
            at += 1;
        }
        self.push_text(run..end);
        if let Some(&open) = braces.last() {
            self.error(open..open + 1, "this `{` is not closed within its comment");
        }
    }

    pub(super) fn words_of_name(&mut self, mention: &Mention, is_stand_in: bool) {
        let mut words = mention.words.clone();
        if mention.is_abbreviated {
            words.end = words.start + self.text[words.clone()].trim_ascii_end().len() - "...".len();
        }
        if mention.is_file || is_stand_in || self.input.code_only {
            return self.push_text(words);
        }
        self.grammar = Line::Ordinary;
        self.for_weaver(|this| this.tex(words, Context::InName));
    }
}
