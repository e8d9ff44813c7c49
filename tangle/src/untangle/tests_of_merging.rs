// Tangled from web/tangle/untangle/tests_of_merging.web.

use std::path::Path;

use super::{Edit, Job, merge};
use crate::{Reader, tangle, text_of};

const TOP: &str = "% dialect: rust\n@* Title.\n\n@(a.rs@>=\nuse std::fmt;\n";
const ALPHA: &str = "\n@ About `alpha`.\n\n@(a.rs@>+=\n\nfn alpha() -> u8 {\n    @<Step@>\n}\n";
const STEP: &str = "\n@ A step.\n\n@<Step@>=\none() + 1\n";
const BETA: &str = "\n@ About beta.\n\n@(a.rs@>+=\n\nfn beta() -> u8 {\n    two() + 2\n}\n";
const IMPL: &str = "\n@ @(a.rs@>+=\n\nimpl S {\n    @<Methods@>\n}\n";
const PUSH: &str = "\n@ About push.\n\n@<Methods@>=\nfn push() {\n    up();\n}\n";
const POP: &str = "\n@ About pop.\n\n@<Methods@>+=\n\nfn pop() {\n    down();\n}\n";
const FIRST: [&str; 7] = [TOP, ALPHA, STEP, BETA, IMPL, PUSH, POP];

const SECOND: &str = "% dialect: rust\n@* Other.\n\n@(b.rs@>=\n@<One@>\n\n@<Two@>\n\
\n@ The first.\n\n@<One@>=\nfn first() {}\n\n@ The second.\n\n@<Two@>=\nfn second() {}\n";

const FN_ALPHA: &str = "\nfn alpha() -> u8 {\n    one() + 1\n}\n";
const FN_BETA: &str = "\nfn beta() -> u8 {\n    two() + 2\n}\n";
const FN_POP: &str = "\n    fn pop() {\n        down();\n    }\n";

