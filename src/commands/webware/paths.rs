//! One spelling for each file, so that paths can be compared, and a short one to show.

use std::path::{Component, Path, PathBuf};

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
