//! Making, finding, building and refusing formats.

use std::path::PathBuf;
use std::process::Stdio;

use crate::common::{Run, Scratch, ours};
use crate::job::{BRACES, Job, Shows};

const WHICH: &str = r"\message{[\which]}";

fn dump(job: &Job, name: &str) {
    job.write(&format!("{name}.tex"), format!(r"{BRACES}\def\which{{{name}}}\dump"));
    job.tex(&["--ini", name]).ok();
}

fn cached(job: &Job) -> Vec<PathBuf> {
    let folders = job.system.path("cache/webware/formats").read_dir().unwrap();
    let files = folders.flat_map(|folder| folder.unwrap().path().read_dir().unwrap());
    let mut files: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    files.sort();
    files
}

#[test]
fn a_dumped_format_can_be_named_in_every_way() {
    let job = Job::new();
    dump(&job, "mine");
    job.doc(WHICH).write("first.tex", "%&mine\n\\input doc");
    for line in [
        "&mine doc",
        "--efmt mine doc",
        "-fmt=mine.efmt doc",
        "-progname=mine doc",
        "first",
        "-ini &mine doc",
        "-fmt=other &mine doc",
    ] {
        job.tex(&line.split(' ').collect::<Vec<_>>()).ok().shows("[mine]");
    }
    job.tex(&["-fmt=other", "first"]).ok().shows("[other]");
    job.tex(&["-no-parse-first-line", "first"]).ok().shows("[etex]");
    job.write("first.tex", "%&absent\n\\input doc");
    job.tex(&["first"]).ok().shows("[etex]");
}

#[test]
fn texformats_is_searched() {
    let (job, elsewhere) = (Job::new(), Scratch::new());
    dump(&job, "mine");
    elsewhere.write("far.efmt", job.bytes("mine.efmt"));
    job.doc(WHICH).tex(&["-fmt=far", "doc"]).failed().shows("no far.efmt in TEXFORMATS");
    job.tex_with("TEXFORMATS", elsewhere.path(""), &["-fmt=far", "doc"]).ok().shows("[mine]");
}

#[test]
fn the_name_of_the_program_matters() {
    let job = Job::new();
    let called = |program: PathBuf, arguments: &[&str]| {
        Run::of(job.isolate(job.command(program)).args(arguments))
    };
    job.doc(r"\message{[\meaning\which][\meaning\numexpr]}");
    called(ours("einitex"), &["doc"]).ok().shows("[undefined][undefined]");
    called(ours("einitex"), &["*doc"]).ok().shows(r"[undefined][\numexpr]");
    called(ours("einitex"), &["-etex", "doc"]).ok().shows(r"[undefined][\numexpr]");
    called(ours("evirtex"), &["doc"]).ok().shows(r"[macro:->etex][\numexpr]");
    std::os::unix::fs::symlink(ours("etex"), job.system.path("other")).unwrap();
    called(job.system.path("other"), &["doc"]).ok().shows("->other]");
    called(ours("evirtex"), &[r"\dump"]).shows("performed only by INITEX");
}

#[test]
fn a_bad_format_is_refused_with_the_cause() {
    let job = Job::new();
    dump(&job, "mine");
    let good = job.bytes("mine.efmt");
    let mut flipped = good.clone();
    flipped[good.len() / 2] ^= 1;
    job.doc(WHICH);
    for (bytes, cause) in [
        (&flipped[..], "damaged"),
        (&good[..good.len() - 9], "damaged"),
        (b"W2TX\0\0\0\x08pdftex\0\0", "another"),
    ] {
        job.write("bad.efmt", bytes);
        job.tex(&["-fmt=bad", "doc"]).failed().shows(cause).lacks("[mine]");
    }
    job.write("theirs.fmt", b"W2TX\0\0\0\x08pdftex\0\0");
    job.tex(&["-fmt=theirs", "doc"]).failed().shows("another");
}

#[test]
fn the_default_format_is_built_once_and_kept_fresh() {
    let job = Job::new();
    let changed = || cached(&job)[0].metadata().unwrap().modified().unwrap();
    job.doc(WHICH).tex(&["doc"]).ok().shows("[etex]");
    assert_eq!(job.names(), ["doc.log", "doc.tex"]);
    let built = changed();
    job.tex(&["doc"]).ok();
    assert_eq!(changed(), built);
    std::fs::write(&cached(&job)[0], "rubbish").unwrap();
    job.tex(&["doc"]).ok().shows("[etex]");
    job.system.write("macros/etex.ini", format!(r"{BRACES}\def\which{{updated}}\dump"));
    job.tex(&["doc"]).ok().shows("[updated]");
}

