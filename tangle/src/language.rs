// Tangled from web/tangle/language.web.

pub(crate) mod c;
mod cursor;
mod documents;
mod host;
pub(crate) mod inline;
mod javascript;
mod lexer;
pub(crate) mod pascal;
pub(crate) mod postscript;
mod quoting;
mod rust;
mod shell;
mod shipped;
mod table;

pub use cursor::Class;
pub(crate) use host::Host;
pub(crate) use lexer::Token as Lexeme;
pub use table::Languages;
