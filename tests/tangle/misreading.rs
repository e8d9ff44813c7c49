//! What could be misread in silence: fences, and the markers of a merge conflict.

use crate::common::Scratch;
use crate::errors;

/// What is tangled and what is said, when `prose` comes before some code and a later example.
#[track_caller]
fn after(prose: &str) -> (String, String) {
    let scratch = Scratch::new();
    let rest = "@(a.rs@>=\na\n@ Later.\n\n```text\nb\n```\n\n@i part\n";
    scratch.write("w.web", format!("% dialect: rust\n@ Prose.\n\n{prose}\n\n{rest}"));
    let said = scratch.write("part", "@(a.rs@>=\nc\n").run("tangle", &["w"]).ok().stderr;
    (scratch.text("a.rs"), said)
}

#[test]
fn what_commonmark_does_not_leave_open_swallows_no_code() {
    for prose in [
        "    ```rust",
        "\t~~~",
        "A paragraph goes on\n     ```",
        "- an item\n\n      ```",
        "- ```rust",
        "1. An item\n   ```\n   that ends its block",
        "> ```\n> quoted",
        "* * *\n    ```",
        "<!--\n```\n-->",
        "<pre>\n```\n</pre>",
        "``` no ` fence",
    ] {
        assert_eq!(after(prose), ("a\nc\n".into(), "".into()), "{prose}");
    }
}

#[test]
fn an_example_is_not_tangled() {
    for prose in [
        "   ```\n@(a.rs@>=\n    ```\n@(a.rs@>=\n```",
        "~~~~\n~~~\n```\n@(a.rs@>=\n~~~~~",
        "    ```\n    @(a.rs@>=\n    ```",
        "10. An item\nthat is lazy.\n    - Another\n\n      ```\n      @(a.rs@>=\n      ```",
        "> - ~~~\n>   @(a.rs@>=\n>   ~~~",
        "- An item\n  ```\n  @(a.rs@>=\n```",
    ] {
        assert_eq!(after(prose), ("a\nc\n".into(), "".into()), "{prose}");
    }
}

#[test]
fn a_block_that_runs_into_the_next_is_reported() {
    let (code, said) = after("```sh\nmake");
    assert_eq!(code, "c\n");
    assert!(said.contains("seems not to be closed") && said.contains("w.web:4:1"), "{said}");
}

const CONFLICT: &str = "<<<<<<< HEAD\na\n||||||| base\nb\n=======\nc\n>>>>>>> other";

#[test]
fn a_merge_conflict_is_an_error_in_prose_and_in_code() {
    for opening in ["% dialect: rust\n@ A.", "% dialect: c\n@ @p", "\n@ @p", "\n@ @u"] {
        let said = errors(&format!("{opening}\n{CONFLICT}\n"));
        assert!(said.contains("error: this web has a merge conflict\n --> w.web:3:1"), "{said}");
    }
}

#[test]
fn a_quoted_conflict_or_a_lone_marker_is_a_warning() {
    let in_string = format!("@(b.rs@>=\n\"\n{CONFLICT}\n\"\n@ More.");
    for prose in [&format!("```\n{CONFLICT}\n```"), &in_string, ">>>>>>> other"] {
        let (code, said) = after(prose);
        assert_eq!(code, "a\nc\n");
        assert!(said.starts_with("warning: this looks like Git's marker"), "{said}");
    }
    assert_eq!(after("Title\n=======\n\n<<<<<<<<<<\n>>>>>>>>>>").1, "");
}
