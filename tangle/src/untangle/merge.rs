// Tangled from web/tangle/untangle/merge.web.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use super::base::{Edit, reconcile};
use super::borders::{Pair, Tree, pairs};
use super::carry::{tangled, untangle};
use super::lines::{self, lines};
use super::patch::{Patches, Texts};
use super::{moves, prose, renamed};
use crate::model::Web;
use crate::read::Reader;
use crate::source::{Diagnostic, limits};
use crate::write::File;

/// A web, the reader that read it, and the edits of its files, if there are any.
pub struct Job<'a> {
    /// The web.
    pub web: &'a Web,
    /// How to read it again.
    pub reader: &'a Reader,
    /// The edits, under their [`File::path`]s.
    pub edits: BTreeMap<PathBuf, Edit>,
}

/// The result of [`merge`].
#[derive(Debug)]
pub struct Merged {
    /// The new contents of each source file that has to change.
    pub texts: Texts,
    /// Where the prose needs a look, and which files were saved from a stale buffer.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone)]
struct Stage {
    /// The source files that differ from the disk.
    texts: Texts,
    webs: Vec<(Web, Vec<File>)>,
}

impl Stage {
    fn pairs<'a>(&'a self, wanted: &'a [Texts]) -> Vec<Pair<'a>> {
        self.webs
            .iter()
            .zip(wanted)
            .flat_map(|((web, files), new)| pairs(web, files, new))
            .collect()
    }

    fn trees<'a>(&'a self, wanted: &'a [Texts]) -> Vec<Tree<'a>> {
        self.pairs(wanted).into_iter().map(|(tree, _)| tree).collect()
    }

    fn outputs(&self) -> impl Iterator<Item = (&Path, &[u8])> {
        self.webs.iter().flat_map(|(_, files)| files).map(|file| (&*file.path, &*file.bytes))
    }

    /// The lines of all the files, without their indentation or their order.
    fn stock(&self) -> Vec<&[u8]> {
        let lines = self.outputs().flat_map(|(_, bytes)| lines(bytes)).map(<[u8]>::trim_ascii);
        let mut stock: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
        stock.sort_unstable();
        stock
    }
}

struct Desk<'a> {
    jobs: &'a [&'a Job<'a>],
    wanted: &'a [Texts],
    load: &'a mut dyn FnMut(&Path) -> io::Result<Vec<u8>>,
}

