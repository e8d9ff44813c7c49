//! The flags and variables that steer a job.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::common::Run;
use crate::job::{Job, PAGE, Shows};

#[test]
fn help_and_version_are_offered() {
    let job = Job::new();
    job.tex(&["-help"]).ok().shows("--output-directory").shows("etex -fmt=pdflatex paper");
    job.tex(&["--version"]).ok().shows(env!("CARGO_PKG_VERSION"));
    job.tex(&["-interaction=loud"]).failed().shows("batchmode");
    assert!(job.names().is_empty());
}

#[test]
fn what_is_not_offered_is_refused_plainly() {
    for flag in ["--ipc", "-ipc-start", "-enc", "-src-specials", "-src-specials=par"] {
        Job::new().doc("").tex(&[flag, "doc"]).failed().shows("not offered");
    }
}

#[test]
fn the_interaction_modes_differ_at_an_error() {
    let job = Job::new();
    job.doc("\\oops\n\\message{after}\\input absent\n\\message{rescued}");
    job.write("spare.tex", "");
    let under =
        |mode| job.typing("spare\n", &mut job.etex(&["-interaction", mode, "doc"])).failed();
    under("batchmode").lacks("Undefined");
    assert!(job.text("doc.log").contains("! Undefined control sequence."));
    under("nonstopmode").shows("after").lacks("rescued");
    under("scrollmode").shows("rescued");
    job.typing("x\n", &mut job.etex(&["-interaction=errorstopmode", "doc"]))
        .failed()
        .shows("\n? ")
        .lacks("after");
}

#[test]
fn errors_can_name_their_line_and_end_the_job() {
    let job = Job::new();
    job.doc("\\oops\n\\message{after}");
    for flag in ["--file-line-error-style", "-file-line-error"] {
        job.tex(&[flag, "-int=nonstopmode", "doc"])
            .failed()
            .shows("./doc.tex:2: Undefined control sequence.")
            .shows("after");
    }
    job.tex_with("file_line_error_style", "t", &["doc"]).failed().shows("doc.tex:2: ");
    job.tex_with("file_line_error_style", "t", &["-no-file-line-error", "doc"])
        .failed()
        .shows("! Undefined");
    job.tex(&["-halt-on-error", "-int=nonstopmode", "doc"]).failed().lacks("after");
}

