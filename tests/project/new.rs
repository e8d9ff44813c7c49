//! `webware new`.

use crate::common::{Run, Scratch};
use crate::for_cargo;

impl Scratch {
    pub fn cargo_in(&self, folder: &str, line: &str) -> Run {
        let mut cargo = self.command(env!("CARGO"));
        Run::of(for_cargo(&mut cargo).current_dir(self.path(folder)).args(line.split(' ')))
    }
}

#[test]
fn a_new_crate_is_what_cargo_makes_and_a_web_that_writes_it() {
    let scratch = Scratch::new();
    for (kind, source) in [("lib", "src/lib.rs"), ("bin", "src/main.rs")] {
        let flag = if kind == "bin" { " --bin" } else { "" };
        scratch.webware(&format!("new ours/{kind}/fresh{flag}")).ok();
        scratch.cargo_in("", &format!("new --{kind} theirs/{kind}/fresh")).ok();
        for file in ["Cargo.toml", source] {
            let text = |side| scratch.text(&format!("{side}/{kind}/fresh/{file}"));
            assert_eq!(text("ours"), text("theirs"));
        }
        scratch.webware_in(&format!("ours/{kind}/fresh"), "build --check").ok();
    }
}

#[test]
fn it_takes_inner_attributes_and_tests_and_can_be_packaged() {
    let scratch = Scratch::new();
    let webware = |line| scratch.webware_in("adder", line);
    scratch.webware("new adder").ok();
    scratch.edit(
        "adder/web/lib.web",
        "pub fn add",
        "//! Sums.\n#![forbid(unsafe_code)]\npub fn add",
    );
    let test = "% dialect: rust\n@* Tests.\n@(tests/it.rs@>=\n#[test]\nfn must_fail() {\n    panic!()\n}\n";
    scratch.write("adder/web/tests/it.web", test);
    let run = webware("cargo test --tests").says("must_fail").says("at web/tests/it.web:6:5");
    assert_eq!(run.status, Some(101));
    webware("build").ok();
    assert_eq!(scratch.path("adder/book/html/index.html").exists(), cfg!(feature = "weave"));
    scratch.cargo_in("adder", "package --allow-dirty").ok();
    let list = scratch.cargo_in("adder", "package --allow-dirty --list").ok().says("src/lib.rs");
    assert!(!list.stdout.contains(".webware"), "{list:?}");
}

#[test]
fn it_joins_a_workspace_and_is_tangled_from_there() {
    let scratch = Scratch::new();
    scratch.write("Cargo.toml", "[workspace]\nresolver = '3'\nmembers = ['crates/*']\n");
    scratch.webware("new crates/inner").ok();
    scratch.webware("new outer --bin").ok();
    assert!(scratch.text("Cargo.toml").contains("outer"));
    scratch.edit(
        "outer/Cargo.toml",
        "[dependencies]",
        "[dependencies]\ninner.path = '../crates/inner'",
    );
    scratch.edit("outer/web/main.web", "world!\"", "{}\", inner::add(3, 4)");
    scratch.edit("crates/inner/web/lib.web", "left + right", "left * right");
    assert_eq!(scratch.webware("cargo run -qp outer").ok().stdout, "Hello, 12\n");
}

#[test]
fn a_bad_name_and_a_folder_in_use_are_refused() {
    let scratch = Scratch::new();
    for name in ["1st", "a\"b", "fn", "test"] {
        scratch.webware(&format!("new {name}")).failed().says("cannot make the crate").says(name);
    }
    scratch.write("taken/notes", "mine").webware("new taken").failed().says("already exists");
    assert_eq!(scratch.names(), ["taken"]);
    std::fs::remove_file(scratch.path("taken/notes")).unwrap();
    scratch.webware("new taken").ok();
}
