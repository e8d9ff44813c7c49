use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::change::{Change, Mode};
use crate::manifest::{FILE_NAME, Manifest, Pattern, Text};
use crate::outcome::Outcome;
use crate::paths;

#[derive(Clone, PartialEq)]
pub(super) struct Package {
    pub(super) name: String,
    pub(super) folder: PathBuf,
    pub(super) readme: Option<PathBuf>,
}

pub(super) struct Home {
    pub(super) web: PathBuf,
    /// What the web calls the file.
    pub(super) name: Option<String>,
    /// The folder of webs that needs a new `[[tangle]]` table, if one does.
    new_table: Option<PathBuf>,
}

pub(super) struct Homes {
    root: PathBuf,
    old: Option<(Text, Manifest)>,
    chapters: Vec<(Package, Vec<Home>)>,
    taken: HashSet<PathBuf>,
    by_hand: Vec<PathBuf>,
}

impl Homes {
    pub(super) fn new(root: &Path) -> Outcome<Self> {
        let path = paths::short(&root.join(FILE_NAME));
        let text = path.exists().then(|| Text::read(&path)).transpose()?;
        let old = text.map(|text| text.parse().map(|manifest| (text, manifest))).transpose()?;
        Ok(Self {
            root: root.into(),
            old,
            chapters: Vec::new(),
            taken: HashSet::new(),
            by_hand: Vec::new(),
        })
    }

    pub(super) fn take(&mut self, package: &Package, home: Home) {
        self.taken.insert(home.web.clone());
        match self.chapters.last_mut().filter(|(last, _)| last == package) {
            Some((_, homes)) => homes.push(home),
            None => self.chapters.push((package.clone(), vec![home])),
        }
    }

    pub(super) fn leave(&mut self, file: &Path) {
        self.by_hand.push(file.into());
    }

    pub(super) fn find(&self, package: &Package, file: &Path) -> Home {
        let tables =
            self.old.iter().flat_map(|(_, manifest)| &manifest.tangle).map(|it| it.get_ref());
        let plain = tables.filter(|table| table.dialect.is_none() && table.changes.is_empty());
        let homes = plain.filter_map(|table| {
            let out = paths::resolved(
                &self.root.join(table.out_dir.as_deref().unwrap_or(Path::new("."))),
            );
            let inside =
                file.strip_prefix(&out).ok().filter(|_| out.starts_with(&package.folder))?;
            let web = table.webs.iter().flatten().find_map(|pattern| {
                let parts = Path::new(pattern.get_ref())
                    .iter()
                    .take_while(|it| !it.to_string_lossy().contains(['*', '?', '[']));
                let folder = paths::resolved(&self.root.join(PathBuf::from_iter(parts)));
                let webs = ["/", "-"].map(|joint| self.free_name(&folder, inside, joint));
                webs.into_iter().find(|web| self.fits(pattern, web))
            })?;
            Some(Home { web, name: spelt(inside), new_table: None })
        });
        homes.min_by_key(|home| home.name.as_ref().map(String::len)).unwrap_or_else(|| {
            let (folder, inside) =
                (self.fresh_folder(package), file.strip_prefix(&package.folder).unwrap_or(file));
            Home {
                web: self.free_name(&folder, inside, "/"),
                name: spelt(inside),
                new_table: Some(folder),
            }
        })
    }

    fn free_name(&self, folder: &Path, file: &Path, joint: &str) -> PathBuf {
        let module = file.strip_prefix("src").unwrap_or(file).with_extension("");
        let mut parts: Vec<_> = module.iter().map(|part| part.to_string_lossy()).collect();
        if parts.len() > 1 {
            parts.pop_if(|last| last == "mod");
        }
        let numbers = [String::new()].into_iter().chain((2..).map(|number| format!("-{number}")));
        let mut webs =
            numbers.map(|number| folder.join(format!("{}{number}.web", parts.join(joint))));
        webs.find(|web| web.symlink_metadata().is_err() && !self.taken.contains(web))
            .unwrap_or_default()
    }

    fn fits(&self, pattern: &Pattern, web: &Path) -> bool {
        let options = glob::MatchOptions { require_literal_separator: true, ..Default::default() };
        let pattern = glob::Pattern::new(pattern.get_ref().trim_start_matches("./"));
        pattern.is_ok_and(|it| it.matches_path_with(&paths::relative(web, &self.root), options))
    }

    fn fresh_folder(&self, package: &Package) -> PathBuf {
        let is_empty = |folder: &PathBuf| {
            !folder.exists() || folder.read_dir().is_ok_and(|mut it| it.next().is_none())
        };
        let tables = || self.old.iter().flat_map(|(_, manifest)| &manifest.tangle);
        let is_claimed = |folder: &PathBuf| {
            tables()
                .flat_map(|it| it.get_ref().webs.iter().flatten())
                .any(|it| self.fits(it, &folder.join("a.web")))
        };
        let names = ["web".into(), "webs".into()]
            .into_iter()
            .chain((2..10).map(|number| format!("webs-{number}")));
        let folders: Vec<_> = names.map(|name: String| package.folder.join(name)).collect();
        let empty = || folders.iter().filter(|folder| is_empty(folder));
        empty().find(|folder| !is_claimed(folder)).or(empty().next()).unwrap_or(&folders[0]).clone()
    }

