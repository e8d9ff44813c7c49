//! What holds for all the commands: installing them, asking them for help, and losing nothing.

#![cfg(all(
    feature = "project",
    feature = "weave",
    feature = "pascal",
    feature = "texware",
    feature = "gsftopk",
    feature = "etex"
))]

#[path = "../common/mod.rs"]
mod common;

#[cfg(unix)]
mod durability;
mod fuzz_cases;
mod install;
mod manners;

const COMMANDS: [&str; 13] = [
    "dvitype", "einitex", "etex", "evirtex", "gftopk", "gftype", "gsftopk", "notangle", "pktogf",
    "pktype", "tangle", "weave", "webware",
];
