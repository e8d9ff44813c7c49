// Tangled from web/tangle/untangle/cut.web.

use std::ops::Range;

use super::borders::{Edge, Seam, Tree, seams};
use super::notation::{Indent, Notation};
use super::text::{Text, blanks};
use crate::markup::noweb::file_name;
use crate::model::SectionNumber;
use crate::source::{Diagnostic, limits};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Manner {
    /// The sections must tangle to the very text.
    Exact,
    /// The sections may tangle to other indentation, if they have to.
    Nearest,
}

/// The first three lists have an entry for each node.
#[derive(Default)]
pub(super) struct Cut {
    pub(super) ranges: Vec<Range<usize>>,
    pub(super) indents: Vec<Indent>,
    pub(super) bodies: Vec<Vec<u8>>,
    pub(super) stuck: Vec<SectionNumber>,
    pub(super) faults: Vec<Diagnostic>,
}

struct Cutter<'a> {
    tree: &'a Tree<'a>,
    text: &'a Text<'a>,
    manner: Manner,
    cut: Cut,
}

pub(super) fn cut(tree: &Tree, text: &Text, mut places: Vec<usize>, manner: Manner) -> Cut {
    (1..places.len()).for_each(|edge| places[edge] = places[edge].max(places[edge - 1]));
    let count = tree.nodes.len();
    let cut = Cut {
        ranges: vec![0..0; count],
        indents: vec![Indent::default(); count],
        ..Cut::default()
    };
    let mut cutter = Cutter { tree, text, manner, cut };
    seams(text, &places).iter().for_each(|seam| cutter.settle(seam));
    cutter.cut.bodies = (0..count).map(|node| cutter.body(node)).collect();
    cutter.cut
}

fn covered(mut ranges: impl Iterator<Item = Range<usize>>) -> Range<usize> {
    let first = ranges.next().unwrap_or_default();
    let filled = ranges.filter(|range| !range.is_empty());
    filled.fold(first, |whole, next| if whole.is_empty() { next } else { whole.start..next.end })
}

fn indents<'a>(text: &Text<'a>, range: Range<usize>, base: usize) -> Vec<&'a [u8]> {
    let indents = text.lines(range).into_iter().filter_map(|line| text.indent(line.start));
    indents.map(|indent| indent.get(base..).unwrap_or_default()).collect()
}

