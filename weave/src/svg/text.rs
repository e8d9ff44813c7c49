// Tangled from web/weave/svg/text.web.
use std::fmt::Write;
use std::rc::Rc;

use kurbo::{Point, Rect};
use roxmltree::Node;
use svgtypes::LengthListParser;
use unicode_normalization::UnicodeNormalization;

use super::fonts::Face;
use super::paint::Side;
use super::painter::Painter;
use super::style::Style;
use super::xml::name;

const PLACES: [&str; 4] = ["x", "y", "dx", "dy"];

pub(super) struct Glyph<'a> {
    face: Face,
    slot: u8,
    pub(super) width: f64,
    pub(super) style: Rc<Style<'a>>,
    place: [Option<f64>; 4],
}

impl Glyph<'_> {
    pub(super) fn is_blank(&self) -> bool {
        self.slot == b' '
    }
}

impl<'a> Painter<'a, '_> {
    fn gather(
        &mut self,
        node: Node<'a, 'a>,
        style: &Rc<Style<'a>>,
        glyphs: &mut Vec<Glyph<'a>>,
    ) -> Option<()> {
        let start = glyphs.len();
        for child in node.children() {
            self.spend(child, 2)?;
            if child.is_text() {
                self.characters(child, child.text().unwrap_or_default(), style, glyphs)?;
            } else if matches!(name(child), "tspan" | "a" | "textPath") {
                if name(child) == "textPath" {
                    self.lose(child, "text on a path is not drawn");
                    continue;
                }
                let style = Rc::new(self.style(child, style)?);
                if style.get("display") != Some("none") {
                    self.deeper(child, |this| this.gather(child, &style, glyphs))?;
                }
            }
        }
        for (n, key) in PLACES.into_iter().enumerate() {
            let numbers = LengthListParser::from(node.attribute(key).unwrap_or_default())
                .map_while(Result::ok);
            for (glyph, number) in glyphs[start..].iter_mut().zip(numbers) {
                glyph.place[n].get_or_insert(style.pixels(number, self.whole(key)));
            }
        }
        Some(())
    }

    pub(super) fn characters(
        &mut self,
        node: Node,
        text: &str,
        style: &Rc<Style<'a>>,
        glyphs: &mut Vec<Glyph<'a>>,
    ) -> Option<()> {
        self.spend(node, 8 * text.len())?;
        let space = node.ancestors().find_map(|it| it.attribute((roxmltree::NS_XML_URI, "space")));
        let keeps_blanks = space == Some("preserve")
            || style.get("white-space").is_some_and(|it| it.starts_with("pre"));
        let (own, spacing) = (Face::of(style), self.measure(style, "letter-spacing", 0.0));
        for c in
            text.nfc().filter(|c| !matches!(c, '\u{200B}'..='\u{200F}' | '\u{FE00}'..='\u{FE0F}'))
        {
            if c.is_ascii_whitespace() && !keeps_blanks && glyphs.last().is_none_or(Glyph::is_blank)
            {
                continue;
            }
            let c = if c.is_whitespace() { ' ' } else { c };
            let (face, slot) = own.find(c).unwrap_or_else(|| {
                self.lose(node, "the fonts lack some characters");
                own.substitute(c)
            });
            let width = face.width(c) * style.font_size + spacing;
            glyphs.push(Glyph { face, slot, width, style: style.clone(), place: [None; 4] });
        }
        Some(())
    }

    pub(super) fn text(&mut self, node: Node<'a, 'a>, style: &Style<'a>) -> Option<Rect> {
        let mut glyphs = Vec::new();
        self.gather(node, &Rc::new(style.clone()), &mut glyphs)?;
        glyphs.pop_if(|last| last.is_blank());
        let natural: f64 = glyphs.iter().map(|glyph| glyph.width).sum();
        let wanted =
            self.length(node, "textLength", style).filter(|&length| length > 0.0 && natural > 0.0);
        let (stretch, mut pen) = (wanted.map_or(1.0, |length| length / natural), Point::ZERO);
        let chunks = glyphs.chunk_by(|_, next| next.place[..2] == [None; 2]);
        chunks.map(|chunk| self.chunk(node, chunk, stretch, &mut pen)).reduce(|a, b| a.union(b))
    }

    pub(super) fn chunk(
        &mut self,
        node: Node,
        glyphs: &[Glyph<'a>],
        stretch: f64,
        pen: &mut Point,
    ) -> Rect {
        let ([x, y, dx, _], style) = (glyphs[0].place, &glyphs[0].style);
        let shifts = glyphs[1..].iter().filter_map(|glyph| glyph.place[2]);
        let width = stretch * glyphs.iter().map(|glyph| glyph.width).chain(shifts).sum::<f64>();
        let share = match style.get("text-anchor") {
            Some("middle") => 0.5,
            Some("end") => 1.0,
            _ => 0.0,
        };
        let start =
            Point::new(x.unwrap_or(pen.x) + dx.unwrap_or(0.0) - share * width, y.unwrap_or(pen.y));
        *pen = start;
        let is_same = |a: &Glyph<'a>, b: &Glyph<'a>| {
            Rc::ptr_eq(&a.style, &b.style) && a.face == b.face && b.place == [None; 4]
        };
        for (n, run) in glyphs.chunk_by(is_same).enumerate() {
            pen.x += run[0].place[2].filter(|_| n > 0).unwrap_or(0.0) * stretch;
            pen.y += run[0].place[3].unwrap_or(0.0);
            self.run(node, run, stretch, *pen);
            pen.x += stretch * run.iter().map(|glyph| glyph.width).sum::<f64>();
        }
        Rect::new(start.x, pen.y - style.font_size, pen.x, pen.y + style.font_size / 4.0)
    }

    fn run(&mut self, node: Node, run: &[Glyph<'a>], stretch: f64, at: Point) {
        let style = &run[0].style;
        if self
            .spend(node, 40 + style.values.iter().map(|it| it.1.len()).sum::<usize>() / 4)
            .is_none()
        {
            return;
        }
        let is_halo = style.get("paint-order").is_some_and(|it| it.starts_with("stroke"));
        let font = self.job.file.dictionary("Font", &run[0].face.dictionary());
        for side in if is_halo { [Side::Stroke, Side::Fill] } else { [Side::Fill, Side::Stroke] } {
            let (paint, is_painted) = self.aside(|this| this.flat(node, style, side, 1.0));
            if is_painted.is_none()
                || style.font_size <= 0.0
                || style.get("visibility").is_some_and(|it| it != "visible")
            {
                continue;
            }
            _ = write!(self.out, "q\n{paint}BT {} Tr {font} ", u8::from(side == Side::Stroke));
            self.put(&[style.font_size], "Tf");
            self.put(&[self.measure(style, "letter-spacing", 0.0)], "Tc");
            self.put(&[stretch, 0.0, 0.0, -1.0, at.x, at.y + lowering(style)], "Tm");
            let codes = String::from_iter(run.iter().map(|glyph| format!("{:02X}", glyph.slot)));
            _ = writeln!(self.out, "<{codes}> Tj ET Q");
        }
    }
}

fn lowering(style: &Style) -> f64 {
    let baseline = style.get("alignment-baseline").or(style.get("dominant-baseline"));
    let ems = match baseline.unwrap_or_default() {
        "middle" => 0.26,
        "central" | "mathematical" => 0.35,
        "hanging" => 0.72,
        "text-before-edge" | "before-edge" | "text-top" => 0.9,
        "text-after-edge" | "after-edge" | "ideographic" => -0.21,
        _ => 0.0,
    };
    let raised = match style.get("baseline-shift").unwrap_or_default() {
        "super" => 0.5 * style.font_size,
        "sub" => -0.3 * style.font_size,
        length => style.length(length, style.font_size).unwrap_or(0.0),
    };
    ems * style.font_size - raised
}
