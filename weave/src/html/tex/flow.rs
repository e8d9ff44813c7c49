// Tangled from web/weave/html/tex/flow.web.

use super::fonts::{Ems, Font};
use super::meaning::Element;
use crate::html::markup::{escape_char, put};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Mode {
    /// A section's prose.
    #[default]
    Page,
    /// A `\vbox`, in which each `\hbox` is a line of its own.
    Stack,
    /// An `\hbox`, which has no paragraphs.
    Line,
}

#[derive(Default)]
pub(super) struct Flow {
    pub(super) mode: Mode,
    pub(super) blocks: String,
    pub(super) line: String,
    pub(super) font: Font,
    pub(super) space: Option<char>,
    /// Whether a paragraph has begun, if only by `\noindent`.
    pub(super) started: bool,
    pub(super) hang: Ems,
    pub(super) frames: Vec<Frame>,
    pub(super) unframed: usize,
}

pub(super) enum Material {
    Inline(String),
    Box(String),
    Block(String),
    Space(Ems),
}

impl Material {
    pub(super) fn html(self) -> String {
        match self {
            Self::Inline(html) | Self::Box(html) | Self::Block(html) => html,
            Self::Space(width) => space(width),
        }
    }
}

pub(super) fn space(width: Ems) -> String {
    match (width.0 * 18.0).round() as i64 {
        0 => String::new(),
        3 => "\u{202f}".into(),
        9 => "\u{2002}".into(),
        18 => "\u{2003}".into(),
        36 => "\u{2003}\u{2003}".into(),
        _ => format!("<span style=\"margin-left:{width}\"></span>"),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Written {
    Nothing,
    Element,
    Item,
}

pub(super) struct Frame {
    element: Element,
    written: Written,
    items: u32,
}

/// The tag of an element, and that of its items if it is a list.
fn tags(element: Element) -> (&'static str, Option<&'static str>) {
    match element {
        Element::Bullets => ("ul", Some("li")),
        Element::Numbers => ("ol", Some("li")),
        Element::Terms => ("dl", Some("dd")),
        Element::Quotation => ("blockquote", None),
        Element::Division(_) => ("div", None),
    }
}

impl Frame {
    fn write(&mut self, html: &mut String, wanted: Written) {
        let (tag, item) = tags(self.element);
        match (self.written, self.element) {
            (Written::Nothing, _) if wanted == Written::Nothing => return,
            (Written::Nothing, Element::Division(class)) => put!(*html, "<div class=\"{class}\">"),
            (Written::Nothing, _) => put!(*html, "<{tag}>"),
            _ => {}
        }
        match (item, self.written == Written::Item, wanted == Written::Item) {
            (Some(item), false, true) => put!(*html, "<{item} class=\"bare\">"),
            (Some(item), true, false) => put!(*html, "</{item}>"),
            _ => {}
        }
        if wanted == Written::Nothing {
            put!(*html, "</{tag}>");
        }
        self.written = wanted;
    }
}

impl Flow {
    fn prepare(&mut self, font: Font) {
        if font != self.font {
            self.line.push_str(self.font.tags().1);
        }
        self.line.extend(self.space.take());
        if font != self.font {
            self.line.push_str(font.tags().0);
        }
        (self.font, self.started) = (font, true);
    }

    pub(super) fn character(&mut self, font: Font, c: char) {
        self.prepare(font);
        escape_char(&mut self.line, c);
    }

    pub(super) fn inline(&mut self, html: &str) {
        self.prepare(Font::Roman);
        self.line.push_str(html);
    }

    pub(super) fn blank(&mut self, c: char) {
        if self.mode == Mode::Line || !self.line.is_empty() {
            self.space = self.space.max(Some(c));
        }
    }

    pub(super) fn end_paragraph(&mut self) {
        if self.mode == Mode::Line {
            return self.blank(' ');
        }
        self.space = None;
        self.prepare(Font::Roman);
        let (line, hang) = (std::mem::take(&mut self.line), std::mem::take(&mut self.hang));
        self.started = false;
        let tag = if line.contains("<div") || line.contains("<table") { "div" } else { "p" };
        if line.is_empty() {
            return;
        }
        self.enter();
        match hang.0 > 0.0 {
            true => put!(self.blocks, "<{tag} class=\"hang\" style=\"--hang:{hang}\">"),
            false => put!(self.blocks, "<{tag}>"),
        }
        put!(self.blocks, "{line}</{tag}>");
    }

    pub(super) fn block(&mut self, html: &str) {
        if self.mode == Mode::Line {
            return self.inline(html);
        }
        self.end_paragraph();
        self.enter();
        self.blocks.push_str(html);
    }

    pub(super) fn material(&mut self, material: Material) {
        match material {
            Material::Box(html) if self.mode == Mode::Stack && !self.started => {
                self.block(&format!("<div>{html}</div>"));
            }
            Material::Box(html) | Material::Inline(html) => self.inline(&html),
            Material::Block(html) => self.block(&html),
            Material::Space(_) if self.mode != Mode::Line && !self.started => {}
            Material::Space(width) => self.inline(&space(width)),
        }
    }

    pub(super) fn finish(&mut self) -> String {
        if self.mode == Mode::Line {
            self.prepare(Font::Roman);
            return std::mem::take(&mut self.line);
        }
        self.end_paragraph();
        for frame in self.frames.iter_mut().rev() {
            frame.write(&mut self.blocks, Written::Nothing);
        }
        std::mem::take(&mut self.blocks)
    }

    fn enter(&mut self) {
        self.frames.iter_mut().for_each(|frame| frame.write(&mut self.blocks, Written::Item));
    }

    pub(super) fn open(&mut self, element: Element) {
        self.end_paragraph();
        match self.mode == Mode::Line || self.frames.len() == 16 {
            true => self.unframed += 1,
            false => self.frames.push(Frame { element, written: Written::Nothing, items: 0 }),
        }
    }

    pub(super) fn close(&mut self) {
        self.end_paragraph();
        if self.unframed > 0 {
            self.unframed -= 1;
        } else if let Some(mut frame) = self.frames.pop() {
            frame.write(&mut self.blocks, Written::Nothing);
        }
    }

    pub(super) fn item(&mut self, label: &str) -> Option<u32> {
        self.end_paragraph();
        let is_list = |frame: &mut Frame| tags(frame.element).1.is_some();
        let Some(mut list) = self.frames.pop_if(is_list) else {
            self.inline(&format!("{label} "));
            return None;
        };
        self.enter();
        list.write(&mut self.blocks, Written::Element);
        list.written = Written::Item;
        let is_numbered = list.element == Element::Numbers && label.is_empty();
        list.items += u32::from(is_numbered);
        match list.element {
            Element::Terms => put!(self.blocks, "<dt>{label}</dt><dd>"),
            _ if is_numbered => put!(self.blocks, "<li value=\"{}\">", list.items),
            _ if label.is_empty() => self.blocks.push_str("<li>"),
            _ => {
                self.blocks.push_str("<li class=\"bare\">");
                self.inline(&format!("<span class=\"label\">{label}</span>"));
            }
        }
        let number = is_numbered.then_some(list.items);
        self.frames.push(list);
        number
    }
}
