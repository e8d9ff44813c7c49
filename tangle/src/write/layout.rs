// Tangled from web/tangle/write/layout.web.

use super::files::{File, Target};
use super::map::Mapped;
use crate::model::{NameId, SectionNumber, Web};
use crate::source::limits::{self, Excess};
use crate::source::{Findings, Span};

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
    /// It is inside a string, which the indentation of outer uses must not enter.
    pub(crate) is_quoted: bool,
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
        margin: usize,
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
    out: Mapped,
    indent: Vec<u8>,
    /// How much of `indent` is from outside the string that we are in, and so is not written.
    margin: usize,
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
            out: Mapped::default(),
            indent: Vec::new(),
            margin: 0,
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
            } else if self.written + self.out.bytes.len() > limits::OUTPUT_BYTES {
                return Err(Excess::Bytes);
            }
        }
        self.written += self.out.bytes.len();
        let Mapped { bytes, map, .. } = std::mem::take(&mut self.out);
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
                self.out.begin_section(*section, used.map(|used| (used.span, used.indent)));
            }
            Task::EndSection => self.out.end_section(),
            Task::EndUse { of, start, indent, margin } => {
                self.indent.truncate(indent);
                self.margin = margin;
                self.end_use(of, start);
            }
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

    fn pay_indent(&mut self) {
        if std::mem::take(&mut self.owes_indent) {
            self.out.write(&self.indent[self.margin..]);
        }
    }

    fn write(&mut self, text: &[u8]) {
        self.pay_indent();
        self.out.write(text);
    }

    fn copy(&mut self, span: Span) {
        self.pay_indent();
        self.out.copy(&self.web.source, span);
    }

    fn begin_use(&mut self, used: &'a Use) {
        if std::mem::replace(&mut self.active[used.name.index()], true) {
            return;
        }
        let end = Task::EndUse {
            of: used,
            start: self.out.bytes.len(),
            indent: self.indent.len(),
            margin: self.margin,
        };
        if used.is_quoted {
            self.margin = self.indent.len();
        }
        self.tasks.extend([end, Task::Sections(&self.web.name(used.name).definitions, Some(used))]);
        self.indent.extend_from_slice(self.web.source.slice(used.indent));
        self.steps += used.indent.range().len() / 16;
        self.owes_indent |= used.is_alone && matches!(self.out.bytes.last(), None | Some(b'\n'));
        (self.depth, self.latest) = (self.depth + 1, used.span);
    }

    fn end_use(&mut self, used: &Use, start: usize) {
        self.active[used.name.index()] = false;
        self.depth -= 1;
        self.owes_indent &= !used.is_quoted;
        if !used.is_alone && self.out.bytes.len() > start && self.out.bytes.ends_with(b"\n") {
            self.steps += self.out.take_back_line_feed(start);
            self.owes_indent = false;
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
