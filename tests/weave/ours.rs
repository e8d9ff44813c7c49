//! PostScript webs, Markdown prose and books, which are set with our own macros.

use webware_tangle::Reader;
use webware_weave::{Book, Chapter, Page, Part, tex};

use crate::common::Scratch;
use crate::{assert_holds, text_of_pdf, weave, with_webs};

/// What follows the macros.
fn body(tex: &str) -> &str {
    tex.rsplit_once("\\wwreadunicode\n").unwrap().1
}

/// Typesets `name.tex` with each of `engines`, which must find no error and miss no character.
#[track_caller]
fn typeset(scratch: &Scratch, name: &str, engines: &[&str]) {
    for engine in engines {
        let run = scratch.run_installed(engine, &["-interaction=nonstopmode", name]);
        assert_eq!(run.status, Some(0), "{engine}: {}", run.stdout);
        let log = scratch.text(&format!("{name}.log"));
        assert!(!log.contains("Missing character"), "{engine}: {log}");
        assert!(!log.contains("pdfTeX warning"), "{engine}: {log}");
    }
}

#[test]
fn postscript_is_set_with_contents_index_and_names() {
    let scratch = with_webs();
    weave(&scratch, &["postscript"]);
    insta::assert_snapshot!(body(&scratch.text("postscript.tex")));
}

#[test]
#[ignore = "needs TeX Live and poppler"]
fn postscript_typesets() {
    let scratch = with_webs();
    weave(&scratch, &["postscript"]);
    typeset(&scratch, "postscript", &["tex", "pdftex"]);
    let text = text_of_pdf(&scratch, "postscript.pdf").replace(' ', "");
    let phrases = ["Café.", "100%ofastar", "(a%b\\){", "16#FF", "Tracethepointsarms", "stars:1."];
    assert_holds(&text, &phrases);
}

#[test]
#[ignore = "needs TeX Live and poppler"]
fn markdown_typesets_and_its_text_stays_text() {
    let scratch = with_webs();
    weave(&scratch, &["markdown"]);
    typeset(&scratch, "markdown", &["tex", "etex", "pdftex"]);
    let text = text_of_pdf(&scratch, "markdown.pdf");
    assert_holds(
        &text,
        &[
            "Everything & the 100% kitchen_sink",
            r"\input x, \end, { } $5 & # ^^5c ~ _ % < > | “quoted” it’s – dash — 50%.",
            r"\def\a#1{%}",
            "<q>HTML</q> is shown. Emphasis",
            "Gödel, Dvořák, Łódź, Erdős, façade, Straße, Việt",
            "Привет",
            "From a table. It has two paragraphs.",
            "Nobody refers to this.",
            "[a drawing]",
            "for n @ 1.. in 1..=limit {",
            "No such file_name: 1.",
            "sum: 3, 5.",
        ],
    );
}

#[test]
fn an_accent_may_be_saved_in_any_form() {
    let scratch = Scratch::new();
    for letter in ["é".as_bytes(), "e\u{301}".as_bytes(), b"\xe9"] {
        scratch.write("a.web", [b"@ Caf", letter, b". @u 1\n"].concat());
        weave(&scratch, &["a"]);
        assert_holds(&scratch.text("a.tex"), &["Café.", r"\wwletter{é}"]);
    }
}

#[test]
fn what_cannot_be_set_is_shown_and_warned_of() {
    let scratch = Scratch::new();
    scratch.write("a.web", "% dialect: rust\n@ See $\\input secret$\nin 中文.\n");
    let run = scratch.run("weave", &["a"]);
    assert_eq!(run.status, Some(0));
    assert!(!body(&scratch.text("a.tex")).contains("\\input"));
    insta::assert_snapshot!(run.stderr);
}

/// Seeded nonsense, of the characters and constructions that TeX is most likely to choke on.
fn nonsense(random: &mut fastrand::Rng, pieces: &str, count: usize) -> String {
    let pieces: Vec<_> = pieces.split('·').collect();
    (0..count).map(|_| pieces[random.usize(..pieces.len())]).collect()
}

