// Tangled from web/tangle/model/description.web.

use std::sync::Arc;

/// What is needed to find the strings and comments of a language, and to highlight it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// Its name, as in `% dialect: name`.
    pub name: String,
    /// The extensions of its files, without the dot, or whole file names such as `Makefile`.
    pub extensions: Vec<String>,
    /// What opens a comment that runs to the end of the line.
    pub line_comments: Vec<String>,
    /// What opens and what closes a comment of any length.
    pub block_comments: Vec<(String, String)>,
    /// The quotes of strings that end on the line where they begin.
    pub strings: Vec<String>,
    /// The quotes of strings that may hold line breaks.
    pub multiline_strings: Vec<String>,
    /// The same, for strings in which a backslash escapes nothing.
    pub raw_strings: Vec<String>,
    /// Its reserved words.
    pub keywords: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Described,
    Rust,
    C,
    Lua,
    Haskell,
    Sql,
    JavaScript,
    Shell,
    Yaml,
    Html,
}

/// A language whose text is kept as it is written. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Language {
    pub(crate) description: Arc<Description>,
    pub(crate) family: Family,
    /// Whether a name that the web defines is a use even within a string.
    pub(crate) fills_strings: bool,
}

impl Language {
    pub(crate) fn new(mut description: Description, family: Family) -> Self {
        let Description {
            line_comments,
            block_comments,
            strings,
            multiline_strings,
            raw_strings,
            keywords,
            ..
        } = &mut description;
        for delimiters in [line_comments, strings, multiline_strings, raw_strings] {
            delimiters.retain(|delimiter| !delimiter.is_empty());
        }
        block_comments.retain(|(open, close)| !open.is_empty() && !close.is_empty());
        keywords.sort();
        Self { description: Arc::new(description), family, fills_strings: false }
    }

    /// The language's name.
    pub fn name(&self) -> &str {
        &self.description.name
    }

    pub(crate) fn extension(&self) -> &str {
        self.description.extensions.first().unwrap_or(&self.description.name)
    }
}
