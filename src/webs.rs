//! What `tangle`, `weave` and `webware` share in reading webs and placing their outputs.

use std::io;
use std::path::{Path, PathBuf};

use webware_tangle::{Diagnostic, Dialect, Languages, Reader, Web};

use crate::terminal;

/// The arguments that name a web, its change files and its output.
#[derive(clap::Args)]
pub struct WebArgs {
    /// The web; `.web` is added if it has no extension
    #[arg(value_name = "WEB")]
    web: PathBuf,
    /// A change file, or `-` for none; `.ch` is added if it has no extension
    #[arg(value_name = "CHANGE")]
    first_change: Option<PathBuf>,
    /// The output file [default: named after the web, in the current folder]
    #[arg(value_name = "OUT")]
    out: Option<PathBuf>,
    /// Apply a further change file; may be repeated
    #[arg(long = "change", value_name = "FILE")]
    changes: Vec<PathBuf>,
    /// The language of the code: pascal, postscript, rust, c, python, ...
    #[arg(long, value_name = "NAME", value_parser = dialect)]
    dialect: Option<Dialect>,
    /// Write into this folder
    #[arg(long, value_name = "DIR")]
    pub out_dir: Option<PathBuf>,
}

fn dialect(name: &str) -> Result<Dialect, &'static str> {
    Dialect::named(name, &Languages::default()).ok_or("no such dialect")
}

impl WebArgs {
    /// Reads the web. Whatever went wrong is among its diagnostics.
    pub fn read(&self) -> Web {
        read(&self.reader(), &find(&self.web, "web"))
    }

    /// Reads the web for tangling only.
    pub fn read_code(&self) -> Web {
        let mut reader = self.reader();
        reader.code_only = true;
        read(&reader, &find(&self.web, "web"))
    }

    /// A reader with the dialect and the change files that were asked for.
    pub fn reader(&self) -> Reader {
        let mut reader = Reader::default();
        reader.dialect = self.dialect.clone();
        let first = self.first_change.iter().filter(|path| path.as_os_str() != "-");
        reader.changes = first.chain(&self.changes).map(|path| find(path, "ch")).collect();
        reader
    }

    /// The folder under which the outputs go.
    pub fn folder(&self) -> &Path {
        self.out_dir.as_deref().unwrap_or(Path::new(""))
    }

    /// The `OUT` argument, if there is one, with `extension` if it has none of its own.
    pub fn named_output(&self, extension: &str) -> Option<PathBuf> {
        self.out.as_ref().map(|out| self.folder().join(extended(out, extension)))
    }

    /// Where the main output goes.
    pub fn output(&self, extension: &str) -> PathBuf {
        self.named_output(extension).unwrap_or_else(|| {
            let is_web = self.web.extension().is_some_and(|old| old == "web");
            let stem = if is_web { self.web.file_stem() } else { self.web.file_name() };
            self.folder().join(stem.unwrap_or_default()).with_added_extension(extension)
        })
    }
}

fn extended(path: &Path, extension: &str) -> PathBuf {
    let is_whole = path.extension().is_some()
        || path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
    if is_whole { path.to_owned() } else { path.with_extension(extension) }
}

/// Finds an input as TeX Live does: by its name, with its extension, and then along `WEBINPUTS`.
fn find(path: &Path, extension: &str) -> PathBuf {
    let names = [extended(path, extension), path.with_added_extension(extension), path.to_owned()];
    let search = std::env::var_os("WEBINPUTS").unwrap_or_default();
    let folders = [PathBuf::new()].into_iter().chain(std::env::split_paths(&search));
    let mut places = folders.flat_map(|folder| names.clone().map(|name| folder.join(name)));
    places.find(|place| place.exists() && !place.is_dir()).unwrap_or_else(|| names[0].clone())
}

/// Reads a web from the disk.
pub fn read(reader: &Reader, path: &Path) -> Web {
    reader.read(path, webware_tangle::load)
}

/// Shows the diagnostics, and says whether any is an error.
pub fn report(diagnostics: &[Diagnostic]) -> bool {
    let colour = terminal::colour();
    for diagnostic in diagnostics {
        terminal::say(format_args!("{}\n", diagnostic.render(colour)));
    }
    diagnostics.iter().any(Diagnostic::is_error)
}

/// The place of a file that a web names, unless a symbolic link would take it out of `folder`.
pub fn confined(folder: &Path, name: &Path) -> io::Result<PathBuf> {
    let path = folder.join(name);
    let Ok(root) = Path::new(".").join(folder).canonicalize() else {
        return Ok(path);
    };
    let mut links = name.ancestors().map(|part| root.join(part)).filter(|part| part.is_symlink());
    if links.any(|link| !link.canonicalize().is_ok_and(|target| target.starts_with(&root))) {
        return Err(io::Error::other(format!(
            "the path {} leaves the output folder by a symbolic link",
            path.display()
        )));
    }
    Ok(path)
}

/// Refuses an output that would replace the web, or another file that it was read from.
pub fn spare_inputs(web: &Web, output: &Path) -> io::Result<()> {
    let Ok(target) = output.canonicalize() else {
        return Ok(());
    };
    if target.is_file()
        && web.source().files().any(|input| input.canonicalize().is_ok_and(|input| input == target))
    {
        return Err(io::Error::other(format!(
            "the output {} would replace an input",
            output.display()
        )));
    }
    Ok(())
}
