// Tangled from web/tangle/markup/cweb/lines.web.

use std::path::{Path, PathBuf};

use crate::markup::coded::includes::marker;
use crate::markup::coded::opens_section;
use crate::source::LineSyntax;

pub(super) struct Lines;

impl LineSyntax for Lines {
    fn may_include(&self, text: &[u8]) -> bool {
        let mut lines = memchr::memmem::find_iter(text, b"\n@").map(|end| end + 1).chain([0]);
        lines.any(|start| matches!(text[start..], [b'@', b'i' | b'I', ..]))
    }

    fn included<'t>(&mut self, line: &'t [u8]) -> Option<&'t [u8]> {
        let [b'@', b'i' | b'I', rest @ ..] = line else {
            return None;
        };
        match rest.trim_ascii_start() {
            [b'"', quoted @ ..] => quoted.split(|&byte| byte == b'"').next(),
            name => name.split(|byte| b" \t\"".contains(byte)).next(),
        }
    }

    fn places(&self, name: &Path, includer: &Path, search: &[PathBuf]) -> Vec<PathBuf> {
        let (here, beside) = (Path::new(""), includer.parent());
        let is_anchored = name.starts_with(".") || name.starts_with("..");
        let path = search.iter().filter(|_| !is_anchored).map(PathBuf::as_path);
        let extended = name.extension().is_none().then(|| name.with_extension("w"));
        let names = || extended.as_deref().into_iter().chain([name]);
        let folders = path.chain([here]).chain(beside);
        folders.flat_map(|folder| names().map(move |name| folder.join(name))).collect()
    }

    fn trims(&self) -> bool {
        true
    }

    fn keeps_tabs(&self) -> bool {
        true
    }

    fn changes_includes(&self) -> bool {
        true
    }

    fn marker(&self, line: &[u8]) -> Option<char> {
        marker(line)
    }

    fn opens_section(&self, line: &[u8]) -> bool {
        opens_section(line)
    }
}
