// Tangled from web/tangle/markup/coded/markdown.web.

use super::fences::{Blocks, Role};
use super::grammar::{Coded, Meaning, opens_section};
use crate::model::Kind;
use crate::source::Stops;

#[derive(Default)]
struct Examples {
    blocks: Blocks,
    /// The first line that the machine has not seen.
    next_line: usize,
    /// Where the latest fenced block opened.
    opening: usize,
    /// Whether a line of that block began with a control code.
    has_codes: bool,
}

impl Coded<'_> {
    /// Pushes the prose from `start` on, and returns the offset of the `@` that ends it.
    pub(crate) fn markdown(&mut self, start: usize) -> usize {
        let (mut run, mut at) = (start, start);
        let mut examples = Examples { next_line: start, ..Examples::default() };
        while at < self.text.len() {
            let in_column_zero = self.begins_line(at);
            if self.is_in_example(at, &mut examples) {
                at = examples.next_line;
                continue;
            }
            at = match self.text[at] {
                b'`' => self.code_span(at),
                b'\\' if self.byte(at + 1) == b'`' => at + 2,
                b'@' if self.ends_markdown(at, in_column_zero || at == start) => break,
                b'@' => self.code_in_markdown(at, &mut run),
                b'\n' | b'\x0c' => at + 1,
                _ => self.skip(at + 1, |byte| !b"`\\@\n".contains(&byte)),
            };
        }
        if examples.blocks.is_unclosed() {
            self.error(
                examples.opening..self.line_end(examples.opening),
                "this fenced block is not closed",
            );
        }
        self.push_text(run..at);
        at
    }

    fn ends_markdown(&self, at: usize, is_first: bool) -> bool {
        match self.byte(at + 1) {
            b'<' | b'(' => self.name_on_line(at).is_some_and(|end| self.after_sign(end).is_some()),
            _ if opens_section(&self.text[at..]) => self.begins_line(at),
            _ => is_first && self.opens_part(at) && self.byte(at + 2).is_ascii_whitespace(),
        }
    }

    /// The offset past the `@>` of a name or entry that opens at `at` and closes on the same line.
    pub(crate) fn name_on_line(&self, at: usize) -> Option<usize> {
        let close = self.next_single_code(at + 2, self.text.len())?;
        (self.byte(close + 1) == b'>' && !self.text[at..close].contains(&b'\n'))
            .then_some(close + 2)
    }

    /// The offset past the `=` or `+=` that follows `at`.
    pub(crate) fn after_sign(&self, at: usize) -> Option<usize> {
        let sign = self.skip(at, |byte| byte == b' ' || byte == b'\t');
        [&b"="[..], b"+="]
            .iter()
            .find(|spelling| self.text[sign..].starts_with(spelling))
            .map(|spelling| sign + spelling.len())
    }

    fn code_in_markdown(&mut self, at: usize, run: &mut usize) -> usize {
        let code = self.byte(at + 1);
        let end = b"<^.:".contains(&code).then(|| self.name_on_line(at)).flatten();
        if let Some(end) = end {
            self.push_text(*run..at);
            if let Meaning::Token(entry) = self.meaning(at) {
                self.push(entry, at + 2..end - 2);
            } else {
                if self.begins_line(at) && self.byte(self.skip(end, |byte| byte == b' ')) == b'\n' {
                    self.error(
                        at..end,
                        "this name begins the code of a section, so `=` must follow it",
                    );
                }
                let name = self.name(at..end);
                self.push(Kind::Name(name), at..end);
            }
            *run = end;
        } else if code == b'@' && (self.begins_line(at) || self.byte(at + 2) == b'<') {
            self.push_text(*run..at + 1);
            *run = at + 2;
        } else if b"<(".contains(&code)
            && (self.begins_line(at) || self.text[..at].ends_with(b"\n@ "))
        {
            let fault = if self.name_on_line(at).is_some() {
                "`=` must follow the name of a file"
            } else {
                "this section name is not closed by `@>`"
            };
            self.error(at..self.line_end(at), fault);
        }
        (at + 1).max(*run)
    }

    pub(crate) fn markdown_limbo(&mut self, start: usize) -> usize {
        let mut at = self.markdown(start);
        while at < self.text.len() && !opens_section(&self.text[at..]) {
            let end = self.line_end(at);
            self.error(at..end, "code must be in a section; begin one with `@ ` or `@*`");
            at = self.markdown(end);
        }
        at
    }

    fn is_in_example(&mut self, at: usize, examples: &mut Examples) -> bool {
        let mut role = Role::Prose;
        while examples.next_line <= at {
            let line = examples.next_line..self.line_end(examples.next_line);
            role = examples.blocks.take(&self.text[line.clone()], &self.text[line.start..]);
            examples.has_codes |= self.text[line.start] == b'@';
            if role == Role::Opening {
                (examples.opening, examples.has_codes) = (line.start, false);
            } else if role == Role::SecondOpening && std::mem::take(&mut examples.has_codes) {
                let opening = examples.opening..self.line_end(examples.opening);
                self.report(
                    Stops::Neither,
                    opening,
                    "this fenced block seems not to be closed: it runs into the next",
                );
            }
            examples.next_line = line.end + 1;
        }
        role != Role::Prose
    }

    fn code_span(&self, open: usize) -> usize {
        let start = self.skip(open, |byte| byte == b'`');
        let mut from = start;
        while let Some(distance) = memchr::memchr2(b'`', b'\n', &self.text[from..]) {
            let at = from + distance;
            from = self.skip(at, |byte| byte == b'`').max(at + 1);
            if self.text[at] == b'`' && from - at == start - open {
                return from;
            }
            let next_line = &self.text[from..];
            let is_fence = || {
                let start = self.skip(from, |byte| byte == b' ');
                [b"```", b"~~~"].iter().any(|fence| self.text[start..].starts_with(*fence))
            };
            if self.text[at] == b'\n' && (matches!(next_line, [b'\n' | b'@', ..]) || is_fence()) {
                break;
            }
        }
        start
    }
}
