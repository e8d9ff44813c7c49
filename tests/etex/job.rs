//! A folder to work in, beside a tiny TeX installation of its own.

use std::io::Write;
use std::ops::Deref;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use crate::common::{Run, Scratch, ours};

/// What INITEX must be told before it can read braces and parameters.
pub const BRACES: &str = r"\catcode`\{=1 \catcode`\}=2 \catcode`\#=6 \catcode`\^=7 ";

/// A page that needs no font.
pub const PAGE: &str = r"\shipout\hbox{\vrule width1pt height1pt}";

pub struct Job {
    work: Scratch,
    /// Holds `texmf.cnf`, the folders `macros` and `bin`, and the cache.
    pub system: Scratch,
}

impl Deref for Job {
    type Target = Scratch;

    fn deref(&self) -> &Scratch {
        &self.work
    }
}

impl Job {
    /// The installation can build two formats, each of which defines `\which` as its own name.
    pub fn new() -> Self {
        let system = Scratch::new();
        let tree = system.path("macros").display().to_string();
        let settings = format!(
            "TEXMF = {tree}\nTEXINPUTS = .:$TEXMF\nTEXINPUTS.other = .:$TEXMF/other:$TEXMF\nTFMFONTS = .\nTEXFORMATS = .\n"
        );
        system.write("texmf.cnf", settings);
        for name in ["etex", "other"] {
            system.write(
                &format!("macros/{name}.ini"),
                format!("{BRACES}\\def\\which{{{name}}}\\dump\n"),
            );
        }
        Self { work: Scratch::new(), system }
    }

    /// Writes `doc.tex`, which ends the job after `text`.
    pub fn doc(&self, text: &str) -> &Self {
        self.write("doc.tex", format!("{BRACES}\n{text}\n\\end\n"));
        self
    }

    /// Installs a shell script as a program.
    pub fn script(&self, name: &str, text: &str) {
        let name = format!("bin/{name}");
        self.system.write(&name, format!("#!/bin/sh\n{text}\n"));
        std::fs::set_permissions(self.system.path(&name), PermissionsExt::from_mode(0o755))
            .unwrap();
    }

    /// Gives a command an environment in which it sees our installation and nothing else.
    pub fn isolate(&self, mut command: Command) -> Command {
        command
            .env_clear()
            .env("TEXMFCNF", self.system.path(""))
            .env("PATH", self.system.path("bin"));
        command.env("XDG_CACHE_HOME", self.system.path("cache")).env("max_print_line", "1000");
        command
    }

    pub fn etex(&self, arguments: &[&str]) -> Command {
        let mut command = self.isolate(self.command(ours("etex")));
        command.args(arguments);
        command
    }

    pub fn tex(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.etex(arguments))
    }

    pub fn tex_with(
        &self,
        variable: &str,
        value: impl AsRef<std::ffi::OsStr>,
        arguments: &[&str],
    ) -> Run {
        Run::of(self.etex(arguments).env(variable, value))
    }

    /// Runs a command with `keys` typed at its terminal.
    pub fn typing(&self, keys: &str, command: &mut Command) -> Run {
        let mut keyboard = tempfile::tempfile().unwrap();
        keyboard.write_all(keys.as_bytes()).unwrap();
        std::io::Seek::rewind(&mut keyboard).unwrap();
        Run::of(command.stdin(Stdio::from(keyboard)))
    }
}

pub trait Shows {
    /// Asserts that the terminal showed `text`.
    fn shows(self, text: &str) -> Self;
    fn lacks(self, text: &str) -> Self;
}

impl Shows for Run {
    #[track_caller]
    fn shows(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text) || self.stderr.contains(text),
            "no {text:?} in\n{}{}",
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    fn lacks(self, text: &str) -> Self {
        assert!(
            !self.stdout.contains(text) && !self.stderr.contains(text),
            "{text:?} is in\n{}{}",
            self.stdout,
            self.stderr
        );
        self
    }
}

/// The metrics of a 10-point font whose only character, `A`, is half an em wide.
pub fn metrics() -> Vec<u8> {
    let lengths: [u16; 12] = [14, 2, 65, 65, 2, 1, 1, 1, 0, 0, 0, 0];
    let words: [u32; 8] = [0, 10 << 20, 1 << 24, 0, 1 << 19, 0, 0, 0];
    [lengths.map(u16::to_be_bytes).concat(), words.map(u32::to_be_bytes).concat()].concat()
}
