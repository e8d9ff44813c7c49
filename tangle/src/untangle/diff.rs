// Tangled from web/tangle/untangle/diff.web.

use std::fmt::Write;
use std::hash::Hash;
use std::ops::Range;
use std::time::{Duration, Instant};

use foldhash::HashMap;
use similar::algorithms::{Capture, Compact, Replace, myers, patience};
use similar::{DiffOp, DiffTag, group_diff_ops};

#[derive(Clone, Copy)]
pub(super) enum Way {
    Patience,
    Fewest,
    /// As `Fewest`, but settling for a coarser answer at that time.
    FewestUntil(Instant),
}

fn diff_numbers(way: Way, old: &[usize], new: &[usize]) -> Vec<DiffOp> {
    let mut steps = Compact::new(Replace::new(Capture::new()), old, new);
    let (olds, news) = (0..old.len(), 0..new.len());
    let Ok(()) = match way {
        Way::Patience => patience::diff_deadline(&mut steps, old, olds, new, news, None),
        Way::Fewest => myers::diff_deadline(&mut steps, old, olds, new, news, None),
        Way::FewestUntil(end) => myers::diff_deadline(&mut steps, old, olds, new, news, Some(end)),
    };
    steps.into_inner().into_inner().into_ops()
}

pub(super) fn diff<T: Hash + Eq>(way: Way, old: &[T], new: &[T]) -> Vec<DiffOp> {
    let mut numbers = HashMap::default();
    let [old, new] = [old, new].map(|items| {
        let number = |item| {
            let next = numbers.len();
            *numbers.entry(item).or_insert(next)
        };
        Vec::from_iter(items.iter().map(number))
    });
    diff_numbers(way, &old, &new)
}

/// Each stretch of `old` that changed, with the stretch of `new` that took its place.
pub fn changed_lines(old: &[&str], new: &[&str]) -> Vec<(Range<usize>, Range<usize>)> {
    let steps = diff(Way::FewestUntil(Instant::now() + Duration::from_millis(200)), old, new);
    let changes = steps.iter().filter(|step| step.tag() != DiffTag::Equal);
    changes.map(|step| (step.old_range(), step.new_range())).collect()
}

/// The changes from `old` to `new`, with three lines of context.
pub fn unified_diff(name: &str, old: &str, new: &str) -> String {
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.split_inclusive('\n')));
    let mut out = format!("--- {name}\n+++ {name}\n");
    for group in group_diff_ops(diff(Way::Fewest, &old, &new), 3) {
        let (first, last) = (group[0], group[group.len() - 1]);
        let from = extent(first.old_range().start..last.old_range().end);
        let to = extent(first.new_range().start..last.new_range().end);
        let _ = writeln!(out, "@@ -{from} +{to} @@");
        for (tag, from, to) in group.iter().map(DiffOp::as_tag_tuple) {
            if tag == DiffTag::Equal {
                mark(&mut out, ' ', &old[from]);
            } else {
                mark(&mut out, '-', &old[from]);
                mark(&mut out, '+', &new[to]);
            }
        }
    }
    out
}

fn extent(lines: Range<usize>) -> String {
    match lines.len() {
        0 => format!("{},0", lines.start),
        1 => lines.end.to_string(),
        count => format!("{},{count}", lines.start + 1),
    }
}

fn mark(out: &mut String, sign: char, lines: &[&str]) {
    for line in lines {
        let end = if line.ends_with('\n') { "" } else { "\n\\ No newline at end of file\n" };
        let _ = write!(out, "{sign}{line}{end}");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diff_is_written_as_patch_reads_it() {
        let body = |old, new| unified_diff("a", old, new).replace("--- a\n+++ a\n", "");
        assert_eq!(
            body("flour\nmilk\nflour\n", "flour\neggs\nsugar\n"),
            "@@ -1,3 +1,3 @@\n flour\n-milk\n-flour\n+eggs\n+sugar\n"
        );
        assert_eq!(body("", "x"), "@@ -0,0 +1 @@\n+x\n\\ No newline at end of file\n");
    }
}
