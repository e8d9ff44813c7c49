// Tangled from web/weave/dialect/postscript.web.
mod operands;
mod remarks;

use foldhash::HashMap;
use webware_tangle::{Code, Control, Definition, DefinitionKind, Diagnostic, Kind};
use webware_tangle::{SectionNumber, Span, Token, Web};

use super::contract::{Customs, Dialect, Look, Scope};
use super::plain;
use crate::index::Index;
use crate::layout::{Head, Item, Operator, Remark, quotation, undoubled};
use operands::Operands;
use remarks::Remarks;

pub(super) struct PostScript<'w> {
    web: &'w Web,
    models: HashMap<&'w [u8], &'w [u8]>,
    remarks: Remarks<'w>,
}

impl<'w> PostScript<'w> {
    pub(super) fn new(web: &'w Web) -> Self {
        let mut models = HashMap::default();
        let definitions = web.sections().iter().flat_map(|s| &s.definitions);
        for format in definitions.filter(|d| d.kind == DefinitionKind::Format) {
            let names = format.tokens.iter().filter(|t| t.kind == Kind::Identifier);
            let mut names = names.map(|token| web.source().slice(token.span));
            let name = names.next();
            if let Some((name, model)) = name.zip(names.find(|n| !matches!(*n, b"=" | b"=="))) {
                models.insert(name, *models.get(model).unwrap_or(&model));
            }
        }
        Self { web, models, remarks: Remarks::of(web) }
    }

    fn meaning(&self, token: &Token) -> &'w [u8] {
        let text = self.web.source().slice(token.span);
        self.models.get(text).unwrap_or(&text)
    }
}

fn split_slashes(name: &[u8]) -> (&[u8], &[u8]) {
    name.split_at(name.iter().take_while(|&&byte| byte == b'/').count())
}

impl<'w> Dialect<'w> for PostScript<'w> {
    fn definition(&self, definition: &Definition) -> Vec<Item<'w>> {
        let word = match definition.kind {
            DefinitionKind::Format => Item::Format,
            _ => Item::Define(b"define"),
        };
        Lines::set(self, vec![word], &definition.tokens)
    }

    fn code(&self, head: Option<Head>, code: &Code) -> Vec<Item<'w>> {
        let mut items = head.map_or_else(Vec::new, Head::line);
        items.extend(Lines::set(self, Vec::new(), &code.tokens));
        items
    }

    fn inline(&self, tokens: &[Token]) -> Vec<Item<'w>> {
        let items = Lines::set(self, Vec::new(), tokens).into_iter();
        let on_one_line = items.filter_map(|item| match item {
            Item::Line | Item::BlankLine => Some(Item::Space(b" ")),
            Item::Indent | Item::Outdent => None,
            _ => Some(item),
        });
        on_one_line.collect()
    }

    fn quoted<'t>(&self, text: &'t [u8]) -> Vec<Item<'t>> {
        plain::words(text)
    }

    fn customs(&self) -> Customs<'w> {
        Customs { look: Look::Formula, scope: Scope::Program, tradition: None, language: None }
    }

    fn index(&self, index: &mut Index<'w>) -> Vec<Diagnostic> {
        for section in self.web.sections() {
            self.enter(index, section.number, &section.prose, false);
            for definition in &section.definitions {
                self.enter(index, section.number, &definition.tokens, true);
            }
            if let Some(code) = &section.code {
                self.enter(index, section.number, &code.tokens, false);
            }
        }
        Vec::new()
    }
}

struct Lines<'a, 'w> {
    dialect: &'a PostScript<'w>,
    items: Vec<Item<'w>>,
    /// The line ends since the last thing shown.
    breaks: usize,
    /// What stands so far on a line whose break is waiting.
    closers: Vec<Item<'w>>,
    /// The level of a line that started now, and the level that `items` has reached.
    level: usize,
    shown_level: usize,
    /// The levels that `=>` and `<=` ask for, from the next line on.
    shift: isize,
    /// Where the last token that was shown ended.
    last_end: Option<u32>,
    joins_next_line: bool,
}

