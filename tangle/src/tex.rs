// Tangled from web/tangle/tex.web.

use std::ops::Range;

use crate::control::meaning;
use crate::dialect::Rules;
use crate::scanner::{Context, Scanner};
use crate::token::{Control, Kind};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    Section,
    Comment,
    Name,
}

impl Scanner<'_> {
    pub(crate) fn tex(&mut self, range: Range<usize>) {
        self.tex_for_weaver(range, Setting::Section);
    }

    pub(crate) fn tex_name(&mut self, range: Range<usize>) {
        self.tex_for_weaver(range, Setting::Name);
    }

    /// Scans a comment that opens with the byte at `open`, and whose text ends at `close`.
    pub(crate) fn comment(&mut self, open: usize, close: Range<usize>) {
        self.push(Kind::CommentOpen, open..open + 1);
        self.tex_for_weaver(open + 1..close.start, Setting::Comment);
        self.push(Kind::CommentClose, close);
    }

    fn tex_for_weaver(&mut self, range: Range<usize>, setting: Setting) {
        if !self.skips_tex {
            self.for_weaver(|scanner| scanner.tex_in(range, setting));
        }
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
                        && self.syntax.rules() == Rules::Free =>
                {
                    from = at + 1;
                    continue;
                }
                (b'@', b'@') => (at + 1, Some(at + 2)),
                _ => (at, None),
            };
            self.push_text(run..text_end);
            from = end.min(next.unwrap_or_else(|| match self.text[at] {
                b'|' => self.quoted_code(at, end),
                _ => self.code_in_prose(at, end, setting),
            }));
            run = from;
        }
        self.push_text(run..end);
    }

    fn quoted_code(&mut self, open: usize, end: usize) -> usize {
        self.push(Kind::CodeOpen, open..open + 1);
        let close = self.syntax.code(self, open + 1..end, Context::Quoted);
        let is_closed = close < end && self.text[close] == b'|';
        if !is_closed {
            self.error(open..open + 1, "this `|` is not closed");
        }
        let after = close + usize::from(is_closed);
        self.push(Kind::CodeClose, close..after);
        after
    }

    fn code_in_prose(&mut self, at: usize, end: usize, setting: Setting) -> usize {
        use Control::{ForceLine, Hex, NoUnderline, Octal, Trace, Underline};
        let fault = match (setting, meaning(self.byte(at + 1))) {
            (Setting::Comment, _) => "in a comment, `@` must be written `@@`",
            (Setting::Name, _) => "in a section name, `@` must be written `@@`",
            (_, Some(Kind::Verbatim)) => return at + 2,
            (
                _,
                None
                | Some(
                    Kind::Entry(_)
                    | Kind::Control(Octal | Hex | Underline | NoUnderline | Trace | ForceLine),
                ),
            ) => {
                return self.plain_control(at, end);
            }
            (_, Some(kind)) => {
                self.error(at..at + 2, "this control code belongs in code, not in prose");
                return if kind == Kind::TexBox { self.plain_control(at, end) } else { at + 2 };
            }
        };
        self.error(at..at + 2, fault);
        at + 2
    }
}
