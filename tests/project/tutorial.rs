//! Follows `docs/tutorial.md` as it is written.
//!
//! An `sh` block is run, and must succeed unless a `text` block shows what it says. A `web` block is
//! the file that the prose last named, and a `diff` block is an edit.

use std::fs;
use std::path::Path;

use crate::common::{Run, Scratch, ours, repository};
use crate::for_cargo;

#[test]
#[ignore = "needs rustfmt"]
fn the_tutorial_is_true() {
    let page = fs::read_to_string(repository("docs/tutorial.md")).unwrap();
    let scratch = Scratch::new();
    let pieces: Vec<_> = page.split("```").collect();
    let blocks: Vec<_> =
        pieces.chunks_exact(2).map(|it| (it[0], it[1].split_once('\n').unwrap())).collect();
    let mut last = None;
    for (index, &(prose, (kind, body))) in blocks.iter().enumerate() {
        let is_shown = blocks.get(index + 1).is_some_and(|(_, (kind, _))| *kind == "text");
        match kind {
            "sh" if is_shown => last = Some(shell(&scratch, body)),
            "sh" => last = Some(shell(&scratch, body).ok()),
            "text" => last = Some(body.lines().fold(last.expect("a run to show"), Run::says)),
            "web" => {
                scratch.write(&format!("primes/{}", prose.rsplit('`').nth(1).unwrap()), body);
            }
            _ => apply(&scratch, body),
        }
    }
    assert!(scratch.text("primes/web/twins.web").contains("[(3, 5), (5, 7)]"));
}

fn shell(scratch: &Scratch, script: &str) -> Run {
    let folder = scratch.path("primes");
    let ours = ours("webware").parent().map(Path::to_owned);
    let path = std::env::var_os("PATH").unwrap();
    let path = std::env::join_paths(ours.into_iter().chain(std::env::split_paths(&path))).unwrap();
    let mut command = scratch.command("sh");
    if folder.exists() {
        command.current_dir(folder);
    }
    Run::of(for_cargo(&mut command).env("PATH", path).args(["-ec", script]))
}

/// Edits the file that `diff` names.
fn apply(scratch: &Scratch, diff: &str) {
    let (name, lines) = diff.strip_prefix("--- ").unwrap().split_once('\n').unwrap();
    let side = |other: char| -> String {
        lines
            .split_inclusive('\n')
            .filter(|line| !line.starts_with(other))
            .map(|line| &line[1..])
            .collect()
    };
    scratch.edit(&format!("primes/{name}"), &side('+'), &side('-'));
}
