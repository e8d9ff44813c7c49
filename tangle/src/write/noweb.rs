// Tangled from web/tangle/write/noweb.web.

pub(crate) mod style;

use self::style::{Style, Tabs, advance};
use super::files::{File, claim, confined};
use super::map::Mapped;
use crate::markup::noweb::{file_name, star_file};
use crate::model::{Kind, Name, NameId, SectionNumber, Token, Web};
use crate::source::limits::{self, Excess};
use crate::source::{Diagnostic, Findings, Span, Stops, text_of};

pub(crate) fn files(web: &Web, findings: &mut Findings) -> Vec<File> {
    let (mut writer, mut taken, mut files) = (Writer::new(web), Default::default(), Vec::new());
    writer.knows_returns = true;
    for (id, name) in web.names().filter(|(_, name)| name.is_file) {
        let code = web.section(name.definitions[0]).code.as_ref();
        let Some(language) = code.and_then(|code| code.language.as_ref()) else { continue };
        let text = file_name(&name.text).map(text_of);
        let path = text.as_deref().map_or_else(|| Ok(star_file(web.path(), language)), confined);
        let tabs = Tabs::of(language);
        match path.and_then(|path| claim(path, &mut taken)) {
            Ok(path) if writer.root(id, &Style { tabs, marks: None }, findings) => {
                let Mapped { bytes, map, .. } = writer.take();
                files.push(File { path, is_main: text.is_none(), bytes, map });
            }
            Ok(_) => return Vec::new(),
            Err(fault) => findings.error(|| {
                web.source
                    .error(name.mentions[0], format!("the path `{}` {fault}", text_of(&name.text)))
            }),
        }
    }
    if !web.names.iter().any(|name| name.is_file) {
        let warning =
            Diagnostic::warning(format!("{} has no root that names a file", web.path().display()));
        findings.add(Stops::Neither, || warning.with_note("`notangle -RNAME` expands any chunk"));
    }
    files
}

struct Frame<'w> {
    name: NameId,
    /// The use, and the blanks that begin its line.
    used: Option<(Span, Span)>,
    /// The sections that are still to come, and what is left of the one that is open.
    sections: &'w [SectionNumber],
    tokens: Option<&'w [Token]>,
    /// The line feed that ends the chunk.
    last: Option<Token>,
    indent: usize,
    column: usize,
    /// Where the line began in the web, and how far along it columns have been counted.
    line_start: u32,
    counted: (u32, usize),
    is_fresh: bool,
}

pub(crate) struct Writer<'w> {
    web: &'w Web,
    /// For each name, whether it is being expanded.
    active: Vec<bool>,
    out: Mapped,
    /// The run of the source and the line that a compiler takes the output to be at.
    believed: Option<(usize, u32)>,
    steps: usize,
    written: usize,
    knows_returns: bool,
}

impl<'w> Writer<'w> {
    pub(crate) fn new(web: &'w Web) -> Self {
        let active = vec![false; web.names.len()];
        Self {
            web,
            active,
            out: Mapped::default(),
            believed: None,
            steps: 0,
            written: 0,
            knows_returns: false,
        }
    }

    pub(crate) fn take(&mut self) -> Mapped {
        self.written += self.out.bytes.len();
        std::mem::take(&mut self.out)
    }

