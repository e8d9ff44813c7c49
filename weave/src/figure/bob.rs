// Tangled from web/weave/figure/bob.web.
mod grid;
mod signs;

use std::collections::BTreeSet;

use super::drawing::{COLUMN, Drawing, Pen, Point, ROW, Shape, Step};
use super::fault::Fault;
use grid::{Cell, Grid};
use signs::{Arms, Sign, Stroke};

type Spot = (i32, i32);

#[derive(Default)]
struct Sketch {
    drawing: Drawing,
    /// Each has its stroke, its direction (downwards, or else to the right) and its start.
    stitches: BTreeSet<(Stroke, Spot, Spot)>,
}

fn point((x, y): Spot) -> Point {
    Point(x as f32 * COLUMN / 2.0, y as f32 * ROW / 2.0)
}

pub(super) fn draw(source: &str) -> Result<Drawing, Fault> {
    let (grid, mut sketch) = (Grid::read(source)?, Sketch::default());
    for (y, row) in (0..).zip(&grid.rows) {
        for (x, cell) in (0..).zip(row).filter(|(_, cell)| cell.is_drawn) {
            sketch.cell(&grid, (x, y), cell);
        }
        labels(&mut sketch.drawing, y, row);
    }
    let width = grid.rows.iter().map(Vec::len).max().unwrap_or(0);
    sketch.drawing.size = point((2 * width as i32, 2 * grid.rows.len() as i32));
    Ok(sketch.finish())
}

impl Sketch {
    fn cell(&mut self, grid: &Grid, at: Spot, cell: &Cell) {
        let centre = (2 * at.0 + 1, 2 * at.1 + 1);
        match cell.sign {
            Sign::Text => {}
            Sign::Line(stroke) => {
                self.arms(centre, cell.arms, stroke);
                self.meet(grid, at, cell);
            }
            Sign::Junction(stroke) => self.arms(centre, cell.arms, stroke),
            Sign::Corner => self.corner(centre, cell.arms),
            Sign::Arrow => self.arrow(grid, at, cell.arms),
            Sign::Dot(fill) => {
                self.arms(centre, cell.arms, Stroke::PLAIN);
                let dot = Shape::rounded(point(centre), Point(3.0, 3.0), Point(3.0, 3.0));
                self.drawing.shapes.push(dot.painted(Some(Pen::Plain), Some(fill)));
            }
            Sign::Block(fill) => {
                let block = Shape::rectangle(point(centre), point((1, 1)));
                self.drawing.shapes.push(block.painted(None, Some(fill)));
            }
            Sign::Floor => {
                for side in [-1, 1] {
                    let meets = |row| grid.at((at.0 + side, row)).is_line(Arms::UPRIGHT);
                    for step in 0..=i32::from(meets(at.1) || meets(at.1 + 1)) {
                        self.stitch(
                            (centre.0 + step * side, centre.1 + 1),
                            (side, 0),
                            Stroke::PLAIN,
                        );
                    }
                }
            }
        }
    }

    fn meet(&mut self, grid: &Grid, (x, y): Spot, cell: &Cell) {
        let Sign::Line(stroke) = cell.sign else { return };
        for (dx, dy) in cell.arms.directions().filter(|(dx, dy)| dx * dy == 0) {
            if grid.at((x + dx, y + dy)).is_line(if dx == 0 { Arms::LEVEL } else { Arms::UPRIGHT })
            {
                self.stitch((2 * x + 1 + dx, 2 * y + 1 + dy), (dx, dy), stroke);
            }
        }
    }

    fn arms(&mut self, centre: Spot, arms: Arms, stroke: Stroke) {
        arms.directions().for_each(|direction| self.stitch(centre, direction, stroke));
    }

    fn stitch(&mut self, (x, y): Spot, (dx, dy): Spot, stroke: Stroke) {
        self.stitches.insert(match (dy, dx) > (0, 0) {
            true => (stroke, (dx, dy), (x, y)),
            false => (stroke, (-dx, -dy), (x + dx, y + dy)),
        });
    }

    fn corner(&mut self, centre: Spot, arms: Arms) {
        let (mut level, mut steep): (Vec<_>, Vec<_>) = arms.directions().partition(|it| it.1 == 0);
        if level.is_empty() {
            level.extend(steep.pop());
        } else if steep.is_empty() {
            steep.extend(level.pop());
        }
        let centre = point(centre);
        for (&one, &other) in level.iter().flat_map(|one| steep.iter().map(move |it| (one, it))) {
            let (from, to) = (centre + point(one), centre + point(other));
            let turned = centre + point(other) * if other.0 == 0 { 0.5 } else { 1.0 };
            let steps = vec![Step::Move(from), Shape::bend(from, centre, turned), Step::Line(to)];
            self.drawing.shapes.push(Shape::path(steps));
        }
    }

