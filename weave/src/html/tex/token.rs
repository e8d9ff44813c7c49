// Tangled from web/weave/html/tex/token.web.

use std::collections::HashMap;
use std::rc::Rc;

pub(super) const PIECE: char = '\u{1}';
pub(super) const NOT_EMPTY: char = '\u{2}';

#[derive(Default)]
pub(in crate::html) struct Passage {
    pub(super) text: String,
    pub(super) pieces: Vec<String>,
}

impl Passage {
    pub(in crate::html) fn of(text: &str) -> Self {
        let mut passage = Self::default();
        passage.push_text(text);
        passage
    }

    pub(in crate::html) fn push_text(&mut self, text: &str) {
        let unmarked = text.chars().filter(|&c| !matches!(c, PIECE | NOT_EMPTY | '\r'));
        self.text.extend(unmarked);
    }

    pub(in crate::html) fn push_piece(&mut self, html: String) {
        self.text.push(PIECE);
        self.pieces.push(html);
    }

    pub(in crate::html) fn push_entry(&mut self) {
        self.text.push(NOT_EMPTY);
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token {
    Char(char),
    Space,
    Open,
    Close,
    Shift,
    Tab,
    Hash,
    Superscript,
    Subscript,
    Command(Name),
    /// In the body of a macro, a parameter, counted from 0.
    Argument(u8),
    Piece(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Name(pub(super) u32);

#[derive(Default)]
pub(super) struct Names {
    numbers: HashMap<Rc<str>, Name>,
    spellings: Vec<Rc<str>>,
}

impl Names {
    pub(super) fn name(&mut self, spelling: &str) -> Name {
        if let Some(&name) = self.numbers.get(spelling) {
            return name;
        }
        let (name, spelling) = (Name(self.spellings.len() as u32), Rc::<str>::from(spelling));
        self.spellings.push(spelling.clone());
        self.numbers.insert(spelling, name);
        name
    }

    pub(super) fn spelling(&self, name: Name) -> &str {
        &self.spellings[name.0 as usize]
    }
}
