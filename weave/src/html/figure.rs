// Tangled from web/weave/html/figure.web.
use super::markup::{escaped, put};
use crate::figure::{COLUMN, Drawing, Fill, Pen, Point, Shape, Step, columns};

pub(super) fn svg(drawing: &Drawing) -> String {
    let (size, mut html) = (drawing.size + Point(2.0, 2.0), String::new());
    let (width, least) = (size.0.ceil(), (size.0 / 1.5).ceil());
    put!(html, "<svg viewBox=\"-1 -1 {size}\" width=\"{width}\" style=\"min-width:{least}px\">");
    for run in drawing.shapes.chunk_by(|a, b| (a.pen, a.fill) == (b.pen, b.fill)) {
        put!(html, "<path class=\"{}\" d=\"", classes(&run[0]));
        run.iter().flat_map(|shape| &shape.steps).for_each(|&it| step(&mut html, it));
        html.push_str("\"></path>");
    }
    for (Point(x, y), text) in &drawing.labels {
        let (length, text) = (columns(text) as f32 * COLUMN, escaped(text));
        put!(html, "\n<text x=\"{x:.1}\" y=\"{y:.1}\" textLength=\"{length}\">{text}</text>");
    }
    html + "</svg>\n"
}

const STYLES: &str = "<style>
svg { color: #1f2328; background: #fff } .paper { fill: #fff } .shade { fill: #e4e8ec }
@media (prefers-color-scheme: dark) {
  svg { color: #e6edf3; background: #14171f } .paper { fill: #14171f } .shade { fill: #363d49 }
}
path { fill: none; stroke-width: 1.25; stroke-linecap: round; stroke-linejoin: round }
text { font: 13.3px ui-monospace, Menlo, Consolas, monospace; white-space: pre }
text, .ink { fill: currentColor } .pen { stroke: currentColor } .bold { stroke-width: 2.5 }
.dashed { stroke-dasharray: 3 5 } .dotted { stroke-dasharray: 0 4; stroke-width: 1.6 }
</style>";

/// Makes a file of what `svg` wrote.
pub(super) fn standalone(svg: &str) -> String {
    let (tag, rest) = svg.split_once('>').unwrap_or_default();
    let tag = tag.split(" style=").next().unwrap_or_default();
    let rest = rest.replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    format!("{tag} xmlns=\"http://www.w3.org/2000/svg\">\n{STYLES}\n{rest}\n")
}

fn classes(shape: &Shape) -> String {
    let pen = shape.pen.map(|pen| match pen {
        Pen::Plain => "pen",
        Pen::Bold => "pen bold",
        Pen::Dashed => "pen dashed",
        Pen::Dotted => "pen dotted",
    });
    let fill = shape.fill.map(|fill| match fill {
        Fill::Paper => "paper",
        Fill::Shade => "shade",
        Fill::Ink => "ink",
    });
    Vec::from_iter(pen.into_iter().chain(fill)).join(" ")
}

fn step(html: &mut String, step: Step) {
    match step {
        Step::Move(to) => put!(*html, "M{to}"),
        Step::Line(to) => put!(*html, "L{to}"),
        Step::Curve(first, second, to) => put!(*html, "C{first} {second} {to}"),
        Step::Close => html.push('Z'),
    }
}
