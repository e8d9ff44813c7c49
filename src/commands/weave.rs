//! `weave`: sets a web as TeX, as PDF, as web pages or as Markdown.

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, ValueEnum};
use webware_system::files;
use webware_tangle::Web;
use webware_weave::tex::{self, Document, Options};
use webware_weave::{Book, html, publish};

use crate::terminal::Progress;
use crate::webs::{self, WebArgs};
use crate::{cli, terminal};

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
    /// A PDF file, typeset with TeX Live's macros and fonts
    Pdf,
    /// A folder of Markdown pages for GitHub and mdBook, starting at README.md
    Markdown,
}

const EXAMPLES: &str = "Examples:
  weave primes.web                              write primes.tex
  weave primes.web local.ch                     mark the sections that local.ch changes
  weave --format pdf primes.web                 write primes.pdf
  weave --format html primes.web --out-dir doc  write doc/index.html and its pages
  weave --format markdown primes.web            write primes-markdown/README.md and its pages";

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
    if matches!(arguments.format, Format::Html | Format::Markdown) {
        if web_has_errors {
            return ExitCode::FAILURE;
        }
        return site(&web.into(), &arguments).map_or_else(terminal::fail, status);
    }
    let document = tex::weave(&web, &options);
    if webs::report(&document.diagnostics) || web_has_errors {
        return ExitCode::FAILURE;
    }
    let output = arguments.web.output(if options.for_pdf { "pdf" } else { "tex" });
    let written = if options.for_pdf {
        webs::spare_inputs(&web, &output).map(|()| typeset(&web, &document, &output))
    } else {
        write(&web, &output, &document).map(|()| true)
    };
    // The process is about to end, which frees a large web sooner than dropping it does.
    std::mem::forget(document);
    std::mem::forget(web);
    written.map_or_else(terminal::fail, status)
}

/// Where the pages go: `OUT`, or else `--out-dir`, or else a folder named after the web.
fn folder(arguments: &WebArgs, suffix: &str) -> PathBuf {
    arguments.named_output("").or(arguments.out_dir.clone()).unwrap_or_else(|| {
        let mut name = arguments.output("tex").with_extension("").into_os_string();
        name.push(suffix);
        name.into()
    })
}

fn site(book: &Book, arguments: &Arguments) -> io::Result<bool> {
    let (progress, disk) = (Progress::start("weaving the book"), publish::Disk::default());
    let (site, suffix) = match arguments.format {
        Format::Markdown => (html::weave_markdown(book, &disk), "-markdown"),
        _ => (disk.weave(book), "-html"),
    };
    drop(progress);
    if webs::report(&site.diagnostics) {
        return Ok(false);
    }
    publish::store(&site, &folder(&arguments.web, suffix)).map(|()| true)
}

fn typeset(web: &Web, document: &Document, output: &Path) -> bool {
    let progress = Progress::start("");
    let diagnostics =
        publish::pdf(document, &[web.path()], output, &mut |step| progress.update(step));
    drop(progress);
    !webs::report(&diagnostics)
}

fn write(web: &Web, output: &Path, document: &Document) -> io::Result<()> {
    let companions = document.companions.iter();
    let companions = companions.map(|(extension, bytes)| (output.with_extension(extension), bytes));
    let mut batch = files::Batch::default();
    for (path, bytes) in [(output.to_owned(), &document.bytes)].into_iter().chain(companions) {
        webs::spare_inputs(web, &path)?;
        batch.add_if_changed(&path, bytes)?;
    }
    batch.commit()
}

fn status(succeeded: bool) -> ExitCode {
    ExitCode::from(u8::from(!succeeded))
}
