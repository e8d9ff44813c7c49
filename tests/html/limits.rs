//! Webs that are huge, deep or nonsense.

use std::path::Path;

use webware_tangle::Reader;
use webware_weave::{Book, html};

use crate::common::Scratch;
use crate::site::{Site, between};

fn weave_capped(web: &str) -> Site {
    let scratch = Scratch::new();
    scratch.write("a.web", web);
    scratch.run_capped(512, 20, "weave", &["--format", "html", "--out-dir", "out", "a.web"]).ok();
    Site::read(&scratch.path("out"))
}

#[test]
fn runaway_macros_spoil_only_their_own_sections() {
    let site = weave_capped(&format!(
        "\\def\\a{{x\\a\\a}}\n{}@ {{\\it Fine}}.\n",
        "@ See \\a.\n".repeat(500)
    ));
    assert!(site.section(500).contains("class=\"untranslated\">"));
    assert!(site.section(500).contains("See \\a."));
    assert!(site.section(501).contains("<i>Fine</i>"));
}

#[test]
fn deep_formulas_do_not_overflow_the_stack() {
    for unit in ["{", "\\sqrt", "\\left(", "x^{", "a\\over "] {
        let formula = format!("${}x$", unit.repeat(5000));
        assert!(
            weave_capped(&format!("@ {formula}\n")).section(1).contains("untranslated"),
            "{unit}"
        );
    }
    for depth in [100, 5000] {
        let formula = format!("${}x{}$", "{".repeat(depth), "}".repeat(depth));
        let site = weave_capped(&format!("% dialect: rust\n@ {formula}\n"));
        assert_eq!(site.section(1).contains("untranslated"), depth > 100);
    }
}

#[test]
fn a_heavy_chapter_is_continued_on_further_pages() {
    let section = format!("@ @p {}\n", "total:=total+1;\n".repeat(100));
    let site = weave_capped(&format!("@* Sums. @p var @!total:integer;\n{}", section.repeat(70)));
    assert!(site.pages["sums.2.html"].contains("(continued)"));
    assert!(site.pages.values().all(|html| html.len() < 1_000_000));
}

#[test]
fn a_very_long_name_is_cut() {
    let site = weave_capped(&format!(
        "% dialect: rust\n@ @(a.rs@>=\n@<{}@>\n@ @<word...@>=\nx\n",
        "word ".repeat(900)
    ));
    assert!(site.section(1).contains("word …") && site.section(1).len() < 1000);
}

#[test]
fn the_side_lists_only_nearby_pages() {
    let site = weave_capped(&(0..400).map(|n| format!("@* P{n}.\n")).collect::<String>());
    assert!(
        site.pages["index.html"].contains("p399.html")
            && !site.pages["p0.html"].contains("p399.html")
    );
}

#[test]
fn a_web_with_too_many_stars_is_cut_only_by_weight() {
    assert_eq!(weave_capped(&"@* Star.\n".repeat(501)).pages.len(), 3);
}

#[test]
fn a_huge_image_is_left_out() {
    let scratch = Scratch::new();
    scratch.write("a.web", "% dialect: rust\n@ ![Huge](huge.png)\n");
    let image = std::fs::File::create(scratch.path("huge.png")).unwrap();
    image.set_len((64 << 20) + 1).unwrap();
    assert!(Site::weave(&scratch, &[]).section(1).contains("placeholder"));
}

#[test]
fn any_tex_gives_tags_that_nest() {
    let words: Vec<&str> = r"{ } { } $ $ $$ & # ^ _ ' x 1 < |x| \cr \halign{ \hbox \vbox \hbox~to \it \bf \par
        \over \left( \right \def\a \a \let \if \ifx \else \fi \noalign \omit \span \sqrt \item \char \kern
        \matrix \eqno \. \' \csname \endcsname \the \count \advance \multispan \setbox \box \font \not \big"
        .split_whitespace()
        .collect();
    let mut random = fastrand::Rng::with_seed(4);
    let mut section = || {
        (0..25).fold("@ ".to_owned(), |text, _| text + words[random.usize(..words.len())] + " ")
            + "\n"
    };
    for _ in 0..20 {
        let text: String = (0..40).map(|_| section()).collect();
        let web = Reader::default().read_text(Path::new("a.web"), &text);
        let site = html::weave(&Book::from(web), &html::NoFiles);
        let mut open = Vec::new();
        let page = String::from_utf8(site.files[0].bytes.clone()).unwrap();
        for tag in between(between(&page, "<main>", "</main>")[0], "<", ">") {
            match tag.split(' ').next().unwrap() {
                "br" | "wbr" | "hr" => {}
                name if name.starts_with('/') => assert_eq!(open.pop(), Some(&name[1..]), "{text}"),
                name => open.push(name),
            }
        }
        assert!(open.is_empty(), "{text}");
    }
}
