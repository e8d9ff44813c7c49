//! `webware`: the commands that work on a project as a whole.

mod build;
#[cfg(feature = "project")]
mod jobs;
#[cfg(feature = "project")]
mod lsp;
#[cfg(feature = "project")]
mod manuals;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
#[cfg(feature = "project")]
use webware_project::{Outcome, Report, run::Ending};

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
    #[cfg(feature = "project")]
    New(jobs::New),
    #[cfg(feature = "project")]
    Init(jobs::Init),
    Build(build::Build),
    #[cfg(all(feature = "project", feature = "weave"))]
    Serve(jobs::Serve),
    #[cfg(feature = "project")]
    Cargo(jobs::Cargo),
    #[cfg(feature = "project")]
    Run(jobs::Run),
    #[cfg(feature = "project")]
    Untangle(jobs::Untangle),
    #[cfg(feature = "project")]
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
    #[cfg(feature = "project")]
    let ended = |outcome: Outcome<Ending>| {
        outcome.map_or_else(|failure| terminal.conclude(Err(failure)), Ending::imitate)
    };
    terminal.conclude(match &args.job {
        #[cfg(feature = "project")]
        Job::New(job) => job.run(),
        #[cfg(feature = "project")]
        Job::Init(job) => job.run(terminal),
        Job::Build(job) => job.run(terminal),
        #[cfg(all(feature = "project", feature = "weave"))]
        Job::Serve(job) => job.run(terminal),
        #[cfg(feature = "project")]
        Job::Cargo(job) => return ended(job.run(terminal)),
        #[cfg(feature = "project")]
        Job::Run(job) => return ended(job.run(terminal)),
        #[cfg(feature = "project")]
        Job::Untangle(job) => job.run(terminal),
        #[cfg(feature = "project")]
        Job::Fmt(job) => job.run(terminal),
        #[cfg(feature = "project")]
        Job::Lsp(_) => lsp::run().map(quiet),
        #[cfg(feature = "project")]
        Job::Man(args) => manuals::man(args).map(quiet),
        #[cfg(feature = "project")]
        Job::Completions(args) => manuals::completions(args).map(quiet),
    })
}
