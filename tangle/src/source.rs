// Tangled from web/tangle/source.web.

mod assemble;
pub(crate) mod change;
#[cfg(feature = "encodings")]
pub(crate) mod code_pages;
pub(crate) mod decode;
mod diagnostic;
mod findings;
mod interleave;
pub(crate) mod limits;
mod lines;
mod text;

pub(crate) use assemble::{Assembler, Load};
pub use decode::{clean, text_of};
pub use diagnostic::{Diagnostic, Label, Location, Severity};
pub(crate) use findings::{Findings, Stops};
pub(crate) use lines::{Line, LineSyntax};
pub use text::{Source, Span};
