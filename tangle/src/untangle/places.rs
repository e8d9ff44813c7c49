// Tangled from web/tangle/untangle/places.web.

use std::collections::BTreeSet;
use std::ops::Range;

use super::borders::Tree;
use super::surgery::{Place, Surgeon};
use crate::model::SectionNumber;

impl Tree<'_> {
    pub(super) fn runs(&self) -> impl Iterator<Item = &[usize]> {
        let families =
            [&self.roots].into_iter().chain(self.nodes.iter().map(|node| &node.children));
        families.flat_map(|nodes| nodes.chunk_by(|&a, &b| self.are_twins(a, b)))
    }

    /// From the first ink of some neighbouring nodes to the last, if they have any.
    pub(super) fn ink(&self, nodes: &[usize]) -> Option<Range<usize>> {
        let (first, last) = (&self.nodes[*nodes.first()?], &self.nodes[*nodes.last()?]);
        let ink = self.text.gap(first.range.start).end..self.text.gap(last.range.end).start;
        (!ink.is_empty()).then_some(ink)
    }

    pub(super) fn descendants(&self, node: usize) -> Range<usize> {
        let last =
            std::iter::successors(Some(node), |&it| self.nodes[it].children.last().copied()).last();
        node..last.unwrap_or(node) + 1
    }

    pub(super) fn sections_under(&self, nodes: &[usize]) -> BTreeSet<SectionNumber> {
        let all = nodes.iter().flat_map(|&node| self.descendants(node));
        all.map(|node| self.nodes[node].section).collect()
    }

    /// The last of the sections that follow `node`'s without a break and are used by it.
    pub(super) fn last_step(&self, node: usize) -> SectionNumber {
        let (section, steps) = (self.nodes[node].section, self.sections_under(&[node]));
        let unbroken =
            steps.range(section..).zip(section.get()..).take_while(|(it, due)| it.get() == *due);
        unbroken.last().map_or(section, |(&last, _)| last)
    }

    /// The places at the gap that holds `at`, each with the node in whose section it is.
    pub(super) fn places(&self, at: usize) -> Vec<(usize, Place)> {
        let gap = self.text.gap(at);
        let place = |node: usize| {
            let ink = self
                .ink(&[node])
                .filter(|_| self.has_own_lines(node) && !self.nodes[node].is_shared)?;
            if ink.end == gap.start {
                Some(Place::After(self.last_step(node)))
            } else if ink.start == gap.end {
                Some(Place::Before)
            } else {
                ink.contains(&gap.start)
                    .then(|| self.within(node, gap.start))
                    .flatten()
                    .map(Place::Within)
            }
        };
        let nodes = (0..self.nodes.len()).filter(|_| !self.text.is_quoted(at));
        nodes.filter_map(|node| Some((node, place(node)?))).collect()
    }

    /// The start of the line of `node`'s code that follows the ink which ends at `end`.
    pub(super) fn within(&self, node: usize, end: usize) -> Option<usize> {
        let mut runs = self.nodes[node].children.chunk_by(|&a, &b| self.are_twins(a, b));
        let used = runs
            .find_map(|run| Some((run[0], self.ink(run).filter(|ink| ink.contains(&(end - 1)))?)));
        let source = match used {
            Some((child, ink)) => self.nodes[child].used_at.filter(|_| ink.end == end)?,
            None => self.map.span_at(end - 1)?.0,
        };
        Some(Surgeon::new(self.web)?.line_around(source.start as usize).end)
    }
}
