// Tangled from web/weave/figure/dot.web.
mod graph;
mod layers;
mod parser;
mod tokens;

use super::drawing::{COLUMN, Drawing, Fill, Pen, Point, ROW, Shape, Step, columns};
use super::fault::Fault;
use graph::{Edge, Graph, Outline, Style};
use layers::Layout;

const LOOP: f32 = 24.0;

fn turned(graph: &Graph, point: Point) -> Point {
    if graph.is_sideways { Point(point.1, point.0) } else { point }
}

fn lay_out(graph: &Graph) -> Option<Layout> {
    let mut nodes = Vec::from_iter(graph.nodes.iter().map(|it| turned(graph, it.half_of_node())));
    let mut edges = Vec::new();
    for edge in &graph.edges {
        let label = turned(graph, edge.style.half_of_label());
        edges.push((edge.tail, edge.head, label));
        if edge.tail == edge.head {
            let Point(across, along) = nodes[edge.tail];
            nodes[edge.tail] = Point(across + LOOP + 2.0 * label.0, along.max(label.1));
        }
    }
    let mut layout = Layout::new(&nodes, &edges)?;
    for slot in &mut layout.slots {
        slot.centre.1 *= if graph.is_backwards { -1.0 } else { 1.0 };
        (slot.centre, slot.half) = (turned(graph, slot.centre), turned(graph, slot.half));
    }
    Some(layout)
}

/// Returns the size of the whole.
fn frame(layout: &mut Layout) -> Point {
    let first = layout.slots.first().map_or(Point::default(), |slot| slot.centre);
    let (mut least, mut most) = (first, first);
    for slot in &layout.slots {
        let half = slot.half + Point(4.0, 4.0);
        let (low, high) = (slot.centre - half, slot.centre + half);
        least = Point(least.0.min(low.0), least.1.min(low.1));
        most = Point(most.0.max(high.0), most.1.max(high.1));
    }
    layout.slots.iter_mut().for_each(|slot| slot.centre = slot.centre - least);
    most - least
}

struct Picture<'g> {
    graph: &'g Graph,
    layout: &'g Layout,
    drawing: Drawing,
    /// How far the loops of each node reach so far.
    loops: Vec<f32>,
}

pub(super) fn draw(source: &str) -> Result<Drawing, Fault> {
    let (graph, too_large) =
        (parser::parse(source)?, || Fault::new(0, "it is too large for a page"));
    let mut layout = lay_out(&graph).ok_or_else(too_large)?;
    let size =
        Some(frame(&mut layout)).filter(|it| it.0.max(it.1) <= 8000.0).ok_or_else(too_large)?;
    let (drawing, loops) = (Drawing { size, ..Drawing::default() }, vec![0.0; graph.nodes.len()]);
    let mut picture = Picture { graph: &graph, layout: &layout, drawing, loops };
    let shown = graph.edges.iter().zip(&layout.routes).filter(|it| !it.0.style.is_hidden);
    let labels =
        Vec::from_iter(shown.map(|(edge, route)| (picture.edge(edge, route), &edge.style)));
    for (centre, style) in labels.into_iter().filter(|it| !it.1.label.is_empty()) {
        let blank = Shape::rectangle(centre, style.half_of_label() + Point(2.0, 0.0));
        picture.drawing.shapes.push(blank.painted(None, Some(Fill::Paper)));
        picture.text(centre, style);
    }
    for (style, slot) in graph.nodes.iter().zip(&layout.slots).filter(|it| !it.0.is_hidden) {
        picture.node(slot.centre, style);
    }
    Ok(picture.drawing)
}

fn smooth(points: &[Point]) -> Vec<Step> {
    let direction =
        |n: usize| (points[(n + 1).min(points.len() - 1)] - points[n.saturating_sub(1)]).unit();
    let curves = (1..points.len()).map(|n| {
        let (from, to) = (points[n - 1], points[n]);
        let pull = (to - from).length() / 3.0;
        Step::Curve(from + direction(n - 1) * pull, to - direction(n) * pull, to)
    });
    [Step::Move(points[0])].into_iter().chain(curves).collect()
}

