// Tangled from web/tangle/markup/cweb/outline.web.

use super::code::Context;
use super::codes::{Cscanner, Line};
use crate::language::c::{Lexeme, Numbers, lexeme};
use crate::markup::coded::Meaning;
use crate::model::{
    Code, Control, Definition, DefinitionKind, Kind, Level, NameId, Section, Token,
};
use crate::source::{Span, Stops};

impl Cscanner<'_> {
    pub(super) fn parts(&mut self) -> (Vec<Token>, Vec<Section>) {
        let (mut at, language) = (self.limbo(), self.input.languages.named("c"));
        let (limbo, mut sections) = (self.take(), Vec::new());
        while at < self.text.len() {
            let mut section = self.section(sections.len(), at);
            section.code.iter_mut().for_each(|code| code.language = language.clone());
            at = section.span.end as usize;
            sections.push(section);
        }
        (limbo, sections)
    }

    fn limbo(&mut self) -> usize {
        let (mut run, end) = (self.input.start, self.text.len());
        while let Some(at) = self.next_code(run, end) {
            self.push_text(run..at + usize::from(self.byte(at + 1) == b'@'));
            run = match self.meaning(at) {
                _ if self.opens_section(at) => return at,
                _ if self.byte(at + 1) == b'@' => at + 2,
                Meaning::Token(kind @ Kind::Control(Control::Remark)) => {
                    self.control_text(kind, at, end)
                }
                Meaning::Token(Kind::Control(Control::Transliterate)) => self.transliteration(at),
                Meaning::Definition(DefinitionKind::Format | DefinitionKind::SilentFormat) => {
                    self.format(at)
                }
                _ => {
                    self.error(at..at + 2, "before the first section, `@` must be written `@@`");
                    at + 2
                }
            };
        }
        self.push_text(run..end);
        end
    }

    fn format(&mut self, at: usize) -> usize {
        let past_word = |from| {
            let start = self.skip(from, |byte| byte.is_ascii_whitespace());
            let rest = Some(&self.text[start..]).filter(|rest| !rest.is_empty())?;
            let (kind, length) = lexeme(rest, Numbers::Printed);
            (kind == Lexeme::Word).then_some(start + length)
        };
        let Some(end) = past_word(at + 2).and_then(past_word) else {
            self.report(Stops::Weave, at..at + 2, "this definition must read `@s word model`");
            return at + 2;
        };
        let end = end + usize::from(self.byte(end) == b'\n');
        self.push(Kind::Control(Control::Format), at..end);
        end
    }

    fn transliteration(&mut self, at: usize) -> usize {
        let is_blank = |byte| matches!(byte, b' ' | b'\t');
        let digits = self.skip(at + 2, is_blank);
        match self.text[digits..] {
            [high @ (b'8'..), low, gap, ..]
                if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() && is_blank(gap) =>
            {
                let start = self.skip(digits + 2, is_blank);
                let end = self.skip(start, |byte| byte.is_ascii_alphanumeric() || byte == b'_');
                self.push(Kind::Control(Control::Transliterate), at..end);
                end
            }
            _ => {
                self.error(at..at + 2, "this must read `@l fc ue`, with a byte from 80 to ff");
                at + 2
            }
        }
    }

    /// The level of the section that opens at `at`, and the offset of its prose.
    fn level(&self, at: usize) -> (Option<Level>, usize) {
        match self.byte(at + 1) {
            b'*' => {}
            b'\n' => return (None, at + 1),
            _ => return (None, at + 2),
        }
        let start = self.skip(at + 2, |byte| byte == b' ');
        let end = self.skip(start, |byte| byte.is_ascii_digit());
        let depth =
            self.text[start..end].iter().fold(0, |depth, digit| (10 * depth + digit - b'0').min(4));
        let (level, end) = match depth {
            _ if self.byte(start) == b'*' => (Level::Part, start + 1),
            0 => (Level::Chapter, end),
            _ => (Level::Sub(depth), end),
        };
        (Some(level), self.skip(end, |byte| byte == b' '))
    }

    fn prose_end(&mut self, mut from: usize) -> usize {
        while let Some(at) = self.next_code(from, self.text.len()) {
            from = match self.meaning(at) {
                Meaning::Definition(_) | Meaning::Program => return at,
                Meaning::Name | Meaning::File => match self.name_end(at) {
                    Some(end) if self.past_equals(end).is_none() => {
                        if self.input.code_only {
                            self.name(at);
                        }
                        end
                    }
                    _ => return at,
                },
                Meaning::Unknown if self.opens_section(at) => return at,
                Meaning::Unknown | Meaning::Token(_) => at + 2,
            };
        }
        self.text.len()
    }

    fn section(&mut self, index: usize, start: usize) -> Section {
        let (level, prose) = self.level(start);
        let (mut section, mut at) = (Section::new(index, start, level), self.prose_end(prose));
        self.grammar = Line::Ordinary;
        self.prose(prose..at);
        section.prose = self.take();
        while at < self.text.len() && !self.opens_section(at) {
            self.grammar = Line::Ordinary;
            at = match self.meaning(at) {
                Meaning::Definition(kind) => {
                    let scan =
                        |this: &mut Self| this.code(at + 2..this.text.len(), Context::Definition);
                    let end = if kind == DefinitionKind::Macro {
                        scan(self)
                    } else {
                        self.for_weaver(scan)
                    };
                    section.definitions.push(Definition {
                        kind,
                        span: Span::of(at..at + 2),
                        tokens: self.take(),
                    });
                    end
                }
                Meaning::Name | Meaning::File => self.named_code(&mut section, at),
                _ => self.code_part(&mut section, None, at..at + 2, at + 2),
            };
        }
        section.span.end = at as u32;
        section
    }

    fn named_code(&mut self, section: &mut Section, at: usize) -> usize {
        let (name, end) = self.name(at);
        if let Some(body) = self.past_equals(end).or(self.name_end(at).is_none().then_some(end)) {
            return self.code_part(section, Some(name), at..end, body);
        }
        let message = "this name would begin the code of a section, but no `=` follows it";
        self.report(Stops::Weave, at..end, message);
        self.prose_end(end)
    }

    fn code_part(
        &mut self,
        section: &mut Section,
        name: Option<NameId>,
        head: std::ops::Range<usize>,
        body: usize,
    ) -> usize {
        let end = self.code(body..self.text.len(), Context::Code);
        section.code = Some(Code::new(name, Span::of(head), self.take(), Span::of(body..end)));
        end
    }
}
