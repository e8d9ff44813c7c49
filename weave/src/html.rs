// Tangled from web/weave/html.web.

//! Sets a book as HTML pages that need no server and no network.

mod assets;
mod code;
mod frame;
mod indexes;
mod links;
mod markdown;
mod markup;
mod pages;
mod scopes;
mod search;
mod sections;
mod tex;

use std::path::Path;

use webware_tangle::Diagnostic;

use crate::Book;

/// The files that a book's prose refers to: images, figures and TeX macros.
pub trait Files {
    /// The contents of a file, or `None` if it cannot be read.
    fn read(&self, path: &Path) -> Option<Vec<u8>>;

    /// A PNG image, at 192 dots to the inch, of what a PostScript program draws.
    fn draw(&self, postscript: &[u8]) -> Option<Vec<u8>>;
}

/// Supplies no files, so that each figure gets a placeholder.
pub struct NoFiles;

impl Files for NoFiles {
    fn read(&self, _: &Path) -> Option<Vec<u8>> {
        None
    }

    fn draw(&self, _: &[u8]) -> Option<Vec<u8>> {
        None
    }
}

/// A book as files. Reading starts at `index.html`.
#[non_exhaustive]
pub struct Site {
    /// The pages, and all that they load.
    pub files: Vec<File>,
    /// What weaving found. Those of reading stay with each web.
    pub diagnostics: Vec<Diagnostic>,
}

/// One file of a [`Site`].
#[derive(PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// A name with no folder, made of ASCII letters, digits, hyphens and periods.
    pub name: String,
    /// The contents.
    pub bytes: Vec<u8>,
}

impl File {
    fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }
}

/// Sets `book` as HTML.
///
/// ```
/// use webware_weave::{Book, html};
///
/// let text = "@* Greeting. Say it {\\sl once}.\n@p begin write('hello') end.\n";
/// let web = webware_tangle::Reader::default().read_text("hello.web", text);
/// let site = html::weave(&Book::from(web), &html::NoFiles);
/// let front = site.files.iter().find(|file| file.name == "index.html").unwrap();
/// assert!(String::from_utf8_lossy(&front.bytes).contains("Say it <i>once</i>."));
/// ```
pub fn weave(book: &Book, files: &dyn Files) -> Site {
    let assets = assets::Assets::new(files);
    let directory = links::Directory::new(book);
    let mut report = sections::Report::default();
    let mut indexes = indexes::Indexes::default();
    let mut chapters = Vec::new();
    for chapter in 0..directory.chapters.len() {
        let mut setter = sections::Setter::new(&directory, &assets, chapter);
        chapters.push(setter.chapter(&mut report));
        indexes.gather(&mut setter, &mut report);
    }
    let records = search::records(&directory, &chapters, &indexes);
    let back_matter = indexes.chapters(&directory, &chapters);
    chapters.extend(back_matter);
    let binding = pages::Binding::new(book, &directory, &chapters);
    let mut files = frame::files(&binding);
    files.extend(search::files(&records, &binding));
    files.push(File::new("book.css", include_str!("html/book.css")));
    files.push(File::new("book.js", include_str!("html/book.js")));
    files.extend(assets.into_files());
    Site { files, diagnostics: report.finish() }
}
