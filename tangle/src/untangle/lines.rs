// Tangled from web/tangle/untangle/lines.web.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use similar::DiffTag;

use super::diff::{Way, diff};
use super::text::{are_alike, blanks, is_letter};

#[derive(Clone)]
pub(super) struct Hunk<'a> {
    pub(super) old: Range<usize>,
    pub(super) new: Vec<&'a [u8]>,
    /// The index of the first new line, in the edited text.
    pub(super) at: usize,
}

pub(super) fn lines(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

fn is_blank(line: &[u8]) -> bool {
    line.trim_ascii().is_empty()
}

/// Each line, with the line whose block it seems to close.
pub(super) fn with_openers<'a>(lines: &[&'a [u8]]) -> Vec<[&'a [u8]; 2]> {
    let mut latest = HashMap::new();
    let key = |&line: &&'a [u8]| {
        if line.iter().copied().any(is_letter) {
            latest.insert(blanks(line), line);
            return [line, b""];
        }
        [line, latest.get(blanks(line)).filter(|_| !is_blank(line)).copied().unwrap_or_default()]
    };
    lines.iter().map(key).collect()
}

pub(super) fn hunks<'a>(old: &[&[u8]], new: &[&'a [u8]]) -> Vec<Hunk<'a>> {
    let changes = diff(Way::Patience, &with_openers(old), &with_openers(new));
    let (mut hunks, mut taken) = (Vec::new(), 0);
    for (index, change) in changes.iter().enumerate() {
        let (tag, from, to) = change.as_tag_tuple();
        let next = changes.get(index + 1).filter(|next| next.tag() == DiffTag::Equal);
        let room = (from.start.saturating_sub(taken), next.map_or(0, |it| it.old_range().len()));
        let shift = match tag {
            DiffTag::Equal => continue,
            DiffTag::Insert => slide(new, to.clone(), room),
            DiffTag::Delete => slide(old, from.clone(), room),
            DiffTag::Replace => 0,
        };
        let [from, to] = [from, to].map(|it| shifted(&it, shift));
        taken = from.end;
        if from.len() == to.len()
            && from.clone().zip(to.clone()).all(|(i, j)| are_alike(old[i], new[j]))
        {
            hunks.extend(from.zip(to).map(|(i, at)| Hunk {
                old: i..i + 1,
                new: vec![new[at]],
                at,
            }));
        } else {
            hunks.push(Hunk { old: from, at: to.start, new: new[to].to_vec() });
        }
    }
    hunks.retain(|hunk| old[hunk.old.clone()] != hunk.new);
    hunks
}

fn slide(text: &[&[u8]], hunk: Range<usize>, (above, below): (usize, usize)) -> isize {
    let can_rise = |by: &usize| hunk.start >= *by && text[hunk.start - by] == text[hunk.end - by];
    let can_sink = |by: &usize| text.get(hunk.end + by) == Some(&text[hunk.start + by]);
    let (up, down) = ((1..=above).take_while(can_rise), (0..below).take_while(can_sink));
    let oddness = |shift: &isize| {
        let Range { start, end } = shifted(&hunk, *shift);
        let is_apart = start == 0 || is_blank(text[start]) || is_blank(text[start - 1]);
        let first = text[start..end].iter().take(8).find(|line| !is_blank(line));
        (!is_apart, first.map_or(0, |line| blanks(line).len()), !is_blank(text[start]), -shift)
    };
    (-(up.count() as isize)..=down.count() as isize).min_by_key(oddness).unwrap_or(0)
}

fn shifted(range: &Range<usize>, by: isize) -> Range<usize> {
    range.start.saturating_add_signed(by)..range.end.saturating_add_signed(by)
}

/// Two hunks that change the same lines: ours, and then theirs.
pub(super) type Conflict<'a> = [Hunk<'a>; 2];

