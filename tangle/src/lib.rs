// Tangled from web/tangle/lib.web.

//! Reads a literate program, resolves its names and extracts its code.
//!
//! ```
//! use webware_tangle::{Reader, tangle};
//!
//! let text = "% dialect: rust
//! @ A program is a greeting.
//! @(hello.rs@>=
//! fn main() {
//!     @<Greet the reader@>
//! }
//! @ @<Greet...@>=
//! println!(\"Hello\");
//! ";
//! let web = Reader::default().read_text("hello.web", text);
//! let tangled = tangle(&web, &Default::default());
//! assert!(tangled.diagnostics.is_empty());
//! assert_eq!(tangled.files[0].bytes, b"fn main() {\n    println!(\"Hello\");\n}\n");
//! ```

mod assemble;
mod build;
mod change;
mod check;
mod classic;
mod control;
mod decode;
mod diagnostic;
mod dialect;
mod findings;
mod graph;
mod halves;
mod language;
mod layout;
mod limits;
mod markdown;
mod model;
mod names;
mod output;
pub mod pascal;
mod plain;
mod postscript;
mod reader;
mod scanner;
mod source;
#[cfg(feature = "untangle")]
mod sources;
mod tex;
mod token;
#[cfg(feature = "untangle")]
mod untangle;

pub use build::{build, fingerprint, webs_under};
pub use decode::{clean, text_of};
pub use diagnostic::{Diagnostic, Label, Location, Severity};
pub use dialect::{Dialect, Prose};
pub use language::{Class, Description, Language, Languages};
pub use layout::LineMap;
pub use model::{Code, Definition, DefinitionKind, Level, Section, SectionNumber, Web};
pub use names::{Name, NameId};
pub use output::{File, Tangled, tangle};
pub use reader::{Reader, load};
pub use source::{Source, Span};
#[cfg(feature = "untangle")]
pub use sources::own_sources;
pub use token::{Control, Entry, Kind, Token};
#[cfg(feature = "untangle")]
pub use untangle::{Texts, reformat, untangle};
