//! `webware fmt`: tangles a web, formats its Rust files, and carries the result back.
//!
//! A section is seldom Rust that a formatter could read alone, and its layout depends on where it
//! lands. So rustfmt sees whole files, and the web is laid out to tangle to what rustfmt wrote.

mod imports;
mod rustfmt;

use std::path::{Path, PathBuf};

use similar::TextDiff;
use webware_tangle::{Class, Diagnostic, File, Languages, Texts, Web, reformat, tangle, text_of};

use self::rustfmt::Rustfmt;
use super::copies::Copies;
use super::history::Standing;
use super::project::{Destination, Target, choose};
use super::untangle::merge;
use super::{Failure, Outcome, print};
use crate::files::Batch;
use crate::terminal::Progress;
use crate::webs;

/// One pass lays the web out and the next checks it. More are needed only where rustfmt leaves
/// lines as they are, and they move with their section.
const MOST_PASSES: usize = 5;

/// Formats the Rust code inside webs with rustfmt
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  webware fmt\n  webware fmt --check primes.web")]
pub struct Args {
    /// The webs, or folders of them [default: the project's, or else the current folder's]
    #[arg(value_name = "WEB")]
    webs: Vec<PathBuf>,
    /// Write nothing; show what would change, and fail if anything would
    #[arg(long)]
    check: bool,
}

pub fn run(args: &Args) -> Outcome {
    let (project, targets) = choose(&args.webs)?;
    let mut copies = Copies::new(project.as_ref());
    let (mut revised, mut diagnostics) = (Texts::new(), Vec::new());
    let progress = Progress::start("");
    for target in &targets {
        progress.update(format_args!("formatting {}", target.web.display()));
        let outcome = format(target).and_then(|(texts, warnings)| {
            if !args.check && !texts.is_empty() {
                spare_edits(target, &mut copies)?;
            }
            Ok([warnings, merge(&mut revised, texts)].concat())
        });
        diagnostics.extend(outcome.unwrap_or_else(|Failure(errors)| errors));
    }
    drop(progress);
    let mut batch = Batch::default();
    for (path, bytes) in &revised {
        if args.check {
            print(difference(path, bytes)?.as_bytes())?;
            diagnostics.push(Diagnostic::error(format!("{} is not formatted", path.display())));
        } else {
            batch.add(path, bytes)?;
        }
    }
    if !args.check && !revised.is_empty() {
        copies.commit(batch, &[])?;
    }
    webs::report(&Failure::if_any_error(diagnostics)?);
    Ok(())
}

fn difference(path: &Path, new: &[u8]) -> Outcome<String> {
    let (old, name) = (webware_tangle::load(path)?, path.to_string_lossy());
    let (old, new) = (text_of(&old), text_of(new));
    let diff = TextDiff::from_lines(&*old, &*new);
    Ok(diff.unified_diff().header(&name, &name).to_string())
}

/// Once the web had changed, an edit of one of its files could no longer be carried back.
fn spare_edits(target: &Target, copies: &mut Copies) -> Outcome {
    let files = tangle(&target.read(), &Default::default()).files;
    // A crate that Cargo cannot read has not been built either.
    let outputs = copies.of(target, &files).unwrap_or_default();
    match outputs.iter().find(|output| output.standing == Standing::Edited) {
        Some(edited) => {
            let (path, web) = (edited.path.display(), target.web.display());
            let error = Diagnostic::error(format!("{path} has edits that are not in {web}"));
            Err(error.with_note("run `webware untangle` first").into())
        }
        None => Ok(()),
    }
}

/// The new text of each file of the web that has to change, and warnings of what cannot be done.
fn format(target: &Target) -> Outcome<(Texts, Vec<Diagnostic>)> {
    let mut revised = Texts::new();
    let mut first: Option<Texts> = None;
    for _ in 0..MOST_PASSES {
        let load =
            |path: &Path| revised.get(path).cloned().map_or_else(|| webware_tangle::load(path), Ok);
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
