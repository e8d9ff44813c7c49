//! Where files are looked for, and where they may be written.

use std::os::unix::fs::{PermissionsExt, symlink};

use crate::common::{Run, Scratch, ours};
use crate::job::{Job, PAGE, Shows, metrics};

fn writing(name: &str) -> String {
    format!(
        r"\immediate\openout1={name} \immediate\write1{{\message{{read back}}}}\immediate\closeout1 "
    )
}

#[test]
fn the_search_paths_can_be_set() {
    let (job, elsewhere) = (Job::new(), Scratch::new());
    elsewhere.write("deep/part.tex", r"\message{found}").write("tiny.tfm", metrics());
    job.system.write("macros/base.tex", "");
    job.doc(r"\input part \input base \font\f=tiny \setbox0\hbox{\f A}\message{\the\wd0}");
    let inputs = format!("{}//:", elsewhere.path("deep").parent().unwrap().display());
    job.tex(&["doc"]).failed().shows("I can't find file `part'");
    job.tex_with("TEXINPUTS", &inputs, &["doc"]).failed().shows("found").shows("not loadable");
    Run::of(job.etex(&["doc"]).env("TEXINPUTS", inputs).env("TEXFONTS", elsewhere.path("")))
        .ok()
        .shows("5.0pt");
}

#[test]
fn the_program_name_picks_the_paths() {
    let job = Job::new();
    job.system
        .write("macros/part.tex", r"\message{usual}")
        .write("macros/other/part.tex", r"\message{special}");
    job.doc(r"\input part");
    job.tex(&["doc"]).ok().shows("usual");
    job.tex(&["-fmt=other", "doc"]).ok().shows("special");
    job.tex(&["-fmt=other", "-progname=etex", "doc"]).ok().shows("usual");
    job.tex(&["-fmt=etex", "-progname=other", "doc"]).ok().shows("special");
}

#[test]
fn missing_files_can_be_made() {
    let job = Job::new();
    job.system.write("made/font.tfm", metrics()).write("made/part.tex", r"\message{made}");
    for (script, file) in [("mktextfm", "font.tfm"), ("mktextex", "part.tex")] {
        job.script(
            script,
            &format!(
                "echo \"$1\" >> asked; echo working; echo '{}'",
                job.system.path("made").join(file).display()
            ),
        );
    }
    job.doc(r"\font\f=font ").tex(&["doc"]).ok();
    job.tex(&["--no-maketex", "tfm", "doc"]).failed().shows("not loadable");
    job.tex_with("MKTEXTFM", "0", &["doc"]).failed().shows("not loadable");
    job.tex_with("MKTEXTFM", "0", &["-mktex=tfm", "doc"]).ok();
    job.doc(r"\font\f=a;b ").tex(&["doc"]).failed().shows("not loadable");
    job.doc(r"\input part").tex(&["doc"]).failed().shows("I can't find file");
    job.tex(&["--maketex=tex", "doc"]).ok().shows("made");
    assert_eq!(job.text("asked"), "font\nfont\npart\n");
}

#[test]
fn an_output_directory_takes_every_file_and_gives_it_back() {
    let job = Job::new();
    job.doc(&format!(r"{}\input notes.aux {PAGE}", writing("notes.aux")));
    job.tex(&["-output-directory=out", "doc"]).failed().shows("out does not exist");
    std::fs::create_dir(job.path("out")).unwrap();
    job.tex(&["-output-directory=out", "-recorder", "doc"])
        .ok()
        .shows("read back")
        .shows("out/doc.dvi");
    assert_eq!(job.names(), ["doc.tex", "out"]);
    let record = job.text("out/doc.fls");
    let here = job.path("").canonicalize().unwrap();
    assert_eq!(record.lines().next().unwrap(), format!("PWD {}", here.display()));
    for line in [
        "INPUT doc.tex",
        "OUTPUT out/doc.log",
        "OUTPUT out/notes.aux",
        "INPUT out/notes.aux",
        "OUTPUT out/doc.dvi",
        "etex.efmt",
        "texmf.cnf",
    ] {
        assert!(record.contains(&format!("{line}\n")), "no {line} in {record}");
    }
}

