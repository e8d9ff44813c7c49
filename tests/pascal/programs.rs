//! Whole programs print what they print under Free Pascal. Beside each `NAME.pas` in `programs/`
//! is that output, `NAME.out`, and perhaps its input, `NAME.in`.

use std::fs;

use crate::common::{Run, Scratch, repository};
use crate::{Compiled, web_of};

fn fixture(name: &str, extension: &str) -> String {
    let path = repository(&format!("tests/pascal/programs/{name}.{extension}"));
    match fs::read_to_string(path) {
        Err(_) if extension == "in" => String::new(),
        text => text.unwrap(),
    }
}

fn translated(name: &str) {
    let compiled = Compiled::new(&web_of(&fixture(name, "pas")));
    let run = compiled.run(&[], &fixture(name, "in")).ok();
    assert_eq!(run.stdout, fixture(name, "out"));
}

fn under_free_pascal(name: &str) {
    let scratch = Scratch::new();
    scratch.write("test.pas", fixture(name, "pas"));
    scratch.write("stdin", fixture(name, "in"));
    // Free Pascal has been seen to loop on valid programs.
    let script = "ulimit -t 20; fpc -Miso test.pas >&2 && ./test <stdin";
    let run = Run::of(scratch.command("sh").args(["-c", script])).ok();
    assert_eq!(run.stdout, fixture(name, "out"));
}

macro_rules! programs {
    ($($name:ident),*) => {$(
        mod $name {
            #[test]
            fn translated() {
                super::translated(stringify!($name));
            }

            #[test]
            #[ignore = "needs Free Pascal"]
            fn under_free_pascal() {
                super::under_free_pascal(stringify!($name));
            }
        }
    )*};
}

programs!(aliases, fields, files, jumps, names, records, routines, values);
