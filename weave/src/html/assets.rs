// Tangled from web/weave/html/assets.web.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use super::markup::{escaped, slug};
use super::site::{File, Files};
use crate::address::beside;

pub(super) struct Assets<'a> {
    files: &'a dyn Files,
    pictures: RefCell<BTreeMap<PathBuf, Result<File, &'static str>>>,
    complaints: RefCell<Vec<String>>,
}

const IMAGES: [&str; 7] = ["png", "jpg", "jpeg", "gif", "svg", "webp", "avif"];

impl<'a> Assets<'a> {
    pub(super) fn new(files: &'a dyn Files) -> Self {
        Self { files, pictures: RefCell::default(), complaints: RefCell::default() }
    }

    /// What went wrong since the last call.
    pub(super) fn complaints(&self) -> Vec<String> {
        self.complaints.take()
    }

    pub(super) fn now(&self) -> std::time::SystemTime {
        self.files.now()
    }

    pub(super) fn into_files(self) -> impl Iterator<Item = File> {
        self.pictures.into_inner().into_values().flatten()
    }

    fn load(&self, path: &Path, number: usize) -> Result<File, &'static str> {
        let bytes = self.files.read(path).ok_or("the file is missing, unreadable or too large")?;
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
        let entry = pictures.entry(beside(from, name));
        let description = escaped(if description.is_empty() { name } else { description });
        match entry.or_insert_with_key(|path| self.load(path, number)) {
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
        names.find(|name| self.files.read(&beside(from, name)).is_some()).unwrap_or(name.into())
    }

    pub(super) fn macros(&self, web: &Path, name: &str) -> Option<String> {
        let is_plain = |part| matches!(part, Component::Normal(part) if !part.as_encoded_bytes().starts_with(b"."));
        Path::new(name).components().all(is_plain).then_some(())?;
        let read = |name: &str| self.files.read(&beside(web, name));
        let bytes = read(&format!("{name}.tex")).or_else(|| read(name))?;
        Some(webware_tangle::text_of(&bytes).replace('\r', ""))
    }
}
