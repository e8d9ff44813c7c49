// Tangled from web/weave/svg/paint.web.
use kurbo::{Affine, BezPath, Rect, Shape};
use roxmltree::Node;
use svgtypes::{Color, LengthListParser};

use super::file::{Id, Numbers};
use super::painter::Painter;
use super::shapes::{matrix, onto, view_box};
use super::style::Style;
use super::xml::name;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Fill,
    Stroke,
}

impl Side {
    fn pick<T>(self, fill: T, stroke: T) -> T {
        if self == Self::Fill { fill } else { stroke }
    }

    fn paint<'a>(self, style: &Style<'a>) -> &'a str {
        style.get(self.pick("fill", "stroke")).unwrap_or(self.pick("black", "none"))
    }
}

/// Red, green, blue and opacity, from 0 to 1.
type Colour = [f64; 4];

fn colour(text: &str, style: &Style) -> Option<Colour> {
    let is_current = text.eq_ignore_ascii_case("currentColor");
    let Color { red, green, blue, alpha } =
        if is_current { style.get("color").unwrap_or("black") } else { text }.parse().ok()?;
    Some([red, green, blue, alpha].map(|it| f64::from(it) / 255.0))
}

impl<'a> Painter<'a, '_> {
    pub(super) fn shape(&mut self, node: Node<'a, 'a>, path: &BezPath, style: &Style<'a>) {
        if style.get("visibility").is_some_and(|it| it != "visible") {
            return;
        }
        let is_reversed = style.get("paint-order").is_some_and(|it| it.starts_with("stroke"));
        for side in
            if is_reversed { [Side::Stroke, Side::Fill] } else { [Side::Fill, Side::Stroke] }
        {
            let (operators, is_drawn) = self.aside(|this| this.side(node, path, style, side));
            if is_drawn.is_some() {
                self.out.extend(["q\n", &operators, "Q\n"]);
            }
        }
        self.markers(node, path, style);
    }

    pub(super) fn background(&mut self, area: Rect, style: &Style) {
        if let Some(colour) =
            style.get("background-color").and_then(|it| colour(it, style)).filter(|it| it[3] > 0.5)
        {
            self.put(&[], &format!("q {} rg", Numbers(&colour[..3])));
            self.put(&[area.x0, area.y0, area.width(), area.height()], "re f Q");
        }
    }

    fn side(
        &mut self,
        node: Node<'a, 'a>,
        path: &BezPath,
        style: &Style<'a>,
        side: Side,
    ) -> Option<()> {
        let operator =
            side.pick(if style.get("fill-rule") == Some("evenodd") { "f*" } else { "f" }, "S");
        let Some(server) = self.named(side.paint(style)) else {
            self.flat(node, style, side, style.opacity("opacity"))?;
            self.trace(path);
            self.put(&[], operator);
            return Some(());
        };
        let (bounds, choose) = (path.bounding_box(), side.pick(("cs", "scn"), ("CS", "SCN")));
        let (pattern, greys) = self.deeper(server, |this| this.pattern(server, bounds))?;
        let (outline, _) = self.aside(|this| this.trace(path));
        let (pen, _) = self.aside(|this| (side == Side::Stroke).then(|| this.pen(style)));
        let content =
            |id: Id| format!("{pen}/Pattern {} {id} {}\n{outline}{operator}", choose.0, choose.1);
        let room = self.room(bounds);
        if let Some(greys) = greys {
            let form = self.job.file.form(&content(greys), room, true);
            self.mask(form, "Luminosity");
        }
        let opacity =
            style.opacity("opacity") * style.opacity(side.pick("fill-opacity", "stroke-opacity"));
        let form = self.job.file.form(&content(pattern), room, greys.is_some());
        self.fade(side.pick("ca", if greys.is_some() { "ca" } else { "CA" }), opacity);
        self.put(&[], &format!("{form} Do"));
        Some(())
    }

    /// Chooses a colour, and for a stroke a pen, unless there is nothing to paint.
    pub(super) fn flat(
        &mut self,
        node: Node,
        style: &Style<'a>,
        side: Side,
        opacity: f64,
    ) -> Option<()> {
        let paint = side.paint(style);
        let written = paint
            .strip_prefix("url(")
            .and_then(|it| it.split_once(')'))
            .map_or(paint, |it| it.1.trim());
        let stops = self.named(paint).and_then(|server| self.stops(server)).unwrap_or_default();
        let chosen =
            stops.get(stops.len() / 2).map(|stop| stop.1).or_else(|| colour(written, style));
        if chosen.is_none() && written != "none" {
            self.lose(node, "a colour is not understood");
        }
        let [red, green, blue, alpha] = chosen.filter(|it| it[3] > 0.0)?;
        if side == Side::Stroke {
            self.pen(style)?;
        }
        self.fade(
            side.pick("ca", "CA"),
            alpha * opacity * style.opacity(side.pick("fill-opacity", "stroke-opacity")),
        );
        self.put(&[red, green, blue], side.pick("rg", "RG"));
        Some(())
    }

    pub(super) fn measure(&self, style: &Style, key: &str, default: f64) -> f64 {
        style.get(key).and_then(|text| style.length(text, self.whole("r"))).unwrap_or(default)
    }

    fn pen(&mut self, style: &Style) -> Option<()> {
        let width = self.measure(style, "stroke-width", 1.0);
        (width > 0.0).then_some(())?;
        let kind = |key, last| match style.get(key) {
            Some("round") => 1,
            other => 2 * u8::from(other == Some(last)),
        };
        let (cap, join) = (kind("stroke-linecap", "square"), kind("stroke-linejoin", "bevel"));
        self.put(&[width], &format!("w {cap} J {join} j"));
        self.put(&[self.measure(style, "stroke-miterlimit", 4.0).max(1.0)], "M");
        let dashes = LengthListParser::from(style.get("stroke-dasharray").unwrap_or_default())
            .map_while(Result::ok);
        let dashes = Vec::from_iter(dashes.map(|dash| style.pixels(dash, self.whole("r"))));
        let period = 2.0 * dashes.iter().sum::<f64>();
        if period > 1e-6 && dashes.iter().all(|&dash| dash >= 0.0) {
            let phase = self.measure(style, "stroke-dashoffset", 0.0).rem_euclid(period);
            self.put(&[], &format!("[{}] {} d", Numbers(&dashes), Numbers(&[phase])));
        }
        Some(())
    }

    fn family(&self, server: Node<'a, 'a>) -> Vec<Node<'a, 'a>> {
        std::iter::successors(Some(server), |&node| self.target(node)).take(8).collect()
    }

    fn stops(&mut self, server: Node<'a, 'a>) -> Option<Vec<(f64, Colour)>> {
        let family = self.family(server);
        self.spend(server, family.iter().map(|it| it.children().count()).sum())?;
        let owner = family.into_iter().find(|it| it.first_element_child().is_some())?;
        let (style, mut stops, mut last) = (self.style_at_home(owner)?, Vec::new(), 0.0);
        for stop in owner.children() {
            let style = self.style(stop, &style)?;
            if name(stop) == "stop" {
                let offset = stop.attribute("offset").and_then(|it| style.length(it, 1.0));
                last = offset.unwrap_or(0.0).max(last).min(1.0);
                let mut colour = colour(style.get("stop-color").unwrap_or("black"), &style)
                    .unwrap_or([0.0, 0.0, 0.0, 1.0]);
                colour[3] *= style.opacity("stop-opacity");
                stops.push((last, colour));
            }
        }
        Some(stops)
    }

    /// The pattern of a paint's colours, and another of its opacity if it needs one.
    fn pattern(&mut self, server: Node<'a, 'a>, bounds: Rect) -> Option<(Id, Option<Id>)> {
        let (family, kind) =
            (self.family(server), if name(server) == "pattern" { "pattern" } else { "gradient" });
        self.spend(
            server,
            family.iter().flat_map(Node::attributes).map(|it| it.value().len()).sum(),
        )?;
        let get = |key: &str| family.iter().find_map(|node| node.attribute(key));
        let is_relative = get(&format!("{kind}Units")) != Some("userSpaceOnUse");
        let number = |key: &str, default: &str| {
            let whole = if is_relative { 1.0 } else { self.whole(key) };
            Style::default().length(get(key).unwrap_or(default), whole).unwrap_or(0.0)
        };
        let units = if is_relative { onto(bounds) } else { Affine::IDENTITY };
        let own = matrix(get(&format!("{kind}Transform")));
        ((units * own).determinant().abs() > 0.0).then_some(())?;
        if kind == "pattern" {
            let [x, y, width, height] = ["x", "y", "width", "height"].map(|key| number(key, "0"));
            let tile = units.transform_rect_bbox(Rect::new(x, y, x + width, y + height));
            let owner = *family.iter().find(|it| it.first_element_child().is_some())?;
            let style = self.style_at_home(owner).filter(|_| tile.size().min_side() > 1e-6)?;
            let (content, _) = self.aside(|this| {
                if get("patternContentUnits") == Some("objectBoundingBox")
                    && view_box(owner).is_none()
                {
                    this.transform(onto(bounds.size().to_rect()));
                    return this.children(owner, &style);
                }
                this.show(owner, tile.size().to_rect(), &style)
            });
            let (width, height) =
                (Numbers(&[tile.width()]).to_string(), Numbers(&[tile.height()]).to_string());
            let entries = format!(
                "/PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 {width} {height}] /XStep {width} /YStep {height} /Matrix [{}] {}",
                Numbers(&(own * Affine::translate(tile.origin().to_vec2())).as_coeffs()),
                self.job.file.resources(&content)
            );
            return Some((self.job.file.stream("Pattern", &entries, content.as_bytes()), None));
        }
        let (shading, place) = match name(server) {
            "linearGradient" => (
                2,
                vec![number("x1", "0"), number("y1", "0"), number("x2", "100%"), number("y2", "0")],
            ),
            _ => {
                let [x, y] = ["cx", "cy"].map(|key| get(key).unwrap_or("50%"));
                let focus = [number("fx", x), number("fy", y), number("fr", "0").abs()];
                (3, [focus, [number("cx", x), number("cy", y), number("r", "50%").abs()]].concat())
            }
        };
        if get("spreadMethod").is_some_and(|it| it != "pad") {
            self.lose(server, "a gradient is not repeated");
        }
        let stops = self.stops(server).filter(|stops| !stops.is_empty())?;
        let mut pattern = |channels: [usize; 3]| {
            let entries = format!(
                "/PatternType 2 /Matrix [{}] /Shading <</ShadingType {shading} /ColorSpace /DeviceRGB /Coords [{}] \
         /Extend [true true] /Function {}>>",
                Numbers(&(units * own).as_coeffs()),
                Numbers(&place),
                function(&stops, channels)
            );
            self.job.file.dictionary("Pattern", &entries)
        };
        Some((
            pattern([0, 1, 2]),
            stops.iter().any(|stop| stop.1[3] < 1.0).then(|| pattern([3; 3])),
        ))
    }
}

fn function(stops: &[(f64, Colour)], channels: [usize; 3]) -> String {
    let all = [&[(0.0, stops[0].1)], stops, &[(1.0, stops[stops.len() - 1].1)]].concat();
    let (mut pieces, mut starts) = (String::new(), Vec::new());
    for pair in all.windows(2).filter(|pair| pair[1].0 - pair[0].0 > 1e-6) {
        let [from, to] =
            [pair[0].1, pair[1].1].map(|colour| channels.map(|channel| colour[channel]));
        pieces += &format!(
            "<</FunctionType 2 /Domain [0 1] /N 1 /C0 [{}] /C1 [{}]>>",
            Numbers(&from),
            Numbers(&to)
        );
        starts.push(pair[0].0);
    }
    let (bounds, ranges) =
        (Numbers(starts.get(1..).unwrap_or_default()), "0 1 ".repeat(starts.len()));
    format!(
        "<</FunctionType 3 /Domain [0 1] /Functions [{pieces}] /Bounds [{bounds}] /Encode [{ranges}]>>"
    )
}
