//! The `weave` command, writing TeX, PDF and Markdown.

#![cfg(feature = "weave")]

#[path = "../common/mod.rs"]
mod common;
mod figures;
mod markdown;
mod ours;
mod pascal;
mod pdf;

use common::Scratch;

/// A scratch folder that holds the webs of `tests/weave/webs`.
fn with_webs() -> Scratch {
    let scratch = Scratch::new();
    for entry in std::fs::read_dir(common::repository("tests/weave/webs")).unwrap() {
        let entry = entry.unwrap();
        let bytes = std::fs::read(entry.path()).unwrap();
        scratch.write(entry.file_name().to_str().unwrap(), bytes);
    }
    scratch
}

/// Runs `weave`, which must succeed in silence.
#[track_caller]
fn weave(scratch: &Scratch, arguments: &[&str]) {
    let run = scratch.run("weave", arguments);
    assert_eq!((run.status, &*run.stderr), (Some(0), ""));
}

/// The text of a PDF file, with single blanks between its words.
fn text_of_pdf(scratch: &Scratch, name: &str) -> String {
    let text = scratch.run_installed("pdftotext", &["-raw", name, "-"]).ok();
    text.stdout.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_holds(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no {phrase:?} in:\n{text}");
    }
}
