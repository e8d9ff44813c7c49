//! `webware`: the commands that work on a project as a whole.

mod jobs;
mod lsp;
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
    #[cfg(feature = "weave")]
    Serve(jobs::Serve),
    Cargo(jobs::Cargo),
    Run(jobs::Run),
    Untangle(jobs::Untangle),
    Fmt(jobs::Fmt),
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
    let terminal = &Terminal::default();
    let quiet = |()| Report::default();
    let ended = |outcome: Outcome<Ending>| {
        outcome.map_or_else(|failure| terminal.conclude(Err(failure)), Ending::imitate)
    };
    terminal.conclude(match &args.job {
        Job::New(job) => job.run(),
        Job::Init(job) => job.run(terminal),
        Job::Build(job) => job.run(terminal),
        #[cfg(feature = "weave")]
        Job::Serve(job) => job.run(terminal),
        Job::Cargo(job) => return ended(job.run(terminal)),
        Job::Run(job) => return ended(job.run(terminal)),
        Job::Untangle(job) => job.run(terminal),
        Job::Fmt(job) => job.run(terminal),
        Job::Lsp(_) => lsp::run().map(quiet),
        Job::Man(args) => manuals::man(args).map(quiet),
        Job::Completions(args) => manuals::completions(args).map(quiet),
    })
}
