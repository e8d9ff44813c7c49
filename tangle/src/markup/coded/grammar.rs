// Tangled from web/tangle/markup/coded/grammar.web.

use std::ops::Range;

use crate::markup::scanner::Scanner;
use crate::model::{Control, DefinitionKind, Kind, Level, Prose, Section, Spelling};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    Unknown,
    Token(Kind),
    Definition(DefinitionKind),
    /// It begins unnamed code.
    Program,
    Name,
    File,
}

impl Meaning {
    pub(crate) const fn control(control: Control) -> Self {
        Self::Token(Kind::Control(control))
    }
}

pub(crate) struct Codes([Meaning; 256]);

impl Codes {
    pub(crate) const fn of(mut rows: &[(&str, Meaning)]) -> Self {
        let mut table = [Meaning::Unknown; 256];
        while let [(characters, meaning), later @ ..] = rows {
            let mut codes = characters.as_bytes();
            while let [code, others @ ..] = codes {
                table[*code as usize] = *meaning;
                codes = others;
            }
            rows = later;
        }
        Self(table)
    }

    pub(crate) fn meaning(&self, code: u8) -> Meaning {
        self.0[usize::from(code)]
    }
}

pub(crate) struct Grammar {
    pub(crate) codes: Codes,
    /// Whether a mark after the star gives the level of a title.
    pub(crate) has_levels: bool,
    /// Whether `@` must be doubled even in limbo and in comments.
    pub(crate) doubles_everywhere: bool,
    /// Whether the tangler passes over a code that is not in the table.
    pub(crate) skips_unknown_codes: bool,
    /// Whether a comment whose bars make no sense is only text, and no mistake.
    pub(crate) forgives_comments: bool,
    /// Pushes the tokens of the code that begins the range, and returns where that code ends.
    pub(crate) code: fn(&mut Coded, Range<usize>, Context) -> usize,
}

pub(crate) type Coded<'a> = Scanner<'a, &'static Grammar>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Context {
    /// The code part, which runs to the next section.
    Code,
    /// A definition, which also ends at the next definition or the code part.
    Definition,
    /// Code quoted in prose, which ends at a bar.
    Quoted,
}

impl Coded<'_> {
    /// An empty section for the `@` at `at`, and the offset of its prose.
    pub(crate) fn open_section(&self, index: usize, at: usize) -> (Section, usize) {
        let has_levels = self.grammar.has_levels;
        let (level, length) = match (self.byte(at + 1), self.byte(at + 2)) {
            (b'*', b'=') if has_levels => (Some(Level::Part), 3),
            (b'*', digit @ b'1'..=b'4') if has_levels => (Some(Level::Sub(digit - b'0')), 3),
            (b'*', _) => (Some(Level::Chapter), 2),
            (b' ' | b'\t' | b'\x0c', _) => (None, 2),
            _ => (None, 1),
        };
        (Section::new(index, at, level), at + length)
    }

    pub(crate) fn push_unescaped(&mut self, range: Range<usize>) {
        unescaped(self.text, range).for_each(|run| self.push_text(run));
    }
}

pub(crate) fn opens_section(text: &[u8]) -> bool {
    matches!(text, [b'@'] | [b'@', b' ' | b'\t' | b'\n' | b'\x0c' | b'*', ..])
}

/// The parts of `range` that are left when each `@@` in it is made `@`.
pub(crate) fn unescaped(text: &[u8], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut rest = Some(range);
    std::iter::from_fn(move || {
        let Range { start, end } = rest.take()?;
        let Some(distance) = text[start..end].windows(2).position(|pair| pair == b"@@") else {
            return Some(start..end);
        };
        rest = Some(start + distance + 2..end);
        Some(start..start + distance + 1)
    })
}

pub(crate) fn spelling(prose: Prose) -> Spelling {
    Spelling {
        section: "@ ",
        name_open: "@<",
        file_open: "@(",
        name_close: "@>",
        define: "=",
        append: "+=",
        abbreviates: true,
        quote: if prose == Prose::Markdown { ("`", "`") } else { ("|", "|") },
        escapes: &[("@@", "@")],
    }
}
