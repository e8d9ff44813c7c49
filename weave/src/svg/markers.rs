// Tangled from web/weave/svg/markers.web.
use kurbo::{Affine, BezPath, CubicBez, Point, Size, Vec2};
use roxmltree::Node;

use super::painter::Painter;
use super::shapes::{fitted, view_box};
use super::style::Style;
use super::xml::name;

impl<'a> Painter<'a, '_> {
    pub(super) fn markers(
        &mut self,
        node: Node<'a, 'a>,
        path: &BezPath,
        style: &Style<'a>,
    ) -> Option<()> {
        let [start, middle, end] =
            ["marker-start", "marker-mid", "marker-end"].map(|key| self.named(style.get(key)?));
        start
            .or(middle)
            .or(end)
            .filter(|_| !matches!(name(node), "rect" | "circle" | "ellipse"))?;
        let curves = Vec::from_iter(path.segments().map(|segment| segment.to_cubic()));
        let (first, last) = (curves.first()?, curves.last()?);
        let mut places = vec![(start, first.p0, leaving(first), true)];
        places.extend(
            curves
                .windows(2)
                .map(|pair| (middle, pair[0].p3, arriving(&pair[0]) + leaving(&pair[1]), false)),
        );
        places.push((end, last.p3, arriving(last), false));
        for (marker, point, direction, is_start) in places {
            let Some(marker) = marker else { continue };
            let place = Affine::translate(point.to_vec2())
                * Affine::rotate(angle(marker, direction, is_start));
            self.deeper(marker, |this| this.marker(marker, place, style))?;
        }
        Some(())
    }

    fn marker(&mut self, marker: Node<'a, 'a>, place: Affine, line: &Style<'a>) -> Option<()> {
        let mut style = self.style_at_home(marker)?;
        style.set("context-stroke", line.get("stroke"));
        style.set("context-fill", line.get("fill"));
        let is_scaled = marker.attribute("markerUnits") != Some("userSpaceOnUse");
        let scale = if is_scaled { self.measure(line, "stroke-width", 1.0) } else { 1.0 };
        let [width, height] = ["markerWidth", "markerHeight"]
            .map(|key| self.length(marker, key, &style).unwrap_or(3.0));
        let ([x, y], area) =
            (self.lengths(marker, ["refX", "refY"], &style), Size::new(width, height).to_rect());
        let anchor = fitted(marker, view_box(marker).unwrap_or(area), area) * Point::new(x, y);
        if scale > 0.0 {
            self.put(&[], "q");
            self.transform(place * Affine::scale(scale) * Affine::translate(-anchor.to_vec2()));
            self.show(marker, area, &style);
            self.put(&[], "Q");
        }
        Some(())
    }
}

fn leaving(curve: &CubicBez) -> Vec2 {
    let steps = [curve.p1, curve.p2, curve.p3].map(|point| point - curve.p0);
    steps.into_iter().find(|step| step.length() > 1e-9).map_or(Vec2::ZERO, Vec2::normalize)
}

fn arriving(curve: &CubicBez) -> Vec2 {
    -leaving(&CubicBez::new(curve.p3, curve.p2, curve.p1, curve.p0))
}

fn angle(marker: Node, direction: Vec2, is_start: bool) -> f64 {
    match marker.attribute("orient").unwrap_or("0") {
        "auto-start-reverse" if is_start => (-direction).atan2(),
        "auto" | "auto-start-reverse" => direction.atan2(),
        fixed => fixed.parse::<svgtypes::Angle>().map_or(0.0, |it| it.to_degrees().to_radians()),
    }
}
