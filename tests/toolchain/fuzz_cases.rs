//! Replays the fuzzers' seeds, and any input that has failed. `tests/fuzz/cases/NAME` is for the
//! target `NAME`.

use std::collections::BTreeSet;

use crate::common::repository;

#[path = "../fuzz/targets.rs"]
mod targets;

macro_rules! replay {
    ($($target:ident)*) => {
        const REPLAYED: &[&str] = &[$(stringify!($target)),*];
        $(#[test]
        fn $target() {
            replay(stringify!($target), targets::$target);
        })*
    };
}

replay!(pascal_web postscript_web cweb_web rust_web noweb change_files tex_prose pascal tfm dvi gf pk map_files texmf_cnf image embedded_font virtual_font font_map format_files tex_source);

#[test]
fn every_target_and_every_folder_of_cases_is_replayed() {
    for folder in ["tests/fuzz/bin", "tests/fuzz/cases"] {
        let paths = std::fs::read_dir(repository(folder)).unwrap().map(|it| it.unwrap().path());
        let names = BTreeSet::from_iter(paths.map(|it| it.file_stem().unwrap().to_owned()));
        assert_eq!(names, REPLAYED.iter().map(Into::into).collect(), "{folder}");
    }
}

/// Each case is run whole, and cut short at a few places. A panic or a hang is the failure.
fn replay(name: &str, target: fn(&[u8])) {
    let mut count = 0;
    for entry in std::fs::read_dir(repository("tests/fuzz/cases").join(name)).unwrap() {
        let path = entry.unwrap().path();
        println!("{}", path.display());
        let data = std::fs::read(path).unwrap();
        (1..=4).for_each(|quarters| target(&data[..data.len() * quarters / 4]));
        count += 1;
    }
    assert!(count > 0);
}
