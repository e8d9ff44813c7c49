//! `tangle`: extracts the code of a web.

#[cfg(feature = "pascal")]
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use webware_project::single::Tangling;
use webware_tangle::pascal::{Case, Options};

use crate::cli;
use crate::webs::{Terminal, WebArgs};

/// Extract the code of a web: Pascal, PostScript, Rust or another language
#[derive(Parser)]
#[command(name = "tangle", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(flatten)]
    web: WebArgs,
    /// Write #line directives into files of the C family, for compilers and debuggers
    #[arg(long)]
    line_directives: bool,
    /// Translate a Pascal web to a Rust crate in this folder
    #[cfg(feature = "pascal")]
    #[arg(long = "crate", value_name = "DIR", conflicts_with_all = ["out", "out_dir"])]
    crate_folder: Option<PathBuf>,
    /// Make the crate check subranges, overflow, variants and undefined values as it runs, and refuse
    /// the extensions that otherwise earn a warning
    #[cfg(feature = "pascal")]
    #[arg(long, requires = "crate_folder")]
    checked: bool,
    #[command(flatten)]
    pascal: PascalArgs,
}

const EXAMPLES: &str = "Examples:
  tangle primes.web                   write primes.p, and primes.pool if it has strings
  tangle primes.web local.ch out/a.p  apply a change file, and name the output
  tangle parser.web --out-dir src     write the files of a Rust web into src";

#[derive(clap::Args)]
#[command(next_help_heading = "Pascal identifiers")]
struct PascalArgs {
    /// Keep their case (the default)
    #[arg(long, overrides_with_all = ["uppercase", "lowercase"])]
    mixedcase: bool,
    /// Write them in capitals
    #[arg(long, overrides_with = "lowercase")]
    uppercase: bool,
    /// Write them in small letters
    #[arg(long)]
    lowercase: bool,
    /// Keep their underscores
    #[arg(long)]
    underlines: bool,
    /// Compare them with case and underscores ignored
    #[arg(long, overrides_with = "loose")]
    strict: bool,
    /// Compare them as they are written out (the default)
    #[arg(long)]
    loose: bool,
    /// They must differ within this many characters, from 1 to 50 [default: 32]
    #[arg(long, value_name = "NUMBER")]
    length: Option<i64>,
}

impl PascalArgs {
    fn options(&self) -> Options {
        let mut options = Options::default();
        if self.uppercase {
            options.case = Case::Upper;
        } else if self.lowercase {
            options.case = Case::Lower;
        }
        options.underlines = self.underlines;
        options.strict = self.strict;
        if let Some(length) = self.length {
            options.length = if (1..=50).contains(&length) { length as usize } else { 50 };
        }
        options
    }
}

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    let arguments: Arguments = cli::parse();
    let (web, terminal) = (arguments.web.read_code(), Terminal::default());
    #[cfg(feature = "pascal")]
    if let Some(folder) = &arguments.crate_folder {
        use webware_project::translation::{write, write_checked};
        let write = if arguments.checked { write_checked } else { write };
        return terminal.conclude(write(&web, folder, &terminal));
    }
    let tangling = Tangling {
        reader: arguments.web.reader(),
        pascal: arguments.pascal.options(),
        line_directives: arguments.line_directives,
        folder: arguments.web.folder(),
        out: arguments.web.out.as_deref(),
    };
    let outcome = tangling.write(&web);
    // The process is about to end, which frees a large web sooner than dropping it does.
    std::mem::forget(web);
    terminal.conclude(outcome)
}
