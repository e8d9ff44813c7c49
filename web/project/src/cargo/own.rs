use std::path::Path;

use serde_json::{Value, json};
use webware_tangle::Diagnostic;

use super::arguments::Format;
use super::message::Message;
use super::render;
use crate::project::Project;
use crate::run::atlas::Atlas;
use crate::{paths, workspace};

/// What the build scripts of the project's crates find, and can only show as text.
pub fn of_crates(project: &Project) -> Vec<Diagnostic> {
    let webs = project.targets.iter().filter(|target| target.folder().is_none());
    webs.flat_map(|target| target.tangle(&target.read()).diagnostics).collect()
}

pub fn record(diagnostic: &Diagnostic, format: Format, atlas: &Atlas, packages: &[Value]) -> Value {
    let mut message = Message::of(diagnostic, atlas);
    message.rendered = Some(if format.short {
        render::short(&message)
    } else {
        format!("{}\n\n", diagnostic.render(format.ansi))
    });
    let package = package_of(diagnostic, packages).cloned();
    let package = package.unwrap_or_else(|| stand_in(atlas.base()));
    json!({
        "reason": "compiler-message",
        "package_id": package["id"],
        "manifest_path": package["manifest_path"],
        "target": package["targets"][0],
        "message": message,
    })
}

fn package_of<'p>(diagnostic: &Diagnostic, packages: &'p [Value]) -> Option<&'p Value> {
    let web = diagnostic.labels.first().map(|label| paths::resolved(&label.location.path));
    let holders = packages.iter().filter_map(|package| {
        let folder = workspace::folder_of(package)?;
        web.as_ref()?.starts_with(&folder).then(|| (folder.components().count(), package))
    });
    holders.max_by_key(|&(depth, _)| depth).map(|(_, package)| package).or(packages.first())
}

fn stand_in(workspace: &Path) -> Value {
    let folder = paths::resolved(workspace);
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let folder = folder.display();
    json!({
        "id": format!("path+file://{folder}#0.0.0"),
        "manifest_path": format!("{folder}/Cargo.toml"),
        "targets": [{
            "name": name,
            "kind": ["lib"],
            "crate_types": ["lib"],
            "src_path": format!("{folder}/src/lib.rs"),
            "edition": "2024",
        }],
    })
}
