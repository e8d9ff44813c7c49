// Tangled from web/tangle/untangle/edits.web.

use std::ops::Range;

use similar::DiffTag;

use super::borders::{Seam, Tree};
use super::diff::{Way, diff};
use super::lines::with_openers;
use super::text::{Text, tokens};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Guess {
    SameLines,
    MovedLines,
    OutsideShared,
    SameBlocks,
}

impl Guess {
    pub(super) const ALL: [Self; 4] =
        [Self::SameLines, Self::MovedLines, Self::OutsideShared, Self::SameBlocks];
}

pub(super) struct Anchor {
    pub(super) old: Range<usize>,
    pub(super) new: Range<usize>,
    pub(super) is_line: bool,
}

fn anchors(old: &Text, new: &Text, guess: Guess) -> Vec<Anchor> {
    let (olds, news) = (old.lines(0..old.bytes.len()), new.lines(0..new.bytes.len()));
    let mut anchors = Vec::new();
    for change in diff(Way::Patience, &keys(old, &olds, guess), &keys(new, &news, guess)) {
        let (olds, news) = (&olds[change.old_range()], &news[change.new_range()]);
        let whole = |lines: &[Range<usize>]| lines[0].start..lines[lines.len() - 1].end;
        match change.tag() {
            DiffTag::Equal => anchors.extend(paired(olds, news, true)),
            DiffTag::Replace => anchors.extend(common_tokens(old, whole(olds), new, whole(news))),
            DiffTag::Delete | DiffTag::Insert => {}
        }
    }
    anchors
}

fn keys<'a>(text: &Text<'a>, lines: &[Range<usize>], guess: Guess) -> Vec<[&'a [u8]; 2]> {
    let start = |at| {
        if guess == Guess::MovedLines { at } else { text.line_start(at) }
    };
    let lines = lines.iter().map(|line| &text.bytes[start(line.start)..line.end]);
    match guess {
        Guess::SameBlocks => with_openers(&Vec::from_iter(lines)),
        _ => lines.map(|line| [line, b""]).collect(),
    }
}

fn paired(
    olds: &[Range<usize>],
    news: &[Range<usize>],
    is_line: bool,
) -> impl Iterator<Item = Anchor> {
    olds.iter().cloned().zip(news.iter().cloned()).map(move |(old, new)| Anchor {
        old,
        new,
        is_line,
    })
}

const MOST_TOKENS: usize = 20_000;

pub(super) fn common_tokens(
    old: &Text,
    from: Range<usize>,
    new: &Text,
    to: Range<usize>,
) -> Vec<Anchor> {
    let (olds, news) =
        (Vec::from_iter(tokens(old.bytes, from)), Vec::from_iter(tokens(new.bytes, to)));
    if olds.len().min(news.len()) > MOST_TOKENS {
        return Vec::new();
    }
    let keys = |text, tokens| keys(text, tokens, Guess::MovedLines);
    let changes = diff(Way::Fewest, &keys(old, &olds), &keys(new, &news));
    let same = changes.iter().filter(|change| change.tag() == DiffTag::Equal);
    same.flat_map(|change| paired(&olds[change.old_range()], &news[change.new_range()], false))
        .collect()
}

pub(super) struct Opening {
    pub(super) old: Range<usize>,
    pub(super) new: Range<usize>,
    /// Whether the line before the seam, and the line after it, are as they were.
    kept: (bool, bool),
}

impl Opening {
    pub(super) fn of(
        seam: &Seam,
        anchors: &[Anchor],
        old: Range<usize>,
        new: Range<usize>,
    ) -> Self {
        let (before, after) =
            anchors.split_at(anchors.partition_point(|it| it.old.end <= seam.gap.start));
        let (left, right) = (before.last(), after.first());
        if let Some(holder) = right.filter(|it| it.old.start < seam.gap.start) {
            let at = holder.new.end.min(holder.new.start + seam.gap.start - holder.old.start);
            return Self { old: seam.gap.clone(), new: at..at, kept: (true, true) };
        }
        Self {
            old: left.map_or(old.start, |it| it.old.end)..right.map_or(old.end, |it| it.old.start),
            new: left.map_or(new.start, |it| it.new.end)..right.map_or(new.end, |it| it.new.start),
            kept: (
                left.map_or(0, |it| if it.is_line { it.old.end } else { 0 }) == seam.gap.start,
                right.map_or(old.end, |it| if it.is_line { it.old.start } else { 0 })
                    == seam.gap.end,
            ),
        }
    }

