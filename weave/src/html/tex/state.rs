// Tangled from web/weave/html/tex/state.web.

use std::collections::HashMap;
use std::path::Path;

use super::eyes::{Categories, Category, Eyes};
use super::flow::Frame;
use super::fonts::Font;
use super::meaning::Meaning;
use super::token::{NOT_EMPTY, Name, Names, PIECE, Token};
use crate::html::assets::Assets;
use crate::html::markup::{escape, escape_char, untranslated};

pub(in crate::html) struct Translator<'a> {
    pub(super) assets: &'a Assets<'a>,
    /// The web's own path, beside which figures and macro files are sought.
    pub(super) web: &'a Path,
    pub(super) input: Vec<Token>,
    pub(super) eyes: Eyes,
    pub(super) set_aside: Vec<(Vec<Token>, Eyes)>,
    pub(super) pieces: Vec<String>,
    pub(super) memory: Memory,
    pub(super) document: Document,
    pub(super) font: Font,
    pub(super) in_math: bool,
    pub(super) open_conditions: usize,
    pub(super) depth: usize,
    pub(super) fuel: usize,
    pub(super) reserve: usize,
}

#[derive(Default)]
pub(super) struct Memory {
    pub(super) names: Names,
    meanings: Vec<Meaning>,
    categories: Categories,
    /// The characters that have been given a meaning, and the names under which it is kept.
    pub(super) active: HashMap<char, Name>,
    pub(super) groups: Vec<Group>,
    pub(super) registers: HashMap<(Name, i64), f64>,
    pub(super) token_lists: HashMap<(Name, i64), Vec<Token>>,
    pub(super) boxes: HashMap<i64, String>,
    pub(super) after_assignment: Option<Token>,
}

/// What to restore, and then to read, at the end of a group.
#[derive(Default)]
pub(super) struct Group {
    font: Font,
    meanings: Vec<(Name, Meaning)>,
    categories: Vec<(char, Category)>,
    pub(super) after: Vec<Token>,
}

#[derive(Default)]
pub(super) struct Document {
    /// Whether groups, conditions and lists outlast a passage.
    pub(super) is_continuous: bool,
    pub(super) frames: Vec<Frame>,
    /// The name of the environment that was begun last.
    pub(super) environment: String,
    /// The address and the number of the section being set.
    pub(super) here: (String, u32),
    pub(super) labels: HashMap<String, Label>,
    /// The footnotes that wait for the end of the passage, and how many there have been.
    pub(super) notes: (String, u32),
    /// Whether the caller wants a heading that opens the passage, and that heading.
    pub(super) heading: (bool, String),
}

pub(super) struct Label {
    pub(super) html: String,
    pub(super) place: (String, u32),
}

pub(super) const FUEL_PER_BYTE: usize = 64;
pub(super) const RESERVE: usize = 2_000_000;
pub(super) const MOST_FROM_RESERVE: usize = 200_000;
pub(super) const DEEPEST: usize = 48;

