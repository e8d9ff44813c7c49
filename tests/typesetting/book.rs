//! This project's own book, woven for print, must come out as TeX Live sets it.

use webware_project::{Project, Silent, book};
use webware_weave::tex;

use crate::common::repository;
use crate::oracle::Pair;

/// The TeX text of the book.
fn woven_book() -> Vec<u8> {
    let project = Project::around(&repository("")).ok().flatten().unwrap();
    let Ok((book, _)) = book::read(&project, &Silent) else { panic!("the book has errors") };
    tex::book(&book, &tex::Options::default()).bytes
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
