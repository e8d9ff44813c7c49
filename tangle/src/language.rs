// Tangled from web/tangle/language.web.

mod host;
mod lexer;
pub(crate) mod pascal;
pub(crate) mod postscript;
mod shipped;
mod table;

pub(crate) use host::Host;
pub use lexer::Class;
pub use table::Languages;