    fn arrow(&mut self, grid: &Grid, (x, y): Spot, arms: Arms) {
        let Some((dx, dy)) = arms.directions().min_by_key(|(dx, dy)| dx * dy != 0) else { return };
        let target = grid.at((x - dx, y - dy));
        let touches = target.is_drawn && matches!(target.sign, Sign::Line(_) | Sign::Junction(_));
        let (centre, back) = (point((2 * x + 1, 2 * y + 1)), point((dx, dy)));
        let tip = centre - back * if touches { 2.0 } else { 1.0 };
        let end = self.drawing.arrowhead(tip, back * -1.0);
        self.drawing.shapes.push(Shape::path(vec![Step::Move(centre + back), Step::Line(end)]));
    }

    fn finish(mut self) -> Drawing {
        let mut lines = Vec::new();
        while let Some((stroke, (dx, dy), start)) = self.stitches.pop_first() {
            let (mut from, mut to) = (start, (start.0 + dx, start.1 + dy));
            while self.stitches.remove(&(stroke, (dx, dy), to)) {
                to = (to.0 + dx, to.1 + dy);
            }
            while self.stitches.remove(&(stroke, (dx, dy), (from.0 - dx, from.1 - dy))) {
                from = (from.0 - dx, from.1 - dy);
            }
            let (pen, offsets) = match stroke {
                Stroke::Single(pen) => (pen, &[0.0][..]),
                Stroke::Double => (Pen::Plain, &[-1.5, 1.5][..]),
            };
            for &offset in offsets {
                let aside = Point(dy as f32, dx as f32) * offset;
                let steps = vec![Step::Move(point(from) + aside), Step::Line(point(to) + aside)];
                lines.push(Shape::path(steps).painted(Some(pen), None));
            }
        }
        self.drawing.shapes.splice(..0, lines);
        self.drawing
    }
}

fn labels(drawing: &mut Drawing, y: i32, row: &[Cell]) {
    let is_ink = |x: usize| row.get(x).is_some_and(|cell| !cell.is_drawn && cell.text != " ");
    let mut x = 0;
    while let Some(start) = (x..row.len()).find(|&x| is_ink(x)) {
        x = start;
        while is_ink(x) || is_ink(x + 1) && !row[x].is_drawn {
            x += 1;
        }
        let text: String = row[start..x].iter().map(|cell| cell.text).collect();
        drawing.label(point((2 * start as i32, 2 * y + 1)), &text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::drawing::Fill;

    fn texts(drawing: &Drawing) -> Vec<&str> {
        drawing.labels.iter().map(|label| &*label.1).collect()
    }

    #[test]
    fn text_stays_text() {
        let phrases =
            "a-b x/y move|to-do over-v|a + b = c|x <= -1.5|__init__ a_b|C++ n += 1|it's v2.|Vec<T>";
        for text in phrases.split('|').chain(["a | b", "a == b", "\u{D55C}\u{AD6D} e\u{301}"]) {
            let drawing = draw(text).unwrap();
            assert_eq!((texts(&drawing), drawing.shapes.len()), (vec![text], 0));
        }
        assert_eq!(texts(&draw("\"--> *\" -->").unwrap()), ["--> *"]);
    }

    #[test]
    fn a_box_is_four_lines() {
        for source in ["+----+\n|\u{D55C}\u{AD6D}|\n+----+", "┌────┐\n│\u{D55C}\u{AD6D}│\n└────┘"]
        {
            let drawing = draw(source).unwrap();
            assert_eq!((texts(&drawing), drawing.shapes.len()), (vec!["\u{D55C}\u{AD6D}"], 4));
            let right = [Step::Move(Point(44.0, 8.0)), Step::Line(Point(44.0, 40.0))];
            assert!(drawing.shapes.iter().any(|shape| shape.steps == right));
        }
    }

    #[test]
    fn an_arrow_points_away_from_its_line() {
        for (source, tip) in [("-->", (6, 1)), ("<--", (0, 1)), ("|\nv", (1, 4)), (" ^\n/", (4, 0))]
        {
            let drawing = draw(source).unwrap();
            let head = drawing.shapes.iter().find(|shape| shape.fill == Some(Fill::Ink));
            assert_eq!(head.unwrap().steps[0], Step::Move(point(tip)), "{source}");
        }
    }

    #[test]
    fn a_drawing_has_a_greatest_size() {
        assert!(draw(&"-".repeat(200)).is_ok() && draw(&"|\n".repeat(200)).is_ok());
        assert_eq!(draw(&format!("a\n{}", "-".repeat(201))).unwrap_err().offset, 2);
        assert_eq!(draw(&"|\n".repeat(201)).unwrap_err().offset, 400);
    }
}