pub(super) fn merge<'a>(
    base: &[&'a [u8]],
    ours: &[&'a [u8]],
    theirs: &[&'a [u8]],
    is_elsewhere: impl Fn(&[u8]) -> bool,
) -> Result<Vec<u8>, Vec<Conflict<'a>>> {
    let (mut ours, mut theirs) = (hunks(base, ours), hunks(base, theirs));
    if ours.len() == theirs.len()
        && ours.iter().zip(&theirs).all(|(a, b)| a.old == b.old && a.new == b.new)
    {
        theirs.clear();
    }
    follow_moves(base, &mut ours, &mut theirs);
    follow_moves(base, &mut theirs, &mut ours);
    let mut all = Vec::from_iter(ours.into_iter().map(|hunk| (hunk, true)));
    all.extend(theirs.into_iter().map(|hunk| (hunk, false)));
    let indent = |hunk: &Hunk| hunk.new.iter().find(|it| !is_blank(it)).map(|it| blanks(it).len());
    all.sort_by_key(|(hunk, _)| (hunk.old.start, hunk.old.end, Reverse(indent(hunk))));
    let (mut kept, mut conflicts) = (Vec::<Hunk>::new(), Vec::new());
    for (hunk, is_ours) in all {
        match kept.last_mut() {
            Some(last) if last.old == hunk.old && last.new == hunk.new && !hunk.new.is_empty() => {}
            Some(last) if last.old == hunk.old && hunk.old.is_empty() => {
                let extends = |long: &[_], short| long.starts_with(short) || long.ends_with(short);
                if extends(&hunk.new, &last.new) {
                    *last = hunk;
                } else if !extends(&last.new, &hunk.new) {
                    kept.push(hunk);
                }
            }
            Some(last) if hunk.old.start < last.old.end => {
                let both = base[hunk.old.start..last.old.end.min(hunk.old.end)]
                    .iter()
                    .map(|it| it.trim_ascii());
                let is_gone = || {
                    both.max_by_key(|line| line.len())
                        .is_none_or(|it| it.is_empty() || !is_elsewhere(it))
                };
                if last.new.is_empty() && hunk.new.is_empty() && is_gone() {
                    last.old.end = last.old.end.max(hunk.old.end);
                } else {
                    conflicts.push(if is_ours {
                        [hunk, last.clone()]
                    } else {
                        [last.clone(), hunk]
                    });
                }
            }
            _ => kept.push(hunk),
        }
    }
    if conflicts.is_empty() { Ok(join(&apply(base, 0..base.len(), &kept))) } else { Err(conflicts) }
}

fn apply<'a>(base: &[&'a [u8]], range: Range<usize>, hunks: &[Hunk<'a>]) -> Vec<&'a [u8]> {
    let (mut result, mut done) = (Vec::new(), range.start);
    for hunk in hunks {
        result.extend(base[done..hunk.old.start].iter().chain(&hunk.new));
        done = hunk.old.end;
    }
    result.extend(&base[done..range.end]);
    result
}

fn join(lines: &[&[u8]]) -> Vec<u8> {
    let mut text = Vec::new();
    for line in lines {
        text.extend(text.last().is_some_and(|&last| last != b'\n').then_some(b'\n'));
        text.extend(*line);
    }
    text
}

fn follow_moves<'a>(base: &[&'a [u8]], mover: &mut [Hunk<'a>], other: &mut Vec<Hunk<'a>>) {
    let mut deleted = HashMap::new();
    for hunk in mover.iter().filter(|hunk| hunk.new.is_empty()) {
        let block = shifted(&inked(&base[hunk.old.clone()]), hunk.old.start as isize);
        deleted.insert(&base[block.clone()], block);
    }
    for hunk in mover.iter_mut().filter(|hunk| hunk.old.is_empty()) {
        let copy = inked(&hunk.new);
        let block = deleted.get(&hunk.new[copy.clone()]).filter(|it| !it.is_empty()).cloned();
        let Some(block) = block else { continue };
        deleted.remove(&base[block.clone()]);
        let is_inside = |it: &mut Hunk| {
            let Range { start, end } = it.old;
            block.start <= start && end <= block.end && start < block.end && block.start < end
        };
        let inside: Vec<_> = other.extract_if(.., is_inside).collect();
        hunk.new.splice(copy, apply(base, block, &inside));
    }
}

/// The lines from the first that has ink to the last.
fn inked(lines: &[&[u8]]) -> Range<usize> {
    let end = lines.iter().rposition(|line| !is_blank(line)).map_or(0, |last| last + 1);
    lines.iter().position(|line| !is_blank(line)).unwrap_or(0)..end
}
