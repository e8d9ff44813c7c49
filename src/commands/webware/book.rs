//! The weaving half of `webware build`.

use std::path::{Path, PathBuf};

use webware_tangle::{Diagnostic, clean, text_of};
use webware_weave::html::Site;
use webware_weave::publish::{self, Disk};
use webware_weave::tex::{self, Options};
use webware_weave::{Book, Chapter, Page, Part};

use super::project::Project;
use super::{Failure, Outcome, paths};
use crate::terminal::{self, Progress};
use crate::{files, webs};

pub fn build(project: &Project, pdf: bool) -> Outcome {
    let (book, site) = weave(project, &Disk::default())?;
    webs::report(&site.diagnostics);
    terminal::say(format_args!("The book is at {}", folder(project).join("index.html").display()));
    if pdf {
        let path = paths::join(&project.book.out_dir, "pdf/book.pdf");
        if !typeset(&book, &path) {
            return Err(Failure(Vec::new()));
        }
        terminal::say(format_args!("The PDF is at {}", path.display()));
    }
    Ok(())
}

fn typeset(book: &Book, output: &Path) -> bool {
    let mut options = Options::default();
    options.for_pdf = true;
    let document = tex::book(book, &options);
    if webs::report(&document.diagnostics) {
        return false;
    }
    let chapters: Vec<_> = book.chapters().map(Chapter::path).collect();
    let progress = Progress::start("");
    let diagnostics = publish::pdf(&document, &chapters, output, &mut |step| progress.update(step));
    drop(progress);
    !webs::report(&diagnostics)
}

/// Writes the HTML book, unless a chapter has an error. The site's diagnostics are warnings.
pub fn weave(project: &Project, disk: &Disk) -> Outcome<(Book, Site)> {
    let book = read(project, disk)?;
    let mut site = {
        let _progress = Progress::start("weaving the book as HTML");
        disk.weave(&book)
    };
    site.diagnostics = Failure::if_any_error(site.diagnostics)?;
    publish::store(&site, &folder(project))?;
    Ok((book, site))
}

pub fn folder(project: &Project) -> PathBuf {
    paths::join(&project.book.out_dir, "html")
}

fn read(project: &Project, disk: &Disk) -> Outcome<Book> {
    let progress = Progress::start("");
    let (mut book, mut errors) = (Book::new(project.book.title.clone()), Vec::<Diagnostic>::new());
    for part in &project.book.parts {
        let mut chapters = Vec::new();
        for path in &part.chapters {
            progress.update(format_args!("reading {}", path.display()));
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
