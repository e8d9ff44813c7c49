//! Runs what the book shows, so that its examples stay true.
//!
//! A chapter's fenced blocks are taken in order, in a folder that starts as a copy of `examples/`.
//! The words after a fence's language say what the block is:
//!
//! | fence | meaning |
//! | --- | --- |
//! | `LANGUAGE input=NAME` | the block is written to that file |
//! | `console` | each `$ ` line is run by `sh`, and prints the lines below it |
//! | `console texlive` | the same, in a chapter that needs TeX Live's macros or fonts |
//! | `LANGUAGE output=NAME` | the block is what that file now holds |
//!
//! A line `...` stands for any lines. Blanks at the end of a line do not count.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::common::{Run, Scratch, ours, repository};

#[derive(Clone, Copy, PartialEq)]
enum Needs {
    Nothing,
    TexLive,
}

enum Step {
    Input(String),
    Session(Needs),
    Output(String),
}

pub struct Block<'a> {
    pub line: usize,
    step: Step,
    lines: Vec<&'a str>,
}

fn step(info: &str) -> Option<Step> {
    match info.split_whitespace().collect::<Vec<_>>()[..] {
        ["console"] => Some(Step::Session(Needs::Nothing)),
        ["console", "texlive"] => Some(Step::Session(Needs::TexLive)),
        ["console", ..] => panic!("`{info}` is no kind of session"),
        [_, role] => match role.split_once('=')? {
            ("input", name) => Some(Step::Input(name.into())),
            ("output", name) => Some(Step::Output(name.into())),
            _ => panic!("`{info}` is neither an input nor an output"),
        },
        _ => None,
    }
}

pub fn blocks(chapter: &str) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    let mut rest = (1..).zip(chapter.lines());
    while let Some((line, text)) = rest.find(|(_, text)| text.starts_with("```")) {
        let info = text.trim_start_matches('`');
        let fence = &text[..text.len() - info.len()];
        let lines = rest.by_ref().map(|(_, text)| text).take_while(|&text| text != fence).collect();
        blocks.extend(step(info).map(|step| Block { line, step, lines }));
    }
    blocks
}

fn agrees(shown: &[&str], real: &[&str]) -> bool {
    match (shown, real) {
        ([], _) => real.iter().all(|line| line.is_empty()),
        (["...", shown @ ..], _) => (0..=real.len()).any(|cut| agrees(shown, &real[cut..])),
        ([this, shown @ ..], [that, real @ ..]) => {
            this.trim_end() == that.trim_end() && agrees(shown, real)
        }
        (_, []) => shown.iter().all(|line| line.is_empty()),
    }
}

fn compare(shown: &[&str], real: &str) -> Result<(), String> {
    let same = agrees(shown, &real.lines().collect::<Vec<_>>());
    same.then_some(()).ok_or_else(|| format!("the book shows\n{}\nfor\n{real}", shown.join("\n")))
}

/// A command may fail, as when a chapter shows an error, unless the rest of its output is unseen.
fn run(scratch: &Scratch, command: &str, shown: &[&str]) -> Result<(), String> {
    let path = env::var_os("PATH").unwrap();
    let path = env::join_paths([ours("")].into_iter().chain(env::split_paths(&path))).unwrap();
    let mut shell = scratch.command("sh");
    let run = Run::of(shell.args(["-c", &format!("exec 2>&1; {command}")]).env("PATH", path));
    if run.status != Some(0) && shown.iter().all(|line| matches!(*line, "" | "...")) {
        return Err(format!("`{command}` failed:\n{}", run.stdout));
    }
    compare(shown, &run.stdout)
}

pub fn follow(scratch: &Scratch, block: &Block) -> Result<(), String> {
    match &block.step {
        Step::Input(name) => {
            scratch.write(name, block.lines.join("\n") + "\n");
            Ok(())
        }
        Step::Output(name) => {
            let real =
                fs::read_to_string(scratch.path(name)).map_err(|e| format!("{name}: {e}"))?;
            compare(&block.lines, &real)
        }
        Step::Session(_) => {
            block.lines.chunk_by(|_, next| !next.starts_with("$ ")).try_for_each(|lines| {
                let command = lines[0].strip_prefix("$ ").ok_or("a session begins with `$ `")?;
                run(scratch, command, &lines[1..])
            })
        }
    }
}

fn chapters(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_chapter = |path: &Path| path.extension().is_some_and(|e| e == "web" || e == "md");
    paths
        .flat_map(|path| if path.is_dir() { chapters(&path) } else { vec![path] })
        .filter(|path| is_chapter(path))
        .collect()
}

fn check_chapters(needs: Needs) {
    let (mut checked, mut faults) = (0, Vec::new());
    for path in ["book", "web"].map(Path::new).into_iter().flat_map(chapters) {
        let text = fs::read_to_string(&path).unwrap();
        let blocks = blocks(&text);
        let tex = blocks.iter().any(|block| matches!(block.step, Step::Session(Needs::TexLive)));
        if blocks.is_empty() || tex != (needs == Needs::TexLive) {
            continue;
        }
        let scratch = Scratch::new();
        for example in fs::read_dir(repository("examples")).unwrap().map(Result::unwrap) {
            fs::copy(example.path(), scratch.path("").join(example.file_name())).unwrap();
        }
        faults.extend(blocks.iter().find_map(|block| {
            let fault = follow(&scratch, block).err()?;
            Some(format!("{}:{}: {fault}", path.display(), block.line))
        }));
        checked += 1;
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    assert!(checked > 0, "no chapter shows a run");
}

#[test]
fn what_the_book_shows_is_true() {
    check_chapters(Needs::Nothing);
}

#[test]
#[ignore = "needs TeX Live's macros and fonts"]
fn what_the_book_shows_with_tex_live_is_true() {
    check_chapters(Needs::TexLive);
}

#[test]
fn a_false_example_is_found() {
    let faults = |chapter: &str| {
        let scratch = Scratch::new();
        blocks(chapter).iter().filter(|block| follow(&scratch, block).is_err()).count()
    };
    let input = "```text input=a\n1\n2\n3\n```\n";
    assert_eq!(faults(&format!("{input}```console\n$ cat a\n1\n...\n```\n")), 0);
    assert_eq!(faults(&format!("{input}```console\n$ cat a\n1\n3\n```\n")), 1);
    assert_eq!(faults(&format!("{input}```text output=a\n...\n2\n```\n")), 1);
    assert_eq!(faults("```text output=absent\n...\n```\n```console\n$ false\n```\n"), 2);
}
