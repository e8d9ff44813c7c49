//! Webs beyond TeX Live's capacities, and webs that run away.

use crate::with_web;

/// Too many sections, names, identifiers and lines, in too deep a nest, with too long a line.
#[test]
fn tex_lives_capacities_do_not_apply() {
    let step = |n| format!("@ @<Step {n}.@>=\n\n\n\n\nint word{n}; @<Step {}.@>\n", n + 1);
    let steps: String = (0..12_000).map(step).collect();
    let long = "x+".repeat(10_000);
    let scratch =
        with_web(&format!("@ @c @<Step 0.@>\n{steps}@ @<Step 12000.@>= {long}\"{long}\";\n"));
    scratch.run_capped(2000, 30, "ctangle", &["a"]).ok();
    assert!(scratch.text("a.c").contains(&format!("#line 72002 \"a.w\"\n{long}\"{long}\";")));
    scratch.run_capped(2000, 30, "cweave", &["a"]).ok();
    assert!(scratch.text("a.idx").contains("\\I\\\\{word11999}, \\[12001].\n"));
}

/// Each of these would take minutes if a step were quadratic, or the stack if one were recursive.
#[test]
fn one_huge_section_takes_linear_time() {
    let types: String = (0..20_000).map(|n| format!("typedef T{n} T{}; ", n + 1)).collect();
    let (open, close) = ("{(".repeat(50_000), ")}".repeat(50_000));
    let scratch =
        with_web(&format!("@s T0 int\n@ @c {types} {open}{}1{close}\n", "1'1+".repeat(50_000)));
    scratch.run_capped(2000, 20, "ctangle", &["a"]).ok();
    scratch.run_capped(2000, 20, "cweave", &["a"]).ok();
    assert!(scratch.text("a.idx").contains("\\I\\&{T20000}, \\[1].\n"));
}

#[test]
fn doubling_is_refused() {
    let step = |n| format!("@ @<{n}.@>= @<{0}.@> @<{0}.@>\n", n + 1);
    let steps: String = (0..60).map(step).collect();
    let leaf = "\"".to_owned() + &"x".repeat(4000) + "\"";
    let scratch = with_web(&format!("@ @c @<0.@>\n{steps}@ @<60.@>= {leaf}\n"));
    let run = scratch.run_capped(2000, 30, "ctangle", &["a"]).failed();
    assert!(run.stderr.contains("the expansion is too large"), "{}", run.stderr);
    assert_eq!(scratch.names(), ["a.w"]);
}
