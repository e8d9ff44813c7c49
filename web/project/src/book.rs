use std::path::{Path, PathBuf};

use webware_system::files;
use webware_tangle::{Diagnostic, Web, clean, decode_page};
use webware_weave::html::Site;
use webware_weave::publish::{self, Disk};
use webware_weave::{Book, Chapter, Page, Part, tex};

use crate::outcome::{Console, Failure, Outcome, Report};
use crate::paths;
use crate::project::Project;

/// Weaves the project's book as HTML, and if asked as PDF too.
pub fn build(project: &Project, as_pdf: bool, console: &dyn Console) -> Outcome<Report> {
    let (book, site) = weave(project, &Disk::default(), console)?;
    let note = format!("The book is at {}", folder(project).join("index.html").display());
    let report = Report { diagnostics: site.diagnostics, notes: vec![note] };
    if !as_pdf {
        return Ok(report);
    }
    console.tell(&report);
    typeset(&book, &paths::join(&project.book.out_dir, "pdf/book.pdf"), console)
}

fn typeset(book: &Book, path: &Path, console: &dyn Console) -> Outcome<Report> {
    let mut options = tex::Options::default();
    options.for_pdf = true;
    let document = tex::book(book, &options);
    let mut diagnostics = Failure::if_any_error(document.diagnostics.clone())?;
    let chapters: Vec<_> = book.chapters().map(Chapter::path).collect();
    diagnostics.extend(publish::pdf(&document, &chapters, path, &mut |it| console.progress(it)));
    let notes = vec![format!("The PDF is at {}", path.display())];
    Ok(Report { diagnostics: Failure::if_any_error(diagnostics)?, notes })
}

/// Writes the HTML book, unless a chapter has an error. The site's diagnostics are warnings.
pub(crate) fn weave(
    project: &Project,
    disk: &Disk,
    console: &dyn Console,
) -> Outcome<(Book, Site)> {
    let (book, warnings) = read(project, disk, console)?;
    console.progress("weaving the book as HTML");
    let mut site = disk.weave(&book);
    site.diagnostics = Failure::if_any_error([warnings, site.diagnostics].concat())?;
    publish::store(&site, &folder(project))?;
    Ok((book, site))
}

pub(crate) fn folder(project: &Project) -> PathBuf {
    paths::join(&project.book.out_dir, "html")
}

fn read(project: &Project, disk: &Disk, console: &dyn Console) -> Outcome<(Book, Vec<Diagnostic>)> {
    let (mut book, mut diagnostics) = (Book::new(project.book.title.clone()), Vec::new());
    for part in &project.book.parts {
        let mut chapters = Vec::new();
        for path in &part.chapters {
            console.progress(&format!("reading {}", path.display()));
            chapters.push(if path.extension().is_some_and(|it| it == "md" || it == "markdown") {
                let bytes = clean(files::read(path)?)
                    .map_err(|at| format!("{}: invalid UTF-16 at byte {at}", path.display()))?;
                let (text, warnings) = decode_page(path, bytes);
                diagnostics.extend(warnings);
                Chapter::Page(Page::new(path.clone(), text))
            } else {
                let web = project.read(path);
                disk.wanted.borrow_mut().extend(web.source().files().map(PathBuf::from));
                diagnostics.extend(news(project, &web));
                Chapter::Web(web)
            });
        }
        book.parts.push(Part::new(part.title.clone(), chapters));
    }
    Ok((book, Failure::if_any_error(diagnostics)?))
}

fn news(project: &Project, web: &Web) -> Vec<Diagnostic> {
    let mut found = web.diagnostics().to_vec();
    if let Some(target) = project.target(web.path()).filter(|_| !found.is_empty()) {
        let told = target.tangle(web).diagnostics;
        found.retain(|it| it.is_error() || !told.contains(it));
    }
    found
}
