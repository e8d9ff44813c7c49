// Tangled from web/weave/svg/shapes.web.
use kurbo::{Affine, BezPath, Point, Rect, Size, Vec2};
use roxmltree::Node;
use svgtypes::{
    AspectRatio, PathParser, PathSegment, PointsParser, SimplePathSegment, SimplifyingPathParser,
};

use super::painter::Painter;
use super::style::Style;
use super::xml::name;

impl<'a> Painter<'a, '_> {
    pub(super) fn outline(&mut self, node: Node, style: &Style) -> Option<BezPath> {
        let [rx, ry, r] = ["rx", "ry", "r"].map(|key| self.length(node, key, style));
        let radii =
            |[x, y]: [Option<f64>; 2]| Vec2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0));
        match name(node) {
            "rect" => {
                let [x, y, width, height] =
                    self.lengths(node, ["x", "y", "width", "height"], style);
                rounded(Rect::new(x, y, x + width, y + height), radii([rx, ry]))
            }
            kind @ ("circle" | "ellipse") => {
                let [x, y] = self.lengths(node, ["cx", "cy"], style);
                let radii = radii(if kind == "circle" { [r, r] } else { [rx, ry] });
                rounded(Rect::new(x - radii.x, y - radii.y, x + radii.x, y + radii.y), radii)
            }
            "line" => {
                let [x1, y1, x2, y2] = self.lengths(node, ["x1", "y1", "x2", "y2"], style);
                through([(x1, y1), (x2, y2)].into_iter(), false)
            }
            kind @ ("polyline" | "polygon") => {
                through(PointsParser::from(node.attribute("points")?), kind == "polygon")
            }
            "path" => self.path(node),
            _ => None,
        }
    }

    fn path(&mut self, node: Node) -> Option<BezPath> {
        let (data, mut path) = (node.attribute("d").filter(|&it| it != "none")?, BezPath::new());
        if data.contains(['a', 'A'])
            && !PathParser::from(data).map_while(Result::ok).all(is_moderate)
        {
            self.lose(node, "a path is too large to draw");
            return None;
        }
        for segment in SimplifyingPathParser::from(data) {
            self.spend(node, 4)?;
            match segment {
                Ok(SimplePathSegment::MoveTo { x, y }) => path.move_to((x, y)),
                _ if segment.is_err() || path.elements().is_empty() => {
                    self.lose(node, "a path has a mistake, and is cut short");
                    break;
                }
                Ok(SimplePathSegment::LineTo { x, y }) => path.line_to((x, y)),
                Ok(SimplePathSegment::Quadratic { x1, y1, x, y }) => path.quad_to((x1, y1), (x, y)),
                Ok(SimplePathSegment::CurveTo { x1, y1, x2, y2, x, y }) => {
                    path.curve_to((x1, y1), (x2, y2), (x, y))
                }
                _ => path.close_path(),
            }
        }
        (path.elements().len() > 1).then_some(path)
    }
}

pub(super) fn rounded(area: Rect, radii: Vec2) -> Option<BezPath> {
    (area.width() > 0.0 && area.height() > 0.0).then_some(())?;
    let (rx, ry) = (radii.x.min(area.width() / 2.0), radii.y.min(area.height() / 2.0));
    let Rect { x0, y0, x1, y1 } = area;
    if !(rx > 0.0 && ry > 0.0) {
        return through([(x0, y0), (x1, y0), (x1, y1), (x0, y1)].into_iter(), true);
    }
    let mut path = BezPath::new();
    path.move_to((x0 + rx, y0));
    for turn in [
        [(x1 - rx, y0), (x1, y0), (x1, y0 + ry)],
        [(x1, y1 - ry), (x1, y1), (x1 - rx, y1)],
        [(x0 + rx, y1), (x0, y1), (x0, y1 - ry)],
        [(x0, y0 + ry), (x0, y0), (x0 + rx, y0)],
    ] {
        let [from, corner, to] = turn.map(Point::from);
        path.line_to(from);
        path.curve_to(from.lerp(corner, 0.5523), to.lerp(corner, 0.5523), to);
    }
    path.close_path();
    Some(path)
}

fn is_moderate(segment: PathSegment) -> bool {
    use PathSegment::*;
    let numbers = match segment {
        EllipticalArc { rx, ry, x, y, .. } => [rx, ry, x, y],
        MoveTo { x, y, .. }
        | LineTo { x, y, .. }
        | CurveTo { x, y, .. }
        | Quadratic { x, y, .. } => [x, y, x, y],
        SmoothCurveTo { x, y, .. } | SmoothQuadratic { x, y, .. } => [x, y, x, y],
        HorizontalLineTo { x: to, .. } | VerticalLineTo { y: to, .. } => [to; 4],
        ClosePath { .. } => [0.0; 4],
    };
    numbers.iter().all(|number| number.abs() < 1e8)
}

fn through(mut points: impl Iterator<Item = (f64, f64)>, is_closed: bool) -> Option<BezPath> {
    let mut path = BezPath::new();
    path.move_to(points.next()?);
    points.for_each(|point| path.line_to(point));
    if is_closed {
        path.close_path();
    }
    Some(path)
}

pub(super) fn matrix(text: Option<&str>) -> Affine {
    let parsed = text.and_then(|text| text.parse::<svgtypes::Transform>().ok());
    parsed.map_or(Affine::IDENTITY, |it| Affine::new([it.a, it.b, it.c, it.d, it.e, it.f]))
}

pub(super) fn onto(area: Rect) -> Affine {
    Affine::new([area.width(), 0.0, 0.0, area.height(), area.x0, area.y0])
}

pub(super) fn view_box(node: Node) -> Option<Rect> {
    let view: svgtypes::ViewBox = node.attribute("viewBox")?.parse().ok()?;
    Some(Rect::from_origin_size((view.x, view.y), (view.w, view.h)))
}

pub(super) fn fitted(node: Node, view: Rect, area: Rect) -> Affine {
    let text = node.attribute("preserveAspectRatio").unwrap_or_default();
    let ratio: AspectRatio = text.parse().unwrap_or_default();
    let (across, down) = (area.width() / view.width(), area.height() / view.height());
    let scale = if ratio.slice { across.max(down) } else { across.min(down) };
    let (across, down) =
        if ratio.align == svgtypes::Align::None { (across, down) } else { (scale, scale) };
    let share = |least, most| {
        if text.contains(least) {
            0.0
        } else if text.contains(most) {
            1.0
        } else {
            0.5
        }
    };
    let spare = area.size() - Size::new(view.width() * across, view.height() * down);
    let x = area.x0 + spare.width * share("xMin", "xMax") - view.x0 * across;
    let y = area.y0 + spare.height * share("YMin", "YMax") - view.y0 * down;
    Affine::new([across, 0.0, 0.0, down, x, y])
}
