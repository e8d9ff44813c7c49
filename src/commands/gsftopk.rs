//! `gsftopk`: renders an outline font as a PK file.

use std::error::Error;
use std::ffi::OsString;
use std::io::{Write, stdout};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{ArgAction, CommandFactory, Parser};
use webware_system::files;
use webware_texware::gsftopk::{MapLine, Renderer, Sources};
use webware_texware::kpathsea::{Environment, Search};

use crate::{cli, terminal};

/// Render an outline font (Type 1, TrueType, or any that Ghostscript reads) as a PK file.
#[derive(Parser)]
#[command(
    name = "gsftopk",
    version,
    disable_version_flag = true,
    after_help = "Examples:\n  gsftopk ptmr8r 600            write ptmr8r.600pk\n  \
        gsftopk --builtin cmr10 600   the same for cmr10, without Ghostscript\n  \
        gsftopk --test ptmr8r         succeed if a map file has the font"
)]
struct Arguments {
    /// TeX's name for the font
    font: OsString,
    /// The resolution in dots per inch, which may have a fraction
    #[arg(required_unless_present = "test", value_parser = resolution)]
    dpi: Option<f32>,
    /// Only tell, by the exit status, whether a map file has the font
    #[arg(short, long)]
    test: bool,
    /// Use LINE instead of a line from a map file
    #[arg(long, value_name = "LINE", conflicts_with = "mapfile")]
    mapline: Option<OsString>,
    /// Use FILE instead of the configured map files
    #[arg(long, value_name = "FILE")]
    mapfile: Option<OsString>,
    /// Run PATH as Ghostscript
    #[arg(short, long, value_name = "PATH")]
    interpreter: Option<PathBuf>,
    /// Render without Ghostscript, as happens anyway where it is missing
    #[arg(long, conflicts_with = "interpreter")]
    builtin: bool,
    /// Write FONT.pk instead of FONT.DPIpk
    #[arg(long)]
    dosnames: bool,
    /// Print nothing on standard output
    #[arg(short, long)]
    quiet: bool,
    /// Trace the path search, by Kpathsea's bit mask
    #[arg(long, value_name = "N")]
    debug: Vec<i32>,
    /// Print the version
    #[arg(short, short_alias = 'V', long, action = ArgAction::Version)]
    version: (),
}

fn resolution(text: &str) -> Result<f32, &'static str> {
    let dpi = text.parse().ok().filter(|&dpi: &f32| dpi > 0.0);
    dpi.ok_or("it must be a positive number")
}

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    run(&cli::parse()).unwrap_or_else(terminal::fail)
}

fn run(arguments: &Arguments) -> Result<ExitCode, Box<dyn Error>> {
    let debug = arguments.debug.iter().fold(0, |all, mask| all | mask);
    let mut search = Search::new("gsftopk", Environment::current());
    search.on_message(|line| terminal::say(line));
    search.set_debug(debug.cast_unsigned());
    let mut sources = Sources::new(search)?;
    let font = arguments.font.as_os_str();
    let line = match &arguments.mapline {
        Some(line) => MapLine::find(line.as_encoded_bytes(), font.as_encoded_bytes())
            .ok_or("font name does not match --mapline argument")?,
        None => match sources.map_line(font, arguments.mapfile.as_deref())? {
            Some(line) => line,
            None if arguments.test => return Ok(ExitCode::FAILURE),
            None => Err(format!("Cannot find font {} in map file(s).", font.display()))?,
        },
    };
    let Some(dpi) = arguments.dpi.filter(|_| !arguments.test) else {
        return Ok(ExitCode::SUCCESS);
    };
    let job = sources.job(font, line, dpi)?;
    let renderer = match &arguments.interpreter {
        Some(program) => Renderer::Interpreter(program),
        None if arguments.builtin => Renderer::Builtin,
        None => Renderer::Usual,
    };
    let progress = (!arguments.quiet)
        .then(|| terminal::Progress::start(format_args!("Rendering {}", font.display())));
    let packed = renderer.render(&job, sources.patience(), |line| terminal::say(line))?;
    drop(progress);

    let mut name = font.to_owned();
    name.push(match arguments.dosnames {
        true => ".pk".into(),
        false => format!(".{}pk", dpi.round()),
    });
    files::write(Path::new(&name), &packed)?;
    if !arguments.quiet {
        // The font is made, whether or not anyone still listens.
        let _ = stdout().write_all(report(job.codes()).as_bytes());
    }
    Ok(ExitCode::SUCCESS)
}

/// A banner, and the code of each character in brackets, in lines of 80 columns.
fn report(codes: impl Iterator<Item = u8>) -> String {
    let mut text = format!("gsftopk (Webware) version {}\n", env!("CARGO_PKG_VERSION"));
    let mut column = 0;
    for (index, code) in codes.enumerate() {
        let word = format!("[{code}]");
        if column + word.len() + 1 > 80 {
            text.push('\n');
            column = 0;
        } else if index > 0 {
            text.push(' ');
        }
        column += word.len() + 1;
        text += &word;
    }
    text + "\n"
}
