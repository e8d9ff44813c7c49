use std::path::{Path, PathBuf};

use webware_system::files;
use webware_tangle::{Diagnostic, clean, text_of};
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
    let book = read(project, disk, console)?;
    console.progress("weaving the book as HTML");
    let mut site = disk.weave(&book);
    site.diagnostics = Failure::if_any_error(site.diagnostics)?;
    publish::store(&site, &folder(project))?;
    Ok((book, site))
}

pub(crate) fn folder(project: &Project) -> PathBuf {
    paths::join(&project.book.out_dir, "html")
}

fn read(project: &Project, disk: &Disk, console: &dyn Console) -> Outcome<Book> {
    let (mut book, mut errors) = (Book::new(project.book.title.clone()), Vec::<Diagnostic>::new());
    for part in &project.book.parts {
        let mut chapters = Vec::new();
        for path in &part.chapters {
            console.progress(&format!("reading {}", path.display()));
            chapters.push(if path.extension().is_some_and(|it| it == "md" || it == "markdown") {
                let bytes = clean(files::read(path)?)
                    .map_err(|at| format!("{}: invalid UTF-16 at byte {at}", path.display()))?;
                Chapter::Page(Page::new(path.clone(), text_of(&bytes).into_owned()))
            } else {
                let web = project.read(path);
                disk.wanted.borrow_mut().extend(web.source().files().map(PathBuf::from));
                errors.extend(web.diagnostics().iter().filter(|it| it.is_error()).cloned());
                Chapter::Web(web)
            });
        }
        book.parts.push(Part::new(part.title.clone(), chapters));
    }
    Failure::if_any_error(errors).map(|_| book)
}
