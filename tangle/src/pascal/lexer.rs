// Tangled from web/tangle/pascal/lexer.web.

use std::ops::Range;

use logos::Logos;

use crate::findings::Stops;
use crate::scanner::{Context, Scanner, opens_section};
use crate::token::Kind;

#[derive(Logos)]
#[logos(utf8 = false, skip br"[ \t\n\x0c\x00\x7f]+")]
enum Lexeme {
    #[regex(br"[A-Za-z][A-Za-z0-9_]*")]
    Word,
    #[regex(br"[0-9]+")]
    Digits,
    #[regex(br"[0-9]+[Ee]")]
    DigitsAndExponent,
    #[regex(br":=|==|<=|>=|<>|\.\.|\(\*|\*\)|\(\.|\.\)")]
    Pair,
    #[regex(br"[\x80-\xff]+")]
    Foreign,
    #[regex(br#"['"{}|@]"#)]
    Special,
    #[regex(br"[\x01-\x7e]", priority = 0)]
    Other,
}

impl Scanner<'_> {
    pub(super) fn pascal(&mut self, Range { start, end }: Range<usize>, context: Context) -> usize {
        let mut lexer = Lexeme::lexer(&self.text[..end]);
        lexer.bump(start);
        while let Some(lexeme) = lexer.next() {
            let range = lexer.span();
            match lexeme {
                Ok(Lexeme::Word) => self.push(Kind::Identifier, range),
                Ok(Lexeme::Digits) => self.push(Kind::Number, range),
                Ok(Lexeme::DigitsAndExponent) => {
                    self.push(Kind::Number, range.start..range.end - 1);
                    self.push(Kind::Exponent, range.end - 1..range.end);
                }
                Ok(Lexeme::Foreign) => {
                    self.report(Stops::Neither, range, "Pascal code is ASCII, so this is left out")
                }
                Ok(Lexeme::Special) => match self.pascal_special(range.start, end, context) {
                    Some(after) => lexer.bump(self.exponent(after, end) - range.end),
                    None => return range.start,
                },
                Ok(Lexeme::Pair | Lexeme::Other) | Err(()) => self.push(Kind::Symbol, range),
            }
        }
        end
    }

    fn exponent(&mut self, at: usize, end: usize) -> usize {
        let [b'0'..=b'9', b'e' | b'E', ..] = self.text[at - 1..end] else {
            return at;
        };
        self.push(Kind::Exponent, at..at + 1);
        at + 1
    }

    fn pascal_special(&mut self, at: usize, end: usize, context: Context) -> Option<usize> {
        match (self.text[at], context) {
            (b'\'' | b'"', _) => return Some(self.pascal_string(at, end)),
            (b'@', _) if self.byte(at + 1) != b'@' => return self.control(at, end, context),
            (b'@', _) => {
                self.push(Kind::Symbol, at..at + 1);
                return Some(end.min(at + 2));
            }
            (b'|', Context::Quoted) => return None,
            (b'{', Context::Code | Context::Definition) => return Some(self.pascal_comment(at)),
            (b'}', _) => self.error(at..at + 1, "this `}` closes no comment"),
            _ => self.push(Kind::Symbol, at..at + 1),
        }
        Some(at + 1)
    }

    fn pascal_string(&mut self, open: usize, end: usize) -> usize {
        let quote = self.text[open];
        let mut at = open + 1;
        while at < end && self.text[at] != b'\n' {
            let byte = self.text[at];
            let is_doubled = (byte == quote || byte == b'@') && self.byte(at + 1) == byte;
            if byte == quote && !is_doubled {
                self.push(Kind::String, open..at + 1);
                return at + 1;
            } else if byte == b'@' && !is_doubled {
                self.error(at..at + 1, "in a string, `@` must be written `@@`");
            }
            at += 1 + usize::from(is_doubled);
        }
        self.error(open..at, "this string is not closed");
        at.min(end)
    }

    fn pascal_comment(&mut self, open: usize) -> usize {
        let (mut at, mut depth) = (open + 1, 0_usize);
        while at < self.text.len() && !opens_section(&self.text[at..]) {
            match self.text[at] {
                b'\\' if self.byte(at + 1) == b'@' => {}
                b'\\' | b'@' => at += 1,
                b'{' => depth += 1,
                b'}' if depth > 0 => depth -= 1,
                b'}' => {
                    self.comment(open, at..at + 1);
                    return at + 1;
                }
                _ => {}
            }
            at += 1;
        }
        self.error(open..open + 1, "this comment is not closed");
        at.min(self.text.len())
    }
}
