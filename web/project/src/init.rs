mod homes;
mod modules;
mod titles;

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use webware_tangle::{Diagnostic, Languages, draft};

use self::homes::{Homes, Package};
use self::modules::Module;
use crate::build::{self, Mode};
use crate::change::{self, Change};
use crate::manifest::{self, FILE_NAME};
use crate::outcome::{Console, Failure, Outcome, Report};
use crate::project::{Project, tangles_itself};
use crate::workspace::{Workspace, folder_of};
use crate::{paths, strays};

/// Gives a web to each Rust file of the crate or workspace around the current folder.
pub fn run(console: &dyn Console) -> Outcome<Report> {
    let here = paths::resolved(Path::new("."));
    let project = manifest::root_around(&here).map(|_| Project::find()).transpose()?;
    let top = here.ancestors().find(|folder| folder.join("Cargo.toml").is_file());
    let root = project.as_ref().map(|it| paths::resolved(&it.root)).or(top.map(Path::to_owned));
    let root = root.ok_or_else(no_crate)?;
    let languages =
        project.as_ref().map_or_else(Languages::default, |it| it.plain_reader().languages);
    let (mut homes, mut change, mut report) =
        (Homes::new(&root)?, Change::default(), Report::default());
    let mut adopted = Vec::new();
    for (package, modules) in unadopted(top.filter(|top| top.starts_with(&root)), project.as_ref())?
    {
        for module in modules {
            let home = homes.find(&package, &module.path);
            let bytes = change.read(&module.path)?.unwrap_or_default();
            let title = titles::title(&module.name, &bytes);
            let web = match home.name.as_deref() {
                _ if module.path.is_symlink() => Err("it is a symbolic link".into()),
                Some(name) => draft(name, &title, &bytes, &languages),
                None => Err("its name is not Unicode".into()),
            };
            match web {
                Ok(web) => {
                    change.read(&home.web)?;
                    change.write(&home.web, &web, change::Mode::Plain);
                    adopted.push(paths::short(&home.web));
                    homes.take(&package, home);
                }
                Err(why) => {
                    let message =
                        format!("{} is left by hand: {why}", paths::short(&module.path).display());
                    let note = format!(
                        "to adopt it, mend that, take it out of `by-hand` in {FILE_NAME}, and run `webware init` again"
                    );
                    report.diagnostics.push(Diagnostic::warning(message).with_note(note));
                    homes.leave(&module.path);
                }
            }
        }
    }
    homes.write_manifest(&mut change)?;
    change.commit()?;
    if !adopted.is_empty() {
        report.add(build::tangle(&Project::find()?, Mode::Careful, console)?);
    }
    report.notes.push(summary(&adopted));
    Ok(report)
}

fn summary(webs: &[PathBuf]) -> String {
    let next = "`webware serve` shows the book";
    match webs {
        [] => "there is no file to adopt".into(),
        [web] => format!("made {}; {next}", web.display()),
        [first, rest @ ..] => format!("made {} and {} more; {next}", first.display(), rest.len()),
    }
}

fn no_crate() -> Diagnostic {
    Diagnostic::error("there is no Cargo.toml in this folder or above")
        .with_note("`webware init` makes a crate literate, and `webware new NAME` starts one")
}

fn unadopted(
    top: Option<&Path>,
    project: Option<&Project>,
) -> Outcome<Vec<(Package, Vec<Module>)>> {
    let mut taken = project.map(written).transpose()?.unwrap_or_default();
    let mut found = Vec::new();
    if let Some(top) = top {
        let unreadable = || {
            Diagnostic::error("Cargo cannot read this crate")
                .with_note("`cargo metadata --no-deps` says why")
        };
        let workspace =
            Workspace::ask(Some(&top.join("Cargo.toml")), &[]).ok_or_else(unreadable)?;
        for description in &workspace.packages {
            let folder =
                folder_of(description).filter(|it| it.starts_with(top) && !tangles_itself(it));
            let Some(folder) = folder else { continue };
            let readme =
                description["readme"].as_str().map(|name| paths::resolved(&folder.join(name)));
            let name = description["name"].as_str().unwrap_or_default().into();
            let modules = modules::of_package(&folder, description);
            found.push((
                Package { name, readme: readme.filter(|it| it.is_file()), folder },
                modules,
            ));
        }
        found.sort_by(|a, b| a.0.folder.cmp(&b.0.folder));
    } else if let Some(project) = project {
        let folder = paths::resolved(&project.root);
        let sources: BTreeSet<_> = strays::sources(project, &taken);
        let modules = sources.into_iter().map(|path| Module::unreached(&folder, path)).collect();
        found.push((Package { name: project.book.title.clone(), readme: None, folder }, modules));
    }
    let is_by_hand = |path: &Path| project.is_some_and(|project| project.is_by_hand(path));
    for (_, modules) in &mut found {
        modules.retain(|module| !is_by_hand(&module.path) && taken.insert(module.path.clone()));
    }
    Ok(found)
}

fn written(project: &Project) -> Outcome<HashSet<PathBuf>> {
    let mut written = HashSet::new();
    for target in &project.targets {
        let Some(folder) = target.folder() else { continue };
        let tangled = target.tangle(&project.read(&target.web));
        Failure::if_any_error(tangled.diagnostics)?;
        written.extend(tangled.files.iter().map(|file| paths::resolved(&folder.join(&file.path))));
    }
    Ok(written)
}
