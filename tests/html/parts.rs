//! Parts with introductions and groups, links to sources, and tangled files.

use crate::common::Scratch;
use crate::project::{SHAPES, project};
use crate::site::{Site, between, links};

const MANIFEST: &str = "version = 1
[[tangle]]
webs = ['web/*.web']
out-dir = 'src'
[book]
chapters = ['preface.md', '*.md']
[[book.part]]
title = 'Shapes'
introduction = 'shapes.md'
chapters = ['docs/use.md']
[[book.part.group]]
title = 'Round & flat'
chapters = ['web/shapes.web']
[[book.part.group]]
title = 'Empty'
chapters = []
[[book.part.group]]
title = 'Measures'
chapters = ['web/*.web']
";

/// A project whose `[book]` table has `keys` too.
fn grouped(keys: &str) -> Scratch {
    let scratch = project();
    let introduction = "# Shapes\nAll about [areas](web/area.web).[^a]\n\nMore.\n\n[^a]: Flat.\n";
    scratch
        .write("webware.toml", MANIFEST.replace("[book]\n", &format!("[book]\n{keys}\n")))
        .write("shapes.md", introduction)
        .write("preface.md", "# Preface\nSee [the part](shapes.md).\n");
    scratch
}

fn built(scratch: &Scratch) -> Site {
    scratch.run("webware", &["build"]).ok();
    Site::read(&scratch.path("book/html"))
}

fn main_of(page: &str) -> &str {
    between(page, "<main>", "</main>")[0]
}

#[test]
fn the_front_page_leads_to_parts_and_groups_and_they_to_chapters() {
    let pages = built(&grouped("")).pages;
    let front = main_of(&pages["index.html"]);
    assert_eq!(links(front, "the part"), ["shapes.part.html"]);
    assert_eq!(links(front, "areas"), ["area.html"]);
    assert_eq!(links(front, "Measures"), ["shapes.part.html#group.1.1"]);
    assert!(front.contains("Chapters 1–3") && front.contains("Round &amp; flat"));
    assert!(!["More.", "Empty", "use.html"].iter().any(|it| front.contains(it)));

    let part = main_of(&pages["shapes.part.html"]);
    let listed = between(between(part, "In this part", "</nav>")[0], "href=\"", "\"");
    assert_eq!(listed, ["use.html", "shapes.html", "area.html"]);
    assert!(part.contains("More.") && part.contains("href=\"use.html\" rel=\"next\""));

    let chapter = &pages["area.html"];
    assert!(chapter.contains("Measures</a> · Chapter 3"));
    assert!(chapter.contains("<details open><summary>Measures</summary>"));
    assert!(chapter.contains("<details><summary>Round &amp; flat</summary>"));
    assert!(!pages["preface.html"].contains("area.html"));
}

#[test]
fn groups_need_no_introduction() {
    let scratch = grouped("");
    scratch.write("webware.toml", MANIFEST.replace("introduction = 'shapes.md'\n", ""));
    let front = &built(&scratch).pages["index.html"];
    assert!(main_of(front).contains("Measures</h3><ol><li><a href=\"area.html\">"));
}

#[test]
fn mistakes_in_the_book_are_shown_at_their_lines() {
    for (from, to, error) in [
        ("'shapes.md'", "'gone.md'", "9:16: there is no file `gone.md`"),
        ("'shapes.md'", "'webware.toml'", "9:16: `webware.toml` cannot be an introduction"),
        ("'shapes.md'", "'preface.md'", "9:16: `preface.md` is listed twice"),
        ("'web/shapes.web'", "'docs/use.md'", "13:13: `docs/use.md` is listed twice"),
        ("'Empty'", "''", "15:9: this text must not be empty"),
        ("chapters = []", "", "14:1: missing field `chapters`"),
        ("[[book.part]]", "[[book.part]]\ntitle = 'A'\n[[book.part]]", "7:1: a part needs"),
        ("[book]", "[book]\nsource = 'https://a.invalid/'", "6:10: `source` must contain"),
        ("[book]", "[book]\nsource = '{path}#{line}'", "6:10: `{path}` is the only"),
        ("[book]", "[book]\nsource = 'javascript:{path}'", "6:10: `source` must begin"),
    ] {
        let scratch = grouped("");
        scratch.write("webware.toml", MANIFEST.replace(from, to));
        let said = scratch.run("webware", &["build"]).failed().stderr;
        assert!(said.contains(&format!("webware.toml:{error}")), "{error}: {said}");
    }
}

