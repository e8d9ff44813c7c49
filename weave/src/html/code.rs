// Tangled from web/weave/html/code.web.

use webware_tangle::{Language, Prose, Section, text_of};

use super::directory::Place;
use super::markup::{escape, put};
use super::scopes::{Mention, declares, is_call, locals};
use super::setter::Setter;
use super::tex::Passage;
use crate::dialect::{Look, Scope};
use crate::layout::{Item, Operator, Remark, Spacing, visible};
use crate::markdown::{DocComment, Markdown, has_doc_comments};
use crate::woven::Woven;

#[derive(Clone, Copy, Default, PartialEq)]
enum Shape {
    #[default]
    Inline,
    Typeset,
    Verbatim,
}

#[derive(Default)]
struct Lines {
    shape: Shape,
    html: String,
    runs: String,
    run: String,
    level: i32,
    /// The level when the last line ended, which is this one's indentation.
    start: i32,
    hangs: bool,
    backup: i32,
    after_gap: bool,
    in_math: bool,
    /// Whether the code is in another language than the web's own.
    is_guest: bool,
    is_data: bool,
    has_doc_comments: bool,
}

impl Lines {
    fn new(shape: Shape, level: i32) -> Self {
        Self { shape, level, start: level, ..Self::default() }
    }

    fn is_fresh(&self) -> bool {
        self.run.is_empty() && self.runs.is_empty()
    }

    fn push(&mut self, html: &str) {
        self.hangs |= self.run.is_empty() && !self.runs.is_empty() && self.level > self.start;
        self.run.push_str(html);
    }

    fn tagged(&mut self, open: &str, text: &[u8], close: &str) {
        self.push(open);
        escape(&mut self.run, &text_of(text));
        self.run.push_str(close);
    }

    fn space(&mut self) {
        if !self.run.is_empty() && !self.run.ends_with(' ') {
            self.run.push(' ');
        }
    }

    fn end_run(&mut self) {
        if self.shape != Shape::Typeset {
            return self.space();
        }
        if !self.run.is_empty() {
            put!(self.runs, "<span>{}</span> ", self.run.trim_end_matches(' '));
            self.run.clear();
        }
    }

    fn end_line(&mut self) {
        match self.shape {
            Shape::Inline => self.space(),
            Shape::Verbatim if self.html.is_empty() && self.run.is_empty() => {}
            Shape::Verbatim => {
                put!(self.html, "<span class=\"l\">{}\n</span>", std::mem::take(&mut self.run))
            }
            Shape::Typeset => {
                self.end_run();
                let start = std::mem::replace(&mut self.start, self.level);
                if self.runs.is_empty() {
                    return;
                }
                let gap = if std::mem::take(&mut self.after_gap) { " gap" } else { "" };
                let indent = (start - std::mem::take(&mut self.backup)).clamp(0, 24);
                put!(self.html, "<div class=\"l{gap}\" style=\"--i:{indent}");
                if std::mem::take(&mut self.hangs) {
                    self.html.push_str(";--h:1");
                }
                put!(self.html, "\">{}</div>\n", std::mem::take(&mut self.runs).trim_end());
            }
        }
    }

    fn finish(mut self) -> String {
        if self.shape == Shape::Inline {
            return self.run;
        }
        if self.shape == Shape::Typeset || !self.run.is_empty() {
            self.end_line();
        }
        self.html
    }

    fn operator(&mut self, text: &[u8], spaced: bool) {
        if spaced && !self.run.is_empty() {
            self.run.truncate(self.run.trim_end_matches(' ').len());
            self.run.push('\u{a0}');
        }
        self.tagged("", text, if spaced { " " } else { "" });
    }
}

