// Tangled from web/weave/tex/code.web.
use std::fmt::Write;

use webware_tangle::{Diagnostic, NameId, Prose, SectionNumber, text_of};

use super::document::Library;
use super::text::{breathe, roman, typewriter};
use crate::dialect::Look;
use crate::layout::{Item, Operator, Remark, Spacing};
use crate::origin::Origin;
use crate::woven::Woven;

pub(super) struct Setter<'a, 'w> {
    pub(super) out: String,
    pub(super) library: &'a Library,
    pub(super) origin: Origin<'w>,
    pub(super) woven: Option<&'a Woven<'w>>,
    /// The chapter's position, which names its anchors, and the number that the reader sees.
    pub(super) chapter: usize,
    pub(super) number: String,
    pub(super) section: Option<SectionNumber>,
    /// The words of each name, in TeX.
    pub(super) names: Vec<String>,
    pub(super) footnotes: u32,
    pub(super) warnings: Vec<Diagnostic>,
}

struct State {
    look: Look,
    is_quoted: bool,
    column: usize,
    in_math: bool,
    groups: usize,
    /// Whether the comment that is open interrupted a formula.
    resumes_math: bool,
    in_box: bool,
}

impl State {
    fn new(look: Look) -> Self {
        Self {
            look,
            is_quoted: false,
            column: 0,
            in_math: false,
            groups: 0,
            resumes_math: false,
            in_box: false,
        }
    }
}

impl Setter<'_, '_> {
    pub(super) fn capture(&mut self, set: impl FnOnce(&mut Self)) -> String {
        let saved = std::mem::take(&mut self.out);
        set(self);
        std::mem::replace(&mut self.out, saved)
    }

    pub(super) fn put(&mut self, tex: &str) {
        self.out.push_str(tex);
    }

    pub(super) fn label(&self, section: SectionNumber) -> String {
        let is_changed = |woven: &Woven| woven.is_changed(woven.web.section(section));
        let star = if self.woven.is_some_and(is_changed) { "*" } else { "" };
        format!("{section}{star}")
    }

    pub(super) fn reference(&self, section: SectionNumber) -> String {
        format!(r"\wwlink{{{}.{section}}}{{{}}}", self.chapter, self.label(section))
    }

    /// `words` are those of `name`, in TeX.
    pub(super) fn named(&self, name: NameId, words: &str) -> String {
        let first = self.woven.and_then(|woven| woven.web.name(name).definitions.first());
        match first {
            Some(&first) => {
                let (chapter, label) = (self.chapter, self.label(first));
                format!(r"\wwlink{{{chapter}.{first}}}{{\wwname{{{words}}}{{{label}}}}}")
            }
            None => format!(r"\wwname{{{words}}}{{?}}"),
        }
    }

    pub(super) fn name(&mut self, name: NameId) {
        let words = self.names.get(name.index()).map_or("", String::as_str);
        self.out += &self.named(name, words);
    }

    pub(super) fn home_of(&self, word: &[u8]) -> Option<SectionNumber> {
        let mut homes = self.woven?.index.find(word)?.definitions();
        let home = homes.next().filter(|_| homes.next().is_none());
        home.filter(|_| home != self.section && self.section.is_some())
    }

    pub(super) fn block(&mut self, look: Look, items: &[Item]) {
        let is_break = |item: &Item| matches!(item, Item::Line | Item::BlankLine);
        let is_unseen = |item: &&Item| is_break(item) || **item == Item::Outdent;
        let items = &items[..items.len() - items.iter().rev().take_while(is_unseen).count()];
        let items = &items[items.iter().take_while(|item| is_break(item)).count()..];
        let (mut state, breaks) =
            (State::new(look), items.iter().filter(|item| is_break(item)).count());
        self.put(if look == Look::Typewriter { "\\wwlisting\n" } else { "\\wwprogram\n" });
        let mut line = 0;
        for run in items.chunk_by(|a, b| is_break(a) == is_break(b)) {
            if !is_break(&run[0]) {
                self.items(run, &mut state);
            } else if !state.in_math {
                line += run.len();
                self.put(match run {
                    [Item::Line] if line <= 2 || line == breaks => "%\n\\wwboundline ",
                    [Item::Line] => "%\n\\wwline ",
                    _ => "%\n\\wwblankline ",
                });
                state.column = 0;
            }
        }
        self.close(&mut state);
        self.put("%\n\\wwendcode\n");
    }

