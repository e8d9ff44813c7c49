//! `gsftopk`: renders an outline font as a PK file.

mod interpreter;
mod sources;

use std::error::Error;
use std::ffi::OsString;
use std::io::{ErrorKind, Write, stdout};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{ArgAction, CommandFactory, Parser};
use webware_texware::gsftopk::{self, Job, MapLine};

use crate::{cli, files, terminal};
use sources::Sources;

type Outcome<T> = Result<T, Box<dyn Error>>;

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

fn run(arguments: &Arguments) -> Outcome<ExitCode> {
    let debug = arguments.debug.iter().fold(0, |all, mask| all | mask);
    let mut sources = Sources::new(debug.cast_unsigned())?;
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
    let contents = sources.files_of(&line)?;
    let job = Job::new(line, contents, sources.metrics(font)?, dpi)?;
    let packed = render(&job, arguments, &sources)?;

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

fn render(job: &Job, arguments: &Arguments, sources: &Sources) -> Outcome<Vec<u8>> {
    let _progress = (!arguments.quiet)
        .then(|| terminal::Progress::start(format_args!("Rendering {}", arguments.font.display())));
    if arguments.builtin {
        return builtin(job);
    }
    let default = if cfg!(windows) { "gswin64c" } else { "gs" };
    let program = arguments.interpreter.as_deref().unwrap_or(Path::new(default));
    let failure = |error| format!("{}: {error}", program.display());
    let (status, output) = match interpreter::run(program, job.postscript(), sources.patience()) {
        Err(error) if error.kind() == ErrorKind::NotFound && arguments.interpreter.is_none() => {
            return builtin(job);
        }
        ended => ended.map_err(failure)?,
    };
    let packed = job.from_ghostscript(&output, |line| terminal::say(format_args!("gs: {line}")));
    if !status.success() {
        Err(format!("{} terminated abnormally ({status})", program.display()))?;
    }
    Ok(packed?)
}

fn builtin(job: &Job) -> Outcome<Vec<u8>> {
    job.builtin().map_err(|error| match error {
        gsftopk::Error::NoFontFile(_) | gsftopk::Error::Unreadable(..) => format!(
            "{error}\nThe built-in renderer needs a map line that names a Type 1, TrueType or \
             OpenType file, and at most re-encodes, slants and extends it. \
             For any other, install Ghostscript and leave out --builtin."
        )
        .into(),
        _ => error.into(),
    })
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
