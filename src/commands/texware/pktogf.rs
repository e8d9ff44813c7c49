//! `pktogf`: unpacks a packed font.

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use webware_texware::convert::pk_to_gf;
use webware_texware::kpathsea::Kind;

use super::conversion::{Conversion, Request};
use super::{Diagnosis, status};
use crate::cli;

/// Convert a packed font (PK) to a generic font (GF)
#[derive(Parser)]
#[command(
    name = "pktogf",
    version,
    mut_arg("input", |it| it.value_name("PKNAME")),
    mut_arg("output", |it| it.value_name("GFFILE")),
    after_help = "A font that is not in the current folder is sought along PKFONTS, or else TEXFONTS.

Example:
  pktogf -v cmr10.600pk    writes cmr10.600gf"
)]
struct Arguments {
    #[command(flatten)]
    request: Request,
}

const CONVERSION: Conversion = Conversion {
    command: "pktogf",
    program: "PKtoGF, Version 1.1",
    kind: Kind::Pk,
    endings: ["pk", "gf"],
    convert: pk_to_gf,
    diagnosis: Diagnosis::OnStdout,
};

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    status(CONVERSION.run(cli::parse::<Arguments>().request))
}
