//! A language server for webs, which stands between the editor and the code's own server.
include!(concat!(env!("OUT_DIR"), "/lib.rs"));
