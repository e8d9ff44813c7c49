// Tangled from web/weave/html/assets.web.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use webware_tangle::fingerprint;

use super::markup::{escaped, slug};
use super::site::{File, Files};
use crate::address::beside;

pub(super) struct Assets<'a> {
    files: &'a dyn Files,
    /// Whether the HTML will be translated into Markdown, and must keep what that needs.
    pub(super) for_markdown: bool,
    pictures: RefCell<BTreeMap<PathBuf, Picture>>,
    complaints: RefCell<Vec<String>>,
    needs: RefCell<Needs>,
}

#[derive(Clone)]
struct Picture {
    /// Pictures are numbered in the order of their first use, which keeps their names apart.
    number: usize,
    /// The fingerprint of the file that it was made from.
    print: Option<u64>,
    file: Result<Arc<File>, &'static str>,
}

const IMAGES: [&str; 7] = ["png", "jpg", "jpeg", "gif", "svg", "webp", "avif"];

#[derive(Default)]
pub(super) struct Needs {
    /// Each use of a picture, in order.
    pictures: Vec<(PathBuf, Picture)>,
    files: BTreeMap<PathBuf, Option<u64>>,
    minute: Option<u64>,
}

fn minute(time: SystemTime) -> u64 {
    time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs() / 60
}

impl<'a> Assets<'a> {
    pub(super) fn new(files: &'a dyn Files) -> Self {
        let (pictures, complaints, needs) = Default::default();
        Self { files, for_markdown: false, pictures, complaints, needs }
    }

    /// What went wrong since the last call.
    pub(super) fn complaints(&self) -> Vec<String> {
        self.complaints.take()
    }

    pub(super) fn into_files(self) -> impl Iterator<Item = Arc<File>> {
        self.pictures.into_inner().into_values().flat_map(|picture| picture.file)
    }

    fn load(&self, path: &Path, number: usize) -> Picture {
        let bytes = self.files.read(path);
        let print = bytes.as_deref().map(fingerprint);
        Picture { number, print, file: self.copy(path, number, bytes).map(Arc::new) }
    }

    fn copy(
        &self,
        path: &Path,
        number: usize,
        bytes: Option<Vec<u8>>,
    ) -> Result<File, &'static str> {
        let bytes = bytes.ok_or("the file is missing, unreadable or too large")?;
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let stem = slug(&path.file_stem().unwrap_or_default().to_string_lossy());
        if IMAGES.contains(&extension.as_str()) {
            return Ok(File::new(format!("image.{number}.{stem}.{extension}"), bytes));
        }
        let drawing = self.files.draw(&bytes).ok_or("Ghostscript is missing, or drew nothing")?;
        Ok(File::new(format!("figure.{number}.{stem}.png"), drawing))
    }

    pub(super) fn picture(
        &self,
        from: &Path,
        name: &str,
        description: &str,
        style: &str,
    ) -> String {
        let mut pictures = self.pictures.borrow_mut();
        let number = pictures.len() + 1;
        let path = beside(from, name);
        let picture = pictures.entry(path.clone()).or_insert_with(|| self.load(&path, number));
        self.needs.borrow_mut().pictures.push((path, picture.clone()));
        let description = escaped(if description.is_empty() { name } else { description });
        match picture.file.as_deref() {
            Ok(File { name, .. }) if name.starts_with("figure") => format!(
                "<img class=\"figure\" src=\"{name}\" srcset=\"{name} 2x\" alt=\"{description}\" \
             style=\"{style}\">"
            ),
            Ok(File { name, .. }) => {
                format!("<img src=\"{name}\" alt=\"{description}\" style=\"{style}\">")
            }
            Err(reason) => {
                self.complaints.borrow_mut().push(format!("`{name}` is not shown: {reason}"));
                format!("<span class=\"placeholder\">Figure: {description}</span>")
            }
        }
    }

    pub(super) fn complete(&self, from: &Path, name: &str) -> String {
        let is_bare = Path::new(name).extension().is_none();
        let extensions = IMAGES.iter().chain(&["eps", "ps"]).filter(|_| is_bare);
        let mut names = extensions.map(|extension| format!("{name}.{extension}"));
        names.find(|name| self.read(beside(from, name)).is_some()).unwrap_or(name.into())
    }

    pub(super) fn macros(&self, web: &Path, name: &str) -> Option<String> {
        let is_plain = |part| matches!(part, Component::Normal(part) if !part.as_encoded_bytes().starts_with(b"."));
        Path::new(name).components().all(is_plain).then_some(())?;
        let read = |name: &str| self.read(beside(web, name));
        let bytes = read(&format!("{name}.tex")).or_else(|| read(name))?;
        Some(webware_tangle::text_of(&bytes).replace('\r', ""))
    }

    fn read(&self, path: PathBuf) -> Option<Vec<u8>> {
        let bytes = self.files.read(&path);
        self.needs.borrow_mut().files.insert(path, bytes.as_deref().map(fingerprint));
        bytes
    }

    pub(super) fn now(&self) -> SystemTime {
        let now = self.files.now();
        self.needs.borrow_mut().minute = Some(minute(now));
        now
    }

    /// What was asked for since the last call.
    pub(super) fn needs(&self) -> Needs {
        self.needs.take()
    }

    /// Takes on the pictures of an unchanged chapter, and says whether its needs are met as before.
    pub(super) fn renew(&self, needs: &Needs) -> bool {
        let print = |path: &Path| self.files.read(path).as_deref().map(fingerprint);
        let mut pictures = self.pictures.borrow_mut();
        let is_same = |(path, old): &(PathBuf, Picture)| {
            if old.number == pictures.len() + 1
                && !pictures.contains_key(path)
                && print(path) == old.print
            {
                pictures.insert(path.clone(), old.clone());
            }
            pictures.get(path).is_some_and(|it| (it.number, it.print) == (old.number, old.print))
        };
        needs.minute.is_none_or(|then| then == minute(self.files.now()))
            && needs.files.iter().all(|(path, &then)| print(path) == then)
            && needs.pictures.iter().all(is_same)
    }
}
