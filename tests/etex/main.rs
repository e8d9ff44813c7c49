//! The `etex` command, end to end. Only the tests marked so need TeX Live.

#![cfg(all(feature = "etex", unix))]

mod commands;
#[path = "../common/mod.rs"]
mod common;
mod files;
mod formats;
mod help;
mod job;
mod limits;
mod options;
mod pages;
mod stored;
