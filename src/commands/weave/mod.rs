//! `weave`: sets a web as TeX, as PDF or as web pages.

pub(crate) mod html;
pub(crate) mod pdf;

use std::io;
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, ValueEnum};
use webware_tangle::Web;
use webware_weave::tex::{self, Options};

use crate::webs::{self, WebArgs};
use crate::{cli, files, terminal};

/// Set a web as a document to read, with cross-references and an index
#[derive(Parser)]
#[command(name = "weave", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(flatten)]
    web: WebArgs,
    /// What to write
    #[arg(long, value_enum, default_value_t = Format::Tex)]
    format: Format,
    /// Leave out the index, the list of section names and the contents (TeX and PDF)
    #[arg(short = 'x', long = "no-index", alias = "x")]
    omit_index: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// A file for plain TeX
    Tex,
    /// A folder of web pages, starting at index.html
    Html,
    /// A PDF file, typeset by an installed pdfTeX
    Pdf,
}

const EXAMPLES: &str = "Examples:
  weave primes.web                              write primes.tex
  weave primes.web local.ch                     mark the sections that local.ch changes
  weave --format pdf primes.web                 write primes.pdf
  weave --format html primes.web --out-dir doc  write doc/index.html and its pages";

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    let arguments: Arguments = cli::parse();
    let web = arguments.web.read();
    let mut options = Options::default();
    options.omit_index = arguments.omit_index;
    options.for_pdf = arguments.format == Format::Pdf;
    let web_has_errors = webs::report(web.diagnostics());
    if arguments.format == Format::Html {
        return status(!web_has_errors && html::write(&web.into(), &html::folder(&arguments.web)));
    }
    let document = tex::weave(&web, &options);
    if webs::report(&document.diagnostics) || web_has_errors {
        return ExitCode::FAILURE;
    }
    let output = arguments.web.output(if options.for_pdf { "pdf" } else { "tex" });
    let written = if options.for_pdf {
        webs::spare_inputs(&web, &output)
            .and_then(|()| pdf::typeset(&document, &[web.path()], &output))
    } else {
        write(&web, &output, &document.bytes).map(|()| true)
    };
    // The process is about to end, which frees a large web sooner than dropping it does.
    std::mem::forget(document);
    std::mem::forget(web);
    written.map_or_else(terminal::fail, status)
}

fn write(web: &Web, output: &Path, bytes: &[u8]) -> io::Result<()> {
    webs::spare_inputs(web, output)?;
    let mut batch = files::Batch::default();
    batch.add_if_changed(output, bytes)?;
    batch.commit()
}

fn status(succeeded: bool) -> ExitCode {
    ExitCode::from(u8::from(!succeeded))
}
