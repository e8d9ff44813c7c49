// Tangled from web/tangle/markup/noweb/sections.web.

use std::ops::Range;

use super::headings::{Headings, Rank};
use super::text::Chunks;
use crate::model::{Code, Definition, DefinitionKind, Kind, Prose, Section, Token};
use crate::source::Span;

enum Line {
    /// `<<name>>=`, and the length of the name with its brackets.
    Head(usize),
    Declarations,
    Opening,
    Other,
}

const DECLARATIONS: &[u8] = b"@ %def ";

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn kind_of(line: &[u8]) -> Line {
    match line {
        [b'<', b'<', ..] => head_length(line).map_or(Line::Other, Line::Head),
        [b'@', ..] if line.starts_with(DECLARATIONS) => Line::Declarations,
        [b'@', rest @ ..] if rest.first().is_none_or(is_blank) => Line::Opening,
        _ => Line::Other,
    }
}

fn head_length(line: &[u8]) -> Option<usize> {
    let mut at = 2;
    loop {
        at += match &line[at..] {
            [] => return None,
            [b'@', b'>', b'>', ..] => 3,
            [b'>', b'>', rest @ ..] => {
                return rest.strip_prefix(b"=")?.iter().all(is_blank).then_some(at + 2);
            }
            _ => 1,
        };
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Prose,
    Code,
    /// The last section is complete.
    Between,
}

#[derive(Default)]
struct Draft {
    limbo: Vec<Token>,
    sections: Vec<Section>,
    /// The rank of each section's heading.
    ranks: Vec<Option<Rank>>,
    state: State,
    /// Whether the prose so far is more than blanks.
    has_words: bool,
    headings: Headings,
}

impl Draft {
    fn begin(&mut self, at: usize, rank: Option<Rank>) {
        self.sections.push(Section::new(self.sections.len(), at, None));
        self.ranks.push(rank);
        self.state = State::Prose;
    }
}

impl Chunks<'_> {
    pub(super) fn sections(&mut self) -> (Vec<Token>, Vec<Section>, Vec<Option<Rank>>) {
        let (mut draft, mut at) = (Draft::default(), self.input.start);
        let preamble_end = memchr::memmem::find(self.text, br"\begin{document}");
        let runs =
            self.source.runs.iter().filter(|(_, origin)| origin.number == 1 && !origin.is_new);
        let mut files =
            runs.map(|&(start, _)| start as usize).filter(|&start| start > 0).peekable();
        while at < self.text.len() {
            if files.next_if(|&start| start <= at).is_some() {
                self.end_chunk(&mut draft, at);
            }
            let line = at..self.line_end(at);
            at = line.end + 1;
            self.line(&mut draft, line, preamble_end);
        }
        self.end_chunk(&mut draft, self.text.len());
        let mut end = self.text.len() as u32;
        for section in draft.sections.iter_mut().rev() {
            section.span.end = std::mem::replace(&mut end, section.span.start);
        }
        (draft.limbo, draft.sections, draft.ranks)
    }

    fn line(&mut self, draft: &mut Draft, line: Range<usize>, preamble_end: Option<usize>) {
        match (kind_of(&self.text[line.clone()]), draft.state) {
            (Line::Head(length), _) => self.head(draft, line, length, preamble_end.is_some()),
            (Line::Declarations, _) => self.declarations(draft, line),
            (Line::Other, State::Code) => self.code_line(line),
            (Line::Other, _) => self.prose(draft, line.start, line),
            (Line::Opening, _) => {
                let in_preamble = preamble_end.is_some_and(|end| line.start < end);
                match draft.sections.is_empty() && in_preamble {
                    true => self.end_prose(line.start),
                    false => self.end_chunk(draft, line.start),
                }
                self.prose(draft, line.start, line.end.min(line.start + 2)..line.end);
            }
        }
    }

    fn prose(&mut self, draft: &mut Draft, start: usize, words: Range<usize>) {
        let text = &self.text[words.clone()];
        let is_empty = text.iter().all(is_blank);
        let has_headings = self.input.prose == Prose::Latex && !self.is_quoting();
        let rank = draft.headings.of(text).filter(|_| has_headings);
        if draft.state == State::Between && is_empty {
            return;
        }
        if draft.state == State::Between || rank.is_some() {
            self.end_chunk(draft, start);
            draft.begin(start, rank);
        }
        draft.has_words |= !is_empty;
        self.prose_line(words);
    }

    fn head(&mut self, draft: &mut Draft, line: Range<usize>, length: usize, has_preamble: bool) {
        if draft.sections.is_empty()
            && draft.state == State::Prose
            && draft.has_words
            && !has_preamble
        {
            draft.begin(self.input.start, None);
        }
        let joins = draft.state == State::Prose && !draft.sections.is_empty();
        self.end_chunk(draft, line.start);
        if !joins {
            draft.begin(line.start, None);
        }
        let (head, body) = (line.start..line.start + length, line.end + 1..line.end + 1);
        let code =
            Code::new(Some(self.name(head.clone())), Span::of(head), Vec::new(), Span::of(body));
        let last = draft.sections.len() - 1;
        (draft.sections[last].code, draft.state) = (Some(code), State::Code);
    }

    fn end_chunk(&mut self, draft: &mut Draft, at: usize) {
        self.end_prose(at);
        let tokens = self.take();
        match (std::mem::replace(&mut draft.state, State::Between), draft.sections.last_mut()) {
            (State::Between, _) => {}
            (_, None) => draft.limbo = tokens,
            (_, Some(Section { code: Some(code), .. })) => {
                (code.tokens, code.body.end) = (tokens, at as u32);
            }
            (_, Some(section)) => section.prose = tokens,
        }
    }

    fn declarations(&mut self, draft: &mut Draft, line: Range<usize>) {
        if draft.state == State::Code {
            self.end_chunk(draft, line.start);
        }
        let Some(section) = draft.sections.last_mut().filter(|last| last.code.is_some()) else {
            return;
        };
        let (mut at, mut tokens) = (line.start + DECLARATIONS.len(), Vec::new());
        let span = Span::of(line.start..at - 1);
        for word in self.text[at..line.end].split(is_blank) {
            if !word.is_empty() {
                tokens.push(Token { kind: Kind::Identifier, span: Span::of(at..at + word.len()) });
            }
            at += word.len() + 1;
        }
        section.definitions.push(Definition { kind: DefinitionKind::Declared, span, tokens });
    }
}
