//! What the protocol demands of any server.

use serde_json::{Value, json};

use crate::WEB;
use crate::client::{Client, modern, pick};
use crate::common::{Scratch, ours};

fn alone() -> Value {
    json!({ "servers": { "rust": false } })
}

#[test]
fn each_phase_refuses_what_it_must() {
    let scratch = Scratch::new();
    let mut client = Client::spawn(scratch.command(ours("webware")).arg("lsp"), scratch);
    let code = |client: &mut Client, method| {
        let id = client.begin(method, json!({}));
        client.reply(id)["error"]["code"].clone()
    };
    assert_eq!(code(&mut client, "textDocument/hover"), -32002);
    client.greet(json!({}), alone());
    assert_eq!(code(&mut client, "initialize"), -32600);
    assert_eq!(code(&mut client, "$/unknown"), -32601);
    assert_eq!(code(&mut client, "textDocument/hover"), -32602);
    for (body, expected) in [("{", -32700), ("[]", -32600)] {
        client.send(body);
        assert_eq!(client.reply(-1)["error"]["code"], expected);
    }
    assert_eq!(code(&mut client, "shutdown"), Value::Null);
    assert_eq!(code(&mut client, "textDocument/hover"), -32600);
    client.tell("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));

    let mut client = Client::start();
    client.tell("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn an_editor_gets_only_what_it_declared() {
    let mut client =
        Client::with(Scratch::new(), json!({ "workspace": { "applyEdit": true } }), alone());
    assert_eq!(client.capabilities["renameProvider"], true);
    assert_eq!(client.capabilities["codeActionProvider"], true);
    client.open("a.web", &WEB.replace("wave();", "@<Bow@>\n@<Bow@>"));
    let symbols = client.on("documentSymbol", "a.web", "‸%");
    assert_eq!(symbols[1]["containerName"], "Greetings");
    assert_eq!(symbols[1]["location"]["uri"], client.uri("a.web"));
    let hover = client.on("hover", "a.web", "@<‸Wave");
    let plain = "Section 4\n\nThe end.\n\n@<Wave@>=\n@<Bow@>\n@<Bow@>";
    assert_eq!(hover["contents"], json!({ "kind": "plaintext", "value": plain }));
    assert!(client.report("a.web").unwrap()[0].get("relatedInformation").is_none());

    let command = pick(&client.actions("a.web", "@<‸Bow", "@<‸Bow"), "title", "Define");
    assert_eq!(command["command"], "webware.run");
    client.ask("workspace/executeCommand", command).unwrap();
    let edit = &client.all("workspace/applyEdit")[0]["edit"];
    assert!(client.revised("a.web", edit).ends_with("@<Bow@>=\n"));
    client.stop();

    let versioned = json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } });
    let mut client = Client::with(Scratch::new(), versioned, alone());
    client.open("a.web", WEB);
    let edit = client.rename("a.web", "@<‸Wave", "Nod").unwrap();
    assert_eq!(edit["documentChanges"][0]["textDocument"]["version"], 1);
    client.stop();
}

#[test]
fn an_address_comes_back_as_it_was_sent() {
    let mut client = Client::start();
    let root = client.root.display().to_string();
    for uri in [
        format!("file://{root}/[old]/é a.web"),
        format!("file:{root}/%5bnew%5d/b.web"),
        format!("file://localhost{root}/100%.web"),
        "untitled:Untitled-1".into(),
    ] {
        let document = json!({ "uri": uri, "text": WEB, "version": 1 });
        client.tell("textDocument/didOpen", json!({ "textDocument": document }));
        let at = json!({ "textDocument": document, "position": { "line": 11, "character": 3 } });
        assert_eq!(client.ask("textDocument/definition", at).unwrap()[0]["uri"], uri);
        assert_eq!(client.all("textDocument/publishDiagnostics").last().unwrap()["uri"], uri);
    }
    client.stop();
}

#[test]
#[cfg(unix)]
fn a_closed_file_is_named_through_the_editors_link() {
    let scratch = Scratch::new();
    scratch.write("real/part.web", "@ @<A@>=\n1\n");
    std::os::unix::fs::symlink("real", scratch.path("link")).unwrap();
    let mut client = Client::with(scratch, modern(), alone());
    client.open("link/a.web", "% dialect: rust\n@ @(a.rs@>=\n@<A@>\n@i part.web\n");
    assert_eq!(
        client.on("definition", "link/a.web", "@<‸A")[0]["uri"],
        client.uri("link/part.web")
    );
    client.stop();
}

#[test]
fn a_change_may_come_as_a_range() {
    let mut client = Client::start();
    client.open("a.web", WEB);
    let [start, end] = [24, 29].map(|character| json!({ "line": 4, "character": character }));
    let changes = json!([{ "range": { "start": start, "end": end }, "text": "hullo" }]);
    let document = json!({ "uri": client.uri("a.web"), "version": 2 });
    client.tell(
        "textDocument/didChange",
        json!({ "textDocument": document, "contentChanges": changes }),
    );
    assert!(client.diagnostics("a.web").concat().contains("`Say hullo` is never defined"));
    client.stop();
}
