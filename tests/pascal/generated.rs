//! Random programs compile without a warning, and print what they print under Free Pascal, with and without
//! `--checked`. `PASCAL_SEEDS=12` makes the comparison with Free Pascal longer.

use std::fs;

use crate::common::{Run, Scratch, repository};
use crate::generator::program;
use crate::{Compiled, free_pascal, web_of};

fn usual_program() -> String {
    program(0, 4, 40)
}

/// What Free Pascal prints for the usual program.
fn recorded() -> String {
    fs::read_to_string(repository("tests/pascal/programs/generated.out")).unwrap()
}

/// Fails at the first line that differs, whose number leads to the statement.
fn assert_prints(program: &str, flags: &[&str], expected: &str) {
    let printed = Compiled::with(flags, &web_of(program)).run(&[], "").ok().stdout;
    for (printed, expected) in printed.lines().zip(expected.lines()) {
        assert_eq!(printed, expected, "with {flags:?}, in\n{program}");
    }
    assert_eq!(printed.len(), expected.len());
}

#[test]
fn unchecked() {
    assert_prints(&usual_program(), &[], &recorded());
}

#[test]
fn checked() {
    assert_prints(&usual_program(), &["--checked"], &recorded());
}

#[test]
#[ignore = "needs Free Pascal"]
fn beside_free_pascal() {
    assert_eq!(free_pascal(&usual_program(), ""), recorded());
    let seeds = std::env::var("PASCAL_SEEDS").map_or(1, |count| count.parse().unwrap());
    for seed in 1..=seeds {
        let program = program(seed, 6, 60);
        let expected = free_pascal(&program, "");
        assert_prints(&program, &[], &expected);
        assert_prints(&program, &["--checked"], &expected);
    }
}

/// The generator is worth little if the translator gives all its variables the same kind of home.
#[test]
fn variables_live_in_every_kind_of_home() {
    let scratch = Scratch::new();
    scratch.write("p.web", web_of(&usual_program()));
    let mut tangle = scratch.command(crate::common::ours("tangle"));
    Run::of(tangle.env("PATH", "").args(["--crate", ".", "p.web"])).ok();
    let rust = scratch.text("src/program.rs");
    for home in [
        "borrowed: &mut all",
        "described: all_ref",
        "let mut own: all",
        "_frame].framed",
        "let mut copy",
    ] {
        assert!(rust.contains(home), "{home}");
    }
}
