//! Keeps webs and their tangled files in step. This crate serves Webware's own commands, and is not
//! an API.

#![doc(hidden)]
#![cfg_attr(
    not(feature = "commands"),
    allow(dead_code, reason = "`tangle` writes the records that only `webware` reads")
)]

include!(concat!(env!("OUT_DIR"), "/lib.rs"));
