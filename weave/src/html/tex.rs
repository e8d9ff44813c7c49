// Tangled from web/weave/html/tex.web.

mod boxes;
mod macros;
mod math;
mod numbers;
mod tables;
mod text;
mod vocabulary;

use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use super::assets::Assets;
use super::markup::{escape, escape_char, untranslated};
use text::{Font, Mode};
use vocabulary::Meaning;

const PIECE: char = '\u{1}';
const NOT_EMPTY: char = '\u{2}';

#[derive(Default)]
pub(super) struct Passage {
    text: String,
    pieces: Vec<String>,
}

impl Passage {
    pub(super) fn of(text: &str) -> Self {
        let mut passage = Self::default();
        passage.push_text(text);
        passage
    }

    pub(super) fn push_text(&mut self, text: &str) {
        let unmarked = text.chars().filter(|&c| c != PIECE && c != NOT_EMPTY);
        self.text.extend(unmarked);
    }

    pub(super) fn push_piece(&mut self, html: String) {
        self.text.push(PIECE);
        self.pieces.push(html);
    }

    pub(super) fn push_entry(&mut self) {
        self.text.push(NOT_EMPTY);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Name(u32);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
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

fn take_char(text: &mut &str) -> Option<char> {
    let c = text.chars().next()?;
    *text = &text[c.len_utf8()..];
    Some(c)
}

fn take_name<'t>(text: &mut &'t str) -> &'t str {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let length = match text.chars().next() {
        None | Some('\n' | PIECE | NOT_EMPTY) => return " ",
        Some(c) => letters.max(c.len_utf8()),
    };
    let name;
    (name, *text) = text.split_at(length);
    name
}

fn take_control_character(text: &mut &str) -> Option<char> {
    let &[b'^', code @ b'?'..=b'_', ..] = text.as_bytes() else {
        return None;
    };
    *text = &text[2..];
    Some(char::from(code ^ 64))
}

fn is_word(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == ' ')
}

pub(super) struct Translator<'a> {
    assets: &'a Assets<'a>,
    /// The web's own path, beside which figures and macro files are sought.
    web: &'a Path,
    input: Vec<Token>,
    pieces: Vec<String>,
    names: HashMap<Rc<str>, Name>,
    spellings: Vec<Rc<str>>,
    meanings: Vec<Meaning>,
    /// The characters that have been given a meaning, and the names under which it is kept.
    active: HashMap<char, Name>,
    /// What to restore at the end of each open group.
    groups: Vec<(Font, Vec<(Name, Meaning)>)>,
    registers: HashMap<(Name, i64), f64>,
    boxes: HashMap<i64, String>,
    font: Font,
    in_math: bool,
    open_conditions: usize,
    depth: usize,
    fuel: usize,
    reserve: usize,
}

const FUEL_PER_BYTE: usize = 64;
const RESERVE: usize = 2_000_000;
const MOST_FROM_RESERVE: usize = 200_000;
const DEEPEST: usize = 48;

impl<'a> Translator<'a> {
    pub(super) fn new(assets: &'a Assets<'a>, web: &'a Path) -> Self {
        let mut translator = Self {
            assets,
            web,
            input: Vec::new(),
            pieces: Vec::new(),
            names: HashMap::new(),
            spellings: Vec::new(),
            meanings: Vec::new(),
            active: HashMap::new(),
            groups: Vec::new(),
            registers: HashMap::new(),
            boxes: HashMap::new(),
            font: Font::Roman,
            in_math: false,
            open_conditions: 0,
            depth: 0,
            fuel: 0,
            reserve: RESERVE,
        };
        translator.learn_primitives();
        translator.paragraphs(Passage::of(include_str!("tex/prelude.tex")));
        translator
    }

    pub(super) fn paragraphs(&mut self, passage: Passage) -> String {
        self.translate(passage, Mode::Page)
    }

    pub(super) fn phrase(&mut self, passage: Passage) -> String {
        self.translate(passage, Mode::Line)
    }

    pub(super) fn defines(&self, name: &str) -> bool {
        let meaning = self.names.get(name).map(|&n| self.meaning(Token::Command(n)));
        matches!(meaning, Some(Meaning::Macro(_)))
    }

    fn translate(&mut self, passage: Passage, mode: Mode) -> String {
        let piece_bytes: usize = passage.pieces.iter().map(String::len).sum();
        let loan = self.reserve.min(MOST_FROM_RESERVE);
        self.fuel = FUEL_PER_BYTE * (passage.text.len() + 4) + 4 * piece_bytes + loan;
        self.pieces = passage.pieces;
        self.input = self.tokenize(&passage.text);
        self.input.reverse();
        (self.font, self.open_conditions) = (Font::Roman, 0);
        let html = self.text(mode);
        self.reserve -= loan.saturating_sub(self.fuel);
        if self.fuel > 0 {
            return html;
        }
        let mut source = String::new();
        let mut pieces = self.pieces.iter();
        for run in passage.text.replace(NOT_EMPTY, "").split(PIECE) {
            escape(&mut source, run);
            source.extend(pieces.next().map(String::as_str));
        }
        untranslated(&source)
    }

