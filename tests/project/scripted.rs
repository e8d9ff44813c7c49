//! Crates that are tangled by their build scripts.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::cargo::{assert_marks, messages};
use crate::common::{Run, Scratch, ours, repository};
use crate::for_cargo;

const LIB: &str = "% dialect: rust
@* Halves.
@(lib.rs@>=
pub fn half(number: u8) -> u8 {
    @<Halve@>
}

#[test]
fn odd() {
    assert_eq!(half(3), 1);
}

@ @<Halve@>=
number / 2
";

fn scripted(name: &str) -> Scratch {
    let (scratch, tangler) = (Scratch::new(), repository("tangle").display().to_string());
    let package = format!("[package]\nname = '{name}'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n");
    let needs = format!("[build-dependencies]\nwebware-tangle.path = '{tangler}'\n[workspace]\n");
    scratch.write("Cargo.toml", package + &needs).write("lib.web", LIB);
    scratch.write("build.rs", "fn main() {\n    webware_tangle::build();\n}\n");
    scratch.write("lib.rs", "include!(concat!(env!(\"OUT_DIR\"), \"/lib.rs\"));\n");
    scratch
}

fn make_writable(file: &Path) {
    Run::of(std::process::Command::new("chmod").arg("u+w").arg(file)).ok();
}

/// Builds the crate, and gives its tangled file.
fn tangled(scratch: &Scratch, name: &str) -> PathBuf {
    let run = scratch.webware("cargo check --message-format=json").ok();
    let mut records = run.stdout.lines().map(|line| line.parse::<Value>().unwrap());
    let is_ours = |it: &Value| it["package_id"].as_str().unwrap().contains(name);
    let record = records.find(|it| it["reason"] == "build-script-executed" && is_ours(it));
    PathBuf::from(record.unwrap()["out_dir"].as_str().unwrap()).join("lib.rs")
}

#[test]
fn errors_are_shown_in_the_web_and_a_new_web_is_noticed() {
    let scratch = scripted("halves");
    scratch.edit("lib.web", "number / 2", "number / /* é */ true");
    let error = &messages(&scratch.webware("cargo check --message-format=json").stdout)[0];
    assert_eq!(error["spans"][0]["file_name"], "lib.web");
    assert_marks(&error["spans"][0], &scratch.text("lib.web"), "/");
    scratch.write("lib.web", LIB.replace("/ 2", "- 4"));
    scratch.webware("cargo test --lib").says("panicked at lib.web:14:1:");

    scratch.write("lib.web", LIB.replace("@<Halve@>=", "@<Half@>="));
    let found = messages(&scratch.webware("cargo check --message-format=json").stdout);
    assert_eq!([&found[0]["level"], &found[1]["level"]], ["error", "warning"]);
    assert_marks(&found[0]["spans"][0], &scratch.text("lib.web"), "@<Halve@>");

    scratch.write("lib.web", LIB.replace("pub fn half", "pub mod extra;\npub fn half"));
    assert_eq!(scratch.cargo_in("", "check").says("extra").status, Some(101));
    scratch.write("extra.web", "% dialect: rust\n@ @(extra.rs@>=\npub fn extra() {}\n");
    scratch.cargo_in("", "check").ok();
}

#[test]
fn an_edit_under_target_is_never_dropped_in_silence() {
    let scratch = scripted("guarded");
    let file = tangled(&scratch, "guarded");
    scratch.edit("lib.web", "fn odd", "fn uneven").cargo_in("", "check").ok();
    assert!(file.metadata().unwrap().permissions().readonly());
    make_writable(&file);
    scratch.edit(file.to_str().unwrap(), "number / 2", "number >> 1");
    for job in ["build --check", "build", "cargo clean -p guarded"] {
        scratch.webware(job).failed().says("has edits that are not in lib.web");
    }
    for job in ["cargo check", "run true"] {
        scratch.webware(job).ok().says("has edits that are not in lib.web").says("a copy is kept");
    }
    scratch.edit("lib.web", "half(3), 1", "half(5), 2").webware("untangle").ok();
    assert_eq!(
        scratch.text("lib.web"),
        LIB.replace("fn odd", "fn uneven").replace("/ 2", ">> 1").replace("(3), 1", "(5), 2")
    );
    scratch.webware("cargo check").ok();
    scratch.webware("build --check").ok();
    scratch.webware("cargo clean -p guarded").ok();
    assert!(!file.exists());
}

#[test]
fn what_cargo_fix_changes_reaches_the_web() {
    let scratch = scripted("fixed");
    scratch.edit("lib.web", "number / 2", "let mut two = 2;\nnumber / two");
    scratch.webware("cargo fix --lib --allow-no-vcs").ok().says("into lib.web");
    assert_eq!(scratch.text("lib.web"), LIB.replace("number / 2", "let two = 2;\nnumber / two"));
    assert!(tangled(&scratch, "fixed").metadata().unwrap().permissions().readonly());
}

/// The list is as every tangler since the first has written it.
#[test]
fn an_out_dir_is_found_in_any_layout() {
    let (scratch, text) = (scripted("laid"), "pub fn f() {}\n");
    scratch.write("lib.web", format!("% dialect: rust\n@ @(lib.rs@>=\n{text}"));
    let (web, print) = (scratch.path("lib.web"), webware_tangle::fingerprint(text.as_bytes()));
    let out = "built/x86_64/debug/build/laid/0123/out";
    let list = |print: u64| format!("lib.rs\t{}\t{print:016x}\n", web.display());
    scratch.write(&format!("{out}/webware-files.txt"), list(print));
    scratch.write(&format!("{out}/lib.rs"), "pub fn g() {}\n");
    let mut untangle = scratch.command(ours("webware"));
    Run::of(for_cargo(&mut untangle).env("CARGO_TARGET_DIR", "built").arg("untangle")).ok();
    assert!(fs::read_to_string(&web).unwrap().contains("fn g"));
    let print = webware_tangle::fingerprint(b"pub fn g() {}\n");
    assert_eq!(scratch.text(&format!("{out}/webware-files.txt")), list(print));
}
