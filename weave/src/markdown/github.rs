// Tangled from web/weave/markdown/github.web.
use pulldown_cmark::{BlockQuoteKind, Event, HeadingLevel, LinkType, Tag, TagEnd};

use super::pieces::{Piece, inside, literal};
use super::tags::{HtmlTag, decoded};

pub(crate) const FOLD: Tag = Tag::DefinitionList;
pub(crate) const OPEN_FOLD: Tag = Tag::DefinitionListDefinition;
pub(crate) const SUMMARY: Tag = Tag::DefinitionListTitle;

enum Meaning {
    /// An element within a paragraph. With no tag, only its contents count.
    Inline(Option<Tag<'static>>),
    Block(Option<Tag<'static>>),
    Code,
    /// A tag that has no partner.
    Single(Vec<Event<'static>>),
}

fn meaning(tag: &HtmlTag) -> Option<Meaning> {
    use Meaning::{Block, Inline, Single};
    Some(match &*tag.name {
        "b" | "strong" => Inline(Some(Tag::Strong)),
        "i" | "em" | "var" | "cite" => Inline(Some(Tag::Emphasis)),
        "s" | "del" | "strike" => Inline(Some(Tag::Strikethrough)),
        "sub" => Inline(Some(Tag::Subscript)),
        "sup" => Inline(Some(Tag::Superscript)),
        "span" | "small" | "u" | "ins" | "mark" | "abbr" | "picture" => Inline(None),
        "code" | "kbd" | "samp" | "tt" => Meaning::Code,
        "a" => Inline(tag.get("href").map(|url| Tag::Link {
            link_type: LinkType::Inline,
            dest_url: url.into(),
            title: tag.get("title").unwrap_or_default().into(),
            id: "".into(),
        })),
        "img" => {
            let [alt, id] = ["alt", "width"].map(|key| tag.get(key).unwrap_or_default().into());
            let (dest_url, title) = (tag.get("src")?.into(), "".into());
            let image = Tag::Image { link_type: LinkType::Inline, dest_url, title, id };
            Single(vec![Event::Start(image), Event::Text(alt), Event::End(TagEnd::Image)])
        }
        "br" => Single(vec![Event::HardBreak]),
        "!--" | "wbr" => Single(Vec::new()),
        "source" if tag.get("srcset").is_some() => Single(Vec::new()),
        "p" => Block(Some(Tag::Paragraph)),
        "div" | "center" => Block(None),
        "details" => Block(Some(if tag.get("open").is_some() { OPEN_FOLD } else { FOLD })),
        "summary" => Block(Some(SUMMARY)),
        "blockquote" => Block(Some(Tag::BlockQuote(None))),
        name => {
            let level =
                HeadingLevel::try_from(name.strip_prefix('h')?.parse::<usize>().ok()?).ok()?;
            Block(Some(Tag::Heading { level, id: None, classes: Vec::new(), attrs: Vec::new() }))
        }
    })
}

#[derive(Clone, Copy)]
pub(crate) enum Width {
    Pixels(u16),
    PerCent(u16),
}

impl Width {
    pub(crate) fn of(image: &Tag) -> Option<Self> {
        let Tag::Image { link_type: LinkType::Inline, id, .. } = image else { return None };
        let number = id.trim_end_matches(['%', 'p', 'x']).parse().ok().filter(|&it| it > 0)?;
        Some(if id.ends_with('%') { Self::PerCent(number) } else { Self::Pixels(number) })
    }
}

#[derive(Default)]
struct Translator<'a> {
    out: Vec<Piece<'a>>,
    stack: Vec<Open>,
}

enum Open {
    Markdown,
    Html { name: String, meaning: Meaning, position: usize },
}

pub(super) fn translated(pieces: Vec<Piece<'_>>) -> Vec<Piece<'_>> {
    let is_special = |piece: &Piece| match piece {
        Piece::Event(Event::Start(Tag::BlockQuote(kind))) => kind.is_some(),
        _ => matches!(piece, Piece::Event(Event::Html(_) | Event::InlineHtml(_))),
    };
    if !pieces.iter().any(is_special) {
        return pieces;
    }
    let (mut translator, mut rest) = (Translator::default(), &pieces[..]);
    while let Some(piece) = rest.split_off_first() {
        match piece {
            Piece::Event(Event::Start(Tag::HtmlBlock)) => {
                translator.block(literal(inside(&mut rest)))
            }
            Piece::Event(event) => translator.event(event.clone()),
            Piece::Name(_) => translator.out.push(piece.clone()),
        }
    }
    translator.out
}

fn as_typed(text: &[Piece]) -> String {
    let dashed = literal(text).replace('—', "---").replace('–', "--").replace('…', "...");
    dashed.replace(['‘', '’'], "'").replace(['“', '”'], "\"")
}

impl<'a> Translator<'a> {
    fn event(&mut self, event: Event<'a>) {
        match &event {
            Event::InlineHtml(html)
                if HtmlTag::read(html).is_some_and(|tag| self.tag(&tag, false)) =>
            {
                return;
            }
            Event::Start(_) => self.stack.push(Open::Markdown),
            Event::End(_) => while let Some(Open::Html { .. }) = self.stack.pop() {},
            _ => {}
        }
        let title = if let Event::Start(Tag::BlockQuote(Some(kind))) = event {
            alert(kind)
        } else {
            Vec::new()
        };
        self.out.extend([event].into_iter().chain(title).map(Piece::Event));
    }

    fn block(&mut self, html: String) {
        let first = HtmlTag::read(html.trim_start());
        match first.as_ref().map(|tag| (&*tag.name, meaning(tag))) {
            Some(("hr", _)) => {
                self.event(Event::Rule);
                self.mixture(html.split_once('>').map_or("", |it| it.1), true);
            }
            Some(("!--", _) | (_, Some(Meaning::Block(_)))) => self.mixture(&html, true),
            Some((_, Some(_))) => {
                self.event(Event::Start(Tag::Paragraph));
                self.mixture(&html, false);
                self.event(Event::End(TagEnd::Paragraph));
            }
            _ => {
                let whole = [
                    Event::Start(Tag::HtmlBlock),
                    Event::Html(html.into()),
                    Event::End(TagEnd::HtmlBlock),
                ];
                self.out.extend(whole.map(Piece::Event));
            }
        }
        self.abandon_inline();
    }

    fn mixture(&mut self, mut rest: &str, allows_blocks: bool) {
        while !rest.is_empty() {
            if let Some(tag) = HtmlTag::read(rest).filter(|tag| self.tag(tag, allows_blocks)) {
                rest = &rest[tag.source.len()..];
                continue;
            }
            let next = rest
                .match_indices('<')
                .find(|it| it.0 > 0 && !rest.starts_with("<!--"))
                .map_or(rest.len(), |it| it.0);
            let text = decoded(&rest[..next]).replace(['\n', '\r', '\t'], " ");
            let is_within = match self.out.last() {
                Some(Piece::Event(Event::End(end))) => {
                    matches!(end, TagEnd::Image | TagEnd::Link | TagEnd::Strong | TagEnd::Emphasis)
                }
                last => matches!(last, Some(Piece::Event(Event::Text(_) | Event::Code(_)))),
            };
            if is_within || !text.trim_ascii().is_empty() {
                self.out.push(Piece::Event(Event::Text(text.into())));
            }
            rest = &rest[next..];
        }
    }

    /// Returns whether the tag was understood.
    fn tag(&mut self, tag: &HtmlTag, allows_blocks: bool) -> bool {
        const DEEPEST: usize = 32;
        let is_link = |open: &Open| matches!(open, Open::Html { name, .. } if name == "a");
        match meaning(tag) {
            _ if tag.is_closing => return self.close(&tag.name),
            Some(Meaning::Single(events)) => self.out.extend(events.into_iter().map(Piece::Event)),
            Some(Meaning::Block(_)) if !allows_blocks => return false,
            _ if self.stack.len() >= DEEPEST
                || tag.name == "a" && self.stack.iter().any(is_link) =>
            {
                return false;
            }
            Some(meaning) => {
                if matches!(meaning, Meaning::Block(_)) {
                    self.abandon_inline();
                }
                self.stack.push(Open::Html {
                    name: tag.name.clone(),
                    meaning,
                    position: self.out.len(),
                });
                self.out.push(Piece::Event(Event::InlineHtml(tag.source.to_owned().into())));
            }
            None => return false,
        }
        true
    }

    fn abandon_inline(&mut self) {
        let is_inline = |open: &mut Open| {
            matches!(open, Open::Html { meaning: Meaning::Inline(_) | Meaning::Code, .. })
        };
        while self.stack.pop_if(is_inline).is_some() {}
    }

    fn close(&mut self, wanted: &str) -> bool {
        let names = self.stack.iter().rev().map_while(|open| match open {
            Open::Html { name, .. } => Some(name),
            Open::Markdown => None,
        });
        let Some(above) = names.into_iter().position(|name| name == wanted) else { return false };
        self.stack.truncate(self.stack.len() - above);
        let Some(Open::Html { meaning, position, .. }) = self.stack.pop() else { return false };
        let mut contents = self.out.split_off(position + 1);
        let is_text = contents.iter().all(|piece| matches!(piece, Piece::Event(Event::Text(_))));
        self.out.pop();
        match meaning {
            Meaning::Code if is_text => {
                contents = vec![Piece::Event(Event::Code(as_typed(&contents).into()))]
            }
            Meaning::Inline(Some(Tag::Subscript | Tag::Superscript)) if !is_text => {}
            Meaning::Inline(Some(tag)) | Meaning::Block(Some(tag)) => {
                contents.push(Piece::Event(Event::End(tag.to_end())));
                self.out.push(Piece::Event(Event::Start(tag)));
            }
            _ => {}
        }
        self.out.append(&mut contents);
        true
    }
}

fn alert(kind: BlockQuoteKind) -> Vec<Event<'static>> {
    let title = match kind {
        BlockQuoteKind::Note => "Note",
        BlockQuoteKind::Tip => "Tip",
        BlockQuoteKind::Important => "Important",
        BlockQuoteKind::Warning => "Warning",
        BlockQuoteKind::Caution => "Caution",
    };
    let (start, end) = ([Tag::Paragraph, Tag::Strong], [TagEnd::Strong, TagEnd::Paragraph]);
    start
        .map(Event::Start)
        .into_iter()
        .chain([Event::Text(title.into())])
        .chain(end.map(Event::End))
        .collect()
}
