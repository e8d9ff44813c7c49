// Tangled from web/weave/markdown.web.
mod prose;
mod references;

pub(crate) use prose::{Markdown, Piece, code_spans, inside, literal, words};
pub(crate) use references::References;
