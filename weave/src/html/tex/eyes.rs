// Tangled from web/weave/html/tex/eyes.web.

use super::token::{NOT_EMPTY, Names, PIECE, Token};

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Category {
    Escape, Open, Close, Shift, Tab, LineEnd, Hash, Superscript, Subscript, Ignored, Space, Letter,
    Other, Active, Comment,
}

impl Category {
    #[rustfmt::skip]
    pub(super) fn numbered(number: i64) -> Option<Self> {
        use Category::*;
        let all = [
            Escape, Open, Close, Shift, Tab, LineEnd, Hash, Superscript, Subscript, Ignored, Space,
            Letter, Other, Active, Comment, Ignored,
        ];
        all.get(usize::try_from(number).ok()?).copied()
    }
}

#[derive(Clone)]
pub(super) struct Categories([Category; 128]);

impl Default for Categories {
    fn default() -> Self {
        Self(std::array::from_fn(|code| match code as u8 {
            b'a'..=b'z' | b'A'..=b'Z' => Category::Letter,
            b' ' | b'\t' => Category::Space,
            b'~' => Category::Active,
            b'%' => Category::Comment,
            code => (b"\\{}$&\r#^_".iter().position(|&special| special == code))
                .and_then(|number| Category::numbered(number as i64))
                .unwrap_or(Category::Other),
        }))
    }
}

impl Categories {
    pub(super) fn of(&self, c: char) -> Category {
        let code = if c == '\n' { 13 } else { c as usize };
        self.0.get(code).copied().unwrap_or(Category::Other)
    }

    pub(super) fn set(&mut self, c: char, category: Category) {
        self.0.get_mut(c as usize).into_iter().for_each(|entry| *entry = category);
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    LineStart,
    #[default]
    AfterWord,
    Skipping,
}

#[derive(Default)]
pub(super) struct Eyes {
    text: String,
    at: usize,
    state: State,
    /// How many pieces have been passed.
    pieces: u32,
}

impl Eyes {
    pub(super) fn new(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    fn pass(&mut self, length: usize) {
        self.pieces += self.rest()[..length].bytes().filter(|&b| b == PIECE as u8).count() as u32;
        self.at += length;
    }

    pub(super) fn next(&mut self, categories: &Categories, names: &mut Names) -> Option<Token> {
        loop {
            let c = self.rest().chars().next()?;
            self.pass(c.len_utf8());
            let before = std::mem::replace(&mut self.state, State::AfterWord);
            let token = match (c, categories.of(c)) {
                (PIECE, _) => Some(Token::Piece(self.pieces - 1)),
                ('\n', category) => {
                    self.state = State::LineStart;
                    match (category, before) {
                        (Category::LineEnd, State::LineStart) => {
                            Some(Token::Command(names.name("par")))
                        }
                        (Category::LineEnd | Category::Space, State::AfterWord) => {
                            Some(Token::Space)
                        }
                        (Category::LineEnd | Category::Space | Category::Ignored, _) => None,
                        _ => Some(Token::Char('\r')),
                    }
                }
                (NOT_EMPTY, _) | (_, Category::Ignored) => {
                    self.state = if before == State::LineStart { State::Skipping } else { before };
                    None
                }
                (_, Category::Space) => {
                    self.state = if before == State::AfterWord { State::Skipping } else { before };
                    (before == State::AfterWord).then_some(Token::Space)
                }
                (_, Category::Comment | Category::LineEnd) => {
                    self.pass(self.rest().find('\n').map_or(self.rest().len(), |end| end + 1));
                    self.state = State::LineStart;
                    None
                }
                (_, Category::Escape) => Some(self.command(categories, names)),
                (_, Category::Open) => Some(Token::Open),
                (_, Category::Close) => Some(Token::Close),
                (_, Category::Shift) => Some(Token::Shift),
                (_, Category::Tab) => Some(Token::Tab),
                (_, Category::Hash) => Some(Token::Hash),
                (_, Category::Superscript) => {
                    Some(self.control("^").map_or(Token::Superscript, Token::Char))
                }
                (_, Category::Subscript) => Some(Token::Subscript),
                ('~', Category::Active) => Some(Token::Char('\u{a0}')),
                (_, Category::Letter | Category::Other | Category::Active) => Some(Token::Char(c)),
            };
            if token.is_some() {
                return token;
            }
        }
    }

    fn command(&mut self, categories: &Categories, names: &mut Names) -> Token {
        if let Some(c) = self.control("^^") {
            return Token::Command(names.name(c.encode_utf8(&mut [0; 4])));
        }
        let rest = self.rest();
        let letters = rest.find(|c| categories.of(c) != Category::Letter).unwrap_or(rest.len());
        let length = match rest.chars().next() {
            None | Some('\n' | PIECE | NOT_EMPTY) => 0,
            Some(c) => letters.max(c.len_utf8()),
        };
        let spelling = if length == 0 { " " } else { &rest[..length] };
        let name = names.name(spelling);
        if letters > 0 || spelling == " " {
            self.state = State::Skipping;
        }
        self.pass(length);
        Token::Command(name)
    }

    fn control(&mut self, carets: &str) -> Option<char> {
        let code = self.rest().strip_prefix(carets)?.bytes().next()?;
        matches!(code, b'?'..=b'_').then(|| self.pass(carets.len() + 1))?;
        Some(char::from(code ^ 64))
    }

    pub(super) fn up_to(&mut self, end: &str) -> (String, u32) {
        let length = self.rest().find(end).unwrap_or(self.rest().len());
        let found = (self.rest()[..length].to_owned(), self.pieces);
        self.pass(length);
        found
    }

    pub(super) fn delimited(&mut self) -> Option<(String, u32)> {
        let starred = self.rest().starts_with('*');
        let rest = &self.rest()[usize::from(starred)..];
        let mark = rest.chars().next().filter(|&c| c.is_ascii_graphic() && !"\\}".contains(c))?;
        let mark = if mark == '{' { '}' } else { mark };
        let length = rest[1..].bytes().take(1000).position(|b| b == mark as u8 || b == b'\n')?;
        let text = rest[1..][length..].starts_with(mark).then(|| &rest[1..][..length])?;
        let found = (text.replace(' ', if starred { "␣" } else { "\u{a0}" }), self.pieces);
        self.pass(usize::from(starred) + length + 2);
        self.state = State::AfterWord;
        Some(found)
    }
}
