//! Translates a Pascal web into a Rust crate: see [`translate`], or [`build`] for a build script.
include!(concat!(env!("OUT_DIR"), "/lib.rs"));
