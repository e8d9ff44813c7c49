// Tangled from web/tangle/language/lexer.web.

use std::ops::Range;

use logos::Logos;

use super::cursor::{Class, Cursor, Form, Found, run};
use super::documents::{Html, Yaml};
use super::javascript::Script;
use super::shell::Shell;
use super::{quoting, rust, shipped};
use crate::model::{Family, Language};
use crate::source::limits::NESTING;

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
    language: Language,
    /// The bytes with which one of its strings or comments may begin.
    may_open: [bool; 256],
    cursor: Cursor<'a>,
    /// While we are in a script or a style sheet, the language and the text around it.
    outer: Option<(Language, &'a [u8])>,
    /// How many templates are open around us, or `None` once one has proved to have no end.
    templates: Option<usize>,
    script: Script,
    shell: Shell<'a>,
    yaml: Yaml,
    html: Html,
}

pub(crate) struct Token {
    pub(crate) class: Class,
    pub(crate) range: Range<usize>,
    pub(crate) is_closed: bool,
    /// The code within a string, such as the `n` of `` `${n} items` ``.
    pub(crate) holes: Vec<Range<usize>>,
}

impl Language {
    pub(crate) fn lexer<'a>(&self, text: &'a [u8]) -> Lexer<'a> {
        let (language, cursor) = (self.clone(), Cursor::new(text));
        let (script, shell, yaml, html) = Default::default();
        let (may_open, templates) = (first_bytes(self), Some(0));
        Lexer { language, may_open, cursor, outer: None, templates, script, shell, yaml, html }
    }

    /// Cuts `text` into classified ranges, which cover all of it in order.
    pub fn highlight(&self, text: &[u8]) -> Vec<(Class, Range<usize>)> {
        let mut lexer = self.lexer(text);
        std::iter::from_fn(|| lexer.next_token()).map(|token| (token.class, token.range)).collect()
    }
}

/// The opening, the closing and the form of each string and comment.
fn delimiters(language: &Language) -> impl Iterator<Item = (&str, &str, Form)> {
    fn quotes(quotes: &[String], form: Form) -> impl Iterator<Item = (&str, &str, Form)> {
        quotes.iter().map(move |quote| (&**quote, &**quote, form))
    }
    let described = &*language.description;
    let blocks = described.block_comments.iter();
    quotes(&described.strings, Form::Line)
        .chain(quotes(&described.multiline_strings, Form::Escaped))
        .chain(quotes(&described.raw_strings, Form::Raw))
        .chain(blocks.map(|(open, close)| (&**open, &**close, Form::Comment)))
        .chain(quotes(&described.line_comments, Form::LineComment))
}

fn first_bytes(language: &Language) -> [bool; 256] {
    let mut table = [false; 256];
    for byte in delimiters(language).filter_map(|(open, ..)| open.bytes().next()) {
        table[usize::from(byte)] = true;
    }
    table
}

