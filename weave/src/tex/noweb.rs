// Tangled from web/weave/tex/noweb.web.
mod references;

use std::io::Write;

use webware_tangle::{Code, Kind, NameId, Section, SectionNumber, Token, Web, text_of};

use self::references::References;
use super::document::Options;
use crate::latex::{find, mentions, name_words, passages, typewriter};
use crate::layout::quotation;
use crate::woven::Woven;

pub(super) fn write(woven: &Woven, options: &Options) -> Vec<u8> {
    let web = woven.web;
    let is_whole = [r"\documentclass", r"\documentstyle"].iter().any(|class| mentions(web, class));
    let mut writer = Writer::new(woven, options, is_whole);
    if !is_whole {
        let class = if mentions(web, r"\chapter") { "report" } else { "article" };
        let links = if options.for_pdf { r"\usepackage[hidelinks]{hyperref}" } else { "" };
        let packages = format!(r"\usepackage{{noweb}}{links}\pagestyle{{noweb}}");
        let file = typewriter(web.path().file_name().unwrap_or_default().as_encoded_bytes());
        _ = write!(writer.out, r"\documentclass{{{class}}}{packages}\begin{{document}}");
        _ = write!(writer.out, r"\markboth{{{0}}}{{{0}}}", text_of(&file));
    }
    writer.prose(web.limbo());
    web.sections().iter().for_each(|section| writer.section(section));
    if !writer.has_ended {
        writer.put("\n");
        writer.log_lists();
        let wanted = [
            ("Chunks", r"\nowebchunks", web.names().next().is_some()),
            ("Index", r"\nowebindex", !writer.references.words.is_empty()),
        ];
        for (title, command, has_entries) in wanted {
            if has_entries && !options.omit_index && !mentions(web, command) {
                _ = writeln!(writer.out, r"\section*{{{title}}}{command}");
            }
        }
        writer.put("\\end{document}\n");
    }
    if is_whole { writer.out } else { text_of(&writer.out).into_owned().into_bytes() }
}

struct Writer<'w> {
    web: &'w Web,
    references: References<'w>,
    out: Vec<u8>,
    /// How much of `out` has had its line feeds counted, and how many there were.
    counted: (usize, u32),
    /// The offsets in the source of `\begin{document}` and `\end{document}`.
    bounds: [Option<u32>; 2],
    has_ended: bool,
    follows_code: bool,
    leaves_trail: bool,
}

impl<'w> Writer<'w> {
    fn new(woven: &Woven<'w>, options: &Options, is_whole: bool) -> Self {
        let web = woven.web;
        let begin = passages(web).find_map(|prose| find(web, prose, r"\begin{document}"));
        let end = passages(web).rev().find_map(|prose| find(web, prose, r"\end{document}"));
        let bounds = [begin.filter(|_| is_whole), end].map(|found| found.map(|(_, at)| at));
        let (references, leaves_trail) = (References::of(woven), options.for_pdf);
        let (out, counted, has_ended, follows_code) = Default::default();
        Self { web, references, out, counted, bounds, has_ended, follows_code, leaves_trail }
    }
}

