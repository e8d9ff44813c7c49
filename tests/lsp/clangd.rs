//! C inside webs, through the real clangd.

use serde_json::json;

use crate::client::{Client, modern, pick, thrifty};
use crate::common::Scratch;

const PLAIN: &str = "% dialect: c
@* Points. A `point` has an `east`.
@(point.h@>=
struct point { int east, north; };
@ @(main.c@>=
#include \"point.h\"
int length(struct point *p) {
    int sum = 0;
    @<Add up@>
    return sum;
}
@ @<Add up@>=
if (p) {
    @<Add one@>
}
@ @<Add one@>=
sum += sizeof \"é😀\" + p->east;
";

/// What holds of `PLAIN` in any markup.
fn check(name: &str, text: &str) -> Client {
    let mut client = Client::with(Scratch::new(), modern(), thrifty());
    client.open(name, text);
    let found = client.on("definition", name, "p->e‸ast");
    assert_eq!(client.places(&found), [format!("{name}: struct point {{ int «east», north; }};")]);
    assert!(client.on("hover", name, "‸sum +=").to_string().contains("int sum = 0"));
    let edit = client.rename(name, "p->e‸ast", "x").unwrap();
    assert_eq!(client.revised(name, &edit), text.replace("east", "x"));

    client.replace(name, "p->east", "p->nort");
    let offer = client.on("completion", name, "p->nort‸");
    let item = pick(offer["items"].as_array().unwrap(), "insertText", "north");
    assert_eq!(
        client.edited(name, &json!([item["textEdit"]])),
        text.replace("p->east", "p->north")
    );
    let place = client.diagnostic(name, "clang", "nort");
    assert_eq!(place, "sum += sizeof \"é😀\" + p->«nort»;");
    client.replace(name, "p->nort", "p.north");
    client.diagnostic(name, "clang", "is a pointer");
    let fix = pick(&client.actions(name, "p‸.north", "p‸.north"), "title", "change '.' to '->'");
    assert_eq!(client.revised(name, &fix["edit"]), text.replace("p->east", "p->north"));
    assert_eq!(client.scratch.names(), [""; 0]);
    client.change(name, text);
    client
}

#[test]
#[ignore = "needs clangd"]
fn c_that_is_in_no_file_yet() {
    check("a.web", PLAIN).stop();
}

#[test]
#[ignore = "needs clangd"]
fn cweb() {
    let text = PLAIN.replace("% dialect: c\n", "").replace('`', "|");
    check(
        "a.w",
        &text
            .replace("@(main.c@>=", "@d ZERO 0\n@c")
            .replace("sum = 0", "sum = 0; /* A |sum|. */ sum = ZERO"),
    )
    .stop();
}

#[test]
#[ignore = "needs clangd"]
fn noweb() {
    let text = PLAIN
        .replace("% dialect: c\n@*", "@")
        .replace("@ @", "@\n@")
        .replace(" `", " [[")
        .replace('`', "]]");
    check("a.nw", &text.replace("@(", "<<").replace("@<", "<<").replace("@>", ">>")).stop();
}

#[test]
#[ignore = "needs clangd"]
fn a_command_that_asks_for_an_edit() {
    let text =
        "% dialect: c\n@ @(a.cpp@>=\nvoid f() {\n    @<Body@>\n}\n@ @<Body@>=\nauto n = 1;\n";
    let mut client = Client::with(Scratch::new(), modern(), thrifty());
    client.open("a.web", text);
    let action = pick(&client.actions("a.web", "‸auto", "auto‸"), "title", "Expand auto");
    client.ask("workspace/executeCommand", action["command"].clone()).unwrap();
    let edit = &client.all("workspace/applyEdit")[0]["edit"];
    assert_eq!(client.revised("a.web", edit), text.replace("auto", "int"));
    client.stop();
}
