//! A web as seen from one of its files, with places counted as editors count them: lines from 0,
//! and columns in UTF-16 units.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_types::{Location, Position, Range, Uri};
use webware_project::{Target, paths};
use webware_tangle::{Label, Span, Web, clean, text_of};

use super::documents::Documents;

pub struct View<'d> {
    pub web: Web,
    pub uri: Uri,
    path: PathBuf,
    home: Target,
    documents: &'d Documents,
    files: RefCell<HashMap<PathBuf, Rc<File>>>,
}

struct File {
    uri: Uri,
    lines: Vec<String>,
}

impl<'d> View<'d> {
    pub fn new(documents: &'d Documents, home: Target, uri: Uri, path: PathBuf) -> Self {
        Self {
            web: home.reader.read(&home.web, |path| documents.load(path)),
            uri,
            path,
            home,
            documents,
            files: RefCell::default(),
        }
    }

    /// The web as it would be with `text` in each of `places`, which do not overlap.
    pub fn edited(&self, places: &[Location], text: &str) -> Web {
        self.home.reader.read(&self.home.web, |path| {
            let mut whole = self.file(path).lines.join("\n");
            let uri = &self.file(path).uri;
            let mut ranges: Vec<_> =
                places.iter().filter(|it| it.uri == *uri).map(|it| it.range).collect();
            ranges.sort_by_key(|range| range.start);
            for range in ranges.iter().rev() {
                whole.replace_range(
                    offset_of(&whole, range.start)..offset_of(&whole, range.end),
                    text,
                );
            }
            Ok(whole.into_bytes())
        })
    }

    /// A line of the file that the editor asks about.
    pub fn line(&self, number: u32) -> Option<String> {
        self.file(&self.path).lines.get(number as usize).cloned()
    }

    pub fn start(&self) -> Location {
        Location::new(self.uri.clone(), Range::default())
    }

    pub fn label(&self, label: &Label) -> Location {
        let file = self.file(&label.location.path);
        let at = |column| file.position(label.location.line, column);
        let start = label.location.column;
        Location::new(file.uri.clone(), Range::new(at(start), at(start + label.length)))
    }

    /// Where a span is. One that ends in another file is cut down to its start.
    pub fn place(&self, span: Span) -> Location {
        let source = self.web.source();
        let (start, end) = (source.locate(span.start), source.locate(span.end));
        let end = if end.path == start.path && end.line >= start.line { &end } else { &start };
        let file = self.file(&start.path);
        let range = Range::new(
            file.position(start.line, start.column),
            file.position(end.line, end.column),
        );
        Location::new(file.uri.clone(), range)
    }

    /// Where a span is, if that is in the file that the editor asks about.
    pub fn range(&self, span: Span) -> Option<Range> {
        let place = self.place(span);
        (place.uri == self.uri).then_some(place.range)
    }

    fn file(&self, path: &Path) -> Rc<File> {
        let mut files = self.files.borrow_mut();
        let file = files.entry(path.to_owned()).or_insert_with(|| {
            let bytes =
                self.documents.load(path).ok().and_then(|it| clean(it).ok()).unwrap_or_default();
            let is_other = paths::resolved(path) != self.path;
            let other = self.documents.address(path).filter(|_| is_other);
            Rc::new(File {
                uri: other.unwrap_or_else(|| self.uri.clone()),
                lines: text_of(&bytes).split('\n').map(str::to_owned).collect(),
            })
        });
        file.clone()
    }
}

impl File {
    fn position(&self, line: u32, column: u32) -> Position {
        let line = line.saturating_sub(1);
        let text = self.lines.get(line as usize).map_or("", String::as_str);
        let before = text.chars().take(column.saturating_sub(1) as usize);
        Position::new(line, before.map(|c| c.len_utf16() as u32).sum())
    }
}

/// The byte of `text` at `position`, or the nearest that there is.
pub fn offset_of(text: &str, position: Position) -> usize {
    let mut lines = text.split_inclusive('\n');
    let start: usize = lines.by_ref().take(position.line as usize).map(str::len).sum();
    let line = lines.next().unwrap_or_default().trim_end_matches(['\r', '\n']);
    let mut units = 0;
    let within = line.find(|c: char| {
        units += c.len_utf16();
        units > position.character as usize
    });
    start + within.unwrap_or(line.len())
}
