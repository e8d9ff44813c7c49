//! The command `notangle`.

use std::fs::File;

use crate::common::{Run, ours};
use crate::with;

#[track_caller]
fn expanded(text: &str, flags: &[&str]) -> String {
    let run = with(text).run("notangle", &[flags, &["a.nw"]].concat()).ok();
    assert_eq!(run.stderr, "");
    run.stdout
}

const CALL: &str = "Prose.\n<<*>>=\n  f(<<two>>);\n@ More.\n<<two>>=\na,\n\n<<two>>=\n\tb\n";

#[test]
fn a_chunk_is_indented_to_the_column_of_its_use() {
    assert_eq!(expanded(CALL, &[]), "  f(a,\n\n            b);\n");
}

#[test]
fn tabs_are_kept_on_request_and_then_indent() {
    assert_eq!(expanded(CALL, &["-t4"]), "  f(a,\n\n\t\tb);\n");
    assert_eq!(expanded(CALL, &["-t"]), expanded(CALL, &[]));
}

#[test]
fn line_marks_keep_text_in_its_own_column() {
    assert_eq!(
        expanded(CALL, &["-L"]),
        "#line 3 \"a.nw\"\n  f(\n#line 6 \"a.nw\"\na,\n\n#line 9 \"a.nw\"\n\tb\n\
         #line 3 \"a.nw\"\n           );\n"
    );
    assert_eq!(expanded("<<*>>=\nx\n", &["-L(%-1L %+9L%% %F)"]), "(1 11% a.nw)x\n");
}

#[test]
fn escapes_are_undone_and_unpaired_brackets_are_text() {
    let text = "<<*>>=\n@@\n@@x @@ a @<< b @>> c\na << b\n\"<<s [[>>]]>>\"\n<<s [[@>>]]>>=\n";
    let run = with(text).run("notangle", &["a.nw"]);
    assert_eq!(run.stdout, "@\n@x @@ a << b >> c\na << b\n\"\"\n");
    assert_eq!(run.status, Some(2));
    assert!(run.stderr.contains("`s [[>>]]` is never defined"), "{}", run.stderr);
}

#[test]
fn bytes_pass_through() {
    let scratch = with(b"\xe9\r\n<<*>>=\r\n\xff \r\n@\r\n");
    let output = scratch.command(ours("notangle")).arg("a.nw").output().unwrap();
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(0), &b"\xff \r\n"[..]));
}

#[test]
fn a_byte_order_mark_does_not_hide_the_first_chunk() {
    assert_eq!(expanded("\u{feff}<<*>>=\né\n", &[]), "é\n");
    let wide: Vec<u8> = "\u{feff}<<*>>=\né\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(with(wide).run("notangle", &["a.nw"]).ok().stdout, "é\n");
}

#[test]
fn several_files_and_roots_are_taken_in_order() {
    let scratch = with("<<x>>=\n1\n<<y>>");
    scratch.write("b", "still prose\n<<y>>=\n2\n<<x>>=\n3\n");
    let run = |arguments: &[&str]| {
        let input = File::open(scratch.path("b")).unwrap();
        Run::of(scratch.command(ours("notangle")).args(arguments).stdin(input)).ok().stdout
    };
    assert_eq!(run(&["-Rx", "a.nw", "-Ry", "b"]), "1\n2\n3\n2\n");
    assert_eq!(run(&["-Rx", "-", "a.nw"]), "3\n1\n2\n");
    assert_eq!(run(&["-Ry", "-L"]), "#line 3 \"\"\n2\n");
}

#[test]
fn only_what_the_root_leads_to_must_be_right() {
    let scratch = with("<<good>>=\nx\n<<bad>>=\na<<godo>>b\n<<loop>>=\nc<<loop>>\n");
    assert_eq!(scratch.run("notangle", &["-Rgood", "a.nw"]).ok().stderr, "");
    let runs = ["-Rbad", "-Rloop", "-Rnone"].map(|root| {
        let run = scratch.run("notangle", &[root, "a.nw"]);
        format!("{root}: {:?} {:?}\n{}", run.status, run.stdout, run.stderr)
    });
    insta::assert_snapshot!(runs.concat());
}

#[test]
fn a_slip_in_the_markup_is_an_error_and_nothing_is_written() {
    let run = with("See [[x.\n@ \n <<a>>=\nlost\n<<*>>=\nx\n").run("notangle", &["a.nw"]).failed();
    assert_eq!(run.stdout, "");
    insta::assert_snapshot!(run.stderr);
}

#[test]
fn an_abbreviation_is_a_new_name_and_is_warned_of() {
    let run = with("<<*>>=\n<<ab>>\n<<ab>>=\n1\n<<a...>>=\n2\n").run("notangle", &["a.nw"]).ok();
    assert!(run.stdout == "1\n" && run.stderr.contains("does not abbreviate"), "{run:?}");
}

#[test]
fn bad_arguments_are_refused_with_the_reason() {
    let scratch = with("<<*>>=\nx\n");
    for (arguments, reason) in [
        (&["-filter", "cat", "a.nw"][..], "pipeline"),
        (&["-markup", "cat", "a.nw"], "pipeline"),
        (&["-L%q", "a.nw"], "`%q`"),
        (&["-tx", "a.nw"], "width"),
        (&["a.nw", "b.nw"], "cannot read b.nw"),
    ] {
        let run = scratch.run("notangle", arguments).failed();
        assert!(run.stderr.contains(reason) && run.stdout.is_empty(), "{run:?}");
    }
    assert_eq!(scratch.run("notangle", &["-c", "-w80", "a.nw"]).ok().stdout, "x\n");
}
