// Tangled from web/weave/figure.web.
mod bob;
mod dot;
mod drawing;
mod fault;

pub(crate) use drawing::{COLUMN, Drawing, Fill, Pen, Point, Shape, Step, columns};
use fault::Fault;

pub(crate) struct Figure<'i> {
    pub(crate) drawing: Result<Drawing, Fault>,
    /// In Markdown; it may be empty.
    pub(crate) caption: &'i str,
}

impl<'i> Figure<'i> {
    /// The figure that a fenced block is, if its first line `info` says that it is one.
    pub(crate) fn of(info: &'i str, source: &str) -> Option<Self> {
        let (language, caption) = info.split_once(char::is_whitespace).unwrap_or((info, ""));
        let drawing = match language {
            "bob" | "svgbob" => bob::draw(source),
            "dot" | "graphviz" => dot::draw(source),
            _ => return None,
        };
        Some(Self { drawing, caption: caption.trim() })
    }
}
