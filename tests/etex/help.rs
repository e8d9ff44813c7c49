//! Every help paragraph has one voice: what is wrong, what was done, and how to mend it.

use std::fs;
use std::path::Path;

use crate::common::repository;
use crate::job::Job;

/// The words with which the third sentence may tell the user what to do.
const IMPERATIVES: &str = "Add Assign Balance Build Check Choose Close Correct Declare Divide Fill \
    Find Give Keep Leave Look Make Merge Move Name Press Put Reduce Remove Renumber Repair Replace \
    Run Set Supply Test Use Write";

const PERSONAL: &str = "i i'm i've i'll i'd me my we we'll our us you you're you've your sorry";

/// A full stop ends a sentence if a blank follows it.
fn fault(help: &str) -> Option<&'static str> {
    let is_among = |words: &str, word: &str| words.split(' ').any(|it| it == word);
    let mut words = help.split(' ').map(|word| word.trim_matches([',', '.']).to_lowercase());
    match help.split(". ").collect::<Vec<_>>()[..] {
        _ if words.any(|word| is_among(PERSONAL, &word)) => Some("is personal"),
        _ if help.contains('!') || !help.ends_with('.') => Some("asks or exclaims"),
        [_, _, remedy] if is_among(IMPERATIVES, remedy.split(' ').next().unwrap()) => None,
        [_, _, _] => Some("does not end with an instruction"),
        _ => Some("does not have three sentences"),
    }
}

/// The strings of a chapter's code, before its tests, that read as prose.
fn paragraphs(chapter: &str) -> Vec<String> {
    let chapter = chapter.split("\n@<Tests@>=").next().unwrap().replace("'\"'", "");
    let code = chapter.split("\n@ ").flat_map(|section| section.split("\n@*"));
    let code = code
        .filter_map(|section| Some(section.split_once("@>=").or(section.split_once("@>+="))?.1));
    let mut found = Vec::new();
    for code in code.map(|code| code.replace("\\\\", "/").replace("\\\"", "")) {
        for string in code.split('"').skip(1).step_by(2) {
            let words: Vec<_> = string.split_whitespace().filter(|&word| word != "\\").collect();
            if words.len() > 4 && string.ends_with(['.', '?']) {
                found.push(words.join(" "));
            }
        }
    }
    found
}

fn paragraphs_under(path: &Path) -> Vec<String> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|it| paragraphs_under(&it.unwrap().path())).collect(),
        Err(_) => paragraphs(&fs::read_to_string(path).unwrap()),
    }
}

#[test]
fn all_help_in_the_webs_keeps_the_voice() {
    let parts = ["builder", "builder.web", "reader", "scanner", "scanner.web", "typeset"];
    let all = parts.iter().flat_map(|part| paragraphs_under(&repository("web/etex").join(part)));
    let all: Vec<_> = all.collect();
    assert!(all.len() > 100, "only {} paragraphs were found", all.len());
    let faults = all.iter().filter_map(|help| Some(format!("{help}\n  {}", fault(help)?)));
    let faults: Vec<_> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn help_from_each_layer_reaches_the_log() {
    let slips = [
        r"\def\a.{}\a,",
        r"\count0=\relax",
        r"\catcode0=16 ",
        r"\chardef\a=256 ",
        r"\noalign",
        r"\setbox0\hbox{}\setbox0\vsplit0 to0pt",
        r"\tracinglostchars3 \setbox0\hbox{a}",
    ];
    let job = Job::new();
    job.doc(&slips.join("\\relax\n")).tex(&["-ini", "-interaction=batchmode", "*doc"]).failed();
    let log = job.text("doc.log");
    let errors: Vec<_> = log.split("\n! ").skip(1).collect();
    assert_eq!(errors.len(), slips.len(), "{log}");
    for error in errors {
        let help = error.lines().skip_while(|line| !line.starts_with("l.")).skip(2);
        let help: Vec<_> = help.take_while(|line| !line.is_empty()).collect();
        assert_eq!(fault(&help.join(" ")), None, "{error}");
    }
}

#[test]
fn another_voice_is_noticed() {
    assert_eq!(fault("It is long. It has been cut. Use less."), None);
    for help in [
        "",
        "It is long. I've cut it. Use less.",
        "It is long! It has been cut. So there. Use less.",
        "It is long. Use less.",
        "It is long. It has been cut. Less would do.",
    ] {
        assert!(fault(help).is_some(), "{help}");
    }
}
