//! The HTML book, from `weave --format html`, `webware build` and `webware serve`.

#![cfg(feature = "weave")]

#[path = "../common/mod.rs"]
mod common;

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod chromium;
mod figures;
mod limits;
mod pages;
#[cfg(feature = "project")]
mod parts;
#[cfg(feature = "project")]
mod project;
mod prose;
mod readme;
#[cfg(feature = "project")]
mod saves;
mod site;
