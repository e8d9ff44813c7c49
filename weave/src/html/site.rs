// Tangled from web/weave/html/site.web.
use std::path::Path;
use std::time::{Duration, SystemTime};

use webware_tangle::Diagnostic;

/// The files that a book's prose refers to: images, figures and TeX macros.
pub trait Files {
    /// The contents of a file, or `None` if it cannot be read.
    fn read(&self, path: &Path) -> Option<Vec<u8>>;

    /// A PNG image, at 192 dots to the inch, of what a PostScript program draws.
    fn draw(&self, postscript: &[u8]) -> Option<Vec<u8>>;

    /// The time that prose calls today: `SOURCE_DATE_EPOCH` if that is set, or else the clock's.
    fn now(&self) -> SystemTime {
        let seconds = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|text| text.parse().ok());
        let fixed =
            seconds.and_then(|it| SystemTime::UNIX_EPOCH.checked_add(Duration::from_secs(it)));
        fixed.unwrap_or_else(SystemTime::now)
    }
}

/// Supplies no files, so that each figure gets a placeholder.
pub struct NoFiles;

impl Files for NoFiles {
    fn read(&self, _: &Path) -> Option<Vec<u8>> {
        None
    }

    fn draw(&self, _: &[u8]) -> Option<Vec<u8>> {
        None
    }
}

/// A book as files. Reading starts at `index.html`.
#[non_exhaustive]
pub struct Site {
    /// The pages, and all that they load.
    pub files: Vec<File>,
    /// What weaving found. Those of reading stay with each web.
    pub diagnostics: Vec<Diagnostic>,
}

/// One file of a [`Site`].
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// A name with no folder, made of letters, digits, hyphens and periods. It is ASCII unless a title or a
    /// picture's name is in another script than Latin.
    pub name: String,
    /// The contents.
    pub bytes: Vec<u8>,
}

impl File {
    pub(super) fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }
}
