// Tangled from web/tangle/untangle/borders.web.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

use super::notation::{Indent, Notation};
use super::patch::Texts;
use super::text::Text;
use crate::model::{SectionNumber, Web};
use crate::source::Span;
use crate::write::noweb::style::Tabs;
use crate::write::{File, LineMap};

pub(super) struct Node {
    pub(super) section: SectionNumber,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
    pub(super) used_at: Option<Span>,
    /// The blanks that begin the line of the use.
    pub(super) own_indent: Span,
    /// The bytes that this use and all those above it add to a line.
    pub(super) indent: usize,
    reach: Indent,
    /// Whether the section is used elsewhere too.
    pub(super) is_shared: bool,
    pub(super) range: Range<usize>,
}

#[derive(Clone, Copy)]
pub(super) enum Edge {
    Open(usize),
    Close(usize),
}

pub(super) struct Seam {
    pub(super) gap: Range<usize>,
    pub(super) edges: Range<usize>,
}

pub(super) struct Tree<'a> {
    pub(super) web: &'a Web,
    pub(super) notation: Notation,
    pub(super) tabs: Tabs,
    pub(super) path: &'a Path,
    pub(super) text: Text<'a>,
    pub(super) map: &'a LineMap,
    pub(super) nodes: Vec<Node>,
    pub(super) roots: Vec<usize>,
    pub(super) edges: Vec<Edge>,
    /// The offset of each edge.
    pub(super) places: Vec<usize>,
    pub(super) seams: Vec<Seam>,
}

pub(super) fn seams(text: &Text, places: &[usize]) -> Vec<Seam> {
    let mut seams: Vec<Seam> = Vec::new();
    for (edge, &place) in places.iter().enumerate() {
        match seams.last_mut().filter(|seam| place <= seam.gap.end) {
            Some(seam) => seam.edges.end = edge + 1,
            None => seams.push(Seam { gap: text.gap(place), edges: edge..edge + 1 }),
        }
    }
    seams
}

impl Seam {
    pub(super) fn around(&self, slot: usize, text: Range<usize>) -> impl Iterator<Item = usize> {
        self.edges.clone().map(move |edge| if edge < slot { text.start } else { text.end })
    }
}

impl<'a> Tree<'a> {
    pub(super) fn new(
        web: &'a Web,
        file: &'a File,
        text: Text<'a>,
        shared: &BTreeSet<SectionNumber>,
        (notation, tabs): (Notation, Tabs),
    ) -> Self {
        let (mut nodes, mut edges, mut open) = (Vec::<Node>::new(), Vec::new(), Vec::new());
        for (index, expansion) in file.map.expansions.iter().enumerate() {
            let parent = expansion.parent.map(|parent| parent as usize);
            while let Some(done) = open.pop_if(|last| Some(*last) != parent) {
                edges.push(Edge::Close(done));
            }
            open.push(index);
            edges.push(Edge::Open(index));
            let (mut start, mut end) =
                (expansion.output.start as usize, expansion.output.end as usize);
            let mut has_line_feed = file.bytes[start..end].ends_with(b"\n");
            let mut line = web.source().slice(expansion.indent);
            if notation == Notation::Noweb
                && let (Some(used), Some(parent)) = (expansion.used_at, parent)
            {
                let name = web.section(expansion.section).code.as_ref().and_then(|code| code.name);
                let is_filled = |it: &&SectionNumber| {
                    web.section(**it).code.iter().any(|code| !code.tokens.is_empty())
                };
                let last = name.and_then(|name| web.name(name).definitions.iter().rfind(is_filled));
                has_line_feed &= last != Some(&expansion.section);
                line = web.source().slice(Span { start: expansion.indent.start, end: used.start });
                let before = file.bytes[..start]
                    .iter()
                    .rev()
                    .take_while(|byte| b" \t".contains(byte))
                    .count();
                let parent = &nodes[parent];
                let free =
                    parent.children.last().map_or(parent.range.start, |&it| nodes[it].range.end);
                if start < end
                    && start - before >= free
                    && matches!(file.bytes[..start - before], [] | [.., b'\n'])
                {
                    start -= before;
                }
            }
            end -= usize::from(has_line_feed);
            let (mut indent, mut limit) = (Indent::default(), end);
            if let Some(parent) = parent.map(|parent| &mut nodes[parent]) {
                parent.children.push(index);
                (indent, limit) =
                    (notation.indent(parent.reach, line, tabs), end.min(parent.range.end));
            }
            nodes.push(Node {
                section: expansion.section,
                parent,
                children: Vec::new(),
                used_at: expansion.used_at,
                own_indent: expansion.indent,
                indent: indent.bytes,
                reach: indent,
                is_shared: shared.contains(&expansion.section),
                range: start.min(limit)..limit,
            });
        }
        edges.extend(open.into_iter().rev().map(Edge::Close));
        let place = |edge: &Edge| match *edge {
            Edge::Open(node) => nodes[node].range.start,
            Edge::Close(node) => nodes[node].range.end,
        };
        let places: Vec<_> = edges.iter().map(place).collect();
        let roots = (0..nodes.len()).filter(|&node| nodes[node].parent.is_none()).collect();
        let (path, map, seams) = (&file.path, &file.map, seams(&text, &places));
        Self { web, notation, tabs, path, text, map, nodes, roots, edges, places, seams }
    }