    pub(super) fn losses(&self, tree: &Tree, seam: &Seam) -> (bool, bool) {
        (
            tree.text.has_ink(self.old.start..seam.gap.start),
            tree.text.has_ink(seam.gap.end..self.old.end),
        )
    }

    pub(super) fn slot_within_line(&self, tree: &Tree, seam: &Seam) -> usize {
        let slots = tree.slots(seam);
        let slot = match self.losses(tree, seam) {
            (true, _) => slots.first(),
            (false, true) => slots.last(),
            (false, false) => slots.iter().min_by_key(|(_, owner)| owner),
        };
        slot.map_or(seam.edges.start, |&(slot, _)| slot)
    }
}

/// Roughly where each edge of `tree` is in `new`.
pub(super) fn follow(tree: &Tree, new: &Text, guess: Guess) -> Vec<usize> {
    let anchors = anchors(&tree.text, new, guess);
    let mut places = Vec::new();
    for seam in &tree.seams {
        let mut opening = Opening::of(seam, &anchors, 0..tree.text.bytes.len(), 0..new.bytes.len());
        let slot = if seam.gap.start == 0 || tree.text.breaks(seam.gap.clone()).next().is_some() {
            keep_to_lines(&mut opening, &tree.text, new, seam);
            slot_between_lines(tree, new, seam, &opening, guess)
        } else {
            opening.slot_within_line(tree, seam)
        };
        places.extend(seam.around(slot, opening.new));
    }
    places
}

fn keep_to_lines(opening: &mut Opening, old: &Text, new: &Text, seam: &Seam) {
    let whole_lines = |text: &Text, Range { start, end }| {
        let start =
            if start == 0 { 0 } else { text.breaks(start..text.bytes.len()).next().unwrap_or(end) };
        start..if end == text.bytes.len() { end } else { text.line_start(end).max(start) }
    };
    let lost = old.lines(whole_lines(old, opening.old.clone()));
    let lost_left = lost.partition_point(|line| line.end <= seam.gap.start);
    let room = whole_lines(new, opening.new.clone());
    let lines = new.lines(room.clone());
    let (left, rest) = lines.split_at(lost_left.min(lines.len()));
    let right = &rest[rest.len().saturating_sub(lost.len() - lost_left)..];
    opening.new = left.last().map_or(room.start, |line| line.end)
        ..right.first().map_or(room.end, |line| line.start);
}

fn slot_between_lines(
    tree: &Tree,
    new: &Text,
    seam: &Seam,
    opening: &Opening,
    guess: Guess,
) -> usize {
    let (old, lines) = (&tree.text, new.lines(opening.new.clone()));
    let mut slots = tree.slots(seam);
    let mut neighbours = (seam.gap.start, new.gap(opening.new.start).start);
    if leans_right(new, opening, &lines) {
        slots.reverse();
        neighbours = (seam.gap.end, new.gap(opening.new.end).end);
    }
    let width = |text: &Text, at| text.indent(at).map(<[u8]>::len);
    let (was, is) = width(old, neighbours.0).zip(width(new, neighbours.1)).unwrap_or_default();
    let least = lines.iter().filter_map(|line| width(new, line.start)).min().unwrap_or(usize::MAX);
    let can_hold = |&&(_, owner): &&(usize, usize)| {
        let node = &tree.nodes[owner];
        (node.indent + is).saturating_sub(was) <= least
            && !(node.is_shared && guess == Guess::OutsideShared)
    };
    let slot = slots.iter().find(can_hold).or(slots.iter().min_by_key(|(_, owner)| owner));
    slot.map_or(seam.edges.start, |&(slot, _)| slot)
}

fn leans_right(new: &Text, opening: &Opening, lines: &[Range<usize>]) -> bool {
    let (Some(first), Some(last)) = (lines.first(), lines.last()) else {
        return false;
    };
    let is_apart = |at| new.breaks(new.gap(at)).count() > 1;
    let apart = (is_apart(first.start), is_apart(last.end));
    let introduces = new.classes[last.start] == crate::language::Class::Comment
        || b"#@".contains(&new.bytes[last.start]);
    let follows_opener =
        new.bytes[..first.start].trim_ascii_end().last().is_some_and(|it| b"([{:".contains(it));
    match (opening.kept, apart) {
        ((left, right), _) | (_, (left, right)) if left != right => left,
        _ => introduces || follows_opener,
    }
}
