//! `webware build`: tangles a project's webs, and weaves its book.

use std::collections::HashMap;
use std::path::Path;

use webware_tangle::Diagnostic;

#[cfg(feature = "weave")]
use super::book::build as weave;
use super::history::{Output, Standing};
use super::project::{Destination, Project};
use super::records::Ledger;
use super::{Failure, Outcome, paths};
use crate::files::Batch;
use crate::terminal::Progress;
use crate::webs;

/// Tangles the webs that webware.toml lists, and weaves the book
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  webware build --pdf\n  webware build --check")]
pub struct Args {
    /// Write nothing, and fail if a tangled file is out of date
    #[arg(long, conflicts_with_all = ["pdf", "force"])]
    check: bool,
    /// Typeset the book as PDF too
    #[arg(long)]
    pdf: bool,
    /// Overwrite edits of tangled files that have not been untangled
    #[arg(long)]
    force: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Check,
    /// Stop at an edited file.
    Careful,
    /// Leave an edited file for the compiler to read, and crates to their build scripts.
    BeforeCargo,
    Force,
}

pub fn run(args: &Args) -> Outcome {
    let project = Project::find()?;
    webs::report(&match args {
        Args { check: true, .. } => tangle_all(&project, Mode::Check),
        Args { force: true, .. } => tangle_all(&project, Mode::Force),
        _ => tangle(&project),
    }?);
    if args.check { Ok(()) } else { weave(&project, args.pdf) }
}

#[cfg(not(feature = "weave"))]
fn weave(_: &Project, pdf: bool) -> Outcome {
    if pdf {
        return Err("this webware was installed without the feature `weave`".to_owned().into());
    }
    Ok(())
}

/// Brings every tangled file up to date, or none. Gives the warnings.
pub fn tangle(project: &Project) -> Outcome<Vec<Diagnostic>> {
    tangle_all(project, Mode::Careful)
}

pub fn tangle_for_cargo(project: &Project) -> Outcome<Vec<Diagnostic>> {
    tangle_all(project, Mode::BeforeCargo)
}

fn tangle_all(project: &Project, mode: Mode) -> Outcome<Vec<Diagnostic>> {
    let (mut writes, mut ledger) = (Vec::new(), Ledger::open(&project.root));
    let (mut diagnostics, mut writers) = (Vec::new(), HashMap::new());
    let progress = Progress::start("");
    for target in &project.targets {
        let (folder, is_ours) = match &target.destination {
            Destination::Folder(folder) => (folder.clone(), true),
            Destination::Crate(_) if mode == Mode::BeforeCargo => continue,
            Destination::Crate(folder) => (folder.join("$OUT_DIR"), false),
        };
        progress.update(format_args!("tangling {}", target.web.display()));
        let web = target.read();
        let tangled = webware_tangle::tangle(&web, &Default::default());
        diagnostics.extend(tangled.diagnostics);
        for file in &tangled.files {
            let path = paths::join(&folder, &file.path);
            if let Some(other) = writers.insert(paths::resolved(&path), &target.web) {
                let (one, other) = (target.web.display(), other.display());
                diagnostics.push(Diagnostic::error(format!(
                    "{other} and {one} both write {}",
                    path.display()
                )));
            } else if is_ours {
                let output = Output::compare(file, &folder, &ledger)?.ask_around(target, &folder);
                if let Some(objection) = objection(&output, &target.web, mode) {
                    diagnostics.push(objection);
                    continue;
                }
                if output.standing != Standing::Current && mode != Mode::Check {
                    webs::spare_inputs(&web, &path)?;
                    writes.push((webs::confined(&folder, &file.path)?, file.bytes.clone()));
                }
                ledger.record(&path, &file.bytes);
            }
        }
    }
    let warnings = Failure::if_any_error(diagnostics)?;
    if mode != Mode::Check {
        let mut batch = Batch::default();
        for (path, bytes) in &writes {
            batch.add(path, bytes)?;
        }
        ledger.stage(&mut batch)?;
        batch.commit()?;
    }
    Ok(warnings)
}

/// Why the file may not be brought up to date.
fn objection(output: &Output, web: &Path, mode: Mode) -> Option<Diagnostic> {
    const EITHER: &str =
        "`webware untangle --force` keeps the file's text, and `webware build --force` the web's";
    let (path, web) = (output.path.display(), web.display());
    let (message, advice) = match (output.standing, mode) {
        (Standing::Current, _) | (_, Mode::Force) => return None,
        (Standing::Missing, Mode::Check) => {
            (format!("{path} is missing"), "`webware build` writes it")
        }
        (Standing::WebChanged, Mode::Check) => {
            (format!("{path} is out of date with {web}"), "`webware build` writes it")
        }
        (Standing::Missing | Standing::WebChanged, _) => return None,
        (Standing::Edited, _) => (
            format!("{path} has edits that are not in {web}"),
            "`webware untangle` carries them back, and `webware build --force` discards them",
        ),
        (Standing::BothChanged, _) => (format!("{path} and {web} have both changed"), EITHER),
        (Standing::Unknown, _) => {
            (format!("{path} is out of date with {web}, and nothing records which changed"), EITHER)
        }
    };
    let diagnostic = if mode == Mode::BeforeCargo {
        Diagnostic::warning(message)
    } else {
        Diagnostic::error(message)
    };
    Some(diagnostic.with_note(advice))
}
