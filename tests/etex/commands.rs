//! What a document may run: `\write18` and pipes, under each of the three permissions.

use crate::job::{Job, PAGE, Shows};

const LIST: &str = "-cnf-line=shell_escape_commands=other,tame";

/// A job with two programs, each of which notes its arguments. Only `tame` is on the list.
fn job() -> Job {
    let job = Job::new();
    for name in ["tame", "wild"] {
        job.script(name, &format!("printf '[%s]' {name} \"$@\" >> trace; echo {name} spoke"));
    }
    job.write("trace", "");
    job
}

#[test]
fn the_shell_is_reached_only_on_request() {
    let job = job();
    job.doc(r"\immediate\write18{wild a; wild b}");
    job.tex(&["doc"]).ok();
    job.tex_with("shell_escape", "t", &["doc"]).ok();
    job.tex(&["-shell-escape", "-no-shell-escape", "doc"]).ok();
    job.tex(&["-shell-escape", "-shell-restricted", "doc"]).ok();
    assert_eq!(job.text("trace"), "");
    job.tex(&["--shell-escape", "doc"]).ok();
    assert_eq!(job.text("trace"), "[wild][a][wild][b]");
}

#[test]
fn a_restricted_job_runs_listed_programs_without_a_shell() {
    let job = job();
    let cases = [
        (r#"tame -x="a b" $(wild) ;wild >out"#, "executed safely (allowed)"),
        ("wild", "disabled (restricted)"),
        ("./tame", "disabled (restricted)"),
        ("tame;wild", "disabled (restricted)"),
        ("tame |wild", "disabled (restricted)"),
        ("tame 'a'", "quotation error in system command"),
    ];
    job.doc(&cases.map(|(command, _)| format!(r"\immediate\write18{{{command}}}")).concat());
    job.tex(&["-shell-restricted", LIST, "doc"]).ok().shows(" restricted \\write18 enabled.");
    assert_eq!(job.text("trace"), "[tame][-x=a b][$(wild)][;wild][>out]");
    for (command, result) in cases {
        assert!(job.text("doc.log").contains(&format!("runsystem({command})...{result}.")));
    }
}

#[test]
fn a_restricted_program_is_never_taken_from_the_working_folder() {
    let job = job();
    std::fs::rename(job.system.path("bin/tame"), job.path("tame")).unwrap();
    job.doc(r"\immediate\write18{tame}");
    job.tex_with("PATH", ".:", &["-shell-restricted", LIST, "doc"]).ok();
    assert_eq!(job.text("trace"), "");
}

#[test]
fn a_denied_program_of_the_list_earns_one_hint() {
    let job = job();
    job.doc(r#"\immediate\write18{tame a}\openin1="|tame b" \immediate\write18{wild}"#);
    let run = job.tex(&[LIST, "doc"]).ok().lacks("wild");
    let hint = "note: the document asks to run `tame`, which --shell-restricted would allow";
    assert_eq!((run.stderr.trim(), &*job.text("trace")), (hint, ""));
}

#[test]
fn an_eps_figure_that_cannot_be_converted_earns_a_hint() {
    let (job, list) = (job(), "-cnf-line=shell_escape_commands=repstopdf");
    let hint = "note: plot.eps needs `repstopdf`";
    job.write("plot.eps", "%!PS");
    job.doc(&format!(r"\openin1=plot.eps {PAGE}"));
    job.tex(&[list, "-output-format=pdf", "doc"]).ok().shows(hint);
    job.tex(&[list, "-output-format=pdf", "-shell-restricted", "doc"]).ok().lacks(hint);
    job.tex(&[list, "doc"]).ok().lacks(hint);
    job.doc(r"\openin1=plot.pdf \openin1=other.pdf ").tex(&[list, "doc"]).ok().shows(hint);
}

#[test]
fn a_name_that_begins_with_a_bar_is_a_pipe() {
    let job = job();
    job.script("copy", "read -r line; printf %s \"$line\" > copied");
    job.doc(
        r#"\immediate\openout1=|copy \immediate\write1{\message{round}}\immediate\closeout1
           \input copied \edef\size{\pdffilesize{|wild}}
           \openin1="|tame x" \read1 to\x \message{[\x]} \input"|echo '\string\message{in}'" "#,
    );
    job.tex(&["-shell-escape", "doc"]).ok().shows("round").shows("[tame spoke ]").shows(" in)");
    assert_eq!(job.text("trace"), "[tame][x]");
}

#[test]
fn pipes_need_the_same_permission_as_commands() {
    let job = job();
    job.doc(r#"\openin1="|wild" \openin2="|tame x" \message{[\ifeof1 no\fi/\ifeof2 no\fi]}"#);
    job.tex(&[LIST, "doc"]).ok().shows("[no/no]");
    job.tex(&[LIST, "-shell-restricted", "doc"]).ok().shows("[no/]");
    job.doc(r#"\immediate\openout1=|wild "#);
    job.tex(&[LIST, "-shell-restricted", "doc"]).failed().shows("I can't write on file");
    assert_eq!(job.text("trace"), "[tame][x]");
}
