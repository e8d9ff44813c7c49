// Tangled from web/tangle/model.web.

mod description;
mod dialect;
mod name;
mod section;
mod small;
mod token;
mod web;

pub(crate) use description::Family;
pub use description::{Description, Language};
pub use dialect::{Dialect, Prose, Spelling, is_web};
pub use name::Name;
pub use section::{Code, Definition, DefinitionKind, Level, Section, SectionNumber};
pub use small::NameId;
pub(crate) use small::Small;
pub use token::{Control, Entry, Kind, Token};
pub use web::Web;
