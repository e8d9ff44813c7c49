// Tangled from web/tangle/markup.web.

pub(crate) mod check;
pub(crate) mod coded;
pub(crate) mod conflicts;
mod contract;
mod cweb;
pub(crate) mod doubts;
pub(crate) mod graph;
mod names;
pub(crate) mod noweb;
mod pascal;
mod plain;
pub(crate) mod postscript;
mod scanner;

pub(crate) use contract::{Input, Markup, Outline};
pub(crate) use cweb::Cweb;
pub(crate) use noweb::Noweb;
pub(crate) use pascal::Pascal;
pub(crate) use plain::Plain;
pub(crate) use postscript::PostScript;
