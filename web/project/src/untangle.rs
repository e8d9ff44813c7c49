use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use webware_tangle::{Diagnostic, Dialect, File, Texts, Web};

use crate::change::Mode;
use crate::copies::{Copies, StoreId};
use crate::history::{Output, Standing};
use crate::outcome::{Console, Failure, Outcome, Report};
use crate::project::Selection;
use crate::strays;
use crate::target::Target;

/// What to do with a file when it is not clear that it holds an edit, or what the edit is.
#[derive(Clone, Copy, PartialEq)]
pub enum Doubts {
    /// Nobody has asked for this file, so leave it.
    Leave,
    /// Go by the clock, and refuse if that speaks for the web.
    Weigh,
    /// Let the file's text win.
    Force,
}

struct Edit {
    text: Vec<u8>,
    written: Vec<Vec<u8>>,
}

/// A web, with the copies of its files and the edits that they hold.
struct Case<'a> {
    target: &'a Target,
    web: &'a Web,
    outputs: Vec<(Output<'a>, StoreId)>,
    edits: BTreeMap<PathBuf, Edit>,
}

/// Carries the edits of tangled files back into their webs, all or none.
pub fn run(selection: &Selection, doubts: Doubts, console: &dyn Console) -> Outcome<Report> {
    let mut copies = Copies::new(selection.project.as_ref());
    let targets: Vec<_> = selection.targets.iter().map(|it| as_called(it, &mut copies)).collect();
    let (mut read, mut errors) = (Vec::new(), Vec::new());
    for target in &targets {
        console.progress(&format!("reading {}", target.web.display()));
        let web = copies.read(target);
        let tangled = target.tangle(&web);
        errors.extend(
            Failure::if_any_error(tangled.diagnostics).err().into_iter().flat_map(|it| it.0),
        );
        read.push((target, web, tangled.files));
    }
    let (mut cases, mut report) = (Vec::new(), Report::default());
    for (target, web, files) in &read {
        let mut case =
            Case { target, web, outputs: copies.of(target, files)?, edits: BTreeMap::new() };
        errors.extend(case.find_edits(&mut copies, doubts));
        errors.extend(case.absence().filter(|_| selection.is_named));
        cases.push(case);
    }
    Failure::if_any_error(errors)?;
    carry(&cases, &mut copies, &mut report)?;
    if doubts != Doubts::Leave {
        remark(selection, &cases, &mut copies, &mut report)?;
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

impl Case<'_> {
    fn find_edits(&mut self, copies: &mut Copies, doubts: Doubts) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for (output, id) in self.outputs.iter().filter(|(it, _)| it.standing.has_edits()) {
            match self.written(output, *id, copies, doubts) {
                Ok(None) => {}
                Ok(Some(written)) => {
                    let edit = Edit { text: output.found.clone(), written };
                    let other = self.edits.insert(output.file.path.clone(), edit);
                    if other.is_some_and(|other| other.text != output.found) {
                        let path = output.path.display();
                        let message = format!(
                            "{path} and another build's copy of it were edited in two ways"
                        );
                        errors.push(Diagnostic::error(message));
                    }
                }
                Err(error) => errors.push(error),
            }
        }
        errors
    }

    /// The texts that an edit may have started from, or nothing if the file is to be left.
    fn written(
        &self,
        output: &Output,
        id: StoreId,
        copies: &mut Copies,
        doubts: Doubts,
    ) -> Result<Option<Vec<Vec<u8>>>, Diagnostic> {
        let (path, web) = (output.path.display(), self.target.web.display());
        let message = match (&output.base, doubts) {
            (_, Doubts::Force) => return Ok(Some(Vec::new())),
            (_, Doubts::Leave) if output.found.trim_ascii().is_empty() => return Ok(None),
            (Some(base), _) => return Ok(Some(copies.store(id).history(&output.path, base))),
            (None, Doubts::Leave) => return Ok(None),
            _ if output.standing == Standing::BothChanged => {
                format!("{path} and {web} have both changed, from a text that is not recorded")
            }
            _ if self.is_newer(output, copies) => {
                format!("{web} has changed since {path} was tangled")
            }
            _ => return Ok(Some(Vec::new())),
        };
        let advice =
            "make the edit in the web and delete the file, or let the file's text win with --force";
        Err(Diagnostic::error(message).with_note(advice))
    }

    fn is_newer(&self, output: &Output, copies: &Copies) -> bool {
        let modified = |path: &Path| fs::metadata(path).and_then(|it| it.modified()).ok();
        let created = |it: &Output| fs::metadata(&it.path).and_then(|it| it.created()).ok();
        let tangled = self.outputs.iter().filter_map(|(it, _)| created(it)).max();
        let tangled = tangled.filter(|_| !copies.is_listed(self.target));
        let written: Option<SystemTime> = self.web.source().files().filter_map(modified).max();
        tangled.into_iter().chain(modified(&output.path)).any(|time| written > Some(time))
    }

    fn absence(&self) -> Option<Diagnostic> {
        let (first, _) = self.outputs.first().filter(|_| self.target.folder().is_some())?;
        let error = Diagnostic::error(format!("there is no {}", first.path.display()));
        let all_missing = self.outputs.iter().all(|(it, _)| it.standing == Standing::Missing);
        all_missing.then(|| error.with_note("--out-dir says where the tangled files are"))
    }

    fn is_carried(&self, output: &Output) -> bool {
        let edit = self.edits.get(&output.file.path);
        output.standing.has_edits() && edit.is_some_and(|edit| edit.text == output.found)
    }
}

