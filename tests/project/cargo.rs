//! `webware cargo`.

use serde_json::Value;

use crate::common::{Run, Scratch};
use crate::{WEB, project};

/// The compiler's messages in the output of `--message-format=json`, every line of which is JSON.
pub fn messages(stdout: &str) -> Vec<Value> {
    let records = stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let messages = records.filter(|record| record["reason"] == "compiler-message");
    messages.map(|record| record["message"].clone()).collect()
}

/// Asserts that every way in which `span` gives its place leads to `marked` in `web`.
#[track_caller]
pub fn assert_marks(span: &Value, web: &str, marked: &str) {
    let number = |key: &str| span[key].as_u64().unwrap() as usize;
    assert_eq!(&web[number("byte_start")..number("byte_end")], marked);
    let line = web.lines().nth(number("line_start") - 1).unwrap();
    assert_eq!(span["text"][0]["text"], line);
    let columns = line.chars().take(number("column_end") - 1).skip(number("column_start") - 1);
    assert_eq!(columns.collect::<String>(), marked);
}

/// A crate whose `src` is tangled by `webware`. It has no dependencies, and so builds at once.
pub fn plain_crate(name: &str, web: &str) -> Scratch {
    let scratch = project(web);
    scratch.write(
        "Cargo.toml",
        format!("[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n"),
    );
    scratch
}

#[test]
fn an_error_of_the_web_itself_comes_in_the_format_that_was_asked_for() {
    let web = WEB.replace("    @<Greet@>", "    /* é */ @<Gret@>");
    let scratch = plain_crate("misspelt", &web);
    let check = || {
        let run = scratch.webware("cargo check --message-format=json").failed();
        assert_eq!(run.stderr, "");
        run.stdout.lines().map(|line| line.parse().unwrap()).collect::<Vec<Value>>()
    };
    let never_tangled = check().remove(0);
    assert!(never_tangled["package_id"].is_string() && never_tangled["target"].is_object());
    scratch.write("main.web", WEB).webware("build").ok();
    scratch.write("main.web", &web);
    let records = check();
    let error = &records[0]["message"];
    assert_eq!(records[0]["target"]["name"], "misspelt");
    assert!(records[0]["package_id"].as_str().unwrap().contains("misspelt"));
    assert_eq!(error["spans"][0]["file_name"], "main.web");
    assert_marks(&error["spans"][0], &web, "@<Gret@>");
    assert_eq!(error["children"][0]["message"], "did you mean `Greet`?");
    assert!(error["rendered"].as_str().unwrap().contains("--> main.web:5:13"));
    assert_eq!(records.last().unwrap()["success"], false);
    let run = scratch.webware("cargo check --message-format=short").failed();
    assert_eq!(run.says("main.web:5:13: error: the section name `Gret`").stdout, "");
}

