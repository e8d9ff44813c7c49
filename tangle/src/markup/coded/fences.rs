// Tangled from web/tangle/markup/coded/fences.web.

use std::borrow::Cow;

use super::grammar::opens_section;
use crate::source::limits::NESTING;

#[derive(Clone, Copy)]
struct Fence {
    character: u8,
    length: usize,
    is_bare: bool,
}

impl Fence {
    fn of(line: &[u8]) -> Option<Self> {
        let line = line.trim_ascii();
        let character = *line.first().filter(|first| b"`~".contains(first))?;
        let length = line.iter().take_while(|&&byte| byte == character).count();
        let is_code_span = character == b'`' && line[length..].contains(&b'`');
        (length >= 3 && !is_code_span).then_some(Self {
            character,
            length,
            is_bare: length == line.len(),
        })
    }

    /// The fence on `line`, if it is like enough to this one to close it.
    fn answer(self, line: &[u8]) -> Option<Self> {
        Self::of(line).filter(|it| it.character == self.character && it.length >= self.length)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Container {
    Quote,
    Item(usize),
}

fn spaces(line: &[u8]) -> usize {
    line.iter().take_while(|&&byte| byte == b' ').count()
}

impl Container {
    /// What is left of `line` inside this container, if the line belongs to it.
    fn inside(self, line: &[u8]) -> Option<&[u8]> {
        match self {
            Self::Item(_) if line.is_empty() => Some(line),
            Self::Item(width) => {
                line.get(..width).filter(|it| spaces(it) == width).and(line.get(width..))
            }
            Self::Quote => {
                let rest = line[spaces(line).min(3)..].strip_prefix(b">")?;
                Some(rest.strip_prefix(b" ").unwrap_or(rest))
            }
        }
    }

    fn opened_by(line: &[u8]) -> Option<(Self, &[u8])> {
        if let Some(rest) = Self::Quote.inside(line) {
            return Some((Self::Quote, rest));
        }
        let indent = Some(spaces(line)).filter(|&indent| indent < 4)?;
        let text = &line[indent..];
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let is_rule = text.len() > 3 && text.iter().all(|&byte| byte == text[0] || byte == b' ');
        let after = match (digits, &text[digits..]) {
            (0, [b'-' | b'+' | b'*', after @ ..]) if !is_rule => after,
            (1..=9, [b'.' | b')', after @ ..]) => after,
            _ => return None,
        };
        let gap = match spaces(after) {
            0 if !after.is_empty() => return None,
            gap @ 1..=4 => gap,
            _ => 1,
        };
        Some((Self::Item(indent + digits + 1 + gap), after.get(gap..).unwrap_or_default()))
    }
}

fn without_tabs(line: &[u8]) -> Cow<'_, [u8]> {
    if !line.contains(&b'\t') {
        return line.into();
    }
    let mut spaced = Vec::with_capacity(line.len());
    for &byte in line {
        match byte {
            b'\t' => spaced.resize((spaced.len() + 1).next_multiple_of(4), b' '),
            _ => spaced.push(byte),
        }
    }
    spaced.into()
}

fn opens_element(text: &[u8], open: &str) -> bool {
    text.split_at_checked(open.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(open.as_bytes())
            && (open == "<!--" || matches!(rest, [] | [b' ' | b'>', ..]))
    })
}

#[derive(Default)]
pub(super) struct Blocks {
    containers: Vec<Container>,
    leaf: Leaf,
}

#[derive(Clone, Copy, Default)]
enum Leaf {
    #[default]
    None,
    Paragraph,
    /// HTML in which nothing is Markdown, up to this text.
    Html(&'static str),
    /// A fence that is indented too far to be one. What is indented with it is still an example.
    Indented(Fence),
    /// A fenced block, and how far its closing fence may be indented.
    Fenced(Fence, usize),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Prose,
    Opening,
    Example,
    /// A line within a block that looks like the opening of another.
    SecondOpening,
}

impl Blocks {
    /// Takes the next line. `later` is the text from that line on.
    pub(super) fn take(&mut self, line: &[u8], later: &[u8]) -> Role {
        let line = without_tabs(line.trim_ascii_end());
        let mut rest = &line[..];
        let enter = |container: &&Container| container.inside(rest).map(|it| rest = it).is_some();
        let depth = self.containers.iter().take_while(enter).count();
        let is_within = depth == self.containers.len();
        match self.leaf {
            Leaf::Fenced(fence, slack) if is_within => self.fenced(fence, slack, rest),
            Leaf::Fenced(fence, _)
                if !self.containers[depth..].contains(&Container::Quote)
                    && is_closed_later(fence, later) =>
            {
                self.containers.truncate(depth);
                self.fenced(fence, usize::MAX, rest)
            }
            Leaf::Indented(fence) if is_within && (rest.is_empty() || spaces(rest) >= 4) => {
                if fence.answer(rest).is_some_and(|it| it.is_bare) {
                    self.leaf = Leaf::None;
                }
                Role::Example
            }
            Leaf::Html(end) if is_within => self.html(end, rest),
            _ => self.begin(rest, depth),
        }
    }

