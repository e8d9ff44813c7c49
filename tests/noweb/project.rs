//! noweb files in a project, and edits of their tangled files.

use crate::common::Scratch;
use crate::site::Site;
use crate::with_example;

const MANIFEST: &str = "version = 1\n\n[[tangle]]\nwebs = [\"*.nw\"]\nout-dir = \"out\"\n\n\
    [book]\ntitle = \"Coins\"\nchapters = [\"about.md\", \"change.nw\"]\n";

fn built() -> Scratch {
    let scratch = with_example();
    scratch.write("webware.toml", MANIFEST).write("about.md", "# About\n\n[It](change.nw#s2)\n");
    scratch.run("webware", &["build"]).ok();
    scratch
}

#[test]
fn a_project_tangles_and_weaves_it() {
    let scratch = built();
    assert!(scratch.text("out/Makefile").contains("\t$(CC)"));
    let site = Site::read(&scratch.path("book/html"));
    assert!(site.pages["making-change.html"].contains("<table"));
    assert!(site.pages["about.html"].contains("making-change.html#s2"));
    scratch.run("webware", &["build", "--check"]).ok();
}

#[test]
fn an_edit_of_a_tangled_file_goes_back() {
    let scratch = built();
    let web = scratch.text("change.nw");
    let edit = |text: &str| text.replace("coin == n ||", "n == coin ||").replace("16 }", "20 }");
    scratch.write("out/change.c", edit(&scratch.text("out/change.c")));
    scratch.run("webware", &["untangle"]).ok();
    assert_eq!(scratch.text("change.nw"), edit(&web).replace("1 @<< 20", "1 << 20"));
    scratch.run("webware", &["build", "--check"]).ok();
}

#[test]
#[ignore = "needs pdfTeX and pdftotext"]
fn a_printed_project_has_its_prose() {
    let scratch = built();
    scratch.run("webware", &["build", "--pdf"]).ok();
    let text = scratch.run_installed("pdftotext", &["book/pdf/book.pdf", "-"]).ok().stdout;
    for words in [
        "Making change",
        "3 The way back",
        "largest coin",
        "./change 6 1 3 4",
        "improve on the best",
    ] {
        assert!(text.contains(words), "{words}: {text}");
    }
}

#[test]
fn an_edit_finds_its_line_whatever_a_carriage_return_means() {
    for web in [
        "A.\r<<b>>=\rone\rtwo\r",
        "A\rstray.\n<<b>>=\none\ntwo\n",
        "A.\r\n<<b>>=\r\none\r\ntwo\r\n",
        "A.\r\n<<b>>=\r\none\r\ntwo\n",
        "<<b>>=\r\nf(<<c>>);\r\n<<c>>=\r\none,\r\ntwo\r\n",
    ] {
        let scratch = crate::with(web);
        scratch.run("tangle", &["a.nw"]).ok();
        scratch
            .write("b", scratch.text("b").replace("two", "2"))
            .run("webware", &["untangle", "a.nw"])
            .ok();
        assert_eq!(scratch.text("a.nw"), web.replace("two", "2"));
    }
}
