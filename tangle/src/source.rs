// Tangled from web/tangle/source.web.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::decode::text_of;
use crate::diagnostic::{Diagnostic, Label, Location};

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
    pub(crate) number: u32,
    /// The line is the work of a change file.
    pub(crate) is_new: bool,
    /// A change that follows this line alters the section that the line ends in.
    pub(crate) precedes_change: bool,
}

/// A web after its includes and changes. Every line ends in a line feed.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub(crate) text: Vec<u8>,
    pub(crate) paths: Vec<PathBuf>,
    pub(crate) lines: Vec<(u32, Origin)>,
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

    /// Marks a span in the file that it came from.
    pub fn label(&self, span: Span, message: impl Into<String>) -> Label {
        let after = self.lines.partition_point(|&(start, _)| start <= span.start);
        let Some(&(start, origin)) = self.lines[..after].last() else {
            return Label::new(&self.paths[0], 1, b"", 0..0, message.into());
        };
        let end = self.lines.get(after).map_or(self.text.len(), |&(next, _)| next as usize);
        let line = &self.text[start as usize..end - 1];
        let marked = (span.start - start) as usize..span.end.saturating_sub(start) as usize;
        Label::new(&self.paths[origin.file.0 as usize], origin.number, line, marked, message.into())
    }

    /// The file, line and column that an offset came from.
    pub fn locate(&self, offset: u32) -> Location {
        self.label(Span { start: offset, end: offset }, "").location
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
