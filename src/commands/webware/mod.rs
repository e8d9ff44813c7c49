//! `webware`: the commands that work on a project as a whole.

#[cfg(feature = "weave")]
mod book;
mod build;
mod cargo;
mod copies;
mod fmt;
mod history;
mod lsp;
mod manifest;
mod manuals;
mod new;
mod paths;
mod project;
mod records;
#[cfg(feature = "weave")]
mod serve;
mod untangle;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use webware_tangle::Diagnostic;

use crate::webs;

/// Builds, formats and untangles literate programs
#[derive(Parser)]
#[command(
    name = "webware",
    version,
    propagate_version = true,
    after_help = "Example:\n  webware new primes && cd primes\n  webware cargo test\n  webware build"
)]
struct Args {
    #[command(subcommand)]
    job: Job,
}

#[derive(Subcommand)]
enum Job {
    New(new::Args),
    Build(build::Args),
    #[cfg(feature = "weave")]
    Serve(serve::Args),
    Cargo(cargo::Args),
    Untangle(untangle::Args),
    Fmt(fmt::Args),
    Lsp(lsp::Args),
    Man(manuals::ManArgs),
    Completions(manuals::CompletionsArgs),
}

pub fn command() -> clap::Command {
    Args::command()
}

pub fn main() -> ExitCode {
    let args = match Args::try_parse() {
        Ok(args) => args,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(u8::from(error.use_stderr()));
        }
    };
    let outcome = match &args.job {
        Job::New(args) => new::run(args),
        Job::Build(args) => build::run(args),
        #[cfg(feature = "weave")]
        Job::Serve(args) => serve::run(args),
        Job::Cargo(args) => return cargo::run(args).unwrap_or_else(Failure::report),
        Job::Untangle(args) => untangle::run(args),
        Job::Fmt(args) => fmt::run(args),
        Job::Lsp(_) => lsp::run(),
        Job::Man(args) => manuals::man(args),
        Job::Completions(args) => manuals::completions(args),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

/// Why a job stopped: what has yet to be printed, which may be nothing.
#[derive(Debug)]
struct Failure(Vec<Diagnostic>);

type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    fn report(self) -> ExitCode {
        webs::report(&self.0);
        ExitCode::FAILURE
    }

    /// Fails if any of `diagnostics` is an error, and else hands the warnings back.
    fn if_any_error(diagnostics: Vec<Diagnostic>) -> Outcome<Vec<Diagnostic>> {
        if diagnostics.iter().any(Diagnostic::is_error) {
            Err(Self(diagnostics))
        } else {
            Ok(diagnostics)
        }
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Diagnostic::error(message).into()
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        error.to_string().into()
    }
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no failure.
fn print(bytes: &[u8]) -> Outcome {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}").into())
        }
        _ => Ok(()),
    }
}
