// Tangled from web/tangle/reader.web.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::assemble::{Assembler, Line};
use crate::decode::text_of;
use crate::dialect::{Dialect, Prose};
use crate::findings::Stops;
use crate::language::Languages;
use crate::model::{Section, Web};
use crate::scanner::{Outline, Scanner};
use crate::source::Source;
use crate::{change, check, limits, names};

/// Reads webs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reader {
    /// A dialect that overrides the web's own.
    pub dialect: Option<Dialect>,
    /// Change files, to be applied one after another.
    pub changes: Vec<PathBuf>,
    /// The languages that a web, or a file that it writes, may be in.
    pub languages: Languages,
    /// Leaves out the tokens of TeX prose and comments, which saves time for a caller that only tangles.
    pub code_only: bool,
}

#[derive(Default)]
struct Header {
    dialect: Option<Dialect>,
    prose: Option<Prose>,
    title: Option<String>,
}

impl Reader {
    /// Reads the web at `path`, getting it and every other file from `load`.
    ///
    /// There is always a result. What was wrong is in [`Web::diagnostics`].
    pub fn read(&self, path: &Path, mut load: impl FnMut(&Path) -> io::Result<Vec<u8>>) -> Web {
        self.read_from(path, Assembler::new(&mut load))
    }

    fn read_from(&self, path: &Path, mut assembler: Assembler) -> Web {
        let lines = assembler.open(path, None).unwrap_or_default();
        let header = self.header(&lines, &mut assembler);
        let stated = self.dialect.clone().or(header.dialect);
        let prose = header
            .prose
            .or(stated.as_ref().map(|dialect| dialect.syntax().prose()))
            .unwrap_or(Prose::Tex);
        let mut lines = assembler.with_includes(lines, prose);
        for path in &self.changes {
            let changes = assembler.open(path, None).unwrap_or_default();
            let [web, changes] =
                [&lines, &changes].map(|runs| assembler.files.split(runs).collect::<Vec<_>>());
            lines = change::apply(&web, &changes, &assembler.files, &mut assembler.findings);
            lines = assembler.with_includes(lines, prose);
        }
        let dialect = stated
            .unwrap_or_else(|| Dialect::guess(lines.iter().map(|line| assembler.files.text(line))));
        let syntax = dialect.syntax();
        let (source, findings) = assembler.finish(&lines, syntax.trims());
        let start = if prose == Prose::Markdown { opening_length(source.text()) } else { 0 };
        let mut scanner = Scanner::new(&source, syntax, prose, &self.languages, findings);
        scanner.skips_tex = self.code_only;
        let Outline { mut limbo, mut sections } = syntax.outline(&mut scanner, start);
        let names = names::resolve(&mut scanner, &mut limbo, &mut sections);
        let findings = scanner.findings;
        mark_changes(&source, &mut sections);
        let (title, diagnostics) = (header.title, Vec::new());
        let mut web =
            Web { source, dialect, prose, title, limbo, sections, names, findings, diagnostics };
        web.findings = check::names(&web);
        web.diagnostics = web.findings.report(Stops::Weave);
        web
    }

    /// Reads a web that is already in memory, and that needs no other file.
    pub fn read_text(&self, path: impl AsRef<Path>, text: impl AsRef<[u8]>) -> Web {
        let path = path.as_ref();
        self.read(path, |wanted| {
            if wanted == path {
                Ok(text.as_ref().to_vec())
            } else {
                Err(io::ErrorKind::NotFound.into())
            }
        })
    }

    fn header(&self, lines: &[Line], assembler: &mut Assembler) -> Header {
        let Assembler { files, findings, .. } = assembler;
        let mut header = Header::default();
        for line in files.split(lines).take_while(|line| is_opening(files.text(line))) {
            let text = text_of(files.text(&line));
            let Some((key, value)) = text.strip_prefix('%').and_then(|it| it.split_once(':'))
            else {
                continue;
            };
            let mut unknown = |known: String| {
                let message = format!("unknown {} `{}`", key.trim(), value.trim());
                findings.error(|| {
                    files.error(&line, message).with_note(format!("the choices are {known}"))
                });
            };
            match (key.trim(), value.trim()) {
                ("title", title) => header.title = Some(title.to_owned()),
                ("prose", name) if name.eq_ignore_ascii_case("tex") => {
                    header.prose = Some(Prose::Tex)
                }
                ("prose", name) if name.eq_ignore_ascii_case("markdown") => {
                    header.prose = Some(Prose::Markdown)
                }
                ("prose", _) => unknown("tex and markdown".into()),
                ("dialect", name) if self.dialect.is_none() => {
                    header.dialect = Dialect::named(name, &self.languages).or_else(|| {
                        unknown(format!("pascal, {}", self.languages.names().join(", ")));
                        Some(Dialect::Plain(self.languages.text()))
                    });
                }
                _ => {}
            }
        }
        header
    }
}

fn is_opening(line: &[u8]) -> bool {
    line.starts_with(b"%") || line.trim_ascii().is_empty()
}

/// The offset just past the last of the opening lines that is not empty.
fn opening_length(text: &[u8]) -> usize {
    let lines = text.split_inclusive(|&byte| byte == b'\n').take_while(|line| is_opening(line));
    let extend = |(length, seen), line: &[u8]| {
        let seen = seen + line.len();
        (if line[0] == b'%' { seen } else { length }, seen)
    };
    lines.fold((0, 0), extend).0
}

/// Loads a file for [`Reader::read`], and stops once it is too large to be a web.
pub fn load(path: &Path) -> io::Result<Vec<u8>> {
    let file = std::fs::File::open(path)?;
    let most = limits::SOURCE_BYTES as u64 + 1;
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(most) as usize + 1);
    file.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn mark_changes(source: &Source, sections: &mut [Section]) {
    let ends =
        source.runs.iter().skip(1).map(|&(start, _)| start).chain([source.text.len() as u32]);
    for (&(start, origin), end) in source.runs.iter().zip(ends) {
        if origin.is_new || origin.precedes_change {
            let [earlier, begun] = [start, end]
                .map(|offset| sections.partition_point(|section| section.span.start < offset));
            let first =
                if origin.is_new && earlier < begun { earlier } else { begun.saturating_sub(1) };
            let touched = origin.precedes_change || earlier < begun;
            sections[first..begun].iter_mut().for_each(|section| section.changed |= touched);
        }
    }
}
