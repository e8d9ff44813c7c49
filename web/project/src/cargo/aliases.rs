use std::ffi::OsString;
use std::path::Path;
use std::{env, fs};

use toml::{Table, Value};

use crate::paths;

const BUILT_IN: &str = "add bench build check clean config doc fetch fix generate-lockfile help \
    info init install locate-project login logout metadata new owner package pkgid publish \
    read-manifest remove report run rustc rustdoc search test tree uninstall update vendor \
    verify-project version yank";

const SHORT: [(&str, &str); 6] =
    [("b", "build"), ("c", "check"), ("d", "doc"), ("r", "run"), ("t", "test"), ("rm", "remove")];

pub fn is_built_in(name: &str) -> bool {
    BUILT_IN.split(' ').any(|it| it == name)
}

/// `given`, with the alias at `place` replaced by what it stands for, and so on.
pub fn expand(given: &[OsString], place: fn(&[OsString]) -> usize) -> Vec<OsString> {
    let (mut words, mut seen) = (given.to_vec(), Vec::new());
    loop {
        let at = place(&words);
        let name = words.get(at).and_then(|word| word.to_str()).filter(|it| !is_built_in(it));
        let Some((name, meaning)) = name.and_then(|it| Some((it.to_owned(), meaning(it)?))) else {
            return words;
        };
        if seen.contains(&name) || meaning.is_empty() {
            return given.to_vec();
        }
        words.splice(at..=at, meaning.into_iter().map(OsString::from));
        seen.push(name);
    }
}

fn meaning(name: &str) -> Option<Vec<String>> {
    let split = |line: &str| line.split_whitespace().map(str::to_owned).collect::<Vec<_>>();
    if let Ok(line) = env::var(format!("CARGO_ALIAS_{}", name.to_uppercase().replace('-', "_"))) {
        return Some(split(&line));
    }
    let mut definitions = configurations().filter_map(|it| it.get("alias")?.get(name).cloned());
    match definitions.next() {
        Some(Value::String(line)) => Some(split(&line)),
        Some(nearest) => {
            let lists: Vec<_> = [nearest].into_iter().chain(definitions).collect();
            let words = lists.iter().rev().filter_map(Value::as_array).flatten();
            words.map(|word| word.as_str().map(str::to_owned)).collect()
        }
        None => SHORT.iter().find(|(short, _)| *short == name).map(|(_, long)| split(long)),
    }
}

/// Cargo's configuration files, the nearest first.
fn configurations() -> impl Iterator<Item = Table> {
    let here = paths::resolved(Path::new("."));
    let mut folders: Vec<_> = here.ancestors().map(|folder| folder.join(".cargo")).collect();
    let home =
        env::var_os("CARGO_HOME").map(Into::into).or_else(|| Some(env::home_dir()?.join(".cargo")));
    let home = home.map(|it| paths::resolved(&it)).filter(|it| !folders.contains(it));
    folders.extend(home);
    folders.into_iter().filter_map(|folder| {
        let read = |name| fs::read_to_string(folder.join(name)).ok();
        toml::from_str(&read("config").or_else(|| read("config.toml"))?).ok()
    })
}