    pub(super) fn write_manifest(&self, change: &mut Change) -> Outcome {
        let path = paths::short(&self.root.join(FILE_NAME));
        let old = self.old.as_ref().map_or("version = 1\n", |(old, _)| &old.text);
        let mut text = old.to_owned();
        let listed: String =
            self.by_hand.iter().map(|file| format!("{}, ", self.quoted(file, ""))).collect();
        let key = old.lines().position(|line| line.starts_with("by-hand"));
        let version = old.lines().position(|line| line.starts_with("version"));
        let start_of = |line| old.split_inclusive('\n').take(line).map(str::len).sum::<usize>();
        match (key.map(start_of), version) {
            _ if listed.is_empty() => {}
            (Some(at), _) => {
                text.insert_str(at + old[at..].find('[').map_or(0, |it| it + 1), &listed)
            }
            (None, line) => {
                let entry = format!("by-hand = [{}]\n", listed.trim_end_matches(", "));
                text.insert_str(start_of(line.map_or(0, |it| it + 1)), &entry);
            }
        }
        for (package, homes) in &self.chapters {
            let Some(folder) = homes.iter().find_map(|home| home.new_table.as_ref()) else {
                continue;
            };
            text += &format!("\n[[tangle]]\nwebs = [{}]\n", self.quoted(folder, "/**/*.web"));
            if package.folder != self.root {
                text += &format!("out-dir = {}\n", quoted(&self.relative(&package.folder)));
            }
        }
        text += &self.book();
        if text != old {
            Text { path: path.clone(), text: text.clone() }.parse()?;
            change.read(&path)?;
            change.write(&path, text.as_bytes(), Mode::Plain);
        }
        Ok(())
    }

    fn book(&self) -> String {
        let readme = ["README.md", "readme.md", "Readme.md"]
            .map(|it| self.root.join(it))
            .into_iter()
            .find(|it| it.is_file());
        let mut pages = HashSet::from([readme.clone()]);
        let mut part = |(package, homes): &(Package, Vec<Home>)| {
            let page = package
                .readme
                .clone()
                .filter(|it| is_markdown(it) && pages.insert(Some(it.clone())));
            let page = page.filter(|it| {
                it.starts_with(&self.root) && !self.is_in_book(it) && homes[0].new_table.is_some()
            });
            let webs = homes.iter().map(|home| &home.web).filter(|web| !self.is_in_book(web));
            let mut list: Vec<_> =
                page.iter().chain(webs).map(|path| self.quoted(path, "")).collect();
            let later =
                homes.iter().find_map(|home| home.new_table.as_ref()).filter(|_| !list.is_empty());
            list.extend(later.map(|folder| self.quoted(folder, "/**/*.web")));
            list
        };
        let mut parts: Vec<_> =
            self.chapters.iter().map(|it| (it.0.name.as_str(), part(it))).collect();
        parts.retain(|(_, list)| !list.is_empty());
        let mut text = String::new();
        if self.old.is_none() && !parts.is_empty() {
            let mut list = Vec::from_iter(readme.map(|path| self.quoted(&path, "")));
            let mut title = self.root.file_name().unwrap_or_default().to_string_lossy();
            if let Some((name, only)) = (parts.len() == 1).then(|| parts.remove(0)) {
                list.extend(only);
                title = name.into();
            }
            text = format!("\n[book]\ntitle = {}\n", quoted(&title));
            if self.root.join("book").exists() {
                text += "out-dir = \"target/book\"\n";
            }
            text += &chapters(&list);
        }
        for (title, list) in parts {
            text += &format!("\n[[book.part]]\ntitle = {}\n{}", quoted(title), chapters(&list));
        }
        text
    }

    fn is_in_book(&self, chapter: &Path) -> bool {
        self.old.as_ref().is_some_and(|(_, Manifest { book, .. })| {
            let mut patterns =
                book.chapters.iter().chain(book.part.iter().flat_map(|part| &part.chapters));
            patterns.clone().next().is_none() || patterns.any(|pattern| self.fits(pattern, chapter))
        })
    }

    fn relative(&self, path: &Path) -> String {
        spelt(path.strip_prefix(&self.root).unwrap_or(path)).unwrap_or_default()
    }

    fn quoted(&self, path: &Path, glob: &str) -> String {
        quoted(&(glob::Pattern::escape(&self.relative(path)) + glob))
    }
}

fn spelt(path: &Path) -> Option<String> {
    Some(path.iter().map(|part| part.to_str()).collect::<Option<Vec<_>>>()?.join("/"))
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn chapters(list: &[String]) -> String {
    let lines: String = list.iter().map(|chapter| format!("    {chapter},\n")).collect();
    if list.is_empty() { lines } else { format!("chapters = [\n{lines}]\n") }
}

fn is_markdown(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "md" || it == "markdown")
}
