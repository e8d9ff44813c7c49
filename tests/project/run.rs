//! `webware run`, `#line`, and the signals of programs that we run.

use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Stdio};

use crate::cargo::plain_crate;
use crate::common::{Run, Scratch, ours};
use crate::{MANIFEST, WEB, for_cargo, project};

const C: &str = "% dialect: c
@* Squares.
@(main.c@>=
#include <stdio.h>
int main(void) {
    int side = 3;
    @<Print the square@>
    return 0;
}

@ Prose.
@<Print the square@>=
int square = side * side;
printf(\"%d\\n\", square);
";

fn shell(scratch: &Scratch, script: &str) -> Command {
    let mut command = scratch.command(ours("webware"));
    command.args(["run", "sh", "-c", script]);
    command
}

#[test]
fn places_move_in_every_usual_form_and_other_text_stays() {
    let scratch = project(C);
    let whole = scratch.path("src/main.c").display().to_string();
    scratch.write("notes/other.c", "");
    for (given, shown) in [
        ("src/main.c:4:9: error", "main.web:13:5: error"),
        ("from ./src/main.c:1,", "from main.web:4,"),
        ("\x1b[01m\x1b[Ksrc/main.c:5:5:", "\x1b[01m\x1b[Kmain.web:14:1:"),
        (&format!("  File \"{whole}\", line 4, in f"), "  File \"main.web\", line 13, in f"),
        ("src/main.c: line 3: oops (src/main.c:6)", "main.web: line 6: oops (main.web:8)"),
        ("main.c:4: after a cd", "main.web:13: after a cd"),
        (
            "src/main.c:4: x\n    4 | int\n      | ^\n5 | y",
            "main.web:13: x\n   13 | int\n      | ^\n14 | y",
        ),
        ("12:30 notes/other.c:1 src/main.c:99 xsrc/main.c:1\n4 | a", ""),
    ] {
        let run =
            Run::of(shell(&scratch, "printf %s \"$0\"; printf %s \"$0\" >&2").arg(given)).ok();
        let shown = if shown.is_empty() { given } else { shown };
        assert_eq!([run.stdout, run.stderr], [shown, shown]);
    }
    let bytes = shell(&scratch, r"printf '\377\0\r\n'").output().unwrap().stdout;
    assert_eq!(bytes, b"\xff\0\r\n");
}

#[test]
fn a_name_that_two_files_have_is_not_guessed_at() {
    let scratch = project(C);
    scratch.write("vendor/main.c", "");
    assert_eq!(scratch.webware("run echo main.c:4").ok().stdout, "main.c:4\n");
}

#[test]
fn the_status_is_kept_and_nothing_runs_after_an_error() {
    let scratch = project(C);
    assert_eq!(Run::of(&mut shell(&scratch, "exit 7")).status, Some(7));
    assert_eq!(shell(&scratch, "kill -TERM $$").status().unwrap().signal(), Some(15));
    scratch.webware("run no-such-program").failed().says("cannot run no-such-program");
    scratch.edit("main.web", "    @<Print the square@>", "    @<Print@>");
    scratch.webware("run touch ran").failed().says("main.web:7:5");
    assert!(!scratch.path("ran").exists());
}

#[test]
fn streams_that_meet_keep_their_order() {
    let scratch = project(C);
    let script = "\"$0\" run sh -c 'for n in $(seq 200); do echo $n; echo $n >&2; done' 2>&1";
    let run = Run::of(scratch.command("sh").args(["-c", script]).arg(ours("webware"))).ok();
    assert_eq!(run.stdout, (1..=200).map(|n| format!("{n}\n{n}\n")).collect::<String>());
}

/// Starts `command` as a terminal would, signals it once it has written a line, and gives the rest.
fn signalled(command: &mut Command, signal: &str, to_group: bool) -> (Option<i32>, String) {
    let mut child = command.stdout(Stdio::piped()).process_group(0).spawn().unwrap();
    let (mut output, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    output.read_line(&mut String::new()).unwrap();
    let script = format!("kill -{signal} {}{}", if to_group { "-" } else { "" }, child.id());
    Run::of(Command::new("sh").args(["-c", &script])).ok();
    output.read_to_string(&mut text).unwrap();
    (child.wait().unwrap().code(), text)
}

/// A program that counts the signals it gets, from the first until half a second later.
const COUNTER: &str = "use std::sync::atomic::{AtomicI32, Ordering::SeqCst};
static COUNT: AtomicI32 = AtomicI32::new(0);
extern \"C\" fn count(_: i32) { COUNT.fetch_add(1, SeqCst); }
unsafe extern \"C\" { fn signal(number: i32, handler: extern \"C\" fn(i32)) -> usize; }
let pause = |time| std::thread::sleep(std::time::Duration::from_millis(time));
unsafe { signal(2, count); signal(15, count); }
println!(\"{name}\");
(0..6000).take_while(|_| COUNT.load(SeqCst) == 0).for_each(|_| pause(10));
pause(500);
println!(\"{} signal\", COUNT.load(SeqCst));
std::process::exit(3);";

#[test]
fn a_program_gets_each_signal_once_and_may_finish() {
    let scratch = plain_crate("counter", &WEB.replace("println!(\"Hello, {name}\");", COUNTER));
    for (line, signal, to_group) in [
        ("cargo run -q", "INT", true),
        ("cargo run -q", "TERM", false),
        ("run cargo run -q", "INT", false),
    ] {
        let mut webware = scratch.command(ours("webware"));
        let ended = signalled(for_cargo(&mut webware).args(line.split(' ')), signal, to_group);
        assert_eq!(ended, (Some(3), "1 signal\n".into()), "{line}: {signal}");
    }
}

#[test]
#[ignore = "needs gcc and make"]
fn gcc_and_make_point_into_the_webs() {
    let scratch = project(&C.replace("side * side", "side * sid"));
    scratch.write("rules.web", "% dialect: text\n@* Rules.\n@(Makefile@>=\nall:\n\tgcc main.c\n");
    let run = scratch.webware("run gcc -c src/main.c").failed();
    run.says("main.web:13:21: error").says("   13 |     int square");
    let run = scratch.webware("run make -C src").says("rules.web:5: all] Error 1");
    assert_eq!(run.says("main.web:13:21: error").status, Some(2));

    // Here only what make says of its folders can tell the two files of each name apart.
    scratch.write("main.c", "").write("Makefile", "\nall:\n\t$(MAKE) -C src\n");
    let mut merged = scratch.command("sh");
    let run = Run::of(merged.args(["-c", "\"$0\" run make 2>&1"]).arg(ours("webware")));
    run.says("/main.web:13:21: error").says("/rules.web:5: all]").says("[Makefile:3: all]");
}

#[test]
#[ignore = "needs Python"]
fn so_does_a_traceback() {
    let scratch =
        project("% dialect: python\n@ @p\ndef f():\n    @<Fail@>\nf()\n@ @<Fail@>=\n1 / 0\n");
    let run = scratch.webware("run python3 src/main.py").failed();
    run.says("File \"main.web\", line 5, in <module>").says("File \"main.web\", line 7, in f");
}

fn with_directives() -> Scratch {
    let scratch = project(C);
    scratch.write("webware.toml", format!("{MANIFEST}line-directives = true\n"));
    scratch.webware("build").ok();
    scratch
}

#[test]
fn line_directives_are_the_same_from_any_folder_and_do_not_reach_the_web() {
    let scratch = with_directives();
    assert!(scratch.text("src/main.c").contains("#line 13 \"main.web\"\n"));
    scratch.webware_in("src", "build --check").ok();
    scratch.edit("src/main.c", "side = 3;", "side = 3;\n    side++;");
    scratch.edit("main.web", "Prose.", "More\nprose.").webware_in("src", "untangle").ok();
    let web = C.replace("side = 3;", "side = 3;\n    side++;").replace("Prose.", "More\nprose.");
    assert_eq!(scratch.text("main.web"), web);
    assert!(scratch.text("src/main.c").contains("#line 15 \"main.web\"\n"));
    scratch.webware("build --check").ok();
}

#[test]
fn tangle_writes_them_too() {
    let scratch = Scratch::new();
    scratch.write("main.web", C).tangle("main --line-directives");
    scratch.edit("main.c", "side * side", "side + side").webware("untangle").ok();
    assert_eq!(scratch.text("main.web"), C.replace("side * side", "side + side"));
    assert!(scratch.text("main.c").contains("#line 13 \"main.web\"\n"));
}

#[test]
#[ignore = "needs gcc and gdb"]
fn gdb_breaks_on_a_line_of_the_web() {
    let scratch = with_directives();
    scratch.webware("run gcc -g src/main.c -o squares").ok();
    let mut gdb = scratch.command("gdb");
    gdb.args(["-nx", "-batch", "-ex", "break main.web:14", "-ex", "run", "-ex", "print square"]);
    let run = Run::of(gdb.arg("./squares").env("DEBUGINFOD_URLS", "")).ok();
    run.says("main.web:14\n").says("14\tprintf").says("$1 = 9");
}
