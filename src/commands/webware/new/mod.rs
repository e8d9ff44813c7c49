//! `webware new`: starts a literate crate.
//!
//! The crate's build script needs `webware-tangle`, which no registry has, and the checkout that
//! this command was built from may be gone. So the command carries that library's sources, and gives
//! each new crate a copy.

use std::fs;
use std::path::{Path, PathBuf};

use toml::Table;
use webware_tangle::{Class, Languages, own_sources};

use super::{Outcome, paths};
use crate::{files, terminal};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const VENDOR: &str = "vendor/webware-tangle";

/// Starts a literate crate
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webware new primes && cd primes && cargo test")]
pub struct Args {
    /// The folder to make, whose last part names the crate
    #[arg(value_name = "NAME")]
    folder: PathBuf,
}

pub fn run(args: &Args) -> Outcome {
    let (folder, shown) = (paths::resolved(&args.folder), args.folder.display());
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    check_name(&name)?;
    let is_empty = fs::read_dir(&folder).is_ok_and(|mut entries| entries.next().is_none());
    if folder.exists() && !is_empty {
        return Err(format!("{shown} already exists").into());
    }
    let mut batch = files::Batch::default();
    for (path, text) in crate_files(&name, is_in_workspace(&folder)) {
        batch.add(&folder.join(path), text.as_bytes())?;
    }
    let (manifest, sources) = own_sources();
    let vendor = folder.join(VENDOR);
    batch.add(&vendor.join("Cargo.toml"), vendored_manifest(manifest)?.as_bytes())?;
    for (path, bytes) in sources {
        batch.add(&vendor.join("src").join(path), bytes)?;
    }
    batch.commit()?;
    terminal::say(format_args!(
        "made {shown}; its program is {}",
        args.folder.join("lib.web").display()
    ));
    Ok(())
}

fn check_name(name: &str) -> Outcome {
    let rust = Languages::default().named("rust");
    let is_keyword = rust
        .is_some_and(|rust| matches!(rust.highlight(name.as_bytes())[..], [(Class::Keyword, _)]));
    let is_taken = ["alloc", "core", "proc_macro", "std", "test", "webware_tangle"]
        .contains(&&*name.replace('-', "_"));
    let fault = if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        "it must begin with a letter"
    } else if !name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)) {
        "only letters, digits, `-` and `_` may be used"
    } else if is_keyword || is_taken {
        "that name is taken"
    } else {
        return Ok(());
    };
    Err(format!("`{name}` cannot name a crate: {fault}").into())
}

/// Cargo refuses a crate that lies inside a workspace without being a member, unless it is a
/// workspace itself.
fn is_in_workspace(folder: &Path) -> bool {
    folder.ancestors().any(|ancestor| {
        let text = fs::read_to_string(ancestor.join("Cargo.toml")).unwrap_or_default();
        toml::from_str::<Table>(&text).is_ok_and(|manifest| manifest.contains_key("workspace"))
    })
}

fn crate_files(name: &str, stands_alone: bool) -> [(&'static str, String); 6] {
    let mut cargo = format!(
        r#"[package]
name = "{name}"
version = "0.1.0"
edition = "2024"

[lib]
path = "lib.rs"

[dependencies]

[build-dependencies]
webware-tangle = {{ version = "{VERSION}", path = "{VENDOR}" }}
"#
    );
    if stands_alone {
        cargo += &format!("\n[workspace]\nexclude = [\"{VENDOR}\"]\n");
    }
    let project = format!(
        r#"version = 1

# build.rs tangles every web in this folder and below.
[[tangle]]
crate = "."

# With no list of chapters, the book has every web, in the order of their names.
[book]
title = "{name}"
"#
    );
    [
        ("Cargo.toml", cargo),
        ("webware.toml", project),
        ("build.rs", "fn main() {\n    webware_tangle::build();\n}\n".into()),
        ("lib.rs", "include!(concat!(env!(\"OUT_DIR\"), \"/lib.rs\"));\n".into()),
        ("lib.web", include_str!("lib.web").into()),
        (".gitignore", "/target\n/book/html\n/book/pdf\n".into()),
    ]
}

/// The library's manifest, less all that it inherits from a workspace or needs only for its tests.
fn vendored_manifest(original: &str) -> Outcome<String> {
    let mut kept: Table = toml::from_str(original).map_err(|error| error.to_string())?;
    kept.retain(|key, _| matches!(key, "dependencies" | "features"));
    Ok(format!(
        r#"[package]
name = "webware-tangle"
version = "{VERSION}"
edition = "2024"
license = "{}"
publish = false

{kept}"#,
        env!("CARGO_PKG_LICENSE")
    ))
}
