use std::path::{Path, PathBuf};
use std::{env, fs};

use webware_system::files::Batch;
use webware_tangle::{Diagnostic, File, Languages, Reader, Severity, Tangler, Web, pascal};

use crate::change::{Mode, lock};
use crate::manifest::{self, Text};
use crate::outcome::{Failure, Outcome, Report};
use crate::paths::{self, WEB_EXTENSIONS};
use crate::store::{self, Call, Store};

/// `path`, with `extension` if it has none of its own and is no device.
pub fn extended(path: &Path, extension: &str) -> PathBuf {
    let is_whole = path.extension().is_some()
        || path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
    if is_whole { path.to_owned() } else { path.with_extension(extension) }
}

/// Finds an input as TeX Live does: by its name, with an extension, and then along `WEBINPUTS`.
pub fn find(path: &Path, extensions: &[&str]) -> PathBuf {
    let search = env::var_os("WEBINPUTS").unwrap_or_default();
    let folders: Vec<_> = [PathBuf::new()].into_iter().chain(env::split_paths(&search)).collect();
    let found = extensions.iter().find_map(|extension| {
        let names = [extended(path, extension), path.with_added_extension(extension), path.into()];
        let mut places = folders.iter().flat_map(|it| names.clone().map(|name| it.join(name)));
        places.find(|place| place.exists() && !place.is_dir())
    });
    found.unwrap_or_else(|| extended(path, extensions[0]))
}

pub fn find_web(path: &Path) -> PathBuf {
    find(path, &WEB_EXTENSIONS)
}

/// The languages of the manifest nearest to `web`, and a warning if they cannot be read.
pub fn languages_near(web: &Path) -> (Languages, Vec<Diagnostic>) {
    let Some(root) = manifest::root_around(web) else { return Default::default() };
    match Text::read(&paths::join(&root, manifest::FILE_NAME)).and_then(|text| text.languages()) {
        Ok(languages) => (languages, Vec::new()),
        Err(Failure(errors)) => {
            let excuse = |mut error: Diagnostic| {
                error.severity = Severity::Warning;
                error.with_note("only the shipped languages are known")
            };
            (Languages::default(), errors.into_iter().map(excuse).collect())
        }
    }
}

/// How `tangle` was called.
pub struct Tangling<'a> {
    pub reader: &'a Reader,
    pub pascal: pascal::Options,
    pub line_directives: bool,
    pub folder: &'a Path,
    /// The name for the unnamed program.
    pub out: Option<&'a Path>,
}

impl Tangling<'_> {
    /// Tangles `web` and writes its files, all or none.
    pub fn write(&self, web: &Web) -> Outcome<Report> {
        let mut tangler = Tangler::default();
        tangler.pascal = self.pascal.clone();
        tangler.line_directives = self.line_directives.then(PathBuf::new);
        let tangled = tangler.tangle(web);
        let mut diagnostics = Failure::if_any_error(tangled.diagnostics)?;
        let (mut batch, mut written) = (Batch::default(), Vec::new());
        for file in &tangled.files {
            let path = self.destination(file)?;
            paths::spare_inputs(web, &path)?;
            Mode::of(file).stage(&mut batch, &path, &file.bytes)?;
            written.push((path, file));
        }
        if web.dialect().keeps_text() && web.path().is_file() {
            diagnostics.extend(self.commit_with_record(web.path(), batch, &written)?);
        } else {
            batch.commit()?;
        }
        Ok(Report { diagnostics, notes: Vec::new() })
    }

    fn destination(&self, file: &File) -> Outcome<PathBuf> {
        let extension = file.path.extension().unwrap_or_default().to_string_lossy();
        let named = self.out.map(|out| self.folder.join(extended(out, &extension)));
        Ok(match named.filter(|_| file.is_main) {
            Some(out) if extension == "pool" => out.with_extension("pool"),
            Some(out) => out,
            None if file.is_main => self.folder.join(&file.path),
            None => paths::confined(self.folder, &file.path)?,
        })
    }

    fn commit_with_record(
        &self,
        web: &Path,
        batch: Batch,
        written: &[(PathBuf, &File)],
    ) -> Outcome<Vec<Diagnostic>> {
        let _lock = manifest::root_around(web).and_then(|root| lock(&root));
        let (mut store, mut warnings) = (Store::of_web(web), Vec::new());
        store.honour_receipt(web, self.folder);
        for (path, file) in written.iter().filter(|(path, _)| path.is_file() || !path.exists()) {
            warnings.extend(rescue(&store, path, &file.bytes)?);
            let is_listed = store.entry(path).is_some_and(|entry| entry.call.is_none());
            store.record(path, web, &file.bytes).call = (!is_listed).then(|| self.call());
        }
        batch.commit()?;
        let _ = store.save();
        Ok(warnings)
    }

    fn call(&self) -> Call {
        Call {
            dialect: self.reader.dialect.as_ref().map(|dialect| dialect.name().to_owned()),
            changes: self.reader.changes.iter().map(|path| paths::resolved(path)).collect(),
            line_directives: self.line_directives.then(|| paths::resolved(Path::new("."))),
        }
    }
}

fn rescue(store: &Store, path: &Path, new: &[u8]) -> Outcome<Option<Diagnostic>> {
    let Some((entry, old)) = store.entry(path).zip(fs::read(path).ok()) else { return Ok(None) };
    if store::matches(&old, entry.last) || store::as_tangled(&old) == new {
        return Ok(None);
    }
    let copy = store.keep(path, &old)?;
    let warning = Diagnostic::warning(format!("{} had edits, and was replaced", path.display()));
    Ok(Some(warning.with_note(format!("the edited file is kept as {}", copy.display()))))
}
