//! Building a format from the macro files of the installed TeX Live.
//!
//! The result is cached and used for other documents, so the build sees nothing of this one: not
//! its folder, not its `TEXINPUTS`, and not its limits.

use std::cell::RefCell;
use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, BufReader, Write};
use std::path::PathBuf;
use std::rc::Rc;

use webware_etex::{Created, Host, MemoryHost, Opened, Options, Product, Verdict, Wanted};
use webware_texware::kpathsea::{Environment, Kind, Search, os_string};

use super::arguments::Arguments;
use super::cache::Stamp;
use super::clock::Clock;
use super::disk::bytes_of;
use super::{new_search, translation};

/// How to make a format: by reading `NAME.ini`, as TeX Live's `fmtutil` does.
pub struct Recipe {
    pub name: String,
    pub mltex: bool,
}

/// A new format, and the state of each file that went into it.
pub struct Built {
    pub bytes: Vec<u8>,
    pub sources: Vec<Stamp>,
}

impl Recipe {
    /// The name under which TeX Live knows a format and its search paths.
    pub fn program(format: &str) -> &str {
        match format {
            "plain" => "tex",
            "elatex" => "latex",
            "einitex" | "evirtex" => "etex",
            _ => format,
        }
    }

    /// There can be a recipe for a bare name, but not for a path.
    pub fn named(format: &OsStr, mltex: bool) -> Option<Self> {
        let name = format.to_str().map(|name| name.strip_suffix(".efmt").unwrap_or(name))?;
        let is_bare =
            !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
        is_bare.then(|| Self { name: Self::program(name).into(), mltex })
    }

    fn source(&self) -> String {
        format!("{}.ini", self.name)
    }

    fn search(&self, arguments: &Arguments) -> Search {
        let is_personal = |name: &OsStr| {
            ["TEXINPUTS", "TEXFONTS", "TFMFONTS"]
                .iter()
                .any(|it| name.as_encoded_bytes().starts_with(it.as_bytes()))
        };
        let environment: Environment =
            std::env::vars_os().filter(|(name, _)| !is_personal(name)).collect();
        let mut search = new_search(&self.name, environment, arguments);
        for (kind, variable) in [(Kind::Tex, "TEXINPUTS"), (Kind::Tfm, "TFMFONTS")] {
            let mut path = search.path(kind);
            path.retain(|element| {
                std::path::Path::new(element.to_string_lossy().trim_start_matches('!'))
                    .is_absolute()
            });
            search.set_variable(
                variable,
                path.join(OsStr::new(if cfg!(windows) { ";" } else { ":" })),
            );
        }
        search
    }

    pub fn is_installed(&self, arguments: &Arguments) -> bool {
        installed(&mut self.search(arguments), self.source().as_ref(), Kind::Tex).is_some()
    }

    pub fn build(&self, arguments: &Arguments, clock: Clock) -> io::Result<Built> {
        let (mut search, source) = (self.search(arguments), self.source());
        if installed(&mut search, source.as_ref(), Kind::Tex).is_none() {
            let name = &self.name;
            let message = format!(
                "there is no {name}.efmt in TEXFORMATS, and no {source} to build it from; \
                 that file comes with TeX Live's macro packages, and --ini works without them"
            );
            return Err(io::Error::new(io::ErrorKind::NotFound, message));
        }
        let mut options = Options::default();
        options.first_line = source.into();
        options.job_name = Some(b"built".into());
        options.now = clock.now();
        options.mltex = self.mltex;
        if self.name != "tex" {
            options.extended = true;
            let table = installed(&mut search, "cp227.tcx".as_ref(), Kind::Web2c);
            options.translation = table.map(|path| translation(&path)).transpose()?;
        }
        let (memory, sources) = (MemoryHost::default(), Rc::default());
        let workshop = Workshop { search, memory: memory.clone(), sources: Rc::clone(&sources) };
        let verdict = webware_etex::run(workshop, options).verdict;
        match memory.file("built.efmt") {
            Some(bytes) if verdict < Verdict::Errors => {
                Ok(Built { bytes, sources: sources.take() })
            }
            _ => Err(self.failure(&String::from_utf8_lossy(&memory.shown()))),
        }
    }

    fn failure(&self, shown: &str) -> io::Error {
        let from_error: Vec<_> =
            shown.lines().skip_while(|line| !line.starts_with('!')).take(6).collect();
        let cause =
            if from_error.is_empty() { "it does not \\dump".into() } else { from_error.join("\n") };
        io::Error::other(format!("building it from {} failed:\n{cause}", self.source()))
    }
}

/// A file of the installation, and never one in the working folder.
fn installed(search: &mut Search, name: &OsStr, kind: Kind) -> Option<PathBuf> {
    search.find_listed(name, kind).filter(|path| path.is_absolute())
}

/// A host that reads from the installation and writes to memory.
struct Workshop {
    search: Search,
    memory: MemoryHost,
    sources: Rc<RefCell<Vec<Stamp>>>,
}

impl Host for Workshop {
    fn open(&mut self, name: &[u8], wanted: Wanted) -> io::Result<Opened> {
        // LaTeX writes a file, and reads it back as `./NAME` to learn the syntax of paths.
        self.memory.open(name.strip_prefix(b"./").unwrap_or(name), wanted).or_else(|error| {
            let kind = if wanted == Wanted::Metrics { Kind::Tfm } else { Kind::Tex };
            let path = installed(&mut self.search, &os_string(name), kind).ok_or(error)?;
            self.sources.borrow_mut().push(Stamp::of(&path)?);
            let file = File::open(&path)?;
            Ok(Opened::new(bytes_of(path), BufReader::new(file)))
        })
    }

    fn create(&mut self, name: &[u8], product: Product) -> io::Result<Created> {
        self.memory.create(name, product)
    }

    fn screen(&mut self) -> Box<dyn Write> {
        self.memory.screen()
    }

    fn read_line(&mut self) -> Option<Vec<u8>> {
        None
    }
}
