// Tangled from web/weave/origin.web.
use std::ops::Range;

use webware_tangle::{Diagnostic, SectionNumber, Span};

pub(crate) use crate::book::Origin;

impl Origin<'_> {
    fn point(
        self,
        diagnostic: &mut Diagnostic,
        section: Option<SectionNumber>,
        find: impl Fn(&[u8]) -> Option<Range<usize>>,
    ) {
        match self {
            Self::Web(web) => {
                let whole = Span { start: 0, end: web.source().text().len() as u32 };
                let within = section.map_or(whole, |number| web.section(number).span);
                let found = find(web.source().slice(within))
                    .unwrap_or(0..usize::from(within.end > within.start));
                let [start, end] = [found.start, found.end].map(|at| within.start + at as u32);
                diagnostic.labels.push(web.source().label(Span { start, end }, ""));
            }
            Self::Page(page) => {
                let before = &page.text[..find(page.text.as_bytes()).map_or(0, |it| it.start)];
                let line = before.matches('\n').count() + 1;
                diagnostic.notes.push(format!("in {}:{line}", page.path.display()));
            }
        }
    }

    pub(crate) fn blame(
        self,
        diagnostic: &mut Diagnostic,
        section: Option<SectionNumber>,
        suspect: &str,
    ) {
        self.point(diagnostic, section, |text| {
            find(text, suspect).map(|at| at..at + suspect.len())
        });
    }

    /// Points at the character at `offset` of `block`.
    pub(crate) fn blame_within(
        self,
        diagnostic: &mut Diagnostic,
        section: Option<SectionNumber>,
        block: &str,
        offset: usize,
    ) {
        let start = block[..offset].rfind('\n').map_or(0, |at| at + 1);
        let line = block[start..].lines().next().unwrap_or_default();
        let length = block[offset..]
            .lines()
            .next()
            .and_then(|it| it.chars().next())
            .map_or(0, char::len_utf8);
        self.point(diagnostic, section, |text| {
            let whole = find(text, block).map(|at| at + offset);
            let at =
                whole.or_else(|| find(text, line).map(|at| at + line.len().min(offset - start)))?;
            Some(at..at + length)
        });
    }
}

fn find(text: &[u8], suspect: &str) -> Option<usize> {
    memchr::memmem::find(text, suspect.as_bytes()).filter(|_| !suspect.is_empty())
}
