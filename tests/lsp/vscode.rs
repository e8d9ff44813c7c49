//! The VS Code extension, as `docs/editors.md` has it tangled.

use serde_json::Value;

use crate::common::{Run, Scratch, repository};

#[test]
fn the_extension_holds_the_files_that_its_manifest_names() {
    let (scratch, web) = (Scratch::new(), repository("editors/vscode.web"));
    scratch.run("tangle", &[web.to_str().unwrap()]).ok();
    let json = |name: &str| serde_json::from_str::<Value>(&scratch.text(name)).unwrap();
    let manifest = json("package.json");
    assert!(scratch.text(manifest["main"].as_str().unwrap()).contains("lsp"));
    let entry = &manifest["contributes"]["grammars"][0];
    let name = entry["path"].as_str().unwrap();
    assert_eq!(json(name)["scopeName"], entry["scopeName"]);
    let grammar = std::fs::read(repository("editors").join(name)).unwrap();
    assert_eq!(scratch.bytes(name), grammar);
}

#[test]
#[ignore = "needs npm"]
fn the_extension_packages_to_a_vsix() {
    let (scratch, web) = (Scratch::new(), repository("editors/vscode.web"));
    scratch.run("tangle", &[web.to_str().unwrap()]).ok();
    Run::of(scratch.command("node").args(["--check", "extension.js"])).ok();
    Run::of(scratch.command("npm").args(["install", "--no-audit", "--ignore-scripts"])).ok();
    Run::of(scratch.command("npm").args(["run", "package"])).ok();
    // The names in a zip file are not compressed.
    let package = scratch.text("webware.vsix");
    for name in
        ["extension.js", "web.tmLanguage.json", "node_modules/vscode-languageclient/node.js"]
    {
        assert!(package.contains(&format!("extension/{name}")), "{name}");
    }
    assert!(!package.contains("node_modules/@vscode/vsce"));
}
