//! `tangle`, end to end, and the reader that it shares with `weave`.

#![cfg(feature = "tangle")]

#[path = "../common/mod.rs"]
mod common;

mod changes;
mod diagnostics;
#[cfg(feature = "weave")]
mod encodings;
mod files;
mod floors;
mod generator;
mod languages;
mod limits;
mod maps;
mod misreading;
mod oracle;
mod pascal;
mod plain;
mod postscript;
mod self_hosting;

use common::Scratch;

/// Tangles `web`, and gives the file `output`.
#[track_caller]
fn tangled(web: &str, output: &str) -> String {
    let scratch = Scratch::new();
    let run = scratch.write("w.web", web).run("tangle", &["w.web"]).ok();
    assert_eq!(run.stderr, "");
    scratch.text(output)
}

/// Tangles `web`, which must fail and write nothing, and gives the errors.
#[track_caller]
fn errors(web: &str) -> String {
    let scratch = Scratch::new();
    let run = scratch.write("w.web", web).run("tangle", &["w.web"]).failed();
    assert_eq!(scratch.names(), ["w.web"]);
    run.stderr
}

fn example(name: &str) -> String {
    std::fs::read_to_string(common::repository("examples").join(name)).unwrap()
}
