//! The crate as a whole: Cargo builds it, rustfmt leaves it alone, and a build script can make it.

use crate::Compiled;
use crate::common::{Run, Scratch};

const WEB: &str = "@ A greeting.
@p program hello(output);
begin write_ln('Hello, this line is long enough ', \"to be\":1, ' wrapped by rustfmt', 1 + 1:2, '.')
end.
";
const GREETING: &str = "Hello, this line is long enough 256 wrapped by rustfmt 2.\n";

#[test]
fn cargo_builds_it_offline_inside_another_workspace() {
    let scratch = Scratch::new();
    scratch.write("Cargo.toml", "[workspace]\n").write("my hello.web", WEB);
    scratch.run("tangle", &["--crate", "made/here", "my hello.web"]).ok();
    assert!(!scratch.text("made/here/src/program.rs").contains("unsafe"));
    let cargo = |arguments: &[&str]| {
        let mut command = scratch.command(env!("CARGO"));
        command.env("CARGO_TARGET_DIR", scratch.path("target"));
        Run::of(command.current_dir(scratch.path("made/here")).args(arguments)).ok()
    };
    let run = cargo(&["run", "--offline", "--quiet", "--bin", "my-hello"]);
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), (GREETING, ""));
    assert_eq!(scratch.text("made/here/Cargo.lock").matches("[[package]]").count(), 1);
}

#[test]
#[ignore = "needs rustfmt"]
fn rustfmt_leaves_it_alone() {
    let scratch = Scratch::new();
    scratch.write("hello.web", WEB).run("tangle", &["--crate", ".", "hello.web"]).ok();
    Run::of(scratch.command(env!("CARGO")).args(["fmt", "--check"])).ok();
}

#[test]
fn rustfmt_is_not_needed() {
    let scratch = Scratch::new();
    scratch.write("hello.web", WEB);
    let mut tangle = scratch.command(crate::common::ours("tangle"));
    Run::of(tangle.env("PATH", "").args(["--crate", "out", "hello.web"])).ok();
    assert!(scratch.text("out/src/program.rs").contains("fn hello(&mut self) {\n"));
}

#[test]
fn only_an_earlier_translation_is_replaced() {
    let scratch = Scratch::new();
    scratch.write("hello.web", WEB).write("mine/src/main.rs", "fn main() {}\n");
    let run = scratch.run("tangle", &["--crate", "mine", "hello.web"]).failed();
    assert!(run.stderr.contains("main.rs was not written by `tangle --crate`"), "{}", run.stderr);
    assert_eq!(scratch.text("mine/src/main.rs"), "fn main() {}\n");
    assert!(!scratch.path("mine/Cargo.toml").exists());

    scratch.run("tangle", &["--crate", "out", "hello.web"]).ok();
    scratch.write("hello.web", WEB.replace("Hello,", "Goodbye,"));
    scratch.run("tangle", &["--crate", "out", "hello.web"]).ok();
    assert!(scratch.text("out/src/program.rs").contains("Goodbye,"));
}

/// Runs itself again in the part of the build script, which spares Cargo a build of this library.
#[test]
fn a_build_script_translates_a_web() {
    match std::env::var("AS_BUILD_SCRIPT").as_deref() {
        Ok("checked") => return webware_pascal::build_checked("hello.web", &["hello.ch"]),
        Ok(_) => return webware_pascal::build("hello.web", &["hello.ch"]),
        Err(_) => {}
    }
    let scratch = Scratch::new();
    let script = |mode: &str, statement: &str| {
        scratch.write("hello.ch", format!("@x\nend.\n@y\n; {statement} end.\n@z\n"));
        let mut command = scratch.command(std::env::current_exe().unwrap());
        command.env("AS_BUILD_SCRIPT", mode).env("OUT_DIR", scratch.path("out"));
        Run::of(command.args(["--nocapture", "a_build_script_translates_a_web"]))
    };
    scratch.write("hello.web", WEB);
    script("checked", "write(maxint + 1)").ok();
    assert!(scratch.text("out/hello/program.rs").contains("checks::add(2147483647, 1)"));
    assert!(script("plain", "oops").failed().stderr.contains("hello.ch:4:3"));
    let said = script("plain", "write(1 div (1 - 1))").ok().stdout;
    assert!(said.contains("cargo::rerun-if-changed=hello.web\n"), "{said}");
    assert!(said.contains("cargo::rerun-if-changed=hello.ch\n"), "{said}");

    scratch.write("main.rs", r#"include!(concat!(env!("OUT_DIR"), "/hello/main.rs"));"#);
    let run = Compiled::of(scratch, "main.rs").run(&[], "").failed();
    assert_eq!(run.stdout, GREETING);
    assert_eq!(run.stderr, "hello: section 1: division by zero\n");
}
