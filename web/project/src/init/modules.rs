use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use webware_tangle::{Class, Languages, text_of};

use crate::paths;

pub(super) struct Module {
    pub(super) path: PathBuf,
    /// As `parse::lexer`, or `tests/it`.
    pub(super) name: String,
}

impl Module {
    pub(super) fn unreached(package: &Path, path: PathBuf) -> Self {
        let inside = path.strip_prefix(package).unwrap_or(&path).with_extension("");
        let (parts, joint) =
            inside.strip_prefix("src").map_or((&*inside, "/"), |rest| (rest, "::"));
        let parts: Vec<_> =
            parts.iter().map(|part| part.to_string_lossy()).filter(|it| it != "mod").collect();
        Self { name: parts.join(joint), path }
    }
}

pub(super) fn of_package(folder: &Path, description: &Value) -> Vec<Module> {
    const LATER: [&str; 5] = ["bin", "example", "test", "bench", "custom-build"];
    let rank = |target: &Value| LATER.iter().position(|kind| target["kind"][0] == *kind);
    let mut targets = Vec::from_iter(description["targets"].as_array().into_iter().flatten());
    targets.sort_by_key(|target| rank(target));
    let (main, other) = targets.split_at(targets.partition_point(|target| rank(target) <= Some(0)));
    let mut walk = Walk { folder, seen: HashSet::new(), found: Vec::new() };
    for (targets, tops) in [(main, &["src"][..]), (other, &["examples", "tests", "benches"])] {
        for target in targets {
            let mut root = Module::unreached(
                folder,
                target["src_path"].as_str().map(Path::new).map(located).unwrap_or_default(),
            );
            let is_first = walk.found.is_empty() && rank(target) <= Some(0);
            if is_first {
                root.name = target["name"].as_str().unwrap_or_default().into();
            }
            walk.follow(root, is_first);
        }
        tops.iter().for_each(|top| walk.sweep(&folder.join(top)));
    }
    walk.found
}

/// The path with its folders resolved, so that a file which is itself a link stays one.
fn located(path: &Path) -> PathBuf {
    path.parent()
        .map(paths::resolved)
        .unwrap_or_default()
        .join(path.file_name().unwrap_or_default())
}

struct Walk<'a> {
    folder: &'a Path,
    seen: HashSet<PathBuf>,
    found: Vec<Module>,
}

impl Walk<'_> {
    fn is_new(&mut self, path: &Path) -> bool {
        let package = path.ancestors().skip(1).find(|folder| folder.join("Cargo.toml").is_file());
        package == Some(self.folder) && path.is_file() && self.seen.insert(path.to_owned())
    }

    fn sweep(&mut self, top: &Path) {
        let folders = paths::folders_under(top, paths::is_foreign);
        let entries = folders.iter().flat_map(fs::read_dir).flatten().flatten();
        let files: BTreeSet<_> = entries.map(|entry| located(&entry.path())).collect();
        for path in files {
            if path.extension().is_some_and(|it| it == "rs") && self.is_new(&path) {
                self.found.push(Module::unreached(self.folder, path));
            }
        }
    }

    fn follow(&mut self, root: Module, is_main: bool) {
        let mut pending = vec![(root, true, is_main)];
        while let Some((module, has_folder, is_main)) = pending.pop() {
            if !self.is_new(&module.path) {
                continue;
            }
            let beside = module.path.parent().unwrap_or(self.folder);
            let below = if has_folder { beside.to_owned() } else { module.path.with_extension("") };
            for Declaration { names, paths } in
                declarations(&fs::read(&module.path).unwrap_or_default()).into_iter().rev()
            {
                let own = below.join(PathBuf::from_iter(&names));
                let base = if names.len() == 1 { beside } else { own.parent().unwrap_or(beside) };
                let usual = [(own.with_extension("rs"), false), (own.join("mod.rs"), true)];
                let prefix = (!is_main).then_some(&module.name);
                let name = Vec::from_iter(prefix.into_iter().chain(&names).cloned()).join("::");
                for (path, has_folder) in
                    paths.iter().rev().map(|it| (base.join(it), true)).chain(usual)
                {
                    pending.push((
                        Module { path: located(&path), name: name.clone() },
                        has_folder,
                        false,
                    ));
                }
            }
            self.found.push(module);
        }
    }
}

struct Declaration {
    names: Vec<String>,
    paths: Vec<String>,
}

fn declarations(text: &[u8]) -> Vec<Declaration> {
    let classes =
        Languages::default().named("rust").map(|rust| rust.highlight(text)).unwrap_or_default();
    let code =
        classes.into_iter().filter(|(class, _)| !matches!(class, Class::Space | Class::Comment));
    let mut tokens: Vec<_> = code.map(|(_, range)| text_of(&text[range])).collect();
    tokens.dedup_by(|next, last| {
        let is_prefix = (last == "r" && next == "#") || last == "r#";
        is_prefix.then(|| last.to_mut().push_str(next)).is_some()
    });
    let (mut found, mut open, mut paths) = (Vec::new(), Vec::new(), Vec::new());
    for at in 0..tokens.len() {
        let back = |by: usize| at.checked_sub(by).map_or("", |at| &*tokens[at]);
        let name = (back(2) == "mod").then(|| back(1).trim_start_matches("r#").to_owned());
        match (back(0), name) {
            (";", Some(name)) => {
                let names = open.iter().flatten().cloned().chain([name]).collect();
                found.push(Declaration { names, paths: std::mem::take(&mut paths) });
            }
            ("{", name) => open.push(name),
            ("}", _) => drop(open.pop()),
            (quoted, _) if [back(2), back(1)] == ["path", "="] => {
                paths.push(quoted.trim_matches('"').into())
            }
            _ => {}
        }
        if matches!(back(0), ";" | "{" | "}") {
            paths.clear();
        }
    }
    found
}
