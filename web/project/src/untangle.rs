mod case;

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use webware_tangle::{Diagnostic, Dialect, Job, Texts};

use self::case::Case;
pub use self::case::Doubts;
use crate::change::Mode;
use crate::copies::Copies;
use crate::copies::history::Standing;
use crate::fmt::gather;
use crate::outcome::{Console, Failure, Outcome, Report};
use crate::project::Selection;
use crate::project::Target;
use crate::{paths, strays};

/// Carries the edits of tangled files back into their webs, all or none.
pub fn run(selection: &Selection, doubts: Doubts, console: &dyn Console) -> Outcome<Report> {
    let mut copies = Copies::new(selection.project.as_ref());
    let targets: Vec<_> = selection.targets.iter().map(|it| as_called(it, &mut copies)).collect();
    let (mut read, mut errors) = (Vec::new(), Vec::new());
    for target in &targets {
        console.progress(&format!("reading {}", target.web.display()));
        let web = copies.read(target);
        let tangled = target.tangle(&web);
        match Failure::if_any_error(tangled.diagnostics) {
            Ok(_) => read.push((target, web, tangled.files)),
            Err(Failure(found)) if doubts != Doubts::Leave => errors.extend(found),
            Err(_) => {}
        }
    }
    let mut cases = Vec::new();
    for (target, web, files) in &read {
        let outputs = copies.of(target, files)?;
        let mut case = Case { target, web, outputs, edits: BTreeMap::new() };
        errors.extend(case.find_edits(&mut copies, doubts));
        errors.extend(case.absence().filter(|_| selection.is_named));
        cases.push(case);
    }
    Failure::if_any_error(errors)?;
    let mut report = carry(&cases, &mut copies)?;
    if doubts != Doubts::Leave {
        report.add(remarks(selection, &cases, &mut copies)?);
    }
    report.diagnostics.extend(copies.commit()?);
    Ok(report)
}

/// The target, with the options that `tangle` had if it was `tangle` that wrote its files.
fn as_called(target: &Target, copies: &mut Copies) -> Target {
    let mut target = target.clone();
    if target.folder().is_some()
        && !copies.is_listed(&target)
        && let Some((folder, id)) = copies.folders(&target).pop()
        && let Some(call) = copies.store(id).call(&target.web, &folder)
    {
        let languages = &target.reader.languages;
        target.reader.dialect = call.dialect.and_then(|name| Dialect::named(&name, languages));
        (target.reader.changes, target.line_directives) = (call.changes, call.line_directives);
    }
    target
}

fn carry(cases: &[Case], copies: &mut Copies) -> Outcome<Report> {
    if cases.iter().all(|case| case.edits.is_empty()) {
        return Ok(Report::default());
    }
    let jobs = cases.iter().map(|it| Job {
        web: it.web,
        reader: &it.target.reader,
        edits: it.edits.clone(),
    });
    let merged = webware_tangle::merge(&Vec::from_iter(jobs), |path| copies.change.load(path));
    let merged = merged.map_err(Failure)?;
    let (mut texts, mut report) = (Texts::new(), Report::default());
    report.diagnostics = merged.warnings;
    Failure::if_any_error(gather(&mut texts, merged.texts))?;
    for (path, text) in &texts {
        copies.change.write(path, text, Mode::Plain);
    }
    for case in cases {
        let is_revised = |source: &&Path| texts.contains_key(&paths::short(source));
        let revised: Vec<_> = case.web.source().files().filter(is_revised).collect();
        if !case.edits.is_empty() || !revised.is_empty() {
            report.notes.extend(retangle(case, &texts, copies)?);
        }
        for source in revised.iter().filter(|_| case.is_overruled()) {
            report.notes.push(copies.keep(&case.target.web, source)?);
        }
    }
    Ok(report)
}

fn retangle(case: &Case, texts: &Texts, copies: &mut Copies) -> Outcome<Vec<String>> {
    let (target, mut notes) = (case.target, Vec::new());
    let revised = |path: &Path| texts.get(&paths::short(path)).cloned();
    let load = |path: &Path| revised(path).map_or_else(|| copies.change.load(path), Ok);
    let tangled = target.tangle(&target.reader.read(&target.web, load));
    Failure::if_any_error(tangled.diagnostics)?;
    for copy @ (output, id) in &case.outputs {
        let Some(file) = tangled.files.iter().find(|it| it.path == output.file.path) else {
            continue;
        };
        let is_untouched = matches!(output.standing, Standing::Current | Standing::WebChanged);
        if case.is_carried(output) {
            copies.replace(copy, target, file)?;
            copies.store(*id).record_edit(&output.path, &output.file.bytes, &output.found);
            notes.push(format!(
                "untangled {} into {}",
                output.path.display(),
                target.web.display()
            ));
        } else if is_untouched && target.folder().is_some() {
            copies.replace(copy, target, file)?;
        }
    }
    Ok(notes)
}

/// Speaks of the files that hold something which `untangle` cannot carry back.
fn remarks(selection: &Selection, cases: &[Case], copies: &mut Copies) -> Outcome<Report> {
    let (mut report, mut written, mut is_whole) =
        (Report::default(), HashSet::new(), !selection.is_named);
    if cases.iter().all(|case| case.edits.is_empty()) {
        report.notes.push("no tangled file has been edited".into());
    }
    for case in cases.iter().filter(|case| case.target.folder().is_some()) {
        is_whole &= copies.is_listed(case.target);
        written.extend(case.outputs.iter().map(|(output, _)| paths::resolved(&output.path)));
        report.diagnostics.extend(case.deletions(copies));
    }
    if let Some(project) = selection.project.as_ref().filter(|_| is_whole) {
        let orphans = strays::orphans(project, &written, copies)?;
        report.diagnostics.extend(orphans.iter().map(|it| it.complaint(Diagnostic::warning)));
        let id = copies.of_project(project);
        report.notes.extend(strays::offer(project, &written, copies.store(id)));
    }
    Ok(report)
}
