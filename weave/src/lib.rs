// Tangled from web/weave/lib.web.
//! Indexes a literate program and sets it as TeX, HTML or Markdown.
//!
//! ```
//! use webware_tangle::Reader;
//! use webware_weave::tex;
//!
//! let web = Reader::default().read_text("count.web", "@ Count. @p total:=total+1");
//! let document = tex::weave(&web, &tex::Options::default());
//! let text = String::from_utf8(document.bytes).unwrap();
//! assert!(text.contains(r"$\\{total}\K\\{total}+1$"));
//! ```

mod address;
mod book;
mod dialect;
mod figure;
pub mod html;
mod index;
mod latex;
mod layout;
mod markdown;
mod origin;
mod plain_tex;
#[cfg(feature = "publish")]
#[doc(hidden)]
pub mod publish;
#[cfg(feature = "svg")]
#[doc(hidden)]
pub mod svg;
pub mod tex;
mod title;
mod woven;

pub use book::{Book, Chapter, Group, Page, Part};
