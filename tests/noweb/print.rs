//! LaTeX for `noweb.sty`, and PDF.

use crate::common::{Run, Scratch};
use crate::{with, with_example};

/// A file with no preamble, and with all that LaTeX would trip over.
const AWKWARD: &str = "\\section{On [[a_b{\\}]]}\nSee [[<<x_y & #z>> $^~%]] and $[[n]]$.\n\
    <<x_y & #z>>=\n\t\\{}$&#%~_^ caf\u{e9} <<gone>>\n@ %def a_b\n@ %def c\n\n\n@ Then\n<<*>>=\na_b\n";

#[test]
fn the_example_keeps_its_lines() {
    let scratch = with_example();
    assert_eq!(scratch.run("weave", &["change.nw"]).ok().stderr, "");
    let (web, tex) = (scratch.text("change.nw"), scratch.text("change.tex"));
    let line = |text: &str| text.lines().position(|line| line.contains("Building it"));
    assert_eq!(line(&web), line(&tex));
    insta::assert_snapshot!(tex);
}

#[test]
fn a_file_with_no_preamble_gets_one() {
    let scratch = with(AWKWARD);
    scratch.run("weave", &["a.nw"]).ok();
    insta::assert_snapshot!(scratch.text("a.tex"));
}

fn words(scratch: &Scratch, pdf: &str) -> String {
    let text = scratch.run_installed("pdftotext", &["-layout", pdf, "-"]).ok().stdout;
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
#[ignore = "needs LaTeX, noweb.sty and pdftotext"]
fn latex_accepts_it_with_the_package_of_noweb() {
    let scratch = with(AWKWARD);
    scratch.run("weave", &["a.nw"]).ok();
    for _ in 0..3 {
        scratch.run_installed("pdflatex", &["-interaction=nonstopmode", "a.tex"]).ok();
    }
    assert!(!scratch.text("a.log").contains("undefined"));
    let words = words(&scratch, "a.pdf");
    assert!(words.contains("\\{}$&#%~_^") && words.contains("used in chunk 1b"), "{words}");
}

#[test]
#[ignore = "needs LaTeX, noweb.sty and pdftotext"]
fn a_pdf_has_its_references_and_an_error_has_its_line() {
    let scratch = with_example();
    scratch.run("weave", &["--format", "pdf", "change.nw"]).ok();
    let words = words(&scratch, "change.pdf");
    assert!(words.contains("(Section 3)") && !words.contains("??"), "{words}");
    scratch.write("a.nw", "Fine.\n<<*>>=\nx\n@ Not \\fine here.\n");
    let Run { stderr, .. } = scratch.run("weave", &["--format", "pdf", "a.nw"]).failed();
    assert!(stderr.contains("a.nw:4:7"), "{stderr}");
}
