// Tangled from web/tangle/markup/coded/tex.web.

use std::ops::Range;

use super::grammar::{Coded, Context, Meaning};
use crate::markup::scanner::Mention;
use crate::model::{Control, Kind, Prose};
use crate::source::Findings;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    Section,
    Comment,
    Name,
}

impl Coded<'_> {
    pub(crate) fn tex(&mut self, range: Range<usize>) {
        self.tex_for_weaver(range, Setting::Section);
    }

    /// Pushes the words of a name. Those of a file, or of a name that is wrong, are not prose.
    pub(crate) fn name_words(&mut self, mention: &Mention, is_stand_in: bool) {
        if self.input.prose == Prose::Tex && !mention.is_file && !is_stand_in {
            self.tex_for_weaver(mention.words.clone(), Setting::Name);
        } else {
            self.push_unescaped(mention.words.clone());
        }
    }

    fn tex_for_weaver(&mut self, range: Range<usize>, setting: Setting) {
        if !self.input.code_only {
            self.for_weaver(|scanner| scanner.tex_in(range, setting));
        }
    }

    /// Scans the comment that has these two delimiters.
    pub(crate) fn comment(&mut self, open: Range<usize>, close: Range<usize>) {
        let words = open.end..close.start;
        self.push(Kind::CommentOpen, open);
        let fails = || {
            let mut trial = Coded::new(self.input, self.grammar, Findings::default());
            trial.tex_for_weaver(words.clone(), Setting::Comment);
            !trial.findings.is_empty()
        };
        if self.grammar.forgives_comments && self.text[words.clone()].contains(&b'|') && fails() {
            self.push_unescaped(words);
        } else {
            self.tex_for_weaver(words, Setting::Comment);
        }
        self.push(Kind::CommentClose, close);
    }

    fn tex_in(&mut self, Range { start, end }: Range<usize>, setting: Setting) {
        let escape = if setting == Setting::Comment { b'\\' } else { b'@' };
        let (mut run, mut from) = (start, start);
        while let Some(distance) = memchr::memchr3(b'@', b'|', escape, &self.text[from..end]) {
            let at = from + distance;
            let (text_end, next) = match (self.text[at], self.byte(at + 1)) {
                (b'\\', next) => {
                    from = end.min(at + if next == b'@' { 1 } else { 2 });
                    continue;
                }
                (b'@', next)
                    if next != b'@'
                        && setting == Setting::Comment
                        && !self.grammar.doubles_everywhere =>
                {
                    from = at + 1;
                    continue;
                }
                (b'@', b'@') => (at + 1, Some(at + 2)),
                _ => (at, None),
            };
            self.push_text(run..text_end);
            from = end.min(next.unwrap_or_else(|| match self.text[at] {
                b'|' => self.between_bars(at..end, |this, code| {
                    (this.grammar.code)(this, code, Context::Quoted)
                }),
                _ => self.code_in_prose(at, end, setting),
            }));
            run = from;
        }
        self.push_text(run..end);
    }

    fn code_in_prose(&mut self, at: usize, end: usize, setting: Setting) -> usize {
        use Control::{ForceLine, Hex, NoUnderline, Octal, Trace, Underline};
        let is_for_prose = |kind| {
            matches!(
                kind,
                Kind::Entry(_)
                    | Kind::Control(Octal | Hex | Underline | NoUnderline | Trace | ForceLine)
            )
        };
        let fault = match (setting, self.meaning(at)) {
            (Setting::Comment, _) => "in a comment, `@` must be written `@@`",
            (Setting::Name, _) => "in a section name, `@` must be written `@@`",
            (_, Meaning::Token(Kind::Verbatim)) => return at + 2,
            (_, Meaning::Token(kind)) if !is_for_prose(kind) => {
                self.error(at..at + 2, "this control code belongs in code, not in prose");
                return if kind == Kind::TexBox { self.plain_control(at, end) } else { at + 2 };
            }
            _ => return self.plain_control(at, end),
        };
        self.error(at..at + 2, fault);
        at + 2
    }
}
