//! The translation of Pascal webs into Rust crates.

#![cfg(feature = "pascal")]

#[path = "../common/mod.rs"]
mod common;

mod checked;
mod constructs;
mod errors;
mod extensions;
mod faults;
mod forbidden;
mod generated;
mod generator;
mod limits;
mod package;
mod programs;
mod random;
mod relaxed;

use std::fs;
use std::path::PathBuf;

use common::{Run, Scratch};
use webware_pascal::Translation;
use webware_tangle::Reader;

/// A web whose one section holds `program`.
fn web_of(program: &str) -> String {
    format!("@ @p\n{program}\n")
}

fn translate(web: &str) -> Translation {
    webware_pascal::translate(&Reader::default().read_text("test.web", web))
}

/// The messages of the diagnostics for `program`.
fn messages(program: &str) -> Vec<String> {
    let diagnostics = translate(&web_of(program)).diagnostics;
    diagnostics.into_iter().map(|it| it.message).collect()
}

/// What `program` prints under Free Pascal.
fn free_pascal(program: &str, input: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("test.pas", program).write("stdin", input);
    // Free Pascal has been seen to loop on valid programs.
    let script = "ulimit -t 20; fpc -Miso test.pas >&2 && TMPDIR=. ./test <stdin";
    Run::of(scratch.command("sh").args(["-c", script])).ok().stdout
}

/// A translated web, compiled in a scratch folder where it also runs.
struct Compiled {
    scratch: Scratch,
    program: PathBuf,
}

impl Compiled {
    fn new(web: &str) -> Self {
        Self::with(&[], web)
    }

    fn with(flags: &[&str], web: &str) -> Self {
        let scratch = Scratch::new();
        scratch.write("test.web", web);
        scratch.run("tangle", &[flags, &["--crate", "crate", "test.web"]].concat()).ok();
        Self::of(scratch, "crate/src/main.rs")
    }

    /// Compiles the crate whose root is `root`. Any warning fails the test.
    fn of(scratch: Scratch, root: &str) -> Self {
        let flags = "--edition 2024 -D warnings -F unsafe_code -C overflow-checks=off -o program";
        let mut rustc = scratch.command("rustc");
        rustc.env("OUT_DIR", scratch.path("out"));
        Run::of(rustc.args(flags.split(' ')).arg(root)).ok();
        let program = scratch.path("program");
        Self { scratch, program }
    }

    fn run(&self, arguments: &[&str], input: &str) -> Run {
        self.run_with(&[], arguments, input)
    }

    fn run_with(&self, variables: &[(&str, &str)], arguments: &[&str], input: &str) -> Run {
        self.scratch.write("stdin", input);
        let input = fs::File::open(self.scratch.path("stdin")).unwrap();
        let mut command = self.scratch.command(&self.program);
        command.env_clear().envs(variables.iter().copied());
        Run::of(command.args(arguments).stdin(input))
    }
}
