use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use webware_tangle::Web;

/// The absolute path, with symbolic links followed as far as the path exists.
pub fn resolved(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    let existing = path.ancestors().find_map(|ancestor| {
        let rest = path.strip_prefix(ancestor).ok()?;
        Some((ancestor.canonicalize().ok()?, rest))
    });
    let Some((mut whole, rest)) = existing else {
        return path;
    };
    for component in rest.components() {
        match component {
            Component::ParentDir => drop(whole.pop()),
            Component::CurDir => {}
            name => whole.push(name),
        }
    }
    whole
}

/// The way from the folder `base` to `path`.
pub fn relative(path: &Path, base: &Path) -> PathBuf {
    let (path, base) = (resolved(path), resolved(base));
    let mut way = PathBuf::new();
    for ancestor in base.ancestors().take_while(|it| it.parent().is_some()) {
        if let Ok(rest) = path.strip_prefix(ancestor) {
            way.extend(rest);
            return if way.as_os_str().is_empty() { ".".into() } else { way };
        }
        way.push("..");
    }
    path
}

/// The way from the current folder to `path`.
pub fn short(path: &Path) -> PathBuf {
    relative(path, Path::new("."))
}

/// `path` inside `folder`, with no `./` before it.
pub fn join(folder: &Path, path: impl AsRef<Path>) -> PathBuf {
    let whole = folder.join(path);
    let parts = whole.components().filter(|part| *part != Component::CurDir);
    let whole: PathBuf = parts.collect();
    if whole.as_os_str().is_empty() { ".".into() } else { whole }
}

/// The nearest folder that holds `path`, or would once it was written.
pub fn nearest_folder(path: &Path) -> PathBuf {
    let path = resolved(path);
    let folder = path.ancestors().find(|ancestor| ancestor.is_dir());
    folder.unwrap_or(&path).to_owned()
}

pub const WEB_EXTENSIONS: [&str; 3] = ["web", "w", "nw"];

/// Whether the name is that of a web: Knuth's or ours, CWEB's or noweb's.
pub fn is_web(path: &Path) -> bool {
    path.extension().is_some_and(|found| WEB_EXTENSIONS.iter().any(|it| found == *it))
}

/// Whether a folder is hidden, or filled by a tool.
pub(crate) fn is_foreign(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.')
        || name == "target"
        || name == "node_modules"
        || folder.join("CACHEDIR.TAG").exists()
}

/// `top` and the folders under it, less those that `skip` picks out and all under them.
pub(crate) fn folders_under(top: &Path, skip: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let (mut found, mut pending) = (Vec::new(), vec![top.to_owned()]);
    while let Some(folder) = pending.pop() {
        let entries = fs::read_dir(&folder).into_iter().flatten().flatten();
        let folders = entries.filter(|it| it.file_type().is_ok_and(|kind| kind.is_dir()));
        pending.extend(folders.map(|it| it.path()).filter(|path| !skip(path)));
        found.push(folder);
    }
    found
}

/// The files in `folder` itself, in the order of their names.
pub(crate) fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut found: Vec<_> = entries.map(|entry| join(folder, entry.file_name())).collect();
    found.retain(|path| path.is_file());
    found.sort();
    found
}

/// The place of a file that a web names, unless a symbolic link would take it out of `folder`.
pub fn confined(folder: &Path, name: &Path) -> io::Result<PathBuf> {
    let path = folder.join(name);
    let Ok(root) = Path::new(".").join(folder).canonicalize() else {
        return Ok(path);
    };
    let mut links = name.ancestors().map(|part| root.join(part)).filter(|part| part.is_symlink());
    if links.any(|link| !link.canonicalize().is_ok_and(|target| target.starts_with(&root))) {
        return Err(io::Error::other(format!(
            "the path {} leaves the output folder by a symbolic link",
            path.display()
        )));
    }
    Ok(path)
}

/// Refuses an output that would replace the web, or another file that it was read from.
pub fn spare_inputs(web: &Web, output: &Path) -> io::Result<()> {
    let Ok(target) = output.canonicalize() else {
        return Ok(());
    };
    if target.is_file()
        && web.source().files().any(|input| input.canonicalize().is_ok_and(|input| input == target))
    {
        return Err(io::Error::other(format!(
            "the output {} would replace an input",
            output.display()
        )));
    }
    Ok(())
}