type Change<'a> = &'a [[&'a str; 2]];

fn changed(mut texts: [String; 2], change: Change) -> [String; 2] {
    for [from, to] in change {
        let text = texts.iter_mut().find(|text| text.contains(from)).expect(from);
        *text = text.replacen(from, to, 1);
    }
    texts
}

fn webs(change: Change) -> [String; 2] {
    changed([FIRST.concat(), SECOND.into()], change)
}

fn files(webs: &[String; 2]) -> [String; 2] {
    let file =
        |web| tangle(&Reader::default().read_text("w", web), &Default::default()).files.remove(0);
    webs.each_ref().map(|web| text_of(&file(web).bytes).into_owned())
}

fn merged(
    now: &[String; 2],
    history: &[[String; 2]],
    edit: Change,
) -> Result<([String; 2], String), String> {
    let (reader, names) = (Reader::default(), ["a.web", "b.web"]);
    let saved = changed(files(&history[history.len() - 1]), edit);
    let webs = [0, 1].map(|i| reader.read_text(names[i], &now[i]));
    let jobs = [0, 1].map(|i| {
        let written = history.iter().map(|webs| files(webs)[i].clone().into()).collect();
        let edit = Edit { text: saved[i].clone().into(), written };
        Job { web: &webs[i], reader: &reader, edits: [(["a.rs", "b.rs"][i].into(), edit)].into() }
    });
    let said = |all: &[crate::Diagnostic]| {
        all.iter().map(|it| it.render(false) + "\n").collect::<String>()
    };
    let load = |path: &Path| Ok(now[usize::from(path == names[1])].clone().into());
    let done = merge(&jobs, load).map_err(|errors| said(&errors))?;
    let text = |i: usize| {
        done.texts.get(Path::new(names[i])).map_or(now[i].clone(), |it| text_of(it).into())
    };
    Ok(([0, 1].map(text), said(&done.warnings)))
}

#[track_caller]
fn assert_merged(in_web: Change, in_file: Change, result: Change, warning: &str) {
    let (texts, said) =
        merged(&webs(in_web), &[webs(&[])], in_file).unwrap_or_else(|it| panic!("{it}"));
    assert!(texts == webs(result), "{}\n{}", texts[0], texts[1]);
    assert!(said.contains(warning) && said.is_empty() == warning.is_empty(), "{said}");
}

#[test]
fn edits_of_different_lines_are_both_kept() {
    let (header, body) = (["beta() -> u8", "beta() -> u16"], ["two() + 2", "two() * 2"]);
    assert_merged(&[header], &[body], &[header, body], "");
    assert_merged(&[header, body], &[body], &[header, body], "");
    let in_order = [ALPHA, STEP, BETA].concat();
    let exchanged = [&*in_order, &[BETA, ALPHA, STEP].concat()];
    for body in [body, ["one() + 1", "one() * 1"]] {
        assert_merged(&[exchanged], &[body], &[exchanged, body], "");
    }
}

#[test]
fn two_edits_of_one_line_are_shown() {
    let said = merged(&webs(&[["+ 2", "+ 20"]]), &[webs(&[])], &[["+ 2", "+ 22"]]).unwrap_err();
    for part in
        ["a.rs:8 and its web have both changed", "a.web:25", "two() + 2\n", "+ 20\n", "+ 22\n"]
    {
        assert!(said.contains(part), "{part} is not in {said}");
    }
}

#[test]
fn a_stale_buffer_is_noticed() {
    let (newer, saved) = (["+ 2", "+ newer"], ["up()", "upward()"]);
    let history = [webs(&[newer]), webs(&[])];
    let (texts, said) = merged(&history[0], &history, &[saved]).unwrap();
    assert!(texts == webs(&[newer, saved]) && said.contains("would undo a newer edit"), "{said}");
    let (texts, said) = merged(&history[0], &history, &[]).unwrap();
    assert!(texts == webs(&[]) && said.contains("undoes") && said.contains("+ newer"), "{said}");
    let (texts, said) = merged(&history[0], &history, &[newer, saved]).unwrap();
    assert_eq!((texts, &*said), (webs(&[newer, saved]), ""));
}

#[test]
fn a_function_takes_its_sections_along() {
    let exchange = [[FN_ALPHA, ""], [FN_BETA, &[FN_BETA, FN_ALPHA].concat()]];
    let result = [[BETA, ""], [ALPHA, &[BETA, ALPHA].concat()]];
    assert_merged(&[], &exchange, &result, "");

    let freed = [[FN_POP, ""], ["\nimpl", "\npub fn pop() {\n    down();\n}\n\nimpl"]];
    let section = POP.replace("@<Methods@>", "@(a.rs@>").replace("fn", "pub fn");
    assert_merged(&[], &freed, &[[POP, ""], [IMPL, &[&section, IMPL].concat()]], "");

    let abroad = [[FN_ALPHA, ""], ["fn second() {}\n", &["fn second() {}\n", FN_ALPHA].concat()]];
    let arrived = ["fn second() {}\n", &ALPHA.replace("@(a.rs@>", "@<Two@>"), STEP].concat();
    assert_merged(&[], &abroad, &[[ALPHA, ""], [STEP, ""], ["fn second() {}\n", &arrived]], "");
}

#[test]
fn uses_and_signs_follow() {
    let exchange = ["fn first() {}\n\nfn second() {}", "fn second() {}\n\nfn first() {}"];
    assert_merged(&[], &[exchange], &[["@<One@>\n\n@<Two@>", "@<Two@>\n\n@<One@>"]], "");

    let first = ["impl S {\n", &["impl S {", FN_POP, "\n"].concat()];
    let result = [POP.replace("+=\n\n", "=\n"), PUSH.replace("=\n", "+=\n\n")].concat();
    assert_merged(&[], &[[FN_POP, ""], first], &[[&[PUSH, POP].concat(), &result]], "");
}

#[test]
fn a_new_item_gets_a_section() {
    let added = ["+ 2\n}\n", "+ 2\n}\n\n/// New.\nfn gamma() {}\n"];
    assert_merged(
        &[],
        &[added],
        &[[added[0], "+ 2\n}\n\n@ @(a.rs@>+=\n\n/// New.\nfn gamma() {}\n"]],
        "",
    );
    let below = [
        "@ About push.\n\n@<Methods@>=\nfn push() {\n    up();\n}\n",
        "@ About push.\n\n@<Methods@>=\nfn push() {\n    up();\n}\n\n@ @<Methods@>+=\n\nfn peek() {}\n",
    ];
    assert_merged(&[], &[["    fn pop", "    fn peek() {}\n\n    fn pop"]], &[below], "");
}

#[test]
fn prose_that_may_be_false_is_pointed_out() {
    let renamed = ["fn beta", "fn bravo"];
    assert_merged(&[], &[renamed], &[renamed], "");
    let renamed = ["fn alpha", "fn able"];
    assert_merged(&[], &[renamed], &[renamed], "it seems to be called `able` now");
    let replaced = [FN_BETA, "\nstruct Other {\n    field: String,\n}\n"];
    assert_merged(
        &[],
        &[replaced],
        &[replaced],
        "`Other` is now under the prose that was written for `beta`",
    );
    assert_merged(&[], &[[FN_BETA, ""]], &[[FN_BETA, ""]], "its prose is still here");
}

#[test]
fn an_empty_section_with_no_prose_goes() {
    let bare = webs(&[["@ About beta.\n\n", "@ "]]);
    let done = merged(&bare, std::slice::from_ref(&bare), &[[FN_BETA, ""]]);
    assert_eq!(done, Ok((webs(&[[BETA, ""]]), String::new())));
}
