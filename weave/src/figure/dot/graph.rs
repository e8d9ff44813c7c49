// Tangled from web/weave/figure/dot/graph.web.
use crate::figure::drawing::{COLUMN, Pen, Point, ROW, columns};

#[derive(Default)]
pub(super) struct Graph {
    pub(super) nodes: Vec<Style>,
    pub(super) edges: Vec<Edge>,
    /// Whether edges run across the page, and not down it.
    pub(super) is_sideways: bool,
    /// Whether they run up or to the left.
    pub(super) is_backwards: bool,
}

pub(super) struct Edge {
    pub(super) tail: usize,
    pub(super) head: usize,
    pub(super) style: Style,
}

#[derive(Clone, Default)]
pub(super) struct Style {
    pub(super) label: String,
    pub(super) outline: Outline,
    pub(super) pen: Option<Pen>,
    pub(super) is_filled: bool,
    pub(super) is_rounded: bool,
    pub(super) is_hidden: bool,
    /// Whether there is an arrowhead at the tail, and at the head.
    pub(super) arrows: [bool; 2],
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Outline {
    #[default]
    Ellipse,
    Circle,
    DoubleCircle,
    Box,
    Diamond,
    Point,
    None,
}

impl Style {
    pub(super) fn set(&mut self, key: &str, value: &str) {
        match (key, value) {
            ("label", _) => self.label = value.into(),
            ("shape", "ellipse" | "oval") => self.outline = Outline::Ellipse,
            ("shape", "circle") => self.outline = Outline::Circle,
            ("shape", "doublecircle") => self.outline = Outline::DoubleCircle,
            ("shape", "diamond") => self.outline = Outline::Diamond,
            ("shape", "point") => self.outline = Outline::Point,
            ("shape", "plaintext" | "plain" | "none") => self.outline = Outline::None,
            ("shape", _) => self.outline = Outline::Box,
            ("dir", _) => {
                self.arrows =
                    [matches!(value, "back" | "both"), matches!(value, "forward" | "both")]
            }
            ("arrowtail", "none") => self.arrows[0] = false,
            ("arrowhead", "none") => self.arrows[1] = false,
            ("style", _) => {
                let has = |word| value.split(',').any(|it| it.trim() == word);
                let pens = [("bold", Pen::Bold), ("dashed", Pen::Dashed), ("dotted", Pen::Dotted)];
                self.pen = pens.into_iter().find(|it| has(it.0)).map(|it| it.1);
                [self.is_filled, self.is_rounded, self.is_hidden] =
                    ["filled", "rounded", "invis"].map(has);
            }
            _ => {}
        }
    }

    pub(super) fn half_of_label(&self) -> Point {
        let widest = self.label.lines().map(columns).max().unwrap_or(0);
        Point(widest as f32 * COLUMN, self.label.lines().count() as f32 * ROW) * 0.5
    }

    pub(super) fn half_of_node(&self) -> Point {
        let text = self.half_of_label();
        let text = Point(text.0.max(COLUMN / 2.0), text.1.max(ROW / 2.0));
        let circle = |margin: f32| Point(1.0, 1.0) * (text.length() + margin);
        match self.outline {
            Outline::Ellipse => text * std::f32::consts::SQRT_2 + Point(10.0, 4.0),
            Outline::Circle => circle(5.0),
            Outline::DoubleCircle => circle(8.0),
            Outline::Box => text + Point(10.0, 7.0),
            Outline::Diamond => text * 2.0 + Point(6.0, 4.0),
            Outline::Point => Point(3.0, 3.0),
            Outline::None => text + Point(5.0, 3.0),
        }
    }
}
