//! What `tangle`, `weave` and `webware` share: the arguments that name a web, and showing a report.

use std::cell::{OnceCell, RefCell};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{ExitCode, exit};

pub use webware_project::paths::spare_inputs;
use webware_project::{Console, Outcome, Report, Stream, single};
use webware_tangle::{Diagnostic, Dialect, Reader, Web, load, main_path};

use crate::terminal::{self, Progress};

/// The arguments that name a web, its change files and its output.
#[derive(clap::Args)]
pub struct WebArgs {
    /// The web; `.web`, `.w` or `.nw` is added if it has no extension
    #[arg(value_name = "WEB")]
    web: PathBuf,
    /// A change file, or `-` for none; `.ch` is added if it has no extension
    #[arg(value_name = "CHANGE")]
    first_change: Option<PathBuf>,
    /// The output file [default: named after the web, in the current folder]
    #[arg(value_name = "OUT")]
    pub out: Option<PathBuf>,
    /// Apply a further change file; may be repeated
    // `--ch` would otherwise be ambiguous beside `--checked`.
    #[arg(long = "change", alias = "ch", value_name = "FILE")]
    changes: Vec<PathBuf>,
    /// The language of the code: pascal, postscript, rust, c, python, ...
    #[arg(long, value_name = "NAME")]
    dialect: Option<String>,
    /// Write into this folder
    #[arg(long, value_name = "DIR")]
    pub out_dir: Option<PathBuf>,
    #[arg(skip)]
    reader: OnceCell<Reader>,
}

impl WebArgs {
    /// Reads the web. Whatever went wrong is among its diagnostics.
    pub fn read(&self) -> Web {
        self.reader().read(&single::find_web(&self.web), load)
    }

    /// Reads the web for tangling only.
    pub fn read_code(&self) -> Web {
        let mut reader = self.reader().clone();
        reader.code_only = true;
        reader.read(&single::find_web(&self.web), load)
    }

    /// A reader with the dialect and the change files that were asked for, and the languages of
    /// the nearest manifest. An unknown dialect ends the process, like any mistake in the arguments.
    pub fn reader(&self) -> &Reader {
        self.reader.get_or_init(|| {
            let (languages, warnings) = single::languages_near(&single::find_web(&self.web));
            report(&warnings);
            let mut reader = Reader::default();
            reader.dialect = self.dialect.as_ref().map(|name| {
                Dialect::named(name, &languages).unwrap_or_else(|| {
                    let known = Dialect::names(&languages).join(", ");
                    terminal::fail(format_args!(
                        "no such dialect: `{name}`; the choices are {known}"
                    ));
                    exit(1)
                })
            });
            reader.languages = languages;
            if single::find_web(&self.web).extension().is_some_and(|it| it == "w") {
                reader.search = cweb_inputs();
            }
            let first = self.first_change.iter().filter(|path| path.as_os_str() != "-");
            reader.changes =
                first.chain(&self.changes).map(|it| single::find(it, &["ch"])).collect();
            reader
        })
    }

    /// The folder under which the outputs go.
    pub fn folder(&self) -> &Path {
        self.out_dir.as_deref().unwrap_or(Path::new(""))
    }

    /// The `OUT` argument, if there is one, with `extension` if it has none of its own.
    pub fn named_output(&self, extension: &str) -> Option<PathBuf> {
        self.out.as_ref().map(|out| self.folder().join(single::extended(out, extension)))
    }

    /// Where the main output goes.
    pub fn output(&self, extension: &str) -> PathBuf {
        let unnamed = || self.folder().join(main_path(&self.web, extension));
        self.named_output(extension).unwrap_or_else(unnamed)
    }
}

/// The folders of `CWEBINPUTS`. The current one is written as nothing, to keep it out of `#line`.
pub fn cweb_inputs() -> Vec<PathBuf> {
    let path = ["CWEBINPUTS_cweb", "CWEBINPUTS"].into_iter().find_map(std::env::var_os);
    let plain = |folder: PathBuf| folder.strip_prefix(".").unwrap_or(&folder).to_owned();
    path.iter().flat_map(std::env::split_paths).map(plain).collect()
}

/// Shows the diagnostics, and says whether any is an error.
pub fn report(diagnostics: &[Diagnostic]) -> bool {
    let colour = terminal::colour();
    for diagnostic in diagnostics {
        terminal::say(format_args!("{}\n", diagnostic.render(colour)));
    }
    diagnostics.iter().any(Diagnostic::is_error)
}

/// The terminal, as a job of `webware-project` sees it.
#[derive(Default)]
pub struct Terminal(RefCell<Option<Progress>>);

impl Terminal {
    /// Shows how a job ended, and gives the exit status for that.
    pub fn conclude(&self, outcome: Outcome<Report>) -> ExitCode {
        let report = outcome.unwrap_or_else(Report::from);
        self.tell(&report);
        ExitCode::from(u8::from(report.has_errors()))
    }
}

impl Console for Terminal {
    fn progress(&self, doing: &str) {
        self.0.borrow_mut().get_or_insert_with(|| Progress::start("")).update(doing);
    }

    fn tell(&self, told: &Report) {
        self.0.take();
        report(&told.diagnostics);
        told.notes.iter().for_each(terminal::say);
    }

    fn write(&self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.0.take();
        match stream {
            Stream::Output => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
            Stream::Error => io::stderr().write_all(bytes),
        }
    }

    fn shows_colour(&self) -> bool {
        terminal::colour()
    }

    #[cfg(unix)]
    fn streams_meet(&self) -> bool {
        use std::os::fd::{AsFd, BorrowedFd};
        use std::os::unix::fs::MetadataExt;
        let identity = |stream: BorrowedFd| {
            let found = std::fs::File::from(stream.try_clone_to_owned().ok()?).metadata().ok()?;
            Some((found.dev(), found.ino()))
        };
        identity(io::stdout().as_fd()).is_some_and(|it| Some(it) == identity(io::stderr().as_fd()))
    }
}
