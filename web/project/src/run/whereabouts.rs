use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::atlas::Atlas;
use crate::paths;

/// What is known of the folder that a program's paths start from.
#[derive(Default)]
pub struct Whereabouts {
    /// Each folder that a `make` has said it is in, the latest last.
    visits: Vec<Visit>,
    /// The name of the `make` that wrote the present line, if one did.
    speaker: Option<String>,
    /// Whether lines come in the order in which they were written.
    is_in_order: bool,
    /// Where to look for a file that is not where its name says.
    roots: Vec<PathBuf>,
    guesses: HashMap<String, Option<PathBuf>>,
}

struct Visit {
    speaker: String,
    folder: PathBuf,
    is_over: bool,
}

impl Whereabouts {
    pub fn new(roots: Vec<PathBuf>, is_in_order: bool) -> Self {
        Self { roots, is_in_order, ..Self::default() }
    }

    pub fn has_moved(&self) -> bool {
        !self.visits.is_empty()
    }

    pub fn follow(&mut self, line: &str) {
        let (speaker, said) = line.split_once(": ").unwrap_or_default();
        let program = speaker.split('[').next().unwrap_or_default();
        self.speaker = program.ends_with("make").then(|| speaker.to_owned());
        let quoted = |verb| said.strip_prefix(verb)?.trim_end().get(1..)?.strip_suffix('\'');
        if let Some(folder) = quoted("Entering directory ") {
            self.visits.push(Visit {
                speaker: speaker.into(),
                folder: folder.into(),
                is_over: false,
            });
        } else if let Some(folder) = quoted("Leaving directory ").map(PathBuf::from)
            && let Some(at) = self.visits.iter().rposition(|it| it.folder == folder && !it.is_over)
        {
            self.visits[at].is_over = true;
            self.visits.retain(|visit| !(visit.is_over && self.is_in_order));
        }
    }

    /// The file that `name` stands for in the present line.
    pub fn find(&self, name: &str, atlas: &Atlas) -> Option<PathBuf> {
        let inside = |visit: &Visit| Some(visit.folder.join(name)).filter(|path| path.is_file());
        let mut visits = self.visits.iter().rev();
        if let Some(speaker) = &self.speaker {
            return visits
                .find(|it| it.speaker == *speaker)
                .map_or_else(|| atlas.find(name), inside);
        }
        let present = visits.clone().filter(|visit| !visit.is_over).find_map(inside);
        present.or_else(|| only(visits.filter_map(inside).chain(atlas.find(name))))
    }

    /// The one file under the roots whose path ends in `name`.
    pub fn guess(&mut self, name: &str) -> Option<PathBuf> {
        let search = || {
            let folders =
                self.roots.iter().flat_map(|it| paths::folders_under(it, paths::is_foreign));
            only(folders.map(|folder| folder.join(name)).filter(|path| path.is_file()))
        };
        self.guesses.entry(name.to_owned()).or_insert_with(search).clone()
    }
}

fn only(files: impl Iterator<Item = PathBuf>) -> Option<PathBuf> {
    let files: HashSet<_> = files.map(|path| paths::resolved(&path)).collect();
    files.iter().next().filter(|_| files.len() == 1).cloned()
}
