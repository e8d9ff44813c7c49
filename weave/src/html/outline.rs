// Tangled from web/weave/html/outline.web.

use pulldown_cmark::{CodeBlockKind, CowStr, Event, Tag};
use webware_tangle::{Kind, Token, Web};

use super::assets::Assets;
use super::markup::{escaped, plain, unescaped};
use super::site::NoFiles;
use super::tex::{Format, Passage, Translator};
use crate::layout::quotation;
use crate::markdown::Piece;

/// The heading, as plain words, and the prose of limbo and of each section.
pub(crate) fn outlines(web: &Web) -> Vec<(String, Vec<Piece<'static>>)> {
    let assets = Assets::new(&NoFiles);
    let run = |tex: &mut Translator| {
        let ranked =
            web.sections().iter().map(|section| (&section.prose[..], section.level.is_some()));
        let passages = [(web.limbo(), false)].into_iter().chain(ranked).zip(0..);
        Vec::from_iter(passages.map(|((prose, has_heading), number)| {
            tex.locate(String::new(), number);
            let (heading, html) = tex.heading_and_paragraphs(passage(web, prose), has_heading);
            (plain(&heading), events(&html))
        }))
    };
    let [mut first, mut second] =
        [(); 2].map(|()| Translator::new(&assets, web.path(), Format::Latex));
    run(&mut first);
    second.learn_labels(first);
    run(&mut second)
}

fn passage(web: &Web, mut tokens: &[Token]) -> Passage {
    let mut passage = Passage::default();
    let text = |token: &Token| web.source().string(token.span);
    while let Some(token) = tokens.split_off_first() {
        if token.kind == Kind::CodeOpen {
            let code: String = quotation(&mut tokens).iter().map(text).collect();
            passage.push_piece(format!("<code>{}</code>", escaped(&code)));
        } else {
            passage.push_text(&text(token));
        }
    }
    passage
}

struct Open<'h> {
    name: &'h str,
    tag: Option<Tag<'static>>,
    children: usize,
}

fn events(html: &str) -> Vec<Piece<'static>> {
    let (mut events, mut stack) = (Vec::new(), Vec::<Open>::new());
    for (markup, text) in html.split('<').filter_map(|run| run.split_once('>')) {
        match markup.split(' ').next().unwrap_or_default() {
            name if name.starts_with('/') => {
                events.extend(
                    stack.pop().and_then(|open| open.tag).map(|tag| Event::End(tag.to_end())),
                );
            }
            "br" => events.push(Event::HardBreak),
            "hr" | "wbr" | "img" => {}
            name => {
                let parent = stack
                    .last_mut()
                    .map(|open| (open.name, std::mem::replace(&mut open.children, 1)));
                events.extend(match (parent, name) {
                    (Some(("msup" | "mover", 1)), _) | (_, "sup") => Some(Event::Text("^".into())),
                    (Some(("msub" | "msubsup" | "munder" | "munderover", 1)), _) => {
                        Some(Event::Text("_".into()))
                    }
                    (Some(("mfrac", 1)), _) => Some(Event::Text("/".into())),
                    (Some((_, 1)), "td" | "mtd" | "mtr") => Some(Event::Text(" ".into())),
                    (_, "msqrt") => Some(Event::Text("√".into())),
                    _ => None,
                });
                let is_inside = stack
                    .iter()
                    .any(|open| matches!(open.tag, Some(Tag::Paragraph | Tag::CodeBlock(_))));
                let tag = match name {
                    "i" => Some(Tag::Emphasis),
                    "b" => Some(Tag::Strong),
                    _ if is_inside => None,
                    "p" | "dt" | "tr" | "h3" | "h4" | "h5" | "h6" => Some(Tag::Paragraph),
                    "div"
                        if markup == "div"
                            || markup.contains("\"footnote")
                            || markup.contains("hang") =>
                    {
                        Some(Tag::Paragraph)
                    }
                    "ul" => Some(Tag::List(None)),
                    "ol" => Some(Tag::List(Some(1))),
                    "li" => Some(Tag::Item),
                    "blockquote" | "dd" => Some(Tag::BlockQuote(None)),
                    "pre" => Some(Tag::CodeBlock(CodeBlockKind::Indented)),
                    _ => None,
                };
                events.extend(tag.clone().map(Event::Start));
                stack.push(Open { name, tag, children: 0 });
            }
        }
        let within = |name| stack.iter().any(|open| open.name == name);
        let text = CowStr::from(unescaped(text));
        events.extend((!text.is_empty()).then(|| match within("code") && !within("pre") {
            true => Event::Code(text),
            false => Event::Text(text),
        }));
    }
    events.into_iter().map(Piece::Event).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn structure_survives_and_the_rest_keeps_its_words() {
        let text =
            "\\section{A}\n\\begin{itemize}\\item \\emph{b} [[c<d]] $x^2\\over y$\\end{itemize}\n";
        let outlines = outlines(&webware_tangle::Reader::default().read_text("a.nw", text));
        let events = outlines[1].1.iter().filter_map(|piece| match piece {
            Piece::Event(event) => Some(event.clone()),
            Piece::Name(_) => None,
        });
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, events);
        assert_eq!(outlines[1].0, "1 A");
        assert_eq!(html, "<ul>\n<li>\n<p><em>b</em> <code>c&lt;d</code> x^2/y</p>\n</li>\n</ul>\n");
    }
}
