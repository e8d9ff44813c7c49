//! CWEB, end to end: `ctangle`, `cweave`, and `.w` files in the other commands.

#![cfg(all(feature = "ctangle", feature = "cweave", feature = "tangle", feature = "weave"))]

#[path = "../common/mod.rs"]
mod common;

mod book;
mod commands;
mod diagnostics;
mod generator;
mod limits;
mod oracle;
mod outputs;

use common::Scratch;

/// Most of the control codes, and the places where C and CWEB meet.
const CORNERS: &str = include_str!("../fuzz/cases/cweb_web/corners");

fn with_web(web: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.w", web);
    scratch
}

fn with_maze() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("maze.w", include_str!("../../examples/maze.w"));
    scratch
}
