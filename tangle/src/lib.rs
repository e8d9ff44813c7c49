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
//! @ The string only looks like a name.
//! @<Greet...@>=
//! let whom = \"@<you@>\";
//! println!(\"Hello, {whom}\");
//! ";
//! let web = Reader::default().read_text("hello.web", text);
//! let tangled = tangle(&web, &Default::default());
//! assert!(tangled.diagnostics.is_empty());
//! let file = &tangled.files[0];
//! let program = str::from_utf8(&file.bytes).unwrap();
//! assert_eq!(program.lines().nth(1), Some("    let whom = \"@<you@>\";"));
//! let (span, section) = file.map.span_at(program.find("println").unwrap()).unwrap();
//! assert_eq!((web.source().locate(span.start).line, section.get()), (10, 2));
//! ```

mod build;
mod language;
mod markup;
mod model;
mod read;
mod source;
#[cfg(feature = "untangle")]
mod untangle;
mod write;

pub use build::{build, fingerprint, is_apart, is_foreign, webs_under};
pub use language::{Class, Languages};
pub use model::{
    Code, Control, Definition, DefinitionKind, Description, Dialect, Entry, Kind, Language, Level,
    Name, NameId, Prose, Section, SectionNumber, Spelling, Token, Web, is_web,
};
#[cfg(feature = "encodings")]
pub use read::decode_part;
pub use read::{Reader, Tangled, Tangler, load, load_from, tangle};
#[cfg(feature = "encodings")]
pub use source::code_pages::decode_page;
pub use source::{Diagnostic, Label, Location, Severity, Source, Span, clean, text_of};
#[cfg(feature = "untangle")]
#[doc(hidden)]
pub use untangle::{Edit, Job, Merged, changed_lines, draft, merge, unified_diff};
#[cfg(feature = "untangle")]
pub use untangle::{Texts, reformat, untangle};
pub use write::{File, LineMap, main_path, strip_line_directives, unindented};

/// What the command `notangle` needs.
#[doc(hidden)]
pub mod noweb {
    pub use crate::read::notangle::{Expanded, Outcome, notangle};
    pub use crate::write::noweb::style::{Marks, Style, Tabs};
}

/// What is particular to Pascal webs.
pub mod pascal {
    pub use crate::write::pascal::{Case, Options, Origin, Program};
}

/// What is particular to CWEB webs.
pub mod cweb {
    #[doc(hidden)]
    pub use crate::language::c::{Lexeme, Numbers, lexeme};
    pub use crate::write::cweb::Options;
}
