// Tangled from web/tangle/untangle/notation.web.

use std::ops::Range;

use super::text::Text;
use crate::language::Class;
use crate::model::Dialect;

#[derive(Clone, Copy)]
pub(super) enum Notation {
    Lines,
}

impl Notation {
    pub(super) fn of(dialect: &Dialect) -> Option<Self> {
        match dialect {
            Dialect::Plain(_) => Some(Self::Lines),
            Dialect::Pascal | Dialect::PostScript | Dialect::Cweb | Dialect::Noweb => None,
        }
    }

    pub(super) fn opener(self) -> &'static [u8] {
        match self {
            Self::Lines => b"@ ",
        }
    }

    pub(super) fn addition(self) -> &'static [u8] {
        match self {
            Self::Lines => b"+=",
        }
    }

    /// Appends `range` of `text` to the `code` of a section.
    pub(super) fn escape(self, text: &Text, range: Range<usize>, code: &mut Vec<u8>) {
        for at in range {
            let (rest, is_first) = (&text.bytes[at..], matches!(code.last(), None | Some(b'\n')));
            let is_special = match self {
                Self::Lines => rest.starts_with(b"@<") && text.classes[at] == Class::Symbol,
            };
            code.extend((is_special || is_first && rest[0] == b'@').then_some(b'@'));
            code.push(rest[0]);
        }
    }
}
