// Tangled from web/tangle/language/shell.web.

use super::cursor::{Class, Cursor, Form, Found, run};

#[derive(Default)]
pub(super) struct Shell<'a> {
    /// The words that end the documents which start on the next line, as they are written, and
    /// whether each may be indented.
    pending: Vec<(&'a [u8], bool)>,
    in_arithmetic: bool,
}

impl<'a> Shell<'a> {
    pub(super) fn token(&mut self, cursor: &mut Cursor<'a>) -> Option<Found> {
        let (before, rest) = (cursor.before(), cursor.rest());
        self.in_arithmetic = rest.starts_with(b"((")
            || self.in_arithmetic && !matches!(rest, [b')', b')', ..] | [b'\n', ..]);
        let is_escaped = || before.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
        match rest {
            [b'"' | b'$' | b'\n', ..] if is_escaped() => None,
            [b'"', ..] => Some(Found::Template(*b"()")),
            [b'$', b'\'', ..] => cursor.closed(2, b"'", Form::Escaped),
            [b'#', ..] if before.last().is_none_or(|last| b" \t\n;&|(".contains(last)) => {
                Some(cursor.line_comment())
            }
            [b'<', b'<', after @ ..] if !self.in_arithmetic && !before.ends_with(b"<") => {
                self.expect(after);
                None
            }
            [b'\n', ..] if !self.pending.is_empty() => Some(self.documents(rest)),
            _ => None,
        }
    }

    fn expect(&mut self, after: &'a [u8]) {
        let is_indented = after.starts_with(b"-");
        let after = &after[usize::from(is_indented)..];
        let word = &after[run(after, |byte| byte == b' ' || byte == b'\t')..];
        let mut quote = None;
        let is_part = |&&byte: &&u8| {
            if b"'\"".contains(&byte) && quote.is_none_or(|open| open == byte) {
                quote = quote.xor(Some(byte));
            }
            byte != b'\n' && (quote.is_some() || !b" \t;&|<>()".contains(&byte))
        };
        const LONGEST: usize = 256;
        let word = &word[..word.iter().take(LONGEST).take_while(is_part).count()];
        if word.first().is_some_and(|first| !b"$@".contains(first) && !first.is_ascii_digit()) {
            self.pending.push((word, is_indented));
        }
    }

    fn documents(&mut self, rest: &[u8]) -> Found {
        let mut lines = rest[1..].split(|&byte| byte == b'\n');
        let mut length = 0;
        for (word, is_indented) in self.pending.drain(..) {
            let end: Vec<u8> =
                word.iter().copied().filter(|byte| !b"'\"\\".contains(byte)).collect();
            for line in lines.by_ref() {
                length += 1 + line.len();
                if end == if is_indented { line.trim_ascii_start() } else { line } {
                    break;
                }
            }
        }
        Found::Token(Class::String, length)
    }
}