impl Lexer<'_> {
    pub(crate) fn next_token(&mut self) -> Option<Token> {
        let start = self.cursor.at;
        if start >= self.cursor.text.len() {
            (self.language, self.cursor.text) = self.outer.take()?;
            self.may_open = first_bytes(&self.language);
            return self.next_token();
        }
        let mut holes = Vec::new();
        let found = self.own_token().or_else(|| self.delimited());
        let (class, length) = match found {
            Some(Found::Token(class, length)) => (class, Some(length)),
            Some(Found::Unclosed(class)) => (class, None),
            Some(Found::Template(brackets)) => self.template(brackets, &mut holes),
            Some(Found::Embedded(name, length)) => {
                let language = std::mem::replace(&mut self.language, shipped::named(name));
                self.outer = Some((language, self.cursor.text));
                self.may_open = first_bytes(&self.language);
                self.cursor.text = &self.cursor.text[..start + length];
                self.script = Script::default();
                return self.next_token();
            }
            None => self.common(),
        };
        self.cursor.at = length.map_or(self.cursor.text.len(), |length| start + length);
        if self.language.family == Family::JavaScript {
            self.script.saw(class, &self.cursor.text[start..self.cursor.at]);
        }
        Some(Token { class, range: start..self.cursor.at, is_closed: length.is_some(), holes })
    }

    pub(crate) fn skip_name(&mut self, end: usize) {
        self.cursor.at = end;
        self.script.saw_name();
    }

    /// The language of the latest token.
    pub(crate) fn language(&self) -> &Language {
        &self.language
    }

    fn own_token(&mut self) -> Option<Found> {
        let cursor = &mut self.cursor;
        match self.language.family {
            Family::Described => None,
            Family::Rust => rust::token(cursor.rest()),
            Family::C => quoting::c(cursor),
            Family::Lua => quoting::lua(cursor),
            Family::Haskell => quoting::haskell(cursor),
            Family::Sql => quoting::sql(cursor),
            Family::JavaScript => self.script.token(cursor),
            Family::Shell => self.shell.token(cursor),
            Family::Yaml => self.yaml.token(cursor),
            Family::Html => self.html.token(cursor),
        }
    }

    fn common(&self) -> (Class, Option<usize>) {
        let mut lexer = Common::lexer(self.cursor.rest());
        let keywords = &self.language.description.keywords;
        let has = |word: &[u8]| keywords.binary_search_by(|it| it.as_bytes().cmp(word)).is_ok();
        let is_keyword = |word: &[u8]| {
            has(word) || self.language.family == Family::Sql && has(&word.to_ascii_lowercase())
        };
        let class = match lexer.next() {
            Some(Ok(Common::Space)) => Class::Space,
            Some(Ok(Common::Number)) => Class::Number,
            Some(Ok(Common::Word)) if is_keyword(lexer.slice()) => Class::Keyword,
            Some(Ok(Common::Word)) => Class::Identifier,
            _ => return (Class::Symbol, Some(1)),
        };
        (class, Some(lexer.span().end))
    }

    fn delimited(&mut self) -> Option<Found> {
        let rest = self.cursor.rest();
        if !self.may_open[usize::from(rest[0])] {
            return None;
        }
        let (open, close, form) = delimiters(&self.language)
            .filter(|(open, ..)| rest.starts_with(open.as_bytes()))
            .max_by_key(|(open, ..)| open.len())?;
        let before = self.cursor.before();
        match (form, before) {
            _ if before.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1 => None,
            (Form::LineComment, [.., b'$'] | [.., b'$', b'{']) => None,
            (Form::LineComment, _) => Some(self.cursor.line_comment()),
            _ => self.cursor.closed(open.len(), close.as_bytes(), form),
        }
    }

    fn template(
        &mut self,
        brackets: [u8; 2],
        holes: &mut Vec<Range<usize>>,
    ) -> (Class, Option<usize>) {
        let (start, depth) = (self.cursor.at, self.templates);
        self.templates = depth.map(|depth| depth + 1).filter(|&depth| depth <= NESTING);
        let end = self.template_end(brackets, holes);
        self.templates = end.and(self.templates).and(depth);
        self.cursor.at = start;
        if let Some(end) = end {
            return (Class::String, Some(end - start));
        }
        holes.clear();
        match self.cursor.closed(1, &[self.cursor.text[start]], Form::Escaped) {
            Some(Found::Token(class, length)) => (class, Some(length)),
            _ => (Class::Symbol, Some(1)),
        }
    }

    fn template_end(&mut self, brackets: [u8; 2], holes: &mut Vec<Range<usize>>) -> Option<usize> {
        let (text, mut at) = (self.cursor.text, self.cursor.at + 1);
        let quote = text[at - 1];
        loop {
            self.templates?;
            at += run(text.get(at..)?, |byte| ![quote, b'\\', b'$'].contains(&byte));
            at = match text[at..] {
                [] => return None,
                [b'\\', ..] => at + 2,
                [b'$', open, ..] if open == brackets[0] => {
                    let end = self.hole_end(at + 1, brackets)?;
                    holes.push(at + 2..end);
                    end + 1
                }
                [b'$', ..] => at + 1,
                _ => return Some(at + 1),
            };
        }
    }

    /// The offset of the bracket that matches the one at `at`.
    fn hole_end(&mut self, at: usize, [open, close]: [u8; 2]) -> Option<usize> {
        self.cursor.at = at;
        let mut depth = 0_usize;
        while self.cursor.at < self.cursor.text.len() && self.templates.is_some() {
            let Token { class, range, .. } = self.next_token()?;
            match self.cursor.text[range.start] {
                byte if class == Class::Symbol && byte == open => depth += 1,
                byte if class == Class::Symbol && byte == close && depth <= 1 => {
                    return Some(range.start);
                }
                byte if class == Class::Symbol && byte == close => depth -= 1,
                _ => {}
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use crate::{Class, Languages};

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
        assert_eq!(quoted("js", "/'/.test(x)\n`a\nb`"), ["/'/", "`a\nb`"]);
        assert_eq!(quoted("sh", "echo $# <<END\nit's\nEND\n# c"), ["\nit's\nEND", "# c"]);
        assert_eq!(quoted("sh", "echo a#b ${x#y} $((a << b)) # c\nd\n"), ["# c"]);
    }
}
