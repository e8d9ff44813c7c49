//! `tangle` on noweb files.

use crate::common::{Run, Scratch};
use crate::{with, with_example};

#[test]
fn the_example_gives_its_two_files() {
    let scratch = with_example();
    assert_eq!(scratch.run("tangle", &["change"]).ok().stderr, "");
    let program = scratch.text("change.c");
    assert_eq!(program, scratch.run("notangle", &["-Rchange.c", "change.nw"]).ok().stdout);
    assert_eq!(scratch.text("Makefile"), "change: change.c\n\t$(CC) -o change change.c\n");
    insta::assert_snapshot!(program);
}

#[test]
#[ignore = "needs make and a C compiler"]
fn the_example_runs() {
    let scratch = with_example();
    scratch.run("tangle", &["change.nw"]).ok();
    Run::of(&mut scratch.command("make")).ok();
    let run = Run::of(scratch.command(scratch.path("change")).args(["6", "1", "3", "4"]));
    assert_eq!(run.ok().stdout, "3 3\n");
}

#[test]
fn only_roots_that_name_files_are_written() {
    let scratch =
        with("<<*>>=\n<<used.h>>\n<<used.h>>=\n<<an aside>>=\n<<gone>>\n<<d/b.c*>>=\nb\n");
    let run = scratch.run("tangle", &["a.nw"]).ok();
    assert!(run.stderr.contains("warning: the section name `gone`"), "{}", run.stderr);
    assert_eq!(scratch.names(), ["a.nw", "d"]);
    assert_eq!(scratch.text("d/b.c"), "b\n");
}

#[test]
fn a_lone_star_is_named_after_the_web() {
    for (web, code, file) in [
        ("a.py.nw", "x\n", "a.py"),
        ("a.nw", "#include <stdio.h>\n", "a.c"),
        ("a.nw", "#!/bin/sh\n", "a.sh"),
        ("a.nw", "x\n", "a.txt"),
    ] {
        let scratch = Scratch::new();
        scratch.write(web, format!("<<*>>=\n{code}")).run("tangle", &[web]).ok();
        assert_eq!(scratch.text(file), code);
    }
}

#[test]
fn an_error_or_a_stray_path_writes_nothing() {
    for (text, reason) in [
        ("<<a>>=\n<<b>>\n", "never defined"),
        ("<<a>>=\n<<b>>\n<<b>>=\n<<b>>\n", "expands into itself"),
        ("<<a>>=\n<<../b>>=\n", "leaves the output folder"),
        ("<<a>>=\n<<./a>>=\n", "clashes"),
        ("<<a.nw>>=\n", "would replace an input"),
    ] {
        let scratch = with(text);
        let stderr = scratch.run("tangle", &["a.nw"]).failed().stderr;
        assert!(stderr.contains(reason), "{stderr}");
        assert_eq!((scratch.names(), scratch.text("a.nw")), (vec!["a.nw".into()], text.into()));
    }
}

#[test]
fn a_carriage_return_goes_with_its_line_feed() {
    let scratch = with("<<b>>=\r\nf(<<c>>);\r\n<<c>>\r\n<<c>>=\r\nx,\r\ny\r\n");
    scratch.run("tangle", &["a.nw"]).ok();
    assert_eq!(scratch.text("b"), "f(x,\r\n  y);\r\nx,\r\ny\r\n");
}

#[test]
fn a_change_file_applies() {
    let scratch = with("<<b>>=\none\ntwo\n");
    scratch.write("a.ch", "@x\none\n@y\nuno\n@z\n").run("tangle", &["a.nw", "a.ch"]).ok();
    assert_eq!(scratch.text("b"), "uno\ntwo\n");
}

#[test]
fn lone_carriage_returns_end_the_lines_of_a_file_that_has_no_others() {
    let scratch = with("Prose.\r<<b>>=\rf(<<c>>);\r@ More.\r<<c>>=\rx\r");
    assert_eq!(scratch.run("tangle", &["a.nw"]).ok().stderr, "");
    assert_eq!(scratch.text("b"), "f(x);\n");
    assert_eq!(scratch.run("notangle", &["-Rb", "a.nw"]).ok().stdout, "f(x);\n");
}

#[test]
fn notangle_strands_a_carriage_return_as_noweb_does_and_says_so() {
    let run = with("<<*>>=\r\nf(<<c>>);\r\n<<c>>=\r\nx\r\n").run("notangle", &["a.nw"]).ok();
    assert_eq!(run.stdout, "f(x\r);\r\n");
    assert!(run.stderr.contains("carriage return") && run.stderr.contains("a.nw:4:2"), "{run:?}");
    assert_eq!(with("<<*>>=\r\nx\ry\r\n").run("notangle", &["a.nw"]).ok().stderr, "");
}

#[test]
fn a_file_that_gives_no_file_says_so() {
    for text in ["", "<<the program>>=\nx\n"] {
        let said = with(text).run("tangle", &["a.nw"]).ok().stderr;
        assert!(said.starts_with("warning: a.nw has no root that names a file"), "{said}");
    }
}
