// Tangled from web/weave/svg/html.web.
use std::rc::Rc;

use kurbo::{Point, Rect, Size};
use roxmltree::Node;

use super::painter::Painter;
use super::sheet::declarations;
use super::style::Style;
use super::text::Glyph;

#[derive(Default)]
struct Label<'a> {
    paragraphs: Vec<Vec<Glyph<'a>>>,
    background: Option<Rc<Style<'a>>>,
}

fn width(line: &[Glyph]) -> f64 {
    line.iter().map(|glyph| glyph.width).sum()
}

/// How much of the spare room goes before the text.
fn share(alignment: &str) -> f64 {
    let has = |words: [&str; 2]| words.iter().any(|word| alignment.contains(word));
    f64::from(1 + u8::from(has(["end", "right"])) - u8::from(has(["start", "left"]))) / 2.0
}

fn lines<'g, 'a>(mut rest: &'g [Glyph<'a>], room: f64) -> Vec<&'g [Glyph<'a>]> {
    let mut lines = Vec::new();
    while !rest.is_empty() {
        let (mut count, mut used) = (0, 0.0);
        for word in rest.split_inclusive(Glyph::is_blank) {
            let may_wrap = word[0].style.get("white-space") != Some("nowrap");
            if count > 0 && may_wrap && used + width(trimmed(word)) > room {
                break;
            }
            (count, used) = (count + word.len(), used + width(word));
        }
        lines.push(trimmed(&rest[..count]));
        rest = &rest[count..];
    }
    lines
}

fn trimmed<'g, 'a>(glyphs: &'g [Glyph<'a>]) -> &'g [Glyph<'a>] {
    &glyphs[..glyphs.len() - glyphs.iter().rev().take_while(|it| it.is_blank()).count()]
}

impl<'a> Painter<'a, '_> {
    fn flow(
        &mut self,
        node: Node<'a, 'a>,
        parent: &Style<'a>,
        label: &mut Label<'a>,
    ) -> Option<()> {
        let (kind, end) = (node.tag_name().name(), Vec::new);
        let implied = match kind {
            "b" | "strong" | "h1" | "h2" | "h3" | "th" => ("font-weight", "bold"),
            "i" | "em" => ("font-style", "italic"),
            "code" | "tt" => ("font-family", "monospace"),
            "style" | "script" => return Some(()),
            _ => ("", ""),
        };
        let plain = [("fill", "currentColor"), ("stroke", "none"), ("text-anchor", "start")];
        let own = self.style(node, &parent.child(&[implied]))?;
        let style = Rc::new(own.child(&plain));
        label.background =
            own.get("background-color").map(|_| Rc::new(own.clone())).or(label.background.take());
        let is_block = matches!(kind, "br" | "div" | "p" | "li" | "tr" | "h1" | "h2" | "h3");
        label.paragraphs.extend((is_block || label.paragraphs.is_empty()).then(end));
        for child in node.children() {
            match child.tag_name().name() {
                "" if child.is_text() => {
                    self.characters(child, child.text()?, &style, label.paragraphs.last_mut()?)?
                }
                "" => self.spend(child, 2)?,
                "img" | "svg" | "math" => self.lose(child, "only the text of HTML is drawn"),
                _ => self.deeper(child, |this| this.flow(child, &style, label))?,
            }
        }
        label.paragraphs.extend(is_block.then(end));
        Some(())
    }

    /// The box of a label, and how its text is aligned across and down.
    fn frame(&self, node: Node<'a, 'a>, style: &Style) -> (Rect, &'a str, &'a str) {
        let [x, y, width, height] = self.lengths(node, ["x", "y", "width", "height"], style);
        let css =
            node.first_element_child().and_then(|it| it.attribute("style")).unwrap_or_default();
        let get = |key| declarations(css).filter(|it| it.0 == key).last().map_or("", |it| it.1);
        if get("display") != "flex" {
            return (Rect::new(x, y, x + width, y + height), "", "");
        }
        let side = |key, whole| style.length(get(key), whole);
        let corner = Point::new(
            x + side("margin-left", width).unwrap_or(0.0),
            y + side("padding-top", height).unwrap_or(0.0),
        );
        let size = Size::new(
            side("width", width).unwrap_or(width),
            side("height", height).unwrap_or(height),
        );
        (Rect::from_origin_size(corner, size), get("justify-content"), get("align-items"))
    }

    pub(super) fn html(&mut self, node: Node<'a, 'a>, style: &Style<'a>) -> Option<Rect> {
        let (mut label, (frame, across, down)) = (Label::default(), self.frame(node, style));
        self.flow(node, style, &mut label)?;
        let all = label.paragraphs.iter().flat_map(|it| lines(it, frame.width() * 1.05));
        let all = Vec::from_iter(all.filter(|line| !line.is_empty()));
        let height =
            |line: &[Glyph]| 1.2 * line.iter().map(|it| it.style.font_size).fold(0.0, f64::max);
        let size = Size::new(
            all.iter().map(|it| width(it)).reduce(f64::max)?,
            all.iter().map(|it| height(it)).sum(),
        );
        let inner = |line: &[Glyph]| share(line[0].style.get("text-align").unwrap_or_default());
        let (across, spare) =
            (if across.is_empty() { inner(all[0]) } else { share(across) }, frame.size() - size);
        let area = Rect::from_origin_size(
            (frame.x0 + across * spare.width, frame.y0 + share(down) * spare.height),
            size,
        );
        label.background.iter().for_each(|style| self.background(area, style));
        let mut top = area.y0;
        for line in all {
            let left = area.x0 + inner(line) * (size.width - width(line));
            self.chunk(node, line, 1.0, &mut Point::new(left, top + 0.8 * height(line)));
            top += height(line);
        }
        Some(area)
    }
}
