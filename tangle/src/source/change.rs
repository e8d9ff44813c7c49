// Tangled from web/tangle/source/change.web.

use super::decode::text_of;
use super::diagnostic::Diagnostic;
use super::findings::{Findings, Stops};
use super::lines::{Files, Line, LineSyntax};

pub(super) struct Change<'a> {
    pub(super) old: &'a [Line],
    pub(super) new: &'a [Line],
}

pub(super) fn changes<'a>(
    lines: &'a [Line],
    syntax: &dyn LineSyntax,
    files: &Files,
    findings: &mut Findings,
) -> Vec<Change<'a>> {
    let marked = |(index, line)| Some((syntax.marker(files.text(line))?, index));
    let markers: Vec<(char, usize)> = lines.iter().enumerate().filter_map(marked).collect();
    let mut changes = Vec::new();
    for group in markers.chunk_by(|_, &(next, _)| next != 'x') {
        let (fault, index) = match *group {
            [('x', x), ('y', y), ('z', z), ref rest @ ..] => {
                let first =
                    (x + 1..y).find(|&index| !files.text(&lines[index]).trim_ascii().is_empty());
                changes.extend(
                    first.map(|first| Change { old: &lines[first..y], new: &lines[y + 1..z] }),
                );
                match (first, rest.first()) {
                    (None, _) => ("this change has no lines to match", x),
                    (_, Some(&(_, stray))) => ("this marker has no `@x` before it", stray),
                    _ => continue,
                }
            }
            [('x', x), ('y', _), ..] => ("this change has no `@z`", x),
            [('x', x), ..] => ("this change has no `@y`", x),
            [(_, stray), ..] => ("this marker has no `@x` before it", stray),
            [] => continue,
        };
        findings.error(|| files.error(&lines[index], fault));
    }
    let is_remark = |index: usize| {
        let earlier = &markers[..markers.partition_point(|&(_, at)| at <= index)];
        earlier.last().is_none_or(|&(marker, _)| marker == 'z')
    };
    let looks_like_x = |line| syntax.marker(files.text(line).trim_ascii_start()) == Some('x');
    for (_, line) in
        lines.iter().enumerate().filter(|&(at, line)| looks_like_x(line) && is_remark(at))
    {
        findings.add(Stops::Neither, || {
            files.error(line, "this `@x` is indented, and so opens no change")
        });
    }
    changes
}

/// The lines of `web` as the change file `lines` leaves them.
pub(crate) fn apply(
    web: &[Line],
    lines: &[Line],
    syntax: &dyn LineSyntax,
    files: &Files,
    findings: &mut Findings,
) -> Vec<Line> {
    let mut result = Vec::with_capacity(web.len() + lines.len());
    let mut done = 0;
    for change in changes(lines, syntax, files, findings) {
        let place = (done..web.len()).find(|&at| same(&web[at], &change.old[0], files));
        match place.filter(|&at| agreement(&web[at..], change.old, files) == change.old.len()) {
            Some(at) => {
                result.extend_from_slice(&web[done..at]);
                replace(&mut result, &change, syntax, files);
                done = at + change.old.len();
            }
            None => findings.error(|| mismatch(web, done, place, change.old, files)),
        }
    }
    result.extend_from_slice(&web[done..]);
    result
}

pub(super) fn same(a: &Line, b: &Line, files: &Files) -> bool {
    files.text(a).trim_ascii_end() == files.text(b).trim_ascii_end()
}

/// How many lines of `old` stand at the start of `web`.
fn agreement(web: &[Line], old: &[Line], files: &Files) -> usize {
    web.iter().zip(old).take_while(|(a, b)| same(a, b, files)).count()
}

pub(super) fn mark_replaced(
    result: &mut [Line],
    change: &Change,
    syntax: &dyn LineSyntax,
    files: &Files,
) {
    let on_boundary = |lines: &[Line]| {
        let first =
            lines.iter().map(|line| files.text(line).trim_ascii()).find(|text| !text.is_empty());
        first.is_some_and(|line| syntax.opens_section(line))
    };
    if let Some(last) = result.last_mut() {
        last.origin.precedes_change |= !(on_boundary(change.old) && on_boundary(change.new));
    }
}

