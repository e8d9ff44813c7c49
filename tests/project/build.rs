//! `webware build`.

use std::fs;
use std::time::SystemTime;

use crate::common::{Run, Scratch};
use crate::{WEB, project};

#[test]
fn check_writes_nothing_and_fails_until_the_files_are_current() {
    let scratch = project(WEB);
    scratch.webware("build --check").failed().says("src/main.rs is missing");
    assert_eq!(scratch.names(), ["main.web", "webware.toml"]);
    scratch.webware("build").ok();
    scratch.webware("build --check").ok();
    scratch.edit("main.web", "world", "moon");
    scratch.webware("build --check").failed().says("out of date");
    assert!(scratch.text("src/main.rs").contains("world"));
    scratch.webware_in("src", "build").ok();
    assert!(scratch.text("src/main.rs").contains("moon"));
}

#[test]
fn an_unchanged_file_keeps_its_time() {
    let scratch = project(WEB);
    scratch.webware("build").ok();
    let path = scratch.path("src/main.rs");
    let file = fs::File::options().write(true).open(&path).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    scratch.edit("main.web", "The prose", "Other prose").webware("build").ok();
    assert_eq!(fs::metadata(path).unwrap().modified().unwrap(), SystemTime::UNIX_EPOCH);
}

#[test]
fn an_edit_is_overwritten_only_by_force() {
    let scratch = project(WEB);
    scratch.webware("build").ok();
    scratch.edit("src/main.rs", "world", "moon");
    scratch.webware("build").failed().says("webware untangle");
    scratch.edit("main.web", "Hello", "Goodbye");
    scratch.webware("build").failed().says("both changed");
    fs::remove_dir_all(scratch.path(".webware")).unwrap();
    scratch.webware("build").failed().says("nothing records which changed");
    assert!(scratch.text("src/main.rs").contains("moon"));
    scratch.webware("build --force").ok();
    assert!(scratch.text("src/main.rs").contains("world"));
}

#[test]
fn an_error_in_one_web_stops_every_file() {
    let scratch = project(WEB);
    scratch.write("other.web", "% dialect: rust\n@ @(b.rs@>=\n@<Missing@>\n");
    scratch.webware("build").failed().says("other.web:3:1");
    scratch.write("other.web", WEB);
    scratch.webware("build").failed().says("main.web and other.web both write src/main.rs");
    assert_eq!(scratch.names(), ["main.web", "other.web", "webware.toml"]);
}

#[test]
fn a_checkout_with_carriage_returns_is_current() {
    let scratch = project(WEB);
    scratch.webware("build").ok();
    scratch.edit("src/main.rs", "\n", "\r\n").edit("main.web", "\n", "\r\n");
    scratch.webware("build --check").ok();
}

pub fn commit(scratch: &Scratch) {
    for line in
        ["init -q", "add .", "-c user.name=test -c user.email=test@example.com commit -qm test"]
    {
        let mut git = scratch.command("git");
        Run::of(git.env("GIT_CONFIG_GLOBAL", "").args(line.split(' '))).ok();
    }
}

#[test]
#[ignore = "needs Git"]
fn after_a_clone_or_a_pull_the_last_commit_says_what_changed() {
    let scratch = project(WEB);
    scratch.webware("build").ok();
    commit(&scratch);
    fs::remove_dir_all(scratch.path(".webware")).unwrap();
    scratch.edit("main.web", "world", "moon").webware("build").ok();
    assert!(scratch.text("src/main.rs").contains("moon"));

    // A pull changes both behind the ledger's back.
    scratch.edit("main.web", "moon", "sun").edit("src/main.rs", "moon", "sun");
    commit(&scratch);
    scratch.edit("src/main.rs", "Hello", "Goodbye");
    scratch.webware("build").failed().says("has edits");
    scratch.webware("untangle").ok();
    assert_eq!(scratch.text("main.web"), WEB.replace("world", "sun").replace("Hello", "Goodbye"));

    // A web that was committed without its file is no base.
    commit(scratch.edit("main.web", "sun", "star"));
    scratch.edit("src/main.rs", "name", "whom");
    scratch.webware("untangle").failed().says("star").says("whom");
}
