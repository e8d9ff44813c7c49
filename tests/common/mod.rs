//! A scratch folder in which to run the commands.

#![allow(dead_code, reason = "each test binary uses only some of this")]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

pub struct Scratch(TempDir);

/// How a command ended.
#[derive(Debug)]
pub struct Run {
    /// The exit status, or `None` after a signal.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// The path of one of our own commands.
pub fn ours(name: &str) -> PathBuf {
    let test = std::env::current_exe().unwrap();
    test.ancestors().nth(2).unwrap().join(name)
}

/// The path of a program of the system, in `TEXLIVE_BIN` if that is set.
pub fn installed(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("TEXLIVE_BIN").unwrap_or("/usr/bin".into())).join(name)
}

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
        self
    }

    #[track_caller]
    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.bytes(name)).into_owned()
    }

    /// The names in the folder itself, sorted.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A program, ready to run in the folder.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path());
        command.env("XDG_CACHE_HOME", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        command
    }

    /// Runs one of our commands.
    pub fn run(&self, name: &str, arguments: &[&str]) -> Run {
        Run::of(self.command(ours(name)).args(arguments))
    }

    /// Runs one of our commands with at most `megabytes` of memory and `seconds` of processor time.
    pub fn run_capped(&self, megabytes: u32, seconds: u32, name: &str, arguments: &[&str]) -> Run {
        let script = format!("ulimit -v {}; ulimit -t {seconds}; exec \"$@\"", megabytes * 1024);
        Run::of(self.command("sh").args(["-c", &script, "sh"]).arg(ours(name)).args(arguments))
    }

    /// Runs a program of the system, such as TeX Live's command of the same name as ours.
    pub fn run_installed(&self, name: &str, arguments: &[&str]) -> Run {
        Run::of(self.command(installed(name)).args(arguments))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let Output { status, stdout, stderr } =
            command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { status: status.code(), stdout: text(&stdout), stderr: text(&stderr) }
    }

    /// Asserts exit status 0.
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts exit status 1.
    #[track_caller]
    pub fn failed(self) -> Self {
        assert_eq!(self.status, Some(1), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts exit status 1 and its cause, for a misspelt flag gives that status too.
    #[track_caller]
    pub fn refused(self, cause: &str) -> Self {
        let run = self.failed();
        assert!(run.stderr.contains(cause), "no {cause:?} in {}", run.stderr);
        run
    }
}
