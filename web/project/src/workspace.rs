use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::paths;
use crate::store::{self, Store};

/// What `cargo metadata` says of a workspace.
pub struct Workspace {
    pub root: PathBuf,
    pub packages: Vec<Value>,
    /// Where Cargo builds.
    pub build_folder: PathBuf,
}

impl Workspace {
    /// Asks about the package of `manifest`, or of the current folder. `options` are Cargo's own.
    pub fn ask(manifest: Option<&Path>, options: &[OsString]) -> Option<Self> {
        let mut cargo = Command::new("cargo");
        cargo.args(options).args(["metadata", "--no-deps", "--format-version=1"]);
        if let Some(manifest) = manifest {
            cargo.arg("--manifest-path").arg(manifest);
        }
        let answer = cargo.stdin(Stdio::null()).output().ok()?.stdout;
        let answer: Value = serde_json::from_slice(&answer).ok()?;
        let path = |key: &str| answer[key].as_str().map(PathBuf::from);
        Some(Self {
            root: path("workspace_root")?,
            packages: answer["packages"].as_array()?.clone(),
            build_folder: path("build_directory").or_else(|| path("target_directory"))?,
        })
    }

    pub fn members(&self) -> impl Iterator<Item = PathBuf> {
        self.packages.iter().filter_map(folder_of)
    }

    /// The folders of the members' path dependencies.
    pub fn neighbours(&self) -> impl Iterator<Item = PathBuf> {
        let dependencies = self.packages.iter().filter_map(|it| it["dependencies"].as_array());
        dependencies.flatten().filter_map(|it| Some(paths::resolved(it["path"].as_str()?.as_ref())))
    }
}

pub fn folder_of(package: &Value) -> Option<PathBuf> {
    Path::new(package["manifest_path"].as_str()?).parent().map(paths::resolved)
}

/// The record in every `OUT_DIR` under `build_folder`.
pub fn out_dirs(build_folder: &Path) -> Vec<Store> {
    let is_barren =
        |it: &Path| ["incremental", ".fingerprint", "deps"].iter().any(|n| it.ends_with(n));
    let folders = paths::folders_under(build_folder, is_barren);
    folders.iter().filter_map(|folder| Store::of_out_dir(folder)).collect()
}

/// Each file of an `OUT_DIR` that is no longer as it was tangled, with its web.
pub fn edited(store: &Store) -> impl Iterator<Item = (PathBuf, PathBuf)> {
    store.entries().filter_map(|(file, entry)| {
        let is_edited = fs::read(&file).is_ok_and(|found| !store::matches(&found, entry.last));
        is_edited.then(|| (paths::short(&file), paths::short(&entry.web)))
    })
}

/// Makes the files of an `OUT_DIR` read-only, and keeps their texts in case they are edited anyway.
pub fn protect(store: &mut Store) {
    let entries: Vec<_> = store.entries().map(|(file, entry)| (file, entry.clone())).collect();
    for (file, entry) in entries {
        let is_tangled = |text: &Vec<u8>| webware_tangle::fingerprint(text) == entry.last;
        if let Some(text) = fs::read(&file).ok().filter(is_tangled) {
            store.record(&file, &entry.web, &text);
            set_writable(&file, false);
        }
    }
    let _ = store.save();
}

pub fn set_writable(file: &Path, writable: bool) {
    let Ok(mut permissions) = file.metadata().map(|found| found.permissions()) else { return };
    if permissions.readonly() != writable {
        return;
    }
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        let mode = permissions.mode();
        permissions.set_mode(if writable { mode | 0o200 } else { mode & !0o222 });
    }
    #[cfg(not(unix))]
    permissions.set_readonly(!writable);
    let _ = fs::set_permissions(file, permissions);
}
