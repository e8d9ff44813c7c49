//! Seeded random edits, carried back by the library.

#![cfg(feature = "project")]

mod both_sides;
mod one_side;

use webware_tangle::{Reader, tangle};

/// The first file of a web.
fn tangled(web: &str) -> String {
    let mut tangled = tangle(&Reader::default().read_text("a.web", web), &Default::default());
    assert!(!tangled.files.is_empty(), "{:?}\n{web}", tangled.diagnostics);
    String::from_utf8(tangled.files.remove(0).bytes).unwrap()
}

/// How many cases to try: `usual`, unless the variable `WEBWARE_CASES` asks for more.
fn cases(usual: u64) -> u64 {
    std::env::var("WEBWARE_CASES").map_or(usual, |count| count.parse().unwrap())
}