#[test]
fn a_message_is_drawn_with_the_lines_of_the_web() {
    let web = "% dialect: rust
@ @(main.rs@>=
macro_rules! half {
    ($n:expr) => {
        @<Halve@>
    };
}

fn main() {
    let count = std::env::args().count();
    if count > 0 {
        @<Change it@>
    }
}

@ Prose between.
@<Change it@>=
count = half!(4);
@ @<Halve@>=
$n / 2
";
    let scratch = plain_crate("drawn", web);
    let run = scratch.webware("cargo check --quiet");
    assert_eq!((run.status, run.stdout.as_str()), (Some(101), ""));
    insta::assert_snapshot!(run.stderr.split("\n\n").next().unwrap());
    scratch.webware("cargo check --message-format short").says("main.web:18:1: error[E0384]");
    scratch
        .edit("main.web", "$n / 2", "$n / ()")
        .webware("cargo check")
        .says("main.web:20:4")
        .says("in this macro invocation");
}

#[test]
#[ignore = "needs Clippy"]
fn a_suggestion_can_be_applied_only_if_it_lies_in_one_section() {
    let web = "% dialect: rust\n@ @(main.rs@>=\nfn main() {\n    let v = vec![1; std::env::args().count()];\n    @<Use it@>\n}
@ @<Use it@>=\nprintln!(\"{}\", v.len() == 0);\nprintln!(\"{}\", @<Length@> == 0);\n@ @<Length@>=\nv.len()\n";
    let scratch = plain_crate("linted", web);
    let found = messages(&scratch.webware("cargo clippy --message-format=json").ok().stdout);
    let suggestion = |message: &Value| {
        let mut children = message["children"].as_array().unwrap().iter();
        children.find_map(|child| child["spans"].get(0).cloned()).unwrap()
    };
    assert_eq!(found[0]["code"]["code"], "clippy::len_zero");
    assert_marks(&suggestion(&found[0]), web, "v.len() == 0");
    assert_eq!(suggestion(&found[0])["suggested_replacement"], "v.is_empty()");
    assert_eq!(suggestion(&found[1])["suggested_replacement"], Value::Null);
    assert_eq!(suggestion(&found[1])["label"], "write `v.is_empty()`");
}

#[test]
fn a_program_keeps_its_output_its_arguments_and_its_status() {
    let code = "print!(\"{{\\\"reason\\\":\\\"src/main.rs:1:1\\\"}}{:?}\", std::env::args().nth(1));\ndbg!(name);\nstd::process::exit(7);";
    let scratch = plain_crate("running", &WEB.replace("println!(\"Hello, {name}\");", code));
    let run = scratch.webware("cargo run -q -- --message-format=json");
    assert_eq!(run.stdout, r#"{"reason":"src/main.rs:1:1"}Some("--message-format=json")"#);
    assert_eq!((run.status, run.stderr.as_str()), (Some(7), "[main.web:12:1] name = \"world\"\n"));
}

#[test]
fn the_places_in_test_names_and_in_types_move_too() {
    let web = "% dialect: rust\n@ @(lib.rs@>=\n@<F@>\n@ @<F@>=\n/// ```\n/// panic!();\n/// ```\npub fn f() {}\n";
    let scratch = plain_crate("documented", web);
    scratch.webware("cargo test --doc").says("test main.web - f (line 5) ... FAILED");
    scratch.edit("main.web", "f() {}", "f() -> u8 { || 1 }");
    scratch.webware("cargo check").says("{closure@main.web:8:20: 8:22}");
}

#[test]
fn an_edited_file_is_compiled_as_it_is() {
    let scratch = plain_crate("edited", WEB);
    scratch.webware("build").ok();
    scratch.edit("src/main.rs", "\"world\"", "nobody");
    scratch
        .webware("cargo check")
        .says("has edits that are not in main.web")
        .says("--> src/main.rs:2:16");
}

#[test]
fn words_after_the_first_argument_of_a_program_are_its_own() {
    let code = "print!(\"{name} {:?}\", Vec::from_iter(std::env::args().skip(1)).join(\" \"));";
    let scratch = plain_crate("worded", &WEB.replace("println!(\"Hello, {name}\");", code));
    let run = scratch.webware("cargo run -q --bin worded x --message-format y --manifest-path z");
    assert_eq!(run.ok().stdout, "world \"x --message-format y --manifest-path z\"");

    let aliases = "[alias]\ngo = ['r', '-q', '--', 'a b']\nagain = 'go c'\nround = 'round'\n";
    scratch.write(".cargo/config.toml", aliases).edit("main.web", "world", "moon");
    assert_eq!(scratch.webware("cargo again d").ok().stdout, "moon \"a b c d\"");
    scratch.edit("main.web", "\"moon\"", "moon").webware("cargo go").says("10 | let name = moon;");
    scratch.webware("cargo round").says("recursive");
}

#[test]
fn every_subcommand_tangles_first() {
    let scratch = plain_crate("installed", WEB);
    scratch.webware("cargo tree").ok();
    scratch.edit("main.web", "world", "moon");
    let line = format!("cargo install -q --debug --path {} --root .", scratch.path("").display());
    let elsewhere = Scratch::new();
    elsewhere.webware(&line).ok();
    let run = Run::of(&mut elsewhere.command(elsewhere.path("bin/installed")));
    assert_eq!(run.ok().stdout, "Hello, moon\n");

    // A broken web does not stand in the way of what reads no code.
    scratch.edit("main.web", "    @<Greet@>", "    @<Gret@>");
    scratch.webware("cargo install --path . --root .").failed().says("never defined");
    let run = scratch.webware("cargo metadata --format-version=1").ok().says("never defined");
    assert!(run.stdout.parse::<Value>().is_ok());
}

#[test]
#[ignore = "needs Clippy and rustfmt"]
fn what_fix_and_fmt_change_reaches_the_web() {
    let web = "% dialect: rust\n@ @(lib.rs@>=\npub fn f() -> u8 {\n    @<One@>\n}\n\nfn unused() {}\n@ @<One@>=\nlet mut one = 1 ;\nreturn one;\n";
    let scratch = plain_crate("mended", web);
    scratch.webware("cargo fix --allow-no-vcs").ok().says("--> main.web:7:4");
    assert_eq!(scratch.text("main.web"), web.replace("mut ", ""));
    scratch.webware("cargo fmt").ok();
    assert!(scratch.text("main.web").contains("one = 1;"));
    scratch.webware("cargo clippy --fix --allow-no-vcs").ok();
    assert!(!scratch.text("main.web").contains("return"));
    scratch.webware("build --check").ok();
}
