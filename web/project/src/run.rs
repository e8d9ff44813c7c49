pub(crate) mod atlas;
pub(crate) mod child;
pub(crate) mod places;
pub(crate) mod survey;
mod whereabouts;

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::Command;

use self::atlas::Atlas;
pub use self::child::Ending;
use self::child::Pipes;
use self::places::Places;
use self::survey::Survey;
use self::whereabouts::Whereabouts;
use crate::outcome::{Console, Outcome};

/// Tangles, runs `program`, and moves the places that it names into the webs.
pub fn run(program: &OsStr, arguments: &[OsString], console: &dyn Console) -> Outcome<Ending> {
    let mut survey = Survey::take(None, &[], console)?;
    if survey.projects.is_empty() {
        return Err(crate::project::missing().into());
    }
    if survey.has_crates() {
        let edits = survey.edits(&survey.out_dirs(None));
        survey.report.diagnostics.extend(edits);
    }
    console.tell(&survey.report);
    if survey.report.has_errors() {
        return Ok(Ending::Status(1));
    }
    let roots = survey.projects.iter().map(|project| project.root.clone()).collect();
    let whereabouts = Whereabouts::new(roots, console.streams_meet());
    let mut places = Places::new(Atlas::new(Path::new("."), &survey.projects), whereabouts);
    let mut command = Command::new(program);
    command.args(arguments);
    let pipes = if console.streams_meet() { Pipes::One } else { Pipes::Two };
    child::run(command, pipes, |stream, line| console.write(stream, &places.line(line)))
}
