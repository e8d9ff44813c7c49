// Tangled from web/tangle/layout.web.

use std::ops::Range;

use crate::findings::Findings;
use crate::limits::{self, Excess};
use crate::model::{SectionNumber, Web};
use crate::names::NameId;
use crate::output::{File, Target};
use crate::source::Span;

pub(crate) enum Piece {
    Text(Span),
    /// Text that the dialect made up.
    Made(Box<[u8]>),
    /// A line feed. After one that is inside a string, the next line must not be indented.
    Break {
        span: Span,
        is_quoted: bool,
    },
    Use(Use),
    Call {
        body: usize,
        span: Span,
        arguments: Vec<Vec<Piece>>,
    },
    Parameter(usize),
}

/// The code of a web, ready to be expanded.
#[derive(Default)]
pub(crate) struct Pieces {
    /// For each section, its code, which ends in a `Break` unless it is empty.
    pub(crate) sections: Vec<Vec<Piece>>,
    pub(crate) macros: Vec<Vec<Piece>>,
}

pub(crate) struct Use {
    pub(crate) name: NameId,
    pub(crate) span: Span,
    /// The blanks that begin the line of the use.
    pub(crate) indent: Span,
    pub(crate) is_alone: bool,
}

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
}

enum Task<'a> {
    /// Write these pieces, whose parameters are those of the given call.
    Pieces(&'a [Piece], Option<usize>),
    /// Write these sections, one after another.
    Sections(&'a [SectionNumber], Option<&'a Use>),
    EndSection,
    EndUse {
        of: &'a Use,
        start: usize,
        indent: usize,
    },
    EndCall,
}

/// A macro call that is in progress, and the call in whose body it was written.
struct Call<'a> {
    arguments: &'a [Vec<Piece>],
    outer: Option<usize>,
}

struct Expander<'a> {
    web: &'a Web,
    pieces: &'a Pieces,
    tasks: Vec<Task<'a>>,
    calls: Vec<Call<'a>>,
    /// For each name, whether it is being expanded.
    active: Vec<bool>,
    depth: usize,
    /// The latest use or call, which takes the blame if a limit is passed.
    latest: Span,
    steps: usize,
    /// The bytes of the files that are finished.
    written: usize,
    bytes: Vec<u8>,
    map: LineMap,
    expansion: Option<u32>,
    indent: Vec<u8>,
    owes_indent: bool,
}

impl<'a> Expander<'a> {
    fn new(web: &'a Web, pieces: &'a Pieces) -> Self {
        Self {
            web,
            pieces,
            tasks: Vec::new(),
            calls: Vec::new(),
            active: vec![false; web.names.len()],
            depth: 0,
            latest: Span::default(),
            steps: 0,
            written: 0,
            bytes: Vec::new(),
            map: LineMap::default(),
            expansion: None,
            indent: Vec::new(),
            owes_indent: false,
        }
    }

    fn file(&mut self, target: &'a Target) -> Result<File, Excess> {
        let allowance = limits::steps(self.web.source.text.len());
        self.tasks.push(Task::Sections(&target.sections, None));
        while let Some(task) = self.tasks.pop() {
            self.perform(task);
            self.steps += 1;
            if self.steps > allowance {
                return Err(Excess::Steps(allowance));
            } else if self.depth > limits::DEPTH {
                return Err(Excess::Depth);
            } else if self.written + self.bytes.len() > limits::OUTPUT_BYTES {
                return Err(Excess::Bytes);
            }
        }
        self.written += self.bytes.len();
        let (bytes, map) = (std::mem::take(&mut self.bytes), std::mem::take(&mut self.map));
        Ok(File { path: target.path.clone(), is_main: target.is_main, bytes, map })
    }

    fn perform(&mut self, task: Task<'a>) {
        match task {
            Task::Pieces([], _) | Task::Sections([], _) => {}
            Task::Pieces([piece, rest @ ..], call) => {
                self.tasks.push(Task::Pieces(rest, call));
                self.piece(piece, call);
            }
            Task::Sections([section, rest @ ..], used) => {
                let code = Task::Pieces(&self.pieces.sections[section.index()], None);
                self.tasks.extend([Task::Sections(rest, used), Task::EndSection, code]);
                self.begin_section(*section, used);
            }
            Task::EndSection => self.end_section(),
            Task::EndUse { of, start, indent } => self.end_use(of, start, indent),
            Task::EndCall => {
                self.calls.pop();
                self.depth -= 1;
            }
        }
    }