#[test]
fn texmfoutput_takes_what_cannot_be_written() {
    let (job, spare) = (Job::new(), Scratch::new());
    job.doc(PAGE).write("doc.log/x", "").write("doc.dvi/x", "");
    job.tex(&["doc"]).failed().shows("I can't write on file `doc.log'");
    job.tex_with("TEXMFOUTPUT", spare.path(""), &["doc"]).ok();
    assert_eq!(spare.names(), ["doc.dvi", "doc.log"]);
}

#[test]
fn a_document_cannot_write_just_anywhere() {
    let (job, outside) = (Job::new(), Scratch::new());
    let absolute = outside.path("a.txt").display().to_string();
    job.write("out/keep", "");
    for (name, why) in [(".profile", "a dot file"), ("../a.txt", "outside"), (&absolute, "outside")]
    {
        job.doc(&writing(name))
            .tex(&["-output-directory=out", "doc"])
            .failed()
            .shows("I can't write on file")
            .shows(why);
    }
    assert!(
        outside.names().is_empty()
            && !job.path("a.txt").exists()
            && !job.path("out/.profile").exists()
    );
    job.tex_with("TEXMFOUTPUT", outside.path(""), &["doc"]).ok();
    job.doc(&writing(".profile")).tex_with("openout_any", "a", &["doc"]).ok();
    assert!(outside.path("a.txt").exists() && job.path(".profile").exists());
    job.doc(r"\input .profile").tex_with("openin_any", "p", &["doc"]).failed().shows("openin_any");
}

#[test]
fn a_job_that_is_killed_leaves_the_old_pages() {
    let job = Job::new();
    job.doc(PAGE).tex(&["doc"]).ok();
    let old = job.bytes("doc.dvi");
    job.doc(&format!(r"{}\immediate\write18{{kill -KILL $PPID}}", PAGE.repeat(2000)));
    assert_eq!(job.tex(&["-shell-escape", "doc"]).status, None);
    assert_eq!(job.bytes("doc.dvi"), old);
}

#[test]
fn a_job_that_is_told_to_end_leaves_no_hidden_file() {
    let job = Job::new();
    job.doc(&format!(r"{PAGE}\immediate\write18{{kill -TERM $PPID}}\def\a{{\a}}\a"));
    assert_eq!(job.tex(&["-shell-escape", "doc"]).status, None);
    assert_eq!(job.names(), ["doc.log", "doc.tex"]);
}

#[test]
fn a_name_with_a_space_begins_an_error_unquoted() {
    let job = Job::new();
    job.write("a b.tex", r"\oops\end");
    job.tex(&["-file-line-error", "-interaction=nonstopmode", "a b.tex"])
        .failed()
        .shows("\n./a b.tex:1: ");
}

#[test]
fn a_file_that_cannot_be_read_is_passed_over() {
    let job = Job::new();
    job.write("one/f.tex", r"\end").write("two/f.tex", r"\end");
    std::fs::set_permissions(job.path("one/f.tex"), PermissionsExt::from_mode(0o0)).unwrap();
    let mut command = job.isolate(job.command("/bin/sh"));
    // The superuser can read anything, until it gives up those powers.
    let is_superuser = std::fs::read(job.path("one/f.tex")).is_ok();
    let humbly = "/usr/bin/setpriv --bounding-set=-dac_override,-dac_read_search --inh-caps=-all";
    let script = format!("exec {} \"$0\" -ini f", if is_superuser { humbly } else { "" });
    command.args(["-c", &script]).arg(ours("etex")).env("TEXINPUTS", "one:two");
    assert!(Run::of(&mut command).ok().stdout.contains("(two/f.tex"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    for name in ["doc.dvi", "doc.log", "notes.aux"] {
        let job = Job::new();
        symlink("/dev/full", job.path(name)).unwrap();
        job.doc(&(writing("notes.aux") + PAGE)).tex(&["doc"]).failed().shows("No space left");
    }
}
