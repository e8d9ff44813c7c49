//! The engine's host: the real terminal, the working folder, and a TeX Live tree.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use webware_etex::{Created, Host, Opened, Product, Wanted};
use webware_texware::kpathsea::{Kind, Search, os_string};

use super::arguments::{Arguments, Maker, Mode};
use super::clock::Clock;
use super::guard::Guard;
use super::recipe::Recipe;
use super::recorder::Recorder;
use super::{cache, programs};
use crate::files::{self, Batch};

pub struct Disk {
    pub search: Search,
    pub recorder: Option<Recorder>,
    arguments: Arguments,
    clock: Clock,
    started: Instant,
    /// The DVI file and the format, which are put in place only when they are whole.
    staged: Vec<(Product, Batch)>,
}

impl Disk {
    pub fn new(search: Search, arguments: Arguments, clock: Clock) -> Self {
        let recorder = arguments.recorder.then(Recorder::default);
        Self { search, recorder, arguments, clock, started: Instant::now(), staged: Vec::new() }
    }

    pub fn arguments(&self) -> &Arguments {
        &self.arguments
    }

    /// Takes the search paths that go with a format, unless `--progname` has chosen them.
    pub fn adopt(&mut self, format: &OsStr) {
        let stem = Path::new(format).file_stem().and_then(OsStr::to_str);
        if let (None, Some(stem)) = (&self.arguments.progname, stem) {
            self.search.set_program(Recipe::program(stem));
        }
    }

    fn spare_folder(&self) -> Option<PathBuf> {
        self.search.variable("TEXMFOUTPUT").filter(|folder| !folder.is_empty()).map(PathBuf::from)
    }

    fn check(&self, guard: Guard, name: &Path) -> io::Result<()> {
        let spare = self.spare_folder();
        guard.check(
            name,
            [&self.arguments.output_directory, &spare].into_iter().flatten().map(PathBuf::as_path),
        )
    }

    /// Files that the job has written come first, under the very name by which they were written.
    pub fn find(&mut self, name: &OsStr, kind: Kind, thoroughly: bool) -> Option<PathBuf> {
        let within = |folder: &PathBuf| Some(folder.join(name)).filter(|path| path.is_file());
        self.arguments
            .output_directory
            .as_ref()
            .and_then(within)
            .or_else(|| match thoroughly {
                true => self.search.find(name, kind),
                false => self.search.find_listed(name, kind),
            })
            .or_else(|| within(&self.spare_folder()?))
    }

    fn find_or_make(&mut self, name: &OsStr, kind: Kind, maker: Maker) -> Option<PathBuf> {
        self.find(name, kind, true).or_else(|| {
            let (program, setting) = match maker {
                Maker::Tex => ("mktextex", "MKTEXTEX"),
                Maker::Tfm => ("mktextfm", "MKTEXTFM"),
            };
            let enabled = self.arguments.makes(maker).or_else(|| self.search.flag(setting));
            let quietly = matches!(self.arguments.interaction, Some(Mode::Batch));
            enabled
                .unwrap_or(maker == Maker::Tfm)
                .then(|| programs::make(program, name, quietly))?
        })
    }

    /// A format that somebody has dumped, or a file of TeX Live's if it is named in full.
    fn dumped_format(&mut self, name: &OsStr) -> Option<PathBuf> {
        let mut file = OsString::from(name);
        if Path::new(name).extension().is_none_or(|it| it != "efmt" && it != "fmt") {
            file.push(".efmt");
        }
        self.find(&file, Kind::Fmt, false)
    }

    /// Whether a `%&` line names something that we could load.
    pub fn has_format(&mut self, name: &OsStr) -> bool {
        self.dumped_format(name).is_some()
            || Recipe::named(name, false).is_some_and(|it| it.is_installed(&self.arguments))
    }

    /// A dumped format outranks one that we would build. Failing both, a file that TeX Live made is
    /// handed over, so that the user learns why it will not do.
    fn format(&mut self, name: &OsStr) -> io::Result<(PathBuf, Vec<u8>)> {
        let read = |path: PathBuf| files::read(&path).map(|bytes| (path, bytes));
        if let Some(path) = self.dumped_format(name) {
            return read(path);
        }
        let missing =
            || io::Error::new(io::ErrorKind::NotFound, "there is no such .efmt file in TEXFORMATS");
        Recipe::named(name, self.arguments.mltex)
            .ok_or_else(missing)
            .and_then(|recipe| cache::format(&recipe, &self.search, &self.arguments, self.clock))
            .or_else(|error| match error.kind() {
                io::ErrorKind::NotFound => {
                    self.find(name, Kind::Fmt, false).map_or(Err(error), read)
                }
                _ => Err(error),
            })
    }

