//! The validators and converters of DVI, GF and PK files, and what their commands share.

pub mod dvitype;
pub mod gftopk;
pub mod gftype;
pub mod pktogf;
pub mod pktype;

mod conversion;
mod input;

use std::io::{self, ErrorKind, Write, stdout};
use std::path::Path;
use std::process::ExitCode;

use webware_texware::Fault;
use webware_texware::listing::{Error, Style};

use crate::terminal;

/// How a command ends: a failure has been reported already, and only its status remains.
type Outcome<T = ()> = Result<T, ExitCode>;

fn status(outcome: Outcome) -> ExitCode {
    outcome.err().unwrap_or(ExitCode::SUCCESS)
}

fn style(json: bool) -> Style {
    if json { Style::Json } else { Style::Text }
}

/// The first line of a tool's text, which names the program that it stands in for.
fn banner(program: &str) -> String {
    format!("This is {program} (Webware {})\n", env!("CARGO_PKG_VERSION"))
}

/// Starts a listing on `sink`. JSON has no banner.
fn greet(program: &str, style: Style, mut sink: impl Write) -> Result<(), Error> {
    match style {
        Style::Text => sink.write_all(banner(program).as_bytes()).map_err(Error::Write),
        _ => Ok(()),
    }
}

/// Where TeX Live's tool prints the diagnosis that stops it.
#[derive(Clone, Copy, PartialEq)]
enum Diagnosis {
    OnStdout,
    OnStderr,
}

impl Diagnosis {
    fn report(self, file: &Path, fault: &Fault) -> ExitCode {
        if !fault.is_classic() {
            return terminal::fail(format_args!("{}: {fault}", file.display()));
        }
        if self == Self::OnStderr || writeln!(stdout(), "{}", fault.message()).is_err() {
            terminal::say(fault.message());
        }
        ExitCode::FAILURE
    }

    /// Reports how the listing of `file` ended. A reader who has seen enough is not an error.
    fn conclude(self, file: &Path, listed: Result<(), Error>) -> Outcome {
        match listed {
            Ok(()) => Ok(()),
            Err(Error::Write(error)) if is_closed_pipe(&error) => Ok(()),
            Err(Error::Fault(fault)) => Err(self.report(file, &fault)),
            Err(error) => Err(terminal::fail(format_args!("{}: {error}", file.display()))),
        }
    }
}

fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == ErrorKind::BrokenPipe
}
