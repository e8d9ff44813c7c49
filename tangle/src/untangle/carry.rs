// Tangled from web/tangle/untangle/carry.web.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use super::borders::{self, Pair, Tree, pairs};
use super::cut::{self, Manner};
use super::edits::{self, Guess};
use super::notation::Notation;
use super::patch::{Patches, Texts, Version};
use super::reflow;
use super::text::Text;
use crate::model::{SectionNumber, Web};
use crate::read::{Reader, tangle};
use crate::source::{Diagnostic, Severity};
use crate::write::File;

/// Carries edits of tangled files back into `web`, which `reader` read through `load`.
///
/// `edited` holds the new contents of some of the web's files, under their [`File::path`]s. The
/// result holds the new contents of each source file that has to change, after which the web
/// tangles to exactly the edited files.
///
/// # Errors
///
/// If no change to the sections gives those files, the diagnostics say why.
pub fn untangle(
    web: &Web,
    reader: &Reader,
    mut load: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    edited: &Texts,
) -> Result<Texts, Vec<Diagnostic>> {
    let files = tangled(web, edited.keys())?;
    let pairs = pairs(web, &files, edited);
    if let Some((tree, line)) = pairs.iter().find_map(|(tree, new)| {
        Some((tree, new.line_number(new.unclosed.filter(|_| tree.text.unclosed.is_none())?)))
    }) {
        let message = format!(
            "line {line} of {} opens a string or comment that is not closed",
            tree.path.display()
        );
        return Err(vec![Diagnostic::error(message)]);
    }
    let mut drafts = Vec::from(Guess::ALL.map(|guess| {
        Draft::new(web, &pairs, Manner::Exact, |tree, new| edits::follow(tree, new, guess))
    }));
    if pairs.iter().all(|(tree, new)| reflow::is_layout_only(&tree.text, new)) {
        drafts.push(Draft::new(web, &pairs, Manner::Exact, reflow::follow));
    }
    drafts.sort_by_key(|draft| (!draft.faults.is_empty(), draft.harm));
    let mut complaint = None;
    for draft in drafts {
        match check(draft, web, reader, &mut load, &pairs) {
            Ok(texts) => return Ok(texts),
            Err(faults) => complaint = complaint.or(Some(faults)),
        }
    }
    Err(complaint.unwrap_or_default())
}

/// Lays out the sections of `web` so that it tangles to `formatted`, as nearly as it can.
///
/// This is [`untangle`] for files that a formatter has rewritten. Besides the new source files it
/// gives a warning for each place that it cannot lay out. The caller should tangle the result, and
/// see that it is still the same program.
///
/// # Errors
///
/// If the web has errors, or cannot be loaded.
pub fn reformat(
    web: &Web,
    load: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    formatted: &Texts,
) -> Result<(Texts, Vec<Diagnostic>), Vec<Diagnostic>> {
    let files = tangled(web, formatted.keys())?;
    let mut draft =
        Draft::new(web, &pairs(web, &files, formatted), Manner::Nearest, reflow::follow);
    draft.faults.iter_mut().for_each(|fault| fault.severity = Severity::Warning);
    Ok((Patches::of(web, &draft.changes).apply(load)?, draft.faults))
}

pub(super) fn tangled<'a>(
    web: &Web,
    mut edited: impl Iterator<Item = &'a PathBuf>,
) -> Result<Vec<File>, Vec<Diagnostic>> {
    let refuse =
        |why: String| Err(vec![Diagnostic::error(format!("{} {why}", web.path().display()))]);
    if Notation::of(web.dialect()).is_none() {
        return refuse("is in a dialect whose code is rewritten as it is tangled, so edits cannot be carried back".into());
    }
    let tangled = tangle(web, &Default::default());
    if tangled.diagnostics.iter().any(Diagnostic::is_error) {
        return Err(tangled.diagnostics);
    }
    match edited.find(|path| tangled.files.iter().all(|file| file.path != **path)) {
        Some(path) => refuse(format!("does not write {}", path.display())),
        None => Ok(tangled.files),
    }
}

#[derive(Default)]
struct Draft {
    changes: BTreeMap<SectionNumber, Version>,
    faults: Vec<Diagnostic>,
    /// How many sections are emptied, or have their brackets put out of balance.
    harm: usize,
}