#[test]
fn a_chapter_names_its_source_and_links_to_it_if_it_can() {
    let pages = built(&grouped("")).pages;
    assert!(pages["area.html"].contains(">Source <code>web/area.web</code></p>"));
    assert!(!pages["use.html"].contains("Source") && !pages.keys().any(|it| it.contains(".file")));

    let scratch = grouped("source = 'https://a.invalid/{path}?a&b'");
    scratch.write("web/big #é.web", "% dialect: rust\n@* Big.\n");
    let mut from_below = scratch.command(crate::common::ours("webware"));
    crate::common::Run::of(from_below.arg("build").current_dir(scratch.path("docs"))).ok();
    let pages = Site::read(&scratch.path("book/html")).pages;
    let source = |page: &str, path: &str| links(&pages[page], &format!("<code>{path}</code>"))[0];
    assert_eq!(source("use.html", "docs/use.md"), "https://a.invalid/docs/use.md?a&amp;b");
    let big = source("big.html", "web/big #é.web");
    assert_eq!(big, "https://a.invalid/web/big%20%23%C3%A9.web?a&amp;b");
}

#[test]
fn the_lines_of_a_tangled_file_lead_to_their_sections() {
    let scratch = grouped("tangled-files = true");
    let more = "fn f() {\n    @<Body@>\n}\n@ @<Body@>=\n/* <b>\n\n*/ g(\"&\");\n";
    scratch.write("web/shapes.web", format!("{SHAPES}{more}"));
    let pages = built(&scratch).pages;
    assert_eq!(
        links(&pages["shapes.html"], "<code>src/shapes.rs</code>"),
        ["src-shapes-rs.file.html"]
    );
    let page = main_of(&pages["src-shapes-rs.file.html"]);
    assert_eq!(links(page, "<small>§1</small>1\n2\n"), ["shapes.html#s1"]);
    assert_eq!(links(page, "<small>§2</small>3\n4\n5\n"), ["shapes.html#s2"]);
    assert_eq!(links(page, "<small>§1</small>6\n"), ["shapes.html#s1"]);
    assert!(page.contains("<b>struct</b> <i>Circle</i>") && page.contains("\"c\">    */</span>"));

    let marked = format!(">{}", between(page, "<pre>\n", "</pre>").concat());
    let text = String::from_iter(marked.split('<').map(|it| it.split_once('>').unwrap().1));
    let text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"");
    assert_eq!(text.replace("&amp;", "&"), scratch.text("src/shapes.rs"));
}

#[test]
#[cfg(unix)]
#[ignore = "needs Chromium"]
fn a_reader_goes_from_the_front_page_to_a_tangled_line_and_back_to_its_section() {
    let scratch = grouped("tangled-files = true");
    scratch.write("web/shapes.web", format!("{SHAPES}{}", "// Long.\n".repeat(200)));
    built(&scratch);
    let mut browser = crate::chromium::Browser::start(1300);
    browser.open(&format!("file://{}", scratch.path("book/html/index.html").display()));
    for (link, title) in [
        (".card li a", "Shapes"),
        (".overview a[href='shapes.html']", "Shapes"),
        (".files a", "src/shapes.rs"),
    ] {
        browser.until(&format!("!!$(\"{link}\")"));
        browser.click(link);
        browser.until(&format!("$('h1').textContent == '{title}'"));
    }
    browser.hover(".listing a");
    browser.until("$('.preview').textContent.includes('Round ones')");
    browser.until("$('.preview').offsetTop > 0 && $('.preview').offsetTop < innerHeight - 100");
    browser.click(".listing a");
    browser.until("$('section:target').id == 's1'");
}

#[test]
fn a_long_tangled_file_is_continued_and_a_huge_one_left_out() {
    let scratch = grouped("tangled-files = true");
    let web = |name: &str, copies: usize| {
        let (uses, line) = ("@<Line@>\n".repeat(copies), "x".repeat(999));
        format!("% dialect: rust\n@* {name}.\n@({name}.txt@>=\n{uses}@ @<Line@>=\n{line}\n")
    };
    scratch.write("web/long.web", web("long", 1100)).write("web/huge.web", web("huge", 4200));
    let said = scratch.run("webware", &["build"]).ok().stderr;
    assert!(said.contains("src/huge.txt is not shown"), "{said}");
    let pages = Site::read(&scratch.path("book/html")).pages;
    assert!(pages["src-long-txt.file.html"].contains("src-long-txt.file.2.html\" rel=\"next\""));
    assert!(pages["src-long-txt.file.2.html"].contains("\n1100\n</a>"));
}

#[test]
#[ignore = "needs TeX Live and Poppler"]
fn a_part_is_printed_with_its_introduction_and_its_groups() {
    let scratch = grouped("");
    scratch.run("webware", &["build", "--pdf"]).ok();
    let text =
        scratch.run_installed("pdftotext", &["-layout", "book/pdf/book.pdf", "-"]).ok().stdout;
    let mut rest = text.split('\u{c}').find(|page| page.contains("Part I")).unwrap();
    for words in
        ["Shapes", "All about", "In this part", "Use", "Round", "Shapes", "Measures", "Area"]
    {
        rest = rest.split_once(words).unwrap_or_else(|| panic!("no {words} in {text}")).1;
    }
}