/// Carries edits of tangled files back into their webs, which were read through `load`, and keeps whatever
/// the webs have gained since the files were written.
///
/// # Errors
///
/// If a line was changed on both sides, or no change to the webs gives the edited files.
pub fn merge(
    jobs: &[Job],
    mut load: impl FnMut(&Path) -> io::Result<Vec<u8>>,
) -> Result<Merged, Vec<Diagnostic>> {
    let (edited, others): (Vec<_>, Vec<_>) = jobs.iter().partition(|job| !job.edits.is_empty());
    let mut first = Stage { texts: Texts::new(), webs: Vec::new() };
    let (mut wanted, mut warnings, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    for job in &edited {
        let files = tangled(job.web, job.edits.keys())?;
        let mut texts = Texts::new();
        for (file, edit) in files.iter().filter_map(|file| Some((file, job.edits.get(&file.path)?)))
        {
            match reconcile(job.web, file, edit, &|line| is_anywhere(jobs, line), &mut warnings) {
                Ok(text) => drop(texts.insert(file.path.clone(), text)),
                Err(conflicts) => errors.extend(conflicts),
            }
        }
        first.webs.push((job.web.clone(), files));
        wanted.push(texts);
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let mut desk = Desk { jobs: &edited, wanted: &wanted, load: &mut load };
    let moved = desk.move_sections(&first).and_then(|moved| desk.carry(&moved).ok());
    let carried = moved.map_or_else(|| desk.carry(&first), Ok)?;
    let last = desk.tidy(&first, carried);
    warnings.extend(prose::misplaced(&first.trees(&wanted), &last.trees(&wanted)));
    let webs: Vec<_> = first.webs.iter().zip(&last.webs).map(|(was, is)| (&was.0, &is.0)).collect();
    for &(was, is) in &webs {
        let orphans =
            prose::emptied(was, is).filter(|section| !prose::prose(is, section).is_empty());
        let heads = orphans.filter_map(|section| Some(section.code.as_ref()?.head));
        let message = "this section's code was deleted, and its prose is still here";
        warnings.extend(heads.map(|head| is.source().warning(head, message)));
    }
    warnings
        .extend(renamed::renamed_away(&webs, &Vec::from_iter(others.iter().map(|job| job.web))));
    warnings.truncate(limits::DIAGNOSTICS);
    Ok(Merged { texts: last.texts, warnings })
}

fn is_anywhere(jobs: &[Job], line: &[u8]) -> bool {
    let edited = jobs.iter().flat_map(|job| job.edits.values()).map(|edit| &edit.text[..]);
    let mut texts = jobs.iter().map(|job| job.web.source().text()).chain(edited);
    texts.any(|text| memchr::memmem::find(text, line).is_some())
}

impl Desk<'_> {
    fn read(&mut self, texts: &Texts, path: &Path) -> io::Result<Vec<u8>> {
        texts.get(path).cloned().map_or_else(|| (self.load)(path), Ok)
    }

    fn next(&mut self, stage: &Stage, changed: Texts) -> Result<Stage, Vec<Diagnostic>> {
        let mut next = stage.clone();
        next.texts.extend(changed.clone());
        for (job, (web, files)) in self.jobs.iter().zip(&mut next.webs) {
            if web.source().files().any(|path| changed.contains_key(path)) {
                *web = job.reader.read(job.web.path(), |path| self.read(&next.texts, path));
                *files = tangled(web, job.edits.keys())?;
            }
        }
        Ok(next)
    }

    fn patched(&mut self, stage: &Stage, patches: Patches) -> Option<Stage> {
        let changed = patches.apply(|path| self.read(&stage.texts, path)).ok()?;
        self.next(stage, changed).ok()
    }

    fn move_sections(&mut self, first: &Stage) -> Option<Stage> {
        const MOST_BYTES: usize = 32 << 20;
        let size: usize = first.outputs().map(|(_, bytes)| bytes.len()).sum();
        let mut tries = 0..MOST_BYTES / size.max(1);
        let (wanted, stock) = (self.wanted, first.stock());
        let mut best = None;
        loop {
            let stage = best.as_ref().unwrap_or(first);
            let pairs = stage.pairs(wanted);
            let disorder = moves::disorder(&pairs);
            let is_better = |next: &Stage| {
                next.stock() == stock && moves::disorder(&next.pairs(wanted)) < disorder
            };
            let better = (disorder > 0).then(|| {
                let mut proposals = tries.by_ref().zip(moves::proposals(&pairs));
                proposals.find_map(|(_, patches)| self.patched(stage, patches).filter(is_better))
            });
            match better.flatten() {
                Some(next) => best = Some(next),
                None => return best,
            }
        }
    }

    fn carry(&mut self, stage: &Stage) -> Result<Stage, Vec<Diagnostic>> {
        let (mut changed, mut errors) = (Texts::new(), Vec::new());
        for ((job, wanted), (web, _)) in self.jobs.iter().zip(self.wanted).zip(&stage.webs) {
            let texts = untangle(web, job.reader, |path| self.read(&stage.texts, path), wanted);
            for (path, mut text) in
                texts.map_err(|faults| errors.extend(faults)).unwrap_or_default()
            {
                if let Some(other) = changed.get(&path) {
                    let base = self.read(&stage.texts, &path).unwrap_or_default();
                    text = lines::merge(&lines(&base), &lines(other), &lines(&text), |_| false)
                        .map_err(|_| {
                            let message = format!(
                                "two webs include {}, and would change it in two ways",
                                path.display()
                            );
                            vec![Diagnostic::error(message)]
                        })?;
                }
                changed.insert(path, text);
            }
        }
        if errors.is_empty() { self.next(stage, changed) } else { Err(errors) }
    }

    fn tidy(&mut self, first: &Stage, carried: Stage) -> Stage {
        let room = prose::make_room(&first.trees(self.wanted), &carried.trees(self.wanted));
        let roomy = self.if_harmless(carried, room);
        let mut patches = Patches::default();
        let mut webs = first.webs.iter().zip(&roomy.webs);
        match webs.try_for_each(|((was, _), (is, _))| prose::sweep(was, is, &mut patches)) {
            Some(()) => self.if_harmless(roomy, patches),
            None => roomy,
        }
    }

    fn if_harmless(&mut self, stage: Stage, patches: Patches) -> Stage {
        let next = self.patched(&stage, patches);
        next.filter(|next| next.outputs().eq(stage.outputs())).unwrap_or(stage)
    }
}
