// Tangled from web/tangle/language/pascal.web.

use std::ops::Range;

use logos::Logos;

use super::host::{Host, SIGN};
use crate::model::Kind;

#[derive(Logos)]
#[logos(utf8 = false, skip br"[ \t\n\x0c\x00\x7f]+")]
enum Lexeme {
    #[regex(br"[A-Za-z][A-Za-z0-9_]*", |_| Kind::Identifier)]
    #[regex(br"[0-9]+", |_| Kind::Number)]
    #[regex(br":=|==|<=|>=|<>|\.\.|\(\*|\*\)|\(\.|\.\)", |_| Kind::Symbol)]
    #[regex(br"[\x01-\x7e]", |_| Kind::Symbol, priority = 0)]
    Token(Kind),
    #[regex(br"[0-9]+[Ee]")]
    DigitsAndExponent,
    #[regex(br"[\x80-\xff]+")]
    Foreign,
    #[regex(br#"['"{}|@]"#)]
    Special,
}

/// Gives the host the tokens of the code that begins the range, and returns where that code ends.
pub(crate) fn scan<'a>(
    host: &mut impl Host<'a>,
    Range { start, end }: Range<usize>,
    is_quoted: bool,
) -> usize {
    let mut lexer = Lexeme::lexer(&host.text()[..end]);
    lexer.bump(start);
    while let Some(lexeme) = lexer.next() {
        let range = lexer.span();
        match lexeme {
            Ok(Lexeme::Token(kind)) => host.push(kind, range),
            Ok(Lexeme::DigitsAndExponent) => {
                host.push(Kind::Number, range.start..range.end - 1);
                host.push(Kind::Exponent, range.end - 1..range.end);
            }
            Ok(Lexeme::Foreign) => host.warn(range, "Pascal code is ASCII, so this is left out"),
            Ok(Lexeme::Special) => match special(host, range.start, end, is_quoted) {
                Some(after) => lexer.bump(exponent(host, after, end) - range.end),
                None => return range.start,
            },
            Err(()) => host.push(Kind::Symbol, range),
        }
    }
    end
}

fn exponent<'a>(host: &mut impl Host<'a>, at: usize, end: usize) -> usize {
    let [b'0'..=b'9', b'e' | b'E', ..] = host.text()[at - 1..end] else {
        return at;
    };
    host.push(Kind::Exponent, at..at + 1);
    at + 1
}

fn special<'a>(host: &mut impl Host<'a>, at: usize, end: usize, is_quoted: bool) -> Option<usize> {
    match (host.text()[at], is_quoted) {
        (b'\'' | b'"', _) => return Some(string(host, at, end)),
        (SIGN, _) if host.text()[at + 1] != SIGN => return host.control(at, end),
        (SIGN, _) => {
            host.push(Kind::Symbol, at..at + 1);
            return Some(end.min(at + 2));
        }
        (b'|', true) => return None,
        (b'{', false) => return Some(comment(host, at)),
        (b'}', _) => host.error(at..at + 1, "this `}` closes no comment"),
        _ => host.push(Kind::Symbol, at..at + 1),
    }
    Some(at + 1)
}

fn string<'a>(host: &mut impl Host<'a>, open: usize, end: usize) -> usize {
    let quote = host.text()[open];
    let mut at = open + 1;
    while at < end && host.text()[at] != b'\n' {
        let byte = host.text()[at];
        let is_doubled = (byte == quote || byte == SIGN) && host.text()[at + 1] == byte;
        if byte == quote && !is_doubled {
            host.push(Kind::String, open..at + 1);
            return at + 1;
        } else if byte == SIGN && !is_doubled {
            host.error(at..at + 1, "in a string, `@` must be written `@@`");
        }
        at += 1 + usize::from(is_doubled);
    }
    host.error(open..at, "this string is not closed");
    at.min(end)
}

fn comment<'a>(host: &mut impl Host<'a>, open: usize) -> usize {
    let (mut at, mut depth) = (open + 1, 0_usize);
    let text = host.text();
    let is_special = |byte: &u8| matches!(*byte, b'\\' | SIGN | b'{' | b'}');
    while let Some(distance) = text.get(at..).and_then(|rest| rest.iter().position(is_special)) {
        at += distance;
        match text[at] {
            SIGN if host.opens_section(at) => break,
            b'\\' if host.text()[at + 1] == SIGN => {}
            b'\\' | SIGN => at += 1,
            b'{' => depth += 1,
            b'}' if depth > 0 => depth -= 1,
            b'}' => {
                host.comment(open..open + 1, at..at + 1);
                return at + 1;
            }
            _ => {}
        }
        at += 1;
    }
    host.error(open..open + 1, "this comment is not closed");
    if at < text.len() && host.opens_section(at) { at } else { text.len() }
}
