mod aliases;
mod arguments;
mod message;
mod own;
mod relay;
mod render;

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use webware_tangle::Diagnostic;

use self::arguments::{Invocation, Kind};
use self::relay::Relay;
use crate::build::has_edits;
use crate::outcome::{Console, Failure, Outcome, Report, Stream};
use crate::project::Selection;
use crate::run::atlas::Atlas;
use crate::run::child::{self, Ending, Pipes};
use crate::run::places::Places;
use crate::run::survey::Survey;
use crate::store::Store;
use crate::untangle::{self, Doubts};
use crate::workspace;

const FAILED_BUILD: &[u8] = b"{\"reason\":\"build-finished\",\"success\":false}\n";

/// Tangles, runs Cargo, and moves whatever points at a tangled file into its web.
pub fn run(arguments: &[OsString], console: &dyn Console) -> Outcome<Ending> {
    let invocation = Invocation::read(arguments, console.shows_colour())?;
    let mut survey = Survey::take(invocation.manifest.as_deref(), &invocation.settings, console)?;
    let mut report = std::mem::take(&mut survey.report);
    report.diagnostics.extend(guard_out_dirs(&invocation, &survey)?);
    let mut relay = relay(&invocation, &survey, console);
    let must_stop = report.has_errors() && !matches!(invocation.kind, Kind::Manages | Kind::Cleans);
    relay.pass_own(report)?;
    if must_stop {
        if relay.is_building {
            relay.pass(Stream::Output, FAILED_BUILD)?;
        }
        return Ok(Ending::Status(1));
    }
    let mut cargo = Command::new("cargo");
    cargo.args(&invocation.arguments);
    cargo.envs(invocation.colour.then_some(("CARGO_TERM_COLOR", "always")));
    let ending = if invocation.kind.edits_sources() {
        run_and_untangle(cargo, &survey, &mut relay)
    } else {
        child::run(cargo, Pipes::Two, |stream, line| relay.pass(stream, line))
    };
    own_out_dirs(&invocation, &survey).iter_mut().for_each(workspace::protect);
    ending
}

fn relay<'a>(
    invocation: &'a Invocation,
    survey: &'a Survey,
    console: &'a dyn Console,
) -> Relay<'a> {
    let workspace = survey.workspace.as_ref();
    let base = workspace.map_or(Path::new("."), |it| &it.root);
    let awaiting = survey.projects.iter().filter(|_| invocation.format.is_for_a_program());
    Relay {
        invocation,
        console,
        places: Places::new(Atlas::new(base, &survey.projects), Default::default()),
        packages: workspace.map_or(&[], |it| &it.packages),
        is_building: invocation.kind.speaks_json(),
        shown: Default::default(),
        awaited: awaiting.flat_map(own::of_crates).collect(),
    }
}

fn guard_out_dirs(invocation: &Invocation, survey: &Survey) -> Outcome<Vec<Diagnostic>> {
    if invocation.kind != Kind::Cleans {
        return Ok(survey.edits(&own_out_dirs(invocation, survey)));
    }
    let stores = survey.out_dirs(invocation.target_dir.as_deref());
    let edited = stores.iter().flat_map(workspace::edited);
    let wanted = edited.filter(|(_, web)| survey.owns(web) || web.exists());
    let errors = wanted.map(|(file, web)| {
        has_edits(&file, &web, Diagnostic::error).with_note("`cargo clean` would lose them")
    });
    Failure::if_any_error(errors.collect())
}

fn own_out_dirs(invocation: &Invocation, survey: &Survey) -> Vec<Store> {
    if !survey.has_crates() || invocation.kind == Kind::Manages {
        return Vec::new();
    }
    let mut stores = survey.out_dirs(invocation.target_dir.as_deref());
    stores.retain(|store| store.entries().next().is_some_and(|(_, it)| survey.owns(&it.web)));
    stores
}

fn run_and_untangle(mut cargo: Command, survey: &Survey, relay: &mut Relay) -> Outcome<Ending> {
    for store in own_out_dirs(relay.invocation, survey) {
        store.entries().for_each(|(file, _)| workspace::set_writable(&file, true));
    }
    cargo.env("WEBWARE_EDITABLE", "1");
    let (console, mut held) = (relay.console, Vec::new());
    let ending = child::run(cargo, Pipes::Two, |stream, line| match stream {
        Stream::Output if relay.is_building => {
            held.push(line.to_vec());
            Ok(())
        }
        _ => console.write(stream, line),
    })?;
    let mut report = Report::default();
    for project in &survey.projects {
        let selection = Selection::from(project.clone());
        report.add(untangle::run(&selection, Doubts::Leave, console).unwrap_or_else(Report::from));
    }
    let has_failed = report.has_errors() && ending == Ending::Status(0);
    relay.pass_own(report)?;
    held.iter().try_for_each(|line| relay.pass(Stream::Output, line))?;
    Ok(if has_failed { Ending::Status(1) } else { ending })
}
