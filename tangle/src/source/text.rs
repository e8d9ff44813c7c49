// Tangled from web/tangle/source/text.web.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::decode::text_of;
use super::diagnostic::{Diagnostic, Label, Location};

/// A stretch of [`Source::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of its first byte.
    pub start: u32,
    /// The offset just past its last.
    pub end: u32,
}

impl Span {
    /// The span as an index into the text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn of(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }
}

/// An index into the files of a `Source`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FileId(pub(crate) u32);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    pub(crate) file: FileId,
    /// The number of the first line.
    pub(crate) number: u32,
    /// The lines are the work of a change file.
    pub(crate) is_new: bool,
    /// A change that follows these lines alters the section that they end in.
    pub(crate) precedes_change: bool,
}

/// A web after its includes and changes. Every line ends in a line feed.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub(crate) text: Vec<u8>,
    pub(crate) paths: Vec<PathBuf>,
    pub(crate) runs: Vec<(u32, Origin)>,
    pub(crate) ends_plainly: bool,
    pub(crate) line_ends: OnceLock<Vec<u32>>,
}

impl Source {
    /// The whole text: UTF-8 or Latin-1, as it was saved.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// The bytes of a span.
    pub fn slice(&self, span: Span) -> &[u8] {
        &self.text[span.range()]
    }

    /// The characters of a span.
    pub fn string(&self, span: Span) -> Cow<'_, str> {
        text_of(self.slice(span))
    }

    /// Every file that was asked for: the web first, then its includes and change files.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.paths.iter().map(PathBuf::as_path)
    }

    /// The file and the number of the line that holds `offset`, and that line less its line feed.
    fn line(&self, offset: u32) -> (&Path, u32, Span) {
        let ends = self
            .line_ends
            .get_or_init(|| memchr::memchr_iter(b'\n', &self.text).map(|end| end as u32).collect());
        let Some(last) = ends.len().checked_sub(1) else {
            return (&self.paths[0], 1, Span::default());
        };
        let line_of = |offset| ends.partition_point(|&end| end < offset).min(last);
        let line = line_of(offset);
        let start = line.checked_sub(1).map_or(0, |previous| ends[previous] + 1);
        let (first, origin) =
            self.runs[self.runs.partition_point(|&(first, _)| first <= start) - 1];
        let number = origin.number + (line - line_of(first)) as u32;
        (&self.paths[origin.file.0 as usize], number, Span { start, end: ends[line] })
    }

    /// Marks a span in the file that it came from.
    pub fn label(&self, span: Span, message: impl Into<String>) -> Label {
        let (path, number, line) = self.line(span.start);
        let [start, end] = [span.start, span.end].map(|at| at.saturating_sub(line.start) as usize);
        Label::new(path, number, self.slice(line), start..end, message.into())
    }

    /// The file, line and column that an offset came from.
    pub fn locate(&self, offset: u32) -> Location {
        self.label(Span { start: offset, end: offset }, "").location
    }

    /// The file and line that an offset came from.
    #[doc(hidden)]
    pub fn line_at(&self, offset: u32) -> (&Path, u32) {
        let (path, number, _) = self.line(offset);
        (path, number)
    }

    /// Whether the web's file ended in a line feed, and no change touched its end.
    #[doc(hidden)]
    pub fn ends_plainly(&self) -> bool {
        self.ends_plainly
    }

    /// Each run of lines that came from one place: its offset, its file and its first line's number.
    #[doc(hidden)]
    pub fn runs(&self) -> impl Iterator<Item = (u32, &Path, u32)> {
        let path = |origin: &Origin| self.paths[origin.file.0 as usize].as_path();
        self.runs.iter().map(move |(start, origin)| (*start, path(origin), origin.number))
    }

    /// An error at a span.
    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).with_label(self.label(span, ""))
    }

    /// A warning at a span.
    pub fn warning(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(message).with_label(self.label(span, ""))
    }
}
