//! Which file names a document may choose, by the settings `openout_any` and `openin_any`.

use std::io;
use std::path::{Component, Path};

use webware_texware::kpathsea::Search;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Any,
    /// No dot files.
    Restricted,
    /// No dot files, and nothing outside the folders that the user has named.
    Paranoid,
}

#[derive(Clone, Copy)]
pub struct Guard {
    setting: &'static str,
    level: Level,
}

impl Guard {
    pub fn for_writing(search: &Search) -> Self {
        Self::read(search, "openout_any", Level::Paranoid)
    }

    pub fn for_reading(search: &Search) -> Self {
        Self::read(search, "openin_any", Level::Any)
    }

    fn read(search: &Search, setting: &'static str, default: Level) -> Self {
        let level = search.variable(setting).map_or(default, |value| {
            match value.as_encoded_bytes().first() {
                Some(b'a' | b'y' | b'1') => Level::Any,
                Some(b'r' | b'n' | b'0') => Level::Restricted,
                _ => Level::Paranoid,
            }
        });
        Self { setting, level }
    }

    /// Refuses a name that the setting forbids. An absolute name may lie within one of `folders`.
    pub fn check<'a>(
        self,
        name: &Path,
        mut folders: impl Iterator<Item = &'a Path>,
    ) -> io::Result<()> {
        let within =
            |folder: &Path| name.strip_prefix(folder).ok().filter(|_| folder.is_absolute());
        let name = folders.find_map(within).unwrap_or(name);
        // LaTeX opens the bare name `.tex` when it is given an empty one.
        let is_hidden = |part| matches!(part, Component::Normal(part) if part.as_encoded_bytes().starts_with(b"."));
        let checked = if name.file_name() == Some(".tex".as_ref()) {
            name.parent().unwrap_or(name)
        } else {
            name
        };
        let escapes = |part| !matches!(part, Component::Normal(_) | Component::CurDir);
        let objection = match self.level {
            Level::Paranoid if name.components().any(escapes) => "outside the output folder",
            Level::Restricted | Level::Paranoid if checked.components().any(is_hidden) => {
                "a dot file"
            }
            _ => return Ok(()),
        };
        let message = format!("it is {objection}, which the setting {} forbids", self.setting);
        Err(io::Error::new(io::ErrorKind::PermissionDenied, message))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn allowed(level: Level, name: &str) -> bool {
        let guard = Guard { setting: "openout_any", level };
        guard.check(Path::new(name), [Path::new("/tmp/.out"), Path::new("..")].into_iter()).is_ok()
    }

    #[test]
    fn paranoia_keeps_a_document_in_its_folder() {
        for name in ["a.aux", "./a", "sub/a..b", ".tex", "sub/.tex", "/tmp/.out/a"] {
            assert!(allowed(Level::Paranoid, name), "{name}");
        }
        for name in [
            "../a",
            "a/../../b",
            "/etc/a",
            "/tmp/.outside/a",
            "/tmp/.out/../a",
            ".a",
            ".tex/a",
            "a/.b/c",
        ] {
            assert!(!allowed(Level::Paranoid, name), "{name}");
            assert!(allowed(Level::Any, name), "{name}");
        }
        assert!(allowed(Level::Restricted, "../a") && !allowed(Level::Restricted, "../.a"));
    }
}
