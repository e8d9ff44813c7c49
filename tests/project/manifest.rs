//! `webware.toml`.

use crate::common::Scratch;
use crate::{MANIFEST, WEB, project};

#[test]
fn mistakes_are_shown_at_their_lines() {
    let scratch = project(WEB);
    let mut said = String::new();
    for manifest in [
        "",
        "version = 2\nfuture = true",
        "version = 1\n[[tangle]\n",
        "version = 1\n[[tangle]]\nwebs = ['*.web']\nout_dir = 'src'",
        "version = 1\n[[tangle]]\nwebs = '*.web'",
        "version = 1\n[[tangle]]\nout-dir = 'src'",
        "version = 1\n[[tangle]]\nwebs = ['main.web', 'mian.web']",
        "version = 1\n[[tangle]]\nwebs = ['***']",
        "version = 1\n[[tangle]]\nwebs = ['main.web']\ndialect = 'cobol'",
        "version = 1\n[[tangle]]\ncrate = '.'",
        "version = 1\n[[tangle]]\ncrate = '.'\nout-dir = 'src'",
        "version = 1\n[book]\nchapters = ['main.web']\n[[book.part]]\ntitle = 'A'\nchapters = ['./main.web']",
        "version = 1\n[[language]]\nname = 'x'\nextensions = ['x']\nstrings = ['']",
    ] {
        let run = scratch.write("webware.toml", manifest).webware("build").failed();
        said += run.stderr.trim_end();
        said.push('\n');
    }
    insta::assert_snapshot!(said);
    scratch.write("webware.toml", b"version = 1\n[book]\ntitle = 'Caf\xe9'\n");
    scratch.webware("build").failed().says("webware.toml:3:13: this is not UTF-8");
}

#[test]
fn outside_a_project_the_error_says_how_to_start_one() {
    Scratch::new().webware("build").failed().says("webware new");
}

#[test]
fn a_language_can_be_added() {
    let web =
        "% dialect: ada\n@ @p\n-- @<not a name@>\nprint('@<nor this@>', @<One@>)\n@ @<One@>=\n1\n";
    let scratch = project(web);
    scratch.webware("build").failed().says("unknown dialect `ada`");
    let ada = "[[language]]\nname = 'ada'\nextensions = ['.ada']\nline-comments = ['--']\nstrings = [\"'\"]\n";
    scratch.write("webware.toml", format!("{MANIFEST}{ada}")).webware("build").ok();
    assert_eq!(scratch.text("src/main.ada"), "-- @<not a name@>\nprint('@<nor this@>', 1)\n");
}

#[test]
fn a_glob_leaves_out_included_webs_and_changes_apply() {
    let (head, tail) = WEB.split_at(WEB.find("@ The prose").unwrap());
    let scratch = project(&format!("{head}@i part.web\n"));
    scratch
        .write("part.web", tail)
        .write("a.ch", "@x\nlet name = \"world\";\n@y\nlet name = 1;\n@z\n");
    scratch.write("webware.toml", format!("{MANIFEST}changes = ['a.ch']\n")).webware("build").ok();
    assert!(scratch.text("src/main.rs").contains("let name = 1;"));
}

#[test]
fn the_folder_may_have_wildcards_in_its_name_and_the_manifest_any_encoding() {
    let scratch = Scratch::new();
    let text = format!("\u{feff}{}", MANIFEST.replace('\n', "\r\n"));
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    scratch.write("a[1]/webware.toml", wide).write("a[1]/main.web", WEB);
    scratch.webware_in("a[1]", "build").ok();
    scratch.edit("a[1]/src/main.rs", "world", "moon");
    scratch.webware("untangle a[1]/main.web").ok();
    assert_eq!(scratch.text("a[1]/main.web"), WEB.replace("world", "moon"));
}

#[test]
fn tangle_and_weave_know_the_languages_of_the_nearest_manifest() {
    let scratch = Scratch::new();
    let language = "[[language]]\nname = 'lisp'\nextensions = ['el']\nline-comments = [';']\n";
    scratch.write("a/webware.toml", format!("version = 1\nunknown = 1\n{language}"));
    scratch.write("a/b/x.web", "@ @p\n(f) ; @<not a name@>\n");
    scratch.tangle("a/b/x --dialect lisp");
    assert_eq!(scratch.text("x.el"), "(f) ; @<not a name@>\n");
    if cfg!(feature = "weave") {
        scratch.run("weave", &["a/b/x", "--dialect", "lisp"]).ok();
    }
    scratch.run("tangle", &["a/b/x", "--dialect", "cobol"]).failed().says("lisp, ").says("rust");
    scratch.write("a/webware.toml", "[[").write("a/y.web", WEB);
    scratch.run("tangle", &["a/y"]).ok().says("warning: a/webware.toml:1:3");
}

#[test]
fn cweb_and_noweb_files_are_webs_like_any_other() {
    let scratch = Scratch::new();
    scratch.write("web/a.w", "@* C.\n@c\n@i lib/a.h\n").write("lib/a.h", "int a;\n");
    scratch.write(
        "web/b.nw",
        "Prose.\n<<b.py>>=\ndef f():\n    <<body>>\n@\n<<body>>=\nreturn 1\n@\n",
    );
    scratch.tangle("web/a --out-dir loose").tangle("web/b --out-dir loose");
    scratch.edit("loose/b.py", "1", "2").webware("untangle web/b --out-dir loose").ok();
    scratch
        .write("webware.toml", "version = 1\n[[tangle]]\nwebs = ['web/*']\n")
        .webware("build")
        .ok();
    for file in ["a.c", "b.py"] {
        assert_eq!(scratch.text(file), scratch.text(&format!("loose/{file}")));
    }
    assert_eq!(scratch.webware("run echo b.py:2").ok().stdout, "web/b.nw:7\n");
    scratch.edit("b.py", "2", "3").webware("untangle web").ok();
    assert!(scratch.text("web/b.nw").contains("<<body>>=\nreturn 3\n"));
    scratch.webware_in("web", "build --check").ok();
}

#[cfg(unix)]
#[test]
fn a_script_is_executable() {
    use std::os::unix::fs::PermissionsExt;
    let web = "% dialect: text\n@ @(go@>=\n#!/bin/sh\n@ @(lib.rs@>=\n#![no_std]\n";
    let scratch = project(web);
    scratch.tangle("main --out-dir loose").webware("build").ok();
    let can_run = |name| scratch.path(name).metadata().unwrap().permissions().mode() & 0o100 != 0;
    assert_eq!(["src/go", "loose/go", "src/lib.rs"].map(can_run), [true, true, false]);
}
