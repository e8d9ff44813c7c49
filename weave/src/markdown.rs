// Tangled from web/weave/markdown.web.
mod docs;
mod github;
mod header;
mod pieces;
mod prose;
mod references;
mod tags;

pub(crate) use docs::{DocComment, TO_ITEM, has_doc_comments};
pub(crate) use github::{FOLD, OPEN_FOLD, SUMMARY, Width};
pub(crate) use header::{split_header, title_in};
pub(crate) use pieces::{Piece, file_of, inside, literal, words};
pub(crate) use prose::{Markdown, code_spans};
pub(crate) use references::References;