impl Draft {
    fn new(
        web: &Web,
        pairs: &[Pair],
        manner: Manner,
        follow: impl Fn(&Tree, &Text) -> Vec<usize>,
    ) -> Self {
        let mut draft = Self::default();
        let mut versions: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let mut stuck = BTreeSet::new();
        for (tree, text) in pairs {
            let places = if text.bytes == tree.text.bytes {
                tree.places.clone()
            } else {
                follow(tree, text)
            };
            let (old, new) = (
                cut::cut(tree, &tree.text, tree.places.clone(), manner),
                cut::cut(tree, text, places, manner),
            );
            draft.harm += tree.harm(text, &new.ranges);
            draft.faults.extend(new.faults);
            stuck.extend(new.stuck);
            for (index, (old, body)) in old.bodies.into_iter().zip(new.bodies).enumerate() {
                let (indent, place) = (new.indents[index].bytes, tree.place(index));
                versions.entry(tree.nodes[index].section).or_default().push(Version {
                    old,
                    new: body,
                    indent,
                    place,
                });
            }
        }
        versions.retain(|section, _| !stuck.contains(section));
        versions
            .into_iter()
            .for_each(|(section, versions)| draft.choose(web, section, versions, manner));
        draft
    }

    fn choose(
        &mut self,
        web: &Web,
        section: SectionNumber,
        mut versions: Vec<Version>,
        manner: Manner,
    ) {
        versions.sort_by_key(|version| version.indent);
        let Some(chosen) = versions.pop() else { return };
        if let Some(other) = versions.iter().find(|other| other.new != chosen.new) {
            let (what, advice) = match manner {
                Manner::Exact => (
                    "was edited in two ways",
                    "make the same edit in every copy, or make it in the web",
                ),
                Manner::Nearest => (
                    "is formatted in two ways",
                    "it has the layout of its most deeply indented use",
                ),
            };
            let message = format!("section {section} is used twice, and {what}");
            let fault = web.source().error(borders::head(web, section), message).with_note(advice);
            let label = |it: &Version| {
                web.source().label(
                    it.place,
                    if it.new == it.old {
                        "this copy is as it was"
                    } else {
                        "this copy has changed"
                    },
                )
            };
            self.faults.push(fault.with_label(label(other)).with_label(label(&chosen)));
        }
        if chosen.new != chosen.old {
            self.changes.insert(section, chosen);
        }
    }
}

fn check(
    draft: Draft,
    web: &Web,
    reader: &Reader,
    mut load: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    pairs: &[Pair],
) -> Result<Texts, Vec<Diagnostic>> {
    if !draft.faults.is_empty() {
        return Err(draft.faults);
    }
    let texts = Patches::of(web, &draft.changes).apply(&mut load)?;
    let revised =
        reader.read(web.path(), |path| texts.get(path).cloned().map_or_else(|| load(path), Ok));
    let tangled = tangle(&revised, &Default::default());
    if let Some(error) = tangled.diagnostics.into_iter().find(Diagnostic::is_error) {
        return Err(vec![
            error.with_note(
                "the edit would put this error into the web, so it was not carried back",
            ),
        ]);
    }
    for (tree, wanted) in pairs {
        let got = tangled
            .files
            .iter()
            .find(|file| file.path == tree.path)
            .map_or(&[][..], |file| &file.bytes);
        if got != wanted.bytes {
            let same = got.iter().zip(wanted.bytes).take_while(|(a, b)| a == b).count();
            let cause = match wanted.bytes[same..].trim_ascii() {
                [] => "a tangled file ends with exactly one newline",
                [..] if wanted.bytes[same] == b'\r' => "a tangled file has no carriage returns",
                [..] if b" \t".contains(&wanted.bytes[same]) => {
                    "its tabs and spaces are not those of its section"
                }
                _ => "no section can hold that line as it stands",
            };
            let message = format!(
                "{}:{} cannot be carried back: {cause}",
                tree.path.display(),
                wanted.line_number(same)
            );
            return Err(vec![
                Diagnostic::error(message)
                    .with_note(format!("make the edit in {}", web.path().display())),
            ]);
        }
    }
    Ok(texts)
}
