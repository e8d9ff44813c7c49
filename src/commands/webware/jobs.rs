//! The arguments of each other job that `webware-project` does, and the call that they stand for.

use std::ffi::OsString;
use std::path::PathBuf;

use webware_project::run::Ending;
use webware_project::untangle::{self, Doubts};
use webware_project::{Console, Destination, Outcome, Report, Selection, new};

/// Starts an ordinary crate whose src is tangled from web
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webware new primes && cd primes && cargo test")]
pub struct New {
    /// The folder to make, whose last part names the crate
    #[arg(value_name = "NAME")]
    folder: PathBuf,
    /// Make a program
    #[arg(long)]
    bin: bool,
    /// Make a library (the default)
    #[arg(long, conflicts_with = "bin")]
    lib: bool,
}

impl New {
    pub fn run(&self) -> Outcome<Report> {
        new::create(&self.folder, if self.bin { new::Kind::Program } else { new::Kind::Library })
    }
}

/// Makes this crate or workspace literate, with a web for each source file that has none
#[derive(clap::Args)]
#[command(after_help = "No source file is changed.\n\nExample:\n  webware init && webware serve")]
pub struct Init {}

impl Init {
    pub fn run(&self, console: &dyn Console) -> Outcome<Report> {
        webware_project::init::run(console)
    }
}

/// Carries edits both ways on every save, and serves the book to a browser on this machine
#[cfg(feature = "weave")]
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webware serve --port 8000")]
pub struct Serve {
    /// The port to listen on; 0 takes any that is free [default: 8271, or else any]
    #[arg(long)]
    port: Option<u16>,
}

#[cfg(feature = "weave")]
impl Serve {
    pub fn run(&self, console: &dyn Console) -> Outcome<Report> {
        webware_project::serve::run(self.port, console).map(|()| Report::default())
    }
}

/// Runs Cargo, with every diagnostic and panic pointing into the webs
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  webware cargo test\n  webware cargo clippy --all-targets --message-format=json"
)]
pub struct Cargo {
    /// Cargo's own subcommand and arguments
    #[arg(required = true, trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

impl Cargo {
    pub fn run(&self, console: &dyn Console) -> Outcome<Ending> {
        webware_project::cargo::run(&self.arguments, console)
    }
}

/// Tangles, and runs any command, with the places in its output pointing into the webs
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  webware run make test\n  webware run python3 src/main.py")]
pub struct Run {
    /// The program and its arguments
    #[arg(required = true, trailing_var_arg = true)]
    command: Vec<OsString>,
}

impl Run {
    pub fn run(&self, console: &dyn Console) -> Outcome<Ending> {
        webware_project::run::run(&self.command[0], &self.command[1..], console)
    }
}

/// Carries edits of tangled files back into their webs
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  webware untangle\n  webware untangle primes.web --out-dir src"
)]
pub struct Untangle {
    /// The webs, or folders of them [default: the project's, or else the current folder's]
    #[arg(value_name = "WEB")]
    webs: Vec<PathBuf>,
    /// Where the tangled files are [default: as in webware.toml, or else the current folder]
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Where a web changed too, do not merge: replace its code with the tangled file's
    #[arg(long)]
    force: bool,
}

impl Untangle {
    pub fn run(&self, console: &dyn Console) -> Outcome<Report> {
        let mut selection = Selection::of(&self.webs)?;
        if let Some(folder) = &self.out_dir {
            for target in &mut selection.targets {
                target.destination = Destination::Folder(folder.clone());
            }
        }
        untangle::run(&selection, if self.force { Doubts::Force } else { Doubts::Weigh }, console)
    }
}

/// Formats the Rust code inside webs with rustfmt
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  webware fmt\n  webware fmt --check primes.web")]
pub struct Fmt {
    /// The webs, or folders of them [default: the project's, or else the current folder's]
    #[arg(value_name = "WEB")]
    webs: Vec<PathBuf>,
    /// Write nothing; show what would change, and fail if anything would
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub fn run(&self, console: &dyn Console) -> Outcome<Report> {
        webware_project::fmt::run(&Selection::of(&self.webs)?, self.check, console)
    }
}
