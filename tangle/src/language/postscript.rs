// Tangled from web/tangle/language/postscript.web.

use std::ops::Range;

use logos::Logos;

use super::host::Host;
use super::inline::{self, Finder};
use crate::model::{Control, Kind};

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(utf8 = false)]
enum Lexeme {
    #[regex(br"[ \t\x0c\x00]+")]
    Blank,
    #[token(b"\n")]
    Newline,
    #[regex(br"/{0,2}([^ \t\x0c\x00\n()<>\[\]{}/%@]|@@)+|//?", priority = 1)]
    Name,
    #[regex(
        br"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[0-9]{1,2}#[0-9A-Za-z]+",
        priority = 2
    )]
    Number,
    #[regex(br"[\[\]{}]|<<|>>")]
    Bracket,
    #[regex(br"\(|<~?")]
    String,
    #[token(b"<=")]
    Outdent,
    #[token(b"%")]
    Comment,
    #[token(b"@")]
    At,
}

/// The first lexeme of `text`, and its length.
fn lexeme(text: &[u8], is_quoted: bool) -> (Option<Lexeme>, usize) {
    let mut lexer = Lexeme::lexer(text);
    let found = lexer.next().and_then(Result::ok);
    let length = lexer.span().end.max(1);
    let bar = text[..length].iter().position(|&byte| is_quoted && byte == b'|');
    match bar.or(is_indent(&text[length - 1..]).then_some(length - 1)) {
        Some(cut @ 1..) if found == Some(Lexeme::Name) => lexeme(&text[..cut], false),
        _ => (found, length),
    }
}

fn is_indent(text: &[u8]) -> bool {
    text.starts_with(b"=>") && !text.starts_with(b"=>>")
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Setting {
    /// Between bars, in prose.
    Quoted,
    Program,
    /// A program that mentions `currentfile`.
    WithData,
}

pub(crate) fn scan<'a>(
    host: &mut impl Host<'a>,
    Range { start: mut at, end }: Range<usize>,
    setting: Setting,
) -> usize {
    let (text, is_quoted, mut data) = (host.text(), setting == Setting::Quoted, Finder::default());
    while at < end && !(is_quoted && text[at] == b'|') {
        let (found, length) = lexeme(&text[at..end], is_quoted);
        if setting == Setting::WithData {
            if let Some(after) = data.end(&text[..end], at) {
                inline::push(host, at..after);
                at = after;
                continue;
            } else if found == Some(Lexeme::Name) && inline::is_binary(&text[at..at + length]) {
                host.error(at..at + 1, inline::BINARY);
                return (at..end)
                    .find(|&at| text[at - 1] == b'\n' && host.opens_section(at))
                    .unwrap_or(end);
            }
        }
        let mut token = |kind, length| {
            host.push(kind, at..at + length);
            at + length
        };
        at = match found {
            Some(Lexeme::Name) if is_indent(&text[at..end]) => {
                token(Kind::Control(Control::Indent), 2)
            }
            Some(Lexeme::Outdent) => token(Kind::Control(Control::Outdent), 2),
            Some(Lexeme::Blank) => at + length,
            Some(Lexeme::Newline) if is_quoted => at + length,
            Some(Lexeme::Newline) => token(Kind::Newline, length),
            Some(Lexeme::Name) => token(Kind::Identifier, length),
            Some(Lexeme::Number) => token(Kind::Number, length),
            Some(Lexeme::Bracket) => token(Kind::Symbol, length),
            Some(Lexeme::String) => string(host, at, end, setting),
            Some(Lexeme::Comment) if is_quoted => token(Kind::Symbol, length),
            Some(Lexeme::Comment) => {
                let close = line_end(host.text(), at..end);
                host.comment(at..at + 1, close..close);
                close
            }
            Some(Lexeme::At) => match host.control(at, end) {
                Some(after) => after,
                None => break,
            },
            None => {
                fault(host, at..at + 1, "this closes a string that was never opened", setting);
                at + 1
            }
        };
    }
    at
}

fn string<'a>(host: &mut impl Host<'a>, at: usize, end: usize, setting: Setting) -> usize {
    let closed = string_length(&host.text()[at..end], |length| host.opens_section(at + length))
        .map(|length| at + length);
    let after = closed.unwrap_or_else(|_| line_end(host.text(), at..end));
    match closed {
        Ok(_) => host.push(Kind::String, at..after),
        Err(message) => fault(host, at..after, message, setting),
    }
    after
}

fn line_end(text: &[u8], range: Range<usize>) -> usize {
    memchr::memchr(b'\n', &text[range.clone()]).map_or(range.end, |length| range.start + length)
}

fn fault<'a>(host: &mut impl Host<'a>, range: Range<usize>, message: &str, setting: Setting) {
    let advice = "; if it is inline data for `currentfile`, put it between `%%BeginData` and `%%EndData` lines";
    host.error(range, &[message, if setting == Setting::WithData { advice } else { "" }].concat());
}

pub(crate) fn string_length(
    text: &[u8],
    opens_section: impl Fn(usize) -> bool,
) -> Result<usize, &'static str> {
    let is_base85 = text.starts_with(b"<~");
    let (mut at, mut depth) = (1 + usize::from(is_base85), 0_usize);
    while at < text.len() && !(text[at - 1] == b'\n' && opens_section(at) && !is_base85) {
        match (text[0], text[at]) {
            (b'(', b'\\') => at += 1,
            (b'(', b'(') => depth += 1,
            (b'(', b')') if depth == 0 => return Ok(at + 1),
            (b'(', b')') => depth -= 1,
            (b'(', _) => {}
            (_, b'~') if is_base85 && text.get(at + 1) == Some(&b'>') => return Ok(at + 2),
            (_, b'!'..=b'u' | b'z') if is_base85 => {}
            (_, b'>') => return Ok(at + 1),
            (_, byte) if byte.is_ascii_hexdigit() || byte.is_ascii_whitespace() => {}
            _ => {
                return Err(
                    "this string is not closed, or holds something that is not one of its digits",
                );
            }
        }
        at += 1;
    }
    Err("this string is not closed")
}
