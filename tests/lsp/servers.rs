//! Servers that are missing, slow or dead. Shell scripts play the parts.

#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};

use crate::client::{Client, modern};
use crate::common::{Scratch, ours};

const WEB: &str =
    "% dialect: rust\n@ @(a.rs@>=\nfn alpha() {}\n@<B@>\n@ @<B@>=\nfn beta() { alpha() }\n";

/// Returns the greeting, and then only writes down what it hears.
const MUTE: &str =
    r#"printf 'Content-Length: 20\r\n\r\n{"id":0,"result":{}}'; /bin/cat > heard; :"#;

fn served_by(script: &str, patience: f64) -> Client {
    let settings = json!({ "servers": { "rust": ["sh", "-c", script] }, "patience": patience });
    let mut client = Client::with(Scratch::new(), modern(), settings);
    client.open("a.web", WEB);
    client
}

/// With a `PATH` of these folders, each of which holds a `rust-analyzer` that runs a script.
fn with_path(scripts: &[&str]) -> Client {
    let scratch = Scratch::new();
    let folders: Vec<_> = (0..scripts.len()).map(|it| scratch.path(&it.to_string())).collect();
    for (number, script) in scripts.iter().enumerate() {
        // A file that this process had open for writing might be busy when it came to be run.
        scratch.write("script", format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(scratch.path("script"), fs::Permissions::from_mode(0o755)).unwrap();
        fs::create_dir(&folders[number]).unwrap();
        let copy =
            scratch.command("cp").arg("script").arg(folders[number].join("rust-analyzer")).status();
        assert!(copy.unwrap().success());
    }
    let mut command = scratch.command(ours("webware"));
    command.arg("lsp").env("PATH", std::env::join_paths(folders).unwrap());
    let mut client = Client::spawn(&mut command, scratch);
    client.greet(modern(), json!({ "patience": 600 }));
    client.open("a.web", WEB);
    client
}

fn leads_to_alpha(client: &mut Client) {
    let found = client.on("definition", "a.web", "{ al‸pha()");
    assert_eq!(client.places(&found), ["a.web: fn «alpha»() {}"]);
}

fn messages(client: &Client) -> Vec<&str> {
    client.all("window/showMessage").iter().map(|it| it["message"].as_str().unwrap()).collect()
}

fn hover(client: &Client) -> Value {
    json!({ "textDocument": { "uri": client.uri("a.web") }, "position": { "line": 2, "character": 4 } })
}

/// Waits until the mute server has heard these words.
fn overhear(client: &mut Client, words: &str) -> String {
    for _ in 0..6000 {
        match fs::read_to_string(client.scratch.path("heard")) {
            Ok(heard) if heard.contains(words) => return heard,
            _ => std::thread::sleep(std::time::Duration::from_millis(10)),
        }
    }
    panic!("the server never heard `{words}`");
}

const STUB: &str =
    "echo \"error: Unknown binary 'rust-analyzer' in official toolchain\" >&2; exit 1";

#[test]
fn a_missing_server_is_mentioned_once() {
    let mut client = with_path(&[STUB]);
    leads_to_alpha(&mut client);
    client.change("a.web", WEB);
    leads_to_alpha(&mut client);
    assert!(client.rename("a.web", "fn ‸alpha", "b").unwrap_err().contains("not running"));
    assert!(matches!(messages(&client)[..], [it] if it.contains("`rust-analyzer` was not found")));
    client.stop();
}

#[test]
fn the_stub_is_passed_over() {
    let mut client = with_path(&[STUB, &format!("[ \"$1\" = --version ] && exit\n{MUTE}")]);
    overhear(&mut client, "fn alpha() {}\\nfn beta()");
    client.stop();
}

#[test]
fn a_server_that_dies_is_started_three_times_more() {
    let mut client = served_by("echo >> starts", 600.0);
    leads_to_alpha(&mut client);
    assert_eq!(client.scratch.text("starts").len(), 4);
    assert!(matches!(messages(&client)[..], [it] if it.contains("stopped")));
    client.stop();
}

#[test]
fn a_slow_server_is_done_without() {
    for script in [MUTE, "cat > heard; :"] {
        let mut client = served_by(script, 0.2);
        for _ in 0..4 {
            leads_to_alpha(&mut client);
        }
        let said = messages(&client);
        assert!(matches!(said[..], [it] if it.contains("slow")), "{said:?}");
        let restarted = |it: &&Value| it["message"].as_str().unwrap().contains("started again");
        while !client.all("window/logMessage").iter().any(restarted) {
            leads_to_alpha(&mut client);
        }
        client.stop();
    }
}

#[test]
fn a_waiting_request_holds_up_no_other_and_can_be_cancelled() {
    let mut client = served_by(MUTE, 600.0);
    let [cancelled, forgotten] =
        [(); 2].map(|()| client.begin("textDocument/hover", hover(&client)));
    assert!(client.on("hover", "a.web", "@<‸B@>").is_object());
    assert!(!client.has_reply(cancelled));
    overhear(&mut client, "textDocument/hover");
    client.tell("$/cancelRequest", json!({ "id": cancelled }));
    assert_eq!(client.reply(cancelled)["error"]["code"], -32800);
    overhear(&mut client, "$/cancelRequest");

    let mut params = hover(&client);
    params["newName"] = "gamma".into();
    let outdated = client.begin("textDocument/rename", params);
    client.change("a.web", &format!("{WEB}\n"));
    assert_eq!(client.reply(outdated)["error"]["code"], -32801);
    client.ask("shutdown", Value::Null).unwrap();
    assert!(client.has_reply(forgotten));
    overhear(&mut client, "\"exit\"");
}

#[test]
fn the_server_hears_only_of_code_that_changed() {
    let mut client = served_by(MUTE, 600.0);
    client.open("b.web", &WEB.replace("a.rs", "b.rs"));
    overhear(&mut client, "b.rs\",\"version\":1");
    client.replace("a.web", "@ @(", "@ Prose.\n@(");
    client.replace("b.web", "beta", "gamma");
    let heard = overhear(&mut client, "gamma");
    assert_eq!(heard.matches("textDocument/didChange").count(), 1, "{heard}");
    client.stop();
}

#[test]
fn settings_may_name_a_server_and_a_manifest_may_not() {
    let mut client = Client::start();
    let manifest = "version = 1\n[servers.python]\ncommand = ['sh', '-c', 'echo > ran']\n";
    client.scratch.write("webware.toml", manifest);
    client.open("a.web", "% dialect: python\n@ @(a.py@>=\nx = 1\n");
    client.catch_up();
    assert!(messages(&client)[0].contains("servers"), "{:?}", messages(&client));
    let servers = json!({ "python": { "command": ["sh", "-c", MUTE] } });
    client.tell(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "webware": { "servers": servers } } }),
    );
    overhear(&mut client, "x = 1");
    assert!(!client.scratch.path("ran").exists());
    client.stop();
}
