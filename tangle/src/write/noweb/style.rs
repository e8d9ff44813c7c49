// Tangled from web/tangle/write/noweb/style.web.

use std::path::Path;

use crate::model::Language;
use crate::source::{Diagnostic, limits};

/// How code is set down.
#[derive(Clone, Debug, Default)]
pub struct Style {
    /// What becomes of tabs.
    pub tabs: Tabs,
    /// The form of line marks, if there are any.
    pub marks: Option<Marks>,
}

/// What becomes of tabs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tabs {
    /// They become spaces, with a stop every 8 columns.
    #[default]
    Expanded,
    /// They are copied, and indentation uses them, with a stop every so many columns. With 0 or 1, a
    /// tab counts as one column and indentation uses spaces.
    Kept(u16),
}

/// The column after `text`, if it starts at `column`.
pub(crate) fn advance(column: usize, text: &[u8], stops: u16) -> usize {
    let (mut column, mut done) = (column, 0);
    for tab in memchr::memchr_iter(b'\t', text) {
        column = (column + tab - done + 1).next_multiple_of(usize::from(stops.max(1)));
        done = tab + 1;
    }
    column + text.len() - done
}

impl Tabs {
    /// What `tangle` does in a file of `language`. Without its tabs a Makefile is no Makefile.
    pub(crate) fn of(language: &Language) -> Self {
        if language.name() == "makefile" { Self::Kept(8) } else { Self::Expanded }
    }

    pub(super) fn stops(self) -> u16 {
        match self {
            Self::Expanded => 0,
            Self::Kept(stops) => stops,
        }
    }

    pub(super) fn indent(self, out: &mut Vec<u8>, width: usize) {
        let (tabs, spaces) = match usize::from(self.stops()) {
            0 | 1 => (0, width),
            stops => (width / stops, width % stops),
        };
        for (byte, count) in [(b'\t', tabs), (b' ', spaces)] {
            out.resize(out.len() + count.min(limits::OUTPUT_BYTES + 1), byte);
        }
    }
}

/// The form of a line mark.
#[derive(Clone, Debug)]
pub struct Marks(Vec<Part>);

#[derive(Clone, Copy, Debug)]
enum Part {
    Byte(u8),
    File,
    Line(i8),
}

impl Marks {
    /// Reads the format of `notangle -L`. An empty one stands for the C preprocessor's.
    pub fn parse(format: &[u8]) -> Result<Self, Diagnostic> {
        let mut rest = if format.is_empty() { b"#line %L \"%F\"%N" } else { format };
        let mut parts = Vec::new();
        while let Some(&byte) = rest.first() {
            let (part, length) = match *rest {
                [b'%', b'%', ..] => (Part::Byte(b'%'), 2),
                [b'%', b'N', ..] => (Part::Byte(b'\n'), 2),
                [b'%', b'F', ..] => (Part::File, 2),
                [b'%', b'L', ..] => (Part::Line(0), 2),
                [b'%', b'+', digit @ b'0'..=b'9', b'L', ..] => {
                    (Part::Line((digit - b'0') as i8), 4)
                }
                [b'%', b'-', digit @ b'0'..=b'9', b'L', ..] => {
                    (Part::Line(-((digit - b'0') as i8)), 4)
                }
                [b'%', ..] => {
                    let found: String = String::from_utf8_lossy(rest).chars().take(2).collect();
                    let error =
                        Diagnostic::error(format!("`{found}` means nothing in the format of -L"));
                    return Err(error
                        .with_note("the choices are %F, %L, %+1L, %-1L and the like, %N and %%"));
                }
                _ => (Part::Byte(byte), 1),
            };
            parts.push(part);
            rest = &rest[length..];
        }
        Ok(Self(parts))
    }

    pub(super) fn write(&self, out: &mut Vec<u8>, path: &Path, line: u32) {
        for &part in &self.0 {
            match part {
                Part::Byte(byte) => out.push(byte),
                Part::File if path == "-" => {}
                Part::File => out.extend(path.as_os_str().as_encoded_bytes()),
                Part::Line(shift) => {
                    out.extend((i64::from(line) + i64::from(shift)).to_string().bytes())
                }
            }
        }
    }
}
