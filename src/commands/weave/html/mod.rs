//! `weave --format html`: gives the weaver the files it asks for, and stores what it makes.

mod ghostscript;

use std::cell::RefCell;
use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use webware_tangle::Diagnostic;
use webware_weave::Book;
use webware_weave::html::{self, Files, Site};

use crate::files::Batch;
use crate::terminal::Progress;
use crate::webs::{self, WebArgs};

/// The list of what we wrote into a folder, so that the next run removes nothing else.
const LIST: &str = ".webware-files";
const LIST_VERSION: &str = "webware book 1";

const LARGEST_FILE: u64 = 64 << 20;

/// Where the pages go: `OUT`, or else `--out-dir`, or else a folder named after the web.
pub fn folder(arguments: &WebArgs) -> PathBuf {
    let unnamed = || arguments.output("tex").with_extension("").into_os_string();
    let named = arguments.named_output("").or(arguments.out_dir.clone());
    named.unwrap_or_else(|| [unnamed(), "-html".into()].into_iter().collect::<OsString>().into())
}

/// Weaves `book` into `folder`, prints what went wrong, and says whether the book was written.
pub fn write(book: &Book, folder: &Path) -> bool {
    let site = Disk::default().weave(book);
    if webs::report(&site.diagnostics) {
        return false;
    }
    let failure = store(&site, folder).err();
    !webs::report(failure.map(|error| Diagnostic::error(error.to_string())).as_slice())
}

/// The file system as the weaver sees it. It remembers what was asked for, found or not.
#[derive(Default)]
pub struct Disk {
    pub wanted: RefCell<Vec<PathBuf>>,
}

impl Disk {
    pub fn weave(&self, book: &Book) -> Site {
        let _progress = Progress::start("weaving the book as HTML");
        html::weave(book, self)
    }
}

impl Files for Disk {
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        self.wanted.borrow_mut().push(path.to_owned());
        // A pipe or a device might never end.
        let metadata = fs::metadata(path).ok()?;
        (metadata.is_file() && metadata.len() <= LARGEST_FILE).then(|| fs::read(path).ok())?
    }

    fn draw(&self, postscript: &[u8]) -> Option<Vec<u8>> {
        ghostscript::draw(postscript)
    }
}

/// Writes every file or none, and then removes the pages that an earlier run left behind.
pub fn store(site: &Site, folder: &Path) -> io::Result<()> {
    let old = fs::read_to_string(folder.join(LIST)).unwrap_or_default();
    let (mut batch, mut list) = (Batch::default(), format!("{LIST_VERSION}\n"));
    for file in &site.files {
        batch.add_if_changed(&folder.join(&file.name), &file.bytes)?;
        list.extend([&file.name, "\n"]);
    }
    batch.add_if_changed(&folder.join(LIST), list.as_bytes())?;
    batch.commit()?;
    let current: HashSet<&str> = list.lines().collect();
    let is_ours =
        |name: &str| name.bytes().all(|c| c.is_ascii_alphanumeric() || b"-.".contains(&c));
    for name in old.strip_prefix(LIST_VERSION).unwrap_or_default().lines() {
        if is_ours(name) && !current.contains(name) {
            // The book is whole whether or not a stale page goes.
            let _ = fs::remove_file(folder.join(name));
        }
    }
    Ok(())
}
