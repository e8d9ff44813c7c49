// Tangled from web/weave/svg/walk.web.
use kurbo::{Affine, Rect, Shape, Size, Vec2};
use roxmltree::Node;

use super::painter::Painter;
use super::shapes::{fitted, matrix, onto, view_box};
use super::style::Style;
use super::xml::name;

impl<'a> Painter<'a, '_> {
    pub(super) fn element(&mut self, node: Node<'a, 'a>, parent: &Style<'a>) -> Option<Rect> {
        self.spend(node, 2).filter(|()| !is_silent(name(node)))?;
        let style = self.style(node, parent).filter(|it| it.get("display") != Some("none"))?;
        if style.get("filter").is_some_and(|it| it != "none") {
            self.lose(node, "filters are not applied");
        }
        let (content, bounds) =
            self.aside(|this| this.deeper(node, |this| this.contents(node, &style)));
        let (bounds, mut transform) = (bounds?, matrix(node.attribute("transform")));
        if name(node) == "use" {
            transform *=
                Affine::translate(<(f64, f64)>::from(self.lengths(node, ["x", "y"], &style)));
        }
        (transform.determinant().abs() > 0.0).then_some(())?;
        self.put(&[], "q");
        self.transform(transform);
        self.wrap(node, &style, bounds, &content);
        self.put(&[], "Q");
        Some(transform.transform_rect_bbox(bounds))
    }

    pub(super) fn children(&mut self, node: Node<'a, 'a>, style: &Style<'a>) -> Option<Rect> {
        node.children().filter_map(|child| self.element(child, style)).reduce(|a, b| a.union(b))
    }

    fn contents(&mut self, node: Node<'a, 'a>, style: &Style<'a>) -> Option<Rect> {
        match name(node) {
            "g" | "a" => self.children(node, style),
            "switch" => self.element(node.children().take(1000).find(is_usable)?, style),
            "svg" => self.viewport(node, node, style),
            "use" => self.reuse(node, style),
            "text" => self.text(node, style),
            "foreignObject" => self.html(node, style),
            "image" => self.image(node, style),
            kind if is_shape(kind) => {
                let path = self.outline(node, style)?;
                self.shape(node, &path, style);
                Some(path.bounding_box())
            }
            kind => {
                self.lose(
                    node,
                    &format!(
                        "the element `{}` is not drawn",
                        String::from_iter(kind.chars().take(40))
                    ),
                );
                None
            }
        }
    }

    fn reuse(&mut self, node: Node<'a, 'a>, style: &Style<'a>) -> Option<Rect> {
        let Some(target) = self.target(node) else {
            self.lose(node, "a `use` refers to something that is not in the file");
            return None;
        };
        if !matches!(name(target), "symbol" | "svg") {
            return self.element(target, style);
        }
        let style = self.style(target, style)?;
        self.viewport(target, node, &style)
    }

    pub(super) fn natural_size(&self) -> Option<Size> {
        let side = |key| {
            Style::default().length(self.root.attribute(key).filter(|it| !it.contains('%'))?, 0.0)
        };
        let size = match (side("width"), side("height"), view_box(self.root)) {
            (Some(width), None, Some(view)) => {
                Size::new(width, width * view.height() / view.width())
            }
            (None, Some(height), Some(view)) => {
                Size::new(height * view.width() / view.height(), height)
            }
            (None, None, Some(view)) => view.size(),
            (width, height, _) => Size::new(width.unwrap_or(300.0), height.unwrap_or(150.0)),
        };
        (size.is_finite() && size.min_side() > 0.0).then_some(size)
    }

    pub(super) fn picture(mut self, size: Size) -> String {
        let (root, area) = (self.root, size.to_rect());
        self.viewport = size;
        if let Some(style) = self.style(root, &Style::default()) {
            self.background(area, &style);
            let (content, _) = self.aside(|this| this.show(root, area, &style));
            self.wrap(root, &style, area, &content);
        }
        self.out
    }

    /// Draws `node` at the size that it gives itself, unless its `user` gives another.
    fn viewport(
        &mut self,
        node: Node<'a, 'a>,
        user: Node<'a, 'a>,
        style: &Style<'a>,
    ) -> Option<Rect> {
        let side = |key| {
            self.length(user, key, style)
                .or(self.length(node, key, style))
                .unwrap_or(self.whole(key))
        };
        let [x, y] = self.lengths(node, ["x", "y"], style);
        self.show(node, Rect::new(x, y, x + side("width"), y + side("height")), style)
    }

    pub(super) fn show(
        &mut self,
        node: Node<'a, 'a>,
        area: Rect,
        style: &Style<'a>,
    ) -> Option<Rect> {
        (area.size().min_side() > 0.0).then_some(())?;
        if !matches!(style.get("overflow"), Some("visible" | "auto")) {
            self.put(&[area.x0, area.y0, area.width(), area.height()], "re W n");
        }
        let view = view_box(node).unwrap_or(area.size().to_rect());
        let (transform, outer) = (fitted(node, view, area), self.viewport);
        self.transform(transform);
        self.viewport = view.size();
        let bounds = self.children(node, style);
        self.viewport = outer;
        Some(transform.transform_rect_bbox(bounds?))
    }

    fn wrap(&mut self, node: Node<'a, 'a>, style: &Style<'a>, bounds: Rect, content: &str) {
        let [clip, mask] = ["clip-path", "mask"].map(|key| self.named(style.get(key)?));
        match clip {
            Some(clip) => _ = self.deeper(node, |this| this.clip(clip, bounds)),
            None if style.get("clip-path").is_some_and(|it| it != "none") => {
                self.lose(node, "a clip is not applied")
            }
            None => {}
        }
        let opacity = if is_shape(name(node)) { 1.0 } else { style.opacity("opacity") };
        if mask.is_none() && opacity == 1.0 {
            return self.out.push_str(content);
        }
        let room = self.room(bounds);
        if let Some(mask) = mask {
            let (drawing, _) = self.aside(|this| {
                if mask.attribute("maskContentUnits") == Some("objectBoundingBox") {
                    this.transform(onto(bounds));
                }
                let style = this.style_at_home(mask)?;
                this.deeper(mask, |this| this.children(mask, &style))
            });
            let is_alpha = mask.attributes().any(|it| it.value().contains("alpha"));
            let form = self.job.file.form(&drawing, room, true);
            self.mask(form, if is_alpha { "Alpha" } else { "Luminosity" });
        }
        let form = self.job.file.form(content, room, true);
        if opacity < 1.0 {
            self.settings(&format!("/ca {0} /CA {0}", opacity as f32));
        }
        self.put(&[], &format!("{form} Do"));
    }

    pub(super) fn room(&self, bounds: Rect) -> Rect {
        let margin = bounds.size().max_side().max(self.viewport.max_side());
        bounds.inflate(margin, margin)
    }

    fn clip(&mut self, clip: Node<'a, 'a>, bounds: Rect) -> Option<()> {
        let (style, mut outer) = (self.style_at_home(clip)?, matrix(clip.attribute("transform")));
        if let Some(further) = style.get("clip-path").and_then(|it| self.named(it)) {
            self.deeper(clip, |this| this.clip(further, bounds))?;
        }
        if clip.attribute("clipPathUnits") == Some("objectBoundingBox") {
            outer *= onto(bounds);
        }
        let (mut whole, mut operator) = (kurbo::BezPath::new(), "W n");
        for child in clip.children() {
            let (mut shape, mut style) = (child, self.style(child, &style)?);
            let mut transform = outer * matrix(child.attribute("transform"));
            if let Some(target) = self.target(child).filter(|_| name(child) == "use") {
                let [x, y] = self.lengths(child, ["x", "y"], &style);
                transform *=
                    Affine::translate(Vec2::new(x, y)) * matrix(target.attribute("transform"));
                (shape, style) = (target, self.style(target, &style)?);
            }
            if name(shape) == "text" {
                self.lose(child, "a clip is not applied");
                return Some(());
            }
            if let Some(path) =
                self.outline(shape, &style).filter(|_| style.get("display") != Some("none"))
            {
                whole.extend(transform * path);
                operator = if style.get("clip-rule") == Some("evenodd") { "W* n" } else { "W n" };
            }
        }
        self.trace(&whole);
        self.put(&[], if whole.elements().is_empty() { "0 0 0 0 re W n" } else { operator });
        Some(())
    }
}

fn is_silent(name: &str) -> bool {
    matches!(
        name,
        "" | "defs"
            | "title"
            | "desc"
            | "metadata"
            | "style"
            | "script"
            | "view"
            | "set"
            | "font"
            | "filter"
    ) || matches!(
        name,
        "symbol" | "marker" | "clipPath" | "mask" | "pattern" | "linearGradient" | "radialGradient"
    ) || name.starts_with("animate")
}

fn is_shape(name: &str) -> bool {
    matches!(name, "path" | "rect" | "circle" | "ellipse" | "line" | "polyline" | "polygon")
}

fn is_usable(child: &Node) -> bool {
    let is_english = child.attribute("systemLanguage").is_none_or(|it| it.contains("en"));
    let needs = child.attribute("requiredExtensions").filter(|it| !it.ends_with("xhtml"));
    is_english && needs.is_none() && !is_silent(name(*child))
}
