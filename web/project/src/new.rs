use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use webware_system::files::Batch;
use webware_tangle::Diagnostic;

use crate::build::{self, Mode};
use crate::manifest::FILE_NAME;
use crate::outcome::{Outcome, Report, Silent};
use crate::paths;
use crate::project::Project;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Library,
    Program,
}

/// Starts a literate crate in `folder`, which is new or empty.
pub fn create(folder: &Path, kind: Kind) -> Outcome<Report> {
    let (flag, web, source, text) = match kind {
        Kind::Library => ("--lib", "web/lib.web", "src/lib.rs", LIBRARY),
        Kind::Program => ("--bin", "web/main.web", "src/main.rs", PROGRAM),
    };
    let mut report = cargo_new(folder, flag)?;
    let name = paths::resolved(folder).file_name().unwrap_or_default().display().to_string();
    let ignored = fs::read_to_string(folder.join(".gitignore")).unwrap_or_default();
    let mut batch = Batch::default();
    batch.add(&folder.join(web), text.replace("NAME", &name).as_bytes())?;
    batch.add(&folder.join(FILE_NAME), MANIFEST.replace("NAME", &name).as_bytes())?;
    batch.add(&folder.join(".gitignore"), (ignored + "/book/html\n/book/pdf\n").as_bytes())?;
    batch.commit()?;
    fs::remove_file(folder.join(source))?;
    if let Some(project) = Project::around(folder)? {
        report.add(build::tangle(&project, Mode::Careful, &Silent)?);
    }
    report.notes.push(format!(
        "made {}; its program is {}",
        folder.display(),
        folder.join(web).display()
    ));
    Ok(report)
}

fn cargo_new(folder: &Path, flag: &str) -> Outcome<Report> {
    let is_empty = fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none());
    if folder.exists() && !is_empty {
        return Err(format!("{} already exists", folder.display()).into());
    }
    let mut cargo = Command::new("cargo");
    cargo.args([if is_empty { "init" } else { "new" }, flag, "--color=never", "--"]).arg(folder);
    let output =
        cargo.stdin(Stdio::null()).output().map_err(|it| format!("cannot run cargo: {it}"))?;
    let said = String::from_utf8_lossy(&output.stderr);
    let is_news = |line: &&str| {
        !["", "Creating", "note:"].contains(&line.split(' ').next().unwrap_or_default())
    };
    let notes = said.lines().map(str::trim).filter(is_news).map(str::to_owned);
    if !output.status.success() {
        let error = Diagnostic::error(format!("Cargo cannot make the crate {}", folder.display()));
        let reasons = notes.map(|note| note.trim_start_matches("error: ").to_owned());
        return Err(reasons.take(1).fold(error, Diagnostic::with_note).into());
    }
    Ok(Report { diagnostics: Vec::new(), notes: notes.collect() })
}

const MANIFEST: &str = r#"version = 1

# A web names its files from this folder: src/lib.rs, tests/it.rs, examples/demo.rs.
[[tangle]]
webs = ["web/**/*.web"]

# With no list of chapters, the book has every web, in the order of their names.
[book]
title = "NAME"
"#;

const PROGRAM: &str = r#"% dialect: rust

@* `NAME`.
A web is a run of sections, each some prose in Markdown and then some code. This one gives the
outline of a file, and names a part that the next fills in.

@(src/main.rs@>=
fn main() {
    @<Greet the world@>
}

@ The prose is the place to say why. Edit the code here or in `src/main.rs`: `webware build` carries
it there, and `webware untangle` brings it back.

@<Greet the world@>=
println!("Hello, world!");
"#;

const LIBRARY: &str = r#"% dialect: rust

@* `NAME`.
A web is a run of sections, each some prose in Markdown and then some code. This one gives the
outline of a file, and names a part that the next fills in.

@(src/lib.rs@>=
pub fn add(left: u64, right: u64) -> u64 {
    left + right
}

#[cfg(test)]
mod tests {
    use super::*;

    @<Tests@>
}

@ The prose is the place to say why. Edit the code here or in `src/lib.rs`: `webware build` carries
it there, and `webware untangle` brings it back.

@<Tests@>=
#[test]
fn it_works() {
    let result = add(2, 2);
    assert_eq!(result, 4);
}
"#;
