//! `ctangle`: extracts the C of a CWEB web.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use webware_project::paths;
use webware_tangle::{File, Tangler};

use crate::webs;

/// Extract the C or C++ of a CWEB web, as TeX Live's ctangle does
#[derive(Parser)]
#[command(name = "ctangle", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(flatten)]
    shared: super::Shared,
    /// (+k) Keep the apostrophes in numbers such as 1'000'000
    #[arg(long)]
    keep_separators: bool,
}

const EXAMPLES: &str = "Examples:
  ctangle maze                    write maze.c, and the files that maze.w names
  ctangle +c maze local out/m.c   apply local.ch, and rewrite only what has changed
  CWEBINPUTS=lib: ctangle maze    look for included files in lib first";

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    let Arguments { shared, keep_separators } = super::parse(&[("+k", "keep-separators")]);
    let (web, mut tangler) = (shared.read(true), Tangler::default());
    (tangler.cweb.keeps_separators, tangler.cweb.omits_map) = (keep_separators, true);
    let tangled = tangler.tangle(&web);
    if webs::report(&tangled.diagnostics) {
        return ExitCode::FAILURE;
    }
    let place = |file: &File| match file.is_main {
        true => Ok(shared.output("c")),
        false => paths::confined(Path::new(""), &file.path),
    };
    let outputs = tangled.files.iter().map(|file| Ok((place(file)?, &file.bytes[..])));
    let written = outputs.collect::<io::Result<Vec<_>>>().and_then(|it| shared.write(&web, &it));
    shared.finish(web, written)
}
