// Tangled from web/tangle/write/cweb/pen.web.

use std::path::Path;

use crate::language::c::{Lexeme, Numbers, lexeme};
use crate::markup::coded::unescaped;
use crate::model::{Control, Kind, SectionNumber, Token, Web};
use crate::source::{Findings, Source, Span, text_of};
use crate::write::map::{LineMap, Mapped};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    /// A word or a number.
    Word,
    Slash,
    Other,
}

#[derive(Clone, Copy)]
pub(super) struct Manner<'w> {
    pub(super) keeps_separators: bool,
    pub(super) maps: bool,
    pub(super) base: Option<&'w Path>,
}

pub(super) struct Pen<'w> {
    source: &'w Source,
    manner: Manner<'w>,
    /// How each byte beyond ASCII is spelt in an identifier.
    letters: Vec<Vec<u8>>,
    out: Mapped,
    /// The size of the files that are finished.
    finished: usize,
    last: Last,
    in_macro: bool,
    in_directive: bool,
    /// Whether this line of the web began with `#`.
    on_hash_line: bool,
    /// The first line feed from here on is followed by `#line`.
    pub(super) next_jump: u32,
    /// A macro's latest line break, as a range of the output, and what came before it.
    last_break: (usize, usize, Last),
}

impl<'w> Pen<'w> {
    pub(super) fn new(web: &'w Web, manner: Manner<'w>) -> Self {
        let mut out = Mapped::default();
        out.bytes.reserve(web.source.text.len() * 2 / 3);
        let (source, letters, last) = (&web.source, letters(web), Last::Other);
        let (in_macro, in_directive, on_hash_line) = Default::default();
        let (finished, next_jump, last_break) = (0, u32::MAX, (0, 0, last));
        Self {
            source,
            manner,
            letters,
            out,
            finished,
            last,
            in_macro,
            in_directive,
            on_hash_line,
            next_jump,
            last_break,
        }
    }

    pub(super) fn written(&self) -> usize {
        self.finished + self.out.bytes.len()
    }

    pub(super) fn take(&mut self) -> (Vec<u8>, LineMap) {
        self.finished = self.written();
        let Mapped { bytes, map, .. } = std::mem::take(&mut self.out);
        (bytes, map)
    }

    pub(super) fn open(&mut self, section: SectionNumber, used_at: Option<Span>, body: u32) {
        if self.manner.maps {
            self.out.begin_section(section, used_at.map(|name| (name, Span::default())));
        }
        self.numbered(b"/*", section.get(), b":*/");
        self.directive(body);
        self.next_jump = self.jump_after(body);
    }

    pub(super) fn close(&mut self, section: SectionNumber) {
        self.numbered(b"/*:", section.get(), b"*/");
        self.out.end_section();
    }

    fn numbered(&mut self, before: &[u8], number: u32, after: &[u8]) {
        [before, itoa::Buffer::new().format(number).as_bytes(), after]
            .iter()
            .for_each(|it| self.out.write(it));
    }

    pub(super) fn end_line(&mut self) {
        self.out.bytes.push(b'\n');
    }

    /// Writes a token. If it opens a comment, the rest of that is taken from `rest`.
    pub(super) fn token(
        &mut self,
        Token { kind, span }: Token,
        rest: &mut &[Token],
        findings: &mut Findings,
    ) {
        match (kind, self.source.slice(span)) {
            (Kind::Text, _) | (Kind::String, [b'<', ..]) => self.run(span),
            (Kind::String, [b'@', b'\'', inside @ ..]) => {
                let code = character(inside).unwrap_or_else(|| {
                    findings.error(|| self.source.error(span, "this escape is not one of C's"));
                    0
                });
                self.begin_word();
                self.numbered(b"", code, b"");
            }
            (Kind::String | Kind::Verbatim, _) => {
                unescaped(self.source.text(), span.range())
                    .for_each(|run| self.copy(Span::of(run)));
                self.last = Last::Other;
            }
            (Kind::CommentOpen, _) => {
                let close = std::iter::from_fn(|| rest.split_off_first())
                    .find(|it| it.kind == Kind::CommentClose);
                let comment = Span { end: close.map_or(span.end, |it| it.span.end), ..span };
                memchr::memchr_iter(b'\n', self.source.slice(comment))
                    .for_each(|_| self.line_break());
            }
            (Kind::Control(Control::Directive), _) => {
                (self.in_directive, self.on_hash_line) = (true, true);
                self.run(span);
            }
            (Kind::Control(Control::Join), _) => self.last = Last::Other,
            _ => {}
        }
    }

