//! `webware`: the commands that work on a project as a whole.

mod jobs;
#[cfg(feature = "project")]
mod lsp;
#[cfg(feature = "project")]
mod manuals;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use webware_project::run::Ending;
use webware_project::{Outcome, Report};

use crate::webs::Terminal;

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
    New(jobs::New),
    Init(jobs::Init),
    Build(jobs::Build),
    #[cfg(all(feature = "project", feature = "weave"))]
    Serve(jobs::Serve),
    Cargo(jobs::Cargo),
    Run(jobs::Run),
    Untangle(jobs::Untangle),
    Fmt(jobs::Fmt),
    #[cfg(feature = "project")]
    Lsp(lsp::Args),
    #[cfg(feature = "project")]
    Man(manuals::ManArgs),
    #[cfg(feature = "project")]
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
    let terminal = &Terminal::default();
    #[cfg(feature = "project")]
    let quiet = |()| Report::default();
    let ended = |outcome: Outcome<Ending>| {
        outcome.map_or_else(|failure| terminal.conclude(Err(failure)), Ending::imitate)
    };
    terminal.conclude(match &args.job {
        Job::New(job) => job.run(),
        Job::Init(job) => job.run(terminal),
        Job::Build(job) => job.run(terminal),
        #[cfg(all(feature = "project", feature = "weave"))]
        Job::Serve(job) => job.run(terminal),
        Job::Cargo(job) => return ended(job.run(terminal)),
        Job::Run(job) => return ended(job.run(terminal)),
        Job::Untangle(job) => job.run(terminal),
        Job::Fmt(job) => job.run(terminal),
        #[cfg(feature = "project")]
        Job::Lsp(_) => lsp::run().map(quiet),
        #[cfg(feature = "project")]
        Job::Man(args) => manuals::man(args).map(quiet),
        #[cfg(feature = "project")]
        Job::Completions(args) => manuals::completions(args).map(quiet),
    })
}
