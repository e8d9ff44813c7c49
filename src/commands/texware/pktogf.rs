//! `pktogf`: unpacks a packed font.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use webware_texware::convert::pk_to_gf;
use webware_texware::kpathsea::Kind;

use super::conversion::Conversion;
use super::{Diagnosis, status};
use crate::cli;

/// Convert a packed font (PK) to a generic font (GF)
#[derive(Parser)]
#[command(
    name = "pktogf",
    version,
    after_help = "A font that is not in the current folder is sought along PKFONTS, or else TEXFONTS.

Example:
  pktogf -v cmr10.600pk    writes cmr10.600gf"
)]
struct Arguments {
    /// Report the font's comment, anything odd about it, and the sizes of the two files
    #[arg(short, long)]
    verbose: bool,
    /// The font, with its whole extension
    #[arg(value_name = "PKNAME")]
    input: PathBuf,
    /// The file to write [default: the font's name with gf for pk, in the current folder]
    #[arg(value_name = "GFFILE")]
    output: Option<PathBuf>,
}

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    let Arguments { verbose, input, output } = cli::parse();
    let conversion = Conversion {
        command: "pktogf",
        program: "PKtoGF, Version 1.1",
        kind: Kind::Pk,
        endings: ["pk", "gf"],
        convert: pk_to_gf,
        diagnosis: Diagnosis::OnStdout,
    };
    status(conversion.run(&input, output, verbose))
}
