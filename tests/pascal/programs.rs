//! Whole programs print what they print under Free Pascal. Beside each `NAME.pas` in `programs/`
//! is that output, `NAME.out`, and perhaps its input, `NAME.in`.

use std::fs;

use crate::common::repository;
use crate::{Compiled, free_pascal, web_of};

fn fixture(name: &str, extension: &str) -> String {
    let path = repository(&format!("tests/pascal/programs/{name}.{extension}"));
    match fs::read_to_string(path) {
        Err(_) if extension == "in" => String::new(),
        text => text.unwrap(),
    }
}

fn translated(name: &str, flags: &[&str]) {
    let compiled = Compiled::with(flags, &web_of(&fixture(name, "pas")));
    let run = compiled.run(&[], &fixture(name, "in")).ok();
    assert_eq!(run.stdout, fixture(name, "out"));
}

fn under_free_pascal(name: &str) {
    assert_eq!(free_pascal(&fixture(name, "pas"), &fixture(name, "in")), fixture(name, "out"));
}

macro_rules! programs {
    ($($name:ident),*) => {$(
        mod $name {
            #[test]
            fn translated() {
                super::translated(stringify!($name), &[]);
            }

            #[test]
            fn checked() {
                super::translated(stringify!($name), &["--checked"]);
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
