// Tangled from web/tangle/build/watch.web.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::language::{Class, Languages};
use crate::source::text_of;
use crate::write::File;

/// The paths for Cargo to watch, given the files that the webs were read from and those that they wrote.
pub(super) fn paths<'a>(
    root: &Path,
    out: &Path,
    inputs: impl Iterator<Item = &'a Path>,
    outputs: &[&File],
) -> io::Result<BTreeSet<PathBuf>> {
    let is_safe =
        |folder: &&Path| folder.starts_with(root) && *folder != root && !out.starts_with(folder);
    let with_folder = |path: &Path| path.parent().filter(is_safe).unwrap_or(path).to_owned();
    let plain = plain_rust(root, false)?;
    let mut watched: BTreeSet<_> = inputs.map(with_folder).collect();
    watched.extend(plain.iter().map(|path| with_folder(path)));
    let mut wanted = Vec::new();
    for path in &plain {
        wanted.extend(included(&fs::read(path).unwrap_or_default()));
    }
    for file in outputs.iter().filter(|file| file.path.extension().is_some_and(|it| it == "rs")) {
        wanted.extend(included(&file.bytes));
        wanted.extend(
            modules(&file.bytes).filter_map(|name| missing_module(&name, &file.path, outputs, out)),
        );
    }
    watched.extend(wanted.into_iter().map(|path| out.join(path)).filter(|path| !path.exists()));
    Ok(watched)
}

fn plain_rust(folder: &Path, is_in_src: bool) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_type()?.is_dir() && (is_in_src || path.ends_with("src")) {
            found.extend(plain_rust(&path, true)?);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.push(path);
        }
    }
    Ok(found)
}

fn words(code: &[u8]) -> Vec<&[u8]> {
    let tokens = Languages::default().named("rust").expect("Rust is shipped").highlight(code);
    let words =
        tokens.into_iter().filter(|(class, _)| !matches!(class, Class::Space | Class::Comment));
    words.map(|(_, range)| &code[range]).collect()
}

fn included(code: &[u8]) -> Vec<PathBuf> {
    let path = |words: &[&[u8]]| match *words {
        [b"\"OUT_DIR\"", b")", b",", [b'"', b'/', path @ .., b'"'], b")"] => {
            Some(PathBuf::from(&*text_of(path)))
        }
        _ => None,
    };
    if memchr::memmem::find(code, b"OUT_DIR").is_none() {
        return Vec::new();
    }
    words(code).windows(5).filter_map(path).collect()
}

fn modules(code: &[u8]) -> impl Iterator<Item = String> {
    let mut names = Vec::new();
    if memchr::memmem::find(code, b"mod ").is_some() {
        for item in words(code).split_inclusive(|word| matches!(*word, b";" | b"{" | b"}")) {
            let is_special = |word: &&[u8]| matches!(*word, b"path" | b"cfg" | b"cfg_attr");
            if let [before @ .., b"mod", name, b";"] = item
                && !before.iter().any(is_special)
            {
                names.push(text_of(name.strip_prefix(b"r#").unwrap_or(name)).into_owned());
            }
        }
    }
    names.into_iter()
}

fn missing_module(name: &str, parent: &Path, outputs: &[&File], out: &Path) -> Option<PathBuf> {
    let endings = [format!("{name}.rs"), format!("{name}/mod.rs")];
    let is_there = |ending: &String| {
        outputs.iter().any(|file| file.path.ends_with(ending))
            || [parent.with_file_name(ending), parent.with_extension("").join(ending)]
                .iter()
                .any(|path| out.join(path).exists())
    };
    (!endings.iter().any(is_there)).then(|| parent.with_file_name(&endings[0]))
}
