// Tangled from web/tangle/untangle/reflow.web.

use std::cmp::Reverse;
use std::ops::Range;

use super::borders::{Edge, Seam, Text, Tree};
use super::edits::{Anchor, Opening, common_tokens, is_letter, tokens};
use crate::fingerprint;

struct Words {
    ranges: Vec<Range<usize>>,
    hashes: Vec<u64>,
    /// The sum of the hashes before each word, and at the end.
    sums: Vec<u64>,
}

impl Words {
    fn of(text: &Text) -> Self {
        let mut ranges = tokens(text, 0..text.bytes.len());
        ranges.retain(|token| is_letter(text.bytes[token.start]));
        let hashes: Vec<_> = ranges
            .iter()
            .map(|word| fingerprint(&text.bytes[word.clone()]))
            .collect();
        let mut sums = vec![0u64];
        hashes
            .iter()
            .for_each(|&hash| sums.push(sums[sums.len() - 1].wrapping_add(hash)));
        Self {
            ranges,
            hashes,
            sums,
        }
    }

    /// How many words of `new` answer to the first `count` of these, if that is certain.
    fn counterpart(&self, count: usize, new: &Self) -> Option<usize> {
        if new.sums.get(count) == Some(&self.sums[count]) {
            return Some(count);
        }
        let after = |words: &Self, count: usize| {
            words.sums[words.hashes.len()].wrapping_sub(words.sums[count])
        };
        let from_end = (count + new.hashes.len()).checked_sub(self.hashes.len())?;
        (after(self, count) == after(new, from_end)).then_some(from_end)
    }

    /// The stretch between the first `count` words and the next.
    fn after(&self, count: usize, text: &Text) -> Range<usize> {
        let start = self.ranges[..count].last().map_or(0, |word| word.end);
        start
            ..self
                .ranges
                .get(count)
                .map_or(text.bytes.len(), |word| word.start)
    }

    fn likeliest(&self, count: usize, new: &Self) -> usize {
        const CONTEXT: usize = 16;
        let (before, after) = self.hashes.split_at(count);
        let agreement = |candidate: usize| {
            let (left, right) = new.hashes.split_at(candidate);
            let (back, on) = (
                before.iter().rev().zip(left.iter().rev()),
                after.iter().zip(right),
            );
            let is_same = |(a, b): &(&u64, &u64)| a == b;
            back.take(CONTEXT).take_while(is_same).count()
                + on.take(CONTEXT).take_while(is_same).count()
        };
        let reach = CONTEXT + self.hashes.len().abs_diff(new.hashes.len());
        let near = count.saturating_sub(reach)..=new.hashes.len().min(count + reach);
        near.min_by_key(|&it| (Reverse(agreement(it)), it.abs_diff(count)))
            .unwrap_or(0)
    }
}

pub(super) fn is_layout_only(old: &Text, new: &Text) -> bool {
    old.depths.last() == new.depths.last()
        && Words::of(old).sums.last() == Words::of(new).sums.last()
}

/// Roughly where each edge of `tree` is in `new`.
pub(super) fn follow(tree: &Tree, new: &Text) -> Vec<usize> {
    let (olds, news) = (Words::of(&tree.text), Words::of(new));
    let mut balance = Balance {
        tree,
        new,
        places: Vec::new(),
        opened: vec![0; tree.nodes.len()],
    };
    for seam in &tree.seams {
        let count = olds
            .ranges
            .partition_point(|word| word.start < seam.gap.start);
        let found = olds
            .counterpart(count, &news)
            .unwrap_or_else(|| olds.likeliest(count, &news));
        let (from, to) = (olds.after(count, &tree.text), news.after(found, new));
        let last_words = olds.ranges[..count]
            .last()
            .cloned()
            .zip(news.ranges[..found].last().cloned());
        let mut anchors = Vec::from_iter(last_words.map(|(old, new)| Anchor {
            old,
            new,
            is_line: false,
        }));
        anchors.extend(common_tokens(&tree.text, from.clone(), new, to.clone()));
        let opening = Opening::of(seam, &anchors, from, to.clone());
        place(tree, new, seam, &opening)
            .into_iter()
            .for_each(|place| balance.push(place, &to));
    }
    balance.places
}

fn place(tree: &Tree, new: &Text, seam: &Seam, opening: &Opening) -> Vec<usize> {
    let was_at_break = tree.text.breaks(seam.gap.clone()).next().is_some();
    let ends_shared =
        matches!(tree.edges[seam.edges.start], Edge::Close(node) if tree.nodes[node].is_shared);
    let may_grow = !ends_shared && opening.losses(tree, seam) != (false, true);
    match new
        .breaks(opening.new.clone())
        .next()
        .filter(|_| was_at_break && may_grow)
    {
        Some(line_end) => vec![line_end; seam.edges.len()],
        None => seam
            .around(opening.slot_within_line(tree, seam), opening.new.clone())
            .collect(),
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
