// Tangled from web/tangle/language.web.

mod lexer;
mod shipped;

use std::ops::Range;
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
enum Family {
    Described,
    Rust,
    Shell,
}

/// The kinds of text that a highlighter tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Blanks, or one line feed.
    Space,
    /// A reserved word.
    Keyword,
    /// Any other word.
    Identifier,
    /// A number.
    Number,
    /// A string or character literal.
    String,
    /// A comment, with its delimiters.
    Comment,
    /// One character of punctuation.
    Symbol,
    /// A Rust lifetime or label.
    Lifetime,
}

/// A language whose text is kept as it is written. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Language {
    description: Arc<Description>,
    family: Family,
}

impl Language {
    fn new(mut description: Description, family: Family) -> Self {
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
        Self { description: Arc::new(description), family }
    }

    /// The language's name.
    pub fn name(&self) -> &str {
        &self.description.name
    }

    pub(crate) fn extension(&self) -> &str {
        self.description.extensions.first().unwrap_or(&self.description.name)
    }

    /// Cuts `text` into classified ranges, which cover all of it in order.
    pub fn highlight(&self, text: &[u8]) -> Vec<(Class, Range<usize>)> {
        let mut lexer = self.lexer(text);
        std::iter::from_fn(|| lexer.next_token()).map(|token| (token.class, token.range)).collect()
    }
}

/// The known languages. The default has Rust, C, Python, JavaScript, shell, Makefile, TOML, CSS
/// and lalrpop, and a few more for examples in prose.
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
