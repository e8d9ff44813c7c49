// Tangled from web/weave/tex/lines.web.
pub(super) struct Lines {
    bytes: Vec<u8>,
    start: usize,
    width: usize,
    /// Whether a line has had to be broken in the middle of a word.
    pub(super) split_a_word: bool,
}

impl Lines {
    pub(super) fn new(width: usize, capacity: usize) -> Self {
        Self {
            bytes: Vec::with_capacity(capacity),
            start: 0,
            width,
            split_a_word: false,
        }
    }

    pub(super) fn line(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    pub(super) fn position(&self) -> (usize, usize) {
        (self.start, self.bytes.len())
    }

    /// Takes `suffix` off the current line, if the line ends with it.
    pub(super) fn retract(&mut self, suffix: &[u8]) -> bool {
        let is_there = self.line().ends_with(suffix);
        if is_there {
            self.bytes.truncate(self.bytes.len() - suffix.len());
        }
        is_there
    }

    pub(super) fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    #[inline]
    pub(super) fn put(&mut self, text: &[u8]) {
        if text.len() <= self.room() {
            self.bytes.extend_from_slice(text);
        } else {
            self.put_across(text, b"");
        }
    }

    /// Like `put`, but drops the blanks and tabs that would begin a line.
    pub(super) fn put_prose(&mut self, text: &[u8]) {
        self.put_across(text, b" \t");
    }

    fn put_across(&mut self, mut text: &[u8], dropped: &[u8]) {
        while let [first, ..] = text {
            if self.room() == 0 {
                self.make_room();
            }
            let length = if self.line().is_empty() && dropped.contains(first) {
                1
            } else {
                let length = self.room().clamp(1, text.len());
                self.bytes.extend_from_slice(&text[..length]);
                length
            };
            text = &text[length..];
        }
    }

    fn room(&self) -> usize {
        let room = self.width.checked_sub(self.bytes.len() - self.start);
        room.unwrap_or(usize::MAX)
    }

    fn make_room(&mut self) {
        let line = self.line();
        let is_place = |&at: &usize| match line[at] {
            b' ' => true,
            b'\\' => at > 0 && line[at - 1] != b'\\',
            _ => false,
        };
        let place = (0..line.len()).rev().find(is_place);
        let at_blank = place.is_some_and(|at| line[at] == b' ');
        let kept = place.unwrap_or(line.len() - 1) + usize::from(at_blank);
        let opens_comment = |at| at == 0 || line[at - 1] != b'\\';
        let in_comment = memchr::memchr_iter(b'%', &line[..kept]).any(opens_comment);
        self.split_a_word |= place.is_none();
        let carried = self.bytes.split_off(self.start + kept);
        self.bytes.extend((!at_blank).then_some(b'%'));
        self.end_line();
        self.bytes.extend(in_comment.then_some(b'%'));
        self.bytes.extend(carried);
    }

    pub(super) fn end_line(&mut self) {
        while self.retract(b" ") {}
        self.bytes.push(b'\n');
        self.start = self.bytes.len();
    }

    /// Ends the line if there is anything on it, or else if an empty line is `wanted`.
    pub(super) fn end_line_if(&mut self, wanted: impl FnOnce() -> bool) {
        if !self.line().is_empty() || wanted() {
            self.end_line();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_where_tex_does_not_mind() {
        for (text, broken) in [
            ("one two three", "one two\nthree"),
            (r"\a\\{b}\cd", "\\a\\\\{b}%\n\\cd"),
            ("% one two", "% one\n%two"),
            (r"\% one two", "\\% one\ntwo"),
            ("abcdefghij", "abcdefg%\nhij"),
            (r"%\abcdefghijklmnop q", "%%\n%\\abcdefghijklmnop q"),
        ] {
            let mut lines = Lines::new(8, 0);
            lines.put(text.as_bytes());
            assert_eq!(String::from_utf8(lines.into_bytes()).unwrap(), broken);
        }
    }
}
