// Tangled from web/tangle/language/lexer.web.

use std::ops::Range;

use logos::Logos;

use crate::model::{Family, Language};

/// The kinds of text that a highlighter tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Blanks, or one line feed.
    Space,
    /// A reserved word.
    Keyword,
    /// Any other word.
    Identifier,
    /// A number.
    Number,
    /// A string or character literal.
    String,
    /// A comment, with its delimiters.
    Comment,
    /// One character of punctuation.
    Symbol,
    /// A Rust lifetime or label.
    Lifetime,
}

#[derive(Logos)]
#[logos(utf8 = false)]
enum Common {
    #[regex(br"[ \t\x0c]+|\n")]
    Space,
    #[regex(br"[A-Za-z_\x80-\xff][A-Za-z0-9_\x80-\xff]*")]
    Word,
    #[regex(br"[0-9][A-Za-z0-9_]*(\.[0-9][A-Za-z0-9_]*)?")]
    Number,
}

pub(crate) struct Lexer<'a> {
    language: &'a Language,
    text: &'a [u8],
    pub(crate) at: usize,
    /// The word that will end a here-document which starts on the next line.
    terminator: Option<&'a [u8]>,
    /// Whether the shell's `((` is open.
    in_arithmetic: bool,
    /// Delimiters that were sought in vain, and how far.
    missing: Vec<(&'a str, usize)>,
}

pub(crate) struct Token {
    pub(crate) class: Class,
    pub(crate) range: Range<usize>,
    pub(crate) is_closed: bool,
}

impl Language {
    pub(crate) fn lexer<'a>(&'a self, text: &'a [u8]) -> Lexer<'a> {
        let missing = Vec::new();
        Lexer { language: self, text, at: 0, terminator: None, in_arithmetic: false, missing }
    }

    /// Cuts `text` into classified ranges, which cover all of it in order.
    pub fn highlight(&self, text: &[u8]) -> Vec<(Class, Range<usize>)> {
        let mut lexer = self.lexer(text);
        std::iter::from_fn(|| lexer.next_token()).map(|token| (token.class, token.range)).collect()
    }
}

impl<'a> Lexer<'a> {
    pub(crate) fn next_token(&mut self) -> Option<Token> {
        let rest = self.text.get(self.at..).filter(|rest| !rest.is_empty())?;
        let special = match self.language.family {
            Family::Rust => rust_token(rest),
            Family::Shell => self
                .shell_token(rest)
                .or_else(|| self.delimited(rest))
                .map(|(class, length)| (class, Some(length))),
            Family::Described => self.delimited(rest).map(|(class, length)| (class, Some(length))),
        };
        let (class, length) = special.unwrap_or_else(|| self.common(rest));
        let start = self.at;
        self.at += length.unwrap_or(rest.len());
        Some(Token { class, range: start..self.at, is_closed: length.is_some() })
    }

    fn common(&self, rest: &[u8]) -> (Class, Option<usize>) {
        let mut lexer = Common::lexer(rest);
        let keywords = &self.language.description.keywords;
        let class = match lexer.next() {
            Some(Ok(Common::Space)) => Class::Space,
            Some(Ok(Common::Number)) => Class::Number,
            Some(Ok(Common::Word))
                if keywords
                    .binary_search_by(|keyword| keyword.as_bytes().cmp(lexer.slice()))
                    .is_ok() =>
            {
                Class::Keyword
            }
            Some(Ok(Common::Word)) => Class::Identifier,
            _ => return (Class::Symbol, Some(1)),
        };
        (class, Some(lexer.span().end))
    }

    fn delimited(&mut self, rest: &[u8]) -> Option<(Class, usize)> {
        let described = &*self.language.description;
        let quotes = |quotes: &'a [String], form| {
            quotes.iter().map(move |quote| (quote.as_str(), quote.as_str(), form))
        };
        let forms = quotes(&described.strings, Form::Line)
            .chain(quotes(&described.multiline_strings, Form::Escaped))
            .chain(quotes(&described.raw_strings, Form::Raw))
            .chain(
                described
                    .block_comments
                    .iter()
                    .map(|(open, close)| (open.as_str(), close.as_str(), Form::Comment)),
            )
            .chain(
                described.line_comments.iter().map(|open| (open.as_str(), "\n", Form::LineComment)),
            );
        let (open, close, form) = forms
            .filter(|(open, ..)| rest.starts_with(open.as_bytes()))
            .max_by_key(|(open, ..)| open.len())?;
        match (form, &self.text[..self.at]) {
            (_, [.., b'\\']) => None,
            (Form::LineComment, [.., b'$'] | [.., b'$', b'{']) => None,
            (Form::LineComment, [.., last])
                if self.language.family == Family::Shell && !b" \t\n;&|(".contains(last) =>
            {
                None
            }
            (Form::LineComment, _) => Some((Class::Comment, line_length(rest))),
            (Form::Comment, _) => Some((Class::Comment, self.closed_length(open, close, form)?)),
            _ => Some((Class::String, self.closed_length(open, close, form)?)),
        }
    }

    fn closed_length(&mut self, open: &str, close: &'a str, form: Form) -> Option<usize> {
        self.missing.retain(|&(_, until)| until > self.at);
        if self.missing.iter().any(|&(missing, _)| missing == close) {
            return None;
        }
        let found = string_end(self.text, self.at + open.len(), close.as_bytes(), form);
        found.map(|end| end - self.at).map_err(|until| self.missing.push((close, until))).ok()
    }

    fn shell_token(&mut self, rest: &'a [u8]) -> Option<(Class, usize)> {
        self.in_arithmetic = rest.starts_with(b"((")
            || self.in_arithmetic && !matches!(rest, [b')', b')', ..] | [b'\n', ..]);
        if let [b'<', b'<', after @ ..] = rest
            && !self.in_arithmetic
            && !self.text[..self.at].ends_with(b"<")
        {
            let start = after.iter().take_while(|byte| b"- '\"\\".contains(byte)).count();
            let length = after[start..]
                .iter()
                .take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_')
                .count();
            self.terminator = Some(&after[start..start + length])
                .filter(|word| word.first().is_some_and(|first| !first.is_ascii_digit()));
        }
        let terminator = self.terminator.take_if(|_| rest[0] == b'\n')?;
        let mut length = 0;
        for line in rest[1..].split(|&byte| byte == b'\n') {
            length += 1 + line.len();
            if line.trim_ascii_start() == terminator {
                break;
            }
        }
        Some((Class::String, length))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Line,
    Escaped,
    Raw,
    Comment,
    LineComment,
}