    fn spend(&mut self, amount: usize) -> bool {
        self.fuel = self.fuel.saturating_sub(amount);
        self.fuel > 0
    }

    fn raw(&mut self) -> Option<Token> {
        self.spend(1).then(|| self.input.pop())?
    }

    fn push(&mut self, tokens: &[Token]) {
        if self.spend(tokens.len()) {
            self.input.extend(tokens.iter().rev());
        }
    }

    fn piece(&mut self, number: u32) -> String {
        let html = self.pieces.get(number as usize).cloned().unwrap_or_default();
        self.spend(html.len());
        html
    }

    fn nested<T: Default>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth == DEEPEST {
            self.fuel = 0;
            return T::default();
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn within<T: Default>(&mut self, tokens: &[Token], read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.input);
        self.push(tokens);
        let result = self.grouped(read);
        self.input = outer;
        result
    }

    fn grouped<T: Default>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let level = self.groups.len();
        self.begin_group();
        let result = self.nested(read);
        self.end_groups(level);
        result
    }

    fn tokenize(&mut self, text: &str) -> Vec<Token> {
        let mut tokens = Vec::with_capacity(text.len());
        let (mut line_start, mut skipping, mut pieces) = (false, false, 0);
        let mut rest = text;
        while let Some(c) = take_char(&mut rest) {
            let token = match c {
                '\n' if line_start => Some(self.command("par")),
                ' ' | '\t' | '\n' => (!skipping).then_some(Token::Space),
                '%' => {
                    let (comment, after) = rest.split_once('\n').unwrap_or((rest, ""));
                    pieces += comment.matches(PIECE).count() as u32;
                    rest = after;
                    None
                }
                '\\' => Some(self.command(take_name(&mut rest))),
                PIECE => {
                    pieces += 1;
                    Some(Token::Piece(pieces - 1))
                }
                NOT_EMPTY => None,
                '{' => Some(Token::Open),
                '}' => Some(Token::Close),
                '$' => Some(Token::Shift),
                '&' => Some(Token::Tab),
                '#' => Some(Token::Hash),
                '^' => Some(match take_control_character(&mut rest) {
                    Some(c) => Token::Char(c),
                    None => Token::Superscript,
                }),
                '_' => Some(Token::Subscript),
                '~' => Some(Token::Char('\u{a0}')),
                _ => Some(Token::Char(c)),
            };
            tokens.extend(token);
            line_start = matches!(c, '\n' | '%') || line_start && matches!(c, ' ' | '\t');
            skipping = match token {
                Some(Token::Command(name)) => is_word(&self.spellings[name.0 as usize]),
                _ => line_start || token == Some(Token::Space) || token.is_none() && skipping,
            };
        }
        tokens
    }

    fn name(&mut self, spelling: &str) -> Name {
        if let Some(&name) = self.names.get(spelling) {
            return name;
        }
        let name = Name(self.spellings.len() as u32);
        self.spellings.push(spelling.into());
        self.meanings.push(Meaning::Undefined);
        self.names.insert(spelling.into(), name);
        name
    }

    fn command(&mut self, spelling: &str) -> Token {
        Token::Command(self.name(spelling))
    }

    fn meaning(&self, token: Token) -> Meaning {
        match token {
            Token::Command(name) => self.meanings[name.0 as usize].clone(),
            Token::Char(c) => match self.active.get(&c).map(|name| &self.meanings[name.0 as usize])
            {
                None | Some(Meaning::Undefined) => Meaning::Token(token),
                Some(meaning) => meaning.clone(),
            },
            _ => Meaning::Token(token),
        }
    }

    fn unknown(&mut self, token: Token) -> String {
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

    fn spell(&mut self, tokens: &[Token]) -> String {
        let mut text = String::new();
        for &token in tokens {
            match token {
                Token::Command(name) => {
                    if self.spend(self.spellings[name.0 as usize].len()) {
                        text.extend(["\\", &self.spellings[name.0 as usize]]);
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
}

#[cfg(test)]
mod tests {
    use super::*;

    pub(super) fn phrase(text: &str) -> String {
        let assets = Assets::new(&crate::html::NoFiles);
        Translator::new(&assets, Path::new("a.web")).phrase(Passage::of(text))
    }

    #[test]
    fn an_unknown_command_is_shown_with_its_arguments() {
        let shown = untranslated("\\frob{&lt;b&gt;}");
        assert_eq!(phrase(r"a \frob{<b>} c"), format!("a {shown} c"));
    }

    #[test]
    fn a_runaway_is_shown_as_its_source() {
        let deep = format!("{}x", r"\hbox{".repeat(DEEPEST + 1));
        for text in [r"\def\a{\a}\a", r"\def\a#1{\a{#1#1}}\a x", r"\def\a{\number\a}\a", &deep] {
            assert_eq!(phrase(text), untranslated(text));
        }
        assert_eq!(phrase(&format!("{}x", r"\hbox{".repeat(DEEPEST))), "x");
    }
}
