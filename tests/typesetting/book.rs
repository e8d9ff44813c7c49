//! This project's own book, woven for print, must come out as TeX Live sets it.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use crate::common::{Run, Scratch, ours, repository};
use crate::oracle::Pair;

/// Copies the sources, so that building the book changes nothing in the checkout.
fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        let name = entry.file_name();
        if !entry.file_type().unwrap().is_dir() {
            fs::copy(entry.path(), to.join(name)).unwrap();
        } else if name != "target" && !name.as_encoded_bytes().starts_with(b".") {
            copy(&entry.path(), &to.join(name));
        }
    }
}

/// The TeX text that `webware build --pdf` hands to pdfTeX, caught by a stand-in for it.
fn woven_book() -> Vec<u8> {
    let project = Scratch::new();
    copy(&repository(""), &project.path(""));
    let catch = r#"for a; do case $a in -output-directory=*) cp "${a#*=}"/webware-job.tex caught.tex;; esac; done"#;
    project.write("bin/pdftex", format!("#!/bin/sh\n{catch}\nexit 1\n"));
    fs::set_permissions(project.path("bin/pdftex"), PermissionsExt::from_mode(0o755)).unwrap();
    let path = format!("{}:/usr/bin:/bin", project.path("bin").display());
    let run = Run::of(project.command(ours("webware")).args(["build", "--pdf"]).env("PATH", path));
    fs::read(project.path("caught.tex")).unwrap_or_else(|_| panic!("{}", run.stderr))
}

#[test]
#[ignore = "needs TeX Live"]
fn the_book_has_tex_lives_bytes() {
    let pair = Pair::new();
    pair.write("job.tex", woven_book());
    pair.run("etex", &["job"]);
    pair.same_bytes("job.dvi", "the book");
    assert!(
        pair.ours.bytes("job.dvi").len() > 1 << 20 && !pair.ours.text("job.log").contains("\n! ")
    );
}
