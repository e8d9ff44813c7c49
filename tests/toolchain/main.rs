//! What holds for all the commands: installing them, asking them for help, losing nothing, and
//! keeping what an earlier release promised.

#![cfg(all(
    feature = "project",
    feature = "weave",
    feature = "ctangle",
    feature = "cweave",
    feature = "notangle",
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
mod promises;
#[cfg(unix)]
mod shown;

const COMMANDS: [&str; 15] = [
    "ctangle", "cweave", "dvitype", "einitex", "etex", "evirtex", "gftopk", "gftype", "gsftopk",
    "notangle", "pktogf", "pktype", "tangle", "weave", "webware",
];
