//! A web's own errors, as the records that Cargo would write if the compiler had found them.
//!
//! An editor's check command reads nothing else, and would show a broken web as having no errors.

use std::path::Path;

use serde_json::{Value, json};
use webware_tangle::{Diagnostic, tangle};

use super::arguments::Format;
use super::atlas::Atlas;
use super::message::Message;
use super::{ask, render};
use crate::commands::webware::paths;
use crate::commands::webware::project::{Destination, Project};

/// What the build scripts of the project's crates find, and can only show as text.
pub fn of_crates(project: &Project) -> Vec<Diagnostic> {
    let targets = project.targets.iter();
    let webs = targets.filter(|target| matches!(target.destination, Destination::Crate(_)));
    webs.flat_map(|target| tangle(&target.read(), &Default::default()).diagnostics).collect()
}

pub fn records(
    diagnostics: &[Diagnostic],
    format: Format,
    atlas: &Atlas,
    manifest: Option<&Path>,
) -> Vec<Value> {
    if diagnostics.is_empty() {
        return Vec::new();
    }
    let metadata = ask(&["metadata", "--no-deps", "--format-version=1"], manifest);
    let packages =
        metadata.map_or_else(|| stand_in(atlas.workspace()), |it| it["packages"].clone());
    let record = |diagnostic: &Diagnostic| {
        let mut message = Message::of(diagnostic, atlas);
        message.rendered = Some(if format.short {
            render::short(&message)
        } else {
            format!("{}\n\n", diagnostic.render(format.ansi))
        });
        let package = package_of(diagnostic, &packages);
        json!({
            "reason": "compiler-message",
            "package_id": package["id"],
            "manifest_path": package["manifest_path"],
            "target": package["targets"][0],
            "message": message,
        })
    };
    diagnostics.iter().map(record).collect()
}

/// Cargo describes no package whose root file has yet to be tangled, but a record must name one.
fn stand_in(workspace: &Path) -> Value {
    let folder = paths::resolved(workspace);
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let folder = folder.display();
    json!([{
        "id": format!("path+file://{folder}#0.0.0"),
        "manifest_path": format!("{folder}/Cargo.toml"),
        "targets": [{
            "name": name,
            "kind": ["lib"],
            "crate_types": ["lib"],
            "src_path": format!("{folder}/src/lib.rs"),
            "edition": "2024",
        }],
    }])
}

/// The innermost package whose folder holds the web, or else the first.
fn package_of<'p>(diagnostic: &Diagnostic, packages: &'p Value) -> &'p Value {
    let web = diagnostic.labels.first().map(|label| paths::resolved(&label.location.path));
    let holders = packages.as_array().into_iter().flatten().filter_map(|package| {
        let folder = paths::resolved(Path::new(package["manifest_path"].as_str()?).parent()?);
        web.as_ref()?.starts_with(&folder).then(|| (folder.components().count(), package))
    });
    holders.max_by_key(|&(depth, _)| depth).map_or(&packages[0], |(_, package)| package)
}
