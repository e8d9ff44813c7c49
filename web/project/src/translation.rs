use std::io;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use webware_system::files;
use webware_system::programs::{self, Limits, Patience};
use webware_tangle::Web;

use crate::outcome::{Console, Failure, Outcome, Report};
use crate::paths;

/// What the first line of a generated manifest or crate root says.
const MARK: &str = "by `tangle --crate`";

/// Writes the Rust translation of a Pascal web as a crate in `folder`.
pub fn write(web: &Web, folder: &Path, console: &dyn Console) -> Outcome<Report> {
    let translation = webware_pascal::translate(web);
    let diagnostics = Failure::if_any_error(translation.diagnostics)?;
    spare_other_crates(folder)?;
    console.progress(&format!("writing {}", folder.display()));
    let mut batch = files::Batch::default();
    for file in &translation.files {
        let path = paths::confined(folder, &file.path)?;
        paths::spare_inputs(web, &path)?;
        let is_rust = path.extension().is_some_and(|extension| extension == "rs");
        let formatted = is_rust.then(|| rustfmt(&file.bytes, folder)).flatten();
        batch.add_if_changed(&path, formatted.as_ref().unwrap_or(&file.bytes))?;
    }
    batch.commit()?;
    Ok(Report { diagnostics, notes: Vec::new() })
}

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

fn rustfmt(code: &[u8], folder: &Path) -> Option<Vec<u8>> {
    let mut rustfmt = Command::new("rustfmt");
    rustfmt.current_dir(paths::nearest_folder(folder)).args(["--edition", "2024"]);
    let time = Duration::from_secs(5 + (code.len() as u64 / 50_000).min(25));
    let limits = Limits { patience: Patience::InAll(time), output: 1 << 30 };
    let output = programs::run(&mut rustfmt, code.to_vec(), limits).ok()?;
    (output.status.success() && !output.stdout.is_empty()).then_some(output.stdout)
}
