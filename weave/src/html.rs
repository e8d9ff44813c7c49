// Tangled from web/weave/html.web.

//! Sets a book as HTML pages that need no server and no network, or as pages of Markdown.

mod assets;
mod code;
mod commonmark;
mod contents;
mod directory;
mod drafts;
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
mod tangled;
mod tex;

use std::sync::Arc;

use crate::book::Book;
pub use commonmark::weave_markdown;
#[doc(hidden)]
pub use drafts::Weaver;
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
    let (files, diagnostics) = Weaver::default().weave(book, files);
    Site { files: files.into_iter().map(Arc::unwrap_or_clone).collect(), diagnostics }
}
