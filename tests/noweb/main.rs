//! noweb files, end to end: `notangle`, and `tangle`, `weave` and `webware` on them.

#![cfg(all(feature = "notangle", feature = "tangle", feature = "weave"))]

#[path = "../common/mod.rs"]
mod common;
#[path = "../html/site.rs"]
#[allow(dead_code, reason = "the tests of other books use the rest")]
mod site;

mod book;
mod files;
mod limits;
mod notangle;
mod oracle;
mod print;
#[cfg(feature = "project")]
mod project;

use common::Scratch;

/// A folder that holds the example, as `change.nw`.
fn with_example() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("change.nw", std::fs::read(common::repository("examples/change.nw")).unwrap());
    scratch
}

/// A folder that holds `text`, as `a.nw`.
fn with(text: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.nw", text);
    scratch
}
