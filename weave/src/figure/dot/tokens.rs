// Tangled from web/weave/figure/dot/tokens.web.
use crate::figure::fault::Fault;

#[derive(Clone, Copy)]
pub(super) struct Token<'s> {
    pub(super) offset: usize,
    /// As it was typed, with any quotation marks. It is empty at the end of the source.
    pub(super) text: &'s str,
}

fn skip_blanks(mut rest: &str) -> &str {
    loop {
        rest = rest.trim_start();
        let closer = match rest.as_bytes() {
            [b'#', ..] | [b'/', b'/', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return rest,
        };
        rest = rest.split_once(closer).map_or("", |it| it.1);
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.') || !c.is_ascii() && !c.is_whitespace()
}

pub(super) fn token_at(source: &str, offset: usize) -> Result<Token<'_>, Fault> {
    let rest = skip_blanks(&source[offset..]);
    let offset = source.len() - rest.len();
    let word = |from: usize| rest.len() - rest[from..].trim_start_matches(is_in_word).len();
    let length = match rest.as_bytes() {
        [] => 0,
        [b'-', b'>' | b'-', ..] => 2,
        [b'-', b'0'..=b'9' | b'.', ..] => word(1),
        [b'<', ..] => return Err(Fault::new(offset, "labels in HTML are not supported")),
        [b'"', inside @ ..] => {
            let mut is_escaped = false;
            let end = inside.iter().position(|&byte| {
                let ends = byte == b'"' && !is_escaped;
                is_escaped = byte == b'\\' && !is_escaped;
                ends
            });
            2 + end.ok_or_else(|| Fault::new(offset, "this string is never closed"))?
        }
        _ => word(0).max(1),
    };
    Ok(Token { offset, text: &rest[..length] })
}

pub(super) const OWN_NAME: &str = "\u{1}";

impl Token<'_> {
    pub(super) fn name(self) -> Option<String> {
        let Some(quoted) = self.text.strip_prefix('"') else {
            return self.text.ends_with(is_in_word).then(|| self.text.into());
        };
        let (mut name, mut rest) = (String::new(), quoted[..quoted.len() - 1].chars());
        while let Some(c) = rest.next() {
            match (c, if c == '\\' { rest.next() } else { None }) {
                (_, Some('n' | 'l' | 'r')) => name.push('\n'),
                (_, Some('N')) => name.push_str(OWN_NAME),
                (_, Some('\n')) => {}
                (_, Some(c)) | (c, None) => name.push(if c == '\t' { ' ' } else { c }),
            }
        }
        Some(name)
    }
}