impl Translator<'_> {
    pub(super) fn spend(&mut self, amount: usize) -> bool {
        self.fuel = self.fuel.saturating_sub(amount);
        self.fuel > 0
    }

    pub(super) fn raw(&mut self) -> Option<Token> {
        self.spend(1).then(|| self.peek())??;
        self.input.pop()
    }

    pub(super) fn push(&mut self, tokens: &[Token]) {
        if self.spend(tokens.len()) {
            self.input.extend(tokens.iter().rev());
        }
    }

    pub(super) fn piece(&mut self, number: u32) -> String {
        let html = self.pieces.get(number as usize).cloned().unwrap_or_default();
        self.spend(html.len());
        html
    }

    pub(super) fn nested<T: Default>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth == DEEPEST {
            self.fuel = 0;
            return T::default();
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    pub(super) fn within<T: Default>(
        &mut self,
        tokens: &[Token],
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        use std::mem::take;
        let outer = (take(&mut self.input), take(&mut self.eyes), take(&mut self.set_aside));
        self.push(tokens);
        let result = self.grouped(read);
        (self.input, self.eyes, self.set_aside) = outer;
        result
    }

    pub(super) fn grouped<T: Default>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let level = self.memory.groups.len();
        self.begin_group();
        let result = self.nested(read);
        self.end_groups(level);
        result
    }

    pub(super) fn peek(&mut self) -> Option<Token> {
        while self.input.is_empty() {
            let Memory { categories, names, .. } = &mut self.memory;
            let Some(mut token) = self.eyes.next(categories, names) else {
                (self.input, self.eyes) = self.set_aside.pop()?;
                continue;
            };
            if matches!(token, Token::Command(_))
                && self.meaning(token) == Meaning::Verb
                && let Some((text, first)) = self.eyes.delimited()
            {
                token = self.new_piece(format!("<code>{}</code>", self.source(&text, first)));
            }
            self.input.push(token);
        }
        self.input.last().copied()
    }

    pub(super) fn take(&mut self, wanted: Token) -> bool {
        self.peek() == Some(wanted) && self.raw().is_some()
    }

    pub(super) fn tokenize(&mut self, text: &str) -> Vec<Token> {
        let (mut eyes, mut categories) = (Eyes::new(text.into()), Categories::default());
        categories.set('@', Category::Letter);
        std::iter::from_fn(|| eyes.next(&categories, &mut self.memory.names)).collect()
    }

    pub(super) fn push_text(&mut self, text: &str) {
        let tokens = self.tokenize(text);
        self.push(&tokens);
    }

    pub(super) fn new_piece(&mut self, html: String) -> Token {
        self.pieces.push(html);
        Token::Piece(self.pieces.len() as u32 - 1)
    }

    pub(super) fn command(&mut self, spelling: &str) -> Token {
        Token::Command(self.memory.names.name(spelling))
    }

    /// The tokens up to the `}` that matches a `{` just read.
    pub(super) fn balanced(&mut self) -> Vec<Token> {
        let (mut tokens, mut depth) = (Vec::new(), 0);
        while let Some(token) = self.raw() {
            match token {
                Token::Close if depth == 0 => break,
                Token::Close => depth -= 1,
                Token::Open => depth += 1,
                _ => {}
            }
            tokens.push(token);
        }
        tokens
    }

    pub(super) fn meaning(&self, token: Token) -> Meaning {
        let Memory { meanings, categories, active, .. } = &self.memory;
        let of = |name: Name| meanings.get(name.0 as usize).cloned().unwrap_or(Meaning::Undefined);
        match token {
            Token::Command(name) => of(name),
            Token::Char(c) if !c.is_ascii() || categories.of(c) == Category::Active => {
                let meaning = active.get(&c).map(|&name| of(name));
                meaning.filter(|it| *it != Meaning::Undefined).unwrap_or(Meaning::Token(token))
            }
            _ => Meaning::Token(token),
        }
    }

    pub(super) fn define(&mut self, name: Name, meaning: Meaning, global: bool) {
        let Memory { meanings, groups, .. } = &mut self.memory;
        meanings.resize(meanings.len().max(name.0 as usize + 1), Meaning::Undefined);
        let old = std::mem::replace(&mut meanings[name.0 as usize], meaning);
        if global {
            groups.iter_mut().for_each(|group| group.meanings.retain(|saved| saved.0 != name));
            let work = groups.iter().map(|group| group.meanings.len() + 1).sum();
            self.spend(work);
        } else if let Some(group) = groups.last_mut()
            && !group.meanings.iter().rev().take(16).any(|saved| saved.0 == name)
        {
            group.meanings.push((name, old));
        }
    }

    pub(super) fn set_category(&mut self, c: char, category: Category) {
        let Memory { categories, groups, .. } = &mut self.memory;
        groups
            .last_mut()
            .into_iter()
            .for_each(|group| group.categories.push((c, categories.of(c))));
        categories.set(c, category);
    }

    pub(super) fn begin_group(&mut self) {
        self.memory.groups.push(Group { font: self.font, ..Group::default() });
    }

    /// Ends groups until only `level` are open.
    pub(super) fn end_groups(&mut self, level: usize) {
        let Memory { groups, meanings, categories, .. } = &mut self.memory;
        for group in groups.drain(level.min(groups.len())..).rev() {
            self.font = group.font;
            for (name, meaning) in group.meanings.into_iter().rev() {
                meanings[name.0 as usize] = meaning;
            }
            for (c, category) in group.categories.into_iter().rev() {
                categories.set(c, category);
            }
            self.input.extend(group.after.iter().rev());
        }
    }

    pub(super) fn unknown(&mut self, token: Token) -> String {
        let mut tokens = vec![token];
        while matches!(token, Token::Command(_)) && self.take(Token::Open) {
            tokens.push(Token::Open);
            tokens.extend(self.balanced());
            tokens.push(Token::Close);
        }
        let mut html = String::new();
        for (n, &token) in tokens.iter().enumerate() {
            match token {
                Token::Piece(number) => html.push_str(&self.piece(number)),
                _ => escape(&mut html, &self.spell(&[token])),
            }
            if let (Token::Command(_), Some(Token::Char('a'..='z' | 'A'..='Z'))) =
                (token, tokens.get(n + 1))
            {
                escape_char(&mut html, ' ');
            }
        }
        untranslated(&html)
    }

    pub(super) fn spell(&mut self, tokens: &[Token]) -> String {
        let mut text = String::new();
        for &token in tokens {
            match token {
                Token::Command(name) => {
                    if self.spend(self.memory.names.spelling(name).len()) {
                        text.extend(["\\", self.memory.names.spelling(name)]);
                    }
                }
                Token::Char(c) => text.push(c),
                Token::Space => text.push(' '),
                Token::Open => text.push('{'),
                Token::Close => text.push('}'),
                Token::Shift => text.push('$'),
                Token::Tab => text.push('&'),
                Token::Hash | Token::Argument(_) => text.push('#'),
                Token::Superscript => text.push('^'),
                Token::Subscript => text.push('_'),
                Token::Piece(_) => {}
            }
        }
        text
    }

    pub(super) fn source(&self, text: &str, first_piece: u32) -> String {
        let mut html = String::new();
        let mut pieces = self.pieces.iter().skip(first_piece as usize);
        for (n, run) in text.replace(NOT_EMPTY, "").split(PIECE).enumerate() {
            html.extend((n > 0).then(|| pieces.next()).flatten().map(String::as_str));
            escape(&mut html, run);
        }
        html
    }
}