    fn run(&mut self, span: Span) {
        let (text, mut start) = (&self.source.text()[..span.end as usize], span.start as usize);
        while start < text.len() {
            start +=
                usize::from((text[start] == b' ') & !self.in_directive & (start + 1 < text.len()));
            let (kind, length) = lexeme(&text[start..], Numbers::Compiled);
            let (piece, span) = (&text[start..start + length], Span::of(start..start + length));
            match kind {
                Lexeme::Blanks if self.in_directive => {
                    self.out.bytes.extend(piece.iter().map(|_| b' '));
                    self.last = Last::Other;
                }
                Lexeme::Blanks => {}
                Lexeme::Newline => self.line_feed(start),
                Lexeme::Word => self.word(piece, span),
                Lexeme::Number => self.number(piece, span),
                Lexeme::Sign => self.sign(piece, span),
            }
            start += length;
        }
    }

    #[inline(always)]
    fn copy(&mut self, span: Span) {
        match (self.manner.maps, self.source.slice(span)) {
            (true, _) => self.out.copy(self.source, span),
            (false, &[byte]) => self.out.bytes.push(byte),
            (false, text) => match self.source.text()[span.start as usize..].first_chunk::<32>() {
                // A copy of a fixed size takes two instructions.
                Some(block) if text.len() <= block.len() => {
                    let length = self.out.bytes.len() + text.len();
                    self.out.bytes.extend_from_slice(block);
                    self.out.bytes.truncate(length);
                }
                _ => self.out.write(text),
            },
        }
    }

    #[inline(always)]
    fn begin_word(&mut self) {
        self.blank_if(self.last == Last::Word);
        self.last = Last::Word;
    }

    /// Writes a blank and perhaps takes it back, which needs no branch.
    #[inline(always)]
    fn blank_if(&mut self, is_wanted: bool) {
        let length = self.out.bytes.len() + usize::from(is_wanted);
        self.out.bytes.push(b' ');
        self.out.bytes.truncate(length);
    }

    #[inline(always)]
    fn word(&mut self, word: &[u8], span: Span) {
        self.begin_word();
        if self.on_hash_line && matches!(word, b"else" | b"elif" | b"endif") {
            self.next_jump = 0;
        }
        if word.is_ascii() {
            return self.copy(span);
        }
        for &byte in word {
            match usize::from(byte).checked_sub(0x80) {
                Some(high) => self.out.write(&self.letters[high]),
                None => self.out.bytes.push(byte),
            }
        }
    }

    fn number(&mut self, number: &[u8], span: Span) {
        self.begin_word();
        if self.manner.keeps_separators || !number.contains(&b'\'') {
            return self.copy(span);
        }
        self.out.bytes.extend(number.iter().filter(|&&byte| byte != b'\''));
    }

    #[inline(always)]
    fn sign(&mut self, sign: &[u8], span: Span) {
        if self.last == Last::Slash && sign == b"*" {
            self.out.bytes.push(b' ');
        }
        self.copy(span);
        self.blank_if(matches!(sign, b"=" | b">") | (self.in_macro & (sign == b")")));
        self.last = if sign == b"/" { Last::Slash } else { Last::Other };
    }

