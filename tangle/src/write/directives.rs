// Tangled from web/tangle/write/directives.web.

use std::borrow::Cow;
use std::path::Path;

use super::files::File;
use crate::language::{Class, Languages};
use crate::model::Web;

const C_FAMILY: &str = "c h i cc cpp cxx c++ C hh hpp hxx h++ H inl ipp tpp m mm cu cuh";

/// Adds `#line` to a file of the C family. The webs' paths are written without the prefix `base`.
pub(crate) fn add_line_directives(web: &Web, file: &mut File, base: &Path) {
    let is_c = |extension| C_FAMILY.split(' ').any(|known| extension == known);
    if !file.path.extension().is_some_and(is_c) {
        return;
    }
    let (mut bytes, mut done) = (Vec::with_capacity(file.bytes.len()), 0);
    let mut shifts = vec![(0, 0)];
    for (at, path, line) in needed(web, file) {
        bytes.extend_from_slice(&file.bytes[done..at]);
        let path = quoted(path.strip_prefix(base).unwrap_or(path));
        bytes.extend_from_slice(format!("#line {line} \"{path}\"\n").as_bytes());
        shifts.push((at as u32, (bytes.len() - at) as u32));
        done = at;
    }
    bytes.extend_from_slice(&file.bytes[done..]);
    file.bytes = bytes;
    let moved = |at: u32| at + shifts[shifts.partition_point(|&(from, _)| from <= at) - 1].1;
    let segments = file.map.segments.iter_mut().map(|segment| &mut segment.output);
    for range in segments.chain(file.map.expansions.iter_mut().map(|it| &mut it.output)) {
        let end = if range.start < range.end { moved(range.end - 1) + 1 } else { moved(range.end) };
        *range = moved(range.start)..end;
    }
}

fn quoted(path: &Path) -> String {
    path.to_string_lossy().replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n")
}

/// Each offset that needs a directive, with the file and line that it should give.
fn needed<'w>(web: &'w Web, file: &File) -> Vec<(usize, &'w Path, u32)> {
    let mut allowed = allowed_offsets(&file.bytes).into_iter().peekable();
    let (mut needed, mut expected, mut at) = (Vec::new(), None, 0);
    for line in file.bytes.split_inclusive(|&byte| byte == b'\n') {
        let text = line.trim_ascii_start();
        if allowed.next_if_eq(&at).is_some()
            && !text.is_empty()
            && let Some((span, _)) = file.map.span_at(at + line.len() - text.len())
            && let (path, number) = web.source.line_at(span.start)
            && expected.replace((path, number)) != Some((path, number))
        {
            needed.push((at, path, number));
        }
        let directive = text.strip_prefix(b"#").unwrap_or_default().trim_ascii_start();
        let ends_branch = directive.starts_with(b"el") || directive.starts_with(b"endif");
        expected = expected.filter(|_| !ends_branch).map(|(path, number)| (path, number + 1));
        at += line.len();
    }
    needed
}

fn allowed_offsets(text: &[u8]) -> Vec<usize> {
    let language = Languages::default().named("c++").expect("C++ is shipped");
    let is_continued =
        |at: usize| text[..at].iter().rfind(|byte| !b" \t".contains(byte)) == Some(&b'\\');
    let breaks = language.highlight(text).into_iter().filter(|(class, range)| {
        *class == Class::Space && text[range.start] == b'\n' && !is_continued(range.start)
    });
    let first = (!text.starts_with(b"#!")).then_some(0);
    first.into_iter().chain(breaks.map(|(_, range)| range.end)).collect()
}

/// A tangled file of `web`, less the `#line` directives that tangling added.
#[doc(hidden)]
pub fn strip_line_directives<'t>(web: &Web, text: &'t [u8]) -> Cow<'t, [u8]> {
    let is_ours = |line: &[u8]| {
        named_path(line).is_some_and(|named| web.source.files().any(|path| path.ends_with(&named)))
    };
    let lines = || text.split_inclusive(|&byte| byte == b'\n');
    if !lines().any(is_ours) {
        return text.into();
    }
    lines().filter(|line| !is_ours(line)).flatten().copied().collect()
}

fn named_path(line: &[u8]) -> Option<String> {
    let rest = line.trim_ascii().strip_prefix(b"#")?.trim_ascii_start().strip_prefix(b"line ")?;
    let (number, path) = str::from_utf8(rest).ok()?.strip_suffix('"')?.split_once(" \"")?;
    number.trim().parse::<u32>().ok().filter(|_| !path.is_empty())?;
    let parts = path.split("\\\\").map(|part| part.replace("\\\"", "\"").replace("\\n", "\n"));
    Some(parts.collect::<Vec<_>>().join("\\"))
}
