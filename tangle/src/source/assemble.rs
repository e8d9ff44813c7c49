// Tangled from web/tangle/source/assemble.web.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use super::decode::{clean, text_of, trim_lines, utf16_order};
use super::diagnostic::Diagnostic;
use super::findings::Findings;
use super::limits;
use super::lines::{Files, Line, LineSyntax, follows};
use super::text::{FileId, Origin, Source, Span};

pub(crate) type Load<'a> = &'a mut dyn FnMut(&Path) -> io::Result<Vec<u8>>;

pub(crate) struct Assembler<'a> {
    load: Load<'a>,
    search: &'a [PathBuf],
    keeps_bytes: bool,
    /// Whether the web's own file lacked its last line feed.
    is_unended: bool,
    /// What came of each path that was asked for.
    known: BTreeMap<PathBuf, Result<FileId, String>>,
    pub(crate) files: Files,
    pub(crate) findings: Findings,
    bytes: usize,
    lines: usize,
}

impl<'a> Assembler<'a> {
    pub(crate) fn new(load: Load<'a>, search: &'a [PathBuf], keeps_bytes: bool) -> Self {
        let (known, files, findings) = Default::default();
        Self {
            load,
            search,
            keeps_bytes,
            is_unended: false,
            known,
            files,
            findings,
            bytes: 0,
            lines: 0,
        }
    }

    fn file(&mut self, path: &Path) -> Result<FileId, String> {
        if let Some(known) = self.known.get(path) {
            return known.clone();
        }
        let id = FileId(self.files.paths.len() as u32);
        let (outcome, text) = match self.text(path) {
            Ok(text) => (Ok(id), text),
            Err(cause) => (Err(cause), Vec::new()),
        };
        self.files.paths.push(path.to_owned());
        self.files.texts.push(text);
        self.known.insert(path.to_owned(), outcome.clone());
        outcome
    }

    fn text(&mut self, path: &Path) -> Result<Vec<u8>, String> {
        let mut bytes = (self.load)(path).map_err(|error| error.to_string())?;
        let is_ended = [&b"\n"[..], b"\r", b"\n\0", b"\r\0"].iter().any(|end| bytes.ends_with(end));
        self.is_unended |= self.known.is_empty() && !bytes.is_empty() && !is_ended;
        let has = |byte| bytes.trim_ascii_end().contains(&byte);
        if !self.keeps_bytes || !has(b'\n') && has(b'\r') || utf16_order(&bytes).is_some() {
            return clean(bytes).map_err(|at| format!("its UTF-16 is broken at byte {at}"));
        }
        if bytes.starts_with("\u{feff}".as_bytes()) {
            bytes.drain(..3);
        }
        if bytes.last().is_some_and(|&last| last != b'\n') {
            bytes.push(b'\n');
        }
        Ok(bytes)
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

    pub(crate) fn with_includes(
        &mut self,
        lines: Vec<Line>,
        syntax: &mut dyn LineSyntax,
    ) -> Vec<Line> {
        if !lines.iter().any(|run| syntax.may_include(self.files.text(run))) {
            return lines;
        }
        let mut whole = Vec::with_capacity(lines.len());
        self.include(&lines, &mut Vec::new(), syntax, &mut whole);
        whole
    }

    fn include(
        &mut self,
        lines: &[Line],
        within: &mut Vec<Line>,
        syntax: &mut dyn LineSyntax,
        whole: &mut Vec<Line>,
    ) {
        for line in &self.files.split(lines).collect::<Vec<_>>() {
            let depth = within.len();
            match self.expand(line, within, syntax) {
                Some(inner) => self.include(&inner, within, syntax, whole),
                None => whole.push(*line),
            }
            within.truncate(depth);
        }
    }

    /// The lines that `line` includes, if it is an include. It is then added to `within`.
    pub(super) fn expand(
        &mut self,
        line: &Line,
        within: &mut Vec<Line>,
        syntax: &mut dyn LineSyntax,
    ) -> Option<Vec<Line>> {
        let is_example = syntax.is_example(self.files.text(line), self.files.onward(line));
        let name = syntax.included(self.files.text(line)).filter(|_| !is_example)?;
        let name = PathBuf::from(&*text_of(name));
        let places = syntax.places(&name, self.files.path(line), self.search);
        let found = places.iter().find(|place| !self.is_full() && self.file(place).is_ok());
        let path = found.or(places.first()).unwrap_or(&name);
        within.push(*line);
        let inner = self.may_include(path, within).then(|| self.open(path, Some(line)));
        let mut inner = inner.flatten().unwrap_or_default();
        inner.iter_mut().for_each(|inner| inner.origin.is_new = line.origin.is_new);
        Some(inner)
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

    pub(crate) fn finish(mut self, runs: &[Line], syntax: &dyn LineSyntax) -> (Source, Findings) {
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
            if syntax.trims() {
                trim_lines(&mut source.text, start, !syntax.keeps_tabs());
            }
        }
        let is_own = |last: &Line| !last.origin.is_new && !last.origin.precedes_change;
        source.ends_plainly = !self.is_unended && runs.last().is_none_or(is_own);
        source.paths = self.files.paths;
        (source, self.findings)
    }
}
