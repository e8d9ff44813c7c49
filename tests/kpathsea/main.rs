//! Path search, on a small installation of our own and on TeX Live's.
#![cfg(all(unix, any(feature = "texware", feature = "gsftopk", feature = "etex")))]

#[path = "../common/mod.rs"]
mod common;
mod hostile;
mod installed;
mod rules;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use common::{Run, Scratch};
use webware_texware::kpathsea::{Kind, Search};

/// A search in exactly this environment, and the messages that it has given.
fn search(program: &str, environment: &[(String, String)]) -> (Search, Arc<Mutex<Vec<String>>>) {
    let mut search = Search::new(program, environment.iter().cloned().collect());
    let messages = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&messages);
    search.on_message(move |line| sink.lock().unwrap().push(line.to_owned()));
    (search, messages)
}

/// Reads `A=1 B=2`, in which `@` stands for the scratch folder.
fn environment(scratch: &Scratch, settings: &str) -> Vec<(String, String)> {
    let root = scratch.path("").to_str().unwrap().to_owned();
    let pairs = settings.split_whitespace().map(|s| s.split_once('=').unwrap());
    pairs.map(|(name, value)| (name.into(), value.replace("@/", &root))).collect()
}

/// The lines that `kpsewhich` prints in exactly this environment.
fn kpsewhich(environment: &[(String, String)], arguments: &[&str]) -> Vec<String> {
    let folder = std::env::var_os("TEXLIVE_BIN").unwrap_or("/usr/bin".into());
    let mut command = std::process::Command::new(Path::new(&folder).join("kpsewhich"));
    command.env_clear().envs(environment.iter().cloned());
    let run = Run::of(command.args(arguments));
    // The status counts the names that were not found. A flag that it does not know gets a message.
    assert!(run.status.is_some() && run.stderr.is_empty(), "{arguments:?}: {run:?}");
    run.stdout.lines().map(String::from).collect()
}

fn format_flag(kind: Kind) -> String {
    let name = match kind {
        Kind::Web2c => "web2c files".into(),
        Kind::Enc => "enc files".into(),
        Kind::PsHeader => "PostScript header".into(),
        Kind::DvipsConfig => "dvips config".into(),
        Kind::Type1 | Kind::TrueType | Kind::OpenType => format!("{kind:?} fonts").to_lowercase(),
        _ => format!("{kind:?}").to_lowercase(),
    };
    format!("-format={name}")
}

fn strings(files: impl IntoIterator<Item = PathBuf>) -> Vec<String> {
    files.into_iter().map(|f| f.display().to_string()).collect()
}