impl Picture<'_> {
    fn node(&mut self, centre: Point, style: &Style) {
        let (half, pen) = (style.half_of_node(), style.pen.or(Some(Pen::Plain)));
        let (Point(x, y), fill) = (half, style.is_filled.then_some(Fill::Shade));
        let ellipse = |half| Shape::rounded(centre, half, half);
        let shape = match style.outline {
            Outline::Point => {
                return self.drawing.shapes.push(ellipse(half).painted(pen, Some(Fill::Ink)));
            }
            Outline::Ellipse | Outline::Circle | Outline::DoubleCircle => ellipse(half),
            Outline::Box if style.is_rounded => Shape::rounded(centre, half, Point(7.0, 7.0)),
            Outline::Box | Outline::None => Shape::rectangle(centre, half),
            Outline::Diamond => Shape::polygon(
                [Point(x, 0.0), Point(0.0, y), Point(-x, 0.0), Point(0.0, -y)]
                    .map(|it| centre + it),
            ),
        };
        self.drawing
            .shapes
            .push(shape.painted(pen.filter(|_| style.outline != Outline::None), fill));
        if style.outline == Outline::DoubleCircle {
            self.drawing.shapes.push(ellipse(half - Point(3.0, 3.0)));
        }
        self.text(centre, style);
    }

    fn text(&mut self, centre: Point, style: &Style) {
        let top = centre.1 - style.half_of_label().1;
        for (row, line) in style.label.lines().enumerate() {
            let left = centre.0 - columns(line) as f32 * COLUMN / 2.0;
            self.drawing.label(Point(left, top + (row as f32 + 0.5) * ROW), line);
        }
    }

    fn rim(&self, node: usize, towards: Point) -> Point {
        let (style, centre) = (&self.graph.nodes[node], self.layout.slots[node].centre);
        let (ray, half) = (towards - centre, style.half_of_node());
        let (x, y) = (ray.0.abs() / half.0, ray.1.abs() / half.1);
        let distance = match style.outline {
            Outline::Box | Outline::None => x.max(y),
            Outline::Diamond => x + y,
            _ => Point(x, y).length(),
        };
        centre + ray * distance.max(1e-3).recip()
    }

    /// Returns the place for the edge's label.
    fn edge(&mut self, edge: &Edge, route: &[usize]) -> Point {
        let (mut points, label) = match route {
            [_, inner @ .., _] => {
                let slots = inner.iter().map(|&slot| &self.layout.slots[slot]);
                let label = slots.clone().find(|slot| slot.half != Point::default());
                (
                    Vec::from_iter(slots.map(|it| it.centre)),
                    label.map(|it| it.centre).unwrap_or_default(),
                )
            }
            _ => self.round_trip(edge),
        };
        for (node, has_arrow) in [edge.tail, edge.head].into_iter().zip(edge.style.arrows) {
            let (next, rim) = (points[0], self.rim(node, points[0]));
            points.insert(0, if has_arrow { self.drawing.arrowhead(rim, rim - next) } else { rim });
            points.reverse();
        }
        let pen = edge.style.pen.or(Some(Pen::Plain));
        self.drawing.shapes.push(Shape::path(smooth(&points)).painted(pen, None));
        label
    }

    fn round_trip(&mut self, edge: &Edge) -> (Vec<Point>, Point) {
        let (graph, centre) = (self.graph, self.layout.slots[edge.tail].centre);
        let side = if graph.is_sideways { -1.0 } else { 1.0 };
        let at = |across: f32, along: f32| centre + turned(graph, Point(side * across, along));
        let label = turned(graph, edge.style.half_of_label()).0;
        let reach =
            turned(graph, graph.nodes[edge.tail].half_of_node()).0 + self.loops[edge.tail] + LOOP;
        self.loops[edge.tail] += LOOP + 2.0 * label;
        let points = vec![at(reach - 10.0, -10.0), at(reach - 3.0, 0.0), at(reach - 10.0, 10.0)];
        (points, at(reach + label, 0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn place(source: &str, label: &str) -> Point {
        draw(source).unwrap().labels.iter().find(|it| it.1 == label).unwrap().0
    }

    #[test]
    fn edges_run_the_way_that_is_asked() {
        for (way, expected) in [("TB", (0, 1)), ("BT", (0, -1)), ("LR", (1, 0)), ("RL", (-1, 0))] {
            let source = format!("digraph {{ rankdir={way}; a -> b -> a }}");
            let step = (place(&source, "b") - place(&source, "a")).unit();
            assert_eq!((step.0.round() as i32, step.1.round() as i32), expected);
        }
    }

    #[test]
    fn a_parent_is_centred_and_edges_are_uncrossed() {
        let source = "graph { a; b; c; d; a -- d; b -- c; r -- {a b} }";
        let [a, b, c, d, r] = ["a", "b", "c", "d", "r"].map(|it| place(source, it).0);
        assert_eq!(a < b, d < c);
        assert!((a - b).abs() > 30.0 && (a + b - 2.0 * r).abs() < 1.0);
    }

    #[test]
    fn a_fault_has_a_place_and_nothing_panics() {
        let good = r#"strict digraph g { node [shape=point] é -> {b "c\"\n"} -> é:n -> é [dir=both, label=-1.5] /**/ }"#;
        assert!(draw(good).is_ok() && draw("graph {}").is_ok());
        for (at, c) in good.char_indices() {
            assert!(draw(&good[..at]).is_err());
            _ = draw(&[&good[..at], &good[at + c.len_utf8()..]].concat());
        }
        assert_eq!(draw("digraph { a -> ; }").unwrap_err().offset, 15);
        let many = |each: &dyn Fn(usize) -> String| {
            format!("graph {{{}}}", String::from_iter((0..500).map(each)))
        };
        for (source, reason) in [
            (many(&|n| format!("{n} ")), "200 nodes"),
            (many(&|_| "a -- b ".into()), "400 edges"),
            (many(&|_| "{".into()), "16 levels"),
            (
                many(&|n| {
                    if n < 150 { format!("{n} -- {} 0 -- {n} ", n + 1) } else { String::new() }
                }),
                "too large",
            ),
        ] {
            assert!(draw(&source).unwrap_err().reason.contains(reason), "{reason}");
        }
    }
}
