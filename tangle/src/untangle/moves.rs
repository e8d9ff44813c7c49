// Tangled from web/tangle/untangle/moves.web.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use super::borders::{Pair, Tree};
use super::landmarks::{Landmark, landmarks, steady};
use super::patch::Patches;
use super::surgery::{Place, Surgeon, opens_chapter};
use crate::model::SectionNumber;

struct Block<'a> {
    file: usize,
    tree: &'a Tree<'a>,
    nodes: &'a [usize],
    is_use: bool,
    ink: Range<usize>,
}

fn blocks<'a>(file: usize, tree: &'a Tree<'a>) -> impl Iterator<Item = Block<'a>> {
    let runs = tree.runs().filter(|run| tree.has_own_lines(run[0]));
    let parts = runs.flat_map(|run| {
        let as_use = tree.nodes[run[0]].parent.map(|_| (run, true));
        as_use.into_iter().chain(run.chunks(1).filter(|_| run.len() > 1).map(|one| (one, false)))
    });
    parts.filter_map(move |(nodes, is_use)| {
        let ink = tree.ink(nodes)?;
        let is_balanced = tree.text.depths[ink.start] == tree.text.depths[ink.end];
        (is_balanced && !tree.nodes[nodes[0]].is_shared).then_some(Block {
            file,
            tree,
            nodes,
            is_use,
            ink,
        })
    })
}

impl Block<'_> {
    /// The indices of the landmarks in the block.
    fn marks(&self, marks: &[Landmark]) -> Range<usize> {
        let index =
            |at| marks.partition_point(|mark| (mark.old.file, mark.old.at) < (self.file, at));
        index(self.ink.start)..index(self.ink.end)
    }

    /// Whether `mark` is in the code that uses the block.
    fn continues(&self, mark: Option<&Landmark>) -> bool {
        let section = |at| self.tree.map.span_at(at).map(|(_, section)| section);
        let parent = self.tree.nodes[self.nodes[0]].parent.map(|it| self.tree.nodes[it].section);
        mark.is_some_and(|it| it.old.file == self.file && section(it.old.at) == parent)
    }

    /// The ranks of those that are still together, if they are enough to stand for the block.
    fn party(&self, own: &[Landmark]) -> Option<Range<usize>> {
        let (first, text) = (own.first()?, &self.tree.text);
        let near = own.iter().filter(|mark| mark.new.file == first.new.file);
        let ranks: BTreeSet<_> = near.map(|mark| mark.rank).collect();
        let start = (0..=first.rank).rev().take_while(|rank| ranks.contains(rank)).last()?;
        let party = start..(start..).find(|rank| !ranks.contains(rank))?;
        let lines = text.lines(self.ink.clone());
        let is_named =
            |line| text.defined(line).is_some() && own.iter().any(|it| it.old.at == line.start);
        let is_fair = 3 * party.len() >= lines.len()
            || lines.iter().find(|it| text.defined(it).is_some()).is_some_and(is_named);
        let goes = |twin: &[usize]| {
            let is_in = |ink: Range<usize>| {
                own.iter().any(|it| ink.contains(&it.old.at) && party.contains(&it.rank))
            };
            self.tree.ink(twin).is_none_or(is_in)
        };
        (3 * party.len() >= 2 * own.len() && is_fair && self.nodes.chunks(1).all(goes))
            .then_some(party)
    }
}

/// How many landmarks are out of place.
pub(super) fn disorder(pairs: &[Pair]) -> usize {
    let marks = landmarks(pairs);
    marks.len() - steady(marks.iter()).len()
}

/// Changes to the webs, each of which moves one block to where its code has gone.
pub(super) fn proposals<'a>(pairs: &'a [Pair<'a>]) -> impl Iterator<Item = Patches> + 'a {
    let marks = landmarks(pairs);
    let settled: BTreeSet<_> = steady(marks.iter()).iter().map(|mark| mark.rank).collect();
    let edited = pairs.iter().enumerate().filter(|(_, (tree, new))| tree.text.bytes != new.bytes);
    let mut blocks: Vec<_> = edited.flat_map(|(file, (tree, _))| blocks(file, tree)).collect();
    blocks.retain(|block| !block.marks(&marks).is_empty());
    blocks.sort_by_cached_key(|block| {
        let is_steady = settled.contains(&marks[block.marks(&marks).start].rank);
        let section = block.tree.web.section(block.tree.nodes[block.nodes[0]].section);
        (is_steady || !block.is_use && opens_chapter(section), is_steady, Reverse(block.ink.len()))
    });
    blocks.into_iter().filter_map(move |block| {
        let own = block.marks(&marks);
        let (first, party) = (marks[own.start], block.party(&marks[own.clone()])?);
        let is_steady = settled.contains(&first.rank);
        let kept_before =
            own.start.checked_sub(1).map_or(0, |it| marks[it].rank + 1) == party.start;
        let kept_after = marks.get(own.end).map_or(marks.len(), |next| next.rank) == party.end;
        if is_steady && (kept_before || kept_after)
            || kept_before && block.continues(marks[..own.start].last())
        {
            return None;
        }
        let others = steady(marks[..own.start].iter().chain(&marks[own.end..]));
        if others.len() + party.len() <= settled.len() {
            return None;
        }
        let goal = Goal::new(&block, first, &others, pairs);
        let (node, place) = goal.choose(&block)?;
        if is_steady && !block.is_use && matches!(place, Place::Within(_)) {
            return None;
        }
        if block.is_use {
            move_use(&block, &goal, node, place)
        } else {
            move_section(&block, goal.tree, node, place)
        }
    })
}

struct Goal<'a> {
    tree: &'a Tree<'a>,
    /// The part of the old text in which the block belongs.
    between: Range<usize>,
    /// Whether no landmark is above it in its file.
    may_be_first: bool,
    depth: i32,
    indent: &'a [u8],
    /// The lines of ink between the start of `between` and the block, in the new text.
    lines_above: usize,
}

