//! Files that are large, deep or endless.

use crate::with;

#[test]
fn a_file_that_doubles_itself_is_refused() {
    let levels: String = (0..60).map(|n| format!("<<{n}>>=\n<<{0}>><<{0}>>\n", n + 1)).collect();
    let scratch = with(format!("{levels}<<60>>=\n{}\n", "x".repeat(10_000)));
    let run = scratch.run_capped(2000, 30, "notangle", &["-R0", "a.nw"]).failed();
    assert!(run.stdout.is_empty() && run.stderr.contains("128 MiB"), "{}", run.stderr);
}

#[test]
fn deep_nesting_and_long_lines_need_no_stack() {
    let levels: String = (0..30_000).map(|n| format!("<<{n}>>=\n<<{}>>\n", n + 1)).collect();
    let line = "<< [[ ".repeat(100_000);
    let scratch = with(format!("{levels}<<30000>>=\n{line}\n"));
    assert_eq!(scratch.run_capped(2000, 30, "notangle", &["-R0", "a.nw"]).ok().stdout, line + "\n");
}

#[test]
fn latex_that_runs_away_is_shown_as_source() {
    let lists = "\\begin{itemize}\\item ".repeat(2000);
    let scratch =
        with(format!("@ \\newcommand\\a{{\\a\\a}}\\a\n@ {lists}\n{}", "@ x\n".repeat(500)));
    let run = scratch.run_capped(4000, 30, "weave", &["--format", "html", "a.nw"]).ok();
    assert!(run.stderr.contains("untranslated"), "{}", run.stderr);
}
