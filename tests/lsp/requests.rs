//! Each request, and the awkward cases.

use serde_json::{Value, json};

use crate::WEB;
use crate::client::{Client, range, ranges};

fn with(name: &str, text: &str) -> Client {
    let mut client = Client::start();
    client.open(name, text);
    client
}

#[test]
fn errors_come_and_go_as_the_text_changes() {
    let mut client = with("my web.web", WEB);
    assert_eq!(client.diagnostics("my web.web"), [""; 0]);
    client.change("my web.web", &WEB.replace("; @<Say hello", "; @<Say hullo"));
    let errors = client.diagnostics("my web.web");
    assert!(
        errors.contains(
            &"4:18-4:31 the section name `Say hullo` is never defined\ndid you mean `Say hello`?"
                .into()
        ),
        "{errors:?}"
    );
    client.tell(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": client.uri("my web.web") } }),
    );
    assert_eq!(client.diagnostics("my web.web"), [""; 0]);
    client.stop();
}

#[test]
fn a_name_leads_to_its_definitions_and_its_mentions() {
    let mut client = with("a.web", &WEB.replace('\n', "\r\n"));
    let found = client.at("definition", "a.web", (4, 20), json!({})).unwrap();
    assert_eq!(ranges(&found), ["8:0-8:12", "10:2-10:15"]);
    let found = client
        .at("references", "a.web", (8, 3), json!({ "context": { "includeDeclaration": false } }))
        .unwrap();
    assert_eq!(ranges(&found), ["1:24-1:37", "4:18-4:31"]);
    for nowhere in [(3, 2), (900, 900)] {
        assert_eq!(client.at("definition", "a.web", nowhere, json!({})), Ok(Value::Null));
    }
    let hover = client.at("hover", "a.web", (4, 20), json!({})).unwrap();
    insta::assert_snapshot!(hover["contents"]["value"].as_str().unwrap());
    client.stop();
}

#[test]
fn a_rename_that_would_do_harm_is_refused() {
    let mut client = with("a.web", WEB);
    let prepared = client.at("prepareRename", "a.web", (8, 3), json!({})).unwrap();
    assert_eq!(prepared["placeholder"], "Say hello");
    let mut rename = |name| client.at("rename", "a.web", (11, 3), json!({ "newName": name }));
    assert!(rename("Say  hello").is_err());
    assert!(rename("Say hi").unwrap_err().contains("would cause an error"));
    assert!(rename("a@>b").is_err() && rename(" ").is_err());
    let edit = rename("Nod").unwrap();
    assert_eq!(ranges(&edit["changes"][client.uri("a.web")]), ["11:2-11:6", "13:2-13:6"]);
    client.stop();
}

#[test]
fn names_are_completed_in_a_half_typed_line() {
    let mut client = with("a.web", WEB);
    for (typed, replaced) in [("@<Sa", "14:2-14:4"), ("@<Sa@>;", "14:2-14:6")] {
        client.change("a.web", &WEB.replace("wave();", typed));
        let items = client.at("completion", "a.web", (14, 4), json!({})).unwrap();
        let texts: Vec<_> =
            items.as_array().unwrap().iter().map(|it| &it["textEdit"]["newText"]).collect();
        assert_eq!(texts, ["Say hello@>", "Wave@>"]);
        assert_eq!(range(&items[0]["textEdit"]["range"]), replaced);
    }
    assert_eq!(client.at("completion", "a.web", (11, 8), json!({})), Ok(Value::Null));
    client.stop();
}

fn outline(symbols: &Value) -> String {
    let show = |it: &Value| match it.get("children") {
        Some(children) => format!("{} [{}]", it["name"].as_str().unwrap(), outline(children)),
        None => it["name"].as_str().unwrap().to_owned(),
    };
    symbols.as_array().unwrap().iter().map(show).collect::<Vec<_>>().join(", ")
}

