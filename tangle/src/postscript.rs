// Tangled from web/tangle/postscript.web.

mod pieces;

use std::ops::Range;

use logos::Logos;

use crate::dialect::Syntax;
use crate::findings::Findings;
use crate::layout;
use crate::model::Web;
use crate::output::{File, targets};
use crate::pascal::Options;
use crate::scanner::{Context, Outline, Scanner, opens_section};
use crate::token::{Control, Kind};

pub(crate) struct PostScript;

impl Syntax for PostScript {
    fn has_code(&self, code: u8) -> bool {
        !matches!(code, b'p' | b'$' | b'{' | b'}')
    }

    fn outline(&self, scanner: &mut Scanner, start: usize) -> Outline {
        scanner.classic_outline(start)
    }

    fn code(
        &self,
        scanner: &mut Scanner,
        Range { start, end }: Range<usize>,
        context: Context,
    ) -> usize {
        let start =
            if context == Context::Definition { scanner.definition_head(start) } else { start };
        scanner.postscript(start..end, context)
    }

    fn tangle(&self, web: &Web, _: &Options, findings: &mut Findings) -> Vec<File> {
        let pieces = pieces::of(web, findings);
        layout::expand(web, &pieces, &targets(web, "ps", findings), findings)
    }
}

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

impl Scanner<'_> {
    fn postscript(
        &mut self,
        Range { start: mut at, end }: Range<usize>,
        context: Context,
    ) -> usize {
        let (text, is_quoted) = (self.text, context == Context::Quoted);
        while at < end && !(is_quoted && text[at] == b'|') {
            let (found, length) = lexeme(&text[at..end], is_quoted);
            let mut token = |kind, length| {
                self.push(kind, at..at + length);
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
                Some(Lexeme::String) => self.postscript_string(at, end),
                Some(Lexeme::Comment) if is_quoted => token(Kind::Symbol, length),
                Some(Lexeme::Comment) => {
                    let close = end.min(self.line_end(at));
                    self.comment(at, close..close);
                    close
                }
                Some(Lexeme::At) => match self.control(at, end, context) {
                    Some(after) => after,
                    None => break,
                },
                None => {
                    self.error(at..at + 1, "this closes a string that was never opened");
                    at + 1
                }
            };
        }
        at
    }

    fn postscript_string(&mut self, at: usize, end: usize) -> usize {
        let closed = string_length(&self.text[at..end]).map(|length| at + length);
        let after = closed.unwrap_or_else(|_| end.min(self.line_end(at)));
        match closed {
            Ok(_) => self.push(Kind::String, at..after),
            Err(fault) => self.error(at..after, fault),
        }
        after
    }

    fn definition_head(&mut self, mut at: usize) -> usize {
        let is_regular =
            |byte: u8| !byte.is_ascii_whitespace() && !b"()<>[]{}/%@,=".contains(&byte);
        let mut is_in_list = false;
        for index in 0.. {
            let start = self.skip(at, |byte| byte.is_ascii_whitespace());
            let (kind, end) = match self.byte(start) {
                b'=' => (Kind::Symbol, self.skip(start, |byte| byte == b'=').min(start + 2)),
                b'(' | b',' | b')' => (Kind::Symbol, start + 1),
                byte if is_regular(byte) && (index == 0 || is_in_list) => {
                    (Kind::Identifier, self.skip(start, is_regular))
                }
                _ => break,
            };
            self.push(kind, start..end);
            at = end;
            match self.text[start] {
                b'=' => break,
                byte => is_in_list = byte == b'(' || is_in_list && byte != b')',
            }
        }
        at
    }
}

fn string_length(text: &[u8]) -> Result<usize, &'static str> {
    let is_base85 = text.starts_with(b"<~");
    let (mut at, mut depth) = (1 + usize::from(is_base85), 0_usize);
    while at < text.len() && !(text[at - 1] == b'\n' && opens_section(&text[at..]) && !is_base85) {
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