    /// Whether `node` is a section of the file itself, or its use is alone on its line.
    pub(super) fn has_own_lines(&self, node: usize) -> bool {
        let (node, text) = (&self.nodes[node], self.web.source().text());
        node.used_at.is_none_or(|name| {
            let rest = text[name.end as usize..].split(|&byte| byte == b'\n').next();
            node.own_indent.end == name.start && rest.unwrap_or_default().trim_ascii().is_empty()
        })
    }

    pub(super) fn are_twins(&self, a: usize, b: usize) -> bool {
        let key = |node: usize| (self.nodes[node].parent, self.nodes[node].used_at);
        key(a) == key(b)
    }

    /// For each slot of `seam`, the first edge after it and its owner.
    pub(super) fn slots(&self, seam: &Seam) -> Vec<(usize, usize)> {
        let owner =
            |next: usize| match (*self.edges.get(next.checked_sub(1)?)?, *self.edges.get(next)?) {
                (Edge::Open(node), _) | (_, Edge::Close(node)) => Some(node),
                (Edge::Close(a), Edge::Open(b)) => {
                    self.nodes[b].parent.filter(|_| !self.are_twins(a, b))
                }
            };
        (seam.edges.start..=seam.edges.end).filter_map(|next| Some((next, owner(next)?))).collect()
    }

    pub(super) fn harm(&self, new: &Text, ranges: &[Range<usize>]) -> usize {
        let shape = |text: &Text, range: &Range<usize>| {
            (range.is_empty(), text.depths[range.end] - text.depths[range.start])
        };
        let nodes = self.nodes.iter().zip(ranges);
        nodes.filter(|(node, range)| shape(&self.text, &node.range) != shape(new, range)).count()
    }

    pub(super) fn place(&self, node: usize) -> Span {
        self.nodes[node].used_at.unwrap_or_else(|| head(self.web, self.nodes[node].section))
    }
}

pub(super) fn head(web: &Web, section: SectionNumber) -> Span {
    let section = web.section(section);
    section.code.as_ref().map_or(section.span, |code| code.head)
}

pub(super) type Pair<'a> = (Tree<'a>, Text<'a>);

pub(super) fn pairs<'a>(web: &'a Web, files: &'a [File], new: &'a Texts) -> Vec<Pair<'a>> {
    let mut seen = BTreeSet::new();
    let sections = files.iter().flat_map(|file| &file.map.expansions).map(|it| it.section);
    let shared = sections.filter(|&section| !seen.insert(section)).collect();
    let pair = |file: &'a File| {
        let language =
            web.section(file.map.expansions.first()?.section).code.as_ref()?.language.as_ref()?;
        let habits = (Notation::of(web.dialect())?, Tabs::of(language));
        let tree = Tree::new(web, file, Text::new(&file.bytes, language), &shared, habits);
        Some((tree, Text::new(new.get(&file.path).unwrap_or(&file.bytes), language)))
    };
    files.iter().filter_map(pair).collect()
}
