//! The choice between DVI and PDF, and the SyncTeX file that goes with either.

use std::os::unix::fs::symlink;

use crate::common::{Run, Scratch, ours};
use crate::job::{BRACES, Job, PAGE, Shows};

#[test]
fn the_option_outranks_the_format() {
    let job = Job::new();
    job.system.write("macros/pdfetex.ini", format!(r"{BRACES}\pdfoutput1 \dump"));
    job.doc(PAGE).tex(&["-output-format=pdf", "doc"]).ok().shows("doc.pdf (1 page");
    job.tex(&["-fmt=pdftex", "doc"]).ok().shows("doc.pdf (1 page");
    job.tex(&["-fmt=pdftex", "-output-format=dvi", "doc"]).ok().shows("doc.dvi (1 page");
    assert!(job.bytes("doc.pdf").starts_with(b"%PDF-"));
}

#[test]
fn a_draft_or_a_failure_leaves_the_old_files() {
    let job = Job::new();
    job.write("doc.pdf", "old").write("doc.synctex.gz", "old");
    let arguments = ["-output-format=pdf", "-synctex=1", "-halt-on-error", "-draftmode", "doc"];
    job.doc(PAGE).tex(&arguments).ok();
    job.doc(&format!(r"{PAGE}\oops")).tex(&[&arguments[..3], &["doc"]].concat()).failed();
    assert_eq!(job.names(), ["doc.log", "doc.pdf", "doc.synctex.gz", "doc.tex"]);
    assert_eq!([job.text("doc.pdf"), job.text("doc.synctex.gz")], ["old"; 2]);
}

#[test]
fn there_is_one_synctex_file_and_it_names_its_sources_in_full() {
    let job = Job::new();
    job.doc(PAGE).tex(&["-synctex=1", "doc"]).ok().shows("SyncTeX written on doc.synctex.gz.");
    assert!(job.bytes("doc.synctex.gz").starts_with(b"\x1f\x8b"));
    job.tex(&["-synctex=-1", "doc"]).ok();
    assert_eq!(job.names(), ["doc.dvi", "doc.log", "doc.synctex", "doc.tex"]);
    let source = job.path("").canonicalize().unwrap().join("./doc.tex");
    assert!(job.text("doc.synctex").contains(&format!("Input:1:{}\n", source.display())));
}

/// The values that `synctex` prints for `key`.
fn answers(scratch: &Scratch, arguments: &[&str], key: &str) -> Vec<String> {
    let shown = scratch.run_installed("synctex", arguments).stdout;
    shown.lines().filter_map(|line| line.strip_prefix(key)).map(String::from).collect()
}

#[test]
#[ignore = "needs TeX Live"]
fn tex_lives_synctex_goes_from_a_line_to_its_place_and_back() {
    let scratch = Scratch::new();
    let text =
        "One.\\vfill\\eject\n\nHere are some words\nand more on the same line.\n\n\\input b\n\\bye";
    scratch.write("a.tex", text).write("b.tex", "\nAnother file speaks here.\n");
    for (format, pages) in [("-fmt=pdftex", "a.pdf"), ("-fmt=etex", "a.dvi")] {
        scratch.run("etex", &[format, "-synctex=1", "a"]).ok();
        for (file, line, page) in
            [("a", "1", "1"), ("a", "3", "2"), ("a", "4", "2"), ("b", "2", "2")]
        {
            let view = ["view", "-i", &format!("{line}:1:{file}.tex"), "-o", pages];
            let [found, x, y] = ["Page:", "x:", "y:"].map(|key| answers(&scratch, &view, key));
            assert_eq!(found[0], page, "{file}:{line}");
            let x = x[0].parse::<f64>().unwrap() + 1.0;
            let edit = ["edit", "-o", &format!("{page}:{x}:{}:{pages}", y[0])];
            assert!(answers(&scratch, &edit, "Input:")[0].ends_with(&format!("/{file}.tex")));
            assert_eq!(answers(&scratch, &edit, "Line:")[0], line, "{file}:{line}");
        }
    }
}

#[test]
#[ignore = "needs TeX Live and latexmk"]
fn latexmk_works_through_a_link_named_pdflatex() {
    let (scratch, links) = (Scratch::new(), Scratch::new());
    symlink(ours("etex"), links.path("pdflatex")).unwrap();
    let path = format!("{}:{}", links.path("").display(), std::env::var("PATH").unwrap());
    let latexmk = || Run::of(scratch.command("latexmk").args(["-pdf", "a"]).env("PATH", &path));
    let text = r"\documentclass{article}\begin{document}\ref{s}\input{b}\end{document}";
    scratch.write("a.tex", text).write("b.tex", r"\section{S}\label{s}");
    latexmk().ok().shows("Webware").shows("Run number 2");
    assert!(scratch.path("a.pdf").exists() && !scratch.text("a.log").contains("undefined"));
    latexmk().ok().lacks("Run number");
    scratch.write("b.tex", r"\section{Changed}\label{s}");
    latexmk().ok().shows("Run number 1");
}
