//! The smallest tangler of Rust webs: enough to start the toolchain from its own webs.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

type Sections = BTreeMap<String, Vec<String>>;

/// Tangles every `.web` file of the crate into `OUT_DIR`.
pub fn build() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    println!("cargo::rerun-if-changed=.");
    tangle_folder(Path::new("."), &out);
}

/// Tangles every `.web` file under `folder` into `out`.
pub fn tangle_folder(folder: &Path, out: &Path) {
    for entry in fs::read_dir(folder).expect("a readable folder").flatten() {
        let path = entry.path();
        if path.is_dir() {
            tangle_folder(&path, out);
        } else if path.extension().is_some_and(|e| e == "web") {
            let web = fs::read_to_string(&path).expect("a readable web");
            let sections = read(&web);
            for name in sections.keys().filter(|name| name.starts_with('(')) {
                let mut text = String::new();
                expand(&sections, name, "", &mut text);
                let file = out.join(&name[1..]);
                fs::create_dir_all(file.parent().expect("a folder")).expect("a writable folder");
                if fs::read_to_string(&file).ok().as_ref() != Some(&text) {
                    fs::write(file, text).expect("a writable file");
                }
            }
        }
    }
}

fn read(web: &str) -> Sections {
    let mut sections = Sections::new();
    let mut current: Option<String> = None;
    for line in web.lines().chain(["@"]) {
        let opens = line == "@" || line.starts_with("@ ") || line.starts_with("@*");
        let head = line.strip_prefix("@ ").unwrap_or(line);
        let name = (head.strip_suffix("@>=").or(head.strip_suffix("@>+=")))
            .and_then(|name| name.strip_prefix('@'));
        if opens || name.is_some() {
            if let Some(lines) = current.and_then(|name| sections.get_mut(&name)) {
                while lines.pop_if(|line| line.is_empty()).is_some() {}
            }
            current = name.map(|name| full_name(&sections, web, name));
        } else if let Some(name) = &current {
            let line = if line.starts_with("@@") {
                &line[1..]
            } else {
                line
            };
            sections
                .entry(name.clone())
                .or_default()
                .push(line.to_owned());
        }
    }
    sections
}

fn full_name(sections: &Sections, web: &str, name: &str) -> String {
    let Some(prefix) = name.strip_suffix("...") else {
        return name.to_owned();
    };
    let written = web.split('@').chain(sections.keys().map(String::as_str));
    let mut matches = written.filter(|n| n.starts_with(prefix) && !n.ends_with("..."));
    matches.next().unwrap_or(name).to_owned()
}

fn expand(sections: &Sections, name: &str, indent: &str, out: &mut String) {
    let lines = sections
        .get(name)
        .unwrap_or_else(|| panic!("@{name}@> is not defined"));
    for line in lines {
        let code = line.trim_start();
        if let Some(used) = code.strip_suffix("@>").filter(|_| code.starts_with("@<")) {
            let indent = format!("{indent}{}", &line[..line.len() - code.len()]);
            expand(sections, &full_name(sections, "", &used[1..]), &indent, out);
        } else {
            out.extend([if line.is_empty() { "" } else { indent }, line, "\n"]);
        }
    }
}
