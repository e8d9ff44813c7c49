//! The weaving half of `webware build`.

use std::path::PathBuf;

use webware_tangle::{Diagnostic, clean, text_of};
use webware_weave::html::Site;
use webware_weave::{Book, Chapter, Page, Part};

use super::project::Project;
use super::{Failure, Outcome, paths};
use crate::commands::weave::html::{self, Disk};
use crate::commands::weave::pdf;
use crate::terminal::{self, Progress};
use crate::{files, webs};

pub fn build(project: &Project, pdf: bool) -> Outcome {
    let (book, site) = weave(project, &Disk::default())?;
    webs::report(&site.diagnostics);
    terminal::say(format_args!("The book is at {}", folder(project).join("index.html").display()));
    if pdf {
        let path = paths::join(&project.book.out_dir, "pdf/book.pdf");
        if !pdf::book(&book, &path) {
            return Err(Failure(Vec::new()));
        }
        terminal::say(format_args!("The PDF is at {}", path.display()));
    }
    Ok(())
}

/// Writes the HTML book, unless a chapter has an error. The site's diagnostics are warnings.
pub fn weave(project: &Project, disk: &Disk) -> Outcome<(Book, Site)> {
    let book = read(project, disk)?;
    let mut site = disk.weave(&book);
    site.diagnostics = Failure::if_any_error(site.diagnostics)?;
    html::store(&site, &folder(project))?;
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
