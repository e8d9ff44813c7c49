// Tangled from web/tangle/write/pascal/pool.web.

/// The most characters that two digits can count.
pub(super) const LONGEST: usize = 99;

pub(super) struct Pool {
    lines: Vec<u8>,
    count: i64,
    pub(super) check_sum: i64,
}

impl Pool {
    pub(super) fn new() -> Self {
        Self { lines: Vec::new(), count: 0, check_sum: 271_828 }
    }

    fn absorb(&mut self, value: i64) {
        const PRIME: i64 = (1 << 29) - 73;
        self.check_sum = (2 * self.check_sum + value - 1) % PRIME + 1;
    }

    /// The number that stands for a string, which is given with its quotes and doublings.
    pub(super) fn add(&mut self, quoted: &[u8]) -> Option<i64> {
        let mut text = Vec::with_capacity(quoted.len());
        let mut bytes = quoted[1..quoted.len() - 1].iter();
        while let Some(&byte) = bytes.next() {
            text.push(byte);
            if byte == b'"' || byte == b'@' {
                bytes.next();
            }
        }
        match text[..] {
            [character] => return Some(character.into()),
            _ if text.len() > LONGEST => return None,
            _ => self.absorb(text.len() as i64),
        }
        text.iter().for_each(|&byte| self.absorb(byte.into()));
        self.lines.extend([text.len() / 10, text.len() % 10].map(|digit| b'0' + digit as u8));
        self.lines.extend(text);
        self.lines.push(b'\n');
        self.count += 1;
        Some(255 + self.count)
    }

    pub(super) fn file(&self) -> Option<Vec<u8>> {
        let last = format!("*{:09}\n", self.check_sum);
        (self.count > 0).then(|| [&self.lines, last.as_bytes()].concat())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_strings_of_other_than_one_character_are_pooled() {
        let mut pool = Pool::new();
        assert_eq!(pool.add(br#""""""#), Some(34));
        assert_eq!(pool.file(), None);
        assert_eq!(pool.add(br#""ab""#), Some(256));
        assert_eq!(pool.file().unwrap(), b"02ab\n*002174924\n");
    }
}
