//! Arguments, includes and change files.

use std::time::SystemTime;

use crate::common::{Run, Scratch, ours};
use crate::with_web;

#[test]
fn files_are_named_as_tex_live_names_them() {
    let scratch = Scratch::new();
    scratch.write("in/a.b.cweb", "@ @c x\n").write("in/c.ch", "@x\n@ @c x\n@y\n@ @c y\n@z\n");
    scratch.run("ctangle", &["in/a.b.cweb"]).ok();
    scratch.run("ctangle", &["in/a.b.cweb", "in/c", "d.cpp"]).ok();
    scratch.run("cweave", &["in/a.b.cweb", "-", "e"]).ok();
    scratch.run("cweave", &["-x", "in/a.b.cweb", "-", "f.ltx"]).ok();
    assert_eq!(scratch.names(), ["a.b.c", "d.cpp", "e.idx", "e.scn", "e.tex", "f.ltx", "in"]);
    assert_eq!(scratch.text("d.cpp"), "/*1:*/\n#line 4 \"in/c.ch\"\ny/*:1*/\n");
}

#[test]
fn flags_may_be_joined_and_the_last_one_wins() {
    let scratch = with_web("@* One. @c 1'000\n");
    assert_eq!(scratch.run("ctangle", &["+v", "a", "--quiet"]).ok().stdout, "");
    assert!(scratch.text("a.c").contains("1000"));
    let told = scratch.run("ctangle", &["-k", "+pkhsd0", "-p", "a"]).ok().stdout;
    assert_eq!(told, "17 bytes, 1 sections, 0 names\n(No errors were found.)\n");
    assert!(scratch.text("a.c").contains("1'000"));
    assert!(scratch.run("cweave", &["--verbose", "a"]).ok().stdout.contains("*1\nWriting a.tex\n"));
    assert!(scratch.run("cweave", &["-help"]).ok().stdout.contains("(+t)"));
    scratch.run("ctangle", &[]).refused("Usage");
    scratch.run("ctangle", &["a", "-", "b", "c"]).refused("Usage");
}

/// A Makefile relies on the date, unless it asks otherwise.
#[test]
fn only_plus_c_spares_an_unchanged_file() {
    let scratch = with_web("@ @c x\n");
    scratch.run("ctangle", &["a"]).ok();
    for (flag, is_spared) in [("+c", true), ("-c", false)] {
        let file = std::fs::File::options().append(true).open(scratch.path("a.c")).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        scratch.run("ctangle", &[flag, "a"]).ok();
        let date = scratch.path("a.c").metadata().unwrap().modified().unwrap();
        assert_eq!(date == SystemTime::UNIX_EPOCH, is_spared);
    }
}

#[test]
fn includes_are_sought_along_cwebinputs() {
    let scratch = with_web("@ @c\n@ipart %remark\n@i \"deep.h\"\n");
    scratch
        .write("part.w", "here\n")
        .write("lib/part.w", "there\n")
        .write("lib/x/deep.h", "deep\n");
    for (tool, path, line) in [
        ("ctangle", "lib:lib/x:", "#line 1 \"lib/part.w\"\nthere\n"),
        ("ctangle", ".:lib//", "#line 1 \"part.w\"\nhere\n#line 1 \"lib/x/deep.h\"\n"),
        ("tangle", "lib:lib/x", "#line 1 \"lib/part.w\"\nthere\n"),
    ] {
        Run::of(scratch.command(ours(tool)).env("CWEBINPUTS", path).arg("a.w")).ok();
        assert!(scratch.text("a.c").contains(line), "{path}: {}", scratch.text("a.c"));
    }
    assert!(scratch.run("ctangle", &["a"]).failed().stderr.contains("cannot read deep.h"));
}

#[test]
fn a_change_sees_an_include_and_then_its_lines() {
    let scratch = with_web("@ @c\n@i gone.h\n@ Same.\n@ @c\n@i kept.h\nc\n@ Last.\n");
    scratch.write("new.h", "a\n").write("kept.h", "a\nb\n");
    scratch.write("a.ch", "@x\n@i gone.h\n@y\n@i new.h\n@z\n@x\na\nb\nc\n@y\nd\n@z\n");
    scratch.run("ctangle", &["a", "a"]).ok();
    assert!(scratch.text("a.c").contains("#line 1 \"new.h\"\na\n#line 3 \"a.w\"\n"));
    assert!(scratch.text("a.c").contains("#line 11 \"a.ch\"\n d\n#line 7 \"a.w\"\n"));
    scratch.run("cweave", &["a", "a"]).ok();
    assert!(scratch.text("a.tex").contains(r"\ch 1\*, 3\*, 4\*."));
}

#[test]
fn an_input_is_never_an_output() {
    let scratch = with_web("@ @c x\n@ @(a.w@>= y\n");
    assert!(scratch.run("ctangle", &["a"]).failed().stderr.contains("would replace an input"));
    scratch.run("cweave", &["a", "-", "a.w"]).refused("would replace an input");
    assert_eq!(scratch.names(), ["a.w"]);
}
