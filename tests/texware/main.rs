//! dvitype, gftype, gftopk, pktype and pktogf, and the formats under them.

#![cfg(feature = "texware")]

#[path = "../common/mod.rs"]
mod common;

mod commands;
mod damage;
mod json;
mod limits;
mod listings;
mod properties;
mod texlive;

use common::{Run, Scratch};

const DVI: &[u8] = include_bytes!("fixtures/pages.dvi");
const TFM: &[u8] = include_bytes!("fixtures/blocks.tfm");
const GF: &[u8] = include_bytes!("fixtures/blocks.144gf");
const PK: &[u8] = include_bytes!("fixtures/blocks.144pk");

/// A folder with the four fixtures in it.
fn fixtures() -> Scratch {
    let folder = Scratch::new();
    folder.write("pages.dvi", DVI).write("blocks.tfm", TFM);
    folder.write("blocks.144gf", GF).write("blocks.144pk", PK);
    folder
}

/// Runs one of our commands, given as words with spaces between.
fn run(folder: &Scratch, line: &str) -> Run {
    let words: Vec<_> = line.split(' ').collect();
    folder.run(words[0], &words[1..])
}

/// Standard output without the banner, which names the implementation and its version.
fn body(run: &Run) -> &str {
    match run.stdout.strip_prefix("This is ") {
        Some(rest) => rest.split_once('\n').unwrap().1,
        None => &run.stdout,
    }
}

fn altered(file: &[u8], at: usize, bytes: &[u8]) -> Vec<u8> {
    let mut file = file.to_vec();
    file[at..at + bytes.len()].copy_from_slice(bytes);
    file
}