fn carry(cases: &[Case], copies: &mut Copies, report: &mut Report) -> Outcome {
    let mut texts = Texts::new();
    for case in cases.iter().filter(|case| !case.edits.is_empty()) {
        for (output, _) in &case.outputs {
            if output.standing == Standing::BothChanged
                && case.edits.get(&output.file.path).is_some_and(|it| !it.written.is_empty())
            {
                let (path, web) = (output.path.display(), case.target.web.display());
                return Err(format!("{path} and {web} have both changed").into());
            }
        }
        let edited =
            case.edits.iter().map(|(path, edit)| (path.clone(), edit.text.clone())).collect();
        let new = webware_tangle::untangle(
            case.web,
            &case.target.reader,
            |it| copies.change.load(it),
            &edited,
        );
        Failure::if_any_error(crate::fmt::gather(&mut texts, new.map_err(Failure)?))?;
    }
    let texts: Texts =
        texts.into_iter().map(|(path, text)| (crate::paths::resolved(&path), text)).collect();
    for (path, text) in &texts {
        copies.change.write(path, text, Mode::Plain);
    }
    for case in cases {
        let sources = || case.web.source().files().map(crate::paths::resolved);
        if !case.edits.is_empty()
            || !texts.is_empty() && sources().any(|it| texts.contains_key(&it))
        {
            retangle(case, &texts, copies, report)?;
        }
    }
    Ok(())
}

fn retangle(case: &Case, texts: &Texts, copies: &mut Copies, report: &mut Report) -> Outcome {
    let Case { target, .. } = case;
    let revised = |path: &Path| texts.get(&crate::paths::resolved(path));
    let load = |path: &Path| revised(path).cloned().map_or_else(|| copies.change.load(path), Ok);
    let tangled = target.tangle(&target.reader.read(&target.web, load));
    Failure::if_any_error(tangled.diagnostics)?;
    for copy @ (output, id) in &case.outputs {
        let is_same = |file: &&File| file.path == output.file.path;
        let Some(file) = tangled.files.iter().find(is_same) else { continue };
        if case.is_carried(output) {
            copies.replace(copy, target, file)?;
            copies.store(*id).record_edit(&output.path, &output.file.bytes, &output.found);
            let (path, web) = (output.path.display(), target.web.display());
            report.notes.push(format!("untangled {path} into {web}"));
        } else if matches!(output.standing, Standing::Current | Standing::WebChanged)
            && target.folder().is_some()
        {
            copies.replace(copy, target, file)?;
        }
    }
    let is_overruled = |(it, _): &(Output, StoreId)| {
        it.standing != Standing::Edited
            && case.is_carried(it)
            && case.edits[&it.file.path].written.is_empty()
    };
    if case.outputs.iter().any(is_overruled) {
        for source in case.web.source().files().filter(|it| revised(it).is_some()) {
            report.notes.push(copies.keep(&target.web, source)?);
        }
    }
    Ok(())
}

/// Speaks of the files that hold something which `untangle` cannot carry back.
fn remark(
    selection: &Selection,
    cases: &[Case],
    copies: &mut Copies,
    report: &mut Report,
) -> Outcome {
    if cases.iter().all(|case| case.edits.is_empty()) {
        report.notes.push("no tangled file has been edited".into());
    }
    let mut written = std::collections::HashSet::new();
    for case in cases.iter().filter(|case| case.target.folder().is_some()) {
        for (output, id) in &case.outputs {
            written.insert(crate::paths::resolved(&output.path));
            if output.standing == Standing::Missing
                && copies.store(*id).entry(&output.path).is_some()
            {
                let (path, web) = (output.path.display(), case.target.web.display());
                let warning =
                    Diagnostic::warning(format!("{path} is gone, but {web} still writes it"));
                report
                    .diagnostics
                    .push(warning.with_note("to remove or rename it for good, do so in the web"));
            }
        }
    }
    let is_whole = !selection.is_named
        && cases.iter().all(|it| it.target.folder().is_none() || copies.is_listed(it.target));
    if let Some(project) = selection.project.as_ref().filter(|_| is_whole) {
        let orphans = strays::orphans(project, &written, copies)?;
        report.diagnostics.extend(orphans.iter().map(|it| it.complaint(Diagnostic::warning)));
        let id = copies.of_project(project);
        report.notes.extend(strays::offer(project, &written, copies.store(id)));
    }
    Ok(())
}