impl Setter<'_, '_> {
    pub(super) fn program(&mut self, woven: &Woven, section: &Section) -> String {
        let shape = if self.is_typeset() { Shape::Typeset } else { Shape::Verbatim };
        let mut html = String::new();
        for definition in &section.definitions {
            html += &self.lines(&woven.definition(definition), Lines::new(shape, 0));
        }
        if let Some(code) = &section.code {
            let items = woven.code(section);
            let mut lines = Lines::new(
                shape,
                (code.name.is_some() || items.iter().take(3).any(|&it| it == Item::Backup)).into(),
            );
            if let (Some(language), Some(own)) = (&code.language, woven.customs.language) {
                (lines.is_guest, lines.is_data) =
                    (language.name() != own.name(), is_data(language));
            }
            lines.has_doc_comments = has_doc_comments(code, woven.customs.language);
            lines.after_gap = !html.is_empty();
            html += &self.lines(&items, lines);
        }
        match shape {
            _ if html.is_empty() => html,
            Shape::Verbatim => format!("<pre class=\"code\">{html}</pre>"),
            _ => format!("<div class=\"code typeset\">{html}</div>"),
        }
    }

    pub(super) fn inline(&mut self, items: &[Item]) -> String {
        let html = self.lines(items, Lines::default());
        match self.is_typeset() {
            true => format!("<span class=\"typeset\">{}</span>", html.trim_matches(' ')),
            false => format!("<code>{html}</code>"),
        }
    }

    pub(super) fn example(&mut self, items: &[Item], language: &Language) -> String {
        let mut lines = Lines::new(Shape::Verbatim, 0);
        lines.is_data = is_data(language);
        let woven = self.woven.take();
        let html = self.lines(items, lines);
        self.woven = woven;
        format!("<pre class=\"example\">{html}</pre>")
    }

    fn is_typeset(&self) -> bool {
        self.woven.is_some_and(|woven| woven.look() != Look::Typewriter)
    }

