//! A job that runs away must stop at a named limit, within a cap on memory and time.

use crate::common::{Run, ours};
use crate::job::{Job, Shows, metrics};

/// Runs `text` in extended INITEX, with one limit lowered so that it is reached soon.
fn capped(text: &str, setting: &str) -> Run {
    let job = Job::new();
    job.doc(text).write("tiny.tfm", metrics());
    let mut shell = job.isolate(job.command("/bin/sh"));
    shell.args(["-c", "ulimit -v 1500000; ulimit -t 60; exec \"$@\"", "sh"]).arg(ours("etex"));
    Run::of(shell.args([
        "-ini",
        "-interaction=nonstopmode",
        &format!("-cnf-line={setting}"),
        "*doc",
    ]))
}

#[track_caller]
fn reaches(setting: &str, report: &str, texts: &[&str]) {
    for text in texts {
        capped(text, setting).failed().shows(&format!("! TeX capacity exceeded, sorry [{report}"));
    }
}

const COUNTING: &str = r"\def\loop#1{\def\again{\advance\count0 1 #1\again}\again}";

#[test]
fn memory_runs_out() {
    let texts = [
        r"\def\a{x}\def\b{\edef\a{\a\a}\b}\b",
        r"\def\a#1{\a{#1#1}}\a x",
        r"\def\a{x\a}\edef\b{\a}",
        r"\def\a{\kern1pt\a}\hbox{\a}",
        r"\font\f=tiny \f \def\a{A\a}\hbox{\a}",
        r"\setbox0\hbox{}\def\a{\setbox0\hbox{\copy0\copy0}\a}\a",
        r"\def\a{\setbox0\hbox{\box0}\a}\a",
        r"\def\a{\write1{}\a}\a",
        r"\def\a{\iftrue\a}\a",
        r"\catcode`\$=3 \def\a{x\a}$\a",
        r"\def\a{\cr\a}\halign{#\cr\a}",
    ];
    reaches("main_memory=100000", "main memory size=100000]", &texts);
}

#[test]
fn the_stacks_fill() {
    reaches("stack_size=500", "input stack size=500]", &[r"\def\a{\a\relax}\a"]);
    reaches("param_size=100", "parameter stack size=100]", &[r"\def\a#1#2#3{\a123\relax}\a123"]);
    reaches(
        "max_in_open=15",
        "text input levels=15]",
        &[r"\input doc", r"\def\a{\scantokens{\a}}\a"],
    );
    reaches(
        "grouping_levels=255",
        "grouping levels=255]",
        &[r"\def\a{\begingroup\a}\a", r"\def\a{\hbox\bgroup\a}\let\bgroup={\a"],
    );
    reaches("nest_size=50", "semantic nest size=50]", &[r"\let\bgroup={\def\a{\hbox\bgroup\a}\a"]);
    reaches("save_size=1000", "save size=1000]", &[r"\begingroup\def\a{\aftergroup x\a}\a"]);
}

#[test]
fn recursion_stops_at_its_usual_depth_without_a_stack_overflow() {
    let texts = [
        r"\def\a{\number\a}\a",
        r"\def\a{\csname\a}\a",
        r"\def\a{\count\a}\a",
        r"\def\a{\numexpr\a}\count0=\a",
        r"\def\a{\expanded{\a}}\a",
    ];
    for text in texts {
        capped(text, "stack_size=1000000")
            .failed()
            .shows("capacity exceeded, sorry [expansion depth=10000]");
    }
}

#[test]
fn the_tables_fill() {
    let looping = |body| format!("{COUNTING}\\loop{{{body}}}");
    let names = looping(r"\expandafter\let\csname a long name \the\count0\endcsname\relax");
    reaches("hash_extra=0", "hash size=15000]", &[&names]);
    reaches("pool_size=40000", "pool size=", &[&names]);
    reaches("buf_size=1000", "buffer size=1000]", &[r"\def\a{x\a}\csname\a"]);
    let fonts = looping(r"\font\f=tiny at\count0 sp \ifnum\count0=60 \expandafter\end\fi");
    capped(&fonts, "font_max=50").failed().shows("not loaded: Not enough room left");
    reaches("font_mem_size=20000", "font memory=20000]", &[r"\fontdimen2000000000\nullfont=1pt"]);
}

#[test]
fn the_hyphenation_tables_fill() {
    let each = |command| format!(r"{COUNTING}\loop{{\{command}{{ab\romannumeral\count0 }}}}");
    reaches("hyph_size=700", "exception dictionary=700]", &[&each("hyphenation")]);
    reaches("trie_size=8000", "pattern memory=8000]", &[&each("patterns")]);
}

#[test]
fn a_line_that_is_too_long_is_refused() {
    capped(&"%".repeat(2000), "buf_size=1000").failed().shows("[buffer size=1000]");
}

#[test]
fn deep_boxes_can_be_copied_shown_shipped_and_dumped() {
    let nest = r"\def\a{\setbox0\hbox{\box0\vrule width1sp height1sp}\advance\count1 1 \ifnum\count1<20000 \expandafter\a\fi}\a";
    let text = format!(r"{nest}\showboxdepth=2000 \tracingoutput=1 \shipout\copy0 \dump");
    capped(&text, "").ok().shows("doc.dvi (1 page").shows("doc.efmt");
}

#[test]
fn a_sum_that_overflows_is_reported_and_the_file_stays_valid() {
    let far = r"\kern16383pt".repeat(4);
    capped(&format!(r"\shipout\hbox{{{far}\vrule width1pt height1pt}}"), "")
        .failed()
        .shows("! Dimensions overflow on this page.");
}
