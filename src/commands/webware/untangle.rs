//! `webware untangle`: finds the tangled files that were edited, and has the edits carried back.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use webware_tangle::{Diagnostic, Texts, Web, tangle};

use super::copies::{Copies, Edit};
use super::history::{Output, Standing};
use super::project::{Destination, Target, choose};
use super::{Failure, Outcome, paths};
use crate::commands::receipt::Receipt;
use crate::files::Batch;
use crate::terminal;

/// Carries edits of tangled files back into their webs
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  webware untangle\n  webware untangle primes.web --out-dir src"
)]
pub struct Args {
    /// The webs, or folders of them [default: the project's, or else the current folder's]
    #[arg(value_name = "WEB")]
    webs: Vec<PathBuf>,
    /// Where the tangled files are [default: as in webware.toml, or else the current folder]
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Where a web changed too, replace its code with the tangled file's
    #[arg(long)]
    force: bool,
}

pub fn run(args: &Args) -> Outcome {
    let (project, mut targets) = choose(&args.webs)?;
    let mut copies = Copies::new(project.as_ref());
    let (mut revised, mut carried, mut errors) = (Texts::new(), Vec::new(), Vec::new());
    for target in &mut targets {
        if let Some(folder) = &args.out_dir {
            target.destination = Destination::Folder(folder.clone());
        }
        if let Destination::Folder(folder) = &target.destination
            && !copies.are_recorded(target)
            && let Some(receipt) = Receipt::find(&target.web, folder)
        {
            receipt.configure(&mut target.reader);
        }
        match untangle(target, &mut copies, args) {
            Ok((texts, edits)) => {
                errors.extend(merge(&mut revised, texts));
                carried.extend(edits);
            }
            Err(Failure(more)) => errors.extend(more),
        }
    }
    Failure::if_any_error(errors)?;
    let mut batch = Batch::default();
    for (path, bytes) in &revised {
        batch.add(path, bytes)?;
    }
    copies.commit(batch, &carried)?;
    for Edit { path, web, .. } in &carried {
        terminal::say(format_args!("untangled {} into {}", path.display(), web.display()));
    }
    if carried.is_empty() {
        terminal::say("no tangled file has been edited");
    }
    Ok(())
}

/// Adds one web's revisions to those of the others, with which it may share an included file.
pub fn merge(all: &mut Texts, texts: Texts) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for (path, bytes) in texts {
        let path = paths::short(&path);
        if *all.entry(path.clone()).or_insert_with(|| bytes.clone()) != bytes {
            let message =
                format!("two webs include {}, and would change it in two ways", path.display());
            errors.push(Diagnostic::error(message));
        }
    }
    errors
}

fn untangle(target: &Target, copies: &mut Copies, args: &Args) -> Outcome<(Texts, Vec<Edit>)> {
    let web = target.read();
    let tangled = tangle(&web, &Default::default());
    Failure::if_any_error(tangled.diagnostics)?;
    let outputs = copies.of(target, &tangled.files)?;
    if !args.webs.is_empty()
        && let Some(first) = outputs.first()
        && outputs.iter().all(|output| output.standing == Standing::Missing)
    {
        let error = Diagnostic::error(format!("there is no {}", first.path.display()));
        return Err(error.with_note("--out-dir says where the tangled files are").into());
    }
    let is_recorded = copies.are_recorded(target);
    let (mut edited, mut edits) = (Texts::new(), Vec::<Edit>::new());
    for output in &outputs {
        let (path, name) = (output.path.display(), target.web.display());
        let doubt = match output.standing {
            Standing::Current | Standing::Missing | Standing::WebChanged => continue,
            Standing::BothChanged => Some(format!("{path} and {name} have both changed")),
            Standing::Unknown if is_newer(&web, output, &outputs, is_recorded) => {
                Some(format!("{name} has changed since {path} was tangled"))
            }
            Standing::Edited | Standing::Unknown => None,
        };
        if let Some(message) = doubt.filter(|_| !args.force) {
            let advice = "make the edit in the web and delete the file, or let the file's text win with --force";
            return Err(Diagnostic::error(message).with_note(advice).into());
        }
        let bytes = output.found.clone();
        if edited
            .insert(output.file.path.clone(), bytes.clone())
            .is_some_and(|other| other != bytes)
        {
            let message = format!("{path} and another build's copy of it were edited in two ways");
            return Err(message.into());
        }
        let (path, name) = (output.path.clone(), output.file.path.clone());
        edits.push(Edit { path, web: target.web.clone(), name, bytes });
    }
    if edited.is_empty() {
        return Ok(Default::default());
    }
    Ok((
        webware_tangle::untangle(&web, &target.reader, webware_tangle::load, &edited)
            .map_err(Failure)?,
        edits,
    ))
}

/// With no record, only the clock can say whether the web changed after it was tangled. `tangle`
/// makes each file anew, so a file's creation dates the tangling even when it was edited since. A
/// project with no ledger is more likely a fresh copy, whose creation times mean nothing.
fn is_newer(web: &Web, output: &Output, outputs: &[Output], is_recorded: bool) -> bool {
    let modified = |path: &Path| fs::metadata(path).and_then(|it| it.modified()).ok();
    let created = |it: &Output| fs::metadata(&it.path).and_then(|it| it.created()).ok();
    let tangled = outputs.iter().filter_map(created).max().filter(|_| !is_recorded);
    let written: Option<SystemTime> = web.source().files().filter_map(modified).max();
    tangled.into_iter().chain(modified(&output.path)).any(|time| written > Some(time))
}
