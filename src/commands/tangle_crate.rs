//! `tangle --crate DIR`: writes the Rust translation of a Pascal web.

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use webware_pascal::File;
use webware_tangle::Web;

use crate::{files, terminal, webs};

/// What the first line of a generated manifest or crate root says.
const MARK: &str = "by `tangle --crate`";

pub fn write(web: &Web, folder: &Path) -> ExitCode {
    let translation = webware_pascal::translate(web);
    if webs::report(&translation.diagnostics) {
        return ExitCode::FAILURE;
    }
    match write_files(web, folder, &translation.files) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => terminal::fail(error),
    }
}

fn write_files(web: &Web, folder: &Path, files: &[File]) -> io::Result<()> {
    spare_other_crates(folder)?;
    let _progress = terminal::Progress::start(format_args!("writing {}", folder.display()));
    let mut batch = files::Batch::default();
    for file in files {
        let path = webs::confined(folder, &file.path)?;
        webs::spare_inputs(web, &path)?;
        let is_rust = path.extension().is_some_and(|extension| extension == "rs");
        let formatted = is_rust.then(|| rustfmt(&file.bytes, folder)).flatten();
        batch.add_if_changed(&path, formatted.as_ref().unwrap_or(&file.bytes))?;
    }
    batch.commit()
}

/// An earlier translation is replaced, but a crate that somebody wrote is not.
fn spare_other_crates(folder: &Path) -> io::Result<()> {
    for name in ["Cargo.toml", "src/main.rs", "src/program.rs"] {
        let path = folder.join(name);
        let text = std::fs::read(&path).unwrap_or_default();
        if !text.is_empty() && !String::from_utf8_lossy(&text).contains(MARK) {
            return Err(io::Error::other(format!(
                "{} was not written {MARK}; remove it, or choose another folder",
                path.display()
            )));
        }
    }
    Ok(())
}

/// The code as rustfmt would lay it out in `folder`, if rustfmt is installed. It can take
/// exponential time on deeply nested code, so it is given up on after far longer than it needs.
fn rustfmt(code: &[u8], folder: &Path) -> Option<Vec<u8>> {
    let mut child = Command::new("rustfmt")
        .current_dir(folder.ancestors().find(|place| place.is_dir()).unwrap_or(Path::new(".")))
        .args(["--edition", "2024"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let (mut input, mut output) = child.stdin.take().zip(child.stdout.take())?;
    let patience = Duration::from_secs(5 + (code.len() as u64 / 50_000).min(25));
    let (sender, receiver) = mpsc::channel();
    let code = code.to_vec();
    std::thread::spawn(move || {
        // rustfmt reads all its input before it writes anything, so the pipes cannot deadlock.
        let sent = input.write_all(&code);
        drop(input);
        let mut text = Vec::new();
        sender.send(sent.and_then(|()| output.read_to_end(&mut text)).map(|_| text))
    });
    let text = receiver.recv_timeout(patience).ok().and_then(Result::ok);
    if text.is_none() {
        child.kill().ok()?;
    }
    let succeeded = child.wait().ok()?.success();
    text.filter(|text| succeeded && !text.is_empty())
}
