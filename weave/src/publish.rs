// Tangled from web/weave/publish.web.
//! Stores a book as a folder of pages, or typesets it as a PDF file.

mod figures;
mod images;
mod pdf;
mod run;

use std::cell::RefCell;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use webware_system::files::Batch;

use crate::Book;
use crate::html::{self, File, Files, Site};
pub use pdf::pdf;

const LARGEST_FILE: u64 = 64 << 20;

/// The file system as the weaver sees it.
#[derive(Default)]
pub struct Disk {
    /// Every path that has been asked for.
    pub wanted: RefCell<Vec<PathBuf>>,
}

impl Disk {
    /// Weaves `book`, with its figures.
    pub fn weave(&self, book: &Book) -> Site {
        html::weave(book, self)
    }
}

impl Files for Disk {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        self.wanted.borrow_mut().push(path.to_owned());
        let metadata = fs::metadata(path).ok()?;
        (metadata.is_file() && metadata.len() <= LARGEST_FILE).then(|| fs::read(path).ok())?
    }

    fn draw(&self, postscript: &[u8]) -> Option<Vec<u8>> {
        figures::draw(postscript)
    }
}

const LIST: &str = ".webware-files";
const LIST_VERSION: &str = "webware book 1";

/// Writes every file or none, and then removes the pages that an earlier run left behind.
pub fn store(site: &Site, folder: &Path) -> io::Result<()> {
    store_files(site.files.iter().map(|file| (file, false)), folder)
}

/// The same, but a file is not looked at if the caller knows it to be in place.
pub fn store_files<'f>(
    files: impl Iterator<Item = (&'f File, bool)>,
    folder: &Path,
) -> io::Result<()> {
    let old = fs::read_to_string(folder.join(LIST)).unwrap_or_default();
    let (mut batch, mut list) = (Batch::default(), format!("{LIST_VERSION}\n"));
    for (file, is_in_place) in files {
        let is_precious = file.name.ends_with(".md") || file.name == "book.toml";
        if is_precious && !old.lines().any(|name| name == file.name) {
            let path = folder.join(&file.name);
            if path.is_file() && fs::read(&path)? != file.bytes {
                let advice = "move it away, or choose another folder";
                return Err(io::Error::other(format!(
                    "{} was not written by Webware; {advice}",
                    path.display()
                )));
            }
        }
        if !is_in_place {
            batch.add_if_changed(&folder.join(&file.name), &file.bytes)?;
        }
        list.extend([&file.name, "\n"]);
    }
    batch.add_if_changed(&folder.join(LIST), list.as_bytes())?;
    batch.commit()?;
    let current: HashSet<&str> = list.lines().collect();
    let is_ours = |name: &str| {
        name.bytes().all(|c| c.is_ascii_alphanumeric() || matches!(c, b'-' | b'.' | 128..))
    };
    for name in old.strip_prefix(LIST_VERSION).unwrap_or_default().lines() {
        if is_ours(name) && !current.contains(name) {
            let _ = fs::remove_file(folder.join(name));
        }
    }
    Ok(())
}
