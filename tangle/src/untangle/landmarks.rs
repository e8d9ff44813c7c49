// Tangled from web/tangle/untangle/landmarks.web.

use std::collections::{BTreeSet, HashMap};

use super::borders::Pair;
use super::text::{Text, is_letter};

/// The first ink of a line, in one of a list of files.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Spot {
    pub(super) file: usize,
    pub(super) at: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Landmark {
    pub(super) old: Spot,
    pub(super) new: Spot,
    /// Its place among all landmarks, in the new texts.
    pub(super) rank: usize,
}

#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Line(&'a [u8]),
    Name(&'a [u8]),
    EndOf(&'a [u8]),
}

/// Where each key is, or `None` if it is in several places.
fn census<'a>(texts: impl Iterator<Item = &'a Text<'a>>) -> HashMap<Key<'a>, Option<Spot>> {
    let mut census = HashMap::new();
    for (file, text) in texts.enumerate() {
        let mut open = Vec::new();
        for line in text.lines(0..text.bytes.len()) {
            let (before, after) = (text.depths[line.start], text.depths[line.end]);
            let name = text.defined(&line).map(|name| &text.bytes[name]);
            let ended = open.pop_if(|(_, depth)| after <= *depth).map(|(name, _)| Key::EndOf(name));
            open.extend(name.filter(|_| after > before).map(|name| (name, before)));
            let whole =
                Some(&text.bytes[line.clone()]).filter(|it| it.iter().copied().any(is_letter));
            for key in [whole.map(Key::Line), name.map(Key::Name), ended].into_iter().flatten() {
                let spot = Some(Spot { file, at: line.start });
                census.entry(key).and_modify(|known| *known = None).or_insert(spot);
            }
        }
    }
    census
}

/// In their old order.
pub(super) fn landmarks(pairs: &[Pair]) -> Vec<Landmark> {
    let olds = census(pairs.iter().map(|(tree, _)| &tree.text));
    let news = census(pairs.iter().map(|(_, new)| new));
    let both = olds.iter().filter_map(|(key, old)| Some(((*news.get(key)?)?, (*old)?)));
    let by_new = BTreeSet::from_iter(both).into_iter().enumerate();
    let mut marks: Vec<_> = by_new.map(|(rank, (new, old))| Landmark { old, new, rank }).collect();
    marks.sort_by_key(|mark| mark.old);
    marks
}

pub(super) fn steady<'a>(marks: impl Iterator<Item = &'a Landmark>) -> Vec<Landmark> {
    let marks: Vec<_> = marks.filter(|mark| mark.old.file == mark.new.file).collect();
    let (mut ends, mut before) = (Vec::<usize>::new(), Vec::new());
    for (index, mark) in marks.iter().enumerate() {
        let length = ends.partition_point(|&end| marks[end].rank < mark.rank);
        before.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        ends.splice(length..ends.len().min(length + 1), [index]);
    }
    let run = std::iter::successors(ends.last().copied(), |&index| before[index]);
    let mut run: Vec<_> = run.map(|index| *marks[index]).collect();
    run.reverse();
    run
}
