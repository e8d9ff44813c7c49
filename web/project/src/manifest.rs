use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;
use webware_system::files;
use webware_tangle::{Description, Diagnostic, Languages, clean};

use crate::outcome::Outcome;
use crate::paths;

pub const FILE_NAME: &str = "webware.toml";
const VERSION: i64 = 1;

/// A path or a glob, and where the manifest gives it.
pub type Pattern = Spanned<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Manifest {
    #[serde(rename = "version")]
    _version: i64,
    #[serde(default)]
    pub by_hand: Vec<Pattern>,
    #[serde(default)]
    pub tangle: Vec<Spanned<Tangle>>,
    #[serde(default)]
    pub book: Book,
    #[serde(default)]
    pub language: Vec<Language>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Tangle {
    pub webs: Option<Vec<Pattern>>,
    #[serde(rename = "crate")]
    pub package: Option<Spanned<PathBuf>>,
    pub out_dir: Option<PathBuf>,
    pub dialect: Option<Spanned<String>>,
    #[serde(default)]
    pub changes: Vec<PathBuf>,
    #[serde(default)]
    pub line_directives: bool,
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Book {
    pub title: Option<String>,
    pub out_dir: Option<PathBuf>,
    pub chapters: Vec<Pattern>,
    pub part: Vec<Part>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Part {
    pub title: String,
    pub chapters: Vec<Pattern>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Language {
    name: Word,
    extensions: Vec<Word>,
    #[serde(default)]
    line_comments: Vec<Word>,
    #[serde(default)]
    block_comments: Vec<(Word, Word)>,
    #[serde(default)]
    strings: Vec<Word>,
    #[serde(default)]
    multiline_strings: Vec<Word>,
    #[serde(default)]
    raw_strings: Vec<Word>,
    #[serde(default)]
    keywords: Vec<Word>,
}

/// Text that is not empty. An empty delimiter would match everywhere.
#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Word(String);

impl TryFrom<String> for Word {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        if text.is_empty() {
            return Err("this text must not be empty");
        }
        Ok(Self(text))
    }
}

impl From<Language> for Description {
    fn from(language: Language) -> Self {
        let texts = |words: Vec<Word>| words.into_iter().map(|word| word.0).collect::<Vec<_>>();
        let extensions = texts(language.extensions);
        let pairs = language.block_comments.into_iter();
        let mut description = Self::default();
        description.name = language.name.0;
        description.extensions = (extensions.iter())
            .map(|extension| extension.trim_start_matches('.').to_owned())
            .collect();
        description.line_comments = texts(language.line_comments);
        description.block_comments = pairs.map(|(open, close)| (open.0, close.0)).collect();
        description.strings = texts(language.strings);
        description.multiline_strings = texts(language.multiline_strings);
        description.raw_strings = texts(language.raw_strings);
        description.keywords = texts(language.keywords);
        description
    }
}

/// The shipped languages, and those that a manifest describes.
pub fn languages(described: Vec<Language>) -> Languages {
    let mut languages = Languages::default();
    described.into_iter().for_each(|language| languages.add(language.into()));
    languages
}

/// The folder of the manifest that is nearest above `path`, as seen from the current folder.
pub fn root_around(path: &Path) -> Option<PathBuf> {
    paths::resolved(path).ancestors().find(|it| it.join(FILE_NAME).is_file()).map(paths::short)
}

/// A manifest's text, kept so that a mistake can be shown in its place.
pub struct Text {
    pub path: PathBuf,
    pub text: String,
}

impl Text {
    pub fn read(path: &Path) -> Outcome<Self> {
        let damaged =
            |offset| format!("{}: the UTF-16 is damaged at byte {offset}", path.display());
        let text = clean(files::read(path)?).map_err(damaged)?;
        let read =
            Self { path: path.to_owned(), text: String::from_utf8_lossy(&text).into_owned() };
        match str::from_utf8(&text) {
            Ok(_) => Ok(read),
            Err(error) => Err(read
                .error(error.valid_up_to()..text.len(), "this is not UTF-8, which TOML must be")
                .into()),
        }
    }

    /// The version is read first and alone, since a later format may have keys that this one lacks.
    pub fn parse(&self) -> Outcome<Manifest> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<Spanned<i64>>,
        }
        let (span, message) = match self.parse_as::<Versioned>()?.version {
            Some(version) if *version.get_ref() == VERSION => return self.parse_as(),
            Some(version) => (
                version.span(),
                format!(
                    "this webware reads version {VERSION} of {FILE_NAME}, not version {version}"
                ),
            ),
            None => (0..0, format!("the file must open with `version = {VERSION}`")),
        };
        Err(self.error(span, message).into())
    }

    /// The languages alone. A mistake in any other table does not matter.
    pub fn languages(&self) -> Outcome<Languages> {
        #[derive(Deserialize)]
        struct Described {
            #[serde(default)]
            language: Vec<Language>,
        }
        Ok(languages(self.parse_as::<Described>()?.language))
    }

    fn parse_as<T: DeserializeOwned>(&self) -> Outcome<T> {
        toml::from_str(&self.text).map_err(|error| {
            let span = error.span().unwrap_or_default();
            self.error(span, error.message()).into()
        })
    }

    pub fn error(&self, span: Range<usize>, message: impl std::fmt::Display) -> Diagnostic {
        let before = self.text.get(..span.start).unwrap_or_default();
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        Diagnostic::error(format!("{}:{line}:{column}: {message}", self.path.display()))
    }
}
