// Tangled from web/tangle/untangle/tests_of_noweb.web.

use super::{Edit, Job, merge};
use crate::{Reader, tangle, text_of};

const WEB: &str = "\\section{All}\n<<a.c>>=\nint main() {\n    f(<<arguments>>);\n\t<<the steps>>\n\
    \x20   <<nothing yet>>\n    <<one step>>\n    x = a @<< b >> c;\n}\n\n<<functions>>\n\n@ %def main\n\
    <<arguments>>=\nfirst,\nsecond\n@ Steps.\n<<the steps>>=\nif (ready)\n\tmix();\n\n\
    <<the steps>>=\nbake();\n\n@\n<<nothing yet>>=\n@\n<<one step>>=\nserve();\n\
    @ About alpha.\n<<functions>>=\nint alpha() {\n    return one() + 1;\n}\n\n\
    @ About beta.\n<<functions>>=\nint beta() {\n    return two() + 2;\n}\n\n\
    @ About gamma.\n<<functions>>=\nint gamma() {\n    return three() + 3;\n}\n\
    @ Last.\n<<Makefile>>=\nall:\n\t<<commands>>\n<<commands>>=\ncc a.c\nstrip a.out\n";

fn merged(was: &str, now: &str, [from, to]: [&str; 2]) -> String {
    let reader = Reader::default();
    let files = tangle(&reader.read_text("a.nw", was), &Default::default()).files;
    let file = files.into_iter().find(|file| text_of(&file.bytes).contains(from)).expect(from);
    let text = text_of(&file.bytes).replace(from, to).into();
    let edits = [(file.path, Edit { text, written: vec![file.bytes] })].into();
    let job = Job { web: &reader.read_text("a.nw", now), reader: &reader, edits };
    let done = merge(&[job], |_| Ok(now.into()));
    let mut texts = done.unwrap_or_else(|errors| panic!("{to}: {}", errors[0].render(false))).texts;
    text_of(&texts.pop_first().unwrap().1).into()
}

#[track_caller]
fn assert_carried(edit: [&str; 2], [from, to]: [&str; 2]) {
    assert!(WEB.contains(from), "{from}");
    assert_eq!(merged(WEB, WEB, edit), WEB.replace(from, to));
}

#[test]
fn an_edit_changes_its_own_line_only() {
    for edit in [
        ["second", "third"],
        ["ready", "set"],
        ["bake", "boil"],
        ["main()", "main(void)"],
        ["strip", "size"],
    ] {
        assert_carried(edit, edit);
        let web = WEB.replace('\n', "\r\n");
        assert_eq!(merged(&web, &web, edit), web.replace(edit[0], edit[1]));
    }
}

#[test]
fn a_new_line_loses_the_column_of_its_use() {
    assert_carried(["first,\n", "first,\n      middle,\n"], ["first,\n", "first,\nmiddle,\n"]);
    assert_carried(
        ["if (ready)\n", "if (ready)\n          // now\n"],
        ["if (ready)\n", "if (ready)\n  // now\n"],
    );
    assert_carried(["\tstrip", "\tls\n\tstrip"], ["\nstrip", "\nls\nstrip"]);
}

#[test]
fn what_looks_like_markup_is_escaped() {
    let [old, new] = ["int main() {\n", "int main() {\n@\n@x << 1;\ny << 1;\n<<z>>=\n@>>\n"];
    assert_carried([old, new], [old, "int main() {\n@@\n@x @<< 1;\ny << 1;\n@<<z>>=\n@@@>>\n"]);
}

#[test]
fn a_deleted_line_takes_its_use_along() {
    let web = merged(WEB, WEB, ["    serve();\n", ""]);
    assert!(!web.contains("serve") && web.contains("    <<nothing yet>>\n    x = a"), "{web}");
}

#[test]
fn edits_of_both_sides_are_kept() {
    let now = WEB.replace("bake", "boil");
    assert_eq!(merged(WEB, &now, ["two()", "deux()"]), now.replace("two()", "deux()"));
}

#[test]
fn a_function_that_moves_takes_its_prose() {
    let [alpha, beta] = [
        "int alpha() {\n    return one() + 1;\n}\n\n",
        "int beta() {\n    return two() + 2;\n}\n\n",
    ];
    let section = |name, code| format!("@ About {name}.\n<<functions>>=\n{code}");
    let [first, second] = [section("alpha", alpha), section("beta", beta)];
    assert_carried(
        [&[alpha, beta].concat(), &[beta, alpha].concat()],
        [&(first.clone() + &second), &(second + &first)],
    );
}
