//! `webware-weave`.

use std::fmt::Debug;
use std::path::Path;

use webware_tangle::{Diagnostic, Reader, Web, text_of};
use webware_weave::html::{self, File, Files, NoFiles, Site};
use webware_weave::tex::{self, Document, Figure, Options};
use webware_weave::{Book, Chapter, Page, Part};

use super::have;

have!([Clone + Debug + Default]: Options);
have!([Debug + Ord]: Figure);
have!([Eq]: File);
have!([Send + Sync]: Book, Site);

fn web() -> Web {
    Reader::default().read_text("count.web", "@* Counting. @p total:=total+1")
}

fn book() -> Book {
    let page = Page::new("preface.md", "# Preface\n\n![A dot](dot.svg)\n");
    let mut book = Book::new("Sums");
    book.parts.push(Part::new(Some("One".into()), vec![Chapter::Page(page), Chapter::Web(web())]));
    book
}

struct Drawer;

impl Files for Drawer {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        path.ends_with("dot.svg").then(|| b"<svg id='dot'/>".into())
    }

    fn draw(&self, _postscript: &[u8]) -> Option<Vec<u8>> {
        None
    }
}

#[test]
fn a_book_is_put_together() {
    let book = book();
    assert_eq!(Vec::from_iter(book.chapters().map(Chapter::title)), ["Preface", "Counting"]);
    let Book { title, parts, .. } = &book;
    let Part { title: part, chapters, .. } = &parts[0];
    assert_eq!((title.as_str(), part.as_deref()), ("Sums", Some("One")));
    let Chapter::Page(Page { path, text, .. }) = &chapters[0] else { panic!() };
    assert!(path == chapters[0].path() && text.starts_with("# Preface"));
}

#[test]
fn it_is_set_as_html() {
    let has = |Site { files, .. }: &Site, wanted: &str, words: &str| {
        let fits = |File { name, bytes, .. }: &File| {
            name.ends_with(wanted) && text_of(bytes).contains(words)
        };
        files.iter().any(fits)
    };
    let site = html::weave(&book(), &Drawer);
    assert_eq!(site.diagnostics, []);
    assert!(has(&site, "index.html", "Sums") && has(&site, ".svg", "id='dot'"));
    assert!(has(&html::weave(&Book::from(web()), &NoFiles), "index.html", "total"));
}

#[test]
fn it_is_set_as_tex() {
    let (web, book, mut options) = (web(), book(), Options::default());
    let Document { bytes, diagnostics, .. } = tex::weave(&web, &options);
    assert!(diagnostics.is_empty() && bytes.ends_with(b"\\con\n"));
    assert!(text_of(&bytes).contains(r"$\\{total}\K\\{total}+1$"));
    (options.omit_index, options.for_pdf) = (true, true);
    assert!(!text_of(&tex::weave(&web, &options).bytes).contains("\\inx"));

    let document: Document<'_> = tex::book(&book, &options);
    assert!(text_of(&document.bytes).contains("Preface"));
    let explained: Option<Diagnostic> = document.explain("All is well.\n");
    assert_eq!(explained, None);
    let names = |Figure { name, converted, .. }| -> [String; 2] { [name, converted] };
    assert_eq!(tex::figures("No figures.\n").pop().map(names), None);
}
