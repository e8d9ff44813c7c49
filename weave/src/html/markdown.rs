// Tangled from web/weave/html/markdown.web.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use pulldown_cmark::{CodeBlockKind, Event, LinkType, Tag, TagEnd};
use webware_tangle::Languages;

use super::directory::Place;
use super::figure::svg;
use super::markup::{escaped, plain, unlinked};
use super::setter::{Block, Heading, Setter};
use super::tex::Passage;
use crate::address::{Address, beside, unquoted};
use crate::dialect::plain::highlight;
use crate::figure::Figure;
use crate::markdown::{
    FOLD, Markdown, OPEN_FOLD, Piece, SUMMARY, TO_ITEM, Width, file_of, inside, literal, words,
};

impl Setter<'_, '_> {
    pub(super) fn markdown(&mut self, pieces: &[Piece]) -> String {
        self.events(pieces, &mut HashMap::new())
    }

    fn events(&mut self, mut pieces: &[Piece], notes: &mut HashMap<String, usize>) -> String {
        let mut events = Vec::new();
        while let Some(piece) = pieces.split_off_first() {
            let html = match piece {
                Piece::Name(name) => self.name_link(*name),
                Piece::Event(event) => match event {
                    Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                        escaped(text)
                    }
                    Event::Code(text) => match self.woven {
                        Some(woven) => self.inline(&woven.quoted(text)),
                        None => format!("<code>{}</code>", escaped(text)),
                    },
                    Event::InlineMath(text) => self.formula(text, MathDisplay::Inline),
                    Event::DisplayMath(text) => self.formula(text, MathDisplay::Block),
                    Event::Start(Tag::Link { link_type: TO_ITEM, dest_url, .. }) => {
                        let text = self.events(inside(&mut pieces), notes);
                        self.link_to_item(dest_url, text)
                    }
                    Event::Start(Tag::Link { link_type, dest_url, title, .. }) => {
                        let text = self.events(inside(&mut pieces), notes);
                        let scheme = if *link_type == LinkType::Email { "mailto:" } else { "" };
                        self.link(&format!("{scheme}{dest_url}"), title, &unlinked(&text))
                    }
                    Event::Start(image @ Tag::Image { dest_url, .. }) => {
                        self.image(dest_url, &words(inside(&mut pieces)), Width::of(image))
                    }
                    Event::FootnoteReference(label)
                    | Event::Start(Tag::FootnoteDefinition(label)) => {
                        let count = notes.len();
                        let number = *notes.entry(label.to_lowercase()).or_insert(count + 1);
                        let id = format!("note.{}.{number}", self.here.block);
                        match event {
                            Event::Start(_) => {
                                format!("<div class=\"footnote\" id=\"{id}\"><sup>{number}</sup>")
                            }
                            _ => format!("<sup><a href=\"#{id}\">{number}</a></sup>"),
                        }
                    }
                    Event::End(TagEnd::FootnoteDefinition) => "</div>".into(),
                    Event::Start(Tag::CodeBlock(kind)) => {
                        let text = literal(inside(&mut pieces));
                        self.figure(kind, &text).unwrap_or_else(|| self.fence(kind, &text))
                    }
                    Event::Start(tag) if *tag == FOLD => "<details>".into(),
                    Event::Start(tag) if *tag == OPEN_FOLD => "<details open>".into(),
                    Event::Start(tag) if *tag == SUMMARY => "<summary>".into(),
                    Event::End(end) if *end == SUMMARY.to_end() => "</summary>".into(),
                    Event::End(end) if [FOLD.to_end(), OPEN_FOLD.to_end()].contains(end) => {
                        "</details>".into()
                    }
                    Event::Start(Tag::HtmlBlock) => "<p class=\"raw\">".into(),
                    Event::End(TagEnd::HtmlBlock) => "</p>".into(),
                    Event::Start(Tag::Heading { level, .. }) => {
                        format!("<h{}>", (*level as u8 + 2).min(6))
                    }
                    Event::End(TagEnd::Heading(level)) => {
                        format!("</h{}>", (*level as u8 + 2).min(6))
                    }
                    _ => {
                        events.push(event.clone());
                        continue;
                    }
                },
            };
            events.push(Event::InlineHtml(html.into()));
        }
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, events.into_iter());
        html
    }

    fn fence(&mut self, kind: &CodeBlockKind, text: &str) -> String {
        static LANGUAGES: LazyLock<Languages> = LazyLock::new(Languages::default);
        let info = if let CodeBlockKind::Fenced(info) = kind { &**info } else { "" };
        let name = info.split([' ', ',']).next().unwrap_or_default();
        let file = file_of(info)
            .map(|it| format!("<p class=\"example-name\"><code>{}</code></p>", escaped(it)));
        let language = match self.woven.and_then(|woven| woven.customs.language) {
            Some(own) if own.name() == name => Some(own.clone()),
            _ => LANGUAGES.named(name).filter(|_| name != "text"),
        };
        file.unwrap_or_default()
            + &match language {
                _ if self.assets.for_markdown => {
                    format!("<pre lang=\"{}\">{}</pre>", escaped(name), escaped(text))
                }
                Some(language) => {
                    self.example(&highlight(&language, text.trim_end().as_bytes()), &language)
                }
                None => format!("<pre class=\"example\">{}</pre>", escaped(text)),
            }
    }

    fn figure(&mut self, kind: &CodeBlockKind, source: &str) -> Option<String> {
        let CodeBlockKind::Fenced(info) = kind else { return None };
        let Figure { drawing, caption } = Figure::of(info, source)?;
        let picture = match drawing {
            Ok(drawing) => format!("<div>{}</div>", svg(&drawing)),
            Err(fault) => {
                let sections = self.woven.map_or(&[][..], |woven| woven.web.sections());
                let section = sections.get((self.here.block as usize).wrapping_sub(1));
                let origin = self.source();
                self.warnings.push(fault.warning(origin, section.map(|it| it.number), source));
                self.fence(&CodeBlockKind::Indented, source)
            }
        };
        Some(match &*self.markdown(&Markdown::page(caption).inline_pieces()) {
            "" => format!("<figure>{picture}</figure>"),
            caption => format!("<figure>{picture}<figcaption>{caption}</figcaption></figure>"),
        })
    }

    fn mathml(&mut self, text: &str, display: MathDisplay) -> String {
        static LATEX: LazyLock<Option<LatexToMathML>> =
            LazyLock::new(|| LatexToMathML::new(MathCoreConfig::default()).ok());
        let is_block = matches!(display, MathDisplay::Block);
        let is_tame = text.matches(['\\', '{', '^', '_']).count() <= 100
            && !text.contains(|c: char| c.is_control() && !c.is_whitespace());
        let latex = LATEX.as_ref().filter(|_| is_tame);
        if let Some(Ok(result)) = latex.map(|it| it.convert_with_local_state(text, display)) {
            return result.mathml;
        }
        let style = if is_block { r"\displaystyle " } else { "" };
        let html = self.tex().phrase(Passage::of(&format!(r"$\let\to\rightarrow {style}{text}$")));
        if is_block { format!("<span class=\"display\"><span>{html}</span></span>") } else { html }
    }

    fn formula(&mut self, text: &str, display: MathDisplay) -> String {
        let class =
            if matches!(display, MathDisplay::Block) { "formula displayed" } else { "formula" };
        let html = self.mathml(text, display);
        match self.assets.for_markdown {
            true => format!(
                "<span class=\"{class}\" data-html=\"{}\">{}</span>",
                escaped(&html),
                escaped(text)
            ),
            false => html,
        }
    }

    fn link(&self, url: &str, title: &str, text: &str) -> String {
        let address = match Address::of(url) {
            Address::Remote => Some(escaped(url)),
            Address::Relative => self.address_in_book(url),
            Address::Refused => None,
        };
        let title = match title {
            "" => String::new(),
            _ => format!(" title=\"{}\"", escaped(title)),
        };
        match address {
            Some(address) => format!("<a href=\"{address}\"{title}>{text}</a>"),
            None => format!("<span{title}>{text}</span>"),
        }
    }

    fn address_in_book(&self, url: &str) -> Option<String> {
        let (file, fragment) = url.split_once('#').unwrap_or((url, ""));
        let chapter = match file {
            "" => self.here.chapter,
            _ => self.directory.chapter_at(&beside(self.source().path(), &unquoted(file)))?,
        };
        let opening = Place { chapter, block: 0 };
        Some(match self.directory.chapters[chapter].web() {
            None if !fragment.is_empty() => format!("{opening}#{}", escaped(fragment)),
            None => opening.to_string(),
            Some(_) => {
                let section = fragment.trim_start_matches('s').parse().ok();
                let last = || self.directory.glossary_of(chapter).sections;
                let block = section.filter(|&n| n as usize <= last());
                Place { chapter, block: block.unwrap_or(0) }.to_string()
            }
        })
    }

    fn link_to_item(&mut self, path: &str, text: String) -> String {
        let quoted = self.woven.map(|woven| self.inline(&woven.quoted(path))).unwrap_or_default();
        let last = quoted.strip_suffix("</a></code>").and_then(|it| it.rsplit("<a href=\"").next());
        match last.and_then(|link| link.split_once('"')) {
            Some((place, _)) => {
                format!("<a href=\"{place}\" class=\"item\">{}</a>", unlinked(&text))
            }
            None => text,
        }
    }

    fn image(&self, url: &str, description: &str, width: Option<Width>) -> String {
        let style = match width {
            Some(Width::Pixels(width)) => format!("--width:{width}px"),
            Some(Width::PerCent(width)) => format!("--width:{width}%"),
            None => String::new(),
        };
        match Address::of(url) {
            Address::Remote if self.assets.for_markdown => {
                format!(
                    "<img src=\"{}\" alt=\"{}\" style=\"{style}\">",
                    escaped(url),
                    escaped(description)
                )
            }
            Address::Relative => {
                self.assets.picture(self.source().path(), &unquoted(url), description, &style)
            }
            _ => {
                self.link(url, "", &escaped(if description.is_empty() { url } else { description }))
            }
        }
    }

    pub(super) fn page(&mut self, markdown: &Markdown) -> Vec<Block> {
        let (all, mut depth) = (markdown.pieces(), 0);
        let mut blocks = vec![Block::default()];
        let (mut notes, mut taken) = (HashMap::new(), HashSet::new());
        let runs = all.chunk_by(|last, next| {
            depth += i32::from(matches!(last, Piece::Event(Event::Start(_))));
            depth -= i32::from(matches!(last, Piece::Event(Event::End(_))));
            depth > 0 || !matches!(next, Piece::Event(Event::Start(Tag::Heading { .. })))
        });
        for mut pieces in runs {
            if let [Piece::Event(Event::Start(Tag::Heading { level, .. })), rest @ ..] = pieces {
                pieces = rest;
                let html = self.markdown(inside(&mut pieces));
                blocks.push(Block {
                    number: blocks.len() as u32,
                    id: anchor(&plain(&html), blocks.len(), &mut taken),
                    heading: Some(Heading { rank: *level as u8, html }),
                    ..Block::default()
                });
            }
            let last = blocks.len() - 1;
            blocks[last].prose = self.events(pieces, &mut notes);
        }
        blocks
    }
}

fn anchor(title: &str, block: usize, taken: &mut HashSet<String>) -> String {
    let mut base = title.to_lowercase().replace(' ', "-");
    base.retain(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
    let numbered = (1..20).map(|n| format!("{base}-{n}"));
    let mut choices = std::iter::once(base.clone()).chain(numbered);
    let free = choices.find(|id| !id.is_empty() && taken.insert(id.clone()));
    free.unwrap_or_else(|| format!("{base}.{block}"))
}
