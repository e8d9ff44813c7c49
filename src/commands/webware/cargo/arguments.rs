//! What `webware cargo` has to know of Cargo's command line, and what it changes there.

use std::ffi::OsString;
use std::path::PathBuf;

use crate::commands::webware::Outcome;
use crate::terminal;

/// The subcommands that take `--message-format` and pass on the compiler's messages.
const COMPILING: [&str; 15] = [
    "b", "bench", "build", "c", "check", "clippy", "d", "doc", "fix", "r", "run", "rustc",
    "rustdoc", "t", "test",
];

/// The subcommands whose standard output is for a program to read, and must stay as it is.
const GIVING_DATA: [&str; 4] = ["r", "run", "metadata", "locate-project"];

/// The options that may come before the subcommand with their value as a separate word.
const WITH_VALUE: [&str; 5] = ["--color", "--config", "--explain", "-C", "-Z"];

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

pub struct Invocation {
    /// The arguments to give Cargo.
    pub arguments: Vec<OsString>,
    pub compiles: bool,
    pub output_is_data: bool,
    pub format: Format,
    pub colour: bool,
    pub manifest: Option<PathBuf>,
}

impl Invocation {
    pub fn read(given: &[OsString]) -> Outcome<Self> {
        let end = given.iter().position(|word| word == "--");
        let (ours, theirs) = given.split_at(end.unwrap_or(given.len()));
        let mut arguments = ours.to_vec();
        let place = subcommand(ours);
        let is_among =
            |names: &[&str]| place.is_some_and(|at| names.iter().any(|it| ours[at] == *it));
        let last = |option| take(&mut ours.to_vec(), option).pop();
        let colour = match last("--color").or_else(|| std::env::var_os("CARGO_TERM_COLOR")) {
            Some(choice) if choice != "auto" => choice == "always",
            _ => terminal::colour(),
        };
        let mut format = Format::default();
        if let Some(at) = place.filter(|_| is_among(&COMPILING)) {
            let mut rest = arguments.split_off(at + 1);
            format = Format::read(&take(&mut rest, "--message-format"), colour)?;
            arguments.push(format.as_json_option().into());
            arguments.extend(rest);
        }
        arguments.extend_from_slice(theirs);
        Ok(Self {
            arguments,
            compiles: is_among(&COMPILING),
            output_is_data: is_among(&GIVING_DATA),
            format,
            colour,
            manifest: last("--manifest-path").map(PathBuf::from),
        })
    }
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

fn subcommand(words: &[OsString]) -> Option<usize> {
    (0..words.len()).find(|&at| {
        let is_value = at > 0 && WITH_VALUE.iter().any(|option| words[at - 1] == *option);
        !is_value && !words[at].to_string_lossy().starts_with(['-', '+'])
    })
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

#[cfg(test)]
mod tests {
    use super::*;

    fn passed_on(line: &str) -> String {
        let words: Vec<_> = line.split(' ').map(OsString::from).collect();
        let invocation = Invocation::read(&words).unwrap();
        invocation.arguments.join(" ".as_ref()).into_string().unwrap()
    }

    #[test]
    fn json_is_asked_for_after_the_subcommand_only() {
        assert_eq!(
            passed_on("+stable --color never test --message-format short a -- --message-format=x"),
            "+stable --color never test --message-format=json,json-diagnostic-short a -- --message-format=x"
        );
        assert_eq!(passed_on("add build"), "add build");
    }
}
