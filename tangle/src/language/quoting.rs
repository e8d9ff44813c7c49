// Tangled from web/tangle/language/quoting.web.

use super::cursor::{Class, Cursor, Form, Found, is_word, line_length, nested_comment, run};

pub(super) fn c(cursor: &mut Cursor) -> Option<Found> {
    let rest = cursor.rest();
    match rest {
        [b'0'..=b'9', ..] => {
            let is_part = |&at: &usize| match rest[at..] {
                [b'\'' | b'.', next, ..] => next.is_ascii_hexdigit(),
                _ => is_word(rest[at]),
            };
            Some(Found::Token(Class::Number, (0..rest.len()).take_while(is_part).count()))
        }
        [b'R', b'"', tag @ ..]
        | [b'L' | b'u' | b'U', b'R', b'"', tag @ ..]
        | [b'u', b'8', b'R', b'"', tag @ ..] => {
            const LONGEST_TAG: usize = 16;
            let length = tag.iter().take(LONGEST_TAG + 1).position(|&byte| byte == b'(')?;
            let close = [b")", &tag[..length], b"\""].concat();
            cursor.closed(rest.len() - tag.len() + length + 1, &close, Form::Raw)
        }
        _ => None,
    }
}

pub(super) fn lua(cursor: &mut Cursor) -> Option<Found> {
    let rest = cursor.rest();
    let (dashes, form) = if rest.starts_with(b"--") { (2, Form::Comment) } else { (0, Form::Raw) };
    let inside = rest[dashes..].strip_prefix(b"[")?;
    let level = run(inside, |byte| byte == b'=');
    inside[level..].strip_prefix(b"[")?;
    cursor.closed(dashes + level + 2, &[b"]", &inside[..level], b"]"].concat(), form)
}

pub(super) fn sql(cursor: &mut Cursor) -> Option<Found> {
    let rest = cursor.rest();
    match rest {
        [b'E' | b'e', b'\'', ..] => cursor.closed(2, b"'", Form::Escaped),
        [b'$', tag @ ..] if !cursor.before().last().is_some_and(|&last| is_word(last)) => {
            let length = run(tag, is_word);
            let is_quote = tag.get(length) == Some(&b'$') && !tag[0].is_ascii_digit();
            is_quote.then(|| cursor.closed(length + 2, &rest[..length + 2], Form::Raw))?
        }
        _ => None,
    }
}

pub(super) fn haskell(cursor: &mut Cursor) -> Option<Found> {
    let (before, rest) = (cursor.before(), cursor.rest());
    let is_operator = |byte: &u8| b"!#$%&*+./<=>?@\\^|-~:".contains(byte);
    match rest {
        [b'{', b'-', ..] => Some(nested_comment(rest, b"{-", b"-}")),
        [b'-', b'-', ..] if !before.last().is_some_and(is_operator) => {
            let after = rest.get(run(rest, |byte| byte == b'-'));
            (!after.is_some_and(is_operator))
                .then(|| Found::Token(Class::Comment, line_length(rest)))
        }
        [b'\'', b'\\', ..] => cursor.closed(1, b"'", Form::Line),
        [b'\'', _, b'\'', ..] => Some(Found::Token(Class::String, 3)),
        [b'[', quoter @ ..] => {
            let quoter = &quoter[..run(quoter, |byte| is_word(byte) || byte == b'.')];
            let quotes_text = !matches!(quoter, b"" | b"e" | b"d" | b"t" | b"p");
            let open = quoter.len() + 2;
            (quotes_text && rest.get(open - 1) == Some(&b'|'))
                .then(|| cursor.closed(open, b"|]", Form::Raw))?
        }
        _ => {
            let length = run(rest, is_word);
            (length > 0 && rest.get(length) == Some(&b'\'')).then(|| {
                Found::Token(Class::Identifier, run(rest, |byte| is_word(byte) || byte == b'\''))
            })
        }
    }
}
