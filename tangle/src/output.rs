// Tangled from web/tangle/output.web.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::decode::text_of;
use crate::diagnostic::Diagnostic;
use crate::findings::{Findings, Stops};
use crate::layout::LineMap;
use crate::model::{SectionNumber, Web};
use crate::pascal::Options;

/// The result of [`tangle`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tangled {
    /// The files to write; none if there was an error.
    pub files: Vec<File>,
    /// Every error and warning, those of reading included.
    pub diagnostics: Vec<Diagnostic>,
}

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

/// Extracts the files of a web. Only Pascal has options.
pub fn tangle(web: &Web, options: &Options) -> Tangled {
    let mut findings = web.findings.clone();
    let mut files = web.dialect.syntax().tangle(web, options, &mut findings);
    let diagnostics = findings.report(Stops::Tangle);
    if diagnostics.iter().any(Diagnostic::is_error) {
        files.clear();
    }
    Tangled { files, diagnostics }
}

pub(crate) fn main_path(web: &Web, extension: &str) -> PathBuf {
    let is_web = web.path().extension().is_some_and(|old| old == "web");
    let stem = if is_web { web.path().file_stem() } else { web.path().file_name() };
    PathBuf::from(stem.unwrap_or("out".as_ref())).with_added_extension(extension)
}

fn confined(name: &str) -> Result<PathBuf, &'static str> {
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
    let main = Target { path: main_path(web, extension), is_main: true, sections: web.unnamed() };
    let mut targets = Vec::from_iter((!main.sections.is_empty()).then_some(main));
    let mut taken: BTreeSet<PathBuf> = targets.iter().map(|main| main.path.clone()).collect();
    for name in web
        .names
        .iter()
        .filter(|name| name.is_file && !name.is_stand_in && !name.definitions.is_empty())
    {
        let text = text_of(&name.text).replace("@@", "@");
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

fn claim(path: PathBuf, taken: &mut BTreeSet<PathBuf>) -> Result<PathBuf, &'static str> {
    let holds_another =
        taken.range(path.clone()..).next().is_some_and(|next| next.starts_with(&path));
    if holds_another || path.ancestors().any(|folder| taken.contains(folder)) {
        return Err("clashes with another file of this web");
    }
    taken.insert(path.clone());
    Ok(path)
}
