//! `dvitype`: checks and lists a DVI file.

use std::fs::File;
use std::io::{Read, Write, stdout};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, value_parser};
use webware_texware::dvitype::{self, Level, Options, PageSpec};
use webware_texware::kpathsea::Kind;

use super::input::{Input, search};
use super::{Diagnosis, Outcome, greet, status, style};
use crate::cli;

/// No TFM file's widths lie further in than this, whatever its lengths claim.
const METRICS_READ: u64 = 1 << 19;

/// Check a DVI file, and list its commands
#[derive(Parser)]
#[command(
    name = "dvitype",
    version,
    after_help = "The fonts' TFM files are sought along TFMFONTS, or else TEXFONTS.

Example:
  dvitype -output-level=1 -page-start=5 -max-pages=1 paper    the text of page 5 of paper.dvi"
)]
struct Arguments {
    /// The resolution, in pixels to the inch
    #[arg(long, value_name = "REAL", default_value = "300.0", value_parser = resolution)]
    dpi: f64,
    /// Use this magnification, in thousandths, instead of the file's
    #[arg(long, value_name = "NUMBER", value_parser = value_parser!(i32).range(0..))]
    magnification: Option<i32>,
    /// List at most this many pages
    #[arg(long, value_name = "NUMBER", default_value = "1000000")]
    max_pages: u32,
    /// 0 errors, 1 text, 2 every command, 3 positions too, 4 with the postamble read first
    #[arg(long, value_name = "NUMBER", default_value = "4", value_parser = level)]
    output_level: Level,
    /// Start at the first page whose counts match, such as 2 or 5.*.-2
    #[arg(long, value_name = "PAGE-SPEC", default_value = "*")]
    page_start: PageSpec,
    /// Show numeric opcodes, in decimal
    #[arg(long)]
    show_opcodes: bool,
    /// Write JSON instead of text
    #[arg(long)]
    json: bool,
    /// The file; .dvi may be left out
    #[arg(value_name = "DVIFILE")]
    file: PathBuf,
}

impl Arguments {
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.style = style(self.json);
        options.level = self.output_level;
        options.start = self.page_start.clone();
        options.max_pages = self.max_pages;
        options.resolution = self.dpi;
        options.magnification = self.magnification.filter(|&given| given > 0);
        options.show_opcodes = self.show_opcodes;
        options
    }
}

/// A name with a dot, or a pipe such as /dev/stdin, is taken as it stands. But `paper.v2` means
/// `paper.v2.dvi` if only that exists.
fn with_extension(name: &Path) -> PathBuf {
    let mut extended = name.to_owned();
    extended.as_mut_os_string().push(".dvi");
    let has_dot = name.file_name().unwrap_or_default().as_encoded_bytes().contains(&b'.');
    let is_whole = match name.metadata() {
        Ok(found) => has_dot || !found.is_file() && !found.is_dir(),
        Err(_) => has_dot && !extended.is_file(),
    };
    if is_whole { name.to_owned() } else { extended }
}

fn level(text: &str) -> Result<Level, &'static str> {
    match text {
        "0" => Ok(Level::Errors),
        "1" => Ok(Level::Terse),
        "2" => Ok(Level::Mnemonics),
        "3" => Ok(Level::Verbose),
        "4" => Ok(Level::Works),
        _ => Err("Value for --output-level must be >= 0 and <= 4."),
    }
}

fn resolution(text: &str) -> Result<f64, &'static str> {
    let number = text.trim().parse().ok().filter(|dpi: &f64| dpi.is_finite());
    number.ok_or("expected a number such as 600 or 72.27")
}

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    status(run(cli::parse()))
}

fn run(arguments: Arguments) -> Outcome {
    let (options, path) = (arguments.options(), with_extension(&arguments.file));
    let greeted = greet("DVItype, Version 3.6", options.style, stdout());
    let input = Input::open("dvitype", path).inspect_err(|_| {
        if !arguments.json {
            // TeX Live lists the options before it opens the file. The failure is reported already.
            let _ = write!(stdout(), "{options}");
        }
    })?;
    let mut search = search("dvitype");
    let metrics = |name: &str| {
        let (file, mut bytes) = (File::open(search.find(name, Kind::Tfm)?).ok()?, Vec::new());
        file.take(METRICS_READ).read_to_end(&mut bytes).ok().map(|_| bytes)
    };
    let listed = greeted.and_then(|()| dvitype::list(input.source, &options, metrics, stdout()));
    Diagnosis::OnStderr.conclude(&input.path, listed)
}
