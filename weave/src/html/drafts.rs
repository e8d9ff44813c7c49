// Tangled from web/weave/html/drafts.web.

mod changes;

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use webware_tangle::{Diagnostic, Prose};

use self::changes::Changes;
use super::assets::{Assets, Needs};
use super::directory::{Directory, Glossary, Topic};
use super::indexes::{ChapterIndex, Indexes};
use super::pages::Binding;
use super::search::{self, Searchable};
use super::sections::Report;
use super::setter::{Galley, Setter};
use super::site::{File, Files};
use super::tangled;
use crate::book::Book;

pub(super) struct Draft {
    pub(super) galley: Galley,
    pub(super) index: ChapterIndex,
    pub(super) report: Report,
    records: Vec<Searchable>,
    tangled: Vec<Galley>,
    glossary: Rc<Glossary>,
    /// What it asked about other chapters.
    topics: HashSet<Topic>,
    /// What it asked of the world outside the book.
    needs: Needs,
}

impl Draft {
    pub(super) fn new(book: &Book, mut setter: Setter) -> Self {
        let (directory, chapter) = (setter.directory, setter.here.chapter);
        let (listing, mut report) = (&directory.chapters[chapter], Report::default());
        let galley = setter.chapter(&mut report);
        let index = ChapterIndex::gather(&mut setter, &mut report);
        let records = search::records(directory, chapter, &galley);
        let mut tangled = Vec::new();
        if let Some(web) = listing.web() {
            for file in book.tangled.get(web.path()).into_iter().flatten() {
                if file.bytes.len() <= tangled::LARGEST_FILE {
                    tangled.push(tangled::galley(web, chapter, file));
                } else {
                    let (web, file) = (web.path().display(), file.path.display());
                    let message =
                        format!("{web}: {file} is not shown in the book, since it is over 4 MiB");
                    report.diagnostics.push(Diagnostic::warning(message));
                }
            }
        }
        let (topics, needs) = (directory.consulted.take(), setter.assets.needs());
        let glossary = listing.glossary.clone();
        Self { galley, index, report, records, tangled, glossary, topics, needs }
    }
}

/// Weaves a book many times over, and repeats only the work that a change makes necessary.
///
/// From one call to the next the book must be the same, but for the text and the tangled files of
/// chapters that were passed to [`Weaver::forget`].
#[derive(Default)]
pub struct Weaver {
    drafts: Vec<Draft>,
    saved: HashSet<PathBuf>,
    /// All that one page can show of another.
    plan: Vec<(String, String, Option<usize>, u32, bool)>,
    pages: HashMap<String, Arc<File>>,
}

impl Weaver {
    /// Notes that the chapter at `path` has changed.
    pub fn forget(&mut self, path: &Path) {
        self.saved.insert(path.to_owned());
    }

    /// The files of the book, and what weaving found.
    pub fn weave(&mut self, book: &Book, files: &dyn Files) -> (Vec<Arc<File>>, Vec<Diagnostic>) {
        let (saved, entries) = (std::mem::take(&mut self.saved), book.entries());
        let is_saved = Vec::from_iter(entries.iter().map(|it| saved.contains(it.origin.path())));
        let kept =
            |n: usize| self.drafts.get(n).filter(|_| !is_saved[n]).map(|it| it.glossary.clone());
        let (directory, assets) = (Directory::new(book, kept), Assets::new(files));
        let is_new = self.set(book, &directory, &assets, &is_saved);
        let mut files = self.bind(book, &directory, &is_new);
        files.push(File::new("book.css", include_str!("book.css")).into());
        files.push(File::new("book.js", include_str!("book.js")).into());
        files.extend(assets.into_files());
        let mut report = Report::default();
        self.drafts.iter().for_each(|draft| report.add(&draft.report));
        (files, report.finish())
    }

