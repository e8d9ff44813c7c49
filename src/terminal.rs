//! What the commands say on standard error: colour, errors and progress.

use std::fmt::Display;
use std::io::{IsTerminal, Write, stderr};
use std::process::ExitCode;

/// Whether standard error shows colour: it is a terminal, and `NO_COLOR` is not set.
pub fn colour() -> bool {
    is_smart() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

fn is_smart() -> bool {
    stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic on a closed pipe.
pub fn say(message: impl Display) {
    let _ = writeln!(stderr(), "{message}");
}

/// Reports an error that has no place in a web, and gives the exit status for it.
pub fn fail(message: impl Display) -> ExitCode {
    let label = if colour() { "\x1b[1;91merror\x1b[0m" } else { "error" };
    say(format_args!("{label}: {message}"));
    ExitCode::FAILURE
}

/// One line that says what long work is doing. It shows only on a terminal, and is wiped when
/// dropped.
pub struct Progress {
    shown: bool,
}

impl Progress {
    pub fn start(message: impl Display) -> Self {
        let progress = Self { shown: is_smart() };
        progress.update(message);
        progress
    }

    pub fn update(&self, message: impl Display) {
        if self.shown {
            let _ = write!(stderr(), "\r\x1b[K{message}");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.update("");
    }
}
