//! `gftopk`: packs a generic font.

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use webware_texware::convert::gf_to_pk;
use webware_texware::kpathsea::Kind;

use super::conversion::{Conversion, Request};
use super::{Diagnosis, status};
use crate::cli;

/// Convert a generic font (GF) to a packed font (PK)
#[derive(Parser)]
#[command(
    name = "gftopk",
    version,
    mut_arg("input", |it| it.value_name("GFNAME")),
    mut_arg("output", |it| it.value_name("PKFILE")),
    after_help = "A font that is not in the current folder is sought along GFFONTS, or else TEXFONTS.

Example:
  gftopk -v cmr10.600gf    writes cmr10.600pk"
)]
struct Arguments {
    #[command(flatten)]
    request: Request,
}

const CONVERSION: Conversion = Conversion {
    command: "gftopk",
    program: "GFtoPK, Version 2.4",
    kind: Kind::Gf,
    endings: ["gf", "pk"],
    convert: gf_to_pk,
    diagnosis: Diagnosis::OnStderr,
};

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    status(CONVERSION.run(cli::parse::<Arguments>().request))
}