impl Cutter<'_> {
    fn settle(&mut self, seam: &Seam) {
        let tree = self.tree;
        let old = &tree.seams[tree.seams.partition_point(|old| old.edges.end <= seam.edges.start)];
        let is_same = old.edges == seam.edges
            && tree.text.bytes[old.gap.clone()] == self.text.bytes[seam.gap.clone()]
            && (old.gap.start == 0) == (seam.gap.start == 0);
        let moved = |place: &usize| place - old.gap.start + seam.gap.start;
        let places = if is_same {
            tree.places[seam.edges.clone()].iter().map(moved).collect()
        } else {
            self.share(seam)
        };
        for (edge, place) in seam.edges.clone().zip(places) {
            if self.text.is_quoted(place) && !tree.text.is_quoted(tree.places[edge]) {
                let (Edge::Open(node) | Edge::Close(node)) = tree.edges[edge];
                self.fault(
                    node,
                    place,
                    "puts the border of a section inside a string or comment",
                    "make the edit in the web",
                );
            }
            match tree.edges[edge] {
                Edge::Open(node) => self.cut.ranges[node].start = place,
                Edge::Close(node) => self.cut.ranges[node].end = place,
            }
        }
    }

    fn share(&mut self, seam: &Seam) -> Vec<usize> {
        let edges = &self.tree.edges[seam.edges.clone()];
        let breaks: Vec<_> = self.text.breaks(seam.gap.clone()).collect();
        let mut starts = Vec::from_iter((seam.gap.start == 0).then_some(0));
        starts.extend(breaks.iter().map(|at| at + 1));
        let (mut ends, mut beginning) = (None, Vec::new());
        for (index, edge) in edges.iter().enumerate() {
            match *edge {
                Edge::Open(node) => beginning.push((index, node)),
                Edge::Close(node) if beginning.pop().is_none() => ends = Some((index, node)),
                Edge::Close(_) => {}
            }
        }
        let mut at =
            if seam.gap.start == 0 { 0 } else { breaks.first().copied().unwrap_or(seam.gap.start) };
        let mut places = vec![at; ends.map_or(0, |(index, _)| index + 1)];
        if self.tree.notation == Notation::Noweb {
            for (place, &was) in places.iter_mut().zip(&self.tree.places[seam.edges.clone()]) {
                let empty_lines = self.tree.text.breaks(self.tree.text.gap(was).start..was).count();
                at = at.max(breaks.get(empty_lines).or(breaks.last()).copied().unwrap_or(at));
                *place = at;
            }
            if let (Some(place), true) = (places.last_mut(), seam.gap.end == self.text.bytes.len())
            {
                *place = breaks.last().copied().unwrap_or(at);
            }
            starts.retain(|&start| start > at || start == 0);
        }
        for index in places.len()..edges.len() {
            let next = match beginning.binary_search_by_key(&index, |&(index, _)| index) {
                Ok(found) => {
                    self.beginning(beginning[found].1, ends.map(|(_, node)| node), seam, &starts)
                }
                Err(_) if self.tree.notation == Notation::Noweb && starts.len() > 1 => {
                    starts[1] - 1
                }
                Err(_) => starts.first().copied().unwrap_or(at),
            };
            at = at.max(next);
            places.push(at);
        }
        places
    }

    fn beginning(
        &mut self,
        node: usize,
        ended: Option<usize>,
        seam: &Seam,
        starts: &[usize],
    ) -> usize {
        let (tree, start) = (self.tree, self.tree.nodes[node].range.start);
        let follows_twin = ended.is_some_and(|ended| tree.are_twins(ended, node));
        if follows_twin && starts.is_empty() {
            let twins = (0..tree.nodes.len()).filter(|&other| tree.are_twins(other, node));
            self.cut
                .stuck
                .extend(twins.chain(tree.nodes[node].parent).map(|it| tree.nodes[it].section));
            let advice = "each definition of a name ends its line; a comment there keeps a formatter from joining the next";
            self.fault(node, seam.gap.end, "joins the code of two sections", advice);
        }
        let empty_lines = tree.text.breaks(start..tree.text.gap(start).end).count();
        let takes_all = follows_twin || tree.nodes[node].parent.is_none();
        let line = if takes_all { 0 } else { starts.len().saturating_sub(empty_lines + 1) };
        starts.get(line).copied().unwrap_or(seam.gap.end)
    }

    fn fault(&mut self, node: usize, at: usize, what: &str, advice: &str) {
        if self.cut.faults.len() < limits::DIAGNOSTICS {
            let message = format!(
                "line {} of {} {what}",
                self.text.line_number(at),
                self.tree.path.display()
            );
            self.cut.faults.push(
                self.tree.web.source().error(self.tree.place(node), message).with_note(advice),
            );
        }
    }

    fn body(&mut self, node: usize) -> Vec<u8> {
        let (tree, range) = (self.tree, self.cut.ranges[node].clone());
        let (mut code, mut at) = (Vec::new(), range.start);
        for twins in tree.nodes[node].children.chunk_by(|&a, &b| tree.are_twins(a, b)) {
            let whole = covered(twins.iter().map(|&twin| self.cut.ranges[twin].clone()));
            self.copy(node, at..whole.start, &mut code);
            let line = self.write_use(node, twins, &whole, &mut code);
            let indent = tree.notation.indent(self.cut.indents[node], &line, tree.tabs);
            twins.iter().for_each(|&twin| self.cut.indents[twin] = indent);
            at = whole.end;
        }
        self.copy(node, at..range.end, &mut code);
        while code.pop_if(|last| *last == b'\n' && tree.notation == Notation::Lines).is_some() {}
        code
    }

    /// Returns what comes before the use on its line.
    fn write_use(
        &self,
        parent: usize,
        twins: &[usize],
        whole: &Range<usize>,
        code: &mut Vec<u8>,
    ) -> Vec<u8> {
        let (source, first) = (self.tree.web.source(), &self.tree.nodes[twins[0]]);
        let name = first.used_at.unwrap_or_default();
        let line_so_far =
            |code: &[u8]| code.rsplit(|&byte| byte == b'\n').next().unwrap_or_default().to_vec();
        let was_alone = self.tree.has_own_lines(twins[0]);
        let at_start = line_so_far(code).is_empty();
        let at_end = whole.end == self.cut.ranges[parent].end;
        if whole.is_empty() && self.tree.notation == Notation::Noweb {
            let has_line = line_so_far(code).trim_ascii().is_empty()
                && self.text.bytes[whole.end..].starts_with(b"\n");
            let words = &source.slice(name)[2..name.range().len() - 2];
            if was_alone && !has_line && !first.range.is_empty() && file_name(words).is_none() {
                return Vec::new();
            }
        } else if whole.is_empty() && (was_alone || !first.range.is_empty()) && (at_start || at_end)
        {
            code.extend((!at_start).then_some(b'\n'));
            code.extend([source.slice(first.own_indent), source.slice(name), b"\n"].concat());
            return source.slice(first.own_indent).to_vec();
        } else if !whole.is_empty() && self.text.begins_line(whole.start) {
            code.extend(self.indent_of_use(parent, twins, whole));
        }
        let line = line_so_far(code);
        code.extend(source.slice(name));
        line
    }

    fn indent_of_use(&self, parent: usize, twins: &[usize], whole: &Range<usize>) -> &[u8] {
        let tree = self.tree;
        let was = covered(twins.iter().map(|&twin| tree.nodes[twin].range.clone()));
        let old = indents(&tree.text, was.clone(), tree.nodes[parent].indent);
        let new = indents(self.text, whole.clone(), self.cut.indents[parent].bytes);
        let (first_stays, last_stays) = (old.first() == new.first(), old.last() == new.last());
        let (stays, least) = match self.manner {
            Manner::Exact => (first_stays || last_stays, new.iter().min_by_key(|it| it.len())),
            Manner::Nearest => (
                first_stays && last_stays,
                new.first().into_iter().chain(new.last()).min_by_key(|it| it.len()),
            ),
        };
        match least.filter(|_| !(stays && tree.text.begins_line(was.start))) {
            Some(least) => least,
            None => tree.web.source().slice(tree.nodes[twins[0]].own_indent),
        }
    }

    fn copy(&mut self, node: usize, Range { mut start, end }: Range<usize>, code: &mut Vec<u8>) {
        let (text, indent) = (self.text, self.cut.indents[node].bytes);
        let notation = self.tree.notation;
        while start < end {
            let in_noweb_string =
                notation == Notation::Noweb && text.bytes[..start].ends_with(b"\n");
            if (text.begins_line(start) || in_noweb_string) && text.bytes[start] != b'\n' {
                let found = blanks(&text.bytes[start..end]).len();
                let is_blank = text.bytes.get(start + found) == Some(&b'\n')
                    && (notation == Notation::Lines || found < indent);
                if self.manner == Manner::Exact && found < indent + usize::from(is_blank) {
                    let (what, advice) = match is_blank {
                        true => (
                            "has only blanks, too few for its section to give",
                            "make it an empty line",
                        ),
                        false => (
                            "is indented less than the use of its section",
                            "indent it, or make the edit in the web",
                        ),
                    };
                    self.fault(node, start, what, advice);
                }
                start += found.min(indent);
            }
            let stop = text.line_end(start).min(end);
            notation.escape(text, start..stop, code);
            start = stop;
        }
    }
}
