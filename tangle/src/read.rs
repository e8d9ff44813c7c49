// Tangled from web/tangle/read.web.

mod dialects;
mod header;
pub(crate) mod notangle;
mod tangler;

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use self::header::{Header, opening_length};
use crate::language::Languages;
use crate::markup::{Input, Outline, check, conflicts, doubts};
use crate::model::{Dialect, Prose, Section, Web};
use crate::source::{Assembler, Findings, Load, Source, Stops, change, decode, limits};

pub use tangler::{Tangled, Tangler, tangle};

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
    /// Folders in which to look for an included file that is not beside its includer.
    pub search: Vec<PathBuf>,
    /// Leaves undefined names and cycles for the caller to find.
    #[doc(hidden)]
    pub unchecked: bool,
}

impl Reader {
    /// Reads the web at `path`, getting it and every other file from `load`.
    ///
    /// There is always a result. What was wrong is in [`Web::diagnostics`].
    pub fn read(&self, path: &Path, mut load: impl FnMut(&Path) -> io::Result<Vec<u8>>) -> Web {
        self.read_from(path, &[], &mut load)
    }

    /// Reads several files, one after another, as one web. With none, the web is empty.
    #[doc(hidden)]
    pub fn read_all(
        &self,
        paths: &[PathBuf],
        mut load: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    ) -> Web {
        match paths {
            [first, later @ ..] => self.read_from(first, later, &mut load),
            [] => self.read_text("", ""),
        }
    }

    fn read_from(&self, path: &Path, later: &[PathBuf], load: Load) -> Web {
        let implied = self.dialect.clone().or_else(|| Dialect::of_path(path));
        let markup = implied.as_ref().unwrap_or(&Dialect::Pascal).markup();
        let keeps_bytes = markup.lines(markup.prose()).keeps_bytes();
        let mut assembler = Assembler::new(load, &self.search, keeps_bytes);
        let paths = [path].into_iter().chain(later.iter().map(PathBuf::as_path));
        let lines: Vec<_> = paths.filter_map(|path| assembler.open(path, None)).flatten().collect();
        let languages = Some(&self.languages).filter(|_| self.dialect.is_none());
        let header = Header::read(&lines, languages, &mut assembler);
        let stated = header.dialect.or(implied);
        let markup = stated.as_ref().map_or(markup, Dialect::markup);
        let prose = header.prose.unwrap_or(markup.prose());
        let (mut changes, mut merged) = (&self.changes[..], None);
        if let [first, later @ ..] = changes
            && markup.lines(prose).changes_includes()
        {
            let file = assembler.open(first, None).unwrap_or_default();
            merged = assembler.interleaved(&lines, &file, &mut *markup.lines(prose));
            changes = if merged.is_some() { later } else { changes };
        }
        let mut lines =
            merged.unwrap_or_else(|| assembler.with_includes(lines, &mut *markup.lines(prose)));
        for path in changes {
            let changes = assembler.open(path, None).unwrap_or_default();
            let [web, changes] =
                [&lines, &changes].map(|runs| assembler.files.split(runs).collect::<Vec<_>>());
            let syntax = markup.lines(prose);
            lines =
                change::apply(&web, &changes, &*syntax, &assembler.files, &mut assembler.findings);
            lines = assembler.with_includes(lines, &mut *markup.lines(prose));
        }
        let dialect = stated
            .unwrap_or_else(|| Dialect::guess(lines.iter().map(|line| assembler.files.text(line))));
        let (source, findings) = assembler.finish(&lines, &*markup.lines(prose));
        let web = self.scan(source, dialect, prose, findings.clone());
        #[cfg(feature = "encodings")]
        let web = self.with_decoded(web, findings);
        web
    }

    #[cfg(feature = "encodings")]
    fn with_decoded(&self, mut web: Web, findings: Findings) -> Web {
        if !self.code_only {
            let label = header::value(web.source.text(), "encoding");
            let (source, warnings) =
                crate::source::code_pages::decoded(&web.source, label.as_deref());
            if let Some(source) = source {
                let decoded = self.scan(source, web.dialect.clone(), web.prose, findings);
                (web.title, web.diagnostics) = (decoded.title.clone(), decoded.diagnostics.clone());
                web.decoded.insert(Box::new(decoded)).diagnostics.extend(warnings.clone());
            }
            web.diagnostics.extend(warnings);
        }
        web
    }

    fn scan(&self, source: Source, dialect: Dialect, prose: Prose, mut findings: Findings) -> Web {
        let markup = dialect.markup();
        let start = if prose == Prose::Markdown { opening_length(source.text()) } else { 0 };
        let (languages, code_only) = (&self.languages, self.code_only);
        let encoding = header::value(source.text(), "encoding");
        let masked = encoding.as_ref().and_then(|name| decode::masked(source.text(), name));
        let masked = masked.map(|text| Source { text, ..source.clone() });
        let input = Input {
            source: masked.as_ref().unwrap_or(&source),
            start,
            prose,
            languages,
            code_only,
        };
        let Outline { limbo, mut sections, names } = markup.outline(input, &mut findings);
        mark_changes(&source, &mut sections);
        let (spelling, title, diagnostics) =
            (markup.spelling(prose), header::value(source.text(), "title"), Vec::new());
        let mut web = Web {
            source,
            dialect,
            prose,
            spelling,
            title,
            limbo,
            sections,
            names,
            findings,
            diagnostics,
            decoded: None,
        };
        if !self.unchecked {
            let mut findings = check::names(&web, markup.naming());
            conflicts::report(&web, &mut findings);
            web.findings = findings;
        }
        let is_settled = encoding.is_some() || cfg!(feature = "encodings") && !code_only;
        let mut findings = std::mem::take(&mut web.findings);
        doubts::report(&web, markup.lines(prose).keeps_bytes(), is_settled, &mut findings);
        web.findings = findings;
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
}

/// Loads a file for [`Reader::read`], and stops once it is too large to be a web.
pub fn load(path: &Path) -> io::Result<Vec<u8>> {
    let file = std::fs::File::open(path)?;
    load_from(&file, file.metadata()?.len())
}

/// Loads a stream in the same way, with a guess at its length.
#[doc(hidden)]
pub fn load_from(stream: impl Read, length: u64) -> io::Result<Vec<u8>> {
    let most = limits::SOURCE_BYTES as u64 + 1;
    let mut bytes = Vec::with_capacity(length.min(most) as usize + 1);
    stream.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A file of a web as text, decoded as for weaving. Both it and the `web` have been through [`clean`](crate::clean).
#[cfg(feature = "encodings")]
#[doc(hidden)]
pub fn decode_part(part: Vec<u8>, web: &[u8]) -> String {
    let label = header::value(web, "encoding");
    crate::source::code_pages::decode_file(Path::new(""), part, label.as_deref()).0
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
