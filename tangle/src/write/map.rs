// Tangled from web/tangle/write/map.web.

use std::ops::Range;

use crate::model::SectionNumber;
use crate::source::{Source, Span};

/// Leads from the bytes of a tangled file back to its web.
#[derive(Clone, Debug, Default)]
pub struct LineMap {
    pub(crate) segments: Vec<Segment>,
    pub(crate) expansions: Vec<Expansion>,
}

#[derive(Clone, Debug)]
pub(crate) struct Segment {
    pub(crate) output: Range<u32>,
    pub(crate) source: Span,
    pub(crate) expansion: u32,
}

#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "untangle"), allow(dead_code))]
pub(crate) struct Expansion {
    pub(crate) section: SectionNumber,
    pub(crate) parent: Option<u32>,
    pub(crate) used_at: Option<Span>,
    /// The blanks that this use adds to those of its parent.
    pub(crate) indent: Span,
    pub(crate) output: Range<u32>,
}

impl LineMap {
    /// The source of the byte at `offset`, up to the end of the run that was copied with it, and
    /// the section that holds it.
    pub fn span_at(&self, offset: usize) -> Option<(Span, SectionNumber)> {
        let index = self.segments.partition_point(|segment| segment.output.end as usize <= offset);
        let segment = self.segments.get(index)?;
        let skipped = (offset as u32).saturating_sub(segment.output.start);
        let span = Span { start: segment.source.start + skipped, end: segment.source.end };
        Some((span, self.expansions[segment.expansion as usize].section))
    }

    /// Each run that was copied, in the order of the file: its bytes there, and its source.
    #[doc(hidden)]
    pub fn runs(&self) -> impl Iterator<Item = (Range<usize>, Span)> {
        self.segments.iter().map(|it| (it.output.start as usize..it.output.end as usize, it.source))
    }

    /// The first place in the file to which the source's byte at `offset` was copied.
    #[doc(hidden)]
    pub fn offset_of(&self, offset: u32) -> Option<usize> {
        let (output, source) =
            self.runs().find(|(_, span)| (span.start..span.end).contains(&offset))?;
        Some(output.start + (offset - source.start) as usize)
    }
}

#[derive(Default)]
pub(crate) struct Mapped {
    pub(crate) bytes: Vec<u8>,
    pub(crate) map: LineMap,
    /// The innermost expansion that is open.
    pub(crate) expansion: Option<u32>,
}

impl Mapped {
    /// Adds text that is not in the web.
    pub(crate) fn write(&mut self, text: &[u8]) {
        self.bytes.extend_from_slice(text);
    }

    /// Adds text of the section that is open.
    pub(crate) fn copy(&mut self, source: &Source, span: Span) {
        let start = self.bytes.len() as u32;
        self.write(source.slice(span));
        let (output, expansion) = (start..self.bytes.len() as u32, self.expansion.unwrap_or(0));
        self.map.segments.push(Segment { output, source: span, expansion });
    }

    /// Opens a section. `used` is the name that brought it in, and the blanks that it adds.
    pub(crate) fn begin_section(&mut self, section: SectionNumber, used: Option<(Span, Span)>) {
        let here = self.bytes.len() as u32;
        let parent = self.expansion.replace(self.map.expansions.len() as u32);
        let (used_at, indent) = used.unzip();
        let (indent, output) = (indent.unwrap_or_default(), here..here);
        self.map.expansions.push(Expansion { section, parent, used_at, indent, output });
    }

    pub(crate) fn end_section(&mut self) {
        if let Some(index) = self.expansion {
            let expansion = &mut self.map.expansions[index as usize];
            expansion.output.end = self.bytes.len() as u32;
            self.expansion = expansion.parent;
        }
    }

    /// Removes the line feed that ends what was written from `start` on, and says how much work that was.
    pub(crate) fn take_back_line_feed(&mut self, start: usize) -> usize {
        self.bytes.pop();
        let end = self.bytes.len() as u32;
        self.map.segments.pop_if(|last| last.output.start == end);
        let expansions = self.map.expansions.iter_mut().rev();
        let mut count = 0;
        for Expansion { output, .. } in
            expansions.take_while(|it| it.output.start as usize >= start)
        {
            *output = output.start.min(end)..output.end.min(end);
            count += 1;
        }
        count
    }
}

/// `text` with up to `added` blanks taken from the head of each line, the first only if it `starts_line`.
#[doc(hidden)]
pub fn unindented(text: &str, added: usize, starts_line: bool) -> String {
    let lines = text.split_inclusive('\n').enumerate().map(|(number, line)| {
        let most = if number > 0 || starts_line { added } else { 0 };
        &line[line.bytes().take(most).take_while(|byte| b" \t".contains(byte)).count()..]
    });
    lines.collect()
}
