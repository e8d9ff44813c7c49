// Tangled from web/weave/figure/drawing.web.
use std::ops::{Add, Mul, Sub};

use unicode_width::UnicodeWidthChar;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point(pub(crate) f32, pub(crate) f32);

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<f32> for Point {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

impl Point {
    pub(super) fn length(self) -> f32 {
        (self.0 * self.0 + self.1 * self.1).sqrt()
    }

    pub(super) fn unit(self) -> Self {
        self * self.length().max(1e-3).recip()
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let [x, y] = [self.0, self.1].map(|it| (it * 10.0).round() / 10.0 + 0.0);
        write!(f, "{x} {y}")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pen {
    Plain,
    Bold,
    Dashed,
    Dotted,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fill {
    Paper,
    Shade,
    Ink,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    Move(Point),
    Line(Point),
    /// Two control points, and the end.
    Curve(Point, Point, Point),
    Close,
}

#[derive(Debug)]
pub(crate) struct Shape {
    pub(crate) steps: Vec<Step>,
    pub(crate) pen: Option<Pen>,
    pub(crate) fill: Option<Fill>,
}

#[derive(Debug, Default)]
pub(crate) struct Drawing {
    pub(crate) size: Point,
    pub(crate) shapes: Vec<Shape>,
    pub(crate) labels: Vec<(Point, String)>,
}

pub(crate) const COLUMN: f32 = 8.0;
pub(super) const ROW: f32 = 16.0;

pub(crate) fn columns(text: &str) -> usize {
    text.chars().map(|c| c.width().unwrap_or(1)).sum()
}

impl Shape {
    pub(super) fn path(steps: Vec<Step>) -> Self {
        Self { steps, pen: Some(Pen::Plain), fill: None }
    }

    pub(super) fn painted(self, pen: Option<Pen>, fill: Option<Fill>) -> Self {
        Self { pen, fill, ..self }
    }

    pub(super) fn polygon<const N: usize>(corners: [Point; N]) -> Self {
        let sides = corners[1..].iter().map(|&corner| Step::Line(corner));
        Self::path([Step::Move(corners[0])].into_iter().chain(sides).chain([Step::Close]).collect())
    }

    pub(super) fn rectangle(centre: Point, Point(x, y): Point) -> Self {
        Self::polygon(
            [Point(x, y), Point(-x, y), Point(-x, -y), Point(x, -y)].map(|it| centre + it),
        )
    }

    pub(super) fn bend(from: Point, corner: Point, to: Point) -> Step {
        Step::Curve(from + (corner - from) * 0.5523, to + (corner - to) * 0.5523, to)
    }

    /// A box that reaches `half` from its centre, with corners of the given radii.
    pub(super) fn rounded(centre: Point, half: Point, radii: Point) -> Self {
        let mut steps = Vec::new();
        for (x, y) in [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)] {
            let corner = centre + Point(x * half.0, y * half.1);
            let (side, top) = (corner - Point(0.0, y * radii.1), corner - Point(x * radii.0, 0.0));
            let (from, to) = if x * y > 0.0 { (side, top) } else { (top, side) };
            steps.push(if steps.is_empty() { Step::Move(from) } else { Step::Line(from) });
            steps.push(Self::bend(from, corner, to));
        }
        steps.push(Step::Close);
        Self::path(steps)
    }
}

impl Drawing {
    pub(super) fn arrowhead(&mut self, tip: Point, direction: Point) -> Point {
        let along = direction.unit();
        let (base, across) = (tip - along * 8.0, Point(-along.1, along.0) * 3.4);
        let head = Shape::polygon([tip, base + across, base - across]);
        self.shapes.push(head.painted(None, Some(Fill::Ink)));
        tip - along * 7.0
    }

    /// Adds a line of text, given the middle of its left edge.
    pub(super) fn label(&mut self, left: Point, text: &str) {
        self.labels.push((left + Point(0.0, 4.0), text.into()));
    }
}
