//! `gftopk`: packs a generic font.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use webware_texware::convert::gf_to_pk;
use webware_texware::kpathsea::Kind;

use super::conversion::Conversion;
use super::{Diagnosis, status};
use crate::cli;

/// Convert a generic font (GF) to a packed font (PK)
#[derive(Parser)]
#[command(
    name = "gftopk",
    version,
    after_help = "A font that is not in the current folder is sought along GFFONTS, or else TEXFONTS.

Example:
  gftopk -v cmr10.600gf    writes cmr10.600pk"
)]
struct Arguments {
    /// Report the font's comment, anything odd about it, and the sizes of the two files
    #[arg(short, long)]
    verbose: bool,
    /// The font, with its whole extension
    #[arg(value_name = "GFNAME")]
    input: PathBuf,
    /// The file to write [default: the font's name with pk for gf, in the current folder]
    #[arg(value_name = "PKFILE")]
    output: Option<PathBuf>,
}

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    let Arguments { verbose, input, output } = cli::parse();
    let conversion = Conversion {
        command: "gftopk",
        program: "GFtoPK, Version 2.4",
        kind: Kind::Gf,
        endings: ["gf", "pk"],
        convert: gf_to_pk,
        diagnosis: Diagnosis::OnStderr,
    };
    status(conversion.run(&input, output, verbose))
}
