//! `webware cargo`: runs Cargo, and moves whatever points at a tangled file into its web.
//!
//! The compiler's messages are asked for as JSON, moved, and drawn again. Panics and backtraces
//! come only as text, in which each `path:line:column` is replaced.

mod arguments;
mod atlas;
mod message;
mod own;
mod render;
mod streams;

use std::collections::HashSet;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, ExitStatus, Stdio};

use serde_json::{Value, json};
use webware_tangle::Diagnostic;

use self::arguments::{Format, Invocation};
use self::atlas::Atlas;
use self::message::Message;
use self::streams::Stream;
use super::project::Project;
use super::{Failure, Outcome, build};
use crate::webs;

/// Runs Cargo, with every diagnostic and panic pointing into the webs
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  webware cargo test\n  webware cargo clippy --all-targets --message-format=json"
)]
pub struct Args {
    /// Cargo's own subcommand and arguments
    #[arg(required = true, trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

pub fn run(args: &Args) -> Outcome<ExitCode> {
    let invocation = Invocation::read(&args.arguments)?;
    let manifest = invocation.manifest.as_deref();
    let project = Project::around(manifest.unwrap_or(Path::new(".")))?;
    let (mut found, mut awaited) = (Vec::new(), Vec::new());
    if let Some(project) = project.as_ref().filter(|_| invocation.compiles) {
        found = build::tangle_for_cargo(project).unwrap_or_else(|Failure(errors)| errors);
        if invocation.format.is_for_a_program() {
            awaited = own::of_crates(project);
        }
    }
    let mut command = Command::new("cargo");
    command.args(&invocation.arguments).stderr(Stdio::piped());
    command.stdout(Stdio::piped());
    if invocation.colour {
        command.env("CARGO_TERM_COLOR", "always");
    }
    let workspace = workspace_root(manifest).unwrap_or_else(|| ".".into());
    let mut relay = Relay {
        atlas: Atlas::new(workspace, project),
        building: invocation.compiles,
        invocation,
        shown: HashSet::new(),
        awaited,
    };
    relay.pass_own(&found)?;
    if found.iter().any(Diagnostic::is_error) {
        let end = json!({ "reason": "build-finished", "success": false });
        let line = format!("{end}\n");
        relay.pass_record(end, line.as_bytes())?;
        return Ok(ExitCode::FAILURE);
    }
    let mut child = command.spawn().map_err(|error| format!("cannot run cargo: {error}"))?;
    streams::read(&mut child, |stream, text| relay.pass(stream, text));
    Ok(exit_code(child.wait()?))
}

/// Asks Cargo a question that it answers in JSON.
pub fn ask(question: &[&str], manifest: Option<&Path>) -> Option<Value> {
    let mut command = Command::new("cargo");
    command.args(question).stdin(Stdio::null());
    if let Some(manifest) = manifest {
        command.arg("--manifest-path").arg(manifest);
    }
    serde_json::from_slice(&command.output().ok()?.stdout).ok()
}

/// The folder that the compiler's relative paths start from.
fn workspace_root(manifest: Option<&Path>) -> Option<PathBuf> {
    let answer = ask(&["locate-project", "--workspace"], manifest)?;
    Path::new(answer["root"].as_str()?).parent().map(Path::to_owned)
}

/// Cargo's status, or as a shell would give it after a signal.
fn exit_code(status: ExitStatus) -> ExitCode {
    #[cfg(unix)]
    let signal = std::os::unix::process::ExitStatusExt::signal(&status).map(|signal| 128 + signal);
    #[cfg(not(unix))]
    let signal = None;
    let code = status.code().or(signal).and_then(|code| u8::try_from(code).ok());
    code.map_or(ExitCode::FAILURE, ExitCode::from)
}

/// Passes Cargo's output on.
struct Relay {
    invocation: Invocation,
    atlas: Atlas,
    /// Until the build has finished, standard output is Cargo's and not the program's.
    building: bool,
    /// A library and its tests, or two uses of one section, give the same message twice.
    shown: HashSet<String>,
    /// What is wrong with the webs of crates. A build script may know languages that we do not,
    /// so the errors among these are believed only if the build fails.
    awaited: Vec<Diagnostic>,
}

impl Relay {
    fn pass(&mut self, stream: Stream, text: &[u8]) -> io::Result<()> {
        if stream == Stream::Error {
            return io::stderr().write_all(&self.atlas.move_places(text));
        }
        if self.building
            && let Ok(record) = serde_json::from_slice::<Value>(text)
            && record["reason"].is_string()
        {
            return self.pass_record(record, text);
        }
        if self.invocation.output_is_data {
            write_out(text)
        } else {
            write_out(&self.atlas.move_places(text))
        }
    }

    /// Shows the tangler's diagnostics in the form that was asked of the compiler's.
    fn pass_own(&mut self, diagnostics: &[Diagnostic]) -> io::Result<()> {
        let Invocation { format, ref manifest, .. } = self.invocation;
        if !format.is_for_a_program() {
            webs::report(diagnostics);
            return Ok(());
        }
        let records = own::records(diagnostics, format, &self.atlas, manifest.as_deref());
        records.iter().try_for_each(|record| self.show(record))
    }

    fn pass_record(&mut self, mut record: Value, line: &[u8]) -> io::Result<()> {
        self.building = record["reason"] != "build-finished";
        if !self.building {
            let mut awaited = std::mem::take(&mut self.awaited);
            awaited.retain(|it| !it.is_error() || record["success"] == false);
            self.pass_own(&awaited)?;
        }
        let Format { json, short, ansi, .. } = self.invocation.format;
        let message = (record["reason"] == "compiler-message")
            .then(|| serde_json::from_value::<Message>(record["message"].clone()).ok());
        let Some(mut message) = message.flatten() else {
            return if json { write_out(line) } else { Ok(()) };
        };
        if message.move_into_webs(&mut self.atlas) {
            message.rendered = Some(if short {
                render::short(&message)
            } else {
                render::long(&message, self.atlas.workspace(), ansi)
            });
            record["message"] = serde_json::to_value(&message)?;
        }
        self.show(&record)
    }

    fn show(&mut self, record: &Value) -> io::Result<()> {
        match record["message"]["rendered"].as_str() {
            _ if !self.invocation.format.as_text => write_out(format!("{record}\n").as_bytes()),
            Some(text) if self.shown.insert(text.to_owned()) => {
                io::stderr().write_all(text.as_bytes())
            }
            _ => Ok(()),
        }
    }
}

fn write_out(text: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text)?;
    stdout.flush()
}
