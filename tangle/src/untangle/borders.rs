// Tangled from web/tangle/untangle/borders.web.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

use crate::language::Class;
use crate::model::{Language, SectionNumber, Web};
use crate::source::Span;
use crate::write::File;

pub(super) struct Text<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) classes: Vec<Class>,
    /// The brackets that are open before each byte, and at the end.
    pub(super) depths: Vec<i32>,
    /// The start of a string or comment that has no end.
    pub(super) unclosed: Option<usize>,
}

pub(super) fn blanks(line: &[u8]) -> &[u8] {
    &line[..line.iter().take_while(|byte| b" \t".contains(byte)).count()]
}

impl<'a> Text<'a> {
    pub(super) fn new(bytes: &'a [u8], language: &Language) -> Self {
        let mut classes = vec![Class::Space; bytes.len()];
        let (mut lexer, mut unclosed) = (language.lexer(bytes), None);
        while let Some(token) = lexer.next_token() {
            unclosed = unclosed.or((!token.is_closed).then_some(token.range.start));
            classes[token.range].fill(token.class);
        }
        let (mut depths, mut depth) = (vec![0], 0);
        for (byte, &class) in bytes.iter().zip(&classes) {
            if class == Class::Symbol {
                depth += i32::from(b"([{".contains(byte)) - i32::from(b")]}".contains(byte));
            }
            depths.push(depth);
        }
        Self { bytes, classes, depths, unclosed }
    }

    /// The gap that holds or touches `at`.
    pub(super) fn gap(&self, at: usize) -> Range<usize> {
        self.bytes[..at].trim_ascii_end().len()
            ..self.bytes.len() - self.bytes[at..].trim_ascii_start().len()
    }

    pub(super) fn has_ink(&self, range: Range<usize>) -> bool {
        self.bytes.get(range).is_some_and(|bytes| !bytes.trim_ascii().is_empty())
    }

    /// The offsets of the line feeds in `range`.
    pub(super) fn breaks(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let start = range.start;
        memchr::memchr_iter(b'\n', self.bytes.get(range).unwrap_or_default())
            .map(move |at| start + at)
    }

    pub(super) fn lines(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let starts = [range.start].into_iter().chain(self.breaks(range.clone()));
        let lines = starts
            .zip(self.breaks(range.clone()).chain([range.end]))
            .map(|(start, end)| start..end);
        let inked = lines.filter(|line| self.has_ink(line.clone()));
        inked.map(|line| self.gap(line.start).end..self.gap(line.end).start).collect()
    }

    pub(super) fn line_start(&self, at: usize) -> usize {
        memchr::memrchr(b'\n', &self.bytes[..at]).map_or(0, |found| found + 1)
    }

    pub(super) fn line_number(&self, at: usize) -> usize {
        self.breaks(0..at).count() + 1
    }

    pub(super) fn begins_line(&self, at: usize) -> bool {
        at == 0 || self.bytes[at - 1] == b'\n' && self.classes[at - 1] != Class::String
    }

    /// Whether a string or comment runs on both sides of `at`.
    pub(super) fn is_quoted(&self, at: usize) -> bool {
        let sides = at.checked_sub(1).and_then(|before| self.classes.get(before..=at));
        matches!(sides, Some([Class::String, Class::String] | [Class::Comment, Class::Comment]))
    }

    /// The blanks that begin the line of `at`.
    pub(super) fn indent(&self, at: usize) -> Option<&'a [u8]> {
        let start = self.line_start(at);
        self.begins_line(start).then(|| blanks(&self.bytes[start..]))
    }

    pub(super) fn seams(&self, places: &[usize]) -> Vec<Seam> {
        let mut seams: Vec<Seam> = Vec::new();
        for (edge, &place) in places.iter().enumerate() {
            match seams.last_mut().filter(|seam| place <= seam.gap.end) {
                Some(seam) => seam.edges.end = edge + 1,
                None => seams.push(Seam { gap: self.gap(place), edges: edge..edge + 1 }),
            }
        }
        seams
    }
}

pub(super) struct Node {
    pub(super) section: SectionNumber,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
    pub(super) used_at: Option<Span>,
    /// The blanks that begin the line of the use.
    pub(super) own_indent: Span,
    /// Their number, with those of every ancestor.
    pub(super) indent: usize,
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
    pub(super) path: &'a Path,
    pub(super) text: Text<'a>,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    /// The offset of each edge.
    pub(super) places: Vec<usize>,
    pub(super) seams: Vec<Seam>,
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
    ) -> Self {
        let (mut nodes, mut edges, mut open) = (Vec::<Node>::new(), Vec::new(), Vec::new());
        for (index, expansion) in file.map.expansions.iter().enumerate() {
            let parent = expansion.parent.map(|parent| parent as usize);
            while let Some(done) = open.pop_if(|last| Some(*last) != parent) {
                edges.push(Edge::Close(done));
            }
            open.push(index);
            edges.push(Edge::Open(index));
            let (start, end) = (expansion.output.start as usize, expansion.output.end as usize);
            let end = end - usize::from(file.bytes[start..end].ends_with(b"\n"));
            let (mut indent, mut limit) = (expansion.indent.range().len(), end);
            if let Some(parent) = parent.map(|parent| &mut nodes[parent]) {
                parent.children.push(index);
                (indent, limit) = (indent + parent.indent, end.min(parent.range.end));
            }
            nodes.push(Node {
                section: expansion.section,
                parent,
                children: Vec::new(),
                used_at: expansion.used_at,
                own_indent: expansion.indent,
                indent,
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
        Self { web, path: &file.path, seams: text.seams(&places), text, nodes, edges, places }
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
