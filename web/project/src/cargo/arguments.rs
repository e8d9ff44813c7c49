use std::ffi::OsString;
use std::path::PathBuf;

use super::aliases;
use crate::outcome::Outcome;

/// What a subcommand does, as far as that matters to us.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Kind {
    /// It takes `--message-format`, and passes on the compiler's messages.
    Compiles,
    /// It also runs a program, whose standard output is its own.
    Runs,
    /// It also changes source files.
    Fixes,
    /// It changes source files, and compiles nothing.
    Formats,
    Cleans,
    /// It reads no source file, and its standard output may be for a program.
    Manages,
    Other,
}

impl Kind {
    fn of(subcommand: &str, options: &[OsString]) -> Self {
        let has = |option: &str| options.iter().any(|word| word == option);
        match subcommand {
            "fix" => Self::Fixes,
            "clippy" if has("--fix") => Self::Fixes,
            "bench" | "build" | "check" | "clippy" | "doc" | "rustc" | "rustdoc" | "test" => {
                Self::Compiles
            }
            "run" => Self::Runs,
            "fmt" => Self::Formats,
            "clean" if !has("--doc") && !has("--dry-run") && !has("-n") => Self::Cleans,
            "install" | "package" | "publish" => Self::Other,
            "" => Self::Manages,
            name if aliases::is_built_in(name) => Self::Manages,
            _ => Self::Other,
        }
    }

    pub fn speaks_json(self) -> bool {
        matches!(self, Self::Compiles | Self::Runs | Self::Fixes)
    }

    pub fn edits_sources(self) -> bool {
        matches!(self, Self::Fixes | Self::Formats)
    }
}

pub struct Invocation {
    /// The arguments to give Cargo.
    pub arguments: Vec<OsString>,
    pub kind: Kind,
    pub format: Format,
    pub colour: bool,
    pub manifest: Option<PathBuf>,
    pub target_dir: Option<PathBuf>,
    /// The options that bear on where Cargo builds.
    pub settings: Vec<OsString>,
}

impl Invocation {
    pub fn read(given: &[OsString], terminal_has_colour: bool) -> Outcome<Self> {
        let words = aliases::expand(given, first_operand);
        let (global, rest) = words.split_at(first_operand(&words));
        let (name, rest) = rest.split_at(rest.len().min(1));
        let subcommand = name.first().map(|it| it.to_string_lossy()).unwrap_or_default();
        let end = if subcommand == "run" { first_operand(rest) } else { rest.len() };
        let (options, theirs) =
            rest.split_at(end.min(rest.iter().take_while(|it| *it != "--").count()));
        let all = |option| take(&mut [global, options].concat(), option);
        let colour = match all("--color").pop().or_else(|| std::env::var_os("CARGO_TERM_COLOR")) {
            Some(choice) if choice != "auto" => choice == "always",
            _ => terminal_has_colour,
        };
        let (kind, mut format) = (Kind::of(&subcommand, options), Format::default());
        let mut passed = options.to_vec();
        if kind.speaks_json() {
            format = Format::read(&take(&mut passed, "--message-format"), colour)?;
            passed.insert(0, format.as_json_option().into());
        }
        let installed = all("--path").pop().filter(|_| subcommand == "install");
        let installed = installed.map(|folder| PathBuf::from(folder).join("Cargo.toml"));
        let toolchain = global.first().filter(|word| word.as_encoded_bytes().starts_with(b"+"));
        let configured = all("--config").into_iter().flat_map(|it| ["--config".into(), it]);
        Ok(Self {
            arguments: [global, name, &passed, theirs].concat(),
            kind,
            format,
            colour,
            manifest: all("--manifest-path").pop().map(PathBuf::from).or(installed),
            target_dir: all("--target-dir").pop().map(PathBuf::from),
            settings: toolchain.cloned().into_iter().chain(configured).collect(),
        })
    }
}

