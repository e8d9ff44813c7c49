//! Each limit is reached, and then passed, under a cap on memory and time.

use crate::common::{Run, Scratch, ours};
use crate::{messages, web_of};

/// Translates without rustfmt, which is not what is being tested.
fn capped(program: &str) -> Run {
    let scratch = Scratch::new();
    scratch.write("big.web", web_of(program));
    let script = "ulimit -v 1000000; ulimit -t 20; PATH= exec \"$0\" --crate out big.web";
    Run::of(scratch.command("sh").args(["-c", script]).arg(ours("tangle")))
}

fn assert_limit(program: impl Fn(usize) -> String, within: usize, beyond: usize, message: &str) {
    capped(&program(within)).ok();
    let said = capped(&program(beyond)).failed().stderr;
    assert!(said.contains(message), "{said}");
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|k| line(k) + "\n").collect()
}

#[test]
fn nesting() {
    let message = "nests more than 1000 levels deep";
    for (before, inner, after) in [
        ("begin\n", "", "end\n"),
        ("while b do\n", "", ""),
        ("if b then else\n", "", ""),
        ("case b of true:\n", "", "end\n"),
    ] {
        let program = |n| {
            format!(
                "program p; var b: boolean; begin {}{inner}{} end.",
                before.repeat(n),
                after.repeat(n)
            )
        };
        assert_limit(program, 995, 20_000, message);
    }
    for (before, after) in [("", "+i\n"), ("-\n", ""), ("a[\n", "]\n"), ("f(\n", ")\n")] {
        let declarations = "var i: integer; a: array[0..1] of integer; function f(k: integer): integer; begin f := k end;";
        let program = |n| {
            format!(
                "program p; {declarations} begin i := {}i{} end.",
                before.repeat(n),
                after.repeat(n)
            )
        };
        assert_limit(program, 995, 20_000, message);
    }
    let routines = |n| {
        format!("program p; {}{} begin end.", "procedure q;\n".repeat(n), "begin end;\n".repeat(n))
    };
    assert_limit(routines, 995, 20_000, message);
}

#[test]
fn nesting_of_types() {
    let types = |n| lines(n, |k| format!("t{k} = array[0..0] of t{};", k - 1));
    let program = |n| format!("program p; type t0 = char; {} begin end.", types(n));
    assert_limit(program, 32, 33, "this type nests more than 32 levels deep");
}

#[test]
fn memory() {
    let one = |n| format!("program p; type t = array[1..{n}] of char; begin end.");
    assert_limit(one, 1 << 30, (1 << 30) + 1, "would take more than 1 GiB");
    let two = |n| format!("program p; var a, b: array[1..{n}] of char; begin end.");
    assert_limit(two, 1 << 29, (1 << 29) + 1, "variables take more than 1 GiB");
}

#[test]
fn labels() {
    let program = |n| {
        let (labels, body) =
            (lines(n - 1, |k| format!("{k},")), lines(n - 1, |k| format!("{k}: goto {};", n - k)));
        format!("program p; label {labels} 0; begin {body} 0: end.")
    };
    assert_limit(program, 500, 501, "at most 500 labels");
}

#[test]
fn members_of_a_set() {
    let program = |n| format!("program p; type t = set of 0..{n}; begin end.");
    assert_limit(program, 255, 256, "within 0..255");
}

#[test]
fn errors() {
    let program = format!("program p; begin {} end.", "unknown;\n".repeat(1000));
    assert_eq!(messages(&program).len(), 20);
}