    fn record_input(&self, path: &Path) {
        self.recorder.iter().for_each(|recorder| recorder.input(path));
    }

    fn create_at(&mut self, path: &Path, product: Product) -> io::Result<File> {
        if !matches!(product, Product::Dvi | Product::Format) {
            return File::create(path);
        }
        let mut batch = Batch::default();
        let file = batch.create(path)?;
        self.staged.retain(|(other, _)| *other != product);
        self.staged.push((product, batch));
        Ok(file)
    }
}

pub fn bytes_of(path: impl Into<OsString>) -> Vec<u8> {
    path.into().into_encoded_bytes()
}

impl Host for Disk {
    fn open(&mut self, name: &[u8], wanted: Wanted) -> io::Result<Opened> {
        let name = os_string(name);
        let found = match wanted {
            Wanted::Format => {
                let (path, bytes) = self.format(&name)?;
                self.adopt(&name);
                self.record_input(&path);
                return Ok(Opened::new(bytes_of(path), Cursor::new(bytes)));
            }
            Wanted::Metrics => self.find_or_make(&name, Kind::Tfm, Maker::Tfm),
            _ => {
                self.check(Guard::for_reading(&self.search), name.as_ref())?;
                match wanted {
                    Wanted::Input => self.find_or_make(&name, Kind::Tex, Maker::Tex),
                    _ => self.find(&name, Kind::Tex, false),
                }
            }
        };
        let path = found.ok_or(io::ErrorKind::NotFound)?;
        let file = File::open(&path)?;
        self.record_input(path.strip_prefix(".").unwrap_or(&path));
        let modified = file.metadata().and_then(|facts| facts.modified()).ok();
        let mut opened = Opened::new(bytes_of(path), BufReader::with_capacity(32 << 10, file));
        opened.modified = modified.map(|time| self.clock.moment(time));
        Ok(opened)
    }

    fn create(&mut self, name: &[u8], product: Product) -> io::Result<Created> {
        let name = PathBuf::from(os_string(name));
        if product == Product::Text {
            self.check(Guard::for_writing(&self.search), &name)?;
        }
        let mut path = self
            .arguments
            .output_directory
            .as_ref()
            .map_or(name.clone(), |folder| folder.join(&name));
        let file = self.create_at(&path, product).or_else(|error| match self.spare_folder() {
            Some(folder) if name.is_relative() => {
                path = folder.join(&name);
                self.create_at(&path, product)
            }
            _ => Err(error),
        })?;
        self.recorder.iter().for_each(|recorder| recorder.output(&path, product == Product::Log));
        Ok((bytes_of(path), Box::new(file)))
    }

    fn complete(&mut self, product: Product) -> io::Result<()> {
        self.staged
            .extract_if(.., |(kind, _)| *kind == product)
            .try_for_each(|(_, batch)| batch.commit())
    }

    fn screen(&mut self) -> Box<dyn Write> {
        Box::new(io::stdout())
    }

    fn read_line(&mut self) -> Option<Vec<u8>> {
        // More than the greatest `buf_size`, so the engine still sees that a line is too long.
        const LONGEST: u64 = 32 << 20;
        let mut line = Vec::new();
        io::stdin()
            .lock()
            .take(LONGEST)
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&length| length > 0)?;
        for ending in *b"\n\r" {
            line.pop_if(|last| *last == ending);
        }
        Some(line)
    }

    fn run_command(&mut self, command: &[u8]) -> io::Result<()> {
        programs::run_command(command)
    }

    fn clock(&self) -> Duration {
        self.started.elapsed()
    }
}

impl Drop for Disk {
    /// The files that steered the search are known only when the searching is over.
    fn drop(&mut self) {
        if self.recorder.is_some() {
            self.search.files_read().iter().for_each(|path| self.record_input(path));
        }
    }
}
