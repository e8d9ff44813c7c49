//! Pages, links and code.

use crate::common::Scratch;
use crate::site::{Site, between, links, long_web};

#[test]
fn a_long_web_has_a_page_for_each_starred_section() {
    let site = Site::of(&long_web());
    let names: Vec<_> = site.pages.keys().collect();
    assert_eq!(
        names,
        ["adding.html", "entries.html", "index.html", "outline.html", "section-names.html"]
    );
    assert!(site.pages["index.html"].contains("<h1>Tally</h1>"));
    assert!(site.pages["outline.html"].contains("<a href=\"adding.html\" rel=\"next\">"));
    assert_eq!(site.stderr, "");
}

#[test]
fn pascal_is_laid_out_and_linked() {
    let site = Site::of(&long_web());
    insta::assert_snapshot!([2, 63, 65].map(|n| site.section(n)).join("\n\n"));
    assert_eq!(links(&site.pages["entries.html"], "63"), ["adding.html#s63"; 2]);
}

#[test]
fn a_local_variable_leads_to_the_procedure_that_uses_the_section() {
    let site = Site::of(
        "@ @p procedure a; var @!kk:integer; begin @<Step@> end;\n\
         @ @p procedure b; var @!kk:integer; begin kk:=0 end;\n@ @<Step@>=kk:=1\n",
    );
    assert_eq!(links(site.section(3), "kk"), ["#s1"]);
}

#[test]
fn rust_keeps_its_text_and_links_only_what_is_ours() {
    let site = Site::of(
        "% dialect: rust\n@* Shapes. See `Shape`.\n@(a.rs@>=\nfn f(size: u8) {\n    \
         let x = Shape::new(size) & Vec::new().len();\n}\n@<More@>\n\
         @ @<More@>=\nstruct Shape;\n@ @<More@>=\nimpl Shape { fn new() {} fn len() {} fn size() {} }\n",
    );
    let first = site.section(1);
    assert_eq!(links(first, "Shape"), ["#s2", "#s2"]);
    assert_eq!(links(first, "new"), ["#s3"]);
    assert!(links(first, "len").is_empty() && links(first, "size").is_empty());
    assert!(first.contains("<span class=\"l\">    <b>let</b> x = "), "{first}");
}

#[test]
fn postscript_keeps_its_lines() {
    let site = Site::of(
        "@* Box. Draws.\n@u\n/side 72 def % one {\\it inch}\n/box {\nside 0 rlineto (<) show\n} def\n",
    );
    insta::assert_snapshot!(site.section(1));
}

#[test]
fn changed_sections_are_marked() {
    let scratch = Scratch::new();
    scratch.write("a.web", long_web());
    scratch.write("a.ch", "@x\n@ @<Read one@>=read(n)\n@y\n@ @<Read one@>=readln(n)\n@z\n");
    let site = Site::weave(&scratch, &["a.ch"]);
    assert!(
        site.section(64).starts_with(" class=\"changed\"") && site.section(64).contains("readln")
    );
    assert!(!site.section(2).contains("changed"));
    assert!(site.pages["index.html"].contains("has changed sections"));
}

#[test]
fn text_never_becomes_markup() {
    let evil = "<script>alert(1)</script><img src=x onerror=\"alert(1)\">";
    let tex = format!(
        "\\def\\title{{{evil}}}\n@* {evil}. {evil} $\\hbox{{{evil}}}{evil}$ \\frob{{{evil}}} \\psfig{{file={evil}}}\n\
         @^{evil}@>@.{evil}@>\n@p x:='{evil}'; {{{evil}}} @t{evil}@> @={evil}@> @<{evil}@>\n@ @<{evil}@>=x\n"
    );
    let markdown = format!(
        "% dialect: rust\n% title: {evil}\n@* {evil}. {evil} `{evil}` $\\text{{{evil}}}$ $\\operatorname{{{evil}}}$\n\n{evil}\n\n\
         [a](javascript:alert(1)) [b](<java\tscript:alert(1)>) <javascript:alert(1)> ![{evil}](javascript:alert(1))\n\
         [c](https://example.org/\"onclick=\"x '{evil}')\n\n```{evil}\n{evil}\n```\n\
         @(a.rs@>=\n// {evil}\n@<{evil}@>\n@ @<{evil}@>=\nx\n"
    );
    for web in [tex, markdown] {
        let site = Site::of(&web);
        assert!(site.section(1).contains("&lt;script&gt;alert(1)"));
        for (name, html) in &site.pages {
            assert_eq!(between(html, "<script", ">"), [" src=\"book.js\""], "{name}");
            assert!(!html.contains("<img") && !html.contains("\"onclick"), "{name}");
        }
    }
}

#[test]
fn weaving_again_removes_its_own_stale_pages_and_nothing_else() {
    let scratch = Scratch::new();
    scratch.write("a.web", long_web()).write("out/mine.html", "");
    Site::weave(&scratch, &[]);
    scratch.write("a.web", long_web().replace("@* Adding", "@* Summing"));
    let pages = Site::weave(&scratch, &[]).pages;
    assert!(pages.contains_key("summing.html") && pages.contains_key("mine.html"));
    assert!(!pages.contains_key("adding.html"));
}

#[test]
fn a_web_with_an_error_writes_no_book() {
    let scratch = Scratch::new();
    scratch.write("a.web", "@ One.\n@p @<Missing...@>\n");
    let run = scratch.run("weave", &["--format", "html", "--out-dir", "out", "a.web"]).failed();
    assert!(run.stderr.contains("a.web:2"), "{}", run.stderr);
    assert_eq!(scratch.names(), ["a.web"]);
}
