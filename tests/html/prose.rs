//! TeX and Markdown prose, and the pictures in them.

use crate::common::{Run, Scratch, ours};
use crate::site::{Site, between};

const FIGURE: &str = "@* Figure. Here: \\input psfig.sty\n\\centerline{\\psfig{figure=box.ps,height=1in}}\n@u\nshowpage\n";

#[test]
fn tex_prose_is_translated() {
    let site = Site::of(
        r#"\def\term#1{{\sl #1\/}} \def\<#1>{$\langle$#1$\rangle$}
@ A \term{caf\'e}---``na\"\i ve'', pp.~1--2, \<digit>, \.{a\_b}. % unseen |x|
@^an entry@>
The same paragraph.

\item{1)} First |x<>y|.
$$\sum_{k=1}^n{k\over2}\le\sqrt{|max|}\eqno(1)$$
$$\vbox{\halign{\hfil$#$&\quad#\hfil\cr \alpha&one\cr\noalign{\hrule}2^{16}&{\bf two}\cr}}$$
$$f(x)=\cases{0,&if $x<0$;\cr1,&otherwise.\cr}$$
@p begin end.
"#,
    );
    insta::assert_snapshot!(
        site.section(1).replace("<div class=\"display", "\n<div class=\"display")
    );
    assert_eq!(site.stderr, "");
}

#[test]
fn what_cannot_be_translated_is_shown_and_counted_once() {
    let site = Site::of("@ One \\frob{x}.\n@ Two $a\\knob b$.\n@p begin end.\n");
    assert_eq!(
        between(&site.pages["index.html"], "class=\"untranslated\">", "<"),
        ["\\frob{x}", "\\knob"]
    );
    assert_eq!(site.stderr.matches("warning").count(), 1);
    assert!(site.stderr.contains("2 pieces") && site.stderr.contains("a.web:2"), "{}", site.stderr);
}

#[test]
fn an_untranslated_title_is_counted() {
    let site = Site::of("\\def\\title{\\nosuch A}\n@* One. x\n@p begin end.\n");
    assert!(site.stderr.contains("`\\nosuch`"), "{}", site.stderr);
}

#[test]
fn the_date_is_that_of_source_date_epoch() {
    let scratch = Scratch::new();
    scratch.write("a.w", "\\datethis\n@ On \\number\\day/\\the\\month/\\number\\year.\n");
    for (seconds, date) in [("951827100", "29/2/2000"), ("1735689599", "31/12/2024")] {
        let mut weave = scratch.command(ours("weave"));
        weave.args(["--format", "html", "--out-dir", "out", "a.w"]);
        assert_eq!(Run::of(weave.env("SOURCE_DATE_EPOCH", seconds)).ok().stderr, "");
        assert!(scratch.text("out/index.html").contains(date), "{date}");
    }
    assert!(scratch.text("out/index.html").contains("31 December 2024 at 23:59"));
}

#[test]
fn a_box_in_cweb_may_step_outside_itself_to_break_a_line() {
    let scratch = Scratch::new();
    scratch.write("a.w", "@ @c\nx=a+@t}\\6{@>b;\n");
    let run = scratch.run("weave", &["--format", "html", "--out-dir", "out", "a.w"]).ok();
    assert_eq!(run.stderr, "");
    assert_eq!(Site::read(&scratch.path("out")).section(1).matches("<div class=\"l").count(), 2);
}

#[test]
fn macros_are_read_only_from_the_folder_of_the_web() {
    let scratch = Scratch::new();
    scratch.write("mine.tex", "\\def\\me{Ada}").write("sub/a.web", "\\input ../mine\n@ \\me\n");
    scratch.write("a.web", "\\input mine\n@ \\me\n");
    assert!(Site::weave(&scratch, &[]).section(1).contains("<p>Ada</p>"));
    scratch.run("weave", &["--format", "html", "--out-dir", "out", "sub/a.web"]).ok();
    assert!(!scratch.text("out/index.html").contains("Ada"));
}

#[test]
fn markdown_has_tables_footnotes_images_and_math() {
    let scratch = Scratch::new();
    scratch.write("art/a b.png", "image").write(
        "a.web",
        "% dialect: rust\n@* Notes. A claim.[^1] $\\frac{a}{2}$ and ${a \\over \\hbox{b}}$.\n\n[^1]: Its proof.\n\n\
         | a | b |\n| - | -: |\n| `x` | 1 |\n\n![Plan](art/a%20b.png) ![Far](https://example.org/a.png)\n\n\
         ```rust\nlet s = \"x\";\n```\n@ Another.[^1]\n\n[^1]: More.\n",
    );
    let site = Site::weave(&scratch, &[]);
    insta::assert_snapshot!(site.section(1));
    assert_eq!(scratch.text("out/image.1.a-b.png"), "image");
}

#[test]
fn a_figure_gets_a_placeholder_without_its_file_or_ghostscript() {
    let site = Site::of(FIGURE);
    assert!(site.section(1).contains("<span class=\"placeholder\">Figure: box.ps</span>"));
    assert!(site.stderr.contains("file is missing"), "{}", site.stderr);

    let scratch = Scratch::new();
    scratch.write("a.web", FIGURE).write("box.ps", "0 0 9 9 rectfill");
    let mut weave = scratch.command(ours("weave"));
    let run =
        Run::of(weave.args(["--format", "html", "--out-dir", "out", "a.web"]).env("PATH", "")).ok();
    assert!(
        run.stderr.contains("Ghostscript")
            && scratch.text("out/index.html").contains("placeholder")
    );
}

#[test]
#[ignore = "needs Ghostscript"]
fn a_figure_is_drawn_and_cropped() {
    let scratch = Scratch::new();
    scratch.write("a.web", FIGURE).write("box.ps", "100.5 200.5 69 33 rectfill");
    assert!(Site::weave(&scratch, &[]).section(1).contains("src=\"figure.1.box.png\""));
    assert_eq!(scratch.bytes("out/figure.1.box.png")[16..24], [0, 0, 0, 192, 0, 0, 0, 96]);
}

#[test]
#[ignore = "needs Ghostscript"]
fn a_figure_cannot_write_files_be_huge_or_run_for_ever() {
    let scratch = Scratch::new();
    let write = format!("({}) (w) file pop 0 0 9 9 rectfill", scratch.path("written").display());
    // With no Ghostscript every figure would be a placeholder, so one must be drawn.
    let sound = "0 0 9 9 rectfill";
    for program in [sound, &write, "0 0 3000 9 rectfill", "{} loop"] {
        scratch.write("a.web", FIGURE).write("box.ps", program);
        let is_left_out = Site::weave(&scratch, &[]).section(1).contains("placeholder");
        assert_eq!(is_left_out, program != sound, "{program}");
    }
    assert!(!scratch.path("written").exists());
}

#[test]
fn the_rarer_commands_of_plain_tex_and_webmac_are_translated() {
    let site = Site::of(
        r"@ \={kept} \midinsert {\sevenbf b}\vskip\medskipamount\endinsert
$\limsup\Pr\bigsqcup a\amalg b\bowtie\overrightarrow{xy}\rightleftharpoons\lgroup c\rgroup$
",
    );
    assert_eq!(site.stderr, "");
    for shown in ["<code>kept</code>", "<b>b</b>", "⨆", "⋈", "<mo>→</mo></mover>"] {
        assert!(site.section(1).contains(shown), "{shown} in {}", site.section(1));
    }
}

#[test]
fn a_note_or_a_link_may_be_defined_in_another_section() {
    let site = Site::of(
        "% dialect: rust\n@ A claim,[^why] and [a page][p].\n@ The end.\n\n\
         [^why]: A proof.\n\n[p]: https://example.org/\n",
    );
    let first = site.section(1);
    assert!(first.contains("A proof.") && first.contains("href=\"https://example.org/\">a page"));
    assert!(!first.contains('[') && !site.section(2).contains("proof"));
}

#[test]
#[ignore = "needs Ghostscript"]
fn a_figure_may_not_hoard_memory() {
    for (megabytes, is_drawn) in [(50, true), (600, false)] {
        let program = format!("/h [{megabytes} {{1000000 string}} repeat] def 0 0 9 9 rectfill");
        let scratch = Scratch::new();
        scratch.write("a.web", FIGURE).write("box.ps", program);
        assert_eq!(Site::weave(&scratch, &[]).section(1).contains("<img"), is_drawn);
    }
}

#[test]
fn a_title_ends_where_it_does_in_print() {
    let site = Site::of("@* One % a comment.\n|x|. Text.\n@* No period\n\nMore. Text.\n");
    let titles = between(&site.pages["index.html"], "<h2>", "</h2>");
    assert_eq!(titles.last(), Some(&"No period"));
    assert!(site.section(1).contains("<p>Text.</p>") && site.section(2).contains("<p>More. Text."));
}
