//! `cweave`: sets a CWEB web as TeX.

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use webware_weave::tex::{self, Options};

use crate::webs;

/// Set a CWEB web as TeX for cwebmac, as TeX Live's cweave does
#[derive(Parser)]
#[command(name = "cweave", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(flatten)]
    shared: super::Shared,
    /// (-x) Leave out the index, the list of section names and the contents
    #[arg(long)]
    no_index: bool,
    /// (-e) Do not enclose the code in prose in \PB{...}
    #[arg(long)]
    no_enclose: bool,
    /// (-f) Let short statements share a line
    #[arg(long)]
    no_force_lines: bool,
    /// (-i) Do not indent the declarations of parameters
    #[arg(long)]
    no_indent: bool,
    /// (-o) Leave no space between declarations and statements
    #[arg(long)]
    no_space: bool,
    /// (+t) Let `typename` in a template declare a type
    #[arg(long)]
    typenames: bool,
    /// (+lX) Use the macros of Xcwebmac.tex
    #[arg(long, value_name = "X")]
    language: Option<String>,
}

const EXAMPLES: &str = "Examples:
  cweave maze            write maze.tex, maze.idx and maze.scn
  cweave -fo maze local  apply local.ch, and set the code more tightly
  cweave +ld maze        use the German macros of dcwebmac.tex";

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    let arguments: Arguments = super::parse(&[
        ("-x", "no-index"),
        ("-e", "no-enclose"),
        ("-f", "no-force-lines"),
        ("-i", "no-indent"),
        ("-o", "no-space"),
        ("+t", "typenames"),
        ("+l", "language"),
    ]);
    let (shared, mut options) = (&arguments.shared, Options::default());
    options.omit_index = arguments.no_index;
    options.cweb.bare_quotations = arguments.no_enclose;
    options.cweb.shared_lines = arguments.no_force_lines;
    options.cweb.flush_parameters = arguments.no_indent;
    options.cweb.close_declarations = arguments.no_space;
    options.cweb.typenames_are_types = arguments.typenames;
    options.cweb.language = arguments.language.unwrap_or_default();
    let web = shared.read(false);
    let document = tex::weave(&web, &options);
    if webs::report(web.diagnostics()) | webs::report(&document.diagnostics) {
        return ExitCode::FAILURE;
    }
    let main = shared.output("tex");
    let others = document.companions.iter().map(|(it, bytes)| (main.with_extension(it), &**bytes));
    let outputs: Vec<_> = [(main.clone(), &*document.bytes)].into_iter().chain(others).collect();
    let written = shared.write(&web, &outputs);
    shared.finish(web, written)
}
