// Tangled from web/tangle/untangle/notation.web.

use std::ops::Range;

use super::text::{Text, blanks};
use crate::language::Class;
use crate::model::Dialect;
use crate::write::noweb::style::{Tabs, advance};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    Lines,
    Noweb,
}

impl Notation {
    pub(super) fn of(dialect: &Dialect) -> Option<Self> {
        match dialect {
            Dialect::Plain(_) => Some(Self::Lines),
            Dialect::Pascal | Dialect::PostScript | Dialect::Cweb => None,
            Dialect::Noweb => Some(Self::Noweb),
        }
    }

    pub(super) fn opener(self) -> &'static [u8] {
        match self {
            Self::Lines => b"@ ",
            Self::Noweb => b"@\n",
        }
    }

    /// What sets a section apart from the code above it, and is not tangled.
    pub(super) fn spacer(self) -> &'static [u8] {
        match self {
            Self::Lines => b"\n",
            Self::Noweb => b"",
        }
    }

    pub(super) fn addition(self) -> &'static [u8] {
        match self {
            Self::Lines => b"+=",
            Self::Noweb => b"=",
        }
    }

    /// Appends `range` of `text` to the `code` of a section.
    pub(super) fn escape(self, text: &Text, range: Range<usize>, code: &mut Vec<u8>) {
        if self == Self::Noweb {
            return escape_for_noweb(&text.bytes[range], code);
        }
        for at in range {
            let (rest, is_first) = (&text.bytes[at..], matches!(code.last(), None | Some(b'\n')));
            let is_special = rest.starts_with(b"@<") && text.classes[at] == Class::Symbol;
            code.extend((is_special || is_first && rest[0] == b'@').then_some(b'@'));
            code.push(rest[0]);
        }
    }
}

fn escape_for_noweb(piece: &[u8], code: &mut Vec<u8>) {
    let is_risky =
        !piece.ends_with(b"\n") || piece.contains(&b'@') || piece.windows(2).any(|it| it == b">>");
    let mut rest = piece;
    while !rest.is_empty() {
        let (is_special, length) = match (code.last(), rest) {
            (None | Some(b'\n'), [b'@', after @ ..]) => {
                (!after.first().is_some_and(u8::is_ascii_alphanumeric), 1)
            }
            (_, [b'<', b'<', ..]) => (is_risky, 2),
            (Some(b'@'), [b'>', b'>', ..]) => (true, 2),
            _ => (false, 1),
        };
        code.extend(is_special.then_some(b'@'));
        code.extend(&rest[..length]);
        rest = &rest[length..];
    }
}

/// How far the lines of a chunk are indented.
#[derive(Clone, Copy, Default)]
pub(super) struct Indent {
    pub(super) bytes: usize,
    column: usize,
}

impl Notation {
    /// The indentation of a use that follows `line` in the code of a section that has `outer`.
    pub(super) fn indent(self, outer: Indent, line: &[u8], tabs: Tabs) -> Indent {
        let escapes = line.windows(3).filter(|it| matches!(*it, b"@<<" | b"@>>")).count();
        let escapes = escapes + usize::from(line.starts_with(b"@@"));
        let column = match (self, tabs) {
            (Self::Lines, _) => outer.column + blanks(line).len(),
            (Self::Noweb, Tabs::Expanded) => outer.column + advance(0, line, 8) - escapes,
            (Self::Noweb, Tabs::Kept(stops)) => advance(outer.column, line, stops) - escapes,
        };
        match (self, tabs) {
            (Self::Noweb, Tabs::Kept(stops @ 2..)) => {
                Indent { bytes: column / usize::from(stops) + column % usize::from(stops), column }
            }
            _ => Indent { bytes: column, column },
        }
    }
}
