//! Colours, folds, and the code actions on sections.

use serde_json::{Value, json};

use crate::WEB;
use crate::client::{Client, pick};

fn with(name: &str, text: &str) -> Client {
    let mut client = Client::start();
    client.open(name, text);
    client
}

/// The text, with each token written as `type⟨text⟩`.
fn painted(name: &str, text: &str) -> String {
    let mut client = with(name, text);
    let data = client.on("semanticTokens/full", name, "‸");
    let data: Vec<u64> = serde_json::from_value(data["data"].clone()).unwrap();
    let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column, mut edits) = (0, 0, Vec::new());
    for token in data.chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let kind = if token[4] == 1 { "prose" } else { types[token[3] as usize].as_str().unwrap() };
        for (character, mark) in [(column, format!("{kind}⟨")), (column + token[2], "⟩".into())]
        {
            let at = json!({ "line": line, "character": character });
            edits.push(json!({ "range": { "start": at, "end": at }, "newText": mark }));
        }
    }
    client.edited(name, &edits.into())
}

#[test]
fn every_dialect_is_coloured() {
    let webs = [
        (
            "a.web",
            "% dialect: rust\n@* Größe. See `x` and @<It's@>.\n@(a.rs@>=\n\
             let s = f(\"😀 @<no@>\n\", @<It's@>); // A remark.\n@ @<It's@>+=\nSome(1)\n\
             @ @(a.py@>=\ndef f(): pass # let\n",
        ),
        (
            "a.web",
            "\\def\\a{}\n@ Use |x|. @^index@>\n@d n=@'17 {one |y|}\n@f loop==begin\n@p loop x:='a' and @<B@>@; end\n",
        ),
        ("a.web", "@ Draw. @u /a { 1 (b) show } def % Why.\n"),
        ("a.web", "% dialect: rust\n@i missing.web\n@ @(a.rs@>=\n@<Half\n"),
        (
            "a.w",
            "@s T int\n@* Title. Use |x| and |@<B@>|.\n@d N 1 /* one's |y| */ +2\n@c\nint f(void) {@+return \"a\";@;\n@<B@>}\n",
        ),
        (
            "a.nw",
            "Prose, [[x]].\n<<a.c>>=\nint x = 1 << 2;\n<<B>>\n@ %def x\n@ More.\n<<B>>=\nf(); // <<C>>\n",
        ),
    ];
    insta::assert_snapshot!(webs.map(|(name, text)| painted(name, text)).join("\n"));
}

#[test]
fn each_section_folds() {
    let mut client = with("a.web", &WEB.replace("@*1", "\n@*1"));
    let folds = client.on("foldingRange", "a.web", "‸");
    let folds =
        folds.as_array().unwrap().iter().map(|it| format!("{}-{}", it["startLine"], it["endLine"]));
    assert_eq!(folds.collect::<Vec<_>>(), ["1-5", "7-10", "11-12", "13-15"]);
    client.stop();
}

/// The text after the action whose title begins so.
#[track_caller]
fn after(name: &str, text: &str, title: &str, (from, to): (&str, &str)) -> String {
    let mut client = with(name, text);
    let action = pick(&client.actions(name, from, to), "title", title);
    assert_eq!(action["disabled"], Value::Null);
    client.revised(name, &action["edit"])
}

const WHOLE: &str = "% dialect: rust\n@ Main.\n@(a.rs@>=\nfn main() {\n    if é {\n        b();\n\n    }\n}\n\n@ End.\n";
const CUT: &str = "% dialect: rust\n@ Main.\n@(a.rs@>=\nfn main() {\n    @<New section 1 here@>\n}\n\n\
    @\n@<New section 1 here@>=\nif é {\n    b();\n\n}\n\n@ End.\n";

#[test]
fn lines_are_extracted_and_inlined_again() {
    for ending in ["\n", "\r\n"] {
        let [whole, cut] = [WHOLE, CUT].map(|text| text.replace('\n', ending));
        assert_eq!(after("a.web", &whole, "Extract", ("if ‸é", "    }‸")), cut);
        assert_eq!(after("a.web", &cut, "Inline", ("@<‸New", "@<‸New")), whole);
    }
    let pascal = "@ @p begin\n  x:=1;\n  y:=2;\nend.";
    let cut =
        "@ @p begin\n  @<New section 1 here@>\n  y:=2;\nend.\n\n@\n@<New section 1 here@>=\nx:=1;";
    assert_eq!(after("a.web", pascal, "Extract", ("‸  x", "‸  y")), cut);
}

