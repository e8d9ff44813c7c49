// Tangled from web/tangle/markup/plain.web.

mod code;
mod heads;
mod spread;

use std::ops::Range;

use self::heads::Heads;
use super::coded::includes::Lines;
use super::coded::{Coded, Codes, Context, Grammar, Meaning, net, opens_section, spelling};
use super::contract::{Input, Markup, Naming, Outline};
use crate::model::{Code, Control, Entry, Kind, Language, Prose, Section, Spelling};
use crate::source::{Findings, LineSyntax, Span};

/// The markup of a web whose own language is this one.
pub(crate) struct Plain(pub(crate) Language);

impl Markup for Plain {
    fn prose(&self) -> Prose {
        Prose::Markdown
    }

    fn spelling(&self, prose: Prose) -> Spelling {
        spelling(prose)
    }

    fn lines(&self, prose: Prose) -> Box<dyn LineSyntax> {
        Box::new(Lines::new(prose, false))
    }

    fn naming(&self) -> Naming {
        Naming::FREE
    }

    fn outline(&self, input: Input, findings: &mut Findings) -> Outline {
        let mut scanner = Coded::new(input, &GRAMMAR, std::mem::take(findings));
        let mut at = scanner.limbo(input.start);
        let limbo = scanner.take();
        let mut sections = Vec::new();
        while at < scanner.text.len() {
            let section = scanner.plain_section(sections.len(), at);
            at = section.span.end as usize;
            sections.push(section);
        }
        let mut code: Vec<_> =
            sections.iter_mut().filter_map(|section| section.code.as_mut()).collect();
        spread::languages(&scanner, &mut code, &self.0);
        let mut heads = Heads::default();
        code.iter()
            .flat_map(|code| code.name)
            .for_each(|id| heads.add(&scanner.mentions[id.index()], 0));
        code.into_iter().for_each(|code| scanner.plain_code(code, &heads, &self.0));
        let outline = scanner.finish(self.naming(), limbo, sections, Coded::name_words, findings);
        net::warn_of_copied_names(input.source, &outline, findings);
        outline
    }
}

const CODES: Codes = Codes::of(&[
    ("pPuU", Meaning::Program),
    ("<", Meaning::Name),
    ("(", Meaning::File),
    ("^", Meaning::Token(Kind::Entry(Entry::Roman))),
    (".", Meaning::Token(Kind::Entry(Entry::Typewriter))),
    (":", Meaning::Token(Kind::Entry(Entry::Custom))),
    ("!", Meaning::control(Control::Underline)),
    ("=", Meaning::Token(Kind::Verbatim)),
]);

static GRAMMAR: Grammar = Grammar {
    codes: CODES,
    has_levels: true,
    doubles_everywhere: false,
    skips_unknown_codes: false,
    forgives_comments: false,
    code: quoted_code,
};

fn quoted_code(scanner: &mut Coded, range: Range<usize>, _: Context) -> usize {
    let end = memchr::memchr(b'|', &scanner.text[range.clone()])
        .map_or(range.end, |length| range.start + length);
    scanner.push_unescaped(range.start..end);
    end
}

impl Coded<'_> {
    /// Whether a section or a piece of code opens at the start of the line `at`.
    fn is_boundary(&self, at: usize) -> bool {
        let sign = match self.text[at..] {
            [b'@', b'<' | b'(', ..] => self.name_on_line(at).and_then(|end| self.after_sign(end)),
            [b'@', b'p' | b'u', ..] => Some(at + 2),
            _ => return opens_section(&self.text[at..]),
        };
        sign.is_some_and(|end| self.is_blank_from(end))
    }

    fn is_blank_from(&self, at: usize) -> bool {
        self.text[at..self.line_end(at)].trim_ascii().is_empty()
    }

    /// The first boundary on a line after that of `at`.
    fn next_boundary(&self, mut at: usize) -> usize {
        while let Some(code) = self.next_code(at + 1, self.text.len()) {
            if self.begins_line(code) && self.is_boundary(code) {
                return code;
            }
            at = code;
        }
        self.text.len()
    }

    fn plain_section(&mut self, index: usize, start: usize) -> Section {
        let (mut section, prose) = self.open_section(index, start);
        let mut at = if opens_section(&self.text[start..]) { prose } else { start };
        if self.input.prose == Prose::Markdown {
            at = self.markdown(at);
        } else if !self.is_boundary(at) || opens_section(&self.text[at..]) {
            let prose = at..self.next_boundary(at);
            at = prose.end;
            self.tex(prose);
        }
        section.prose = self.take();
        if at < self.text.len() && !opens_section(&self.text[at..]) {
            section.code = Some(self.plain_head(at));
            at = self.next_boundary(at);
        }
        section.span.end = at as u32;
        section
    }

    fn plain_head(&mut self, at: usize) -> Code {
        let name_end = b"<(".contains(&self.byte(at + 1)).then(|| self.name_on_line(at)).flatten();
        let head = at..name_end.unwrap_or(at + 2);
        let sign = name_end.and_then(|end| self.after_sign(end)).unwrap_or(head.end);
        let start = match self.is_blank_from(sign) {
            true => self.line_end(sign) + 1,
            false => self.skip(sign, |byte| byte == b' ' || byte == b'\t'),
        };
        let length = self.text[start..self.next_boundary(at)].trim_ascii_end().len();
        let end = if length == 0 { start } else { self.line_end(start + length) + 1 };
        let name = name_end.map(|_| self.name(head.clone()));
        Code::new(name, Span::of(head), Vec::new(), Span::of(start..end))
    }
}
