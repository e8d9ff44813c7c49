// Tangled from web/tangle/markup/coded/includes.web.

use super::fences::Fences;
use super::grammar::opens_section;
use crate::model::Prose;
use crate::source::LineSyntax;

pub(crate) struct Lines {
    trims: bool,
    fences: Option<Fences>,
}

impl Lines {
    pub(crate) fn new(prose: Prose, trims: bool) -> Self {
        Self { trims, fences: (prose == Prose::Markdown).then(Fences::default) }
    }
}

impl LineSyntax for Lines {
    fn trims(&self) -> bool {
        self.trims
    }

    fn may_include(&self, text: &[u8]) -> bool {
        let is_in_text = |code: &&[u8; 3]| memchr::memmem::find(text, *code).is_some();
        included_name(text).is_some() || text.len() > 3 && [b"\n@i", b"\n@I"].iter().any(is_in_text)
    }

    fn is_example(&mut self, line: &[u8], later: &[u8]) -> bool {
        self.fences.as_mut().is_some_and(|fences| fences.covers(line, later))
    }

    fn included<'t>(&mut self, line: &'t [u8]) -> Option<&'t [u8]> {
        included_name(line)
    }

    fn marker(&self, line: &[u8]) -> Option<char> {
        marker(line)
    }

    fn opens_section(&self, line: &[u8]) -> bool {
        opens_section(line)
    }
}

fn included_name(line: &[u8]) -> Option<&[u8]> {
    let [b'@', b'i' | b'I', b' ' | b'\t' | b'"', ..] = line else {
        return None;
    };
    match line[2..].trim_ascii() {
        [b'"', quoted @ ..] => quoted.split(|&byte| byte == b'"').next(),
        name => Some(name),
    }
}

pub(crate) fn marker(line: &[u8]) -> Option<char> {
    let [b'@', letter, ..] = line else {
        return None;
    };
    Some(char::from(letter.to_ascii_lowercase())).filter(|letter| ('x'..='z').contains(letter))
}
