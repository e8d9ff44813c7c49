// Tangled from web/tangle/untangle/surgery.web.

use std::ops::Range;

use super::notation::Notation;
use super::patch::Patches;
use crate::model::{Code, Level, Section, SectionNumber, Web};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Before,
    /// At this offset of the web, which begins a line of the section's code.
    Within(usize),
    /// After the section, and after those up to this one, which define the names that it uses.
    After(SectionNumber),
}

pub(super) fn opens_chapter(section: &Section) -> bool {
    matches!(section.level, Some(Level::Part | Level::Chapter))
}

pub(super) struct Lifted {
    above_head: Vec<u8>,
    below_head: Vec<u8>,
}

pub(super) struct Surgeon<'a> {
    web: &'a Web,
    text: &'a [u8],
    notation: Notation,
}

impl<'a> Surgeon<'a> {
    pub(super) fn new(web: &'a Web) -> Option<Self> {
        Some(Self { web, text: web.source().text(), notation: Notation::of(web.dialect())? })
    }

    /// The start of the line after the last ink before `at`.
    pub(super) fn after_ink(&self, at: usize) -> usize {
        match self.text[..at].trim_ascii_end().len() {
            0 => 0,
            ink => self.line_around(ink - 1).end,
        }
    }

    pub(super) fn line_around(&self, at: usize) -> Range<usize> {
        let start = memchr::memrchr(b'\n', &self.text[..at]).map_or(0, |found| found + 1);
        start
            ..memchr::memchr(b'\n', &self.text[at..])
                .map_or(self.text.len(), |found| at + found + 1)
    }

    fn extent(&self, section: SectionNumber) -> Range<usize> {
        let span = self.web.section(section).span.range();
        match self.notation {
            Notation::Lines => self.after_ink(span.start)..self.after_ink(span.end),
            Notation::Noweb => span,
        }
    }

    fn code(&self, section: SectionNumber) -> Option<&'a Code> {
        self.web.section(section).code.as_ref()
    }

    fn definitions(&self, section: SectionNumber) -> &'a [SectionNumber] {
        let name = self.code(section).and_then(|code| code.name);
        name.map_or(&[], |name| &self.web.name(name).definitions)
    }

    /// Where the head of `section` is, with its sign.
    fn signed_head(&self, section: SectionNumber) -> Option<Range<usize>> {
        let head = self.code(section)?.head.range();
        let sign =
            self.text[head.end..self.line_around(head.end).end].iter().position(|&it| it == b'=');
        Some(head.start..head.end + sign.map_or(0, |at| at + 1))
    }

    /// The head for another definition of the name that `section` defines.
    fn head_like(&self, section: SectionNumber, is_first: bool) -> Option<Vec<u8>> {
        let code = self.code(section)?;
        let sign = if is_first { b"=" } else { self.notation.addition() };
        Some([&self.text[code.head.range()], code.name.map_or(b"", |_| sign)].concat())
    }

    pub(super) fn replace(
        &self,
        range: Range<usize>,
        new: &[u8],
        patches: &mut Patches,
    ) -> Option<()> {
        let is_whole = |at: usize| at == 0 || self.text[at - 1] == b'\n';
        let start = self.line_around(range.start).start;
        let end = if is_whole(range.end) { range.end } else { self.line_around(range.end).end };
        let text = [&self.text[start..range.start], new, &self.text[range.end..end]].concat();
        patches.replace_own(self.web, start..end, &text)
    }

    pub(super) fn lift(&self, section: SectionNumber, patches: &mut Patches) -> Option<Lifted> {
        let (mut extent, head) = (self.extent(section), self.signed_head(section)?);
        if opens_chapter(self.web.section(section)) {
            extent.start = Some(self.after_ink(head.start)).filter(|&start| start <= head.start)?;
        }
        self.replace(extent.clone(), b"", patches)?;
        let mut above_head = self.text[extent.start..head.start].to_vec();
        if above_head.trim_ascii().is_empty() {
            above_head.extend(self.notation.opener());
        } else if self.notation == Notation::Noweb
            && !above_head.trim_ascii_start().starts_with(b"@")
        {
            above_head.splice(..0, self.notation.opener().iter().copied());
        }
        Some(Lifted { above_head, below_head: self.text[head.end..extent.end].to_vec() })
    }

    /// Makes the second definition of a name the first, if `section` was that.
    pub(super) fn pass_on_first(
        &self,
        section: SectionNumber,
        patches: &mut Patches,
    ) -> Option<()> {
        match *self.definitions(section) {
            [first, second, ..] if first == section => self.make_first(second, patches),
            _ => Some(()),
        }
    }

    pub(super) fn make_first(&self, section: SectionNumber, patches: &mut Patches) -> Option<()> {
        self.replace(self.signed_head(section)?, &self.head_like(section, true)?, patches)
    }

    pub(super) fn lift_whole(
        &self,
        section: SectionNumber,
        patches: &mut Patches,
    ) -> Option<&'a [u8]> {
        self.replace(self.extent(section), b"", patches).map(|()| &self.text[self.extent(section)])
    }

    pub(super) fn lift_code(&self, lines: Range<usize>, patches: &mut Patches) -> Option<Lifted> {
        self.replace(lines.clone(), b"", patches)?;
        let above_head = [self.notation.spacer(), self.notation.opener()].concat();
        Some(Lifted { above_head, below_head: [b"\n", &self.text[lines]].concat() })
    }

    pub(super) fn put(
        &self,
        lifted: &Lifted,
        followers: &[u8],
        (section, place): (SectionNumber, Place),
        patches: &mut Patches,
    ) -> Option<()> {
        let is_first =
            place == Place::Before && self.definitions(section).first() == Some(&section);
        let head = self.head_like(section, is_first)?;
        let text = [&lifted.above_head[..], &head, &lifted.below_head, followers].concat();
        match place {
            Place::After(last) => self.append(&text, last, patches),
            Place::Within(at) => {
                self.replace(at..at, &text, patches).and(self.split(section, at, patches))
            }
            Place::Before => {
                let (head, is_opening) =
                    (self.signed_head(section)?, opens_chapter(self.web.section(section)));
                let at = if is_opening {
                    self.after_ink(head.start)
                } else {
                    self.extent(section).start
                };
                let opener = if is_opening { self.notation.opener() } else { b"" };
                self.replace(at..at, &text, patches).filter(|()| at <= head.start)?;
                self.replace(head, &[opener, &self.head_like(section, false)?].concat(), patches)
            }
        }
    }

    pub(super) fn append(
        &self,
        text: &[u8],
        last: SectionNumber,
        patches: &mut Patches,
    ) -> Option<()> {
        let end = self.extent(last).end;
        self.replace(end..end, text, patches)
    }

    pub(super) fn split(
        &self,
        section: SectionNumber,
        at: usize,
        patches: &mut Patches,
    ) -> Option<()> {
        let head = self.head_like(section, false)?;
        self.replace(
            at..at,
            &[self.notation.spacer(), self.notation.opener(), &head, b"\n"].concat(),
            patches,
        )
    }
}
