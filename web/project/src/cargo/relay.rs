use std::collections::HashSet;
use std::io;

use serde_json::Value;
use webware_tangle::Diagnostic;

use super::arguments::{Format, Invocation, Kind};
use super::message::Message;
use super::{own, render};
use crate::outcome::{Console, Report, Stream};
use crate::run::places::Places;

/// Passes Cargo's output on.
pub struct Relay<'a> {
    pub invocation: &'a Invocation,
    pub console: &'a dyn Console,
    pub places: Places<'a>,
    pub packages: &'a [Value],
    /// Whether standard output is still Cargo's, and not yet the program's.
    pub is_building: bool,
    /// The messages that have been shown as text.
    pub shown: HashSet<String>,
    /// What is wrong with the webs that build scripts tangle.
    pub awaited: Vec<Diagnostic>,
}

impl Relay<'_> {
    pub fn pass(&mut self, stream: Stream, line: &[u8]) -> io::Result<()> {
        if stream == Stream::Output
            && self.is_building
            && let Ok(record) = serde_json::from_slice::<Value>(line)
            && record["reason"].is_string()
        {
            return self.pass_record(record, line);
        }
        if stream == Stream::Output && matches!(self.invocation.kind, Kind::Runs | Kind::Manages) {
            self.console.write(stream, line)
        } else {
            self.console.write(stream, &self.places.line(line))
        }
    }

    /// Shows what we have to say in the form that was asked of the compiler.
    pub fn pass_own(&mut self, mut report: Report) -> io::Result<()> {
        let format = self.invocation.format;
        if format.is_for_a_program() {
            for diagnostic in std::mem::take(&mut report.diagnostics) {
                self.show(&own::record(&diagnostic, format, &self.places.atlas, self.packages))?;
            }
        }
        self.console.tell(&report);
        Ok(())
    }

    fn pass_record(&mut self, mut record: Value, line: &[u8]) -> io::Result<()> {
        self.is_building = record["reason"] != "build-finished";
        if !self.is_building {
            let mut diagnostics = std::mem::take(&mut self.awaited);
            diagnostics.retain(|it| !it.is_error() || record["success"] == false);
            self.pass_own(Report { diagnostics, notes: Vec::new() })?;
        }
        let Format { json, short, ansi, .. } = self.invocation.format;
        let message = (record["reason"] == "compiler-message")
            .then(|| serde_json::from_value::<Message>(record["message"].clone()).ok());
        let Some(mut message) = message.flatten() else {
            return if json { self.console.write(Stream::Output, line) } else { Ok(()) };
        };
        if message.move_into_webs(&mut self.places) {
            message.rendered = Some(if short {
                render::short(&message)
            } else {
                render::long(&message, self.places.atlas.base(), ansi)
            });
            record["message"] = serde_json::to_value(&message)?;
        }
        self.show(&record)
    }

    fn show(&mut self, record: &Value) -> io::Result<()> {
        match record["message"]["rendered"].as_str() {
            _ if !self.invocation.format.as_text => {
                self.console.write(Stream::Output, format!("{record}\n").as_bytes())
            }
            Some(text) if self.shown.insert(text.to_owned()) => {
                self.console.write(Stream::Error, text.as_bytes())
            }
            _ => Ok(()),
        }
    }
}
