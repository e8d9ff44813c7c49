// Tangled from web/tangle/build.web.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use crate::read::{Reader, load, tangle};
use crate::source::Diagnostic;
use crate::write::File;

/// Tangles every web of the crate that is being built into `OUT_DIR`. Call it from `build.rs`.
///
/// Cargo is told which files to watch. If a web has errors, they are shown and the build script
/// ends with status 1.
pub fn build() {
    Reader::default().build();
}

impl Reader {
    /// Does what [`build`] does, with this reader's languages.
    pub fn build(&self) {
        let folders = env::var_os("CARGO_MANIFEST_DIR").zip(env::var_os("OUT_DIR"));
        let outcome = match folders {
            Some((root, out)) => tangle_crate(self, root.as_ref(), out.as_ref()),
            None => Err(io::Error::other("this is meant to be called from a build script")),
        };
        let diagnostics =
            outcome.unwrap_or_else(|error| vec![Diagnostic::error(error.to_string())]);
        if diagnostics.iter().any(Diagnostic::is_error) {
            diagnostics.iter().for_each(|diagnostic| eprintln!("{}\n", diagnostic.render(false)));
            std::process::exit(1);
        }
        for warning in diagnostics {
            warning.render(false).lines().for_each(|line| println!("cargo::warning={line}"));
        }
    }
}

/// The webs that [`build`] would tangle for the crate in `folder`, in order.
#[doc(hidden)]
pub fn webs_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut webs = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, name) = (entry.path(), entry.file_name());
        let is_foreign = name == "target"
            || name == "tests"
            || ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|sign| path.join(sign).exists());
        if name.as_encoded_bytes().starts_with(b".") || is_foreign {
            continue;
        } else if entry.file_type()?.is_dir() {
            webs.extend(webs_under(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "web") {
            webs.push(path);
        }
    }
    webs.sort();
    Ok(webs)
}

fn watch(path: &Path, root: &Path, out: &Path) {
    let is_safe = |folder: &&Path| *folder != root && !out.starts_with(folder);
    for watched in [path]
        .into_iter()
        .chain(path.parent().filter(|folder| folder.starts_with(root)).filter(is_safe))
    {
        println!("cargo::rerun-if-changed={}", watched.display());
    }
}

fn tangle_crate(reader: &Reader, root: &Path, out: &Path) -> io::Result<Vec<Diagnostic>> {
    let webs: Vec<_> = webs_under(root)?.iter().map(|path| reader.read(path, load)).collect();
    webs.iter().flat_map(|web| web.source().files()).for_each(|path| watch(path, root, out));
    for entry in fs::read_dir(root)? {
        let path = entry?.path();
        if path.ends_with("src") || path.extension().is_some_and(|extension| extension == "rs") {
            watch(&path, root, out);
        }
    }
    let included = webs.iter().flat_map(|web| web.source().files().skip(1));
    let parts: Vec<PathBuf> = included.filter_map(|path| path.canonicalize().ok()).collect();
    let is_whole = |path: &Path| !path.canonicalize().is_ok_and(|path| parts.contains(&path));
    let mut diagnostics = Vec::new();
    let mut files: Vec<(File, &Path)> = Vec::new();
    for web in webs.iter().filter(|web| is_whole(web.path())) {
        let tangled = tangle(web, &Default::default());
        diagnostics.extend(tangled.diagnostics);
        for file in tangled.files {
            if let Some((_, other)) = files.iter().find(|(earlier, _)| earlier.path == file.path) {
                let (first, second, path) =
                    (other.display(), web.path().display(), file.path.display());
                diagnostics
                    .push(Diagnostic::error(format!("both {first} and {second} write {path}")));
            }
            files.push((file, web.path()));
        }
    }
    if !diagnostics.iter().any(Diagnostic::is_error) {
        write(&files, out)?;
    }
    Ok(diagnostics)
}

const LIST: &str = "webware-files.txt";

/// The FNV-1a hash by which [`build`] records the contents of a file.
#[doc(hidden)]
pub fn fingerprint(bytes: &[u8]) -> u64 {
    let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, mix)
}

fn recorded(list: &str) -> HashMap<&Path, u64> {
    fn entry(line: &str) -> Option<(&Path, u64)> {
        let (path, rest) = line.split_once('\t')?;
        Some((Path::new(path), u64::from_str_radix(rest.rsplit_once('\t')?.1, 16).ok()?))
    }
    list.lines().filter_map(entry).collect()
}

fn write(files: &[(File, &Path)], out: &Path) -> io::Result<()> {
    let old_list = fs::read_to_string(out.join(LIST)).unwrap_or_default();
    let mut recorded = recorded(&old_list);
    let mut list = String::new();
    for (file, web) in files {
        let path = out.join(&file.path);
        let versions = recorded.remove(&*file.path).map(|old| [old, fingerprint(&file.bytes)]);
        if versions
            .zip(fs::read(&path).ok())
            .is_some_and(|(versions, bytes)| !versions.contains(&fingerprint(&bytes)))
        {
            return Err(io::Error::other(format!(
                "{} was edited: run `webware untangle`, or delete it",
                path.display()
            )));
        }
        list += &format!(
            "{}\t{}\t{:016x}\n",
            file.path.display(),
            web.display(),
            fingerprint(&file.bytes)
        );
    }
    files.iter().try_for_each(|(file, _)| replace(&out.join(&file.path), &file.bytes))?;
    for (path, old) in recorded {
        if fs::read(out.join(path)).is_ok_and(|bytes| fingerprint(&bytes) == old) {
            fs::remove_file(out.join(path))?;
        }
    }
    replace(&out.join(LIST), list.as_bytes())
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    let temporary = path.with_added_extension("part");
    let written = path
        .parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::write(&temporary, bytes))
        .and_then(|()| fs::rename(&temporary, path));
    written.map_err(|error| {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
    })
}