    fn line_feed(&mut self, at: usize) {
        let (text, next) = (self.source.text(), at as u32 + 1);
        self.in_directive &= text[at - 1] == b'\\';
        if at + 1 == text.len() {
            self.on_hash_line = false;
        } else if next >= self.next_jump && !self.in_macro {
            self.on_hash_line = false;
            self.directive(next);
            self.next_jump = self.jump_after(next);
        } else {
            self.line_break();
        }
    }

    fn line_break(&mut self) {
        if self.in_macro {
            self.last_break = (self.out.bytes.len(), self.out.bytes.len() + 3, self.last);
            self.out.write(b" \\");
        }
        self.end_line();
        (self.last, self.on_hash_line) = (Last::Other, false);
    }

    fn jump_after(&self, offset: u32) -> u32 {
        let runs = &self.source.runs;
        runs.get(runs.partition_point(|&(start, _)| start <= offset)).map_or(u32::MAX, |run| run.0)
    }

    pub(super) fn directive(&mut self, offset: u32) {
        self.end_line();
        let Some(base) = self.manner.base else { return };
        let (path, number) = self.source.line_at(offset);
        let path = if base.as_os_str().is_empty() {
            path
        } else {
            path.strip_prefix(base).unwrap_or(path)
        };
        self.numbered(b"#line ", number, b" \"");
        for &byte in path.as_os_str().as_encoded_bytes() {
            match byte {
                b'\\' | b'"' => self.out.write(&[b'\\', byte]),
                b'\n' => self.out.write(b"\\n"),
                _ => self.out.bytes.push(byte),
            }
        }
        self.out.write(b"\"\n");
    }

    /// Writes the first run of a macro, which begins with its name.
    pub(super) fn begin_macro(&mut self, section: SectionNumber, run: Span) {
        if self.manner.maps {
            self.out.begin_section(section, None);
        }
        self.out.write(b"#define ");
        (self.last, self.in_macro, self.last_break.1) = (Last::Other, true, 0);
        let end = run.start + lexeme(self.source.slice(run), Numbers::Compiled).1 as u32;
        self.run(Span { end, ..run });
        if self.source.text()[end as usize] != b'(' {
            self.out.bytes.push(b' ');
            self.last = Last::Other;
        }
        self.run(Span { start: end, ..run });
    }

    pub(super) fn end_macro(&mut self) {
        let (start, end, before) = self.last_break;
        if end == self.out.bytes.len() {
            self.out.bytes.truncate(start);
            self.last = before;
        }
        self.in_macro = false;
        self.out.end_section();
        self.end_line();
    }
}

fn letters(web: &Web) -> Vec<Vec<u8>> {
    let mut letters: Vec<_> =
        (0x80..=0xFF).map(|byte| format!("X{byte:02X}").into_bytes()).collect();
    for token in
        web.limbo().iter().filter(|token| token.kind == Kind::Control(Control::Transliterate))
    {
        let (code, spelling) = web.source.slice(token.span)[2..].trim_ascii_start().split_at(2);
        if let Ok(byte @ 0x80..) = usize::from_str_radix(&text_of(code), 16) {
            letters[byte - 0x80] = spelling.trim_ascii().to_vec();
        }
    }
    letters
}

fn character(inside: &[u8]) -> Option<u32> {
    let value = |digits: &[u8], radix: u32, most| {
        let digits = digits.iter().take(most).map_while(|&digit| char::from(digit).to_digit(radix));
        digits.reduce(|code, digit| if code < 32 { code * radix + digit } else { code })
    };
    match inside {
        [b'\\', b'x', digits @ ..] => value(digits, 16, 2),
        [b'\\', b'0'..=b'7', ..] => value(&inside[1..], 8, 3),
        [b'\\', letter, ..] => {
            let position = b"abtnvfr".iter().position(|known| known == letter);
            let control = position.map(|position| 7 + position as u32);
            control.or(b"\\'\"?".contains(letter).then_some(u32::from(*letter)))
        }
        _ => inside.first().copied().map(u32::from),
    }
}
