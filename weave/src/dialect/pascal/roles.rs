// Tangled from web/weave/dialect/pascal/roles.web.
use foldhash::HashMap;
use webware_tangle::{Control, Definition, DefinitionKind, Kind, Token, Web};

use crate::layout::Operator;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Array,
    Begin,
    Case,
    Const,
    Div,
    Do,
    Else,
    End,
    For,
    Goto,
    If,
    Loop,
    Nil,
    Procedure,
    Record,
    Repeat,
    To,
    Until,
    Var,
    /// The word is shown as a sign.
    Sign(Operator),
}

pub(super) const RESERVED: [(&str, Role); 23] = [
    ("array file set", Role::Array),
    ("begin", Role::Begin),
    ("case", Role::Case),
    ("const label type", Role::Const),
    ("div mod", Role::Div),
    ("do of then", Role::Do),
    ("else", Role::Else),
    ("end", Role::End),
    ("for while with", Role::For),
    ("goto packed", Role::Goto),
    ("if", Role::If),
    ("xclause", Role::Loop),
    ("nil", Role::Nil),
    ("function procedure program", Role::Procedure),
    ("record", Role::Record),
    ("repeat", Role::Repeat),
    ("downto to", Role::To),
    ("until", Role::Until),
    ("var", Role::Var),
    ("and", Role::Sign(Operator::And)),
    ("in", Role::Sign(Operator::In)),
    ("not", Role::Sign(Operator::Not)),
    ("or", Role::Sign(Operator::Or)),
];

pub(crate) struct Pascal<'w> {
    pub(super) web: &'w Web,
    pub(super) roles: HashMap<&'w [u8], Role>,
    /// Set at the `shape` of every word that has had a role.
    shapes: [bool; 1024],
}

impl<'w> Pascal<'w> {
    pub(crate) fn new(web: &'w Web) -> Self {
        let mut pascal = Self::standard(web);
        for definition in web.sections().iter().flat_map(|section| &section.definitions) {
            if let Some((word, Some(model))) = pascal.subject(definition) {
                pascal.imitate(&definition.tokens[word], &definition.tokens[model]);
            }
        }
        pascal
    }

    pub(super) fn standard(web: &'w Web) -> Self {
        let mut roles = HashMap::default();
        for (words, role) in RESERVED {
            roles.extend(words.split(' ').map(|word| (word.as_bytes(), role)));
        }
        let mut shapes = [false; 1024];
        roles.keys().for_each(|word| shapes[shape(word)] = true);
        Self { web, roles, shapes }
    }
}

impl<'w> Pascal<'w> {
    pub(super) fn imitate(&mut self, word: &Token, model: &Token) {
        self.roles.remove(self.text(word));
        if let Some(role) = self.role(self.text(model)) {
            self.roles.insert(self.text(word), role);
            self.shapes[shape(self.text(word))] = true;
        }
    }

    pub(super) fn text(&self, token: &Token) -> &'w [u8] {
        self.web.source().slice(token.span)
    }

    #[inline]
    pub(super) fn role(&self, word: &[u8]) -> Option<Role> {
        self.shapes[shape(word)].then(|| self.roles.get(word).copied())?
    }
}

fn shape(word: &[u8]) -> usize {
    let end = |byte: Option<&u8>| byte.map_or(0, |&byte| usize::from(byte));
    (end(word.first()) * 32 + end(word.last()) + word.len() * 101) % 1024
}

impl Pascal<'_> {
    /// The positions of the word that is defined, and of the word that it is to imitate.
    pub(super) fn subject(&self, definition: &Definition) -> Option<(usize, Option<usize>)> {
        let is_mark =
            |kind| matches!(kind, Kind::Control(Control::Underline | Control::NoUnderline));
        let tokens = definition.tokens.iter().enumerate();
        let mut tokens = tokens.filter(|(_, token)| !is_mark(token.kind));
        let mut next = |kind| tokens.next().filter(|(_, token)| token.kind == kind);
        let (word, _) = next(Kind::Identifier)?;
        if definition.kind == DefinitionKind::Macro {
            return Some((word, None));
        }
        next(Kind::Symbol).filter(|(_, sign)| self.text(sign) == b"==")?;
        Some((word, Some(next(Kind::Identifier)?.0)))
    }
}
