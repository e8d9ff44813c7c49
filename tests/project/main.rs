//! The `webware` command, end to end.

#![cfg(feature = "project")]

mod build;
mod cargo;
#[path = "../common/mod.rs"]
mod common;
mod fmt;
mod init;
#[cfg(unix)]
mod limits;
mod manifest;
mod manuals;
mod new;
mod records;
#[cfg(unix)]
mod run;
#[cfg(unix)]
mod scripted;
#[cfg(feature = "weave")]
mod serve;
#[cfg(all(unix, feature = "weave"))]
mod tutorial;
mod untangle;

use std::path::Path;
use std::process::Command;

use common::{Run, Scratch};

const MANIFEST: &str = "version = 1\n[[tangle]]\nwebs = ['*.web']\nout-dir = 'src'\n";

const WEB: &str = "% dialect: rust
@* Greetings.
@(main.rs@>=
fn main() {
    @<Greet@>
}

@ The prose stays as it is.
@<Greet@>=
let name = \"world\";
println!(\"Hello, {name}\");
";

/// A project with one web, `main.web`, that tangles to `src`.
fn project(web: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("webware.toml", MANIFEST).write("main.web", web);
    scratch
}

impl Scratch {
    fn webware(&self, line: &str) -> Run {
        self.webware_in("", line)
    }

    fn webware_in(&self, folder: &str, line: &str) -> Run {
        let mut command = self.command(common::ours("webware"));
        Run::of(for_cargo(&mut command).current_dir(self.path(folder)).args(line.split(' ')))
    }

    #[track_caller]
    fn tangle(&self, line: &str) -> &Self {
        Run::of(for_cargo(&mut self.command(common::ours("tangle"))).args(line.split(' '))).ok();
        self
    }

    #[track_caller]
    fn edit(&self, name: &str, from: &str, to: &str) -> &Self {
        let text = self.text(name);
        assert!(text.contains(from), "{from:?} is not in {text}");
        self.write(name, text.replace(from, to))
    }
}

/// Every test's Cargo shares one target folder, and stays off the network.
fn for_cargo(command: &mut Command) -> &mut Command {
    command
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cargo"))
        .env("XDG_CACHE_HOME", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"))
        .env("CARGO_NET_OFFLINE", "true")
        .env("CARGO_INCREMENTAL", "0")
        .env("CARGO_PROFILE_DEV_DEBUG", "false")
        .env("RUST_BACKTRACE", "0")
        .env_remove("CARGO_TERM_COLOR")
        .env_remove("RUSTFLAGS")
}

impl Run {
    #[track_caller]
    fn says(self, words: &str) -> Self {
        let said = format!("{}{}", self.stdout, self.stderr);
        assert!(said.contains(words), "{words:?} is not in:\n{said}");
        self
    }
}
