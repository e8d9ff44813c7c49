use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;

use webware_tangle::{Diagnostic, File, Web};

use crate::paths;

const MOST_RUNS: usize = 4;

pub struct Rustfmt {
    /// Where rustfmt starts its search for a `rustfmt.toml`.
    folder: PathBuf,
    edition: String,
}

pub enum Fault {
    CannotRun(io::Error),
    /// What rustfmt wrote to standard error.
    Refused(String),
}

impl Rustfmt {
    /// With the settings and the edition that hold for a file at `path`.
    pub fn near(path: &Path) -> Self {
        let folder = paths::nearest_folder(path);
        Self { edition: edition(&folder).unwrap_or_else(|| "2024".into()), folder }
    }

    /// A second run sometimes changes what the first wrote, so this goes on until the text rests.
    pub fn format(&self, text: &[u8]) -> Result<Vec<u8>, Fault> {
        let mut text = text.to_vec();
        for _ in 0..MOST_RUNS {
            let next = self.run(&text)?;
            if std::mem::replace(&mut text, next) == text {
                break;
            }
        }
        Ok(text)
    }

    fn run(&self, text: &[u8]) -> Result<Vec<u8>, Fault> {
        if text.is_empty() {
            return Ok(Vec::new());
        }
        let mut child = Command::new(std::env::var_os("RUSTFMT").unwrap_or("rustfmt".into()))
            .args(["--edition", &self.edition, "--color=never", "--config=newline_style=Unix"])
            .current_dir(&self.folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .map_err(Fault::CannotRun)?;
        let input = child.stdin.take();
        let output = thread::scope(|scope| {
            scope.spawn(|| input.map(|mut pipe| pipe.write_all(text)));
            child.wait_with_output().map_err(Fault::CannotRun)
        })?;
        if !output.status.success() {
            return Err(Fault::Refused(String::from_utf8_lossy(&output.stderr).into_owned()));
        }
        // A file that asks to be skipped may come back as nothing at all.
        Ok(if output.stdout.is_empty() { text.to_vec() } else { output.stdout })
    }
}

fn edition(folder: &Path) -> Option<String> {
    let read = |folder: &Path| -> Option<toml::Table> {
        toml::from_str(&fs::read_to_string(folder.join("Cargo.toml")).ok()?).ok()
    };
    let mut manifests = folder.ancestors().filter_map(read).peekable();
    if let Some(package) = manifests.peek()?.get("package") {
        match package.get("edition") {
            None => return Some("2015".into()),
            Some(toml::Value::String(edition)) => return Some(edition.clone()),
            Some(_) => {}
        }
    }
    let workspace = manifests.find_map(|mut manifest| manifest.remove("workspace"))?;
    Some(workspace.get("package")?.get("edition")?.as_str()?.to_owned())
}

impl Fault {
    /// The fault as an error, in the web if rustfmt names a place.
    pub fn explain(self, web: &Web, file: &File) -> Diagnostic {
        let complaint = match self {
            Self::Refused(complaint) => complaint,
            Self::CannotRun(error) => {
                return Diagnostic::error(format!("cannot run rustfmt: {error}"))
                    .with_note("`rustup component add rustfmt` installs it");
            }
        };
        let placed = || {
            let (before, after) = complaint.split_once("--> <stdin>:")?;
            let (line, column) = after.lines().next()?.split_once(':')?;
            let (line, column): (usize, usize) =
                (line.parse().ok()?, column.split(':').next()?.parse().ok()?);
            let mut lines = str::from_utf8(&file.bytes).ok()?.split_inclusive('\n');
            let start: usize = lines.by_ref().take(line.saturating_sub(1)).map(str::len).sum();
            let within = lines.next().unwrap_or_default().chars().take(column.saturating_sub(1));
            let offset = start + within.map(char::len_utf8).sum::<usize>();
            let mut near = (offset..file.bytes.len()).chain((0..offset).rev());
            let (span, _) = near.find_map(|at| file.map.span_at(at))?;
            let (_, what) = before.lines().rev().find_map(|line| line.split_once(": "))?;
            Some(web.source().error(span, format!("rustfmt cannot format this: {what}")))
        };
        placed().unwrap_or_else(|| {
            let (file, web) = (file.path.display(), web.path().display());
            Diagnostic::error(format!("rustfmt cannot format {file} of {web}"))
                .with_note(complaint.trim())
        })
    }
}
