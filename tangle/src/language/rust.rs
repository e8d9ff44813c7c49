// Tangled from web/tangle/language/rust.web.

use logos::Logos;

use super::cursor::{Class, Form, Found, line_length, nested_comment, string_end};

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

pub(super) fn token(rest: &[u8]) -> Option<Found> {
    let mut lexer = Rust::lexer(rest);
    let token = lexer.next()?.ok()?;
    let opening = lexer.span().end;
    let string = |close: &[u8], form| match string_end(rest, opening, close, form) {
        Ok(end) => Found::Token(Class::String, end),
        Err(_) => Found::Unclosed(Class::String),
    };
    Some(match token {
        Rust::LineComment => Found::Token(Class::Comment, line_length(rest)),
        Rust::BlockComment => nested_comment(rest, b"/*", b"*/"),
        Rust::Quote => string(b"\"", Form::Escaped),
        Rust::RawQuote => {
            let close = rest[..opening].iter().rev().take_while(|&&byte| byte != b'r');
            string(&close.copied().collect::<Vec<_>>(), Form::Raw)
        }
        Rust::Character => Found::Token(Class::String, opening),
        Rust::Lifetime => Found::Token(Class::Lifetime, opening),
        Rust::RawIdentifier => Found::Token(Class::Identifier, opening),
    })
}
