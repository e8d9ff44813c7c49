//! One document of every feature, set by us and by pdfTeX, and read by other people's tools.

use crate::common::{Scratch, repository};
use crate::pictures::{jpeg, png, stored, two_pages};

fn typeset(is_ours: bool) -> Scratch {
    let folder = Scratch::new();
    folder.write("doc.tex", std::fs::read(repository("tests/pdf/everything.tex")).unwrap());
    let rows = [0, 255, 0, 0, 255, 0, 0, 255, 99, 0, 0, 99, 0, 200, 0, 0, 0, 0];
    folder.write("alpha.png", png([2, 2], [8, 6, 0], &[], &stored(&rows)));
    folder.write("grey.jpg", jpeg()).write("two.pdf", two_pages());
    for font in ["truetype/dejavu/DejaVuSerif.ttf", "opentype/urw-base35/C059-Roman.otf"] {
        let bytes = std::fs::read(format!("/usr/share/fonts/{font}")).unwrap();
        folder.write(font.rsplit('/').next().unwrap(), bytes);
    }
    let arguments = ["-fmt=pdftex", "-shell-restricted", "-interaction=nonstopmode", "doc"];
    match is_ours {
        true => folder.run("etex", &arguments).ok(),
        false => folder.run_installed("pdftex", &arguments).ok(),
    };
    folder
}

/// Each word, and the places of its two ends.
fn words(folder: &Scratch) -> Vec<(String, [f64; 2])> {
    let listing = folder.run_installed("pdftotext", &["-raw", "-bbox", "doc.pdf", "-"]).ok().stdout;
    let word = |line: &str| {
        let fields: Vec<_> = line.split('"').collect();
        (fields[8..].concat(), [1, 5].map(|index| fields[index].parse().unwrap()))
    };
    listing.lines().filter(|line| line.contains("<word")).map(word).collect()
}

#[test]
#[ignore = "needs TeX Live, poppler, qpdf, and the DejaVu and URW fonts"]
fn a_reader_sees_what_pdftex_shows() {
    let both = [typeset(true), typeset(false)];
    both[0].run_installed("qpdf", &["--check", "doc.pdf"]).ok();
    let [ours, theirs] = both.each_ref().map(words);
    assert!(ours.len() > 100 && ours.len() == theirs.len(), "{ours:?}\n{theirs:?}");
    for (a, b) in ours.iter().zip(&theirs) {
        assert!(a.0 == b.0 && (0..2).all(|end| (a.1[end] - b.1[end]).abs() < 0.05), "{a:?} {b:?}");
    }
    for option in ["-dests", "-url"] {
        let [ours, theirs] =
            both.each_ref().map(|it| it.run_installed("pdfinfo", &[option, "doc.pdf"]).ok().stdout);
        assert_eq!(ours, theirs);
        assert!(ours.lines().count() > 1, "{option} lists nothing");
    }
    for page in ["1", "2"] {
        let [ours, theirs] = both.each_ref().map(|folder| {
            let run = folder.run_installed(
                "pdftoppm",
                &["-f", page, "-singlefile", "-r", "100", "doc.pdf", "page"],
            );
            assert_eq!(run.ok().stderr, "");
            folder.bytes("page.ppm")
        });
        let unlike = ours.iter().zip(&theirs).filter(|(a, b)| a.abs_diff(**b) > 96).count();
        let ink = theirs.iter().filter(|&&sample| sample < 200).count();
        assert!(ours.len() == theirs.len() && unlike * 200 < ink, "page {page}: {unlike} of {ink}");
    }
}
