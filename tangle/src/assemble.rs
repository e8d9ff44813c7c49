// Tangled from web/tangle/assemble.web.

use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::decode::{clean, text_of, trim_lines};
use crate::diagnostic::{Diagnostic, Label};
use crate::dialect::Prose;
use crate::findings::Findings;
use crate::limits;
use crate::markdown::Fences;
use crate::source::{FileId, Origin, Source, Span};

#[derive(Clone, Copy)]
pub(crate) struct Line {
    span: Span,
    pub(crate) origin: Origin,
}

#[derive(Default)]
pub(crate) struct Files {
    paths: Vec<PathBuf>,
    texts: Vec<Vec<u8>>,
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

    fn path(&self, line: &Line) -> &Path {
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

/// The file that `line` includes, if it is an `@i` line.
fn included_name(line: &[u8]) -> Option<&[u8]> {
    let [b'@', b'i' | b'I', b' ' | b'\t' | b'"', ..] = line else {
        return None;
    };
    match line[2..].trim_ascii() {
        [b'"', quoted @ ..] => quoted.split(|&byte| byte == b'"').next(),
        name => Some(name),
    }
}

fn follows(a: &Line, b: &Line) -> bool {
    let is_next = a.origin.file == b.origin.file && a.span.end + 1 == b.span.start;
    is_next && a.origin.is_new == b.origin.is_new && !a.origin.precedes_change
}

pub(crate) type Load<'a> = &'a mut dyn FnMut(&Path) -> io::Result<Vec<u8>>;

pub(crate) struct Assembler<'a> {
    load: Load<'a>,
    pub(crate) files: Files,
    pub(crate) findings: Findings,
    bytes: usize,
    lines: usize,
}

impl<'a> Assembler<'a> {
    pub(crate) fn new(load: Load<'a>) -> Self {
        Self { load, files: Files::default(), findings: Findings::default(), bytes: 0, lines: 0 }
    }

    fn file(&mut self, path: &Path) -> Result<FileId, String> {
        if let Some(known) = self.files.paths.iter().position(|known| known == path) {
            return Ok(FileId(known as u32));
        }
        let index = self.files.paths.len();
        self.files.paths.push(path.to_owned());
        self.files.texts.push(Vec::new());
        let bytes = (self.load)(path).map_err(|error| error.to_string())?;
        self.files.texts[index] =
            clean(bytes).map_err(|at| format!("its UTF-16 is broken at byte {at}"))?;
        Ok(FileId(index as u32))
    }

    pub(crate) fn open(&mut self, path: &Path, asked_by: Option<&Line>) -> Option<Vec<Line>> {
        let lines = self.file(path).and_then(|file| self.lines_of(file));
        let report = |cause: &String| {
            let message = format!("cannot read {}: {cause}", path.display());
            self.findings.error(|| match asked_by {
                Some(line) => self.files.error(line, message),
                None => Diagnostic::error(message),
            });
        };
        lines.inspect_err(report).ok()
    }

    fn lines_of(&mut self, file: FileId) -> Result<Vec<Line>, String> {
        let text = &self.files.texts[file.0 as usize];
        let count = memchr::memchr_iter(b'\n', text).count();
        self.bytes += text.len();
        self.lines += count;
        if self.is_full() {
            let (mebibytes, lines) = (limits::SOURCE_BYTES >> 20, limits::SOURCE_LINES);
            return Err(format!("the web passes the limit of {mebibytes} MiB or {lines} lines"));
        }
        let origin = Origin { file, number: 1, is_new: false, precedes_change: false };
        Ok(Vec::from_iter(
            text.len().checked_sub(1).map(|end| Line { span: Span::of(0..end), origin }),
        ))
    }

    fn is_full(&self) -> bool {
        self.bytes > limits::SOURCE_BYTES || self.lines > limits::SOURCE_LINES
    }

    pub(crate) fn with_includes(&mut self, lines: Vec<Line>, prose: Prose) -> Vec<Line> {
        let may_include = |run| {
            let text = self.files.text(run);
            included_name(text).is_some()
                || text.len() > 3
                    && [b"\n@i", b"\n@I"]
                        .iter()
                        .any(|code| memchr::memmem::find(text, *code).is_some())
        };
        if !lines.iter().any(may_include) {
            return lines;
        }
        let mut whole = Vec::with_capacity(lines.len());
        let mut fences = (prose == Prose::Markdown).then(Fences::default);
        self.include(&lines, &mut Vec::new(), &mut fences, &mut whole);
        whole
    }

    fn include(
        &mut self,
        lines: &[Line],
        within: &mut Vec<Line>,
        fences: &mut Option<Fences>,
        whole: &mut Vec<Line>,
    ) {
        for line in &self.files.split(lines).collect::<Vec<_>>() {
            let text = self.files.text(line);
            let is_example = fences.as_mut().is_some_and(|fences| fences.covers(text));
            let Some(name) = included_name(text).filter(|_| !is_example) else {
                whole.push(*line);
                continue;
            };
            let path =
                self.files.path(line).parent().unwrap_or(Path::new("")).join(&*text_of(name));
            within.push(*line);
            if self.may_include(&path, within)
                && let Some(mut inner) = self.open(&path, Some(line))
            {
                inner.iter_mut().for_each(|inner| inner.origin.is_new = line.origin.is_new);
                self.include(&inner, within, fences, whole);
            }
            within.pop();
        }
    }

    fn may_include(&mut self, path: &Path, within: &[Line]) -> bool {
        let files = &self.files;
        if let Some(first) = within.iter().position(|line| files.path(line) == path) {
            let message = format!("{} includes itself", path.display());
            let steps =
                within[first..].iter().rev().map(|line| files.label(line, 0..usize::MAX, ""));
            self.findings.error(|| steps.fold(Diagnostic::error(message), Diagnostic::with_label));
            return false;
        }
        if let Some(line) = within.get(limits::NESTING) {
            let message = format!("includes nest past the limit of {}", limits::NESTING);
            self.findings.error(|| files.error(line, message));
            return false;
        }
        !self.is_full()
    }

    pub(crate) fn finish(mut self, runs: &[Line], trims: bool) -> (Source, Findings) {
        let mut source = Source::default();
        for lines in runs.chunk_by(follows) {
            let (first, last) = (lines[0], lines[lines.len() - 1]);
            let start = source.text.len();
            source.runs.push((
                start as u32,
                Origin { precedes_change: last.origin.precedes_change, ..first.origin },
            ));
            let file = &mut self.files.texts[first.origin.file.0 as usize];
            let range = first.span.start as usize..last.span.end as usize + 1;
            if runs.len() == 1 && range.len() == file.len() {
                source.text = std::mem::take(file);
            } else {
                source.text.extend_from_slice(&file[range]);
            }
            if trims {
                trim_lines(&mut source.text, start);
            }
        }
        source.paths = self.files.paths;
        (source, self.findings)
    }
}
