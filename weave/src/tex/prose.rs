// Tangled from web/weave/tex/prose.web.
use std::fmt::Write;

use foldhash::HashMap;
use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};
use webware_tangle::{Control, Diagnostic, Kind, Prose, Token};

use super::code::Setter;
use super::document::resolve;
use super::text::{hexadecimal, roman, typewriter};
use super::{figure, math};
use crate::address::{Address, unquoted};
use crate::dialect::{Look, plain};
use crate::figure::Figure;
use crate::layout::{constant, quotation};
use crate::markdown::{
    FOLD, Markdown, OPEN_FOLD, Piece, SUMMARY, TO_ITEM, Width, file_of, inside, literal, words,
};
use crate::origin::Origin;

impl Setter<'_, '_> {
    pub(super) fn tex_prose(&mut self, mut rest: &[Token]) {
        let Some(woven) = self.woven else { return };
        let mut in_comment = false;
        while let Some(token) = rest.split_off_first() {
            match token.kind {
                Kind::Text => {
                    let text = woven.web.source().string(token.span);
                    let last_line = text.rsplit('\n').next().unwrap_or_default();
                    let unescaped = last_line.replace(r"\\", "").replace(r"\%", "");
                    in_comment = in_comment && !text.contains('\n') || unescaped.contains('%');
                    self.put(&text);
                }
                Kind::CodeOpen if in_comment => _ = quotation(&mut rest),
                _ if in_comment => {}
                Kind::CodeOpen => self.quotation(woven.look(), &woven.inline(quotation(&mut rest))),
                Kind::Name(name) | Kind::Citation(name) => self.name(name),
                Kind::Control(Control::Octal | Control::Hex) => {
                    self.quotation(Look::Algol, &[constant(woven.web, token, &mut rest)]);
                }
                Kind::Entry(_) | Kind::Control(Control::Remark)
                    if self.out.trim_end_matches(' ').ends_with('\n') =>
                {
                    self.put(r"\ignorespaces ");
                }
                _ => {}
            }
        }
    }

    pub(super) fn phrase(&mut self, tokens: &[Token]) -> String {
        match self.origin {
            Origin::Web(web) if web.prose() == Prose::Markdown => {
                self.markdown_phrase(&Markdown::of(web, tokens).inline_pieces())
            }
            _ => self.capture(|setter| setter.tex_prose(tokens)).trim().to_owned(),
        }
    }

    pub(super) fn markdown_phrase(&mut self, pieces: &[Piece]) -> String {
        self.capture(|setter| Flow::new(setter, At::Phrase).run(pieces))
    }

    pub(super) fn markdown(
        &mut self,
        pieces: &[Piece],
        headings: &mut dyn FnMut(&mut Setter, usize, &[Piece]),
    ) {
        let mut flow = Flow::new(self, At::Between);
        let mut rest = pieces;
        flow.gather_notes(pieces);
        while let Some(piece) = rest.split_off_first() {
            if let Piece::Event(Event::Start(Tag::Heading { level, .. })) = piece {
                flow.end_paragraph();
                headings(flow.setter, *level as usize, inside(&mut rest));
            } else {
                flow.piece(piece, &mut rest);
            }
        }
        flow.end_paragraph();
    }
}

pub(super) struct Flow<'s, 'a, 'w, 'p> {
    pub(super) setter: &'s mut Setter<'a, 'w>,
    pub(super) at: At,
    emphasis: u32,
    strong: u32,
    struck: u32,
    /// For each open list or quotation, the number of its next item if it has numbers.
    pub(super) margins: Vec<Option<u64>>,
    /// For each open link, whether it leads anywhere.
    links: Vec<bool>,
    notes: HashMap<String, Note<'p>>,
    /// The notes that have been marked and are still to be set.
    due: Vec<(u32, &'p [Piece<'p>])>,
    in_note: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum At {
    Between,
    /// After an item's bullet or a note's number, with the paragraph open and empty.
    Label,
    Within,
    /// In a title or a table's cell, where there are no paragraphs.
    Phrase,
}

#[derive(Default)]
struct Note<'p> {
    text: Option<&'p [Piece<'p>]>,
    /// Whether the running text refers to it.
    is_wanted: bool,
    number: Option<u32>,
}