    /// Brings the drafts up to date, and says which are not as they were.
    fn set(
        &mut self,
        book: &Book,
        directory: &Directory,
        assets: &Assets,
        is_saved: &[bool],
    ) -> Vec<bool> {
        let mut changes = Changes::default();
        for (chapter, old) in self.drafts.iter().enumerate().filter(|&(n, _)| is_saved[n]) {
            changes.add(chapter, &old.glossary, &directory.chapters[chapter].glossary);
        }
        let (mut old, mut is_new) = (std::mem::take(&mut self.drafts).into_iter(), Vec::new());
        for (chapter, &is_saved) in is_saved.iter().enumerate() {
            let is_tex =
                directory.chapters[chapter].web().is_some_and(|it| it.prose() != Prose::Markdown);
            let may_stay = |draft: &Draft| match is_tex && !changes.shifts.is_empty() {
                true => draft.topics.is_empty(),
                false => draft.topics.is_disjoint(&changes.topics),
            };
            let mut kept =
                old.next().filter(|it| !is_saved && may_stay(it) && assets.renew(&it.needs));
            is_new.push(kept.as_mut().is_none_or(|it| changes.renumber(&mut it.galley)));
            let set = || Draft::new(book, Setter::new(directory, assets, chapter));
            self.drafts.push(kept.unwrap_or_else(set));
        }
        is_new
    }

    fn bind(&mut self, book: &Book, directory: &Directory, is_new: &[bool]) -> Vec<Arc<File>> {
        let indexes = Indexes::merge(self.drafts.iter().map(|draft| &draft.index));
        let mut galleys = Vec::from_iter(self.drafts.iter().map(|draft| &draft.galley));
        let back_matter = indexes.chapters(&galleys);
        galleys.extend(&back_matter);
        let mut binding = Binding::new(book, directory, &galleys);
        for (chapter, draft) in self.drafts.iter().enumerate() {
            binding.add_tangled(chapter, &draft.tangled);
        }
        let plan = Vec::from_iter(binding.pages.iter().enumerate().map(|(n, page)| {
            let start = match page.blocks.first() {
                Some(first) if n < binding.length && !binding.is_index(page) => first.number,
                _ => u32::from(page.blocks.len() < 2),
            };
            let has_star = page.blocks.iter().any(|block| block.changed);
            (page.file.clone(), page.title.clone(), page.chapter, start, has_star)
        }));
        if plan != self.plan {
            self.plan = plan;
            self.pages.clear();
        }
        let mut files = Vec::new();
        for (n, page) in binding.pages.iter().enumerate() {
            let is_kept = page.chapter.is_some_and(|chapter| is_new.get(chapter) == Some(&false));
            let old = self.pages.get(&page.file).filter(|_| is_kept);
            files.push(old.cloned().unwrap_or_else(|| binding.document(n).into()));
        }
        self.pages = files.iter().map(|file| (file.name.clone(), file.clone())).collect();
        let records = Vec::from_iter(self.drafts.iter().map(|draft| &draft.records[..]));
        files.extend(search::files(&records, &indexes, &binding).into_iter().map(Arc::new));
        files
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::html::NoFiles;
    use crate::{Chapter, Part};

    #[test]
    fn only_the_chapters_that_a_save_reaches_are_set_again() {
        let web = |name: &str, prose: &str, code: &str| {
            let text = format!("% dialect: rust\n@* {name}. {prose}\n@(a.rs@>=\n{code}\n");
            Chapter::Web(webware_tangle::Reader::default().read_text(format!("{name}.web"), text))
        };
        let shapes = |prose| web("shapes", prose, "struct Circle;");
        let others = [web("area", "", "fn area(_: Circle) {}"), web("colour", "", "struct Red;")];
        let (mut book, mut weaver) = (Book::new("Book"), Weaver::default());
        book.parts.push(Part::new(None, [shapes("")].into_iter().chain(others).collect()));
        let (mut old, _) = weaver.weave(&book, &NoFiles);
        for (prose, kept) in [("Round.", [false, true, true]), ("\n@ New.", [false, false, true])] {
            book.parts[0].chapters[0] = shapes(prose);
            weaver.forget(Path::new("shapes.web"));
            let (new, _) = weaver.weave(&book, &NoFiles);
            assert_eq!([1, 2, 3].map(|n| Arc::ptr_eq(&old[n], &new[n])), kept);
            assert!(new == Weaver::default().weave(&book, &NoFiles).0);
            old = new;
        }
    }
}
