//! Command lines in TeX Live's manner, on top of clap.
//!
//! TeX Live's programs take `-flag` for `--flag`, and any unique abbreviation of either. clap
//! knows the abbreviations, so only the single dash has to be put right before it reads them.

use std::ffi::OsString;
use std::process::exit;

use clap::{Arg, Command, Parser};

/// Reads the process's arguments. After help or the version the process ends with status 0, and
/// after a mistake with status 1.
pub fn parse<T: Parser>() -> T {
    try_parse(std::env::args_os()).unwrap_or_else(|error| {
        // With the terminal gone there is nobody left to tell.
        let _ = error.print();
        exit(i32::from(error.use_stderr()))
    })
}

fn try_parse<T: Parser>(arguments: impl IntoIterator<Item = OsString>) -> Result<T, clap::Error> {
    let mut command = T::command().infer_long_args(true).args_override_self(true);
    command.build();
    let arguments = with_double_dashes(&command, arguments);
    T::from_arg_matches(&command.try_get_matches_from(arguments)?)
}

/// Spells each `-flag` as `--flag`, and joins a separate value to its flag, so that the value may
/// itself begin with a dash.
fn with_double_dashes(
    command: &Command,
    arguments: impl IntoIterator<Item = OsString>,
) -> Vec<OsString> {
    let first_operand_ends_flags = command.get_positionals().any(Arg::is_trailing_var_arg_set);
    let mut arguments = arguments.into_iter();
    let mut spelt: Vec<OsString> = arguments.next().into_iter().collect();
    while let Some(argument) = arguments.next() {
        let text = argument.to_string_lossy();
        let is_operand = !text.starts_with('-') || text == "-";
        if text == "--" || is_operand && first_operand_ends_flags {
            spelt.push(argument);
            break;
        }
        let name = text.trim_start_matches('-').split('=').next().unwrap_or_default();
        let single_dash = !text.starts_with("--");
        let (flag, dash) =
            match (short_flag(command, name).filter(|_| single_dash), long_flag(command, name)) {
                _ if is_operand => (None, ""),
                (Some(short), _) => (Some(short), ""),
                (None, Some(long)) if single_dash => (Some(long), "-"),
                (None, None)
                    if single_dash
                        && short_flag(command, name.get(..1).unwrap_or("")).is_none() =>
                {
                    (None, "-")
                }
                (None, long) => (long, ""),
            };
        let mut word = OsString::from(dash);
        word.push(&argument);
        let needs_value =
            flag.and_then(Arg::get_num_args).is_some_and(|count| count.min_values() > 0);
        if needs_value
            && !text.contains('=')
            && let Some(value) = arguments.next()
        {
            word.push("=");
            word.push(value);
        }
        spelt.push(word);
    }
    spelt.extend(arguments);
    spelt
}

fn short_flag<'c>(command: &'c Command, name: &str) -> Option<&'c Arg> {
    let letter = name.parse::<char>().ok()?;
    command.get_arguments().find(|flag| flag.get_short() == Some(letter))
}

/// The flag called `name`, or else one that it abbreviates. clap reports an ambiguity.
fn long_flag<'c>(command: &'c Command, name: &str) -> Option<&'c Arg> {
    let named = |fits: &dyn Fn(&str) -> bool| {
        command.get_arguments().find(|flag| {
            let aliases = flag.get_all_aliases().unwrap_or_default();
            flag.get_long().into_iter().chain(aliases).any(fits)
        })
    };
    named(&|long| long == name).or_else(|| named(&|long| long.starts_with(name)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Parser, Debug, PartialEq, Default)]
    struct Sample {
        #[arg(short, long)]
        images: bool,
        #[arg(short, long)]
        mnemonics: bool,
        #[arg(long)]
        max_pages: Option<u32>,
        #[arg(long)]
        page_start: Option<String>,
        files: Vec<String>,
    }

    fn read(line: &str) -> Result<Sample, clap::Error> {
        try_parse(["sample"].into_iter().chain(line.split(' ')).map(OsString::from))
    }

    #[test]
    fn every_spelling_of_a_flag_means_the_same() {
        for line in ["-max-pages=3", "--max-pages=3", "-max 3", "--ma 3", "-max=1 -max=3"] {
            assert_eq!(read(line).unwrap().max_pages, Some(3), "{line}");
        }
    }

    #[test]
    fn a_value_or_an_operand_may_begin_with_a_dash() {
        let sample = read("a -page-start -2.* - -m -- -i").unwrap();
        assert_eq!(sample.page_start.as_deref(), Some("-2.*"));
        assert_eq!(sample.files, ["a", "-", "-i"]);
        assert!(sample.mnemonics && !sample.images);
    }

    #[test]
    fn unknown_and_ambiguous_flags_are_refused() {
        assert!(read("-nosuch").unwrap_err().to_string().contains("--nosuch"));
        assert!(read("--m").is_err());
    }
}
