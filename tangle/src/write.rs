// Tangled from web/tangle/write.web.

pub(crate) mod cweb;
mod directives;
mod files;
mod inline;
mod layout;
mod map;
pub(crate) mod noweb;
pub(crate) mod pascal;
pub(crate) mod plain;
pub(crate) mod postscript;

pub(crate) use directives::add_line_directives;
pub use directives::strip_line_directives;
pub use files::{File, main_path};
pub use map::{LineMap, unindented};
