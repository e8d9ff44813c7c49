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
    pub(crate) line_totals: OnceLock<Vec<u32>>,
}

impl Source {
    /// The whole text: UTF-8 or Latin-1, as it was saved.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// The bytes of a span.
    #[inline]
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

    /// The file and line that an offset came from.
    #[doc(hidden)]
    pub fn line_at(&self, offset: u32) -> (&Path, u32) {
        let Some(last) = self.text.len().checked_sub(1) else {
            return (&self.paths[0], 1);
        };
        let offset = offset.min(last as u32);
        let (first, origin) =
            self.runs[self.runs.partition_point(|&(first, _)| first <= offset) - 1];
        let number = origin.number + self.lines_before(offset) - self.lines_before(first);
        (&self.paths[origin.file.0 as usize], number)
    }

    fn lines_before(&self, offset: u32) -> u32 {
        const BLOCK: usize = 256;
        let count = |text: &[u8]| memchr::memchr_iter(b'\n', text).count() as u32;
        let totals = self.line_totals.get_or_init(|| {
            let add =
                |total: &mut u32, block| Some(std::mem::replace(total, *total + count(block)));
            self.text.chunks(BLOCK).scan(0, add).collect()
        });
        let block = offset as usize / BLOCK;
        totals[block] + count(&self.text[block * BLOCK..offset as usize])
    }

    /// Marks a span in the file that it came from.
    pub fn label(&self, span: Span, message: impl Into<String>) -> Label {
        let (path, number) = self.line_at(span.start);
        let at = (span.start as usize).min(self.text.len().saturating_sub(1));
        let first = memchr::memrchr(b'\n', &self.text[..at]).map_or(0, |end| end + 1);
        let line = &self.text[first..at + memchr::memchr(b'\n', &self.text[at..]).unwrap_or(0)];
        let [start, end] = [span.start, span.end].map(|at| (at as usize).saturating_sub(first));
        Label::new(path, number, line, start..end, message.into())
    }

    /// The file, line and column that an offset came from.
    pub fn locate(&self, offset: u32) -> Location {
        self.label(Span { start: offset, end: offset }, "").location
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
