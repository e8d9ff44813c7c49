//! Finding and opening the file that a tool is to read.

use std::fs::{self, File};
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use webware_system::files;
use webware_texware::font::Font;
use webware_texware::kpathsea::{Environment, Kind, Search};
use webware_texware::{Fault, sheet};

use super::{Diagnosis, Outcome};
use crate::terminal;

/// The most that is held in memory of a font to be converted or drawn, or of a pipe.
const MAX_HELD: u64 = 1 << 28;

pub trait Source: Read + Seek {}

impl<T: Read + Seek> Source for T {}

pub struct Input {
    pub path: PathBuf,
    pub source: Box<dyn Source>,
}

pub fn search(program: &str) -> Search {
    let mut search = Search::new(program, Environment::current());
    search.on_message(|line| terminal::say(line));
    search
}

impl Input {
    /// Opens the file itself. A validator must seek, so a pipe is read whole.
    pub fn open(program: &str, path: PathBuf) -> Outcome<Self> {
        let source = File::open(&path).and_then(|file| {
            Ok(match file.metadata()?.is_file() {
                true => Box::new(file) as Box<dyn Source>,
                false => Box::new(Cursor::new(hold(file, 0)?)),
            })
        });
        match source {
            Ok(source) => Ok(Self { path, source }),
            Err(error) => {
                let error = error.to_string();
                let reason = error.split(" (os error").next().unwrap_or_default();
                Err(refuse(format!("{program}: {}: {reason}", path.display())))
            }
        }
    }

    /// Opens a bitmap font: in the current folder if it is there, or else along its kind's path.
    pub fn find_font(program: &str, name: &Path, kind: Kind) -> Outcome<Self> {
        let path = if name.exists() && !name.is_dir() {
            Some(name.to_owned())
        } else {
            let mut search = search(program);
            search.set_prefix(&program.to_uppercase());
            search.find(name, kind)
        };
        let kind = if kind == Kind::Gf { "gf" } else { "pk" };
        let absent =
            || refuse(format!("{program}: fatal: {kind} file `{}' not found.", name.display()));
        Self::open(program, path.ok_or_else(absent)?)
    }

    pub fn bytes(&mut self) -> Outcome<Vec<u8>> {
        let bytes = self.source.seek(SeekFrom::End(0)).and_then(|length| {
            self.source.rewind()?;
            hold(&mut self.source, length)
        });
        bytes.map_err(|error| {
            terminal::fail(format_args!("cannot read {}: {error}", self.path.display()))
        })
    }

    /// Refuses an output that would replace this file, or whose folder is missing.
    pub fn check_output(&self, output: &Path) -> Outcome {
        let folder = output.parent().filter(|it| !it.as_os_str().is_empty());
        let problem = match (fs::canonicalize(&self.path), fs::canonicalize(output)) {
            (Ok(input), Ok(same)) if input == same && input.is_file() => "it is the input",
            _ if folder.is_some_and(|folder| !folder.is_dir()) => "there is no such folder",
            _ => return Ok(()),
        };
        Err(terminal::fail(format_args!("cannot write {}: {problem}", output.display())))
    }

    /// Draws all the glyphs in the PNG file `output`.
    pub fn draw(&mut self, read: fn(&[u8]) -> Result<Font, Fault>, output: &Path) -> Outcome {
        self.check_output(output)?;
        let font =
            read(&self.bytes()?).map_err(|fault| Diagnosis::OnStderr.report(&self.path, &fault))?;
        let png = sheet::png(&font).ok_or_else(|| {
            let (file, limit) = (self.path.display(), sheet::MAX_GLYPHS);
            terminal::fail(format_args!("{file}: a sheet holds at most {limit} glyphs"))
        })?;
        files::write(output, &png).map_err(terminal::fail)
    }
}

/// Reads all of `source`, which has at least `length` bytes.
fn hold(source: impl Read, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if length <= MAX_HELD {
        bytes.try_reserve_exact(length as usize)?;
        if source.take(MAX_HELD + 1).read_to_end(&mut bytes)? as u64 <= MAX_HELD {
            return Ok(bytes);
        }
    }
    Err(io::Error::other(format!("the limit is {MAX_HELD} bytes")))
}

/// Fails with a message in TeX Live's words.
fn refuse(message: String) -> std::process::ExitCode {
    terminal::say(message);
    std::process::ExitCode::FAILURE
}