impl<'w> Lines<'_, 'w> {
    fn set(dialect: &PostScript<'w>, items: Vec<Item<'w>>, mut rest: &[Token]) -> Vec<Item<'w>> {
        let mut lines = Lines {
            dialect,
            items,
            breaks: 0,
            closers: Vec::new(),
            level: 0,
            shown_level: 0,
            shift: 0,
            last_end: None,
            joins_next_line: false,
        };
        while let Some(token) = rest.split_off_first() {
            lines.token(token, &mut rest);
        }
        if !lines.closers.is_empty() {
            lines.start_line();
        }
        lines.items
    }

    fn start_line(&mut self) {
        let breaks = std::mem::take(&mut self.breaks);
        if breaks > 0 && !self.items.is_empty() {
            let step = match self.level > self.shown_level {
                true => Item::Indent,
                false => Item::Outdent,
            };
            let steps = self.level.abs_diff(self.shown_level);
            self.items.extend(std::iter::repeat_n(step, steps));
            self.shown_level = self.level;
            self.items.push([Item::Line, Item::BlankLine][usize::from(breaks > 1)]);
        }
        self.items.append(&mut self.closers);
    }

    fn end_line(&mut self) {
        if !self.closers.is_empty() {
            self.start_line();
        }
        self.level = self.level.saturating_add_signed(self.shift);
        (self.shift, self.last_end) = (0, None);
        self.breaks += 1;
    }

    fn gap_before(&mut self, token: &Token) -> Option<Item<'w>> {
        let last_end = self.last_end.replace(token.span.end);
        last_end.and_then(|end| (end < token.span.start).then_some(Item::Space(b" ")))
    }

    fn show(&mut self, token: &Token, items: impl IntoIterator<Item = Item<'w>>) {
        self.start_line();
        let gap = self.gap_before(token);
        self.items.extend(gap.into_iter().chain(items));
    }

    fn token(&mut self, token: &Token, rest: &mut &[Token]) {
        let text = self.dialect.web.source().slice(token.span);
        match token.kind {
            Kind::Identifier | Kind::Symbol => self.word(token, text),
            Kind::Number => self.show(token, [Item::Number(text)]),
            Kind::String => self.string(token, text),
            Kind::Text => self.data(token, text),
            Kind::Name(name) => self.show(token, [Item::Name(name)]),
            Kind::Verbatim => self.show(token, undoubled(text).map(Item::Verbatim)),
            Kind::TexBox => self.show(token, [Item::BoxOpen, Item::Prose(text), Item::BoxClose]),
            Kind::CommentOpen => self.comment(token, rest),
            Kind::Newline if std::mem::take(&mut self.joins_next_line) => {}
            Kind::Newline => self.end_line(),
            Kind::Control(Control::NoLineBreak) => {
                self.joins_next_line = rest.first().is_some_and(|next| next.kind == Kind::Newline);
            }
            Kind::Control(Control::LineBreak | Control::BigLineBreak) => {
                self.end_line();
                self.breaks += usize::from(token.kind == Kind::Control(Control::BigLineBreak));
                self.joins_next_line = rest.first().is_some_and(|next| next.kind == Kind::Newline);
            }
            Kind::Control(Control::Cancel) => {
                self.show(token, [Item::Indent, Item::Line, Item::Outdent]);
                self.last_end = None;
                self.joins_next_line = rest.first().is_some_and(|next| next.kind == Kind::Newline);
            }
            Kind::Control(Control::Indent) => self.shift += 1,
            Kind::Control(Control::Outdent) => self.shift -= 1,
            Kind::Control(Control::ThinSpace) => self.show(token, [Item::ThinSpace]),
            Kind::Control(Control::MathBreak) => self.show(token, [Item::OptionalBreak(0)]),
            Kind::Control(Control::Join) => self.show(token, [Item::Operator(Operator::Join)]),
            _ => {}
        }
    }

    fn word(&mut self, token: &Token, text: &'w [u8]) {
        let items = match (token.kind, split_slashes(text)) {
            (Kind::Symbol, _) | (_, (_, b"")) => vec![Item::Symbol(text)],
            (_, (b"", name)) => vec![Item::Identifier(name)],
            (_, (slashes, name)) => vec![Item::Symbol(slashes), Item::Identifier(name)],
        };
        match self.dialect.meaning(token) {
            b"{" | b"[" | b"<<" | b"begin" => {
                self.show(token, items);
                self.level += 1;
            }
            b"}" | b"]" | b">>" | b"end" => {
                self.level = self.level.saturating_sub(1);
                let gap = self.gap_before(token);
                self.closers.extend(gap.into_iter().chain(items));
                if self.breaks == 0 {
                    self.start_line();
                }
            }
            _ => self.show(token, items),
        }
    }

    fn string(&mut self, token: &Token, text: &'w [u8]) {
        let is_data = text.starts_with(b"<");
        self.show(token, is_data.then_some(Item::Indent));
        for (number, mut line) in text.split(|&byte| byte == b'\n').enumerate() {
            if is_data {
                line = line.trim_ascii_start();
            }
            if number > 0 && is_data && matches!(line, b">" | b"~>") {
                return self.items.extend([Item::Outdent, Item::Line, Item::String(line)]);
            }
            self.items.extend((number > 0).then_some(Item::Line));
            self.items.extend(undoubled(line).map(Item::String));
        }
        self.items.extend(is_data.then_some(Item::Outdent));
    }

    fn data(&mut self, token: &Token, text: &'w [u8]) {
        self.last_end.take_if(|end| {
            self.dialect.web.source().slice(Span { start: *end, end: token.span.start }) == b"@"
        });
        self.show(token, [Item::String(text)]);
    }

    fn comment(&mut self, open: &Token, rest: &mut &[Token]) {
        let length = rest.iter().position(|token| token.kind == Kind::CommentClose);
        if let Some(length) =
            length.filter(|&length| !self.dialect.remarks.is_prose(&rest[..length]))
        {
            let text =
                self.dialect.web.source().slice(Span { end: rest[length].span.end, ..open.span });
            *rest = &rest[length + 1..];
            return self.show(open, undoubled(text).map(Item::Comment));
        }
        self.show(open, [Item::CommentOpen(Remark::PerCent)]);
        while let Some(token) = rest.split_off_first() {
            match token.kind {
                Kind::CommentClose => break,
                Kind::Text => {
                    let text = self.dialect.web.source().slice(token.span);
                    self.items.push(Item::Prose(text));
                }
                Kind::CodeOpen => {
                    self.items.push(Item::CodeOpen);
                    self.items.extend(self.dialect.inline(quotation(rest)));
                    self.items.push(Item::CodeClose);
                }
                _ => {}
            }
        }
        self.items.push(Item::CommentClose);
    }
}

