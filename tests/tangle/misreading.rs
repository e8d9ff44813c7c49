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

/// What `tangle` says of a web that it accepts.
#[track_caller]
fn warnings(name: &str, web: &[u8]) -> String {
    Scratch::new().write(name, web).run("tangle", &[name]).ok().stderr
}

#[test]
fn bytes_that_an_editor_hides_get_one_warning_at_the_first() {
    let rust = |rest: &[u8]| [b"% dialect: rust\n@ @(a.rs@>=\n", rest].concat();
    for (name, web, place, cause) in [
        ("a.web", rust("a\n\u{feff}@ B.\n\u{feff}@ C.\n".as_bytes()), "4:1", "byte-order mark"),
        ("a.web", rust(b"a\n\x1a"), "4:1", "control character"),
        ("a.web", rust(b"\"\x1b[0m\"\n@ \x1b[1mB\x1b[0m.\n"), "4:3", "control character"),
        ("a.web", rust(b"// \x95\x5c\n"), "3:5", "half of a character"),
        ("a.web", b"@ A\x81\x40 b.\n@p a\n".into(), "1:5", "half of a character"),
        ("a.w", b"@ A.\0\n@c a\n".into(), "1:5", "control character"),
        ("a.nw", "<<a>>=\na\n@\u{a0}B.\n".into(), "3:2", "no-break space"),
        ("a.nw", b"<<a>>=\na\r@ B.\n".into(), "2:2", "lone carriage return"),
        ("a.nw", "<<a>>=\na\n\u{feff}<<b>>=\n<<b>>=\n".into(), "3:1", "byte-order mark"),
    ] {
        let said = warnings(name, &web);
        assert_eq!(said.matches("warning:").count(), 1, "{said}");
        assert!(said.contains(cause) && said.contains(&format!("{name}:{place}\n")), "{said}");
    }
}

#[test]
fn text_that_only_looks_like_those_gets_no_warning() {
    for web in [
        &b"% dialect: c\n@ @p\nputs(\"caf\xe9\\n\x1b[0m\");\n"[..],
        b"% dialect: c\n% encoding: sjis\n@ @p\nputs(\"\x95\x5c\");\n",
        "% dialect: rust\n@ @p\n\"表\\n\n\u{feff}a\"\n".as_bytes(),
    ] {
        assert_eq!(warnings("a.web", web), "");
    }
    assert_eq!(warnings("a.nw", b"<<a>>=\r\na\rb\r\n@\r\n<<b>>=\r\r\n"), "");
}

#[test]
fn a_mark_in_an_excerpt_covers_a_whole_character() {
    let said = warnings("a.w", "@ @c a\n@\u{e9}b\n".as_bytes());
    assert!(said.contains("2 | @\u{e9}b\n"), "{said}");
}
