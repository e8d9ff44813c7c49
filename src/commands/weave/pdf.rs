//! Running pdfTeX on a woven document, in a folder of its own and with no shell escape.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, io, thread};

use tempfile::TempDir;
use webware_tangle::{Diagnostic, text_of};
use webware_weave::tex::{self, Document, Figure, Options};
use webware_weave::{Book, Chapter};

use crate::terminal::{self, Progress};
use crate::{files, webs};

const JOB: &str = "webware-job";

/// The variable that says how long one run of pdfTeX or Ghostscript may take, and its default.
const PATIENCE: (&str, u64) = ("WEBWARE_TEX_SECONDS", 120);

/// Packages for PostScript figures, whose commands the document defines for itself.
const REPLACED_PACKAGES: [&str; 4] = ["psfig.sty", "psfig.tex", "epsf.sty", "epsf.tex"];

const NO_TEX: &str = "a PDF is typeset by pdfTeX, and `pdftex` is not on the path
  Install TeX Live (on Debian or Ubuntu: apt install texlive-base), MacTeX or MiKTeX.
  Web pages need no TeX: use `weave --format html`, or `webware build` without `--pdf`.";

/// Writes `book` to the PDF file `output`. Reports what goes wrong, and says whether all went well.
pub(crate) fn book(book: &Book, output: &Path) -> bool {
    let mut options = Options::default();
    options.for_pdf = true;
    let document = tex::book(book, &options);
    let chapters: Vec<_> = book.chapters().map(Chapter::path).collect();
    !webs::report(&document.diagnostics)
        && typeset(&document, &chapters, output).unwrap_or_else(|error| {
            terminal::fail(error);
            false
        })
}

/// Typesets `document`, which may input files from beside its `chapters`. An error of TeX's is
/// reported here, and gives `false`.
pub(super) fn typeset(document: &Document, chapters: &[&Path], output: &Path) -> io::Result<bool> {
    let job = Job::new(document, chapters)?;
    // The first run finds the page numbers for the contents. If it also finds figures, they will
    // move the pages, and the numbers have to be found again.
    let (mut drafts, mut retried) = (1, false);
    for run in 1.. {
        let is_draft = run <= drafts;
        let (succeeded, log) = {
            let _progress = Progress::start(format_args!("Typesetting, run {run}"));
            job.run_tex(is_draft)?
        };
        // A Pascal web's title page may need macros that are defined later. Without the contents
        // from the first run, it is set last, where its author expected it.
        if !succeeded && run > 1 && fs::remove_file(job.file("toc")).is_ok() && !retried {
            retried = true;
            continue;
        }
        if !succeeded {
            webs::report(&[document.explain(&log).unwrap_or_else(|| unexplained(&log))]);
            return Ok(false);
        }
        if run == 1 && job.convert(&tex::figures(&log)) {
            drafts += 1;
        }
        if !is_draft {
            break;
        }
    }
    let pdf = fs::read(job.file("pdf")).map_err(|_| io::Error::other("pdfTeX made no pages"))?;
    files::write(output, &pdf).map(|()| true)
}

fn unexplained(log: &str) -> Diagnostic {
    let last_words = log.lines().rfind(|line| !line.trim().is_empty());
    let advice = "check that it can typeset plain TeX; on Debian that needs texlive-base";
    Diagnostic::error("pdfTeX failed").with_note(last_words.unwrap_or(advice))
}

struct Job {
    scratch: TempDir,
    /// Where the document's inputs and figures are looked for.
    folders: BTreeSet<PathBuf>,
}

impl Job {
    fn new(document: &Document, chapters: &[&Path]) -> io::Result<Self> {
        let parents = chapters.iter().filter_map(|chapter| chapter.parent());
        let job = Self {
            scratch: tempfile::Builder::new().prefix("webware-").tempdir()?,
            folders: parents.map(|folder| Path::new(".").join(folder)).collect(),
        };
        fs::write(job.file("tex"), &document.bytes)?;
        for package in REPLACED_PACKAGES {
            fs::write(job.scratch.path().join(package), "\\relax\n")?;
        }
        Ok(job)
    }

