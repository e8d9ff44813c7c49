//! A format that has been stored must open in every later release.

use std::fs;

use crate::common::{Run, repository};
use crate::job::Job;

fn fixture(path: &str) -> Vec<u8> {
    fs::read(repository("tests").join(path)).unwrap()
}

#[test]
fn a_format_of_version_1_still_opens() {
    let job = Job::new();
    job.write("old.efmt", fixture("etex/fixtures/version-1.efmt"));
    let run = job.tex(&["-interaction=nonstopmode", "&old", r"\sample\end"]);
    insta::assert_snapshot!(run.stdout.split_once('\n').unwrap().1);
}

/// The layout follows the order of enums and of the table of primitives, and a sample cannot use
/// them all. If this fails, the version has to go up, and the old layout must still be read.
#[test]
fn the_layout_has_not_drifted() {
    let job = Job::new();
    job.write("version-1.tex", fixture("etex/fixtures/version-1.tex"));
    job.write("blocks.tfm", fixture("texware/fixtures/blocks.tfm"));
    let mut dump = job.etex(&["-ini", "-mltex", "*version-1"]);
    Run::of(dump.env("SOURCE_DATE_EPOCH", "0").env("FORCE_SOURCE_DATE", "1")).ok();
    assert!(job.bytes("version-1.efmt") == fixture("etex/fixtures/version-1.efmt"));
}
