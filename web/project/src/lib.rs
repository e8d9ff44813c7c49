//! Keeps webs and their tangled files in step. This crate serves Webware's own commands, and is not
//! an API.

#![doc(hidden)]
#![cfg_attr(
    not(feature = "commands"),
    allow(dead_code, reason = "`tangle` writes the records that only `webware` reads")
)]

mod change;
mod manifest;
mod outcome;
pub mod paths;
pub mod single;
mod store;
#[cfg(feature = "pascal")]
pub mod translation;

pub use outcome::{Console, Failure, Outcome, Report, Silent, Stream};
pub use paths::is_web;
pub use store::Store;

#[cfg(feature = "commands")]
pub mod build;
#[cfg(feature = "commands")]
pub mod cargo;
#[cfg(feature = "commands")]
mod copies;
#[cfg(feature = "commands")]
pub mod fmt;
#[cfg(feature = "commands")]
pub mod init;
#[cfg(feature = "commands")]
pub mod new;
#[cfg(feature = "commands")]
mod project;
#[cfg(feature = "commands")]
pub mod run;
#[cfg(feature = "commands")]
mod strays;
#[cfg(feature = "commands")]
pub mod untangle;
#[cfg(feature = "commands")]
mod workspace;

#[cfg(feature = "commands")]
pub use project::{Destination, Project, Selection, Target, may_include};

#[cfg(all(feature = "book", feature = "commands"))]
pub mod book;
#[cfg(all(feature = "book", feature = "serve"))]
pub mod serve;
