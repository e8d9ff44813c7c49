//! Keeping built formats from one run to the next.
//!
//! Beside `NAME.efmt` lies `NAME.sources`, which gives the size and date of the format itself, of
//! the program that made it, and of each file that went into it. The format is used only while all
//! of those still hold. Both files are renamed into place whole, so runs that race may each build
//! the format, but none can see half of one.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use webware_texware::kpathsea::{Search, os_string};

use super::arguments::Arguments;
use super::clock::Clock;
use super::recipe::{Built, Recipe};
use crate::files;
use crate::terminal::Progress;

const HEADING: &[u8] = b"webware format sources, version 1\n";

/// One line of the list: a file's size, its time of change, and its path.
pub struct Stamp(Vec<u8>);

impl Stamp {
    pub fn of(path: &Path) -> io::Result<Self> {
        let facts = path.metadata()?;
        let time = facts.modified()?.duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos();
        let numbers = format!("{} {time} ", facts.len());
        Ok(Self([numbers.as_bytes(), path.as_os_str().as_encoded_bytes(), b"\n"].concat()))
    }

    fn holds(line: &[u8]) -> bool {
        let path =
            line.splitn(3, |&byte| byte == b' ').nth(2).and_then(|path| path.strip_suffix(b"\n"));
        path.is_some_and(|path| Self::of(os_string(path).as_ref()).is_ok_and(|now| now.0 == line))
    }
}

/// The format that `recipe` gives, from the cache if it is there and fresh. With nowhere to keep
/// it, it is built for this run alone.
pub fn format(
    recipe: &Recipe,
    search: &Search,
    arguments: &Arguments,
    clock: Clock,
) -> io::Result<(PathBuf, Vec<u8>)> {
    let (name, program) =
        (format!("{}.efmt", recipe.name), std::env::current_exe().unwrap_or_default());
    let path = folder(recipe, search, &program).map(|folder| folder.join(&name));
    if let Some(path) = &path
        && let Some(bytes) = fetch(path)
    {
        return Ok((path.clone(), bytes));
    }
    let progress = Progress::start(format_args!("Building the format {} ...", recipe.name));
    let built = recipe.build(arguments, clock)?;
    drop(progress);
    let kept = path.filter(|path| keep(path, &built, &program).is_ok());
    Ok((kept.unwrap_or(name.into()), built.bytes))
}

/// Each copy of the program, with each TeX installation, has a folder of its own.
fn folder(recipe: &Recipe, search: &Search, program: &Path) -> Option<PathBuf> {
    let named = std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|it| it.is_absolute());
    let root = named
        .or_else(|| Some(std::env::home_dir()?.join(".cache")))
        .filter(|it| it.is_absolute())?;
    let mut key = DefaultHasher::new();
    (program, search.variable("TEXMF"), recipe.mltex).hash(&mut key);
    Some(root.join(format!("webware/formats/{:016x}", key.finish())))
}

fn fetch(path: &Path) -> Option<Vec<u8>> {
    let list = std::fs::read(path.with_extension("sources")).ok()?;
    let mut stamps = list.strip_prefix(HEADING)?.split_inclusive(|&byte| byte == b'\n');
    let bytes = stamps.all(Stamp::holds).then(|| std::fs::read(path).ok())??;
    webware_etex::check_format(&bytes).is_ok().then_some(bytes)
}

fn keep(path: &Path, built: &Built, program: &Path) -> io::Result<()> {
    files::write(path, &built.bytes)?;
    let own = [Stamp::of(path)?, Stamp::of(program)?];
    let lines = own.iter().chain(&built.sources).map(|stamp| &stamp.0[..]);
    files::write(
        &path.with_extension("sources"),
        &[HEADING].into_iter().chain(lines).collect::<Vec<_>>().concat(),
    )
}