    fn fenced(&mut self, fence: Fence, slack: usize, line: &[u8]) -> Role {
        self.leaf = Leaf::Fenced(fence, slack);
        match fence.answer(line).filter(|_| spaces(line) <= slack) {
            Some(answer) if answer.is_bare => self.leaf = Leaf::None,
            Some(_) => return Role::SecondOpening,
            None => {}
        }
        Role::Example
    }

    fn html(&mut self, end: &'static str, line: &[u8]) -> Role {
        let has_ended = line.windows(end.len()).any(|it| it.eq_ignore_ascii_case(end.as_bytes()));
        self.leaf = if has_ended { Leaf::None } else { Leaf::Html(end) };
        Role::Prose
    }

    /// Whether a fenced block is open that nothing but a fence can close.
    pub(super) fn is_unclosed(&self) -> bool {
        matches!(self.leaf, Leaf::Fenced(..)) && self.containers.is_empty()
    }

    fn begin(&mut self, mut line: &[u8], mut depth: usize) -> Role {
        const RAW: [(&str, &str); 4] =
            [("<!--", "-->"), ("<pre", "</pre>"), ("<script", "</script>"), ("<style", "</style>")];
        while let Some((container, rest)) = Container::opened_by(line).filter(|_| depth < NESTING) {
            self.containers.truncate(depth);
            self.containers.push(container);
            (self.leaf, line, depth) = (Leaf::None, rest, depth + 1);
        }
        let (text, is_indented) = (line.trim_ascii_start(), spaces(line) >= 4);
        let raw = RAW.iter().find(|(open, _)| !is_indented && opens_element(text, open));
        let was_paragraph = matches!(self.leaf, Leaf::Paragraph);
        let (leaf, role) = match (Fence::of(text), text) {
            (Some(fence), _) if is_indented => (Leaf::Indented(fence), Role::Example),
            (Some(fence), _) => (Leaf::Fenced(fence, 3), Role::Opening),
            (_, [] | [b'#', b' ' | b'#', ..]) => (Leaf::None, Role::Prose),
            _ if was_paragraph && raw.is_none() => return Role::Prose,
            _ => (if is_indented { Leaf::None } else { Leaf::Paragraph }, Role::Prose),
        };
        self.containers.truncate(depth);
        self.leaf = leaf;
        raw.map_or(role, |(_, end)| self.html(end, text))
    }
}

fn is_closed_later(fence: Fence, later: &[u8]) -> bool {
    const LINES_AHEAD: usize = 200;
    let lines = later.split(|&byte| byte == b'\n').take(LINES_AHEAD);
    let is_item =
        |line: &[u8]| Container::opened_by(line).is_some_and(|(_, rest)| Fence::of(rest).is_some());
    let fences = lines.take_while(|line| !is_item(line)).filter_map(|line| fence.answer(line));
    fences.take_while(|it| it.is_bare).count() % 2 == 1
}

#[derive(Default)]
pub(crate) struct Fences {
    blocks: Blocks,
    in_code: bool,
}

impl Fences {
    /// Takes the next line, and says whether it is part of an example.
    pub(crate) fn covers(&mut self, line: &[u8], later: &[u8]) -> bool {
        if !self.in_code && self.blocks.take(line, later) != Role::Prose {
            return true;
        }
        let line = line.trim_ascii_end();
        if opens_section(line) {
            *self = Self::default();
            self.blocks.take(line.get(2..).unwrap_or_default(), later);
        }
        self.in_code |=
            line.ends_with(b"@>=") || line.ends_with(b"@>+=") || matches!(line, b"@p" | b"@u");
        false
    }
}
