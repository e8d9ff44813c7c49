// Tangled from web/tangle/write/inline.web.

use std::collections::HashSet;

use crate::model::{Kind, Token, Web};
use crate::source::{Findings, Span, Stops};

pub(super) struct Reading<'a> {
    text: &'a [u8],
    markers: HashSet<&'a [u8]>,
}

impl<'a> Reading<'a> {
    pub(super) fn of(web: &'a Web, findings: &mut Findings) -> Self {
        let text = web.source.text();
        if memchr::memmem::find(text, b"currentfile").is_none() {
            return Self { text, markers: HashSet::new() };
        }
        warn_of_raw_reading(web, findings);
        let marker = |token: &Token| {
            let words = web.source.slice(token.span).strip_prefix(b"(")?.strip_suffix(b")")?;
            let words = words.strip_suffix(b"\\n").unwrap_or(words).trim_ascii_end();
            (token.kind == Kind::String && matches!(words, [b'%', _, _, ..])).then_some(words)
        };
        Self { text, markers: tokens(web).filter_map(marker).collect() }
    }

    /// The comment that `token` opens, if the program looks for it.
    pub(super) fn marker(&self, token: Token) -> Option<Span> {
        let rest = &self.text[token.span.start as usize..];
        let line = &rest[..memchr::memchr(b'\n', rest)?];
        self.markers
            .contains(line)
            .then(|| Span { end: token.span.start + line.len() as u32, ..token.span })
    }
}

fn tokens(web: &Web) -> impl Iterator<Item = &Token> {
    let definitions = web.sections.iter().flat_map(|section| &section.definitions);
    definitions.flat_map(|it| &it.tokens).chain(web.code().flat_map(|(_, code)| &code.tokens))
}

fn warn_of_raw_reading(web: &Web, findings: &mut Findings) {
    const SAFE: [&[u8]; 5] =
        [b"/ASCII85Decode", b"/ASCIIHexDecode", b"eexec", b"readhexstring", b"closefile"];
    let source = &web.source;
    let mut is_in_comment = false;
    let is_word = |token: &&Token| {
        is_in_comment =
            token.kind == Kind::CommentOpen || is_in_comment && token.kind != Kind::Newline;
        token.kind == Kind::Identifier && !is_in_comment
    };
    let words: Vec<Span> = tokens(web).filter(is_word).map(|token| token.span).collect();
    let is_raw = |&at: &usize| {
        source.slice(words[at]) == b"currentfile"
            && !words[at..].iter().take(6).any(|&word| SAFE.contains(&source.slice(word)))
    };
    if let Some(at) = (0..words.len()).find(is_raw)
        && tokens(web).any(|token| token.kind == Kind::CommentOpen)
        && memchr::memmem::find(source.text(), b"\n%%BeginData").is_none()
    {
        let message = "this `currentfile` may read inline data, from which tangling drops what looks like a comment";
        let note = "data that stands between `%%BeginData` and `%%EndData` lines is copied whole";
        findings.add(Stops::Neither, || source.warning(words[at], message).with_note(note));
    }
}