    fn lines(&mut self, items: &[Item], mut lines: Lines) -> String {
        let locals = locals(items);
        let mut at = 0;
        while let Some(&item) = items.get(at) {
            if lines.has_doc_comments
                && let Some(comment) = DocComment::at(items, at)
                && !(self.assets.for_markdown && comment.is_brief())
            {
                let (columns, prose) =
                    (comment.indentation.min(40), self.markdown(&comment.pieces()));
                put!(
                    lines.html,
                    "<div class=\"doc\" style=\"--i:{columns}\"><div class=\"prose\">{prose}</div></div>"
                );
                at += comment.length;
                continue;
            }
            let (before, after) = (&items[..at], &items[at + 1..]);
            at += 1;
            match item {
                Item::Identifier(text) => {
                    let in_prose = lines.shape == Shape::Inline;
                    let mention = Mention { text, before, after, in_prose };
                    let is_local = locals.contains(text) && !self.is_typeset() && !is_call(after);
                    let place = self.definition(&mention, &lines).filter(|_| !is_local);
                    let class = match visible(before.iter().rev()).next() {
                        _ if self.is_typeset() => " class=\"v\"",
                        _ if lines.is_data => "",
                        Some(Item::Keyword(word)) if declares(word) => " class=\"d\"",
                        _ if text.first().is_some_and(u8::is_ascii_uppercase) => " class=\"t\"",
                        _ if is_call(after) => " class=\"f\"",
                        _ => "",
                    };
                    match place {
                        Some(place) => {
                            lines.tagged(&format!("<a href=\"{place}\"{class}>"), text, "</a>")
                        }
                        None if class.is_empty() => lines.tagged("", text, ""),
                        None => lines.tagged(&format!("<span{class}>"), text, "</span>"),
                    }
                }
                Item::Keyword(text) => {
                    let mention = Mention { text, before, after, in_prose: false };
                    match self.is_typeset().then(|| self.definition(&mention, &lines)) {
                        Some(Some(place)) => {
                            lines.tagged(&format!("<a href=\"{place}\"><b>"), text, "</b></a>")
                        }
                        _ => lines.tagged("<b>", text, "</b>"),
                    }
                }
                Item::Number(text) => lines.tagged("<span class=\"n\">", text, "</span>"),
                Item::Octal(text) => {
                    lines.tagged("<span class=\"n\" title=\"octal\">´<i>", text, "</i></span>")
                }
                Item::Hex(text) => lines.tagged(
                    "<span class=\"n\" title=\"hexadecimal\">″<code>",
                    text,
                    "</code></span>",
                ),
                Item::Exponent => {
                    let is_part =
                        |item: &&Item| matches!(item, Item::Number(_) | Item::Symbol(b"+" | b"-"));
                    let power = &after[..after.iter().take_while(is_part).count()];
                    at += power.len()
                        + usize::from(after.get(power.len()) == Some(&Item::GroupClose));
                    let power = self.lines(power, Lines::default());
                    lines.push(&format!("<span class=\"n\">⋅10<sup>{power}</sup></span>"));
                }
                Item::String(text) => lines.tagged("<span class=\"s\">", text, "</span>"),
                Item::Verbatim(text) => lines.tagged("<code class=\"verbatim\">", text, "</code>"),
                Item::Lifetime(text) => lines.tagged("<span class=\"n\">", text, "</span>"),
                Item::Comment(text) => lines.tagged("<span class=\"c\">", text, "</span>"),
                Item::Symbol(sign @ (b"+" | b"-" | b"=" | b"<" | b">" | b":")) if lines.in_math => {
                    let text = if sign == b"-" { "−".as_bytes() } else { sign };
                    lines.operator(text, !matches!(sign, b"+" | b"-") || ends_operand(before));
                }
                Item::Symbol(text) => {
                    lines.tagged("", text, "");
                    if lines.in_math && matches!(text, b"," | b";") {
                        lines.space();
                    }
                }
                Item::Operator(Operator::Append) => lines.push(" +"),
                Item::Operator(Operator::Equivalent) if lines.run.ends_with(" +") => {
                    lines.push("≡ ")
                }
                Item::Operator(operator) => {
                    lines.operator(operator.text().as_bytes(), operator.is_spaced())
                }
                Item::Infix(sign) => lines.operator(sign.as_bytes(), true),
                Item::Affix(sign) => lines.operator(sign.as_bytes(), false),
                Item::Math => lines.in_math ^= true,
                Item::GroupOpen(Spacing::Prefix) => {}
                Item::GroupOpen(_) | Item::GroupClose => lines.space(),
                Item::Name(name) => lines.push(&self.name_link(name)),
                Item::Head(name) => {
                    lines.backup = 1;
                    lines.push(&self.name_link(name).replacen("\"name\"", "\"name head\"", 1));
                }
                Item::Define(_) | Item::Format => {
                    lines.tagged(
                        "<b>",
                        if let Item::Define(word) = item { word } else { b"format" },
                        "</b> ",
                    );
                    lines.level += 2;
                }
                Item::CommentOpen(remark) => {
                    let inner = enclosed(after);
                    at += inner.len();
                    let (open, close) = match remark {
                        Remark::Braces => ("{\u{202f}", "\u{202f}}"),
                        Remark::PerCent => ("%\u{a0}", ""),
                        Remark::SlashStar => ("/*\u{a0}", "\u{a0}*/"),
                        Remark::Slashes => ("//\u{a0}", ""),
                    };
                    lines.end_run();
                    lines.hangs = true;
                    lines.push(&format!(
                        "<span class=\"c\">{open}{}{close}</span>",
                        self.remark(inner).trim()
                    ));
                }
                Item::BoxOpen => {
                    let inner = enclosed(after);
                    at += inner.len();
                    let mut inner = inner.to_vec();
                    if let [Item::Prose(text)] = &mut inner[..] {
                        let whole = *text;
                        let count = |code: u8| {
                            whole.windows(2).filter(|pair| *pair == [b'\\', code]).count() as i32
                        };
                        lines.level += count(b'1') - count(b'2');
                        if let [b'}', outside @ .., b'{'] = whole {
                            *text = outside;
                            if matches!(outside, br"\6" | br"\7") {
                                *text = b"";
                                lines.end_line();
                            }
                        }
                        lines.backup += if lines.is_fresh() { count(b'4') } else { 0 };
                    }
                    match self.remark(&inner) {
                        html if html.is_empty() => {}
                        html => lines.push(&html),
                    }
                }
                Item::Space(text) if !self.is_typeset() => lines.tagged("", text, ""),
                Item::Space(_) | Item::FixedSpace => lines.space(),
                Item::ThinSpace => lines.push("\u{202f}"),
                Item::Indent => lines.level += 1,
                Item::Outdent => lines.level -= 1,
                Item::Backup => lines.backup += i32::from(lines.is_fresh()),
                Item::FlushLeft => lines.backup = lines.start,
                Item::OptionalBreak(_) => {
                    lines.run.push_str(if lines.run.is_empty() { "" } else { "<wbr>" })
                }
                Item::BreakSpace => lines.end_run(),
                Item::Line => lines.end_line(),
                Item::BlankLine => {
                    lines.end_line();
                    lines.after_gap = true;
                }
                Item::Prose(text) => lines.tagged("", text, ""),
                Item::NoSpace
                | Item::CommentClose
                | Item::BoxClose
                | Item::CodeOpen
                | Item::CodeClose => {}
            }
        }
        lines.finish()
    }