/// The offset just past `close`, or else the offset at which the search was given up.
fn string_end(text: &[u8], mut at: usize, close: &[u8], form: Form) -> Result<usize, usize> {
    while let Some(&byte) = text.get(at) {
        match byte {
            _ if byte == close[0] && text[at..].starts_with(close) => return Ok(at + close.len()),
            b'\\' if matches!(form, Form::Line | Form::Escaped) => at += 2,
            b'\n' if form == Form::Line => break,
            _ => at += 1,
        }
    }
    Err(at)
}

fn line_length(text: &[u8]) -> usize {
    memchr::memchr(b'\n', text).unwrap_or(text.len())
}

#[derive(Logos)]
#[logos(utf8 = false)]
enum Rust {
    #[token(b"//")]
    LineComment,
    #[token(b"/*")]
    BlockComment,
    #[regex(br#"[bc]?""#)]
    Quote,
    #[regex(br##"[bc]?r#*""##)]
    RawQuote,
    #[regex(br"b?'([^'\\\n\x80-\xff]|[\x80-\xff]{1,4}|\\[^\n][0-9A-Fa-f_{}]*)'")]
    Character,
    #[regex(br"'[A-Za-z_\x80-\xff][A-Za-z0-9_\x80-\xff]*")]
    Lifetime,
    #[regex(br"r#[A-Za-z_][A-Za-z0-9_]*")]
    RawIdentifier,
}

fn rust_token(rest: &[u8]) -> Option<(Class, Option<usize>)> {
    let mut lexer = Rust::lexer(rest);
    let token = lexer.next()?.ok()?;
    let opening = lexer.span().end;
    Some(match token {
        Rust::LineComment => (Class::Comment, Some(line_length(rest))),
        Rust::BlockComment => (Class::Comment, nested_comment_length(rest)),
        Rust::Quote => (Class::String, string_end(rest, opening, b"\"", Form::Escaped).ok()),
        Rust::RawQuote => {
            let close: Vec<u8> =
                rest[..opening].iter().rev().copied().take_while(|&byte| byte != b'r').collect();
            (Class::String, string_end(rest, opening, &close, Form::Raw).ok())
        }
        Rust::Character => (Class::String, Some(opening)),
        Rust::Lifetime => (Class::Lifetime, Some(opening)),
        Rust::RawIdentifier => (Class::Identifier, Some(opening)),
    })
}

fn nested_comment_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        (at, depth) = match text.get(at..at + 2)? {
            b"/*" => (at + 2, depth + 1),
            b"*/" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

#[cfg(test)]
mod tests {
    use crate::language::{Class, Languages};

    fn quoted<'a>(language: &str, text: &'a str) -> Vec<&'a str> {
        let tokens = Languages::default().named(language).unwrap().highlight(text.as_bytes());
        let quoted =
            tokens.into_iter().filter(|(class, _)| matches!(class, Class::String | Class::Comment));
        quoted.map(|(_, range)| &text[range]).collect()
    }

    #[test]
    fn rust_tells_characters_from_lifetimes() {
        let found =
            quoted("rust", r##"f::<'a>('"', b'\'', 'é', r#"x"y"#) /* a /* b */ c */ r#in"##);
        assert_eq!(found, [r#"'"'"#, r"b'\''", "'é'", r##"r#"x"y"#"##, "/* a /* b */ c */"]);
    }

    #[test]
    fn descriptions_find_long_quotes_and_forgive_lone_ones() {
        assert_eq!(quoted("py", "'''a\n'b''' # c"), ["'''a\n'b'''", "# c"]);
        assert_eq!(quoted("js", "/'/.test(x)\n`a\nb`"), ["`a\nb`"]);
        assert_eq!(quoted("sh", "echo $# <<END\nit's\nEND\n# c"), ["\nit's\nEND", "# c"]);
        assert_eq!(quoted("sh", "echo a#b ${x#y} $((a << b)) # c\nd\n"), ["# c"]);
    }
}
