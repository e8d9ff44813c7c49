// Tangled from web/tangle/untangle/patch.web.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use similar::DiffTag;

use super::diff::{Way, diff};
use crate::model::{Code, SectionNumber, Web};
use crate::source::decode::{from_utf16, utf16_order};
use crate::source::{Diagnostic, Span, text_of};

/// The contents of some files, by path.
pub type Texts = BTreeMap<PathBuf, Vec<u8>>;

/// The code of one use of a section, as it is cut from the old text and from the new.
pub(super) struct Version {
    pub(super) old: Vec<u8>,
    pub(super) new: Vec<u8>,
    pub(super) indent: usize,
    pub(super) place: Span,
}

#[derive(Default)]
struct Patch {
    removed: BTreeSet<u32>,
    /// The lines to put after each line, or after line 0.
    added: BTreeMap<u32, Vec<Vec<u8>>>,
    /// Whether the reader kept carriage returns, so that only line feeds were counted.
    keeps_returns: bool,
}

#[derive(Default)]
pub(super) struct Patches(BTreeMap<PathBuf, Patch>);

impl Patches {
    pub(super) fn of(web: &Web, changes: &BTreeMap<SectionNumber, Version>) -> Self {
        let mut patches = Self::default();
        for (&section, version) in changes {
            web.section(section)
                .code
                .iter()
                .for_each(|code| compare(web, code, version, &mut patches));
        }
        patches
    }

    fn patch(&mut self, web: &Web, path: PathBuf) -> &mut Patch {
        let keeps_returns = || web.source().text().contains(&b'\r');
        self.0
            .entry(path)
            .or_insert_with(|| Patch { keeps_returns: keeps_returns(), ..Patch::default() })
    }

    pub(super) fn apply(
        self,
        mut load: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    ) -> Result<Texts, Vec<Diagnostic>> {
        let mut texts = Texts::new();
        for (path, patch) in self.0 {
            let old = load(&path).map_err(|error| {
                vec![Diagnostic::error(format!("cannot read {}: {error}", path.display()))]
            })?;
            let new = patch.rewrite(&old);
            if new != old {
                texts.insert(path, new);
            }
        }
        Ok(texts)
    }

    /// Replaces whole lines of the source, unless one of them is not in the web's own file.
    pub(super) fn replace_own(&mut self, web: &Web, old: Range<usize>, new: &[u8]) -> Option<()> {
        let source = web.source();
        let number = |at: usize| {
            Some(source.line_at(at as u32)).filter(|it| it.0 == web.path()).map(|it| it.1)
        };
        let above = old.start.checked_sub(1).map_or(Some(0), number)?;
        let patch = self.patch(web, web.path().to_owned());
        for end in memchr::memchr_iter(b'\n', &source.text()[old.clone()]) {
            patch.removed.insert(number(old.start + end)?);
        }
        let lines = new.split_inclusive(|&byte| byte == b'\n');
        let lines = lines.map(|line| line.strip_suffix(b"\n").unwrap_or(line).to_vec());
        patch.added.entry(above).or_default().extend(lines);
        Some(())
    }

    pub(super) fn extend(&mut self, more: Self) {
        for (path, Patch { removed, added, keeps_returns }) in more.0 {
            let patch = self.0.entry(path).or_default();
            patch.keeps_returns |= keeps_returns;
            patch.removed.extend(removed);
            added
                .into_iter()
                .for_each(|(after, lines)| patch.added.entry(after).or_default().extend(lines));
        }
    }
}

fn compare(web: &Web, code: &Code, version: &Version, patches: &mut Patches) {
    let source = web.source();
    let before = &source.text()[..code.body.start as usize];
    let head = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    let start = code.body.start - head.len() as u32;
    let written = lines(
        b"",
        source.slice(Span { start, end: code.body.end }).strip_suffix(b"\n").unwrap_or_default(),
    );
    let old = Some(lines(head, &version.old)).filter(|old| old.len() == written.len());
    let new = lines(head, &version.new);
    let mut starts = vec![start];
    written.iter().for_each(|line| starts.push(starts[starts.len() - 1] + line.len() as u32 + 1));
    for change in diff(Way::Patience, old.as_ref().unwrap_or(&written), &new) {
        if change.tag() != DiffTag::Equal {
            let (replaced, mut fresh) =
                (change.old_range(), new[change.new_range()].iter().cloned());
            for line in replaced.clone() {
                let location = source.locate(starts[line]);
                let patch = patches.patch(web, location.path);
                patch.removed.insert(location.line);
                patch.added.entry(location.line).or_default().extend(fresh.next());
            }
            let is_first = replaced.end == 0 && !written.is_empty();
            let location = source.locate(starts[replaced.end] - u32::from(!is_first));
            let added = &mut patches.patch(web, location.path).added;
            added.entry(location.line - u32::from(is_first)).or_default().extend(fresh);
        }
    }
}

fn lines(head: &[u8], code: &[u8]) -> Vec<Vec<u8>> {
    let text = match code.first() {
        None if head.is_empty() => return Vec::new(),
        Some(b' ' | b'\t' | b'\n' | b'@') if !head.is_empty() && !code.starts_with(b"@<") => {
            [head.trim_ascii_end(), b"\n", code].concat()
        }
        _ => [head, code].concat(),
    };
    text.split(|&byte| byte == b'\n').map(<[u8]>::to_vec).collect()
}

impl Patch {
    fn rewrite(&self, file: &[u8]) -> Vec<u8> {
        let Some((order, Ok(text))) =
            utf16_order(file).map(|order| (order, from_utf16(file, order)))
        else {
            return self.rewrite_lines(file);
        };
        let bytes = if order([1, 0]) == 1 { u16::to_le_bytes } else { u16::to_be_bytes };
        text_of(&self.rewrite_lines(&text)).encode_utf16().flat_map(bytes).collect()
    }

    fn rewrite_lines(&self, file: &[u8]) -> Vec<u8> {
        let (mark, text) =
            file.split_at(if file.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 });
        let is_end = |byte: &u8| b"\r\n".contains(byte);
        let goes_on =
            |a: &u8, b: &u8| !is_end(a) || *a == b'\r' && (*b == b'\n' || self.keeps_returns);
        let lines: Vec<_> = text.chunk_by(goes_on).collect();
        let end_of =
            |line: &[u8]| [&b"\r\n"[..], b"\r", b"\n"].into_iter().find(|end| line.ends_with(end));
        let mut end = lines.first().and_then(|line| end_of(line)).unwrap_or(b"\n");
        let mut new = mark.to_vec();
        for (number, line) in (0..).zip([&[][..]].into_iter().chain(lines)) {
            end = end_of(line).unwrap_or(end);
            if number > 0 && !self.removed.contains(&number) {
                new.extend(
                    [line, if line.last().is_some_and(is_end) { b"" } else { end }].concat(),
                );
            }
            self.added.get(&number).into_iter().flatten().for_each(|line| {
                new.extend([&line[..], if line.ends_with(b"\r") { b"\n" } else { end }].concat())
            });
        }
        if !text.last().is_some_and(is_end) && new.ends_with(end) {
            new.truncate(new.len() - end.len());
        }
        new
    }
}
