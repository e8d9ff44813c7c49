use std::io;

use webware_tangle::Diagnostic;

/// Why a job stopped. At least one of the diagnostics is an error.
#[derive(Debug)]
pub struct Failure(pub Vec<Diagnostic>);

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    /// Fails if any of `diagnostics` is an error, and else hands the warnings back.
    pub fn if_any_error(diagnostics: Vec<Diagnostic>) -> Outcome<Vec<Diagnostic>> {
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

/// What a job has to say.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    /// What was done, or could be, a line each.
    pub notes: Vec<String>,
}

impl Report {
    pub fn add(&mut self, more: Self) {
        self.diagnostics.extend(more.diagnostics);
        self.notes.extend(more.notes);
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl From<Failure> for Report {
    fn from(Failure(diagnostics): Failure) -> Self {
        Self { diagnostics, notes: Vec::new() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

/// Whoever watches a job while it runs.
pub trait Console {
    /// Shows what long work is doing, in place of what it did before.
    fn progress(&self, _doing: &str) {}

    fn tell(&self, _report: &Report) {}

    /// Passes on what another program wrote.
    fn write(&self, _stream: Stream, _bytes: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn shows_colour(&self) -> bool {
        false
    }

    /// Whether the two streams lead to one place, so that their order can be seen.
    fn streams_meet(&self) -> bool {
        false
    }
}

pub struct Silent;

impl Console for Silent {}