    fn frame(&mut self, name: NameId, used: Option<(Span, Span)>, column: usize) -> Frame<'w> {
        let Name { definitions: sections, .. } = self.web.name(name);
        let last = sections.iter().rev().find_map(|&number| self.tokens(number).1.last()).copied();
        self.active[name.index()] = true;
        let (tokens, line_start, counted) = Default::default();
        Frame {
            name,
            used,
            sections,
            tokens,
            last,
            indent: column,
            column,
            line_start,
            counted,
            is_fresh: true,
        }
    }

    fn tokens(&self, number: SectionNumber) -> (u32, &'w [Token]) {
        let code = self.web.section(number).code.as_ref();
        code.map_or((0, &[]), |code| (code.body.start, &code.tokens))
    }

    /// Adds the expansion of `root`, and says whether it stayed within the limits.
    pub(crate) fn root(&mut self, root: NameId, style: &Style, findings: &mut Findings) -> bool {
        let allowance = limits::steps(self.web.source.text.len());
        let mut stack = vec![self.frame(root, None, 0)];
        let (is_empty, mut latest) = (stack[0].last.is_none(), self.web.name(root).mentions[0]);
        while let Some(frame) = stack.last_mut() {
            latest = frame.used.map_or(latest, |(span, _)| span);
            if let Some(tokens) = &mut frame.tokens {
                match tokens.split_off_first() {
                    Some(&token) => {
                        let inner = self.token(frame, token, style);
                        stack.extend(inner);
                    }
                    None => {
                        frame.tokens = None;
                        self.out.end_section();
                    }
                }
            } else if let Some(&number) = frame.sections.split_off_first() {
                let (start, tokens) = self.tokens(number);
                (frame.tokens, frame.line_start, frame.counted) = (Some(tokens), start, (start, 0));
                self.out.begin_section(number, frame.used);
            } else {
                self.active[frame.name.index()] = false;
                stack.pop();
            }
            self.steps += 1;
            let excess = match self.written + self.out.bytes.len() {
                bytes if bytes > limits::OUTPUT_BYTES => Excess::Bytes,
                _ if self.steps > allowance => Excess::Steps(allowance),
                _ if stack.len() > limits::DEPTH => Excess::Depth,
                _ => continue,
            };
            findings.error(|| self.web.source.error(latest, excess.message()));
            return false;
        }
        self.out.write(if is_empty { b"\n" } else { b"" });
        true
    }

    fn token(&mut self, frame: &mut Frame<'w>, token: Token, style: &Style) -> Option<Frame<'w>> {
        let is_first = std::mem::take(&mut frame.is_fresh);
        match token.kind {
            Kind::Newline if frame.last == Some(token) && frame.used.is_some() => {}
            Kind::Newline => {
                self.out.copy(&self.web.source, token.span);
                (frame.column, frame.line_start, frame.counted) =
                    (0, token.span.end, (token.span.end, 0));
                let counts = u32::from(frame.last != Some(token));
                self.believed = self.believed.map(|(run, line)| (run, line + counts));
            }
            Kind::Name(name) => return self.used(frame, name, token.span, style),
            _ => {
                let mut span = token.span;
                let is_last = frame.used.is_some()
                    && frame.last.is_some_and(|last| last.span.start == span.end);
                span.end -= u32::from(
                    self.knows_returns && is_last && self.web.source.slice(span).ends_with(b"\r"),
                );
                self.indent(frame, style);
                self.mark(frame, span, is_first, style);
                self.text(frame, span, style.tabs);
            }
        }
        None
    }

    fn indent(&mut self, frame: &mut Frame, style: &Style) {
        if style.marks.is_none() && frame.column == 0 {
            style.tabs.indent(&mut self.out.bytes, frame.indent);
            frame.column = frame.indent;
        }
    }

    fn used(
        &mut self,
        frame: &mut Frame,
        name: NameId,
        span: Span,
        style: &Style,
    ) -> Option<Frame<'w>> {
        let (source, is_defined) = (&self.web.source, !self.web.name(name).definitions.is_empty());
        if is_defined {
            self.indent(frame, style);
        }
        let before = source.slice(Span { start: frame.line_start, end: span.start });
        let blanks =
            before.iter().take(1000).take_while(|byte| b" \t".contains(byte)).count() as u32;
        let used = (span, Span { start: frame.line_start, end: frame.line_start + blanks });
        let column = frame.column;
        frame.column = match style.tabs {
            Tabs::Kept(stops) => advance(column, source.slice(span), stops),
            Tabs::Expanded => {
                let start = self.source_column(frame, span.start);
                column + self.source_column(frame, span.end) - start
            }
        };
        (is_defined && !self.active[name.index()]).then(|| self.frame(name, Some(used), column))
    }

    fn source_column(&mut self, frame: &mut Frame, at: u32) -> usize {
        let passed = self.web.source.slice(Span { start: frame.counted.0, end: at });
        self.steps += passed.len() / 256;
        frame.counted = (at, advance(frame.counted.1, passed, 8));
        frame.counted.1
    }

    fn text(&mut self, frame: &mut Frame, span: Span, tabs: Tabs) {
        let (source, before, mut start) = (&self.web.source, self.out.bytes.len(), span.start);
        for tab in memchr::memchr_iter(b'\t', source.slice(span)).filter(|_| tabs == Tabs::Expanded)
        {
            let end = span.start + tab as u32;
            if start < end {
                self.out.copy(source, Span { start, end });
            }
            let width = 8 - self.source_column(frame, end) % 8;
            self.out.write(&[b' '; 8][..width]);
            (start, self.steps) = (end + 1, self.steps + 1);
        }
        if start < span.end {
            self.out.copy(source, Span { start, end: span.end });
        }
        frame.column = advance(frame.column, &self.out.bytes[before..], tabs.stops());
    }

    fn mark(&mut self, frame: &Frame, span: Span, is_first: bool, style: &Style) {
        let Some(marks) = &style.marks else { return };
        let source = &self.web.source;
        let run = source.runs.partition_point(|&(start, _)| start <= span.start);
        let (path, line) = source.line_at(span.start);
        if self.believed.replace((run, line)) != Some((run, line)) {
            self.out.write(if frame.column > 0 { b"\n" } else { b"" });
            marks.write(&mut self.out.bytes, path, line);
            style.tabs.indent(&mut self.out.bytes, if is_first { 0 } else { frame.column });
        }
    }
}