impl<'a> Goal<'a> {
    fn new(block: &Block, first: Landmark, others: &[Landmark], pairs: &'a [Pair<'a>]) -> Self {
        let ((tree, new), from) = (&pairs[first.new.file], &block.tree.text);
        let (above, below) = others.split_at(others.partition_point(|it| it.rank < first.rank));
        let is_here = |mark: &&Landmark| mark.new.file == first.new.file;
        let (start, new_start) =
            above.last().filter(is_here).map_or((0, 0), |it| (it.old.at, it.new.at));
        let end = below.first().filter(is_here).map_or(tree.text.bytes.len(), |it| it.old.at);
        let deeper = from.depths[first.old.at] - from.depths[block.ink.start];
        let width = |at| from.indent(at).map_or(0, <[u8]>::len);
        let indent = new.indent(first.new.at).unwrap_or_default();
        let further_in = width(first.old.at).saturating_sub(width(block.ink.start));
        let lower = from.lines(block.ink.start..first.old.at).len();
        Self {
            tree,
            between: start..end,
            may_be_first: above.last().filter(is_here).is_none(),
            depth: tree.text.depths[start] + new.depths[first.new.at]
                - new.depths[new_start]
                - deeper,
            indent: &indent[..indent.len().saturating_sub(further_in)],
            lines_above: new.lines(new_start..first.new.at).len().saturating_sub(lower),
        }
    }

    fn choose(&self, block: &Block) -> Option<(usize, Place)> {
        let (tree, text) = (self.tree, &self.tree.text);
        let is_home = std::ptr::eq(tree, block.tree);
        let lines = text.lines(self.between.clone());
        let ends = self.may_be_first.then_some(0).into_iter().chain(lines.iter().map(|it| it.end));
        let level = ends
            .zip(usize::from(!self.may_be_first)..)
            .filter(|&(at, _)| text.depths[at] == self.depth);
        let places = level.flat_map(|(at, above)| {
            tree.places(at)
                .into_iter()
                .map(move |(node, place)| (node, place, above.abs_diff(self.lines_above)))
        });
        let is_own =
            |node| is_home && block.nodes.iter().any(|&own| tree.descendants(own).contains(&node));
        let possible = places
            .filter(|&(node, ..)| !is_own(node) && tree.nodes[node].indent <= self.indent.len());
        let best = possible.min_by_key(|&(node, place, distance)| {
            let first = block.nodes[0];
            let kin = if block.is_use { block.tree.nodes[first].parent } else { Some(first) };
            let is_stranger = !kin.is_some_and(|kin| is_home && tree.are_twins(kin, node));
            let splits = !block.is_use && matches!(place, Place::Within(_));
            let outward = if block.is_use { node } else { usize::MAX - node };
            (splits, is_stranger, kin != Some(node), distance, place == Place::Before, outward)
        });
        best.map(|(node, place, _)| (node, place))
    }
}

fn move_section(block: &Block, to: &Tree, node: usize, place: Place) -> Option<Patches> {
    let (from, mut patches) = (block.tree, Patches::default());
    let (source, target) = (Surgeon::new(from.web)?, Surgeon::new(to.web)?);
    let section = from.nodes[block.nodes[0]].section;
    let mut steps = from.sections_under(block.nodes);
    steps.remove(&section);
    if std::ptr::eq(from.web, to.web) {
        steps.retain(|&step| section < step && step <= from.last_step(block.nodes[0]));
    }
    let lifted = source.lift(section, &mut patches)?;
    let followers = lift_all(&source, steps, &mut patches)?;
    source.pass_on_first(section, &mut patches)?;
    target.put(&lifted, &followers, (to.nodes[node].section, place), &mut patches)?;
    Some(patches)
}

fn lift_all(
    source: &Surgeon,
    sections: BTreeSet<SectionNumber>,
    patches: &mut Patches,
) -> Option<Vec<u8>> {
    let texts: Option<Vec<_>> =
        sections.into_iter().map(|it| source.lift_whole(it, patches)).collect();
    Some(texts?.concat())
}

fn move_use(block: &Block, goal: &Goal, node: usize, place: Place) -> Option<Patches> {
    let (from, to, mut patches) = (block.tree, goal.tree, Patches::default());
    let (source, target) = (Surgeon::new(from.web)?, Surgeon::new(to.web)?);
    let used = from.nodes[block.nodes[0]].used_at?;
    let body = to.web.section(to.nodes[node].section).code.as_ref()?.body.range();
    let at = match place {
        Place::Before => body.start,
        Place::Within(at) => at,
        Place::After(_) => body.end,
    };
    let line =
        [&goal.indent[to.nodes[node].indent..], from.web.source().slice(used), b"\n"].concat();
    source.replace(source.line_around(used.start as usize), b"", &mut patches)?;
    target.replace(at..at, &line, &mut patches)?;
    if !std::ptr::eq(from.web, to.web) {
        let sections = lift_all(&source, from.sections_under(block.nodes), &mut patches)?;
        target.append(&sections, to.last_step(node), &mut patches)?;
    }
    Some(patches)
}
