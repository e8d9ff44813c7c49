//! `webware fmt`.

use crate::common::{Run, Scratch};
use crate::{WEB, project};

/// Formats a web whose first section writes `a.rs`, and asserts that it then stays as it is.
#[track_caller]
fn formatted(sections: &str) -> (String, Run) {
    const HEAD: &str = "% dialect: rust\n@ @(a.rs@>=\n";
    let scratch = Scratch::new();
    let run = scratch.write("a.web", format!("{HEAD}{sections}")).webware("fmt a.web").ok();
    scratch.webware("fmt --check a.web").ok();
    assert_eq!(scratch.names(), ["a.web"]);
    (scratch.text("a.web").replacen(HEAD, "", 1), run)
}

#[track_caller]
fn assert_formats(before: &str, after: &str) {
    let (web, run) = formatted(before);
    assert_eq!(web, after);
    assert_eq!(run.stderr, "");
}

#[test]
#[ignore = "needs rustfmt"]
fn check_shows_the_difference_and_writes_nothing() {
    let sloppy = WEB.replace("let name = ", "let  name=");
    let scratch = project(&sloppy);
    insta::assert_snapshot!(
        scratch.webware("fmt --check").failed().says("main.web is not formatted").stdout
    );
    assert_eq!(scratch.text("main.web"), sloppy);
    scratch.webware("fmt").ok();
    assert_eq!(scratch.text("main.web"), WEB);
}

#[test]
#[ignore = "needs rustfmt"]
fn a_use_moves_and_its_code_stays_at_the_margin() {
    assert_formats(
        "fn f(){\n@<A@>\n}\n@ Prose  stays.\n@<A@>=\n  if a{\n        @<B...@>\n}\n\n\n@ @<Bee@>=\nb(\"x\n  y\")\n",
        "fn f() {\n    @<A@>\n}\n@ Prose  stays.\n@<A@>=\nif a {\n    @<B...@>\n}\n\n\n@ @<Bee@>=\nb(\"x\n  y\")\n",
    );
}

#[test]
#[ignore = "needs rustfmt"]
fn lines_are_joined_and_split_across_borders() {
    assert_formats(
        "fn f() {\n    g(\n        @<A@>\n    );\n    match x {\n        1 => {\n            @<B@>\n        }\n    }\n}\n@ @<A@>=\n1,\n@ @<B@>=\nb()\n",
        "fn f() {\n    g(@<A@>);\n    match x {\n        1 => @<B@>,\n    }\n}\n@ @<A@>=\n1\n@ @<B@>=\nb()\n",
    );
    let long = "a".repeat(88);
    assert_formats(
        &format!("fn f() {{ let x = call(@<A@>, 2); }}\n@ @<A@>=\n{long}\n"),
        &format!(
            "fn f() {{\n    let x = call(\n        @<A@>,\n        2,\n    );\n}}\n@ @<A@>=\n{long}\n"
        ),
    );
}

#[test]
#[ignore = "needs rustfmt"]
fn added_braces_stay_together() {
    let (a, b) = ("a".repeat(44), "b".repeat(44));
    assert_formats(
        &format!("fn f() {{\n    call(@<A@>);\n}}\n@ @<A@>=\n|x| {a} + {b}\n"),
        &format!("fn f() {{\n    call(@<A@>);\n}}\n@ @<A@>=\n|x| {{\n    {a} + {b}\n}}\n"),
    );
}

#[test]
#[ignore = "needs rustfmt"]
fn an_arm_before_a_use_keeps_its_new_braces() {
    let long = "a".repeat(87);
    let web = |arm: &str| {
        format!(
            "fn f() {{\n    match x {{\n        1 => {arm}\n        @<A@>\n    }}\n}}\n@ @<A@>=\n2 => b(),\n"
        )
    };
    assert_formats(&web(&format!("{long},")), &web(&format!("{{\n            {long}\n        }}")));
}

#[test]
#[ignore = "needs rustfmt"]
fn an_import_stays_in_its_section() {
    assert_formats(
        "@<Uses@>\n@ @<Uses@>=\nuse y::{b,a};\nuse x;\n@ @<Uses@>+=\nuse z;\n@ @<Uses@>+=\nuse d;\n#[cfg(c)]\nuse c;\n",
        "@<Uses@>\n@ @<Uses@>=\nuse x;\nuse y::{a, b};\n@ @<Uses@>+=\nuse z;\n@ @<Uses@>+=\n\n#[cfg(c)]\nuse c;\nuse d;\n",
    );
}

