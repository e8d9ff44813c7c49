//! What `ctangle` and `cweave` share: flags that are letters after `+` or `-`, and three files.

#[cfg(feature = "ctangle")]
pub mod ctangle;
#[cfg(feature = "cweave")]
pub mod cweave;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{ExitCode, exit};

use webware_system::files;
use webware_tangle::{Diagnostic, Dialect, Reader, Web};
use webware_texware::kpathsea::{Environment, Kind, Search};

use crate::{terminal, webs};

#[derive(clap::Args)]
struct Shared {
    /// The web; `.w` is added if it has no extension
    web: PathBuf,
    /// A change file, or `-` for none; `.ch` is added if it has no extension
    change: Option<PathBuf>,
    /// The output file [default: named after the web, in the current folder]
    out: Option<PathBuf>,
    /// (+b) Print a banner line
    #[arg(long)]
    banner: bool,
    /// (+p) Print the number of each starred section, and each file's name
    #[arg(long)]
    progress: bool,
    /// (+h) Say so if all went well
    #[arg(long)]
    happy: bool,
    /// (+v) The same as +bph; +q, or --quiet, undoes it
    #[arg(long)]
    verbose: bool,
    /// (+s) Print the size of the web
    #[arg(long)]
    statistics: bool,
    /// (+c) Leave alone an output that would not change
    #[arg(long)]
    check: bool,
    /// (-dN) Trace the search for files, as Kpathsea does
    #[arg(long, value_name = "N")]
    debug: Option<u32>,
}

/// Reads the arguments, with each of CWEB's letters spelt as its long flag. `own` gives a
/// command's letters, each after the sign that departs from the default.
fn parse<T: clap::Parser>(own: &[(&str, &str)]) -> T {
    let shared = [("+b", "banner"), ("+p", "progress"), ("+h", "happy"), ("+s", "statistics")];
    let flags = [&shared, &[("+c", "check")][..], own].concat();
    let (mut spelt, mut signs) = (Vec::<OsString>::new(), [None; 128]);
    for argument in std::env::args_os() {
        let text = match argument.to_str().unwrap_or_default() {
            "-verbose" | "--verbose" => "+v",
            "-quiet" | "--quiet" => "+q",
            long @ ("-help" | "-version") => &format!("-{long}"),
            text => text,
        };
        let sign = text.bytes().next().filter(|sign| b"+-".contains(sign) && !spelt.is_empty());
        if sign.is_none() || text.len() == 1 || text.starts_with("--") {
            spelt.push(if sign.is_some() { text.into() } else { argument.clone() });
            continue;
        }
        for (at, letter) in text.bytes().enumerate().skip(1) {
            let rest = text.get(at + 1..).unwrap_or_default();
            match letter {
                b'v' | b'q' => b"bph".iter().for_each(|&it| {
                    signs[usize::from(it)] = Some(if letter == b'v' { b'+' } else { b'-' })
                }),
                b'd' => {
                    let digits = rest.split(|c: char| !c.is_ascii_digit()).next();
                    spelt.push(format!("--debug={}", digits.unwrap_or_default()).into());
                }
                b'l' => {
                    let is_known = flags.iter().any(|flag| flag.0 == "+l");
                    spelt.extend(is_known.then(|| format!("--language={rest}").into()));
                    break;
                }
                _ => signs[usize::from(letter & 0x7F)] = sign,
            }
        }
    }
    let is_set = |flag: &[u8]| signs[usize::from(flag[1])] == Some(flag[0]);
    let set = flags.iter().filter(|(flag, _)| is_set(flag.as_bytes()));
    spelt.splice(1..1, set.map(|(_, long)| format!("--{long}").into()));
    let matches = T::command().args_override_self(true).try_get_matches_from(spelt);
    matches.and_then(|matches| T::from_arg_matches(&matches)).unwrap_or_else(|error| {
        let _ = error.print();
        exit(i32::from(error.use_stderr()))
    })
}

fn extended(path: &Path, extension: &str) -> PathBuf {
    if path.extension().is_some() { path.into() } else { path.with_added_extension(extension) }
}

impl Shared {
    /// TeX Live's list of files takes longer to read than a web, so it is asked only on a miss.
    fn read(&self, code_only: bool) -> Web {
        self.say(self.banner, format_args!("This is Webware {}", env!("CARGO_PKG_VERSION")));
        let mut search = None;
        let mut installed = |name: &Path| {
            let search = search.get_or_insert_with(|| {
                let mut search = Search::new("cweb", Environment::current());
                search.on_message(|line| terminal::say(line));
                search.set_debug(self.debug.unwrap_or(0));
                search
            });
            search.find(name, Kind::Cweb)
        };
        let mut reader = Reader::default();
        (reader.dialect, reader.code_only) = (Some(Dialect::Cweb), code_only);
        reader.search = webs::cweb_inputs();
        let mut find = |name: &Path, extension| {
            let name = extended(name, extension);
            let places = reader.search.iter().map(|folder| folder.join(&name));
            let near = places.chain([name.clone()]).find(|it| it.exists() && !it.is_dir());
            near.or_else(|| installed(&name)).unwrap_or(name)
        };
        let change = self.change.as_deref().filter(|name| name.as_os_str() != "-");
        let (path, change) = (find(&self.web, "w"), change.map(|name| find(name, "ch")));
        reader.changes.extend(change);
        loop {
            let web = reader.read(&path, webware_tangle::load);
            let is_sound = !web.diagnostics().iter().any(Diagnostic::is_error);
            let missing = web.source().files().filter(|name| !is_sound && !name.exists());
            let mut folders = missing.filter_map(|name| {
                Some(installed(name)?.ancestors().nth(name.components().count())?.to_owned())
            });
            let Some(folder) = folders.find(|folder| !reader.search.contains(folder)) else {
                drop(folders);
                return web;
            };
            reader.search.extend([PathBuf::new(), folder]);
        }
    }

    fn output(&self, extension: &str) -> PathBuf {
        let named = self.out.as_ref().map(|out| extended(out, extension));
        let stem = self.web.file_stem().unwrap_or_default();
        named.unwrap_or_else(|| Path::new(stem).with_added_extension(extension))
    }

    /// Writes all the outputs, or none.
    fn write(&self, web: &Web, outputs: &[(PathBuf, &[u8])]) -> io::Result<()> {
        let starred = web.sections().iter().filter(|it| self.progress && it.level.is_some());
        self.say(self.progress, starred.map(|it| format!("*{}", it.number)).collect::<String>());
        let mut batch = files::Batch::default();
        for (path, bytes) in outputs {
            self.say(self.progress, format_args!("Writing {}", path.display()));
            webs::spare_inputs(web, path)?;
            match self.check {
                true => _ = batch.add_if_changed(path, bytes)?,
                false => batch.add(path, bytes)?,
            }
        }
        batch.commit()
    }

    fn finish(&self, web: Web, written: io::Result<()>) -> ExitCode {
        let (sections, names) = (web.sections().len(), web.names().count());
        let bytes = web.source().text().len();
        self.say(
            self.statistics,
            format_args!("{bytes} bytes, {sections} sections, {names} names"),
        );
        self.say(self.happy && written.is_ok(), "(No errors were found.)");
        // The process is about to end, which frees a large web sooner than dropping it does.
        std::mem::forget(web);
        written.map_or_else(terminal::fail, |()| ExitCode::SUCCESS)
    }

    fn say(&self, is_wanted: bool, line: impl std::fmt::Display) {
        if is_wanted {
            let _ = writeln!(io::stdout(), "{line}");
        }
    }
}
