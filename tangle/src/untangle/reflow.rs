// Tangled from web/tangle/untangle/reflow.web.

use std::ops::Range;

use super::borders::{Edge, Seam, Tree};
use super::edits::{Anchor, Opening, common_tokens};
use super::text::{Text, gains, words};

fn steady_words(old: &Text, new: &Text) -> [Vec<Range<usize>>; 2] {
    let struck = gains(old.bytes, new.bytes);
    [old, new].map(|text| {
        words(text.bytes).filter(|word| !struck.contains_key(&text.bytes[word.clone()])).collect()
    })
}

/// The stretch between the first `count` words and the next.
fn stretch(words: &[Range<usize>], count: usize, text: &Text) -> Range<usize> {
    let start = words[..count].last().map_or(0, |word| word.end);
    start..words.get(count).map_or(text.bytes.len(), |word| word.start)
}

pub(super) fn is_layout_only(old: &Text, new: &Text) -> bool {
    let spelt = words(old.bytes).map(|word| &old.bytes[word]);
    old.depths.last() == new.depths.last()
        && spelt.eq(words(new.bytes).map(|word| &new.bytes[word]))
}

/// Roughly where each edge of `tree` is in `new`.
pub(super) fn follow(tree: &Tree, new: &Text) -> Vec<usize> {
    let [olds, news] = steady_words(&tree.text, new);
    let mut balance = Balance { tree, new, places: Vec::new(), opened: vec![0; tree.nodes.len()] };
    for seam in &tree.seams {
        let count = olds.partition_point(|word| word.start < seam.gap.start);
        let (from, to) = (stretch(&olds, count, &tree.text), stretch(&news, count, new));
        let last_words = olds[..count].last().cloned().zip(news[..count].last().cloned());
        let mut anchors =
            Vec::from_iter(last_words.map(|(old, new)| Anchor { old, new, is_line: false }));
        anchors.extend(common_tokens(&tree.text, from.clone(), new, to.clone()));
        let opening = Opening::of(seam, &anchors, from, to.clone());
        place(tree, new, seam, &opening).into_iter().for_each(|place| balance.push(place, &to));
    }
    balance.places
}

fn place(tree: &Tree, new: &Text, seam: &Seam, opening: &Opening) -> Vec<usize> {
    let was_at_break = tree.text.breaks(seam.gap.clone()).next().is_some();
    let ends_shared =
        matches!(tree.edges[seam.edges.start], Edge::Close(node) if tree.nodes[node].is_shared);
    let may_grow = !ends_shared && opening.losses(tree, seam) != (false, true);
    match new.breaks(opening.new.clone()).last().filter(|_| was_at_break && may_grow) {
        Some(line_end) => vec![line_end; seam.edges.len()],
        None => seam.around(opening.slot_within_line(tree, seam), opening.new.clone()).collect(),
    }
}

struct Balance<'a> {
    tree: &'a Tree<'a>,
    new: &'a Text<'a>,
    places: Vec<usize>,
    /// The depth at which each node opened in the new text.
    opened: Vec<i32>,
}

impl Balance<'_> {
    fn push(&mut self, place: usize, window: &Range<usize>) {
        let floor = self.places.last().copied().unwrap_or(0);
        let (mut place, depths) = (place.max(floor), &self.new.depths);
        match self.tree.edges[self.places.len()] {
            Edge::Open(node) => self.opened[node] = depths[place],
            Edge::Close(node) => {
                let (range, before) = (&self.tree.nodes[node].range, &self.tree.text.depths);
                let wanted = self.opened[node] + before[range.end] - before[range.start];
                let near =
                    (floor.max(window.start)..=window.end).filter(|&at| depths[at] == wanted);
                place = near
                    .min_by_key(|at| at.abs_diff(place))
                    .filter(|_| depths[place] != wanted)
                    .unwrap_or(place);
            }
        }
        self.places.push(place);
    }
}
