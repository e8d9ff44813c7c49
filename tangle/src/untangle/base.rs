// Tangled from web/tangle/untangle/base.web.

use std::borrow::Cow;

use super::lines::{Conflict, Hunk, hunks, lines, merge};
use super::text::distance;
use crate::model::Web;
use crate::source::{Diagnostic, Severity, limits, text_of};
use crate::write::{File, strip_line_directives};

/// A tangled file that somebody has changed.
#[derive(Clone, Debug, Default)]
pub struct Edit {
    /// What it holds now.
    pub text: Vec<u8>,
    /// What it held before, newest first, back to the last edit that was taken from it. With none, `text`
    /// replaces whatever the web says.
    pub written: Vec<Vec<u8>>,
}

pub(super) fn reconcile(
    web: &Web,
    file: &File,
    edit: &Edit,
    is_elsewhere: &dyn Fn(&[u8]) -> bool,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>, Vec<Diagnostic>> {
    let text = strip_line_directives(web, &edit.text);
    let written: Vec<_> = edit.written.iter().map(|it| strip_line_directives(web, it)).collect();
    let Some((base, older)) = written.split_first() else { return Ok(text.into_owned()) };
    let (ours, theirs) = (lines(&file.bytes), lines(&text));
    if let Some(opened) = stale_base(base, older, &text) {
        let opened = lines(opened);
        let both = merge(&opened, &ours, &theirs, is_elsewhere).ok().filter(|_| opened != theirs);
        let newer = hunks(&opened, &ours);
        let (path, undone) = (file.path.display(), newer.iter().flat_map(|hunk| &hunk.new));
        let (what, note) = match both {
            Some(_) => {
                ("would undo", "both edits are kept; to undo this one, change the web".into())
            }
            None => ("undoes", quote("the web had", undone.copied(), usize::MAX)),
        };
        let message =
            format!("{path} was saved from an older copy, which {what} a newer edit of the web");
        let mut warning = at_line(web, file, newer.first().map_or(0, |hunk| hunk.at), message);
        warning.severity = Severity::Warning;
        warnings.push(warning.with_note(note));
        if let Some(both) = both {
            return Ok(both);
        }
    }
    let base = lines(base);
    let show = |conflict: &Conflict| explain(web, file, &base, conflict);
    merge(&base, &ours, &theirs, is_elsewhere)
        .map_err(|conflicts| conflicts.iter().take(limits::DIAGNOSTICS).map(show).collect())
}

fn stale_base<'a>(newest: &[u8], older: &'a [Cow<[u8]>], text: &[u8]) -> Option<&'a [u8]> {
    if older.is_empty() {
        return None;
    }
    let (newest_lines, text_lines) = (lines(newest), lines(text));
    let edits = hunks(&newest_lines, &text_lines);
    let size = |hunks: &[Hunk]| hunks.iter().map(|it| it.old.len() + it.new.len()).sum::<usize>();
    let cost = |from: &[u8]| (distance(from, text), size(&hunks(&lines(from), &text_lines)));
    let is_edited = |change: &Hunk| {
        let next = edits.get(edits.partition_point(|edit| edit.old.end < change.old.start));
        next.is_some_and(|edit| edit.old.start <= change.old.end)
    };
    let lacks_all_since = |old: &&[u8]| hunks(&newest_lines, &lines(old)).iter().all(is_edited);
    let candidates = older.iter().map(|old| &**old).filter(lacks_all_since);
    let (least, nearest) = candidates.map(|old| (cost(old), old)).min_by_key(|it| it.0)?;
    (least < (distance(newest, text), size(&edits))).then_some(nearest)
}

fn explain(web: &Web, file: &File, base: &[&[u8]], [ours, theirs]: &Conflict) -> Diagnostic {
    const MOST_LINES: usize = 20;
    let place = format!("{}:{}", file.path.display(), theirs.at + 1);
    let both = ours.old.start.min(theirs.old.start)..ours.old.end.max(theirs.old.end);
    at_line(web, file, ours.at, format!("{place} and its web have both changed, in the same lines"))
        .with_note(quote("it was", base[both].iter().copied(), MOST_LINES))
        .with_note(quote("the web has", ours.new.iter().copied(), MOST_LINES))
        .with_note(quote("the file has", theirs.new.iter().copied(), MOST_LINES))
        .with_note(
            "make them agree, or let one win: `untangle --force` the file, `build --force` the web",
        )
}

fn quote<'a>(caption: &str, lines: impl Iterator<Item = &'a [u8]>, most: usize) -> String {
    let mut lines = lines.map(|line| format!("\n    {}", text_of(line.trim_ascii_end())));
    let quoted: String = lines.by_ref().take(most).collect();
    match lines.count() {
        0 if quoted.is_empty() => {
            format!("{caption} nothing there: the lines were deleted or moved")
        }
        0 => format!("{caption}{quoted}"),
        more => format!("{caption}{quoted}\n    and {more} more lines"),
    }
}

fn at_line(web: &Web, file: &File, line: usize, message: String) -> Diagnostic {
    let lines = lines(&file.bytes);
    let start = lines.iter().take(line.min(lines.len().saturating_sub(1))).map(|it| it.len()).sum();
    match file.map.span_at(start) {
        Some((span, _)) => web.source().error(span, message),
        None => Diagnostic::error(message),
    }
}
