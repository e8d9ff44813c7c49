// Tangled from web/tangle/language/table.web.

use super::shipped;
use crate::model::{Description, Family, Language};

/// The known languages. The default has Rust, C, C++, Go, Java, JavaScript, TypeScript, Python, Lua,
/// Haskell, SQL, shell, Makefile, TOML, YAML, HTML, CSS and lalrpop, and a few more for examples in prose.
#[derive(Clone, Debug)]
pub struct Languages(Vec<Language>);

impl Default for Languages {
    fn default() -> Self {
        Self(shipped::all())
    }
}

impl Languages {
    /// Adds a language, which takes precedence over those already known.
    pub fn add(&mut self, description: Description) {
        self.0.push(Language::new(description, Family::Described));
    }

    /// The language that has this name or extension.
    pub fn named(&self, name: &str) -> Option<Language> {
        let by_name = self.0.iter().rfind(|language| language.name().eq_ignore_ascii_case(name));
        by_name.cloned().or_else(|| self.with_extension(name))
    }

    /// The language of a file, by its whole name or its extension.
    pub fn for_file(&self, path: &str) -> Option<Language> {
        let name = path.rsplit(['/', '\\']).next()?;
        self.with_extension(name).or_else(|| self.with_extension(name.rsplit_once('.')?.1))
    }

    fn with_extension(&self, extension: &str) -> Option<Language> {
        let has_it = |language: &&Language| {
            language.description.extensions.iter().any(|known| known == extension)
        };
        self.0.iter().rfind(has_it).cloned()
    }

    pub(crate) fn for_script(&self, first_line: &str) -> Option<Language> {
        let programs = first_line.strip_prefix("#!")?.split_whitespace();
        programs.filter_map(|path| path.rsplit('/').next()).find_map(|program| {
            let name = program.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
            self.named(if name == "node" { "javascript" } else { name })
        })
    }

    pub(crate) fn text(&self) -> Language {
        self.0[0].clone()
    }

    pub(crate) fn none() -> Self {
        Self(Vec::new())
    }

    pub(crate) fn names(&self) -> Vec<&str> {
        self.0.iter().map(Language::name).collect()
    }
}