#[test]
fn reshaping_never_changes_the_program() {
    let text = "% dialect: rust\n@ @(a.rs@>=\nf(\n    \"one\n    two\",\n);\n";
    let cut = after("a.web", text, "Extract", ("‸\"one", "two\",‸"));
    assert!(cut.ends_with("@>=\n    \"one\n    two\",\n"), "{cut}");
    let action = pick(&with("a.web", text).actions("a.web", "‸two", "two‸"), "title", "Extract");
    assert!(action["disabled"]["reason"].is_string() && action["edit"].is_null(), "{action}");
    assert_eq!(with("a.web", WHOLE).actions("a.web", "‸b()", "End‸"), [Value::Null; 0]);
}

#[test]
fn inlining_keeps_the_prose_and_any_other_use() {
    let inlined = after("a.web", WEB, "Inline", ("; @<‸Say", "; @<‸Say"));
    assert!(inlined.contains("This uses Say hello.\n"), "{inlined}");
    assert!(
        inlined.contains("hello();\n    @<Wave@>\n}\n@*1 Details.\nBe *polite*.\n@* The end."),
        "{inlined}"
    );
    let twice = WEB.replace("@<Wave@>\n", "@<Wave@>\n@<Wave@>\n");
    assert_eq!(
        after("a.web", &twice, "Inline", ("@<‸Wave", "@<‸Wave")),
        twice.replacen("@<Wave@>", "wave();", 1)
    );
}

#[test]
fn a_missing_name_is_defined_after_its_use() {
    let text = WHOLE.replace("b();", "@<Do `b`@>");
    let defined = after("a.web", &text, "Define", ("@<‸Do", "@<‸Do"));
    assert_eq!(defined, text.replace("@ End", "@\n@<Do `b`@>=\n\n@ End"));
}

#[test]
fn cweb_and_noweb_are_reshaped_in_their_own_spelling() {
    let cweb = "@ Main.\n@c\nint main() {\n  go(1); /* Why. */\n}\n\n@ End.\n";
    let cut = "@ Main.\n@c\nint main() {\n  @<New section 1 here@>\n}\n\n\
        @\n@<New section 1 here@>=\ngo(1); /* Why. */\n\n@ End.\n";
    assert_eq!(after("a.w", cweb, "Extract", ("‸go", "go‸")), cut);
    assert_eq!(after("a.w", cut, "Inline", ("@<‸New", "@<‸New")), cweb);

    let noweb = "<<a.c>>=\nint main() {\n  go(1);\n  stop();\n}\n@ End.\n";
    let cut = "<<a.c>>=\nint main() {\n  <<New section 1 here>>\n}\n\
        @\n<<New section 1 here>>=\ngo(1);\nstop();\n@ End.\n";
    assert_eq!(after("a.nw", noweb, "Extract", ("‸go", "stop‸")), cut);
    // The lone `@` belongs to the chunk that it ends.
    assert_eq!(
        after("a.nw", cut, "Inline", ("<<‸New", "<<‸New")),
        noweb.replace("@ End", "@\n@ End")
    );
    let [spaced, expected] = [noweb, cut].map(|text| text.replacen("}\n", "}\n\n", 1));
    assert_eq!(after("a.nw", &spaced, "Extract", ("‸go", "stop‸")), expected);
    let missing = noweb.replace("stop();", "<<Stop>>");
    let defined = after("a.nw", &missing, "Define", ("<<‸Stop", "<<‸Stop"));
    assert_eq!(defined, missing.replace("@ End", "@\n<<Stop>>=\n@ End"));

    let mut client = with("a.nw", cut);
    let edit = client.rename("a.nw", "<<‸New", "<<Go...>>").unwrap();
    assert_eq!(client.revised("a.nw", &edit), cut.replace("New section 1 here", "Go..."));
    client.replace("a.nw", "stop();", "x << y; <<Ne");
    assert_eq!(client.on("completion", "a.nw", "<< y‸"), Value::Null);
    let offer = client.on("completion", "a.nw", "; <<Ne‸");
    assert_eq!(
        pick(offer.as_array().unwrap(), "label", "New")["textEdit"]["newText"],
        "New section 1 here>>"
    );
}
