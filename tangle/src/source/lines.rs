// Tangled from web/tangle/source/lines.web.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::diagnostic::{Diagnostic, Label};
use super::text::{Origin, Span};

#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub(super) span: Span,
    pub(crate) origin: Origin,
}

#[derive(Default)]
pub(crate) struct Files {
    pub(super) paths: Vec<PathBuf>,
    pub(super) texts: Vec<Vec<u8>>,
}

impl Files {
    pub(crate) fn text(&self, line: &Line) -> &[u8] {
        &self.texts[line.origin.file.0 as usize][line.span.range()]
    }

    pub(crate) fn split<'a>(&'a self, runs: &'a [Line]) -> impl Iterator<Item = Line> + 'a {
        runs.iter().flat_map(|run| {
            let (text, base) = (self.text(run), run.span.start as usize);
            let mut start = 0;
            let ends = memchr::memchr_iter(b'\n', text).chain([text.len()]);
            ends.zip(run.origin.number..).map(move |(end, number)| {
                let span = Span::of(base + std::mem::replace(&mut start, end + 1)..base + end);
                Line { span, origin: Origin { number, ..run.origin } }
            })
        })
    }

    /// The file of `line`, from that line on.
    pub(super) fn onward(&self, line: &Line) -> &[u8] {
        &self.texts[line.origin.file.0 as usize][line.span.start as usize..]
    }

    pub(super) fn path(&self, line: &Line) -> &Path {
        &self.paths[line.origin.file.0 as usize]
    }

    pub(crate) fn label(&self, line: &Line, marked: Range<usize>, message: &str) -> Label {
        Label::new(self.path(line), line.origin.number, self.text(line), marked, message.into())
    }

    /// An error about the whole of `line`.
    pub(crate) fn error(&self, line: &Line, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).with_label(self.label(line, 0..usize::MAX, ""))
    }
}

pub(super) fn follows(a: &Line, b: &Line) -> bool {
    let is_next = a.origin.file == b.origin.file && a.span.end + 1 == b.span.start;
    is_next && a.origin.is_new == b.origin.is_new && !a.origin.precedes_change
}

pub(crate) trait LineSyntax {
    /// Whether a file is taken as it was saved, with its carriage returns.
    fn keeps_bytes(&self) -> bool {
        false
    }

    /// Whether blanks at the end of a line are dropped.
    fn trims(&self) -> bool {
        false
    }

    /// Whether only spaces are dropped there, and not tabs or form feeds.
    fn keeps_tabs(&self) -> bool {
        false
    }

    /// False if no line of `text` can be an include.
    fn may_include(&self, _text: &[u8]) -> bool {
        false
    }

    /// Whether a line is only an example. It is shown every line in order, and its file from there on.
    fn is_example(&mut self, _line: &[u8], _later: &[u8]) -> bool {
        false
    }

    /// The file that a line includes.
    fn included<'t>(&mut self, _line: &'t [u8]) -> Option<&'t [u8]> {
        None
    }

    /// The paths to try for an included file, in order.
    fn places(&self, name: &Path, includer: &Path, search: &[PathBuf]) -> Vec<PathBuf> {
        let beside = includer.parent().unwrap_or(Path::new(""));
        let folders = [beside].into_iter().chain(search.iter().map(PathBuf::as_path));
        folders.map(|folder| folder.join(name)).collect()
    }

    /// Whether a change can match an include's own line.
    fn changes_includes(&self) -> bool {
        false
    }

    /// Which of a change file's markers a line is: `x`, `y` or `z`.
    fn marker(&self, _line: &[u8]) -> Option<char> {
        None
    }

    /// Whether a section begins with this line.
    fn opens_section(&self, _line: &[u8]) -> bool {
        false
    }
}
