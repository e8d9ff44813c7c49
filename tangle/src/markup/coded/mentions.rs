// Tangled from web/tangle/markup/coded/mentions.web.

use std::ops::Range;

use crate::markup::scanner::Mention;
use crate::source::Span;

/// The name that is spelt in `range`, brackets included.
pub(crate) fn mention(source: &[u8], range: Range<usize>) -> Mention {
    let (open, spelt) = source[range.clone()].split_at(2);
    let closed = spelt.strip_suffix(b"@>");
    let spelt = closed.unwrap_or(spelt);
    let mut text = spelt.trim_ascii().to_vec();
    let is_ragged = |(&byte, &next): (&u8, &u8)| (byte < b' ') | (byte == b' ') & (next == b' ');
    if text.iter().zip(text.iter().skip(1)).map(is_ragged).fold(false, |any, ragged| any | ragged) {
        let words = text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        text = words.collect::<Vec<_>>().join(&b' ');
    }
    let is_abbreviated = text.len() > 3 && text.ends_with(b"...");
    text.truncate(text.len() - if is_abbreviated { 3 } else { 0 });
    Mention {
        words: range.start + 2..range.start + 2 + spelt.len(),
        span: Span::of(range),
        text,
        is_abbreviated,
        is_closed: closed.is_some(),
        is_file: open == b"@(",
    }
}