impl<'p> Flow<'_, '_, '_, 'p> {
    fn new<'s, 'a, 'w>(setter: &'s mut Setter<'a, 'w>, at: At) -> Flow<'s, 'a, 'w, 'p> {
        Flow {
            setter,
            at,
            emphasis: 0,
            strong: 0,
            struck: 0,
            margins: Vec::new(),
            links: Vec::new(),
            notes: HashMap::default(),
            due: Vec::new(),
            in_note: false,
        }
    }

    pub(super) fn put(&mut self, tex: &str) {
        self.setter.put(tex);
    }

    fn begin_paragraph(&mut self) {
        self.put(if self.at == At::Between { r"\noindent " } else { "" });
        if self.at != At::Phrase {
            self.at = At::Within;
        }
    }

    pub(super) fn end_paragraph(&mut self) {
        if matches!(self.at, At::Label | At::Within) {
            self.put("\\par\n");
            self.at = At::Between;
        }
    }

    fn move_margin(&mut self) {
        self.end_paragraph();
        _ = writeln!(self.setter.out, r"\wwmargin{{{}}}%", self.margins.len().min(8));
    }

    pub(super) fn run(&mut self, mut rest: &'p [Piece<'p>]) {
        while let Some(piece) = rest.split_off_first() {
            self.piece(piece, &mut rest);
        }
    }

    fn piece(&mut self, piece: &'p Piece<'p>, rest: &mut &'p [Piece<'p>]) {
        match piece {
            Piece::Name(name) => {
                self.begin_paragraph();
                self.setter.name(*name);
            }
            Piece::Event(event) => match event {
                Event::Start(Tag::Paragraph | Tag::Heading { .. }) if self.at == At::Label => {}
                Event::Start(Tag::Paragraph | Tag::Heading { .. })
                | Event::End(TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Item) => {
                    self.end_paragraph()
                }
                Event::Start(Tag::List(first)) => {
                    self.margins.push(*first);
                    self.move_margin();
                }
                Event::Start(Tag::BlockQuote(_)) => {
                    self.margins.push(None);
                    self.move_margin();
                }
                Event::End(
                    TagEnd::List(_) | TagEnd::BlockQuote(_) | TagEnd::FootnoteDefinition,
                ) => {
                    self.margins.pop();
                    self.move_margin();
                }
                Event::Start(Tag::Item) => self.item(),
                Event::Start(Tag::FootnoteDefinition(label)) => self.note_in_place(label, rest),
                Event::Start(Tag::Table(columns)) => self.table(columns, inside(rest)),
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                    self.fence(info, &literal(inside(rest)))
                }
                Event::Start(Tag::CodeBlock(_)) => self.listing("", &literal(inside(rest))),
                Event::Start(Tag::HtmlBlock) => self.listing("html", &literal(inside(rest))),
                Event::Rule => {
                    self.end_paragraph();
                    self.put("\\wwrule\n");
                }
                Event::Start(tag) if *tag == SUMMARY => self.labelled(r"$\triangleright$"),
                Event::End(end)
                    if [SUMMARY, FOLD, OPEN_FOLD].iter().any(|it| it.to_end() == *end) =>
                {
                    self.end_paragraph()
                }
                _ => {
                    self.begin_paragraph();
                    self.inline(event, rest);
                }
            },
        }
        if self.at != At::Phrase && !self.in_note {
            self.set_notes();
        }
    }

    fn item(&mut self) {
        let depth = self.margins.len();
        let label = match self.margins.last_mut() {
            Some(Some(number)) => format!("{}.", std::mem::replace(number, *number + 1)),
            _ => ["--", r"$\bullet$"][depth % 2].to_owned(),
        };
        self.labelled(&label);
    }

    fn labelled(&mut self, label: &str) {
        self.end_paragraph();
        _ = write!(self.setter.out, r"\wwitem{{{label}}}");
        self.at = At::Label;
    }

    fn listing(&mut self, info: &str, text: &str) {
        self.end_paragraph();
        if let Some(file) = file_of(info) {
            self.put(r"\wwlistingname{");
            self.source(file);
            self.put("}%\n");
        } else if self.setter.out.ends_with("\\wwendcode\n") {
            self.put("\\wwparting\n");
        }
        let name = info.split([' ', ',']).next().unwrap_or_default();
        let items = match self.setter.library.languages.named(name) {
            Some(language) => plain::highlight(&language, text.as_bytes()),
            None => plain::unhighlighted(text.as_bytes()),
        };
        self.setter.block(Look::Typewriter, &items);
    }

    fn fence(&mut self, info: &str, source: &str) {
        let Some(Figure { drawing, caption }) = Figure::of(info, source) else {
            return self.listing(info, source);
        };
        self.end_paragraph();
        let room = 456.0 - 18.0 * self.margins.len().min(8) as f32;
        match drawing {
            Ok(drawing) if self.setter.library.for_pdf => {
                figure::draw(&mut self.setter.out, &drawing, room)
            }
            Ok(drawing) => {
                self.put("\\ifwwpdf\n");
                figure::draw(&mut self.setter.out, &drawing, room);
                self.put("\\else\n");
                self.listing("", source);
                self.put("\\fi\n");
            }
            Err(fault) => {
                self.setter.warnings.push(fault.warning(
                    self.setter.origin,
                    self.setter.section,
                    source,
                ));
                self.listing("", source);
            }
        }
        let caption = self.setter.markdown_phrase(&Markdown::page(caption).inline_pieces());
        _ = writeln!(self.setter.out, r"\wwcaption{{{caption}}}");
    }

    fn inline(&mut self, event: &'p Event<'p>, rest: &mut &'p [Piece<'p>]) {
        match event {
            Event::Text(text) if self.struck > 0 => {
                for word in text.split_inclusive(' ') {
                    self.setter.in_font(r"\wwstruck{", word.as_bytes());
                }
            }
            Event::Text(text) => roman(&mut self.setter.out, text),
            Event::SoftBreak => roman(&mut self.setter.out, " "),
            Event::HardBreak => self.put(r"\wwnewline "),
            Event::Start(Tag::Superscript) => {
                self.setter.in_font(r"\wwmark{", literal(inside(rest)).as_bytes())
            }
            Event::Start(Tag::Subscript) => {
                self.setter.in_font(r"\wwlow{", literal(inside(rest)).as_bytes())
            }
            Event::InlineHtml(text) => self.source(text),
            Event::Code(text) => match self.setter.woven {
                Some(woven) => self.setter.quotation(Look::Typewriter, &woven.quoted(text)),
                None => self.source(text),
            },
            Event::InlineMath(formula) => self.formula(formula, "$"),
            Event::DisplayMath(formula) => {
                self.formula(formula, if self.at == At::Phrase { "$" } else { "$$" })
            }
            Event::TaskListMarker(done) => {
                self.put(if *done { r"\wwtask{x}" } else { r"\wwtask{}" })
            }
            Event::FootnoteReference(label) => self.mark(label),
            Event::Start(image @ Tag::Image { dest_url, .. }) => {
                self.image(dest_url, Width::of(image), &words(inside(rest)))
            }
            Event::Start(Tag::Strikethrough) => self.struck += 1,
            Event::End(TagEnd::Strikethrough) => self.struck -= 1,
            Event::Start(Tag::Emphasis | Tag::Strong)
            | Event::End(TagEnd::Emphasis | TagEnd::Strong) => {
                self.put(if self.emphasis % 2 == 1 { r"\/" } else { "" });
                match event {
                    Event::Start(Tag::Emphasis) => self.emphasis += 1,
                    Event::Start(_) => self.strong += 1,
                    Event::End(TagEnd::Emphasis) => self.emphasis -= 1,
                    _ => self.strong -= 1,
                }
                let fonts = [[r"\rm{}", r"\it{}"], [r"\bf{}", r"\wwbolditalic{}"]];
                self.put(fonts[usize::from(self.strong > 0)][self.emphasis as usize % 2]);
            }
            Event::Start(Tag::Link { link_type: TO_ITEM, dest_url, .. }) => {
                let name = dest_url.rsplit(':').next().unwrap_or_default();
                let (home, chapter) = (self.setter.home_of(name.as_bytes()), self.setter.chapter);
                if let Some(section) = home {
                    _ = write!(self.setter.out, r"\wwgoto{{{chapter}.{section}}}");
                }
                self.links.push(home.is_some());
            }
            Event::Start(Tag::Link { dest_url, link_type, .. }) => {
                let scheme =
                    if *link_type == pulldown_cmark::LinkType::Email { "mailto:" } else { "" };
                let url = format!("{scheme}{dest_url}");
                let opening = match self.setter.library.chapter_at(self.setter.origin, &url) {
                    _ if Address::of(&url) == Address::Remote => {
                        format!(r"\wwurl{{{}}}", hexadecimal(url.as_bytes()))
                    }
                    Some(chapter) => format!(r"\wwgoto{{{chapter}}}"),
                    None => String::new(),
                };
                self.put(&opening);
                self.links.push(!opening.is_empty());
            }
            Event::End(TagEnd::Link) if self.links.pop() == Some(true) => self.put(r"\wwendlink{}"),
            _ => {}
        }
    }

    fn source(&mut self, text: &str) {
        self.put(r"\wwquoted{");
        typewriter(&mut self.setter.out, text, &mut 0);
        self.put("}");
    }

    fn image(&mut self, url: &str, width: Option<Width>, description: &str) {
        let extension = unquoted(url).rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
        let path = resolve(self.setter.origin, url);
        let file = path.and_then(|path| match &*extension {
            "png" | "jpg" | "jpeg" | "pdf" => Some(path),
            "svg" => self.setter.library.translation(path),
            _ => None,
        });
        let width = width.map(|width| match width {
            Width::Pixels(pixels) => format!("width{}bp", f32::from(pixels.min(1000)) * 0.75),
            Width::PerCent(share) => format!(r"width{}\hsize", f32::from(share.min(100)) / 100.0),
        });
        match file.map(|file| hexadecimal(file.as_os_str().as_encoded_bytes())) {
            Some(file) => {
                _ = write!(self.setter.out, r"\wwimage{{{file}}}{{{}}}", width.unwrap_or_default())
            }
            None => self.put(r"\wwnoimage"),
        }
        let shown = if description.is_empty() { url } else { description };
        self.setter.in_font("{", shown.as_bytes());
    }

    fn formula(&mut self, formula: &str, dollars: &str) {
        const MOST_WARNINGS: usize = 20;
        match math::translate(formula) {
            Ok(tex) => _ = write!(self.setter.out, r"{dollars}\relax {tex}{dollars}"),
            Err(obstacle) => {
                self.source(&format!("{dollars}{formula}{dollars}"));
                if self.setter.warnings.len() >= MOST_WARNINGS {
                    return;
                }
                let message = format!("a formula is printed as its source, because of {obstacle}");
                let mut warning = Diagnostic::warning(message);
                self.setter.origin.blame(&mut warning, self.setter.section, formula);
                self.setter.warnings.push(warning);
            }
        }
    }

    fn gather_notes(&mut self, mut rest: &'p [Piece<'p>]) {
        while let Some(piece) = rest.split_off_first() {
            match piece {
                Piece::Event(Event::FootnoteReference(label)) => self.note(label).is_wanted = true,
                Piece::Event(Event::Start(Tag::Heading { .. } | Tag::Image { .. })) => {
                    _ = inside(&mut rest)
                }
                Piece::Event(Event::Start(Tag::FootnoteDefinition(label))) => {
                    self.note(label).text.get_or_insert(inside(&mut rest));
                }
                _ => {}
            }
        }
    }

    fn note(&mut self, label: &str) -> &mut Note<'p> {
        self.notes.entry(label.to_lowercase()).or_default()
    }

    fn mark(&mut self, label: &str) {
        let next = self.setter.footnotes + 1;
        let note = self.note(label);
        let Some(text) = note.text.filter(|_| note.is_wanted) else {
            return self.setter.in_font(r"\wwmark{", label.as_bytes());
        };
        let number = *note.number.get_or_insert(next);
        if number == next {
            self.setter.footnotes = next;
            self.due.push((number, text));
        }
        _ = write!(self.setter.out, r"\wwmark{{{number}}}");
    }

    fn note_in_place(&mut self, label: &str, rest: &mut &'p [Piece<'p>]) {
        let note = self.note(label);
        if note.is_wanted && note.text.is_some_and(|text| text.as_ptr() == rest.as_ptr()) {
            inside(rest);
        } else {
            self.margins.push(None);
            self.move_margin();
            let label = self.setter.capture(|setter| setter.in_font(r"\wwmark{", label.as_bytes()));
            self.labelled(&label);
        }
    }

    fn set_notes(&mut self) {
        while !self.due.is_empty() {
            let saved = (
                self.at,
                self.emphasis,
                self.strong,
                self.struck,
                std::mem::take(&mut self.margins),
            );
            (self.emphasis, self.strong, self.struck, self.in_note) = (0, 0, 0, true);
            for (number, text) in std::mem::take(&mut self.due) {
                _ = write!(self.setter.out, r"\wwfootnote{{{number}}}");
                self.at = At::Label;
                self.run(text);
                self.put(r"\wwendfootnote{}");
            }
            (self.at, self.emphasis, self.strong, self.struck, self.margins) = saved;
            self.in_note = false;
        }
    }
}
