// Tangled from web/tangle/untangle/tests.web.

use super::{Texts, untangle};
use crate::{Reader, tangle};

const WEB: &str = "% dialect: rust
@ @(a.rs@>=
fn main() {
    let n = @<Count@>;
    @<Steps@>
    if n > 0 {
        @<Log@>
    }
    @<Log@>
}
@ Prose. @<Count@>=
items.len()
@ @<Steps@>=
if ready {
    first();
}
@ @<Steps@>+=

second();
@ @<Log@>=
log(n);
";

fn replaced(text: &str, [from, to]: [&str; 2]) -> String {
    assert!(text.contains(from), "{from:?} is not in {text}");
    text.replace(from, to)
}

fn carry(saved: &[u8], edit: [&str; 2]) -> Result<Vec<u8>, String> {
    let reader = Reader::default();
    let web = reader.read_text("a.web", saved);
    let file = tangle(&web, &Default::default()).files.remove(0);
    let edited = Texts::from([(file.path, replaced(&crate::text_of(&file.bytes), edit).into())]);
    let texts = untangle(&web, &reader, |_| Ok(saved.to_vec()), &edited);
    texts.map(|mut texts| texts.pop_first().unwrap().1).map_err(|faults| faults[0].message.clone())
}

#[track_caller]
fn assert_carried(edit: [&str; 2], change: [&str; 2]) {
    let web = carry(WEB.as_bytes(), edit).map(|web| String::from_utf8(web).unwrap());
    assert_eq!(web, Ok(replaced(WEB, change)));
}

#[test]
fn an_edit_goes_to_its_own_section() {
    for edit in [
        ["first", "primary"],
        ["items.len()", "total"],
        ["let n", "let mut n"],
        ["log(n)", "note(n, 1)"],
    ] {
        assert_carried(edit, edit);
    }
    assert_carried(["second();", "a\n    b\n    c"], ["second();", "a\nb\nc"]);
}

#[test]
fn new_lines_join_the_section_that_they_lean_to() {
    assert_carried(
        ["second();\n", "second();\n    third();\n"],
        ["second();\n", "second();\nthird();\n"],
    );
    assert_carried(["    second", "    early();\n    second"], ["second", "early();\nsecond"]);
    assert_carried(
        ["    if ready", "    // Why.\n    if ready"],
        ["if ready", "// Why.\nif ready"],
    );
    assert_carried(
        ["        log(n);\n", "        log(n);\n        once();\n"],
        ["        @<Log@>\n", "        @<Log@>\n        once();\n"],
    );
}

#[test]
fn braces_stay_with_their_blocks() {
    let steps = "    if ready {\n        first();\n    }\n\n    second();\n";
    let wrapped = "    loop {\n        if ready {\n            first();\n        }\n\n        second();\n    }\n";
    assert_carried([steps, wrapped], ["    @<Steps@>\n", "    loop {\n        @<Steps@>\n    }\n"]);
    assert_carried(
        ["    }\n\n", "    }\n    if late {\n    }\n\n"],
        ["first();\n}\n", "first();\n}\nif late {\n}\n"],
    );
}

#[test]
fn a_section_may_be_emptied() {
    let unused =
        replaced(&replaced(WEB, ["let n = @<Count@>;", "@<Count@>"]), ["items.len()\n", ""]);
    assert_carried(["    let n = items.len();\n", ""], [WEB, &unused]);
    assert_carried(["\n    second();\n", ""], ["\nsecond();\n", ""]);
    let emptied =
        replaced(&replaced(WEB, ["if ready {\n    first();\n}\n", ""]), ["\nsecond();\n", ""]);
    assert_carried(
        ["    if ready {\n        first();\n    }\n\n    second();\n", ""],
        [WEB, &emptied],
    );
}

#[test]
fn new_code_is_escaped_as_it_needs() {
    assert_carried(
        ["second();", "@rule @<a@> \"@<b@>\n  c\";"],
        ["second();", "@@rule @@<a@> \"@<b@>\n  c\";"],
    );
}

#[test]
fn what_cannot_be_carried_is_refused() {
    for (edit, cause) in [
        (
            ["        log(n)", "        note(n)"],
            "section 5 is used twice, and was edited in two ways",
        ),
        (
            ["        first();", "first();"],
            "line 4 of a.rs is indented less than the use of its section",
        ),
        (["        first();", "        first();\n    "], "line 5 of a.rs has only blanks"),
        (["log(n);\n}\n", "log(n);\n}\n\n"], "ends with exactly one newline"),
        (["let n", "// let n"], "line 2 of a.rs puts the border of a section inside"),
        (["first", "\"first"], "line 4 of a.rs opens a string"),
    ] {
        let message = carry(WEB.as_bytes(), edit).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let ways: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.trim_end().replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for save in ways {
        assert_eq!(
            carry(&save(WEB), ["log(n);", "a(); b();"]),
            Ok(save(&replaced(WEB, ["log(n);", "a(); b();"])))
        );
    }
}
