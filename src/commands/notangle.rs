//! `notangle`: writes chunks of noweb files to standard output.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Arg, Command};
use webware_tangle::noweb::{Marks, Outcome, Style, Tabs, notangle};
use webware_tangle::{Diagnostic, Dialect, Reader};

use crate::{terminal, webs};

const EXAMPLES: &str = "A value is joined to its flag, with no space.

Examples:
  notangle count.nw > count.c                expand the chunk <<*>>
  notangle -L -Rparse.c a.nw b.nw > parse.c  read two files as one, and add #line
  notangle -t8 -RMakefile a.nw > Makefile    keep the tabs";

/// Only help, the version and mistakes go through clap, which would take `-L a.nw` for a format.
pub fn command() -> Command {
    let flag = |name, letter, help| Arg::new(name).short(letter).value_name(name).help(help);
    let marks = "Mark where lines come from: %F is the file, %L the line, %N a line feed \
        [default: #line %L \"%F\"%N]";
    Command::new("notangle")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Write a chunk of noweb files, with the chunks that it uses, to standard output")
        .override_usage("notangle [-RNAME]... [-L[FORMAT]] [-tWIDTH] [FILE]...")
        .after_help(EXAMPLES)
        .arg(flag("NAME", 'R', "Expand this chunk; may be repeated [default: *]"))
        .arg(flag("FORMAT", 'L', marks).num_args(0..=1))
        .arg(flag("WIDTH", 't', "Keep tabs and indent with them [default: expand them, by 8]"))
        .arg(Arg::new("FILE").num_args(0..).help("A noweb file, or `-` [default: standard input]"))
}

#[derive(Default)]
struct Arguments<'a> {
    roots: Vec<&'a [u8]>,
    style: Style,
    files: Vec<PathBuf>,
}

/// The flags of `nountangle`, which noweb's `notangle` accepts and ignores.
const IGNORED: &str = "-t -ml -m3 -awk -icn -icon -pascal -c -c++ -f77 -f90 -tex";

fn parse(words: &[OsString]) -> Result<Arguments<'_>, Diagnostic> {
    let mut arguments = Arguments::default();
    for word in words {
        let text = word.to_string_lossy();
        match word.as_encoded_bytes() {
            _ if IGNORED.split(' ').any(|flag| flag == text) => {}
            [b'-', b'w', b'0'..=b'9', ..] => {}
            [b'-', b'R', name @ ..] => arguments.roots.push(name),
            [b'-', b'L', format @ ..] => {
                arguments.style = Style { tabs: Tabs::Kept(0), marks: Some(Marks::parse(format)?) };
            }
            [b'-', b't', ..] => {
                let wrong = format!("`{text}` needs a width from 0 to 65535, as in `-t8`");
                let width = text[2..].parse().map_err(|_| Diagnostic::error(wrong))?;
                arguments.style.tabs = Tabs::Kept(width);
            }
            b"-filter" | b"-markup" => {
                let reason =
                    "it runs a program on noweb's pipeline format, and we have no pipeline";
                let error = Diagnostic::error(format!("`{text}` is not supported: {reason}"));
                return Err(error.with_note("filter the noweb text, and pipe that to `notangle`"));
            }
            [b'-', _, ..] => {
                let error = command().try_get_matches_from(["notangle", &text]).err();
                error.filter(|error| !error.use_stderr()).inspect(|help| help.exit());
                let error = Diagnostic::error(format!("unknown flag `{text}`"));
                return Err(error.with_note("`notangle --help` lists the flags"));
            }
            _ => arguments.files.push(word.into()),
        }
    }
    Ok(arguments)
}

pub fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().skip(1).collect();
    let Ok(Arguments { mut roots, style, mut files }) =
        parse(&words).map_err(|error| webs::report(&[error]))
    else {
        return ExitCode::FAILURE;
    };
    roots.extend(roots.is_empty().then_some(&b"*"[..]));
    files.extend(files.is_empty().then(|| "-".into()));
    let mut reader = Reader::default();
    (reader.dialect, reader.code_only, reader.unchecked) = (Some(Dialect::Noweb), true, true);
    let web = reader.read_all(&files, |path: &Path| match path == "-" {
        true => webware_tangle::load_from(io::stdin(), 0),
        false => webware_tangle::load(path),
    });
    let expanded = notangle(&web, &roots, &style);
    webs::report(&expanded.diagnostics);
    let mut out = io::stdout().lock();
    match (out.write_all(&expanded.bytes).and_then(|()| out.flush()), expanded.outcome) {
        (Err(error), _) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::FAILURE,
        (Err(error), _) => terminal::fail(format_args!("cannot write the output: {error}")),
        (_, Outcome::Whole) => ExitCode::SUCCESS,
        (_, Outcome::Refused) => ExitCode::FAILURE,
        (_, Outcome::Incomplete) => ExitCode::from(2),
        (_, Outcome::NoRoot) => ExitCode::from(3),
    }
}
