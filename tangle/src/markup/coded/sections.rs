// Tangled from web/tangle/markup/coded/sections.web.

use std::ops::Range;

use super::grammar::{Coded, Context, Meaning, opens_section};
use crate::model::{Code, Definition, DefinitionKind, Prose, Section};
use crate::source::{Span, Stops};

impl Coded<'_> {
    /// Adds the sections that begin in `range`, and returns the end of the last.
    pub(crate) fn classic_sections(
        &mut self,
        range: Range<usize>,
        sections: &mut Vec<Section>,
    ) -> usize {
        let mut at = range.start;
        while at < range.end {
            let section = self.classic_section(sections.len(), at);
            at = section.span.end as usize;
            sections.push(section);
        }
        at
    }

    pub(crate) fn limbo(&mut self, start: usize) -> usize {
        if self.input.prose == Prose::Markdown {
            return self.markdown_limbo(start);
        }
        let (mut run, mut from) = (start, start);
        while let Some(at) = self.next_code(from, self.text.len()) {
            from = at + 2;
            if opens_section(&self.text[at..]) {
                self.push_text(run..at);
                return at;
            } else if self.byte(at + 1) == b'@' {
                self.push_text(run..at + 1);
                run = from;
            } else if self.grammar.doubles_everywhere {
                self.report(
                    Stops::Weave,
                    at..from,
                    "before the first section, `@` must be written `@@`",
                );
            }
        }
        self.push_text(run..self.text.len());
        self.text.len()
    }

    fn classic_prose(&mut self, start: usize) -> usize {
        if self.input.prose == Prose::Markdown {
            return self.markdown(start);
        }
        let mut end = start;
        loop {
            end = self.next_code(end, self.text.len()).unwrap_or(self.text.len());
            if end == self.text.len() || self.opens_part(end) {
                self.tex(start..end);
                return end;
            }
            end += 2;
        }
    }

    fn classic_section(&mut self, index: usize, start: usize) -> Section {
        let (mut section, at) = self.open_section(index, start);
        let mut at = self.classic_prose(at);
        section.prose = self.take();
        let end = self.text.len();
        while at < end && !opens_section(&self.text[at..]) {
            let Meaning::Definition(kind) = self.meaning(at) else {
                at = section.code.insert(self.classic_code(at)).body.end as usize;
                break;
            };
            let (span, rest) = (Span::of(at..at + 2), at + 2..end);
            let scan =
                |scanner: &mut Self| (scanner.grammar.code)(scanner, rest, Context::Definition);
            let next =
                if kind == DefinitionKind::Macro { scan(self) } else { self.for_weaver(scan) };
            section.definitions.push(Definition { kind, span, tokens: self.take() });
            at = next;
        }
        section.span.end = at as u32;
        section
    }

    fn classic_code(&mut self, at: usize) -> Code {
        let (name, head_end, start) = if self.meaning(at) != Meaning::Program {
            let end = self.name_end(at);
            let sign = self.skip(end, |byte| byte.is_ascii_whitespace() || byte == b'+');
            let start = match &self.text[sign..] {
                [b'=', b'=', ..] => sign + 2,
                [b'=', ..] => sign + 1,
                _ => {
                    if self.text[..end].ends_with(b"@>") {
                        self.error(
                            at..end,
                            "this name begins the code of a section, so `=` must follow it",
                        );
                    }
                    end
                }
            };
            (Some(self.name(at..end)), end, start)
        } else {
            (None, at + 2, at + 2)
        };
        let end = (self.grammar.code)(self, start..self.text.len(), Context::Code);
        let (head, body) = (Span::of(at..head_end), Span::of(start..end));
        Code::new(name, head, self.take(), body)
    }
}
