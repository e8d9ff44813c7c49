//! `tangle`: extracts the code of a web.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use webware_tangle::pascal::{Case, Options};
use webware_tangle::{Dialect, File, Web};

use super::receipt::Receipt;
use crate::webs::{self, WebArgs};
use crate::{cli, files, terminal};

/// Extract the code of a web: Pascal, PostScript, Rust or another language
#[derive(Parser)]
#[command(name = "tangle", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(flatten)]
    web: WebArgs,
    /// Translate a Pascal web to a Rust crate in this folder
    #[cfg(feature = "pascal")]
    #[arg(long = "crate", value_name = "DIR", conflicts_with_all = ["out", "out_dir"])]
    crate_folder: Option<PathBuf>,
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
    let web = arguments.web.read_code();
    #[cfg(feature = "pascal")]
    if let Some(folder) = &arguments.crate_folder {
        return super::tangle_crate::write(&web, folder);
    }
    let tangled = webware_tangle::tangle(&web, &arguments.pascal.options());
    if webs::report(&tangled.diagnostics) {
        return ExitCode::FAILURE;
    }
    let written = write(&arguments.web, &web, &tangled.files);
    // The process is about to end, which frees a large web sooner than dropping it does.
    std::mem::forget(web);
    written.map_or_else(terminal::fail, |()| ExitCode::SUCCESS)
}

fn write(arguments: &WebArgs, web: &Web, tangled: &[File]) -> io::Result<()> {
    let mut batch = files::Batch::default();
    for file in tangled {
        let path = destination(arguments, file)?;
        webs::spare_inputs(web, &path)?;
        batch.add_if_changed(&path, &file.bytes)?;
    }
    batch.commit()?;
    // Only code that is kept as it was written can be untangled.
    if matches!(web.dialect(), Dialect::Plain(_)) {
        Receipt::issue(web.path(), &arguments.reader(), arguments.folder(), tangled);
    }
    Ok(())
}

/// `OUT` names the unnamed program, and the string pool goes beside it.
fn destination(arguments: &WebArgs, file: &File) -> io::Result<PathBuf> {
    let extension = file.path.extension().unwrap_or_default().to_string_lossy();
    match arguments.named_output(&extension).filter(|_| file.is_main) {
        Some(out) if extension == "pool" => Ok(out.with_extension("pool")),
        Some(out) => Ok(out),
        None if file.is_main => Ok(arguments.folder().join(&file.path)),
        None => webs::confined(arguments.folder(), &file.path),
    }
}
