mod imports;
mod rustfmt;

use std::io;
use std::path::Path;

use similar::TextDiff;
use webware_tangle::{Class, Diagnostic, File, Languages, Texts, Web, reformat, tangle, text_of};

use self::rustfmt::Rustfmt;
use crate::change::Mode;
use crate::copies::Copies;
use crate::copies::history::Standing;
use crate::outcome::{Console, Failure, Outcome, Report, Stream};
use crate::paths;
use crate::project::Selection;
use crate::project::{Destination, Target};

const MOST_PASSES: usize = 5;

/// Formats the webs. With `check`, it writes the differences to `console` in place of the disk.
pub fn run(selection: &Selection, check: bool, console: &dyn Console) -> Outcome<Report> {
    let mut copies = Copies::new(selection.project.as_ref());
    let (mut revised, mut diagnostics) = (Texts::new(), Vec::new());
    for target in &selection.targets {
        console.progress(&format!("formatting {}", target.web.display()));
        let formatted = format(target, &|path| copies.change.load(path));
        let outcome = formatted.and_then(|(texts, warnings)| {
            if !check && !texts.is_empty() {
                spare_edits(target, &mut copies)?;
            }
            Ok([warnings, gather(&mut revised, texts)].concat())
        });
        diagnostics.extend(outcome.unwrap_or_else(|Failure(errors)| errors));
    }
    for (path, bytes) in &revised {
        if check {
            let _ = console.write(Stream::Output, difference(path, bytes)?.as_bytes());
            diagnostics.push(Diagnostic::error(format!("{} is not formatted", path.display())));
        }
        copies.change.write(path, bytes, Mode::Plain);
    }
    if !check && !revised.is_empty() {
        diagnostics.extend(copies.commit()?);
    }
    Ok(Report { diagnostics: Failure::if_any_error(diagnostics)?, notes: Vec::new() })
}

pub(crate) fn gather(all: &mut Texts, texts: Texts) -> Vec<Diagnostic> {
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

fn difference(path: &Path, new: &[u8]) -> Outcome<String> {
    let (old, name) = (webware_tangle::load(path)?, path.to_string_lossy());
    let (old, new) = (text_of(&old), text_of(new));
    let diff = TextDiff::from_lines(&*old, &*new);
    Ok(diff.unified_diff().header(&name, &name).to_string())
}

/// Once the web had changed, an edit of one of its files could no longer be carried back.
fn spare_edits(target: &Target, copies: &mut Copies) -> Outcome {
    let files = target.tangle(&target.read()).files;
    let outputs = copies.of(target, &files)?;
    let is_edited = |standing| matches!(standing, Standing::Edited | Standing::BothChanged);
    match outputs.iter().find(|(output, _)| is_edited(output.standing)) {
        Some((edited, _)) => {
            let (path, web) = (edited.path.display(), target.web.display());
            let error = Diagnostic::error(format!("{path} has edits that are not in {web}"));
            Err(error.with_note("run `webware untangle` first").into())
        }
        None => Ok(()),
    }
}

/// The new text of each file of the web that has to change, and warnings of what cannot be done.
pub fn format(
    target: &Target,
    load: &dyn Fn(&Path) -> io::Result<Vec<u8>>,
) -> Outcome<(Texts, Vec<Diagnostic>)> {
    let mut revised = Texts::new();
    let mut first: Option<Texts> = None;
    for _ in 0..MOST_PASSES {
        let load = |path: &Path| revised.get(path).cloned().map_or_else(|| load(path), Ok);
        let web = target.reader.read(&target.web, load);
        let tangled = tangle(&web, &Default::default());
        let wanted = Failure::if_any_error(tangled.diagnostics)
            .and_then(|_| format_files(target, &web, &tangled.files));
        let wanted = match (wanted, &first) {
            (wanted, None) => first.insert(wanted?).clone(),
            (Ok(wanted), Some(first)) if same_programs(first, &wanted) => wanted,
            _ => break,
        };
        let astray =
            tangled.files.iter().filter_map(|file| astray(&web, file, wanted.get(&file.path)?));
        let astray: Vec<_> = astray.collect();
        if astray.is_empty() {
            return Ok((revised, Vec::new()));
        }
        let (texts, warnings) = reformat(&web, load, &wanted).map_err(Failure)?;
        if texts.is_empty() {
            return Ok((revised, if warnings.is_empty() { astray } else { warnings }));
        }
        revised.extend(texts);
    }
    let message = format!("rustfmt's changes do not fit the sections of {}", target.web.display());
    let advice = "make each section a whole item, statement or expression";
    Err(Diagnostic::error(message).with_note(advice).into())
}

fn format_files(target: &Target, web: &Web, files: &[File]) -> Outcome<Texts> {
    let mut wanted = Texts::new();
    for file in files.iter().filter(|file| file.path.extension().is_some_and(|it| it == "rs")) {
        let rustfmt = Rustfmt::near(&match &target.destination {
            Destination::Folder(folder) if folder != Path::new(".") => folder.join(&file.path),
            _ => target.web.clone(),
        });
        let text = imports::format_in_place(file, |text| rustfmt.format(text));
        wanted.insert(file.path.clone(), text.map_err(|fault| fault.explain(web, file))?);
    }
    Ok(wanted)
}

/// The guard against any slip in carrying back: only blanks may differ, and none in a string.
fn same_programs(before: &Texts, after: &Texts) -> bool {
    let Some(rust) = Languages::default().named("rust") else {
        return false;
    };
    let essence = |text: &[u8]| -> Vec<u8> {
        let tokens = rust.highlight(text).into_iter();
        let bytes = tokens.flat_map(|(class, range)| {
            text[range]
                .iter()
                .filter(move |byte| class == Class::String || !byte.is_ascii_whitespace())
        });
        bytes.copied().collect()
    };
    before.keys().eq(after.keys())
        && (before.values().zip(after.values())).all(|(a, b)| a == b || essence(a) == essence(b))
}

/// A warning at the first place where the file is not as rustfmt wants it.
fn astray(web: &Web, file: &File, wanted: &[u8]) -> Option<Diagnostic> {
    if file.bytes == wanted {
        return None;
    }
    let same = file.bytes.iter().zip(wanted).take_while(|(a, b)| a == b).count();
    let message = format!("the sections cannot give rustfmt's layout of {}", file.path.display());
    Some(match (same..file.bytes.len()).find_map(|at| file.map.span_at(at)) {
        Some((span, _)) => web.source().warning(span, message),
        None => Diagnostic::warning(message),
    })
}
