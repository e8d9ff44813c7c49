//! CWEB webs as pages, and in print.

use webware_tangle::Reader;
use webware_weave::{Book, Chapter, Part, html, tex};

use crate::common::Scratch;
use crate::{CORNERS, with_maze, with_web};

const LIST: &str = "@* Lists. @(list.h@>= typedef struct {int size;} List; int grow(List *);\n\
    @ @c int grow(List *list) {int spare; return list->size++;}\n";
const OTHER: &str = "@* Other. @c int grow; int unique;\n";
const USER: &str = "@s List int\n@* User. It calls |grow|. @c\n#include \"list.h\"\n\
    int main() {List all; return grow(&all) + unique + printf();}\n";

fn book(webs: &[&str]) -> Book {
    let chapter = |(name, text)| Chapter::Web(Reader::default().read_text(name, text));
    let named = ["lists.w", "other.w", "user.w", "maze.w"].into_iter().zip(webs);
    let mut book = Book::new("Linked");
    book.parts.push(Part::new(None, named.map(chapter).collect()));
    book
}

fn page(book: &Book, name: &str) -> String {
    let site = html::weave(book, &html::NoFiles);
    assert_eq!(site.diagnostics, []);
    String::from_utf8(site.files.into_iter().find(|it| it.name == name).unwrap().bytes).unwrap()
}

#[test]
fn identifiers_lead_to_the_web_whose_header_is_included() {
    let page = page(&book(&[LIST, OTHER, USER]), "user.html");
    assert_eq!(page.matches(r#"<a href="lists.html#s2" class="v">grow</a>"#).count(), 2, "{page}");
    assert!(page.contains(r#"<a href="lists.html#s1"><b>List</b></a>"#));
    assert!(page.contains(r#"<a href="other.html#s1" class="v">unique</a>"#));
    assert!(page.contains(r#"<span class="v">printf</span>"#));
}

#[test]
fn code_is_typeset_for_the_browser() {
    let page = page(&book(&[&CORNERS.replace("@f alpha TeX", "@s alpha TeX")]), "index.html");
    let sections = page.split_once("<section").unwrap().1.split_once("</main>").unwrap().0;
    insta::assert_snapshot!(sections.rsplit_once("</section>").unwrap().0);
}

#[test]
fn text_stays_text() {
    let page = page(&book(&["@ |\"<b>\"| @c \"<script>\"; @=<img>@> /* |a<b| */\n"]), "index.html");
    assert!(
        page.contains("&lt;script&gt;") && page.contains("&lt;img&gt;") && !page.contains("<img>")
    );
}

fn pdf_text(scratch: &Scratch, name: &str) -> String {
    scratch.run_installed("pdftotext", &["-layout", name, "-"]).ok().stdout
}

#[test]
#[ignore = "needs TeX Live and poppler"]
fn the_pdf_has_its_contents_first_and_an_index() {
    let scratch = with_maze();
    scratch.run("weave", &["--format", "pdf", "maze.w"]).ok();
    assert_eq!(scratch.names(), ["maze.pdf", "maze.w"]);
    let text = pdf_text(&scratch, "maze.pdf");
    let first = text.split('\x0c').next().unwrap();
    assert!(first.contains("MAZE") && first.contains("Drawing"), "{first}");
    assert!(
        text.contains("Kruskal, Joseph Bernard:") && text.contains("Cited in section 6"),
        "{text}"
    );
}

#[test]
#[ignore = "needs TeX Live"]
fn an_error_of_texs_is_reported_at_its_section() {
    let scratch = with_web("@ One.\n@ Two \\nosuch.\n");
    assert!(scratch.run("weave", &["--format", "pdf", "a.w"]).failed().stderr.contains("a.w:2:7"));
}

#[test]
#[ignore = "needs TeX Live and poppler"]
fn a_book_of_webs_typesets() {
    let (book, scratch) =
        (book(&[LIST, USER, CORNERS, include_str!("../../examples/maze.w")]), Scratch::new());
    scratch.write("book.tex", tex::book(&book, &Default::default()).bytes);
    scratch.run_installed("pdftex", &["-interaction=nonstopmode", "book"]).ok();
    let text = pdf_text(&scratch, "book.pdf");
    assert!(text.contains(": 1.1, 1.2, 2.1"), "{text}");
}
