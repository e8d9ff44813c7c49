// Tangled from web/weave/html/drafts/changes.web.

use foldhash::HashSet;

use crate::dialect::Scope;
use crate::html::directory::{Definitions, Glossary, PLACE_CLOSE, PLACE_OPEN, Place, Topic};
use crate::html::setter::Galley;

/// Section `from` has become section `to`, and those after it have moved with it.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    from: u32,
    to: u32,
}

impl Shift {
    fn apply(self, section: u32) -> Option<u32> {
        match section.checked_sub(self.from) {
            Some(later) => Some(self.to + later),
            None => (section < self.to).then_some(section),
        }
    }

    fn between(old: &Glossary, new: &Glossary) -> Option<Self> {
        let lists =
            old.definitions.iter().filter_map(|(word, it)| Some((it, new.definitions.get(word)?)));
        let pairs = lists.flat_map(|(was, is)| was.all.iter().rev().zip(is.all.iter().rev()));
        let fits = |&(&from, &to): &(&u32, &u32)| {
            from != to && from as usize + new.sections == to as usize + old.sections
        };
        pairs.filter(fits).min().map(|(&from, &to)| Self { from, to })
    }
}

fn renumbered(html: &str, opening: &str, chapter: usize, shift: Shift) -> String {
    let mut runs = html.split(opening);
    let mut result = String::from(runs.next().unwrap_or_default());
    for (number, rest) in runs.filter_map(|run| run.split_once(PLACE_CLOSE)) {
        let block = number.parse().ok().and_then(|it| shift.apply(it)).unwrap_or(0);
        result.extend([&Place { chapter, block }.to_string(), rest]);
    }
    result
}

/// How the saved chapters differ, as others see them.
#[derive(Default)]
pub(super) struct Changes {
    pub(super) topics: HashSet<Topic>,
    /// Each shift, with its chapter.
    pub(super) shifts: Vec<(usize, Shift)>,
}

impl Changes {
    pub(super) fn add(&mut self, chapter: usize, old: &Glossary, new: &Glossary) {
        let shift = Shift::between(old, new);
        self.shifts.extend(shift.map(|shift| (chapter, shift)));
        self.topics.extend((old != new).then_some(Topic::Chapter(chapter)));
        self.topics.extend(
            [old.scope, new.scope].contains(&Some(Scope::Linked)).then_some(Topic::Linkage),
        );
        let follows = |was: &[u32], is: &[u32]| {
            let moved =
                was.iter().map(|&section| shift.map_or(Some(section), |it| it.apply(section)));
            moved.eq(is.iter().copied().map(Some))
        };
        let is_explained = |(was, is): (&Definitions, &Definitions)| {
            old.scope == new.scope
                && follows(&was.all, &is.all)
                && follows(&was.declared, &is.declared)
        };
        for word in old.definitions.keys().chain(new.definitions.keys()) {
            if !old.definitions.get(word).zip(new.definitions.get(word)).is_some_and(is_explained) {
                self.topics
                    .extend([Topic::Word(word.clone()), Topic::Member(chapter, word.clone())]);
            }
        }
    }

    /// Says whether there were any.
    pub(super) fn renumber(&self, galley: &mut Galley) -> bool {
        let mut is_touched = false;
        for &(chapter, shift) in &self.shifts {
            let opening = format!("{PLACE_OPEN}{chapter}.");
            for block in &mut galley.blocks {
                let heading = block.heading.as_mut().map(|it| &mut it.html);
                for html in heading.into_iter().chain([&mut block.prose, &mut block.code]) {
                    if html.contains(&opening) {
                        *html = renumbered(html, &opening, chapter, shift);
                        block.weight.take();
                        is_touched = true;
                    }
                }
            }
        }
        is_touched
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_that_only_move_have_not_changed() {
        let glossary = |sections, words: &[(&str, &[u32])]| {
            let entry = |&(word, all): &(&str, &[u32])| {
                (word.as_bytes().into(), Definitions { all: all.to_vec(), declared: Vec::new() })
            };
            Glossary { scope: None, sections, definitions: words.iter().map(entry).collect() }
        };
        let short = glossary(5, &[("Point", &[1]), ("Circle", &[2]), ("area", &[3, 5])]);
        let long =
            glossary(6, &[("Point", &[1]), ("radius", &[2]), ("Circle", &[3]), ("area", &[4, 6])]);
        let radius = || b"radius"[..].into();
        for (old, new, moved) in [(&short, &long, [1, 4]), (&long, &short, [1, 2])] {
            let mut changes = Changes::default();
            changes.add(7, old, new);
            let topics = [Topic::Chapter(7), Topic::Word(radius()), Topic::Member(7, radius())];
            assert!(changes.topics == HashSet::from_iter(topics));
            assert_eq!([1, 3].map(|it| changes.shifts[0].1.apply(it)), moved.map(Some));
        }
    }
}