#[test]
#[ignore = "needs rustfmt"]
fn words_may_vanish_on_both_sides_of_a_border() {
    assert_formats(
        "#[derive(A)]\n#[derive(B)]\nstruct S;\n@<F@>\n#[derive(A)]\n#[derive(B)]\nstruct T;\n@ @<F@>=\nfn f(){}\n",
        "#[derive(A, B)]\nstruct S;\n@<F@>\n#[derive(A, B)]\nstruct T;\n@ @<F@>=\nfn f() {}\n",
    );
}

#[test]
#[ignore = "needs rustfmt"]
fn empty_sections_and_empty_lines() {
    assert_formats(
        "impl A {\n    @<M@>\n    @<None@>\n}\n\n\n@<None@>\n@ @<M@>=\n\nfn a(){}\n@ @<M@>=\n\n\nfn b(){}\n@ @<None@>=\n",
        "impl A {\n    @<M@>\n    @<None@>\n}\n@<None@>\n@ @<M@>=\nfn a() {}\n@ @<M@>=\n\nfn b() {}\n@ @<None@>=\n",
    );
}

#[test]
#[ignore = "needs rustfmt"]
fn a_section_used_twice_is_laid_out_for_its_deepest_use() {
    let uses = "fn f() {\n    @<A@>\n    loop {\n        @<A@>\n    }\n}\n@ @<A@>=\n";
    assert_formats(&format!("{uses}a( );\n"), &format!("{uses}a();\n"));
    let long = "a".repeat(86);
    let (web, run) = formatted(&format!("{uses}let x={long};\n"));
    assert_eq!(web, format!("{uses}let x =\n    {long};\n"));
    run.says("warning: section 2 is used twice, and is formatted in two ways");
}

#[test]
#[ignore = "needs rustfmt"]
fn definitions_that_rustfmt_would_join_are_left() {
    let list = "@ @<List@>=\nconst A: [u8; 2] = [\n    @<Items@>\n];\n@ @<Items@>=\n1,\n@ @<Items@>+=\n2,\n";
    let (web, run) = formatted(&format!("@<List@>\nfn f(){{}}\n{list}"));
    assert_eq!(web, format!("@<List@>\nfn f() {{}}\n{list}"));
    run.says("joins the code of two sections");
}

#[test]
#[ignore = "needs rustfmt"]
fn a_syntax_error_is_shown_in_the_web() {
    let broken = WEB.replace("\"world\"", "= 1");
    let scratch = project(&broken);
    scratch.webware("fmt").failed().says("main.web:10:12").says("expected expression");
    assert_eq!(scratch.text("main.web"), broken);
}

#[test]
#[ignore = "needs rustfmt"]
fn the_nearest_settings_and_edition_apply() {
    let scratch = project(&WEB.replace("let name", "let async"));
    scratch.webware("fmt").refused("async");
    scratch
        .write("Cargo.toml", "[package]\nedition = '2015'\n")
        .write("rustfmt.toml", "hard_tabs = true\n");
    scratch.webware("fmt").ok();
    assert!(scratch.text("main.web").contains("{\n\t@<Greet@>\n}"));
}

#[test]
#[ignore = "needs rustfmt"]
fn an_edit_that_is_not_untangled_is_not_stranded() {
    let scratch = project(&WEB.replace("let name", "let  name"));
    scratch.webware("build").ok();
    scratch
        .edit("src/main.rs", "world", "moon")
        .webware("fmt")
        .failed()
        .says("run `webware untangle` first");
    for job in ["untangle", "fmt", "build", "build --check"] {
        scratch.webware(job).ok();
    }
    assert_eq!(scratch.text("main.web"), WEB.replace("world", "moon"));
}

#[test]
#[ignore = "needs rustfmt"]
fn a_new_crate_is_formatted() {
    let scratch = Scratch::new();
    scratch.webware("new tidy").ok();
    scratch.webware_in("tidy", "fmt --check").ok();
}

#[test]
#[ignore = "needs rustfmt"]
fn a_package_with_no_edition_is_formatted_as_2015() {
    let scratch =
        project("% dialect: rust\n@ @(lib.rs@>=\nuse std::mem::{size_of, ManuallyDrop};\n");
    scratch.write("Cargo.toml", "[package]\nname = 'old'\n[workspace.package]\nedition = '2024'\n");
    scratch.webware("fmt --check").ok();
    scratch.edit("Cargo.toml", "'old'", "'new'\nedition.workspace = true");
    scratch.webware("fmt --check").failed().says("{ManuallyDrop, size_of}");
}
