// Tangled from web/tangle/write/files.web.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::map::LineMap;
use crate::model::{SectionNumber, Web, is_web};
use crate::source::{Findings, text_of};

/// One tangled file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct File {
    /// Its path under the output folder.
    pub path: PathBuf,
    /// Whether it is named after the web, as the unnamed program and Pascal's string pool are.
    pub is_main: bool,
    /// Its contents.
    pub bytes: Vec<u8>,
    /// Where in the web they came from. Pascal is rewritten too freely for this, and has none.
    pub map: LineMap,
}

impl File {
    /// Whether it opens with `#!`, and so should be written as a file that can be run.
    pub fn is_executable(&self) -> bool {
        self.bytes
            .strip_prefix(b"#!")
            .is_some_and(|rest| !rest.trim_ascii_start().starts_with(b"["))
    }
}

/// The name of an output that is called after the web at `web`.
#[doc(hidden)]
pub fn main_path(web: &Path, extension: &str) -> PathBuf {
    let stem = if is_web(web) { web.file_stem() } else { web.file_name() };
    PathBuf::from(stem.unwrap_or("out".as_ref())).with_added_extension(extension)
}

pub(crate) fn confined(name: &str) -> Result<PathBuf, &'static str> {
    const LEAVES: &str = "leaves the output folder";
    if name.starts_with(['/', '\\']) || name.chars().nth(1) == Some(':') {
        return Err(LEAVES);
    }
    let mut path = PathBuf::new();
    for component in name.split(['/', '\\']) {
        match component {
            "" | "." => {}
            ".." => path.pop().then_some(()).ok_or(LEAVES)?,
            _ => path.push(component),
        }
    }
    let is_file = !path.as_os_str().is_empty()
        && !name.ends_with(['/', '\\'])
        && !name.contains(char::is_control);
    is_file.then_some(path).ok_or("is not the name of a file")
}

pub(crate) struct Target {
    pub(crate) path: PathBuf,
    pub(crate) is_main: bool,
    pub(crate) sections: Vec<SectionNumber>,
}

pub(crate) fn targets(web: &Web, extension: &str, findings: &mut Findings) -> Vec<Target> {
    let main =
        Target { path: main_path(web.path(), extension), is_main: true, sections: web.unnamed() };
    let mut targets = Vec::from_iter((!main.sections.is_empty()).then_some(main));
    let mut taken: BTreeSet<PathBuf> = targets.iter().map(|main| main.path.clone()).collect();
    for name in web
        .names
        .iter()
        .filter(|name| name.is_file && !name.is_stand_in && !name.definitions.is_empty())
    {
        let text = web.spelling.unescape(text_of(&name.text));
        match confined(&text).and_then(|path| claim(path, &mut taken)) {
            Ok(path) => {
                targets.push(Target { path, is_main: false, sections: name.definitions.clone() })
            }
            Err(fault) => findings
                .error(|| web.source.error(name.mentions[0], format!("the path `{text}` {fault}"))),
        }
    }
    targets
}

pub(crate) fn claim(path: PathBuf, taken: &mut BTreeSet<PathBuf>) -> Result<PathBuf, &'static str> {
    let holds_another =
        taken.range(path.clone()..).next().is_some_and(|next| next.starts_with(&path));
    if holds_another || path.ancestors().any(|folder| taken.contains(folder)) {
        return Err("clashes with another file of this web");
    }
    taken.insert(path.clone());
    Ok(path)
}
