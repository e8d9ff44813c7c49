// Tangled from web/weave/publish/pdf.web.
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs, io};

use webware_system::files::{self, Scratch};
use webware_tangle::{Diagnostic, text_of};

use super::run::{Order, typeset};
use super::{figures, images};
use crate::tex::{self, Document, Figure};

/// Typesets `document`, which may input files from beside its `chapters`, as the file `output`.
pub fn pdf(
    document: &Document,
    chapters: &[&Path],
    output: &Path,
    progress: &mut dyn FnMut(&str),
) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let written = Job::new(document, chapters).and_then(|job| {
        for (image, name) in &document.images {
            diagnostics.extend(images::translate(image, &job.scratch.path().join(name)));
        }
        let (mut drafts, mut retried) = (1 + usize::from(job.is_latex), false);
        for run in 1.. {
            progress(&format!("Typesetting, run {run}"));
            let is_draft = run <= drafts;
            let (succeeded, log) = job.run(is_draft)?;
            let is_unsettled = job.is_latex && run < 5 && log.contains("Rerun to get");
            if !succeeded && run > 1 && fs::remove_file(job.file("toc")).is_ok() && !retried {
                retried = true;
            } else if !succeeded {
                diagnostics.push(document.explain(&log).unwrap_or_else(|| unexplained(&log)));
                return Ok(());
            } else if !is_draft && !is_unsettled {
                break;
            } else if run == 1 && job.convert(&tex::figures(&log), &mut diagnostics) {
                drafts += 1;
            }
        }
        let pdf = fs::read(job.file("pdf")).map_err(|_| io::Error::other("TeX made no pages"))?;
        files::write(output, &pdf)
    });
    diagnostics.extend(written.err().map(|error| Diagnostic::error(error.to_string())));
    diagnostics
}

fn unexplained(log: &str) -> Diagnostic {
    let last_words = log.lines().rfind(|line| !line.trim().is_empty());
    let advice = "check that it can typeset plain TeX; on Debian that needs texlive-base";
    Diagnostic::error("TeX failed").with_note(last_words.unwrap_or(advice))
}

const JOB: &str = "webware-job";

/// The variable that says how long one run of TeX or Ghostscript may take, and its default.
const PATIENCE: (&str, u64) = ("WEBWARE_TEX_SECONDS", 120);

struct Job {
    scratch: Scratch,
    /// Where the document's inputs and figures are looked for.
    folders: Vec<PathBuf>,
    time: Duration,
    is_latex: bool,
}

impl Job {
    fn new(document: &Document, chapters: &[&Path]) -> io::Result<Self> {
        let parents: BTreeSet<_> = chapters.iter().filter_map(|chapter| chapter.parent()).collect();
        let seconds = env::var(PATIENCE.0).ok().and_then(|text| text.parse().ok());
        let job = Self {
            scratch: Scratch::new()?,
            folders: parents.iter().map(|folder| Path::new(".").join(folder)).collect(),
            time: Duration::from_secs(seconds.unwrap_or(PATIENCE.1)),
            is_latex: document.is_latex,
        };
        fs::write(job.file("tex"), &document.bytes)?;
        for (extension, bytes) in &document.companions {
            fs::write(job.file(extension), bytes)?;
        }
        for package in
            ["psfig.sty", "psfig.tex", "epsf.sty", "epsf.tex"].into_iter().filter(|_| !job.is_latex)
        {
            fs::write(job.scratch.path().join(package), "\\relax\n")?;
        }
        Ok(job)
    }

    fn file(&self, extension: &str) -> PathBuf {
        self.scratch.path().join(JOB).with_extension(extension)
    }

    /// Says whether TeX succeeded, and gives its log.
    fn run(&self, is_draft: bool) -> io::Result<(bool, String)> {
        let (file, scratch) = (&format!("{JOB}.tex"), self.scratch.path());
        let format = if self.is_latex { "pdflatex" } else { "pdftex" };
        let order =
            Order { file, format, scratch, folders: &self.folders, is_draft, time: self.time };
        let succeeded = typeset(&order)?.ok_or_else(|| {
            io::Error::other(format!(
                "TeX was stopped after {} s, and may be in a loop; set {} to allow longer",
                self.time.as_secs(),
                PATIENCE.0
            ))
        })?;
        let log = fs::read(self.file("log")).unwrap_or_default();
        Ok((succeeded, text_of(&log).into_owned()))
    }

    /// Converts PostScript figures to PDF, and says whether any could be.
    fn convert(&self, wanted: &[Figure], diagnostics: &mut Vec<Diagnostic>) -> bool {
        let before = diagnostics.len();
        for Figure { name, converted } in wanted {
            let folders = self.folders.iter().map(PathBuf::as_path).chain([Path::new(".")]);
            let source = folders.map(|folder| folder.join(name)).find(|path| path.is_file());
            let result = (source.ok_or_else(|| io::Error::other("there is no such file")))
                .and_then(|path| {
                    figures::convert(&path, self.scratch.path(), converted, self.time)
                });
            if let Err(reason) = result {
                let _ = fs::remove_file(self.scratch.path().join(converted));
                diagnostics
                    .push(Diagnostic::warning(format!("the figure {name} is not shown: {reason}")));
            }
        }
        diagnostics.len() - before < wanted.len()
    }
}