    fn piece(&mut self, piece: &'a Piece, call: Option<usize>) {
        match piece {
            Piece::Text(span) => self.copy(*span),
            Piece::Made(text) => self.write(text),
            Piece::Break { span, is_quoted } => {
                self.owes_indent = false;
                self.copy(*span);
                self.owes_indent = !is_quoted;
            }
            Piece::Use(used) => self.begin_use(used),
            Piece::Call { body, span, arguments } => {
                self.tasks.extend([
                    Task::EndCall,
                    Task::Pieces(&self.pieces.macros[*body], Some(self.calls.len())),
                ]);
                self.calls.push(Call { arguments, outer: call });
                (self.depth, self.latest) = (self.depth + 1, *span);
            }
            Piece::Parameter(index) => {
                let call = &self.calls[call.expect("a parameter is in the body of a macro")];
                self.tasks.push(Task::Pieces(&call.arguments[*index], call.outer));
            }
        }
    }

    fn write(&mut self, text: &[u8]) {
        if std::mem::take(&mut self.owes_indent) {
            self.bytes.extend_from_slice(&self.indent);
        }
        self.bytes.extend_from_slice(text);
    }

    fn copy(&mut self, source: Span) {
        self.write(self.web.source.slice(source));
        let end = self.bytes.len() as u32;
        let output = end - (source.end - source.start)..end;
        self.map.segments.push(Segment { output, source, expansion: self.expansion.unwrap_or(0) });
    }

    fn begin_section(&mut self, section: SectionNumber, used: Option<&Use>) {
        let here = self.bytes.len() as u32;
        let parent = self.expansion.replace(self.map.expansions.len() as u32);
        let (used_at, indent) =
            (used.map(|used| used.span), used.map(|used| used.indent).unwrap_or_default());
        self.map.expansions.push(Expansion {
            section,
            parent,
            used_at,
            indent,
            output: here..here,
        });
    }

    fn end_section(&mut self) {
        if let Some(index) = self.expansion {
            let expansion = &mut self.map.expansions[index as usize];
            expansion.output.end = self.bytes.len() as u32;
            self.expansion = expansion.parent;
        }
    }

    fn begin_use(&mut self, used: &'a Use) {
        if std::mem::replace(&mut self.active[used.name.index()], true) {
            return;
        }
        let end = Task::EndUse { of: used, start: self.bytes.len(), indent: self.indent.len() };
        self.tasks.extend([end, Task::Sections(&self.web.name(used.name).definitions, Some(used))]);
        self.indent.extend_from_slice(self.web.source.slice(used.indent));
        self.steps += used.indent.range().len() / 16;
        self.owes_indent |= used.is_alone && matches!(self.bytes.last(), None | Some(b'\n'));
        (self.depth, self.latest) = (self.depth + 1, used.span);
    }

    fn end_use(&mut self, used: &Use, start: usize, indent: usize) {
        self.active[used.name.index()] = false;
        self.depth -= 1;
        self.indent.truncate(indent);
        if !used.is_alone
            && self.bytes.len() > start
            && self.bytes.pop_if(|last| *last == b'\n').is_some()
        {
            self.map.segments.pop();
            self.owes_indent = false;
            let end = self.bytes.len() as u32;
            let inner = self
                .map
                .expansions
                .iter_mut()
                .rev()
                .take_while(|inner| inner.output.start as usize >= start);
            for Expansion { output, .. } in inner {
                *output = output.start.min(end)..output.end.min(end);
                self.steps += 1;
            }
        }
    }
}

pub(crate) fn expand(
    web: &Web,
    pieces: &Pieces,
    targets: &[Target],
    findings: &mut Findings,
) -> Vec<File> {
    let mut expander = Expander::new(web, pieces);
    let files: Result<_, _> = targets.iter().map(|target| expander.file(target)).collect();
    files.unwrap_or_else(|excess: Excess| {
        findings.error(|| web.source.error(expander.latest, excess.message()));
        Vec::new()
    })
}