impl Writer<'_> {
    fn put(&mut self, text: impl AsRef<[u8]>) {
        self.out.extend_from_slice(text.as_ref());
    }

    fn reach(&mut self, offset: u32) {
        let (done, lines) = self.counted;
        let lines = lines + memchr::memchr_iter(b'\n', &self.out[done..]).count() as u32;
        self.counted = (self.out.len(), lines);
        (lines + 1..self.web.source().line_at(offset).1).for_each(|_| self.put("%\n"));
    }

    fn section(&mut self, section: &Section) {
        let (number, text) = (section.number, self.web.source().slice(section.span));
        self.reach(section.span.start);
        if self.leaves_trail {
            _ = write!(self.out, r"\immediate\write-1{{webware-at 1 {number}}}");
        }
        if !section.prose.is_empty() {
            self.put(match (self.follows_code, text.starts_with(b"@")) {
                (true, true) => format!(r"\nwbegindocs{{{number}}}"),
                (true, false) => r"\nwdocspar{}".into(),
                (false, _) => r"\par{}".into(),
            });
            self.prose(&section.prose);
        }
        self.follows_code = section.code.is_some();
        if let Some(code @ Code { name: Some(name), .. }) = &section.code {
            self.chunk(number, *name, code);
        }
    }

    fn prose(&mut self, mut tokens: &[Token]) {
        while let Some(token) = tokens.split_off_first() {
            if token.kind == Kind::CodeOpen {
                self.quotation(quotation(&mut tokens));
                continue;
            }
            let mut rest = token.span;
            for (which, bound) in self.bounds.into_iter().enumerate() {
                let Some(at) = bound.filter(|at| (rest.start..rest.end).contains(at)) else {
                    continue;
                };
                self.put(&self.web.source().slice(rest)[..(at - rest.start) as usize]);
                rest.start = at;
                match which {
                    0 => self.put(r"\ifx\nwbegincode\undefined\usepackage{noweb}\fi"),
                    _ => self.log_lists(),
                }
            }
            self.put(self.web.source().slice(rest));
        }
    }

    fn quotation(&mut self, tokens: &[Token]) {
        for token in tokens {
            match token.kind {
                Kind::Name(name) => self.name(r"\LA{}", name, r"\RA{}"),
                _ => self.put(
                    [br"\texttt{", &typewriter(self.web.source().slice(token.span))[..], b"}"]
                        .concat(),
                ),
            }
        }
    }

    fn name(&mut self, open: &str, id: NameId, close: &str) {
        self.put(open);
        self.words(id);
        if let Some(&first) = self.web.name(id).definitions.first() {
            _ = write!(
                self.out,
                r"~{{\nwtagstyle{{}}\subpageref{{{}}}}}",
                self.references.label(first)
            );
        }
        self.put(close);
    }

    fn words(&mut self, id: NameId) {
        for (token, text) in name_words(self.web, id) {
            match text {
                Some(text) => self.put(text),
                None if token.kind == Kind::Text => self.quotation(&[token]),
                None => {}
            }
        }
    }

    fn log_lists(&mut self) {
        self.has_ended = true;
        for id in crate::index::sorted_names(self.web) {
            if let Some(places) = self.references.of_name(id) {
                self.put(r"\nwixlogsorted{c}{{");
                self.words(id);
                _ = writeln!(self.out, "}}{places}}}%");
            }
        }
        for entry in self.references.words.clone() {
            _ = writeln!(self.out, r"\nwixlogsorted{{i}}{{{entry}}}%");
        }
    }

    fn chunk(&mut self, number: SectionNumber, name: NameId, code: &Code) {
        let label = self.references.label(number);
        self.reach(code.head.start);
        _ = write!(self.out, r"\nwbegincode{{{number}}}\sublabel{{{label}}}");
        _ = write!(self.out, r"\nwmargintag{{{{\nwtagstyle{{}}\subpageref{{{label}}}}}}}");
        let is_first = self.web.name(name).definitions.first() == Some(&number);
        self.name(r"\moddef{", name, if is_first { r"}\endmoddef" } else { r"}\plusendmoddef" });
        self.put(self.references.above(name, number) + "\n");
        let mut column = 0;
        for token in &code.tokens {
            let text = self.web.source().slice(token.span);
            match token.kind {
                Kind::Name(name) => {
                    self.name(r"\LA{}", name, r"\RA{}");
                    column += text.len();
                }
                _ => text.iter().for_each(|&byte| self.code_byte(byte, &mut column)),
            }
        }
        self.put(self.references.below(name, number) + r"\nwendcode{}");
    }

    fn code_byte(&mut self, byte: u8, column: &mut usize) {
        let width = if byte == b'\t' { 8 - *column % 8 } else { 1 };
        match byte {
            b'\\' | b'{' | b'}' => self.put([b'\\', byte]),
            b'\t' => self.put(&"        "[..width]),
            b'\n' | b' '..=b'~' | 0x80.. => self.put([byte]),
            _ => {}
        }
        *column = if byte == b'\n' { 0 } else { *column + width };
    }
}
