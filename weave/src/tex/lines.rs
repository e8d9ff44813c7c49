// Tangled from web/weave/tex/lines.web.
pub(super) struct Lines {
    closed: Vec<u8>,
    open: Vec<u8>,
    width: usize,
    /// What is dropped from the start of a line of prose.
    pub(super) blanks: &'static [u8],
    /// Whether `open` is a line that may be of any length.
    is_exempt: bool,
    /// Whether a line has had to be broken in the middle of a word.
    pub(super) split_a_word: bool,
}

fn trimmed(line: &[u8]) -> &[u8] {
    let last = line.iter().rposition(|&byte| byte != b' ');
    &line[..last.map_or(0, |at| at + 1)]
}

impl Lines {
    pub(super) fn new(width: usize, capacity: usize) -> Self {
        Self {
            closed: Vec::with_capacity(capacity),
            open: Vec::new(),
            width,
            blanks: b" \t",
            is_exempt: false,
            split_a_word: false,
        }
    }

    #[inline(always)]
    pub(super) fn put(&mut self, text: &[u8]) {
        match *text {
            [a] => self.open.push(a),
            [a, b] => self.open.extend_from_slice(&[a, b]),
            _ => self.open.extend_from_slice(text),
        }
    }

    /// Writes `text` with a backslash before each special byte.
    pub(super) fn put_escaped(&mut self, text: &[u8], is_special: impl Fn(u8) -> bool) {
        let mut end = self.open.len();
        self.open.resize(end + 2 * text.len(), b'\\');
        for &byte in text {
            end += 1 + usize::from(is_special(byte));
            self.open[end - 1] = byte;
        }
        self.open.truncate(end);
    }

    /// Everything up to the end of the last line that was ended.
    pub(super) fn into_bytes(self) -> Vec<u8> {
        self.closed
    }

    #[inline]
    pub(super) fn line(&mut self) -> &[u8] {
        if self.open.len() > self.width {
            self.break_lines();
        }
        &self.open
    }

    pub(super) fn position(&mut self) -> (usize, usize) {
        (self.line().len(), self.closed.len())
    }

    /// Takes `suffix` off the current line, if the line ends with it.
    pub(super) fn retract(&mut self, suffix: &[u8]) -> bool {
        let is_there = self.line().ends_with(suffix);
        if is_there {
            self.open.truncate(self.open.len() - suffix.len());
        }
        is_there
    }

    fn put_prose(&mut self, mut text: &[u8]) {
        while let [first, ..] = text {
            let room = self.width.checked_sub(self.line().len());
            let length = match room {
                Some(room) if room == 0 || self.open.is_empty() && self.blanks.contains(first) => 1,
                _ => room.unwrap_or(usize::MAX).min(text.len()),
            };
            self.open.extend_from_slice(&text[..length]);
            if self.line().len() == 1 && self.blanks.contains(&self.open[0]) {
                self.open.clear();
            }
            text = &text[length..];
        }
    }

    pub(super) fn put_lines(&mut self, text: &[u8]) {
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            self.put(line.strip_suffix(b"\n").unwrap_or(line));
            if line.ends_with(b"\n") {
                self.put(b" ");
                self.end_line();
            }
        }
    }

    /// Writes a whole line of our own, where no line is open.
    pub(super) fn put_unbroken(&mut self, line: &str) {
        self.closed.extend_from_slice(line.as_bytes());
        self.closed.push(b'\n');
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn copy_prose(&mut self, source: &[u8], range: std::ops::Range<usize>) {
        let mut start = range.start;
        for distance in memchr::memchr_iter(b'\n', &source[range.clone()]) {
            let end = range.start + distance;
            self.put_prose(&source[start..end]);
            self.put_prose(b" ");
            let last = || source[..end].iter().rfind(|byte| !b" \t\x0c".contains(byte));
            self.end_line_if(|| last().is_none_or(|&byte| byte == b'\n'));
            start = end + 1;
        }
        self.put_prose(&source[start..range.end]);
    }

    fn break_lines(&mut self) {
        let mut start = 0;
        while self.open.len() - start > self.width && !self.is_exempt {
            let line = &self.open[start..start + self.width];
            let is_place = |&at: &usize| match line[at] {
                b' ' => true,
                b'\\' => at > 0 && line[at - 1] != b'\\',
                _ => false,
            };
            let place = (0..line.len()).rev().find(is_place);
            let at_blank = place.is_some_and(|at| line[at] == b' ');
            let kept = &line[..place.unwrap_or(line.len() - 1) + usize::from(at_blank)];
            self.split_a_word |= place.is_none();
            self.closed.extend(if at_blank { trimmed(kept) } else { kept });
            self.closed.extend(if at_blank { &b"\n"[..] } else { b"%\n" });
            start += kept.len();
            let opens_comment = |at| at == 0 || kept[at - 1] != b'\\';
            if memchr::memchr_iter(b'%', kept).any(opens_comment) {
                self.is_exempt = kept.len() == 1;
                start -= 1;
                self.open[start] = b'%';
            }
        }
        self.open.drain(..start);
    }

    pub(super) fn end_line(&mut self) {
        self.line();
        self.closed.extend_from_slice(trimmed(&self.open));
        self.closed.push(b'\n');
        self.open.clear();
        self.is_exempt = false;
    }

    /// Ends the line if there is anything on it, or else if an empty line is `wanted`.
    pub(super) fn end_line_if(&mut self, wanted: impl FnOnce() -> bool) {
        if !self.open.is_empty() || wanted() {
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
            lines.end_line();
            assert_eq!(lines.into_bytes(), format!("{broken}\n").as_bytes());
        }
    }
}