#[test]
fn every_dialect_is_served() {
    let pascal = "@* Main. @p begin @<Do the\n  work@> end.\n@ Some |x|. @<Do...@>= x:=1\n";
    let postscript = "@* Main. @u /a { @<Do the work@> } def\n\n@ Some |x|. @<Do...@>= 1\n";
    for (text, expected, place, target) in [
        (
            WEB,
            "Greetings [a.rs, Details [Say hello, Say hello]], The end [Wave]",
            (11, 2),
            "13:0-13:8",
        ),
        (pascal, "Main [(program), Do the work]", (1, 3), "2:12-2:21"),
        (postscript, "Main [(program), Do the work]", (0, 20), "2:12-2:21"),
    ] {
        let mut client = with("a.web", text);
        assert_eq!(
            outline(&client.at("documentSymbol", "a.web", (0, 0), json!({})).unwrap()),
            expected
        );
        assert_eq!(ranges(&client.at("definition", "a.web", place, json!({})).unwrap()), [target]);
        assert_eq!(client.diagnostics("a.web"), [""; 0]);
        client.stop();
    }
}

#[test]
fn an_included_file_and_a_change_file_are_read_with_their_web() {
    let (head, tail) = WEB.split_at(WEB.find("@*1").unwrap());
    let mut client = Client::start();
    client.scratch.write("a.web", format!("{head}@i part.web\n")).write("part.web", tail);
    client.open("part.web", tail);
    assert_eq!(client.diagnostics("part.web"), [""; 0]);
    let edit = client.at("rename", "part.web", (2, 3), json!({ "newName": "Greet" })).unwrap();
    assert_eq!(ranges(&edit["changes"][client.uri("a.web")]), ["1:26-1:35", "4:20-4:29"]);
    client.open("a.ch", "@x\nwave();\n@y\n@<Bow@>\n@z\n");
    assert!(client.diagnostics("a.ch")[0].starts_with("3:0-3:7 the section name `Bow`"));
    client.stop();
}

#[test]
fn no_prefix_of_a_web_and_no_bad_request_stops_the_server() {
    let mut client = with("a.web", "");
    client.tell("textDocument/didOpen", json!(7));
    assert!(client.ask("textDocument/hover", json!({ "position": "here" })).is_err());
    for (end, _) in WEB.char_indices().step_by(3) {
        for text in [&WEB[..end], &WEB[end..]] {
            client.change("a.web", text);
            let line = text.matches('\n').count() as u32;
            let [start, end] = [line / 2, line].map(|line| json!({ "line": line, "character": 3 }));
            let range = json!({ "range": { "start": start, "end": end } });
            let methods = "hover completion documentSymbol definition codeAction inlayHint \
                foldingRange semanticTokens/full semanticTokens/range";
            for method in methods.split_whitespace() {
                client.at(method, "a.web", (line, 3), range.clone()).unwrap();
            }
            let _ = client.at("prepareRename", "a.web", (line, 3), json!({}));
        }
    }
    client.stop();
}

#[test]
fn a_hover_shows_eight_definitions() {
    let mut client = with("a.web", &format!("{WEB}{}", "@ @<Wave@>+=\nagain();\n".repeat(10)));
    let hover = client.at("hover", "a.web", (11, 3), json!({})).unwrap();
    let text = hover["contents"]["value"].as_str().unwrap();
    assert_eq!(text.matches("**Section").count(), 8);
    assert!(text.ends_with("And 3 more sections."), "{text}");
    client.stop();
}

#[test]
fn every_change_is_reported_on_and_no_mistake_twice() {
    let mut client = with("a.web", "");
    for _ in 0..2 {
        // In Pascal this stops tangle, and is a warning to weave.
        client.change("a.web", "@ @p @<Missing@>\n");
        let expected = "0:5-0:16 the section name `Missing` is never defined";
        assert_eq!(client.diagnostics("a.web"), [expected]);
    }
    client.stop();
}
