//! `etex`, `einitex` and `evirtex`: the engine, given a command line and a terminal.

mod arguments;

use std::io::{self, BufRead, Read};
use std::process::ExitCode;

use clap::CommandFactory;
use webware_etex::Verdict;
use webware_etex::texlive::{self, Terminal};

use crate::{cli, terminal};
use arguments::Arguments;

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    // Huge pages, which the allocator asks for, double a job's memory and make it no faster.
    #[cfg(target_os = "linux")]
    let _ = rustix::thread::disable_transparent_huge_pages(true);
    run(cli::parse()).unwrap_or_else(terminal::fail)
}

fn run(arguments: Arguments) -> io::Result<ExitCode> {
    if let Some(refusal) = arguments.refusal() {
        return Err(io::Error::other(refusal));
    }
    let settings = arguments.settings(Terminal {
        screen: || Box::new(io::stdout()),
        read_line,
        say: |line| terminal::say(line),
        busy: |work| Box::new(terminal::Progress::start(work)),
    });
    webware_system::leftovers::interrupt_softly(settings.interrupt.clone());
    let outcome = texlive::run(settings)?;
    let status =
        if outcome.verdict < Verdict::Errors { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    Ok(outcome.failures.iter().fold(status, |_, failure| terminal::fail(failure)))
}

fn read_line() -> Option<Vec<u8>> {
    // More than the greatest `buf_size`, so the engine still sees that a line is too long.
    const LONGEST: u64 = 32 << 20;
    let mut line = Vec::new();
    let length = io::stdin().lock().take(LONGEST).read_until(b'\n', &mut line).ok()?;
    for ending in *b"\n\r" {
        line.pop_if(|last| *last == ending);
    }
    (length > 0).then_some(line)
}
