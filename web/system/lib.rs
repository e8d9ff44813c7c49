//! Whole-or-nothing files and time-limited subprocesses. It serves our commands, and is not an API.
include!(concat!(env!("OUT_DIR"), "/lib.rs"));
