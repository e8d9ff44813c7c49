//! What needs the other files of a project: saving, formatting, and definitions with no server.

use serde_json::{Value, json};

use crate::client::Client;

const LIB: &str = "% dialect: rust\n@ It calls `helper`.\n@(lib.rs@>=\nmod other;\nuse other::helper;\n\
    fn main() {\n    @<Call@>\n}\n@ @<Call@>=\nhelper(\"é\");\n";
const OTHER: &str = "% dialect: rust\n@ @(other.rs@>=\n// The helper.\npub fn helper(_: &str) {}\n";

fn project() -> Client {
    let mut client = Client::start();
    let manifest = "version = 1\n[[tangle]]\nwebs = ['*.web']\nout-dir = 'src'\n";
    client.scratch.write("webware.toml", manifest).write("lib.web", LIB).write("other.web", OTHER);
    client.open("lib.web", LIB);
    client
}

#[test]
fn saving_tangles_that_web_and_typing_writes_nothing() {
    let mut client = project();
    client.scratch.write("other.web", OTHER.replace("pub", "@<Broken@>"));
    client.replace("lib.web", "é", "ü");
    client.catch_up();
    assert_eq!(client.scratch.names(), ["lib.web", "other.web", "webware.toml"]);
    client.save("lib.web");
    client.ask("shutdown", Value::Null).unwrap();
    client.tell("exit", Value::Null);
    assert!(client.server.wait().unwrap().success());
    assert!(client.scratch.text("src/lib.rs").contains("    helper(\"ü\");\n"));
    assert!(!client.scratch.path("src/other.rs").exists());
}

#[test]
fn saving_spares_a_tangled_file_that_was_edited() {
    let mut client = project();
    client.scratch.run("webware", &["build"]).ok();
    client.scratch.write("src/lib.rs", "// Mine.\n");
    client.replace("lib.web", "é", "ü");
    client.save("lib.web");
    let said =
        client.until(|it| Some(it.all("window/showMessage").first()?["message"].to_string()));
    assert!(said.contains("not tangled") && said.contains("have both changed"), "{said}");
    assert_eq!(client.scratch.text("src/lib.rs"), "// Mine.\n");
    client.stop();
}

#[test]
fn saving_an_old_buffer_over_an_untangled_edit_is_reported() {
    let mut client = project();
    client.scratch.run("webware", &["build"]).ok();
    client.scratch.write("src/lib.rs", client.scratch.text("src/lib.rs").replace("main", "mine"));
    client.scratch.run("webware", &["untangle"]).ok();
    client.replace("lib.web", "é", "ü");
    client.save("lib.web");
    let said =
        client.until(|it| Some(it.all("window/showMessage").first()?["message"].to_string()));
    assert!(said.contains("no longer has the edit that was untangled"), "{said}");
    client.stop();
}

#[test]
fn formatting_works_on_the_unsaved_text() {
    let mut client = project();
    for ending in ["\n", "\r\n"] {
        let tidy =
            LIB.replace("helper(\"é\");", "if true {\n    helper(\"é\");\n}").replace('\n', ending);
        client.change(
            "lib.web",
            &LIB.replace("helper(\"é\");", "if true{helper( \"é\" );}").replace('\n', ending),
        );
        let edits = client.on("formatting", "lib.web", "‸%");
        assert_eq!(client.edited("lib.web", &edits), tidy);
        assert_eq!(edits.as_array().unwrap().len(), 1);
    }
    client.replace("lib.web", "if true", "if (");
    assert!(
        client.at("formatting", "lib.web", (0, 0), json!({})).unwrap_err().contains("lib.web:")
    );
    assert_eq!(client.scratch.text("lib.web"), LIB);
    client.stop();
}

#[test]
fn with_no_server_an_identifier_leads_where_the_book_would() {
    let mut client = project();
    for marked in ["hel‸per(", "`hel‸per`"] {
        let found = client.on("definition", "lib.web", marked);
        assert_eq!(client.places(&found), ["other.web: pub fn «helper»(_: &str) {}"]);
    }
    client.scratch.write("other.web", OTHER.replace("pub fn", "\n\npub(crate) fn"));
    let found = client.on("definition", "lib.web", "hel‸per(");
    assert_eq!(client.places(&found), ["other.web: pub(crate) fn «helper»(_: &str) {}"]);
    assert_eq!(client.on("definition", "lib.web", "mod ‸other")[0]["uri"], client.uri("other.web"));

    client.open(
        "p/a.web",
        "@ @d limit=9\n@ @p procedure step; begin end;\n@ @p begin step; x:=limit end.\n",
    );
    for (marked, place) in
        [("begin ‸step", "@ @p procedure «step»; begin end;"), ("=‸limit", "@ @d «limit»=9")]
    {
        let found = client.on("definition", "p/a.web", marked);
        assert_eq!(client.places(&found), [format!("p/a.web: {place}")]);
    }
    let found = client.ask("workspace/symbol", json!({ "query": "otr" })).unwrap();
    assert_eq!(found[0]["name"], "other.rs");
    client.stop();
}

#[test]
fn the_crates_that_cargo_builds_together_are_read_together() {
    let mut client = Client::start();
    let package = |more| format!("[package]\nname = 'a'\n{more}");
    let manifest = "version = 1\n[[tangle]]\nwebs = ['*.web']\nout-dir = 'src'\n";
    let scratch = &client.scratch;
    scratch.write("all/Cargo.toml", "[workspace]\nmembers = ['crates/*']\nexclude = ['apart']\n");
    for (folder, more) in [
        ("all/crates/one", "[dependencies]\nfar = { path = '../../../far' }"),
        ("all/crates/two", ""),
        ("all/apart", ""),
        ("far", ""),
    ] {
        scratch.write(&format!("{folder}/Cargo.toml"), package(more));
        scratch.write(&format!("{folder}/webware.toml"), manifest);
        scratch.write(&format!("{folder}/other.web"), OTHER);
    }
    client.open("all/crates/one/other.web", OTHER);
    let found = client.ask("workspace/symbol", json!({ "query": "other.rs" })).unwrap();
    let files = found.as_array().unwrap().iter().map(|it| client.name(&it["location"]["uri"]));
    let expected = ["all/crates/one", "all/crates/two", "far"].map(|it| format!("{it}/other.web"));
    assert_eq!(files.collect::<Vec<_>>(), expected);
    client.stop();
}

#[test]
fn a_closed_file_is_read_in_the_code_page_of_its_web() {
    let mut client = Client::start();
    client.scratch.write("part", b"@ @<\xe4\xe0@>=\nyes();\n");
    let web = "% dialect: text\n% encoding: cp1251\n@ @(a.txt@>=\n@<да@>\n@<нет@>\n@i part\n";
    client.open("a.web", web);
    let said = client.diagnostics("a.web");
    assert!(matches!(&said[..], [only] if only.contains("`нет` is never defined")), "{said:?}");
    client.stop();
}
