// Tangled from web/tangle/language/inline.web.

use std::ops::Range;

use super::cursor::{line_length, run};
use super::host::{Host, SIGN};
use crate::model::Kind;

#[derive(Default)]
pub(super) struct Finder {
    no_base85_before: usize,
    no_block_before: usize,
}

impl Finder {
    /// The end of the data that begins at `at`, if any does.
    pub(super) fn end(&mut self, text: &[u8], at: usize) -> Option<usize> {
        const LONG: usize = 32;
        let (before, rest) = text.split_at(at);
        if let [b'>', next, ..] = rest
            && *next != b'>'
        {
            let ends_hex = before.trim_ascii_end().last().is_some_and(u8::is_ascii_hexdigit);
            if ends_hex && next.is_ascii_whitespace() {
                return Some(at + 1);
            }
        }
        if !before.last()?.is_ascii_whitespace() || rest[0].is_ascii_whitespace() {
            return None;
        }
        let digits = run(rest, |byte| byte.is_ascii_hexdigit());
        let is_hex = digits >= LONG && matches!(rest.get(digits), Some(b'\n' | b'>'));
        self.block(text, at).or(is_hex.then_some(at + digits)).or_else(|| self.base85(text, at))
    }

    fn base85(&mut self, text: &[u8], mut at: usize) -> Option<usize> {
        const LONGEST_WORD: usize = 40;
        let word = run(&text[at..], |byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
        if at < self.no_base85_before || word < LONGEST_WORD && text.get(at + word) == Some(&b'\n')
        {
            return None;
        }
        let end = loop {
            let digits = &text[at..][..run(&text[at..], |byte| matches!(byte, b'!'..=b'u' | b'z'))];
            at += digits.len();
            match text[at..] {
                [b'~', b'>', ..] => break Some(at + 2),
                [b'~', b'\n', b'>', ..] => break Some(at + 3),
                [b'\n', ..] if !is_markup(digits) => {
                    at += run(&text[at..], |byte| byte.is_ascii_whitespace())
                }
                _ => break None,
            }
        };
        self.no_base85_before = at;
        end.filter(|&end| !text[end..][..line_length(&text[end..])].contains(&b')'))
    }

    fn block(&mut self, text: &[u8], at: usize) -> Option<usize> {
        let above = text[..at].trim_ascii_end();
        if at < self.no_block_before || !text[above.len()..at].contains(&b'\n') {
            return None;
        }
        let above = &above[memchr::memrchr(b'\n', above).map_or(0, |end| end + 1)..];
        let is_packet = text[at..].starts_with(b"<?xpacket begin");
        let close: &[u8] = match () {
            () if is_packet => b"<?xpacket end",
            () if above.starts_with(b"%%BeginData") => b"%%EndData",
            () if above.starts_with(b"%%BeginBinary") => b"%%EndBinary",
            () => return None,
        };
        self.no_block_before = at;
        for line in text[at..].split(|&byte| byte == b'\n').take_while(|line| !is_markup(line)) {
            let start = self.no_block_before;
            self.no_block_before += line.len() + 1;
            match memchr::memmem::find(line, close) {
                Some(_) if is_packet => return Some(start + line.len()),
                Some(0) => return Some(start - 1).filter(|&end| end > at),
                _ => {}
            }
        }
        None
    }
}

fn is_markup(line: &[u8]) -> bool {
    matches!(line, [SIGN] | [SIGN, b' ' | b'\t', ..] | [SIGN, b'*', b' ', ..] | [SIGN, b'u'])
        || matches!(line.trim_ascii(), [SIGN, b'<' | b'=', .., SIGN, b'>'])
}

pub(crate) fn is_escaped(data: &[u8]) -> bool {
    data.split(|&byte| byte != SIGN).all(|signs| signs.len() % 2 == 0)
}

pub(super) const BINARY: &str = "this inline data, which `currentfile` reads, is binary, and a web holds only \
    text; write it in base 85 or hexadecimal";

pub(super) fn is_binary(text: &[u8]) -> bool {
    text.iter().any(|byte| matches!(byte, 0..=3 | 5..=8 | 14..=25))
}

pub(super) fn push<'a>(host: &mut impl Host<'a>, Range { start: mut at, end }: Range<usize>) {
    let text = host.text();
    if is_binary(&text[at..end]) {
        return host.error(at..at + 1, BINARY);
    }
    let escape = if is_escaped(&text[at..end]) { SIGN } else { b'\n' };
    while at < end {
        let stop = memchr::memchr2(b'\n', escape, &text[at..end]).map_or(end, |length| at + length);
        let is_sign = stop < end && text[stop] == SIGN;
        if at < stop || is_sign {
            host.push(Kind::Text, at..stop + usize::from(is_sign));
        }
        if stop < end && !is_sign {
            host.push(Kind::Newline, stop..stop + 1);
        }
        at = stop + 1 + usize::from(is_sign);
    }
}
