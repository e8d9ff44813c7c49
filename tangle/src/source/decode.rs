// Tangled from web/tangle/source/decode.web.

use std::borrow::Cow;

/// The text of a file, or the offset of a byte that breaks its UTF-16.
#[doc(hidden)]
pub fn clean(mut bytes: Vec<u8>) -> Result<Vec<u8>, usize> {
    if let Some(unit) = utf16_order(&bytes) {
        bytes = from_utf16(&bytes, unit)?;
    }
    if bytes.starts_with("\u{feff}".as_bytes()) {
        bytes.drain(..3);
    }
    if memchr::memchr(b'\r', &bytes).is_some() {
        let mut after_return = false;
        bytes.retain_mut(|byte| {
            let is_second_half = after_return && *byte == b'\n';
            after_return = *byte == b'\r';
            if after_return {
                *byte = b'\n';
            }
            !is_second_half
        });
    }
    if bytes.last().is_some_and(|&last| last != b'\n') {
        bytes.push(b'\n');
    }
    Ok(bytes)
}

/// Makes a code unit of two bytes.
pub(crate) type ByteOrder = fn([u8; 2]) -> u16;

pub(crate) fn utf16_order(bytes: &[u8]) -> Option<ByteOrder> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

pub(crate) fn from_utf16(bytes: &[u8], unit: ByteOrder) -> Result<Vec<u8>, usize> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let mut offset = 0;
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let character = character.map_err(|_| offset)?;
        offset += 2 * character.len_utf16();
        text.push(character);
    }
    if odd.is_empty() { Ok(text.into_bytes()) } else { Err(offset) }
}

/// Removes the blanks that end the lines of `text[start..]`.
pub(crate) fn trim_lines(text: &mut Vec<u8>, start: usize, tabs_too: bool) {
    let (mut kept, mut from) = (start, start);
    while let Some(last) = trailing_blank(&text[from..], tabs_too) {
        let length = text[from..from + last]
            .iter()
            .rposition(|&byte| !is_blank(byte, tabs_too))
            .map_or(0, |at| at + 1);
        text.copy_within(from..from + length, kept);
        (kept, from) = (kept + length, from + last + 1);
    }
    text.drain(kept..from);
}

fn is_blank(byte: u8, tabs_too: bool) -> bool {
    (byte == b' ') | tabs_too & ((byte == b'\t') | (byte == b'\x0c'))
}

fn trailing_blank(text: &[u8], tabs_too: bool) -> Option<usize> {
    const BLOCK: usize = 256;
    let is_trailing = |(&byte, &next): (&u8, &u8)| is_blank(byte, tabs_too) & (next == b'\n');
    let mut blocks = text
        .chunks(BLOCK)
        .zip(text.get(1..)?.chunks(BLOCK))
        .map(|(bytes, next)| bytes.iter().zip(next));
    let block =
        blocks.clone().position(|pairs| pairs.fold(false, |any, pair| any | is_trailing(pair)))?;
    Some(block * BLOCK + blocks.nth(block)?.position(is_trailing)?)
}

/// Bytes of a web as text: UTF-8 where they are valid as that, and elsewhere Latin-1, with
/// Windows's additions.
pub fn text_of(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len() + 8);
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match is_chance(character) {
                true => text.extend(character.encode_utf8(&mut [0; 4]).bytes().map(western)),
                false => text.push(character),
            }
        }
        text.extend(chunk.invalid().iter().copied().map(western));
    }
    text.into()
}

pub(crate) fn is_chance(character: char) -> bool {
    matches!(character, '\u{240}'..='\u{27f}' | '\u{7c0}'..='\u{7ff}')
}

fn western(byte: u8) -> char {
    const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let row = byte.checked_sub(0x80).filter(|&place| place < 32);
    row.and_then(|place| WINDOWS.chars().nth(place.into())).unwrap_or(byte.into())
}

pub(crate) fn masked(text: &[u8], encoding: &str) -> Option<Vec<u8>> {
    let name = encoding.to_ascii_lowercase().replace(['-', '_'], "");
    let is_first: fn(u8) -> bool = match &*name {
        "shiftjis" | "sjis" | "cp932" | "ms932" | "windows31j" => {
            |it| matches!(it, 0x81..=0x9f | 0xe0..)
        }
        "gbk" | "gb2312" | "gb18030" | "cp936" | "big5" | "big5hkscs" | "cp950" => |it| it >= 0x81,
        _ => return None,
    };
    let mut is_second = false;
    let mask = |&byte: &u8| {
        let masked = if is_second && byte != b'\n' { byte | 0x80 } else { byte };
        is_second = !is_second && is_first(byte);
        masked
    };
    str::from_utf8(text).is_err().then(|| text.iter().map(mask).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(bytes).collect()
        };
        for saved in [
            "ab\r\n\r\né".into(),
            "ab\r\ré\r".into(),
            "\u{feff}ab\n\né\n".into(),
            wide("\u{feff}ab\r\n\r\né", u16::to_le_bytes),
            wide("ab\n\né", u16::to_be_bytes),
        ] {
            assert_eq!(clean(saved), Ok("ab\n\né\n".into()));
        }
        assert_eq!(clean(vec![0xff, 0xfe, b'a', 0, 0, 0xd8]), Err(4));
    }

    #[test]
    fn trimming_keeps_every_line() {
        let mut text = b"a \nb \t\n \n\x0c\n c\n".to_vec();
        trim_lines(&mut text, 3, true);
        assert_eq!(text, b"a \nb\n\n\n c\n");
    }
}
