// Tangled from web/weave/tex/text.web.
use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;

fn is_longer(out: &str, length: usize) -> bool {
    let tail = out.len().checked_sub(length).map(|start| &out.as_bytes()[start..]);
    tail.is_some_and(|tail| memchr::memrchr(b'\n', tail).is_none())
}

/// Ends a long line, unseen. What is written next must not be a blank.
pub(super) fn breathe(out: &mut String) {
    if is_longer(out, 160) {
        out.push_str("%\n");
    }
}

pub(super) fn escaped(text: &str) -> String {
    let mut tex = String::new();
    roman(&mut tex, text);
    tex
}

pub(super) fn roman(out: &mut String, text: &str) {
    for character in text.nfc() {
        if character.is_ascii_whitespace() {
            out.push(if is_longer(out, 80) { '\n' } else { ' ' });
            continue;
        }
        breathe(out);
        let joins = |last| matches!((last, character), ('-', '-' | '–' | '—'));
        let quotes = |last| {
            matches!((last, character), ('`' | '!' | '?', '‘' | '“') | ('\'', '\'' | '’' | '”'))
        };
        if out.trim_end_matches("%\n").ends_with(|last| joins(last) || quotes(last)) {
            out.push_str(r"\kern0pt ");
        }
        match character {
            '‘' => out.push('`'),
            '’' => out.push('\''),
            '“' => out.push_str("``"),
            '”' => out.push_str("''"),
            '–' => out.push_str("--"),
            '—' => out.push_str("---"),
            '$' => out.push_str(r"{\tenrm\char36}"),
            '#' | '%' | '&' => _ = write!(out, r"{{\char{}}}", character as u8),
            '<' | '>' | '|' => _ = write!(out, r"\wwmath{{{character}}}"),
            '{' => out.push_str(r"\wwmath{\lbrace}"),
            '}' => out.push_str(r"\wwmath{\rbrace}"),
            '`' => out.push_str(r"\wwtyped{18}"),
            '\\' | '^' | '_' | '~' | '"' => _ = write!(out, r"\wwtyped{{{}}}", character as u8),
            _ => other(out, character),
        }
    }
}

fn other(out: &mut String, character: char) {
    if character.is_control() {
        _ = write!(out, r"\wwunknown{{{:04X}}}", u32::from(character));
    } else {
        out.push(character);
    }
}

pub(super) fn typewriter(out: &mut String, text: &str, column: &mut usize) {
    let mut unbroken = 0;
    for character in text.nfc() {
        breathe(out);
        let width = if character == '\t' { 4 - *column % 4 } else { 1 };
        *column += width;
        unbroken += 1;
        match character {
            ' ' | '\t' | '\n' | '\r' | '\x0C' => {
                out.extend(std::iter::repeat_n(r"\ ", width));
                unbroken = 0;
            }
            '\'' => out.push_str(r"\char13 "),
            '`' => out.push_str(r"\char18 "),
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => {
                _ = write!(out, r"\char{} ", character as u8);
            }
            _ => other(out, character),
        }
        if unbroken > 16 && (unbroken % 16 == 0 || "/_.,:-".contains(character)) {
            out.push_str(r"\wwbreak ");
        }
    }
}

pub(super) fn hexadecimal(bytes: &[u8]) -> String {
    let mut out = String::new();
    for byte in bytes {
        breathe(&mut out);
        _ = write!(out, "{byte:02X}");
    }
    out
}

pub(super) fn pdf_text(text: &str) -> String {
    let units = [0xFEFF].into_iter().chain(text.encode_utf16());
    hexadecimal(&units.flat_map(u16::to_be_bytes).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_become_characters() {
        let (mut set, mut typed) = (String::new(), String::new());
        roman(&mut set, r"\end^^5c--");
        assert_eq!(set, r"\wwtyped{92}end\wwtyped{94}\wwtyped{94}5c-\kern0pt -");
        typewriter(&mut typed, "a\t%", &mut 0);
        assert_eq!(typed, r"a\ \ \ \char37 ");
    }

    #[test]
    fn an_endless_line_is_written_as_short_ones() {
        let mut out = String::new();
        roman(&mut out, &("word ".repeat(500) + &"x".repeat(5000)));
        assert!(out.lines().all(|line| (1..200).contains(&line.len())));
    }
}
