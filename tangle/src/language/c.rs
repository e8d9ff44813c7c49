// Tangled from web/tangle/language/c.web.

/// A piece of C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    /// Blanks within a line.
    Blanks,
    /// A line feed.
    Newline,
    /// An identifier or a reserved word.
    Word,
    /// A number, with its suffix.
    Number,
    /// An operator or a punctuation mark.
    Sign,
}

/// The rule for the end of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbers {
    /// `ctangle`'s.
    Compiled,
    /// `cweave`'s.
    Printed,
}

static BEGINS: [Lexeme; 256] = {
    let (mut table, mut byte) = ([Lexeme::Sign; 256], 0);
    while byte < 256 {
        table[byte] = match byte as u8 {
            b'\n' => Lexeme::Newline,
            b' ' | b'\t' | 0x0b..=0x0d => Lexeme::Blanks,
            b'0'..=b'9' => Lexeme::Number,
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' | 0x80.. => Lexeme::Word,
            _ => Lexeme::Sign,
        };
        byte += 1;
    }
    table
};

#[inline(always)]
fn past(text: &[u8], mut at: usize, wanted: impl Fn(u8) -> bool) -> usize {
    while at < text.len() && wanted(text[at]) {
        at += 1;
    }
    at
}

/// The kind and the length of the lexeme that begins `text`, which must not be empty.
#[inline(always)]
pub fn lexeme(text: &[u8], numbers: Numbers) -> (Lexeme, usize) {
    let class = |byte: u8| BEGINS[usize::from(byte)];
    let kind = class(text[0]);
    let length = match kind {
        Lexeme::Word => past(text, 1, |byte| matches!(class(byte), Lexeme::Word | Lexeme::Number)),
        Lexeme::Blanks => past(text, 1, |byte| class(byte) == Lexeme::Blanks),
        Lexeme::Newline => 1,
        Lexeme::Number => number_length(text, numbers),
        Lexeme::Sign => match text {
            [b'.', b'0'..=b'9', ..] => return (Lexeme::Number, number_length(text, numbers)),
            [b'-', b'>', b'*', ..] | [b'.', b'.', b'.', ..] => 3,
            [b'-', b'>', ..] | [b'.', b'*', ..] | [b'=' | b'!' | b'<' | b'>', b'=', ..] => 2,
            [first @ (b'+' | b'-' | b':' | b'<' | b'>' | b'&' | b'|'), next, ..]
                if first == next =>
            {
                2
            }
            _ => 1,
        },
    };
    (kind, length)
}

fn number_length(text: &[u8], numbers: Numbers) -> usize {
    let run = |at, set: &[u8]| past(text, at, |byte| byte == b'\'' || set.contains(&byte));
    let (decimal, hex) = (&b".0123456789"[..], &b".0123456789abcdefABCDEF"[..]);
    let with_one_point = |at, digits: &[u8]| match run(at, &digits[1..]) {
        point if text.get(point) == Some(&b'.') => run(point + 1, &digits[1..]),
        end => end,
    };
    let (end, exponents, digits): (_, &[u8], _) = match (text, numbers) {
        ([b'0', b'b' | b'B', ..], _) => (run(2, b"01"), b"", decimal),
        ([b'0', b'x' | b'X', ..], Numbers::Compiled) => (with_one_point(2, hex), b"pP", hex),
        ([b'0', b'x' | b'X', ..], Numbers::Printed) => (run(2, hex), b"pP", decimal),
        ([b'0', b'0'..=b'9', ..], Numbers::Printed) => (run(1, &decimal[1..]), b"", decimal),
        (_, Numbers::Compiled) => (with_one_point(1, decimal), b"eE", decimal),
        (_, Numbers::Printed) => (run(1, decimal), b"eEpP", decimal),
    };
    let end = match text[end..] {
        [letter, b'+' | b'-', ..] if exponents.contains(&letter) => run(end + 2, &digits[1..]),
        [letter, ..] if exponents.contains(&letter) => run(end + 1, &digits[1..]),
        _ => end,
    };
    past(text, end, |byte| b"uUlLfF".contains(&byte))
}