const WITH_VALUE: [&str; 14] = [
    "bin",
    "color",
    "config",
    "example",
    "explain",
    "features",
    "jobs",
    "lockfile-path",
    "manifest-path",
    "message-format",
    "package",
    "profile",
    "target",
    "target-dir",
];

/// Where the options at the start of `words` end.
fn first_operand(words: &[OsString]) -> usize {
    let mut at = 0;
    while let Some(word) = words.get(at).map(|word| word.to_string_lossy()) {
        let has_value = match (word.strip_prefix("--"), word.strip_prefix('-')) {
            (Some(long), _) if !long.is_empty() => WITH_VALUE.contains(&long),
            (None, Some(letters)) if !letters.is_empty() => {
                matches!(letters.trim_start_matches(['q', 'r', 'v']), "C" | "F" | "Z" | "j" | "p")
            }
            _ if at == 0 && word.starts_with('+') => false,
            _ => break,
        };
        at += 1 + usize::from(has_value);
    }
    at.min(words.len())
}

/// Removes each use of `option` from `words`, and gives their values.
fn take(words: &mut Vec<OsString>, option: &str) -> Vec<OsString> {
    let mut values = Vec::new();
    let mut given = std::mem::take(words).into_iter().peekable();
    while let Some(word) = given.next() {
        let joined = word.to_str().and_then(|word| word.strip_prefix(option)?.strip_prefix('='));
        match joined {
            Some(value) => values.push(value.into()),
            None if word == option && given.peek().is_some() => values.extend(given.next()),
            None => words.push(word),
        }
    }
    values
}

/// How the user wants the compiler's messages.
#[derive(Clone, Copy, Default, Debug, PartialEq)]
pub struct Format {
    /// Cargo's records go to standard output.
    pub json: bool,
    /// The compiler's messages go to standard error as text, and are not among the records.
    pub as_text: bool,
    pub short: bool,
    pub ansi: bool,
}

impl Format {
    fn read(values: &[OsString], colour: bool) -> Outcome<Self> {
        let mut format = Self::default();
        for value in values {
            for word in value.to_string_lossy().to_lowercase().split(',') {
                match word {
                    "human" | "json" | "json-render-diagnostics" => {}
                    "short" | "json-diagnostic-short" => format.short = true,
                    "json-diagnostic-rendered-ansi" => format.ansi = true,
                    _ => {
                        return Err(
                            format!("`{word}` is not one of Cargo's message formats").into()
                        );
                    }
                }
                format.json |= word.starts_with("json");
                format.as_text |= !word.starts_with("json") || word == "json-render-diagnostics";
            }
        }
        format.as_text |= values.is_empty();
        format.ansi |= colour && format.as_text;
        Ok(format)
    }

    /// Whether the messages are wanted in a form that an editor picks apart.
    pub fn is_for_a_program(self) -> bool {
        self.short || self.json && !self.as_text
    }

    fn as_json_option(self) -> String {
        let short = if self.short { ",json-diagnostic-short" } else { "" };
        let ansi = if self.ansi { ",json-diagnostic-rendered-ansi" } else { "" };
        format!("--message-format=json{short}{ansi}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passed_on(line: &str) -> String {
        let words: Vec<_> = line.split(' ').map(OsString::from).collect();
        let invocation = Invocation::read(&words, false).unwrap();
        invocation
            .arguments
            .join(" ".as_ref())
            .into_string()
            .unwrap()
            .replace("message-format", "m")
    }

    #[test]
    fn json_is_asked_for_among_the_options_of_cargo_only() {
        assert_eq!(
            passed_on("+stable --color never test a --message-format short -- --message-format=x"),
            "+stable --color never test --m=json,json-diagnostic-short a -- --m=x"
        );
        assert_eq!(passed_on("run -qp a b --message-format y"), "run --m=json -qp a b --m y");
        assert_eq!(passed_on("run --bin a --message-format json b"), "run --m=json --bin a b");
        assert_eq!(passed_on("add build"), "add build");
    }
}