impl<'w> PostScript<'w> {
    fn enter(&self, index: &mut Index<'w>, at: SectionNumber, tokens: &[Token], mut marked: bool) {
        let (mut operands, mut is_quoted) = (Operands::default(), false);
        for token in tokens {
            let text = self.web.source().slice(token.span);
            match token.kind {
                Kind::Identifier => {
                    let (name, defines) = (split_slashes(text).1, std::mem::take(&mut marked));
                    if name.len() > 1 || defines && !name.is_empty() {
                        index.word(name).refer(at, defines);
                    }
                }
                Kind::Entry(kind) => {
                    index.phrase(kind, text).refer(at, std::mem::take(&mut marked))
                }
                Kind::Control(Control::Underline) => marked = true,
                Kind::Control(Control::NoUnderline) | Kind::Name(_) => marked = false,
                Kind::CodeOpen | Kind::CodeClose => is_quoted = token.kind == Kind::CodeOpen,
                _ => {}
            }
            if !is_quoted && let Some(name) = operands.run(token.kind, self.meaning(token)) {
                index.word(name).refer(at, true);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(code: &str) -> String {
        let web = webware_tangle::Reader::default().read_text("a.web", format!("@ @u\n{code}\n"));
        let (mut text, mut level) = (String::new(), 0);
        for item in PostScript::new(&web).code(None, web.sections()[0].code.as_ref().unwrap()) {
            match item {
                Item::Indent => level += 1,
                Item::Outdent => level -= 1,
                Item::Line => text += &format!("\n{}", "  ".repeat(level)),
                Item::BlankLine => text += &format!("\n\n{}", "  ".repeat(level)),
                Item::Identifier(word)
                | Item::Symbol(word)
                | Item::Space(word)
                | Item::String(word) => {
                    text += str::from_utf8(word).unwrap();
                }
                _ => {}
            }
        }
        text
    }

    #[test]
    fn brackets_and_arrows_indent() {
        let blocks = drawn("/a { d begin\nb\n\n\n[c\nd]\nend } def");
        assert_eq!(blocks, "/a { d begin\n    b\n\n    [c\n      d]\nend } def");
        assert_eq!(drawn("a => b\nc <=\nd <=\ne"), "a b\n  c\nd\ne");
        assert_eq!(drawn("<00\n 11\n> a"), "<00\n  11\n> a");
    }
}
