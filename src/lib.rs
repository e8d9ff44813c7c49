//! The Webware commands: arguments, files, the terminal and other programs.
//!
//! This library only lets the commands share code, and is not an API. The work is done by the
//! crates `webware-tangle`, `webware-weave`, `webware-texware`, `webware-pascal` and `webware-etex`.

#![cfg_attr(
    not(all(
        feature = "project",
        feature = "weave",
        feature = "pascal",
        feature = "texware",
        feature = "gsftopk",
        feature = "etex"
    )),
    allow(
        dead_code,
        unused_imports,
        reason = "some of the commands use only some of the shared code"
    )
)]

mod cli;
#[doc(hidden)]
pub mod commands;
mod terminal;
#[cfg(any(
    feature = "tangle",
    feature = "weave",
    feature = "ctangle",
    feature = "cweave",
    feature = "notangle",
    feature = "build"
))]
mod webs;