    /// Sets code within a line of prose.
    pub(super) fn quotation(&mut self, look: Look, items: &[Item]) {
        let mut state = State { column: 1, is_quoted: true, ..State::new(look) };
        self.put(if look == Look::Typewriter { r"\wwquoted{" } else { "{" });
        self.items(items, &mut state);
        self.close(&mut state);
        self.put("}");
    }

    fn close(&mut self, state: &mut State) -> bool {
        self.out.extend(std::iter::repeat_n('}', std::mem::take(&mut state.groups)));
        self.put(if state.in_math { "{}$" } else { "" });
        std::mem::take(&mut state.in_math)
    }

    fn resume(&mut self, state: &mut State, in_math: bool) {
        self.put(if in_math { "${}" } else { "" });
        state.in_math = in_math;
    }

    fn items(&mut self, items: &[Item], state: &mut State) {
        for &item in items {
            breathe(&mut self.out);
            match item {
                Item::Name(name) | Item::Head(name) => {
                    let is_head = item == Item::Head(name);
                    let was_math = self.close(state);
                    self.name(name);
                    self.resume(state, was_math);
                    self.put(if is_head && !was_math { r"\kern.3em " } else { "" });
                    state.column += 1;
                }
                Item::Define(word) => self.in_font(r"\wwdefine{", word),
                Item::Format => self.put(r"\wwdefine{format}"),
                Item::CommentOpen(remark) => {
                    state.resumes_math = self.close(state);
                    self.put(match remark {
                        Remark::Braces => r"\wwbraced{",
                        Remark::PerCent => r"\wwremark{",
                        Remark::SlashStar | Remark::Slashes => r"\wwslashed{",
                    });
                }
                Item::CommentClose => {
                    self.close(state);
                    self.put("}");
                    self.resume(state, state.resumes_math);
                }
                Item::BoxOpen | Item::BoxClose => {
                    state.in_box = item == Item::BoxOpen;
                    self.put(if state.in_box { r"\hbox{" } else { "}" });
                }
                Item::Prose(text)
                    if state.in_box || self.woven.is_some_and(|w| w.web.prose() == Prose::Tex) =>
                {
                    let text = text_of(text).replace('\n', " ").replace(r"\%", "%");
                    self.put(&text.replace('%', r"\%"));
                }
                Item::Prose(text) => roman(&mut self.out, &text_of(text)),
                Item::Math if state.in_math => _ = self.close(state),
                Item::Math => {
                    state.in_math = true;
                    self.put("$");
                }
                Item::Exponent if !state.in_math => self.put("e"),
                Item::Exponent | Item::GroupOpen(_) if state.in_math => {
                    state.groups += 1;
                    self.put(match item {
                        Item::GroupOpen(Spacing::Binary) => r"\mathbin{",
                        Item::GroupOpen(Spacing::Relation) => r"\mathrel{",
                        Item::GroupOpen(Spacing::Prefix) => r"\mathop{",
                        _ => r"\cdot10^{",
                    });
                }
                Item::GroupClose if state.groups > 0 => {
                    state.groups -= 1;
                    self.put("}");
                }
                Item::Operator(Operator::Range) => self.put(r"\wwmath{\mathrel{.\,.}}"),
                Item::Operator(Operator::Pointer) => self.put(r"\wwmath{\mathord\uparrow}"),
                Item::Operator(Operator::Append) => self.put(r"\wwmath{\mathrel+}"),
                Item::Operator(Operator::Equivalent) => self.put(r"\wwmath\equiv "),
                Item::Operator(sign) if sign.text().is_ascii() => {
                    self.wrapped(r"\wwquoted{", sign.text().as_bytes(), &mut 0)
                }
                Item::Operator(sign) => self.put(sign.text()),
                Item::Infix(sign) | Item::Affix(sign) => {
                    self.put(if item == Item::Infix(sign) { r"\wwinfix{" } else { r"\wwaffix{" });
                    for character in sign.chars() {
                        _ = match character {
                            '&' => write!(self.out, r#"\mathchar"26 "#),
                            '{' | '}' | '%' | '#' => write!(self.out, r"{{\{character}}}"),
                            _ => write!(self.out, "{{{character}}}"),
                        };
                    }
                    self.put("}");
                }
                Item::Indent => self.put(r"\wwindent "),
                Item::Outdent => self.put(r"\wwoutdent "),
                Item::Backup => self.put(r"\wwbackup "),
                Item::FlushLeft => self.put(r"\wwflushleft "),
                Item::OptionalBreak(digit) => _ = write!(self.out, r"\wwmaybreak{digit}"),
                Item::BreakSpace => self.put(r"\wwgap "),
                Item::FixedSpace => self.put(r"\ "),
                Item::ThinSpace => self.put(r"\thinspace "),
                Item::NoSpace => self.put(r"\ignorespaces "),
                _ if state.look == Look::Typewriter => self.typed(item, state),
                _ => self.printed(item, state.look),
            }
        }
    }

    fn typed(&mut self, item: Item, state: &mut State) {
        let (style, text) = match item {
            Item::Space(blanks) if state.column == 0 => {
                typewriter(&mut String::new(), &text_of(blanks), &mut state.column);
                return self.put(&format!(r"\wwcolumn{{{}}}", state.column.min(72)));
            }
            Item::Identifier(word) if let Some(home) = self.home_of(word) => {
                let link = format!(r"\wwhiddenlink{{{}.{home}}}{{", self.chapter);
                return self.wrapped(&link, word, &mut state.column);
            }
            Item::Keyword(text) => (r"\wwkeyword{", text),
            Item::String(text) => (r"\wwstring{", text),
            Item::Comment(text) => (r"\wwcomment{", text),
            Item::Number(text) | Item::Lifetime(text) => (r"\wwconstant{", text),
            Item::Identifier(text) | Item::Symbol(text) | Item::Space(text) => ("", text),
            _ => return,
        };
        self.wrapped(if state.is_quoted { "" } else { style }, text, &mut state.column);
        if item == Item::Symbol(text) && state.column > 100 || state.is_quoted && text == b"::" {
            self.put(r"\wwbreak ");
        }
    }

    fn wrapped(&mut self, opening: &str, text: &[u8], column: &mut usize) {
        self.put(opening);
        typewriter(&mut self.out, &text_of(text), column);
        self.put(if opening.is_empty() { "" } else { "}" });
    }

    fn printed(&mut self, item: Item, look: Look) {
        match item {
            Item::Identifier(word) => match self.home_of(word) {
                Some(home) => {
                    _ = write!(self.out, r"\wwhiddenlink{{{}.{home}}}{{", self.chapter);
                    self.identifier(word, look);
                    self.put("}");
                }
                None => self.identifier(word, look),
            },
            Item::Keyword(word) => self.in_font(r"\wwbold{", word),
            Item::Number(digits) | Item::Symbol(digits) if look == Look::Formula => {
                self.in_font(r"\wwroman{", digits);
            }
            Item::Symbol(sign) if b"#$%&_~^\\{}\"`".contains(&sign[0]) => {
                self.wrapped(r"\wwquoted{", sign, &mut 0)
            }
            Item::Number(text) | Item::Symbol(text) => self.put(&text_of(text)),
            Item::Octal(digits) => self.in_font(r"\wwoctal{", digits),
            Item::Hex(digits) => self.wrapped(r"\wwhex{", digits, &mut 0),
            Item::String(text) => self.wrapped(r"\wwliteral{", text, &mut 0),
            Item::Verbatim(text) => self.wrapped(r"\wwverbatim{", text, &mut 0),
            Item::Comment(text) => self.wrapped(r"\wwcomment{", text, &mut 0),
            Item::Space(_) => self.put(r"\space "),
            _ => {}
        }
    }

    pub(super) fn in_font(&mut self, opening: &str, text: &[u8]) {
        self.put(opening);
        roman(&mut self.out, &text_of(text));
        self.put("}");
    }

    pub(super) fn identifier(&mut self, word: &[u8], look: Look) {
        match look {
            Look::Typewriter => self.wrapped(r"\wwquoted{", word, &mut 0),
            Look::Algol if word.len() > 1 => self.in_font(r"\wwitalic{", word),
            _ => {
                for run in word.chunk_by(|a, b| a.is_ascii_alphabetic() == b.is_ascii_alphabetic())
                {
                    let is_letters = run[0].is_ascii_alphabetic();
                    self.in_font(if is_letters { r"\wwmathitalic{" } else { r"\wwroman{" }, run);
                }
            }
        }
    }
}
