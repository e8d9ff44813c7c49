// Tangled from web/tangle/build.web.

mod watch;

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

/// Whether a folder is hidden, or filled by a tool.
#[doc(hidden)]
pub fn is_foreign(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default();
    name.as_encoded_bytes().starts_with(b".")
        || name == "target"
        || name == "node_modules"
        || folder.join("CACHEDIR.TAG").exists()
}

/// Whether the webs in a folder are no part of the crate or the project above it.
#[doc(hidden)]
pub fn is_apart(folder: &Path) -> bool {
    is_foreign(folder) || folder.ends_with("tests") || folder.join("Cargo.toml").exists()
}

/// The webs that [`build`] would tangle for the crate in `folder`, in order.
#[doc(hidden)]
pub fn webs_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut webs = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        if is_apart(&path) {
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

fn tangle_crate(reader: &Reader, root: &Path, out: &Path) -> io::Result<Vec<Diagnostic>> {
    let webs: Vec<_> = webs_under(root)?.iter().map(|path| reader.read(path, load)).collect();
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
        let inputs = webs.iter().flat_map(|web| web.source().files());
        let outputs: Vec<_> = files.iter().map(|(file, _)| file).collect();
        for path in watch::paths(root, out, inputs, &outputs)? {
            println!("cargo::rerun-if-changed={}", path.display());
        }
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
    let wanted: HashMap<_, _> = files.iter().map(|(file, _)| (&*file.path, &file.bytes)).collect();
    let mut unwanted = Vec::new();
    for (name, old) in recorded(&old_list) {
        let path = out.join(name);
        let Ok(bytes) = fs::read(&path) else { continue };
        if fingerprint(&bytes) != old && wanted.get(name) != Some(&&bytes) {
            let advice = "run `webware untangle`, or delete it";
            return Err(io::Error::other(format!("{} was edited: {advice}", path.display())));
        }
        unwanted.extend((!wanted.contains_key(name)).then_some(path));
    }
    unwanted.iter().try_for_each(|path| unlock(path).and_then(|()| fs::remove_file(path)))?;
    let mut list = String::new();
    for (file, web) in files {
        let path = out.join(&file.path);
        replace(&path, &file.bytes)?;
        protect(&path, file.is_executable())?;
        let (name, web, sum) = (file.path.display(), web.display(), fingerprint(&file.bytes));
        list += &format!("{name}\t{web}\t{sum:016x}\n");
    }
    keep_texts(files, &out.join("webware-texts"))?;
    replace(&out.join(LIST), list.as_bytes())
}

fn keep_texts(files: &[(File, &Path)], folder: &Path) -> io::Result<()> {
    let place = |file: &File| folder.join(format!("{:016x}", fingerprint(&file.bytes)));
    let texts: HashMap<_, _> = files.iter().map(|(file, _)| (place(file), &file.bytes)).collect();
    let old = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    old.filter(|path| !texts.contains_key(path)).try_for_each(fs::remove_file)?;
    texts.iter().try_for_each(|(path, bytes)| replace(path, bytes))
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
        .and_then(|()| unlock(path))
        .and_then(|()| fs::rename(&temporary, path));
    written.map_err(|error| {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
    })
}

fn protect(path: &Path, is_executable: bool) -> io::Result<()> {
    let is_editable = env::var_os("WEBWARE_EDITABLE").is_some();
    let mut permissions = fs::metadata(path)?.permissions();
    permissions.set_readonly(!is_editable);
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        let read = permissions.mode() & 0o444;
        let run = if is_executable { read >> 2 } else { 0 };
        permissions.set_mode(read | run | if is_editable { 0o200 } else { 0 });
    }
    #[cfg(not(unix))]
    let _ = is_executable;
    fs::set_permissions(path, permissions)
}

fn unlock(path: &Path) -> io::Result<()> {
    let Some(found) = fs::metadata(path).ok().filter(|_| cfg!(windows)) else {
        return Ok(());
    };
    let mut permissions = found.permissions();
    #[allow(clippy::permissions_set_readonly_false, reason = "on Windows this is the one flag")]
    permissions.set_readonly(false);
    fs::set_permissions(path, permissions)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write_web(root: &Path, file: &str, code: &str) {
        fs::write(root.join("a.web"), format!("% dialect: rust\n@ @({file}@>=\n{code}\n")).unwrap();
    }

    #[test]
    fn a_file_is_read_only_but_is_rewritten_and_its_edit_is_never_dropped() {
        let (root, out) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        let build = |file, code| {
            write_web(root.path(), file, code);
            tangle_crate(&Reader::default(), root.path(), out.path())
        };
        let file = out.path().join("a.rs");
        for code in ["one", "two"] {
            assert_eq!(build("a.rs", code).unwrap(), []);
            assert_eq!(fs::read_to_string(&file).unwrap().trim(), code);
            assert!(file.metadata().unwrap().permissions().readonly());
            assert_eq!(fs::read_dir(out.path().join("webware-texts")).unwrap().count(), 1);
        }
        replace(&file, b"mine").unwrap();
        for name in ["a.rs", "b.rs"] {
            assert!(build(name, "three").unwrap_err().to_string().contains("a.rs was edited"));
        }
        replace(&file, b"two\n").unwrap();
        assert_eq!((build("b.rs", "three").unwrap(), file.exists()), (vec![], false));
    }

    #[test]
    fn a_file_that_is_wanted_is_waited_for() {
        let (root, out) = (tempfile::tempdir().unwrap(), Path::new("out"));
        let include = r#"include!(concat!(env!("OUT_DIR"), "/plain.rs"));"#;
        let plain = format!("{include}\n// {}", include.replace("plain", "example"));
        fs::write(root.path().join("lib.rs"), plain).unwrap();
        let text = "% dialect: rust\n@ @(lib.rs@>=\nmod a; pub mod b;\n#[cfg(x)] mod c; // mod d;\n@ @(a.rs@>=\n";
        let files = tangle(&Reader::default().read_text("a.web", text), &Default::default()).files;
        let watched = watch::paths(root.path(), out, [].into_iter(), &Vec::from_iter(&files));
        let expected = [root.path().join("lib.rs"), out.join("b.rs"), out.join("plain.rs")];
        assert_eq!(watched.unwrap(), expected.into());
    }
}
