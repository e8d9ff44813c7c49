use insta::assert_snapshot;

use crate::common::Scratch;
use crate::errors;

#[test]
fn all_mistakes_in_names_are_reported_in_one_run() {
    assert_snapshot!(errors(
        "@ @p @<Read the inptu@> @<Round@>
@ @<Read the input@>= a
@ @<Read the flags@>= @<Read the...@>
@ @<Round@>= @<And round@>
@ @<And round@>= @<Round@>
"
    ));
}

#[test]
fn unclosed_things_do_not_hide_what_follows() {
    assert_snapshot!(errors("@ @p a := 'open;\n{ open\n@ @p @<open\n@ @p @t open\n@ @p b }\n"));
}

#[test]
fn every_endless_macro_is_shown_with_its_cycle() {
    assert_snapshot!(errors(
        "@ @d ping == pong pong\n@d pong == ping\n@d self(#) == id(self(#))\n@d id(#) == #\n@p ping self(1)\n"
    ));
}

#[test]
fn an_unused_section_is_a_warning() {
    let scratch = Scratch::new();
    let run = scratch.write("w.web", "@ @p a\n@ @<Spare@>= b\n").run("tangle", &["w"]).ok();
    assert_snapshot!(run.stderr);
    assert_eq!(scratch.text("w.p"), "{1:}a{:1}\n");
}

#[test]
fn columns_count_characters_in_either_encoding() {
    for text in ["@ @p 'é' }".as_bytes(), b"@ @p '\xe9' }"] {
        let scratch = Scratch::new();
        let run = scratch.write("w.web", text).run("tangle", &["w"]).failed();
        assert!(
            run.stderr.contains("w.web:1:10") && run.stderr.contains("'é' }"),
            "{}",
            run.stderr
        );
    }
    assert!(errors(&format!("@ @p {}}}", "a ".repeat(5000))).contains("w.web:1:10006"));
}

#[test]
fn a_web_cannot_send_escape_sequences_to_the_terminal() {
    assert!(!errors("@ @p @<a\x1b[2Jb@> @<a\x1b[2Jc@> @ @<a\x1b[2Jc@>= x").contains('\x1b'));
}

#[test]
fn files_that_cannot_be_read() {
    let scratch = Scratch::new();
    scratch
        .write("w.web", "% dialect: klingon\n@i absent.web\n@i a.web\n")
        .write("a.web", "@i w.web\n");
    assert_snapshot!(scratch.run("tangle", &["w"]).failed().stderr);
    assert!(
        scratch
            .run("tangle", &["none"])
            .failed()
            .stderr
            .starts_with("error: cannot read none.web: ")
    );
}

#[test]
fn a_cycle_that_nothing_uses_is_still_reported() {
    let report = errors("% dialect: rust\n@ @<A@>=\n@<B@>\n@ @<B@>=\n@<A@>\n");
    assert!(report.contains("the cycle is `A` -> `B` -> `A`"), "{report}");
}
