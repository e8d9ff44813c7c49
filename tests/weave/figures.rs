//! Figures, and what else a README may hold, in print.

use crate::common::Scratch;
use crate::{assert_holds, text_of_pdf, weave};

const WEB: &str = r#"% dialect: rust
@* Pictures. Two of them.

```bob A *line* drawing.
.--------.
| \end % |--> out
'--------'
```

```dot
digraph { first -> "sec}ond" [label="$x_1"] }
```

> [!TIP]
> H<sub>2</sub>O is <b>wet</b>.

<details><summary>Folded</summary>

Shown.

</details>

@(a.rs@>=
/// A *documented* [`Item`].
struct Item;
"#;

#[test]
#[ignore = "needs TeX Live and poppler"]
fn figures_are_drawn_and_their_labels_stay_text() {
    let scratch = Scratch::new();
    weave(scratch.write("a.web", WEB), &["--format=pdf", "a"]);
    let text = text_of_pdf(&scratch, "a.pdf");
    assert_holds(
        &text,
        &[
            r"\end %",
            "A line drawing.",
            "sec}ond",
            "$x_1",
            "Tip",
            "Folded Shown.",
            "A documented Item. struct Item;",
        ],
    );
    assert!(!text.contains("-->") && !text.contains("digraph") && !text.contains('<'), "{text}");
    let vectors = scratch.run_installed("pdftocairo", &["-svg", "-l", "1", "a.pdf", "-"]).stdout;
    let curves =
        vectors.lines().filter(|line| line.contains("stroke-linejoin") && line.contains(" C "));
    assert_eq!(curves.count(), 4 + 2 + 1, "four corners, two ellipses and an edge");
}

#[test]
#[ignore = "needs TeX Live"]
fn a_tex_that_cannot_draw_shows_the_source() {
    let scratch = Scratch::new();
    weave(scratch.write("a.web", WEB), &["a"]);
    scratch.run_installed("tex", &["-interaction=nonstopmode", "a"]).ok();
    assert!(scratch.bytes("a.dvi").windows(7).any(|bytes| bytes == b"digraph"));
}

#[test]
fn a_wrong_figure_is_a_warning_at_its_line() {
    let scratch = Scratch::new();
    let run = scratch.write("a.web", WEB.replace("first ->", "first -> ->")).run("weave", &["a"]);
    assert_holds(&run.ok().stderr, &["a figure is shown as text", "a.web:11:20"]);
}

#[test]
#[ignore = "needs TeX Live and poppler"]
fn nothing_leads_to_a_section_that_is_left_out() {
    let scratch = Scratch::new();
    let web = "\\let\\maybe=\\iffalse\n@* One. |ab|\n@p begin ab; @<Z@> end.\n@* Two. x\n@ @<Z@>=\ny\n@* Index.\n";
    scratch.write("a.web", web).write("a.ch", "@x\ny\n@y\nzed\n@z\n");
    weave(&scratch, &["--format=pdf", "a.web", "a.ch"]);
    let places = scratch.run_installed("pdfinfo", &["-dests", "a.pdf"]).stdout;
    assert!(
        places.contains("\"1.3\"") && !places.contains("\"1.1\"") && !places.contains("\"1.2\""),
        "{places}"
    );
}

const SVG: &str = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 90 40'>
<circle cx='20' cy='20' r='9' fill='#f00' filter='url(#blur)'/><text x='40' y='20'>Label</text></svg>";

#[test]
#[ignore = "needs TeX Live and poppler"]
fn an_svg_image_is_printed_as_vectors_or_else_described() {
    let scratch = Scratch::new();
    let web = "% dialect: rust\n@ ![good](a%20b.svg) <img src='a%20b.svg' width='300'> \
        ![broken](c.svg) ![missing](d.svg)\n";
    scratch.write("in/a.web", web).write("in/a b.svg", SVG).write("in/c.svg", "<svg>\n<g></svg>");
    let warnings = scratch.run("weave", &["--format=pdf", "in/a.web", "-", "a.pdf"]).ok().stderr;
    let wanted = [
        "a b.svg:2: the image is not exact in print: filters are not applied",
        "c.svg:2: the image is not printed: the XML is not well-formed",
        "d.svg: the image is not printed: there is no such file",
    ];
    assert_holds(&warnings, &wanted);
    assert_eq!(warnings.matches("warning").count(), 3);
    let text = text_of_pdf(&scratch, "a.pdf");
    assert!(text.matches("Label").count() == 2 && !text.contains("good"), "{text}");
    assert_holds(&text, &["[broken]", "[missing]"]);
    let vectors = scratch.run_installed("pdftocairo", &["-svg", "-l", "1", "a.pdf", "-"]).stdout;
    assert_eq!(
        vectors.matches("rgb(100%, 0%, 0%)").count() + vectors.matches("rgb(100%,0%,0%)").count(),
        2
    );
    assert!(!vectors.contains("<image"));
}
