//! The committed sources of the two core crates are what their webs tangle to.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::common::{Scratch, repository};

pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

pub fn contents(folder: &Path) -> BTreeMap<PathBuf, String> {
    let entry = |path: PathBuf| {
        (path.strip_prefix(folder).unwrap().to_owned(), std::fs::read_to_string(&path).unwrap())
    };
    files_under(folder).into_iter().map(entry).collect()
}

#[test]
fn tangle_reproduces_its_own_source_and_the_weaver() {
    for name in ["tangle", "weave"] {
        let scratch = Scratch::new();
        for web in files_under(&repository("web").join(name)) {
            let run = scratch.run("tangle", &[web.to_str().unwrap(), "--out-dir", "src"]).ok();
            assert_eq!(run.stderr, "");
        }
        let (tangled, committed) =
            (contents(&scratch.path("src")), contents(&repository(name).join("src")));
        assert_eq!(Vec::from_iter(tangled.keys()), Vec::from_iter(committed.keys()));
        for (path, text) in &tangled {
            assert!(*text == committed[path], "{name}/src/{} is out of date", path.display());
            let first_line = text.lines().next().unwrap();
            let web =
                first_line.split(' ').find(|word| word.starts_with("web/")).expect(first_line);
            assert!(repository(web.trim_end_matches('.')).is_file(), "{first_line}");
        }
    }
}
