//! The list of files that `--recorder` leaves in `JOB.fls`, for build tools.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::files;

/// A handle on the list. The engine owns its host, so the list is shared in order to outlive it.
#[derive(Clone, Default)]
pub struct Recorder(Rc<RefCell<Record>>);

#[derive(Default)]
struct Record {
    lines: Vec<u8>,
    log: Option<PathBuf>,
}

fn line(word: &str, path: &Path) -> Vec<u8> {
    [word.as_bytes(), b" ", path.as_os_str().as_encoded_bytes(), b"\n"].concat()
}

impl Recorder {
    pub fn input(&self, path: &Path) {
        self.0.borrow_mut().lines.extend(line("INPUT", path));
    }

    pub fn output(&self, path: &Path, is_log: bool) {
        let record = &mut *self.0.borrow_mut();
        record.lines.extend(line("OUTPUT", path));
        if is_log {
            record.log = Some(path.to_owned());
        }
    }

    /// Writes the list beside the log. A job that never got as far as a log has no name for it.
    pub fn save(&self) -> io::Result<()> {
        let record = self.0.borrow();
        let Some(log) = &record.log else {
            return Ok(());
        };
        let text = [&line("PWD", &std::env::current_dir()?)[..], &record.lines].concat();
        files::write(&log.with_extension("fls"), &text)
    }
}
