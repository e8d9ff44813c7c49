// Tangled from web/weave/tex/figure.web.
use std::fmt::Write;

use super::text::typewriter;
use crate::figure::{COLUMN, Drawing, Fill, Pen, Shape, Step};

/// Writes a drawing that may be `room` points wide.
pub(super) fn draw(out: &mut String, drawing: &Drawing, room: f32) {
    const TALLEST: f32 = 540.0;
    const SCALE_PER_POINT: f32 = 0.525 * 72.0 / 72.27 / COLUMN;
    let fitting = (room / drawing.size.0).min(TALLEST / drawing.size.1) / SCALE_PER_POINT;
    let size = ((fitting * 2.0).floor() / 2.0).clamp(0.5, 9.0);
    let scale = size * SCALE_PER_POINT;
    let (width, height) = (drawing.size.0 * scale, drawing.size.1 * scale);
    _ = writeln!(out, r"\wwdrawing{{{size}}}{{{width:.2}}}{{{height:.2}}}{{{scale:.5}}}{{%");
    drawing.shapes.iter().for_each(|it| shape(out, it));
    out.push_str("}%\n");
    for (place, text) in &drawing.labels {
        _ = write!(out, r"\wwlegend{{{:.2}}}{{{:.2}}}{{", place.0 * scale, place.1 * scale);
        typewriter(out, text, &mut 0);
        out.push_str("}%\n");
    }
    out.push_str("\\wwenddrawing\n");
}

fn shape(out: &mut String, shape: &Shape) {
    let pen = shape.pen.map(|pen| match pen {
        Pen::Plain => "1 w",
        Pen::Bold => "2.2 w",
        Pen::Dashed => "1 w [3 5] 0 d",
        Pen::Dotted => "1.4 w [0 4] 0 d",
    });
    let (fill, paint) = match (shape.fill, pen) {
        (None, None) => return,
        (None, Some(_)) => ("", "S"),
        (Some(fill), _) => (grey(fill), if pen.is_some() { "B" } else { "f" }),
    };
    _ = writeln!(out, "q {} {fill}", pen.unwrap_or_default());
    for step in &shape.steps {
        _ = match step {
            Step::Move(to) => writeln!(out, "{to} m"),
            Step::Line(to) => writeln!(out, "{to} l"),
            Step::Curve(first, second, to) => writeln!(out, "{first} {second} {to} c"),
            Step::Close => writeln!(out, "h"),
        };
    }
    _ = writeln!(out, "{paint} Q");
}

fn grey(fill: Fill) -> &'static str {
    match fill {
        Fill::Paper => "1 g",
        Fill::Shade => ".86 g",
        Fill::Ink => "0 g",
    }
}