#[test]
fn a_new_file_that_shadows_a_source_is_noticed_and_no_other() {
    let job = Job::new();
    let root = job.system.path("").display().to_string();
    let settings =
        format!("TEXMFDBS = {root}listed\nTEXINPUTS = .:{root}home//:!!{root}listed//\n");
    let optional = r"\openin1=extra \ifeof1 \else \def\which{extra}\fi";
    (job.system.write("texmf.cnf", settings))
        .write("listed/b/etex.ini", format!(r"{BRACES}\input part {optional}\dump"))
        .write("listed/b/part.tex", r"\def\which{first}")
        .write("listed/ls-R", "./b:\netex.ini\npart.tex\n");
    job.doc(WHICH).tex(&["doc"]).ok().shows("[first]");
    let changed = || cached(&job)[0].metadata().unwrap().modified().unwrap();
    let built = changed();
    job.system.write("home/deep/unrelated.tex", "");
    job.tex(&["doc"]).ok();
    assert_eq!(changed(), built);
    (job.system.write("listed/a/part.tex", r"\def\which{listed}"))
        .write("listed/ls-R", "./a:\npart.tex\n./b:\netex.ini\npart.tex\n");
    job.tex(&["doc"]).ok().shows("[listed]");
    job.system.write("home/deep/er/part.tex", r"\def\which{home}");
    job.tex(&["doc"]).ok().shows("[home]");
    job.system.write("home/other/extra.tex", "");
    job.tex(&["doc"]).ok().shows("[extra]");
}

#[test]
fn a_document_folder_cannot_poison_the_cache() {
    let job = Job::new();
    job.system
        .write("macros/etex.ini", format!(r"{BRACES}\input part \dump"))
        .write("macros/part.tex", r"\def\which{clean}");
    job.doc(WHICH).write("part.tex", r"\def\which{local}").write("etex.ini", r"\dump");
    job.tex_with("TEXINPUTS", format!("{}:", job.path("").display()), &["doc"])
        .ok()
        .shows("[clean]");
}

#[test]
fn runs_that_race_all_succeed() {
    let job = Job::new();
    job.doc(WHICH);
    let start = |n| {
        job.etex(&[&format!("-jobname=j{n}"), "doc"])
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .spawn()
            .unwrap()
    };
    let children: Vec<_> = (0..6).map(start).collect();
    for mut child in children {
        assert!(child.wait().unwrap().success());
    }
    let names: Vec<_> =
        cached(&job).iter().map(|path| path.file_name().unwrap().to_owned()).collect();
    assert_eq!(names, ["etex.efmt", "etex.sources"]);
}

#[test]
fn a_cache_that_cannot_be_written_is_done_without() {
    let job = Job::new();
    job.system.write("cache", "a file, where a folder should be");
    job.doc(WHICH).tex(&["doc"]).ok().shows("[etex]");
}

#[test]
fn a_build_that_fails_says_why_and_is_not_kept() {
    let job = Job::new();
    job.system.write("macros/etex.ini", r"\input absent \dump");
    job.doc(WHICH)
        .tex(&["doc"])
        .failed()
        .shows("etex.ini failed")
        .shows("I can't find file `absent'");
    assert!(!job.system.path("cache").exists());
}

#[test]
fn without_tex_live_only_ini_works() {
    let (job, nowhere) = (Job::new(), Scratch::new());
    job.doc(r"\message{fine}");
    job.tex_with("TEXMFCNF", nowhere.path(""), &["doc"])
        .failed()
        .shows("no etex.ini")
        .shows("TeX Live");
    job.tex_with("TEXMFCNF", nowhere.path(""), &["--ini", "doc"]).ok().shows("fine");
}

#[test]
#[ignore = "needs TeX Live"]
fn plain_tex_is_built_in_both_modes() {
    let (folder, cache) = (Scratch::new(), Scratch::new());
    folder.write("doc.tex", r"\message{[\fmtname:\meaning\numexpr]}\TeX\bye");
    let run = |arguments: &[&str]| {
        Run::of(folder.command(ours("etex")).env("XDG_CACHE_HOME", cache.path("")).args(arguments))
    };
    run(&["doc"]).ok().shows(r"[plain:\numexpr]").shows("doc.dvi (1 page");
    run(&["&plain", "doc"]).ok().shows("[plain:undefined]");
}