fn replace(result: &mut Vec<Line>, change: &Change, syntax: &dyn LineSyntax, files: &Files) {
    mark_replaced(result, change, syntax, files);
    result.extend(change.new.iter().map(|&(mut line)| {
        line.origin.is_new = true;
        line
    }));
}

fn mismatch(
    web: &[Line],
    done: usize,
    place: Option<usize>,
    old: &[Line],
    files: &Files,
) -> Diagnostic {
    let error = Diagnostic::error("this change does not match the web");
    let whole = (0..web.len()).find(|&at| agreement(&web[at..], old, files) == old.len());
    let Some(at) = place.or(whole).or_else(|| nearest(web, old, files)) else {
        return error.with_label(files.label(
            &old[0],
            0..usize::MAX,
            "no line of the web is like this one",
        ));
    };
    let agreed = agreement(&web[at..], old, files);
    let error = match (old.get(agreed), web.get(at + agreed)) {
        (Some(wanted), Some(found)) => {
            let pairs = files.text(wanted).iter().zip(files.text(found));
            let parting = pairs.take_while(|(a, b)| a == b && a.is_ascii()).count()..usize::MAX;
            error
                .with_label(files.label(wanted, parting.clone(), "the first line that differs"))
                .with_label(files.label(found, parting, "the nearest place in the web has this"))
        }
        (Some(wanted), None) => {
            error.with_label(files.label(wanted, 0..usize::MAX, "the web ends before this line"))
        }
        (None, _) => error
            .with_label(files.label(
                &old[0],
                0..usize::MAX,
                "this is looked for after the previous change",
            ))
            .with_label(files.label(&web[at], 0..usize::MAX, "but it stands here")),
    };
    match whole {
        Some(at) if at < done => error.with_note("changes must come in the order of the web, and must not overlap"),
        Some(at) => error
            .with_label(files.label(&web[at], 0..usize::MAX, "the whole change would match here"))
            .with_note("a change goes where its first line first matches; begin it with a line that is rarer"),
        None => error,
    }
}

fn nearest(web: &[Line], old: &[Line], files: &Files) -> Option<usize> {
    let opening = |line| {
        let text = files.text(line).trim_ascii();
        &text[..text.len().min(80)]
    };
    let (wanted, ceiling) = (text_of(opening(&old[0])), ceiling(opening(&old[0])));
    let (mut best, mut place) = (0.3, None);
    for (at, line) in web.iter().enumerate() {
        let following = agreement(&web[at + 1..], &old[1..old.len().min(9)], files) as f64 / 2.0;
        if following + ceiling(opening(line)) > best {
            let score = following + strsim::sorensen_dice(&wanted, &text_of(opening(line)));
            if score > best {
                (best, place) = (score, Some(at));
            }
        }
    }
    place
}

/// A bound on the likeness of any line to `wanted`.
fn ceiling(wanted: &[u8]) -> impl Fn(&[u8]) -> f64 {
    fn pairs(text: &[u8]) -> impl Iterator<Item = usize> {
        let marks = text.iter().filter(|byte| !matches!(byte, b' ' | b'\t'..=b'\r'));
        marks
            .scan(0, |pair, &byte| {
                *pair = (*pair << 8 | usize::from(byte)) & 0xffff;
                Some(*pair)
            })
            .skip(1)
    }
    let mut has = vec![false; 1 << 16];
    pairs(wanted).for_each(|pair| has[pair] = true);
    let length = pairs(wanted).count();
    move |line| {
        let count = |(all, shared), pair: usize| (all + 1, shared + usize::from(has[pair]));
        let (all, shared) = pairs(line).fold((length, 0), count);
        if all == 0 || !line.is_ascii() || !wanted.is_ascii() {
            1.0
        } else {
            2.0 * shared as f64 / all as f64
        }
    }
}
