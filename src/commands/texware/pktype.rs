//! `pktype`: checks and lists a packed font.

use std::io::stdout;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use webware_texware::kpathsea::Kind;
use webware_texware::pk;
use webware_texware::pktype::{self, Options};

use super::input::Input;
use super::{Diagnosis, Outcome, greet, status, style};
use crate::cli;

/// Check a packed font (PK), and list its characters
#[derive(Parser)]
#[command(
    name = "pktype",
    version,
    after_help = "A font that is not in the current folder is sought along PKFONTS, or else TEXFONTS.

Example:
  pktype --png sheet.png cmr10.600pk    lists the font, and draws all its glyphs"
)]
struct Arguments {
    /// Write JSON instead of text
    #[arg(long)]
    json: bool,
    /// Also draw all the glyphs on one sheet
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// The font, with its whole extension
    #[arg(value_name = "PKNAME")]
    input: PathBuf,
}

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    status(run(cli::parse()))
}

fn run(arguments: Arguments) -> Outcome {
    let mut options = Options::default();
    options.style = style(arguments.json);
    let diagnosis = if arguments.json { Diagnosis::OnStderr } else { Diagnosis::OnStdout };

    let greeted = greet("PKtype, Version 2.3", options.style, stdout());
    let mut input = Input::find_font("pktype", &arguments.input, Kind::Pk)?;
    let listed = greeted.and_then(|()| pktype::list(&mut input.source, &options, stdout()));
    diagnosis.conclude(&input.path, listed)?;
    arguments.png.map_or(Ok(()), |png| input.draw(pk::read, &png))
}
