// Tangled from web/tangle/language/cursor.web.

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

pub(super) enum Found {
    Token(Class, usize),
    /// A string or comment that has no end, and is surely a mistake.
    Unclosed(Class),
    /// A string that ends with the quote that it opens with. Within it, `$` and the first of these
    /// brackets open code, which runs to the second.
    Template([u8; 2]),
    /// So many bytes in the language of this name.
    Embedded(&'static str, usize),
}

pub(super) struct Cursor<'a> {
    pub(super) text: &'a [u8],
    pub(super) at: usize,
    /// Closings that were sought in vain, and how far.
    missing: Vec<(Vec<u8>, usize)>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self { text, at: 0, missing: Vec::new() }
    }

    pub(super) fn before(&self) -> &'a [u8] {
        &self.text[..self.at]
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    /// The token whose opening is `open` bytes long, if it is closed.
    pub(super) fn closed(&mut self, open: usize, close: &[u8], form: Form) -> Option<Found> {
        const MOST_FAILURES: usize = 16;
        self.missing.retain(|&(_, until)| until > self.at);
        let has_failed = self.missing.iter().any(|(missing, _)| missing == close);
        if has_failed || self.missing.len() == MOST_FAILURES {
            return None;
        }
        let class = if form == Form::Comment { Class::Comment } else { Class::String };
        let found = string_end(self.text, self.at + open, close, form);
        let end = found.map_err(|until| self.missing.push((close.to_vec(), until))).ok()?;
        Some(Found::Token(class, end - self.at))
    }

    pub(super) fn line_comment(&self) -> Found {
        Found::Token(Class::Comment, line_length(self.rest()))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Line,
    Escaped,
    Raw,
    Comment,
    LineComment,
}

/// The offset just past `close`, or else the offset at which the search was given up.
pub(super) fn string_end(
    text: &[u8],
    mut at: usize,
    close: &[u8],
    form: Form,
) -> Result<usize, usize> {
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

pub(super) fn line_length(text: &[u8]) -> usize {
    memchr::memchr(b'\n', text).unwrap_or(text.len())
}

pub(super) fn nested_comment(text: &[u8], open: &[u8; 2], close: &[u8; 2]) -> Found {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        (at, depth) = match text.get(at..at + 2) {
            None => return Found::Unclosed(Class::Comment),
            Some(pair) if pair == open => (at + 2, depth + 1),
            Some(pair) if pair == close => (at + 2, depth - 1),
            Some(_) => (at + 1, depth),
        };
    }
    Found::Token(Class::Comment, at)
}

/// How many bytes at the start of `text` are `wanted`.
pub(super) fn run(text: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
    text.iter().take_while(|&&byte| wanted(byte)).count()
}

pub(super) fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}
