// Tangled from web/tangle/sources.web.

use std::path::Path;

use include_dir::{Dir, DirEntry, include_dir};

static SOURCES: Dir = include_dir!("$CARGO_MANIFEST_DIR/src");

/// This crate's `Cargo.toml`, and each file under its `src`.
#[doc(hidden)]
pub fn own_sources() -> (&'static str, Vec<(&'static Path, &'static [u8])>) {
    let (mut files, mut entries) = (Vec::new(), Vec::from_iter(SOURCES.entries()));
    while let Some(entry) = entries.pop() {
        match entry {
            DirEntry::Dir(folder) => entries.extend(folder.entries()),
            DirEntry::File(file) => files.push((file.path(), file.contents())),
        }
    }
    (include_str!("../Cargo.toml"), files)
}