    fn file(&self, extension: &str) -> PathBuf {
        self.scratch.path().join(JOB).with_extension(extension)
    }

    /// Says whether pdfTeX succeeded, and gives its log. It runs in the current folder, to which
    /// the paths of images are relative, and can write only in the scratch folder.
    fn run_tex(&self, is_draft: bool) -> io::Result<(bool, String)> {
        let mut output_folder = OsString::from("-output-directory=");
        output_folder.push(self.scratch.path());
        let mut tex = Command::new("pdftex");
        tex.args(["-no-shell-escape", "-halt-on-error", "-interaction=batchmode"])
            .args(is_draft.then_some("-draftmode"))
            .arg(output_folder)
            .arg(format!("{JOB}.tex"))
            .env("TEXINPUTS", self.search_path())
            .env("TEXMFOUTPUT", self.scratch.path())
            .env("MISSFONT_LOG", "0")
            .env("openout_any", "p")
            .env("max_print_line", "1000");
        let succeeded = finish(&mut tex).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => io::Error::other(NO_TEX),
            _ => error,
        })?;
        let log = fs::read(self.file("log")).unwrap_or_default();
        Ok((succeeded, text_of(&log).into_owned()))
    }

    /// The chapters' folders, and then the user's own path; an empty one stands for TeX's default.
    fn search_path(&self) -> OsString {
        let ours = self.folders.iter().filter(|folder| env::join_paths([folder]).is_ok());
        let theirs = env::var_os("TEXINPUTS").unwrap_or_default();
        env::join_paths(ours.cloned().chain(env::split_paths(&theirs))).unwrap_or(theirs)
    }

    /// Converts PostScript figures to PDF, and says whether any could be. The others keep their
    /// placeholders.
    fn convert(&self, figures: &[Figure]) -> bool {
        let mut any = false;
        for figure in figures {
            match self.convert_one(figure) {
                Ok(()) => any = true,
                Err(reason) => {
                    let _ = fs::remove_file(self.scratch.path().join(&figure.converted));
                    let message = format!("the figure {} is not shown: {reason}", figure.name);
                    webs::report(&[Diagnostic::warning(message)]);
                }
            }
        }
        any
    }

    fn convert_one(&self, figure: &Figure) -> io::Result<()> {
        let folders = self.folders.iter().map(PathBuf::as_path);
        let source = folders
            .chain([Path::new(".")])
            .map(|folder| folder.join(&figure.name))
            .find(|path| path.is_file())
            .ok_or_else(|| io::Error::other("there is no such file"))?;
        let mut ghostscript = Command::new("gs");
        ghostscript
            .current_dir(self.scratch.path())
            .args(["-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-dEPSCrop"])
            .args(["-sDEVICE=pdfwrite", "-dCompatibilityLevel=1.5"])
            .args(["-dAutoRotatePages=/None", "-o", &figure.converted, "-f"])
            .arg(source.canonicalize()?);
        match finish(&mut ghostscript) {
            Ok(true) => Ok(()),
            Ok(false) => Err(io::Error::other("Ghostscript cannot draw it")),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Err(io::Error::other("Ghostscript (`gs`) is not installed"))
            }
            Err(error) => Err(error),
        }
    }
}

/// Runs a program in silence, and says whether it succeeded. TeX and PostScript can both loop for
/// ever, so it is stopped when its time is up.
fn finish(command: &mut Command) -> io::Result<bool> {
    let (variable, default) = PATIENCE;
    let setting = env::var(variable).ok().and_then(|text| text.parse().ok());
    let seconds = setting.unwrap_or(default);
    let started = Instant::now();
    let mut child =
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    while started.elapsed().as_secs() < seconds {
        if let Some(status) = child.try_wait()? {
            return Ok(status.success());
        }
        thread::sleep(Duration::from_millis(10));
    }
    child.kill()?;
    child.wait()?;
    Err(io::Error::other(format!(
        "{} was stopped after {seconds} s, and may be in a loop; set {variable} to allow longer",
        command.get_program().display()
    )))
}