    fn remark(&mut self, mut items: &[Item]) -> String {
        if self.depth == 8 {
            return "…".into();
        }
        self.depth += 1;
        let is_tex = self.woven.is_some_and(|woven| woven.web.prose() == Prose::Tex);
        let (mut passage, mut markdown) = (Passage::default(), String::new());
        while let Some(item) = items.split_off_first() {
            match item {
                Item::Prose(text) if is_tex => passage.push_text(&text_of(text)),
                Item::Prose(text) => markdown += &text_of(text),
                Item::CodeOpen => {
                    let code = enclosed(items);
                    passage.push_piece(self.inline(code));
                    items = &items[code.len()..];
                }
                Item::Name(name) => passage.push_piece(self.name_link(*name)),
                _ => {}
            }
        }
        let html =
            self.markdown(&Markdown::page(&markdown).inline_pieces()) + &self.tex().phrase(passage);
        self.depth -= 1;
        html
    }

    fn definition(&self, mention: &Mention, lines: &Lines) -> Option<Place> {
        let place = match self.woven?.customs.scope {
            Scope::Program => return self.directory.in_program(self.here, mention.text),
            Scope::Linked => return self.directory.in_linked(self.here, mention.text),
            Scope::Modules => self.directory.in_book(self.here, mention)?,
        };
        (!lines.is_data && (!lines.is_guest || place.chapter == self.here.chapter)).then_some(place)
    }
}

/// The items before the one that closes what has just been opened.
fn enclosed<'i, 'w>(items: &'i [Item<'w>]) -> &'i [Item<'w>] {
    let mut depth = 0;
    let inside = |item: &&Item| {
        depth += i32::from(matches!(item, Item::CommentOpen(_) | Item::BoxOpen | Item::CodeOpen));
        depth -= i32::from(matches!(item, Item::CommentClose | Item::BoxClose | Item::CodeClose));
        depth >= 0
    };
    &items[..items.iter().take_while(inside).count()]
}

fn ends_operand(before: &[Item]) -> bool {
    match visible(before.iter().rev()).next() {
        Some(Item::Symbol(text)) => matches!(text, b")" | b"]"),
        Some(Item::Operator(operator)) => operator == Operator::Pointer,
        Some(Item::Math | Item::GroupClose | Item::Keyword(_)) | None => false,
        Some(_) => true,
    }
}

fn is_data(language: &Language) -> bool {
    matches!(language.name(), "text" | "tex" | "css" | "toml" | "yaml" | "html" | "sql")
}
