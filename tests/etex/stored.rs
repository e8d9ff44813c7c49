//! A format that has been stored must open in every later release.

use std::fs;

use crate::common::{Run, repository};
use crate::job::Job;

fn fixture(path: &str) -> Vec<u8> {
    fs::read(repository("tests").join(path)).unwrap()
}

/// What the terminal shows, after the banner, when a stored format obeys `commands`.
fn shown(version: u32, commands: &str) -> String {
    let job = Job::new();
    job.write("old.efmt", fixture(&format!("etex/fixtures/version-{version}.efmt")));
    let run = job.tex(&["-interaction=nonstopmode", "&old", commands]);
    // The sample shows a box, which TeX counts as an error.
    assert_eq!(run.status, Some(commands.contains(r"\sample").into()), "{run:?}");
    run.stdout.split_once('\n').unwrap().1.into()
}

#[test]
fn a_format_of_version_1_still_opens() {
    insta::assert_snapshot!(shown(1, r"\sample\end"));
}

#[test]
fn a_format_of_version_1_gains_the_primitives_of_pdftex() {
    let shown =
        shown(1, r"\message{[\the\pdftexversion,\the\pdfcompresslevel,\the\pdfvorigin]}\end");
    assert!(shown.contains("[140,9,72.27pt]"), "{shown}");
}

#[test]
fn a_format_of_version_2_still_opens() {
    insta::assert_snapshot!(shown(2, r"\sample\end"));
}

/// The layout follows the order of enums and of the table of primitives, and a sample cannot use
/// them all. If this fails, the version has to go up, and the old layout must still be read.
#[test]
fn the_layout_has_not_drifted() {
    let job = Job::new();
    job.write("version-2.tex", fixture("etex/fixtures/version-2.tex"));
    job.write("blocks.tfm", fixture("texware/fixtures/blocks.tfm"));
    let mut dump = job.etex(&["-ini", "-mltex", "*version-2"]);
    Run::of(dump.env("SOURCE_DATE_EPOCH", "0").env("FORCE_SOURCE_DATE", "1")).ok();
    assert!(job.bytes("version-2.efmt") == fixture("etex/fixtures/version-2.efmt"));
}
