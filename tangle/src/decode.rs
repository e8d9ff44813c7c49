// Tangled from web/tangle/decode.web.

use std::borrow::Cow;

/// The text of a file, or the offset of a byte that breaks its UTF-16.
pub(crate) fn clean(mut bytes: Vec<u8>) -> Result<Vec<u8>, usize> {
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
type ByteOrder = fn([u8; 2]) -> u16;

fn utf16_order(bytes: &[u8]) -> Option<ByteOrder> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn from_utf16(bytes: &[u8], unit: ByteOrder) -> Result<Vec<u8>, usize> {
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

/// Bytes of a web as text: UTF-8 if they are valid as that, and otherwise Latin-1.
pub fn text_of(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> { text.encode_utf16().flat_map(bytes).collect() };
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
}
