//! The engine's typesetting, compared with TeX Live's on documents of our own.

#![cfg(feature = "etex")]

#[cfg(all(feature = "project", feature = "weave", unix))]
mod book;
#[path = "../common/mod.rs"]
mod common;
mod document;
mod font;
mod latex;
mod oracle;
mod primitives;
mod random;
