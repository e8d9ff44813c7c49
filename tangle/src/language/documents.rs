// Tangled from web/tangle/language/documents.web.

use super::cursor::{Class, Cursor, Form, Found, line_length, run};

#[derive(Default)]
pub(super) struct Yaml {
    /// The offset at which the present line begins.
    line: usize,
    /// The column of the key whose block scalar we are in.
    block: Option<usize>,
}

impl Yaml {
    pub(super) fn token(&mut self, cursor: &mut Cursor) -> Option<Found> {
        let (before, rest) = (cursor.before(), cursor.rest());
        let follows_blank = before.last().is_none_or(u8::is_ascii_whitespace);
        match (rest[0], before[self.line..].trim_ascii_end().last()) {
            (b'\n', _) => self.end_line(&before[self.line..], cursor),
            _ if self.block.is_some() => {}
            (b'#', _) if follows_blank => return Some(cursor.line_comment()),
            (quote @ (b'"' | b'\''), last) if opens_scalar(last, follows_blank) => {
                return cursor.closed(1, &[quote], Form::Line);
            }
            _ => {}
        }
        None
    }

    fn end_line(&mut self, line: &[u8], cursor: &Cursor) {
        let line = &line[..memchr::memmem::find(line, b" #").unwrap_or(line.len())];
        let mut words = line.trim_ascii().rsplit(u8::is_ascii_whitespace);
        if let Some([b'|' | b'>', marks @ ..]) = words.next()
            && marks.iter().all(|mark| b"+-123456789".contains(mark))
        {
            let has_key = line.contains(&b':');
            self.block.get_or_insert(run(line, |byte| byte == b' ' || has_key && byte == b'-'));
        }
        self.line = cursor.at + 1;
        let next = &cursor.rest()[1..];
        let indent = run(next, |byte| byte == b' ');
        self.block.take_if(|key| indent <= *key && indent < line_length(next));
    }
}

fn opens_scalar(last: Option<&u8>, follows_blank: bool) -> bool {
    last.is_none_or(|last| b"[{,".contains(last) || follows_blank && b":-?".contains(last))
}

const ELEMENTS: [(&str, Option<&str>); 4] =
    [("script", Some("javascript")), ("style", Some("css")), ("pre", None), ("textarea", None)];

#[derive(Default)]
pub(super) struct Html {
    is_in_tag: bool,
    /// The latest opening tag's row of `ELEMENTS`.
    element: Option<(&'static str, Option<&'static str>)>,
}

impl Html {
    pub(super) fn token(&mut self, cursor: &mut Cursor) -> Option<Found> {
        let rest = cursor.rest();
        if let Some((name, language)) = self.element.take_if(|_| !self.is_in_tag)
            && let length @ 1.. = contents_length(rest, name)
        {
            return Some(match language {
                Some(language) => Found::Embedded(language, length),
                None => Found::Token(Class::String, length),
            });
        }
        match rest {
            [quote @ (b'"' | b'\''), ..]
                if self.is_in_tag && cursor.before().trim_ascii_end().ends_with(b"=") =>
            {
                return cursor.closed(1, &[*quote], Form::Raw);
            }
            [b'>', ..] => self.is_in_tag = false,
            [b'<', b'!', b'-', b'-', ..] => return cursor.closed(2, b"-->", Form::Comment),
            [b'<', tag @ ..] if tag.first().is_some_and(u8::is_ascii_alphabetic) => {
                let tag = &tag[..run(tag, |byte| byte.is_ascii_alphanumeric() || byte == b'-')];
                self.element = ELEMENTS
                    .into_iter()
                    .find(|(name, _)| tag.eq_ignore_ascii_case(name.as_bytes()));
                self.is_in_tag = true;
            }
            _ => {}
        }
        None
    }
}

fn contents_length(text: &[u8], name: &str) -> usize {
    let closes = |&at: &usize| {
        text.get(at + 2..at + 2 + name.len())
            .is_some_and(|it| it.eq_ignore_ascii_case(name.as_bytes()))
    };
    memchr::memmem::find_iter(text, b"</").find(closes).unwrap_or(text.len())
}