#[test]
#[ignore = "needs TeX Live"]
fn nonsense_typesets() {
    let prose = " · ·\n·\n\n·word·*·**·~~·_·` x%\\ `·\\·{·}·%·#·&·^^·<·>·<i>·\"·'·--·é·α·\u{301}·\u{7}·\
        [a](http://b)·[·]·![i](j.png)·[^n]·\n[^n]: ·\n- ·\n  1. ·\n> ·\n# ·\n    ·\n---\n·  \n·\
        \n\n|a|b|\n|-|-|\n|·|· $x_1$ · $$\\frac12$$ · @<N@> ·@^e*@>";
    let code = " · ·\n·begin ·end ·if ·then ·var ·case ·of ·x·long_name·1·2e·;·:·:=·(·)·[·]·,·^·#·\
        \\·~·&·%·'s %'·{c %}· @<N@> ·@+·@/·@#·@,·@'7 ";
    let (scratch, random) = (Scratch::new(), &mut fastrand::Rng::with_seed(4));
    for dialect in ["rust", "pascal", "postscript"] {
        let mut web = format!("% dialect: {dialect}\n% prose: markdown\n@ @<N@>=\nx\n");
        let code = if dialect == "pascal" {
            code
        } else {
            "x·\n· ·{·}·(s %)·/n_·#·\\·~· @<N@> "
        };
        for _ in 0..60 {
            let star = ["@ ", "@* "][random.usize(..2)];
            let (prose, code) = (nonsense(random, prose, 30), nonsense(random, code, 30));
            web += &format!("{star}a{prose} z\n\n@p\nx {code}\n");
        }
        scratch.write("a.web", web);
        let run = scratch.run("weave", &["a"]);
        assert_eq!(run.status, Some(0), "{}", run.stderr);
        typeset(&scratch, "a", &["tex", "pdftex"]);
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn depth_and_length_do_not_exhaust_tex() {
    let scratch = Scratch::new();
    let quotes = "> ".repeat(400) + "deep";
    let emphasis = "*a _b ".repeat(200) + "c" + &"_ d*".repeat(200);
    let (line, uses) = ("word ".repeat(50_000), "@ `item`\n".repeat(1500));
    let web = format!("% dialect: rust\n@ x\n\n{quotes}\n\n{emphasis}\n\n{line}\n{uses}");
    scratch.write("a.web", web);
    weave(&scratch, &["a"]);
    typeset(&scratch, "a", &["tex"]);
    scratch.write("b.web", format!("@ @u\n{}", "{\n".repeat(2000) + &"}".repeat(2000)));
    weave(&scratch, &["b"]);
    typeset(&scratch, "b", &["tex"]);
}

#[test]
#[ignore = "needs TeX Live and poppler"]
fn a_book_has_one_contents_and_one_index() {
    let scratch = with_webs();
    let web = |name| Chapter::Web(Reader::default().read_text(name, scratch.bytes(name)));
    let preface = "# Preface\n\nSee [the stars](../postscript.web).\n\n## Thanks\n### A\n### B\n";
    let preface = Chapter::Page(Page::new("book/preface.md", preface));
    let programs = ["markdown.web", "postscript.web", "pascal.web"].map(web);
    let mut book = Book::new("Three_webs");
    book.parts.push(Part::new(None, vec![preface]));
    book.parts.push(Part::new(Some("Programs".into()), programs.into()));
    let document = tex::book(&book, &tex::Options::default());
    assert!(document.diagnostics.is_empty());
    scratch.write("book.tex", &document.bytes);
    assert_holds(&scratch.text("book.tex"), &[r"\wwgoto{3}the stars"]);
    typeset(&scratch, "book", &["tex", "pdftex"]);
    let text = text_of_pdf(&scratch, "book.pdf");
    let headings = ["Three_webs", "Part I Programs", "Chapter 3 Greatest common divisors"];
    assert_holds(&text, &headings);
    assert_holds(&text, &["Euclid: 3.1.", "stars: 2.1.", "sum: 1.3, 1.5."]);
}

#[test]
fn a_note_or_a_link_may_be_defined_in_another_section() {
    let set = |sections: &str| {
        let web = Reader::default().read_text("a.web", format!("% dialect: rust\n{sections}"));
        String::from_utf8(tex::weave(&web, &tex::Options::default()).bytes).unwrap()
    };
    let definitions = "\n\n[^why]: A proof.\n\n[p]: ftp://example.org/\n";
    let apart = set(&format!("@ A claim,[^why] [a page][p].\n@ The end.{definitions}"));
    assert_eq!(apart, set(&format!("@ A claim,[^why] [a page][p].{definitions}@ The end.\n")));
    assert_holds(body(&apart), &["A proof.", "\\wwurl{"]);
}
