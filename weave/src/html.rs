// Tangled from web/weave/html.web.

//! Sets a book as HTML pages that need no server and no network.

mod assets;
mod code;
mod directory;
mod figure;
mod frame;
mod indexes;
mod linkage;
mod links;
#[doc(hidden)]
pub mod lookup;
mod markdown;
mod markup;
pub(crate) mod outline;
mod pages;
mod scopes;
mod search;
mod sections;
mod setter;
mod site;
mod tex;

use crate::book::Book;
pub use site::{File, Files, NoFiles, Site};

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
    let directory = directory::Directory::new(book);
    let mut report = sections::Report::default();
    let mut indexes = indexes::Indexes::default();
    let mut chapters = Vec::new();
    for chapter in 0..directory.chapters.len() {
        let mut setter = setter::Setter::new(&directory, &assets, chapter);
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
