//! `gftype`: checks and lists a generic font.

use std::io::{Write, stdout};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use webware_system::files;
use webware_texware::gf;
use webware_texware::gftype::{self, Options};
use webware_texware::kpathsea::Kind;
use webware_texware::listing::Error;

use super::input::Input;
use super::{Diagnosis, Outcome, greet, status, style};
use crate::{cli, terminal};

const PROGRAM: &str = "GFtype, Version 3.1";

/// Check a generic font (GF), and list its characters
#[derive(Parser)]
#[command(
    name = "gftype",
    version,
    after_help = "A font that is not in the current folder is sought along GFFONTS, or else TEXFONTS.

Example:
  gftype -i cmr10.600gf    draws each character with asterisks"
)]
struct Arguments {
    /// Show each character's pixels
    #[arg(short, long)]
    images: bool,
    /// Show every command
    #[arg(short, long)]
    mnemonics: bool,
    /// Write JSON instead of text
    #[arg(long)]
    json: bool,
    /// Also draw all the glyphs on one sheet
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// The font, with its whole extension
    #[arg(value_name = "GFNAME")]
    input: PathBuf,
    /// The file for the listing [default: standard output]
    output: Option<PathBuf>,
}

impl Arguments {
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.style = style(self.json);
        options.images = self.images;
        options.mnemonics = self.mnemonics;
        options.line_length = setting("line_length", options.line_length).clamp(20, 1023);
        options.max_rows = setting("max_rows", options.max_rows).min(options.max_rows);
        options.max_cols = setting("max_cols", options.max_cols).min(options.max_cols);
        options
    }
}

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    status(run(cli::parse()))
}

fn run(arguments: Arguments) -> Outcome {
    let options = arguments.options();
    let mut input = Input::find_font("gftype", &arguments.input, Kind::Gf)?;
    if let Some(output) = &arguments.output {
        input.check_output(output)?;
    }
    let mut list = |sink: &mut dyn Write| {
        greet(PROGRAM, options.style, &mut *sink)?;
        gftype::list(&mut input.source, &options, sink)
    };
    let listed = match &arguments.output {
        None => list(&mut stdout()),
        // The listing of a damaged font is worth keeping; one that could not be written is not.
        Some(output) => files::write_with(output, |file| match list(file) {
            Err(Error::Write(error)) => Err(error),
            listed => Ok(listed),
        })
        .map_err(terminal::fail)?,
    };
    Diagnosis::OnStderr.conclude(&input.path, listed)?;
    arguments.png.map_or(Ok(()), |png| input.draw(gf::read, &png))
}

/// A positive number from the environment, under any of the names that Kpathsea would try.
fn setting(name: &str, default: u16) -> u16 {
    let names = [format!("{name}.gftype"), format!("{name}_gftype"), name.to_owned()];
    let mut values = names.iter().filter_map(|name| std::env::var(name).ok());
    let Some(text) = values.find(|text| !text.is_empty()) else {
        return default;
    };
    match text.trim().parse().unwrap_or(0i64) {
        number @ 1.. => number.try_into().unwrap_or(u16::MAX),
        bad => {
            terminal::say(format_args!(
                "gftype: Bad value ({bad}) in environment or texmf.cnf for {name}, keeping {default}."
            ));
            default
        }
    }
}