#[test]
fn the_job_and_its_comment_can_be_named() {
    let job = Job::new();
    job.doc(&format!(r"\message{{[\jobname]}}{PAGE}"));
    job.tex(&["-jobname", "a b", "-output-comment=Hello", "doc"]).ok().shows(r#"["a b"]"#);
    assert_eq!(job.names(), ["a b.dvi", "a b.log", "doc.tex"]);
    assert_eq!(&job.bytes("a b.dvi")[14..20], b"\x05Hello");
}

#[test]
fn commands_may_stand_on_the_command_line_or_be_typed() {
    let job = Job::new();
    job.write("my file.tex", r"\message{inside}");
    job.tex(&["my file", r"\message{after}", r"\end"]).ok().shows("inside").shows("after");
    job.typing("\\message{typed}\r\n\\end\n", &mut job.etex(&[])).ok().shows("**").shows("typed");
    assert_eq!(job.names(), ["my file.log", "my file.tex", "texput.log"]);
    job.tex(&[]).failed().shows("End of file on the terminal");
}

#[test]
fn the_date_can_be_fixed() {
    let job = Job::new();
    job.doc(r"\message{[\the\year-\the\month-\the\day/\the\time] \pdfcreationdate}");
    let dated = |force| {
        Run::of(
            job.etex(&["doc"])
                .env("SOURCE_DATE_EPOCH", "1000000000")
                .env("FORCE_SOURCE_DATE", force)
                .env("TZ", "EST5"),
        )
    };
    dated("1").ok().shows("[2001-9-9/106] D:20010909014640Z");
    dated("0").ok().lacks("[2001").shows("D:20010909014640Z");
    job.tex_with("TZ", "EST5", &["doc"]).ok().shows("-05'00'");
    job.tex_with("SOURCE_DATE_EPOCH", "noon", &["doc"])
        .failed()
        .shows("SOURCE_DATE_EPOCH is `noon`");
}

#[test]
fn the_widths_of_the_transcript_can_be_set() {
    let job = Job::new();
    job.doc(&format!(r"\message{{{}}}", "x".repeat(150)));
    let longest =
        |run: Run| run.ok().stdout.lines().filter(|line| line.contains("xxx")).map(str::len).max();
    assert_eq!(longest(job.tex_with("max_print_line", "100", &["doc"])), Some(100));
    assert_eq!(longest(job.tex(&["-cnf-line=max_print_line=70", "doc"])), Some(70));
    job.doc(&format!(r"{0}\oops{0}", r"\relax".repeat(20)));
    let run = Run::of(
        job.etex(&["-interaction=nonstopmode", "doc"])
            .env("error_line", "50")
            .env("half_error_line", "30"),
    )
    .failed();
    let widths: Vec<_> =
        run.stdout.lines().filter(|line| line.contains("relax")).map(str::len).collect();
    assert_eq!(widths, [30, 50]);
}

#[test]
fn characters_can_be_translated() {
    let job = Job::new();
    job.write("swap.tcx", "0x41 0xe9 % A is read as e9, and e9 is written as A\n");
    job.doc(r"\message{[\number`A ^^e9^^c3^^a9]}");
    job.tex(&["doc"]).ok().shows("[65^^e9^^c3^^a9]");
    job.tex(&["--translate-file=swap", "doc"]).ok().shows("[233A^^c3^^a9]");
    job.tex(&["-8bit", "doc"]).ok().shows("é]");
    job.write("first.tex", "%&other -translate-file=swap.tcx\n\\input doc");
    job.tex(&["first"]).ok().shows("[233A");
    job.write("swap.tcx", "\n300\n");
    job.tex(&["--translate-file=swap", "doc"]).failed().shows("swap.tcx:2: expected");
    job.tex(&["--translate-file=absent", "doc"]).failed().shows("absent.tcx");
}

#[test]
fn mltex_adds_its_primitives() {
    let job = Job::new();
    job.doc(r"\message{[\meaning\charsubdef]}");
    job.tex(&["--ini", "doc"]).ok().shows("[undefined]");
    job.tex(&["--ini", "--mltex", "doc"]).ok().shows(r"[\charsubdef]");
    job.tex(&["--mltex", "doc"]).ok().shows(r"[\charsubdef]");
    job.tex(&["doc"]).ok().shows("[undefined]");
}

#[test]
fn the_editor_is_given_the_file_and_the_line() {
    let job = Job::new();
    job.script("edit", r#"echo "$1|$2" > edited"#);
    job.write("it's;a.tex", "\n\n\\oops\n");
    for template in ["edit +%d %s", "edit +%d '%s'"] {
        job.write("edited", "");
        job.typing("e\n", job.etex(&["it's;a"]).env("TEXEDIT", template)).failed();
        assert_eq!(job.text("edited"), "+3|./it's;a.tex\n");
    }
}

#[test]
fn the_search_can_be_traced() {
    Job::new().doc("").tex(&["--kpathsea-debug=32", "doc"]).ok().shows("kdebug:").shows("doc.tex");
    Job::new().doc("").tex(&["-kpathsea-debug", "-1", "doc"]).ok().shows("kdebug:variable");
}

#[test]
fn an_interrupt_stops_a_loop_for_instructions() {
    let job = Job::new();
    job.doc(r"\immediate\write16{looping}\message{}\def\a{\relax\a}\a");
    let mut child = job.etex(&["doc"]).stdin(Stdio::null()).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line.contains("looping")));
    Run::of(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())])).ok();
    let rest: Vec<_> = lines.collect();
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert!(rest.iter().any(|line| line == "! Interruption."), "{rest:?}");
}

#[test]
fn opening_a_file_before_the_log_prints_no_note() {
    let job = Job::new();
    job.tex(&["-ini", "-etex", r"\immediate\openout1=a.aux \end"]).ok().lacks("openout");
    assert_eq!(job.text("a.aux"), "");
}
