// Tangled from web/tangle/source/diagnostic.web.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::decode::text_of;

/// A place in a file that the author edits.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// The web, included file or change file.
    pub path: PathBuf,
    /// The line, from 1.
    pub line: u32,
    /// The character in that line, from 1.
    pub column: u32,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path.display(), self.line, self.column)
    }
}

/// A marked stretch of one line, with a few words about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// Where the stretch begins.
    pub location: Location,
    /// Its length in characters.
    pub length: u32,
    /// What is said of it; may be empty.
    pub message: String,
    excerpt: String,
    marked: Range<usize>,
}

/// How many characters are kept on each side of a mark.
const CONTEXT: usize = 1000;

impl Label {
    /// Marks the bytes `marked` of `line`, which is line `number` of `path`.
    pub(crate) fn new(
        path: &Path,
        number: u32,
        line: &[u8],
        marked: Range<usize>,
        message: String,
    ) -> Self {
        let start = marked.start.min(marked.end).min(line.len());
        let rest_of_letter =
            |end| line[end..].iter().take_while(|&&it| it >> 6 == 0b10).take(3).count();
        let mut end = marked.end.min(line.len());
        if str::from_utf8(&line[start..end]).is_err_and(|error| error.error_len().is_none()) {
            end += rest_of_letter(end);
        }
        let [before, inside, after] =
            [0..start, start..end, end..line.len()].map(|part| text_of(&line[part]));
        let column = before.chars().count();
        let mut excerpt: String = before.chars().skip(column.saturating_sub(CONTEXT)).collect();
        let mark = excerpt.len();
        excerpt.extend(inside.chars().take(CONTEXT));
        let marked = mark..excerpt.len();
        excerpt.extend(after.chars().take(CONTEXT));
        let location = Location { path: path.to_owned(), line: number, column: column as u32 + 1 };
        Self { location, length: inside.chars().count() as u32, message, excerpt, marked }
    }
}

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The web cannot be used as it is.
    Error,
    /// The web can be used, but is probably not what was meant.
    Warning,
}

/// Something that is wrong with a web.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it is an error.
    pub severity: Severity,
    /// What is wrong, in one line.
    pub message: String,
    /// Where. The first label is the place itself, and the others bear on it.
    pub labels: Vec<Label>,
    /// Advice, a line each.
    pub notes: Vec<String>,
}

impl Diagnostic {
    /// An error with no place as yet.
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// A warning with no place as yet.
    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// Adds a place.
    pub fn with_label(mut self, label: Label) -> Self {
        self.labels.push(label);
        self
    }

    /// Adds a line of advice.
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Whether this is an error, and not a warning.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The diagnostic as rustc would show it, with no final newline.
    pub fn render(&self, colour: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message));
        for (index, label) in self.labels.iter().enumerate() {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let Location { path, line, column } = &label.location;
            let words = Some(label.message.as_str()).filter(|words| !words.is_empty());
            let mut snippet = Snippet::source(&label.excerpt)
                .line_start(*line as usize)
                .annotation(kind.span(label.marked.clone()).label(words));
            if *column as usize > CONTEXT {
                let origin = annotate_snippets::Origin::path(path.to_string_lossy());
                group = group.element(origin.line(*line as usize).char_column(*column as usize));
            } else {
                snippet = snippet.path(path.to_string_lossy());
            }
            group = group.element(snippet);
        }
        let is_unprintable = |it: char| it.is_control() && it != '\n' && it != '\t';
        let printable = |note: &String| note.replace(is_unprintable, "\u{fffd}");
        let group =
            group.elements(self.notes.iter().map(|note| Level::NOTE.message(printable(note))));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}
