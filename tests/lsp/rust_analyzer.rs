//! Code inside webs, through the real rust-analyzer. It takes seconds to read the standard library,
//! so each test asks many things of one server.

use serde_json::{Value, json};

use crate::client::{Client, modern, pick, thrifty};
use crate::common::{Scratch, ours};

const LIB: &str = "% dialect: rust
@* Größen. The `total` of some shapes.

@(lib.rs@>=
mod hand;
mod shapes;

@<Imports@>

pub fn total(all: &[Square]) -> u32 {
    let mut sum = 0;
    for square in all {
        @<Add one square@>
    }
    sum
}

pub fn twice() -> u32 {
    let mut n = 1;
    @<Double `n`@>
    @<Double `n`@>
    n
}

pub fn first(m: u32) -> u32 {
    @<Halve@>
}

pub fn second(m: u32) -> u32 {
    @<Halve@>
}

@ @<Imports@>=
use shapes::{Shape, Square};

@ Here `scale` weighs it, and `sum` grows.

@<Add one square@>=
if square.side > 0 {
    @<Weigh it@>
}

@ @<Weigh it@>=
let größe = (\"😀\", square.area()).1;
sum += shapes::scale(größe, hand::factor());

@ @<Double `n`@>=
let old = n;
n += old;

@ @<Halve@>=
m / 2
";

const SHAPES: &str = "% dialect: rust
@* Shapes. Use `scale()` on a `Square`, and not on a scale.

@(shapes.rs@>=
pub trait Shape {
    fn area(&self) -> u32;
}

pub struct Square {
    pub side: u32,
}

impl Shape for Square {
    @<Methods of `Square`@>
}

/// Multiplies.
pub fn scale(size: u32, by: u32) -> u32 {
    size * by
}

@ @<Methods of `Square`@>=
fn area(&self) -> u32 {
    self.side * self.side
}
";

const HAND: &str = "pub fn factor() -> u32 {\n    crate::shapes::scale(1, 2)\n}\n";
const PACKAGE: &str = "[package]\nname = 'a'\nedition = '2024'\n[workspace]\n";

#[test]
#[ignore = "needs rust-analyzer"]
fn a_project_with_an_out_dir() {
    let scratch = Scratch::new();
    scratch
        .write("Cargo.toml", PACKAGE)
        .write("webware.toml", "version = 1\n[[tangle]]\nwebs = ['*.web']\nout-dir = 'src'\n")
        .write("lib.web", "% dialect: rust\n@ @(lib.rs@>=\nmod hand;\nmod shapes;\n")
        .write("shapes.web", SHAPES)
        .write("src/hand.rs", HAND);
    scratch.run("webware", &["build"]).ok();
    let saved = scratch.text("src/lib.rs");
    let mut client = Client::with(scratch, modern(), thrifty());
    client.open("lib.web", LIB);
    for check in [navigation, hints, completion, renaming, actions, broken_web] {
        check(&mut client);
        client.change("lib.web", LIB);
    }
    assert_eq!(client.scratch.text("src/lib.rs"), saved);
    diagnostics(&mut client);
    client.stop();
}

fn navigation(client: &mut Client) {
    let mut places = |method, marked| {
        let found = client.on(method, "lib.web", marked);
        client.places(&found)
    };
    let method = ["shapes.web: fn «area»(&self) -> u32 {"];
    assert_eq!(places("definition", "square.ar‸ea()"), method);
    assert_eq!(places("definition", "‸sum +="), ["lib.web: let mut «sum» = 0;"]);
    assert_eq!(places("definition", "hand::f‸actor"), ["src/hand.rs: pub fn «factor»() -> u32 {"]);
    assert_eq!(places("definition", "‸m / 2"), ["lib.web: pub fn first(«m»: u32) -> u32 {"]);
    assert_eq!(places("typeDefinition", "\", ‸square"), ["shapes.web: pub struct «Square» {"]);
    assert_eq!(places("implementation", "{‸Shape"), ["shapes.web: impl Shape for «Square» {"]);
    assert_eq!(
        places("references", "::‸scale("),
        [
            "lib.web: sum += shapes::«scale»(größe, hand::factor());",
            "shapes.web: pub fn «scale»(size: u32, by: u32) -> u32 {",
            "src/hand.rs: crate::shapes::«scale»(1, 2)",
        ]
    );
    assert_eq!(places("references", "mut ‸n = 1").len(), 4);

    let hover = client.on("hover", "lib.web", "square.ar‸ea()");
    assert!(hover["contents"]["value"].as_str().unwrap().contains("fn area(&self) -> u32"));
    assert_eq!(
        client.quote("lib.web", &hover["range"]),
        "let größe = (\"😀\", square.«area»()).1;"
    );
    let help = client.on("signatureHelp", "lib.web", "größe, ‸hand");
    assert_eq!(help["signatures"][0]["label"], "fn scale(size: u32, by: u32) -> u32");
    assert_eq!(help["activeParameter"], 1);
    let marks = client.on("documentHighlight", "lib.web", "let gr‸öße");
    let marks = marks.as_array().unwrap().iter().map(|it| client.quote("lib.web", &it["range"]));
    assert_eq!(marks.filter(|it| it.contains("«größe»")).count(), 2);
    let symbols = client.ask("workspace/symbol", json!({ "query": "Square" })).unwrap();
    let symbol = pick(symbols.as_array().unwrap(), "name", "Square");
    assert_eq!(client.places(&json!([symbol["location"]])), ["shapes.web: pub struct «Square» {"]);

    client.replace("lib.web", "let old = n;", "let old = String::new();");
    let library = client.on("definition", "lib.web", "‸String");
    assert!(library[0]["uri"].as_str().unwrap().ends_with("alloc/src/string.rs"), "{library}");
}

fn hints(client: &mut Client) {
    let (first, _) = client.position("lib.web", "‸@ @<Weigh it");
    let [start, end] = [first, 999].map(|line| json!({ "line": line, "character": 0 }));
    let range = json!({ "range": { "start": start, "end": end } });
    let hints = client.at("inlayHint", "lib.web", (0, 0), range).unwrap();
    let quote = |it: &Value| {
        client.quote("lib.web", &json!({ "start": it["position"], "end": it["position"] }))
    };
    assert_eq!(
        hints.as_array().unwrap().iter().map(quote).collect::<Vec<_>>(),
        [
            "let größe«» = (\"😀\", square.area()).1;",
            "sum += shapes::scale(«»größe, hand::factor());",
            "sum += shapes::scale(größe, «»hand::factor());",
            "let old«» = n;",
        ]
    );
}

/// The text of the web once the item has been resolved and taken.
fn complete(client: &mut Client, name: &str, marked: &str, label: &str) -> String {
    let offer = client.on("completion", name, marked);
    let item = pick(offer["items"].as_array().unwrap(), "label", label);
    let item = client.ask("completionItem/resolve", item).unwrap();
    let mut edits = item["additionalTextEdits"].as_array().cloned().unwrap_or_default();
    edits.push(item["textEdit"].clone());
    client.edited(name, &edits.into())
}

fn completion(client: &mut Client) {
    client.replace("lib.web", "square.area()", "square.ar");
    assert_eq!(
        complete(client, "lib.web", "square.ar‸", "area"),
        LIB.replace("e.area()", "e.area")
    );
    client.change("lib.web", &LIB.replace("let größe", "let _: BTreeSe;\nlet größe"));
    assert_eq!(
        complete(client, "lib.web", "BTreeSe‸", "BTreeSet"),
        LIB.replace("let größe", "let _: BTreeSet;\nlet größe")
            .replace("use shapes", "use std::collections::BTreeSet;\n\nuse shapes")
    );
    client.change("lib.web", &LIB.replace("factor());\n", "factor());\n\n  \n"));
    let completed = complete(client, "lib.web", "factor());\n\n  ‸", "größe");
    assert_eq!(completed, LIB.replace("factor());\n", "factor());\n\n  größe\n"));
}

fn renaming(client: &mut Client) {
    let range = client.on("prepareRename", "lib.web", "::sc‸ale(");
    assert_eq!(client.quote("lib.web", &range), "sum += shapes::«scale»(größe, hand::factor());");
    let edit = client.rename("lib.web", "::sc‸ale(", "weigh").unwrap();
    assert_eq!(client.revised("lib.web", &edit), LIB.replace("scale", "weigh"));
    assert_eq!(client.revised("shapes.web", &edit), SHAPES.replace("scale(", "weigh("));
    assert_eq!(client.revised("src/hand.rs", &edit), HAND.replace("scale", "weigh"));

    let edit = client.rename("lib.web", "&[‸Square", "Tile").unwrap();
    assert_eq!(client.revised("shapes.web", &edit), SHAPES.replace("Square", "Tile"));
    let edit = client.rename("lib.web", "‸sum +=", "σ").unwrap();
    assert_eq!(client.revised("lib.web", &edit), LIB.replace("sum", "σ"));
    let edit = client.rename("lib.web", "let ‸old", "was").unwrap();
    assert_eq!(client.revised("lib.web", &edit), LIB.replace("old", "was"));
    let edit = client.rename("lib.web", "‸n += old", "k").unwrap();
    assert!(client.revised("lib.web", &edit).contains("@<Double `k`@>=\nlet old = k;\nk += old;"));

    let refusal = client.rename("lib.web", "first(‸m", "k").unwrap_err();
    assert!(refusal.contains("used twice"), "{refusal}");
    let refusal = client.rename("lib.web", "mod ‸shapes", "forms").unwrap_err();
    assert!(refusal.contains("shapes.web writes shapes.rs"), "{refusal}");
    client.change("lib.web", &format!("{LIB}@<Missing@>\n@ @<Lost@>=\nscale(1, 1);\n"));
    let refusal = client.rename("lib.web", "::sc‸ale(", "weigh").unwrap_err();
    assert!(refusal.contains("out of the program"), "{refusal}");
}

fn actions(client: &mut Client) {
    let actions = client.actions("lib.web", "‸hand::factor()", "hand::factor()‸");
    let edit = &pick(&actions, "title", "Extract into variable")["edit"];
    let (old, new) =
        ("sum += shapes::scale(größe, hand::factor())", "sum += shapes::scale(größe, by)");
    let expected = LIB.replace(old, &format!("let by = hand::factor();\n{new}"));
    assert_eq!(client.revised("lib.web", edit), expected);

    let actions = client.actions("lib.web", "‸if square.side", "@<Weigh it@>\n}‸");
    let action = pick(&actions, "title", "Extract into function");
    assert!(action["disabled"]["reason"].as_str().unwrap().contains("border of a section"));
    assert!(action.get("edit").is_none());
}

fn broken_web(client: &mut Client) {
    for (old, new) in [
        ("let old", "@<Half a na\nlet old"),
        ("    @<Add one square@>", "    @<Add o"),
        ("@<Weigh it@>=", "@<Weigh@>="),
        ("@(lib.rs@>=", "@(lib."),
    ] {
        client.change("lib.web", LIB);
        client.replace("lib.web", old, new);
        let found = client.on("definition", "lib.web", "‸sum +=");
        assert_eq!(client.places(&found), ["lib.web: let mut «sum» = 0;"], "{new}");
        assert!(client.on("hover", "lib.web", "n += ‸old").to_string().contains("u32"), "{new}");
    }
}

fn diagnostics(client: &mut Client) {
    client.replace("lib.web", "square.area()", "square.area(7)");
    let place = "let größe = (\"😀\", square.area«(7)»).1;";
    assert_eq!(client.diagnostic("lib.web", "rust-analyzer", "expected 0 arguments"), place);
    client.replace("lib.web", "Größen.", "Größen.\nMore\nprose.");
    assert_eq!(client.diagnostic("lib.web", "rust-analyzer", "expected 0 arguments"), place);

    client.change("lib.web", &LIB.replace("let größe", "let (_, spare) = (\"😀\", 1);\nlet größe"));
    client.save("lib.web");
    let place = "let (_, «spare») = (\"😀\", 1);";
    assert_eq!(client.diagnostic("lib.web", "rustc", "unused variable"), place);
    client.replace("lib.web", "let mut sum", "// One.\n    // Two.\n    let mut sum");
    assert_eq!(client.diagnostic("lib.web", "rustc", "unused variable"), place);
    assert!(client.report("src/lib.rs").is_none());
}

#[test]
#[ignore = "needs rust-analyzer"]
fn a_crate_with_a_build_script() {
    // The real script would have us compile the tangler again. This one puts the same files in the
    // same place.
    let script = format!(
        r#"fn main() {{
            for web in ["lib.web", "shapes.web"] {{
                let mut tangle = std::process::Command::new({:?});
                tangle.args([web, "--out-dir", &std::env::var("OUT_DIR").unwrap()]);
                assert!(tangle.status().unwrap().success());
            }}
        }}"#,
        ours("tangle")
    );
    let root = "% dialect: rust\n@ @(lib.rs@>=\npub mod shapes;\n@<Go@>\n@ @<Go@>=\n\
        pub fn größe() -> u32 {\n    shapes::scale(1, 2)\n}\n";
    let scratch = Scratch::new();
    scratch
        .write("Cargo.toml", format!("{PACKAGE}members = ['user']\n[lib]\npath = 'lib.rs'\n"))
        .write(
            "user/Cargo.toml",
            "[package]\nname = 'user'\nedition = '2024'\n[dependencies]\na.path = '..'\n",
        )
        .write("user/webware.toml", "version = 1\n[[tangle]]\nwebs = ['*.web']\n")
        .write(
            "user/main.web",
            "% dialect: rust\n@ @(src/main.rs@>=\nfn main() { a::shapes::scale(3, 4); }\n",
        )
        .write("user/src/main.rs", "fn main() {}\n")
        .write("webware.toml", "version = 1\n[[tangle]]\ncrate = '.'\n")
        .write("build.rs", script)
        .write("lib.rs", "//! A crate.\ninclude!(concat!(env!(\"OUT_DIR\"), \"/lib.rs\"));\n")
        .write("lib.web", root)
        .write("shapes.web", SHAPES);
    let mut client = Client::with(scratch, modern(), thrifty());
    client.open("lib.web", root);
    let found = client.on("references", "lib.web", "::‸scale");
    assert_eq!(
        client.places(&found),
        [
            "lib.web: shapes::«scale»(1, 2)",
            "shapes.web: pub fn «scale»(size: u32, by: u32) -> u32 {",
            "user/main.web: fn main() { a::shapes::«scale»(3, 4); }",
        ]
    );
    client.replace("lib.web", "    shapes::", "    let _: Squar;\n    shapes::");
    let completed = complete(&mut client, "lib.web", "Squar‸", "Square");
    assert!(completed.contains("use crate::shapes::Square;\n"), "{completed}");
    assert!(completed.contains("let _: Square;\n"), "{completed}");

    client.change("lib.web", &root.replace("    shapes::", "    let spare = 1;\n    shapes::"));
    client.save("lib.web");
    assert_eq!(client.diagnostic("lib.web", "rustc", "unused variable"), "let «spare» = 1;");
    assert!(!client.scratch.path("shapes.rs").exists());

    let host = client.scratch.text("lib.rs") + "pub fn by_hand() -> u32 { größe() }\n";
    client.open("lib.rs", &host);
    let found = client.on("definition", "lib.rs", "{ ‸größe");
    assert_eq!(client.places(&found), ["lib.web: pub fn «größe»() -> u32 {"]);
    let edit = client.rename("lib.web", "fn ‸größe", "size").unwrap();
    assert_eq!(client.revised("lib.rs", &edit), host.replace("größe", "size"));
    client.stop();
}
