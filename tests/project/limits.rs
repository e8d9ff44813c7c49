//! The limits of `untangle`, `fmt` and `cargo`.

use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use crate::common::{Run, Scratch, ours};
use crate::{WEB, project};

/// `webware`, with a shell script on its path in place of `program`.
fn with_stand_in(scratch: &Scratch, program: &str, script: &str) -> Command {
    let name = format!("bin/{program}");
    scratch.write(&name, format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(scratch.path(&name), PermissionsExt::from_mode(0o755)).unwrap();
    let mut command = scratch.command(ours("webware"));
    command.env("PATH", format!("{}:/usr/bin:/bin", scratch.path("bin").display()));
    command.env_remove("RUSTFMT");
    command
}

#[test]
fn a_rewrite_too_long_to_compare_by_words_still_comes_back() {
    let words = |letter| (0..20_001).map(|n| format!("{letter}{n} ")).collect::<String>() + ";";
    let web = |letter| WEB.replace("let name = \"world\";", &words(letter));
    let scratch = project(&web('a'));
    scratch.webware("build").ok();
    scratch.edit("src/main.rs", &words('a'), &words('b'));
    scratch.run_capped(1024, 10, "webware", &["untangle"]).ok();
    assert!(scratch.text("main.web") == web('b'));
}

#[test]
fn untangle_reports_200_faults_of_a_file() {
    let uses: String = (0..250).map(|n| format!("        @<S{n}@>\n")).collect();
    let section = |n| format!("@ @<S{n}@>=\na{n}();\nb{n}();\nc{n}();\n");
    let sections: String = (0..250).map(section).collect();
    let scratch =
        project(&format!("% dialect: rust\n@ @(a.rs@>=\nfn f() {{\n{uses}}}\n{sections}"));
    scratch.webware("build").ok();
    scratch.edit("src/a.rs", "        b", "b");
    let run = scratch.run_capped(1024, 10, "webware", &["untangle"]).failed();
    assert_eq!(run.stderr.matches("error: line").count(), 200);
}

#[test]
fn a_formatter_that_never_rests_gets_four_runs_in_each_of_five_passes() {
    let scratch = project(WEB);
    let mut webware = with_stand_in(&scratch, "rustfmt", "echo >> runs; sed 's/let /let  /'");
    Run::of(webware.arg("fmt")).failed().says("do not fit the sections of main.web");
    assert_eq!(scratch.text("runs").len(), 4 * 5);
    assert_eq!(scratch.text("main.web"), WEB);
}

/// Asserts that `length` bytes of an unfinished line arrive while the program still waits for input.
fn assert_passed_on(script: &str, length: usize) {
    let scratch = Scratch::new();
    let script = format!("[ $1 = run ] || exit\n{script}\nread answer");
    let mut webware = with_stand_in(&scratch, "cargo", &script);
    webware.args(["cargo", "run"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = webware.spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, receiver) = std::sync::mpsc::channel();
    let reader = std::thread::spawn(move || {
        sender.send(output.read_exact(&mut vec![0; length]).is_ok()).unwrap();
        output.read_to_end(&mut Vec::new()).unwrap();
    });
    let arrived = receiver.recv_timeout(std::time::Duration::from_secs(60));
    input.write_all(b"yes\n").unwrap();
    reader.join().unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(arrived, Ok(true));
}

#[test]
fn a_prompt_is_not_held_back() {
    assert_passed_on("printf 'Go on? '", 7);
}

#[test]
fn nor_is_a_record_of_over_16_mebibytes() {
    assert_passed_on("printf '{\"reason\"'; head -c 17000000 /dev/zero", 16 << 20);
}
