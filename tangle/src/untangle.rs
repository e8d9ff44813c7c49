// Tangled from web/tangle/untangle.web.

mod adopt;
mod base;
mod borders;
mod carry;
mod cut;
mod diff;
mod edits;
mod items;
mod landmarks;
mod lines;
mod merge;
mod moves;
mod notation;
mod patch;
mod places;
mod prose;
mod reflow;
mod renamed;
mod surgery;
mod text;

pub use adopt::draft;
pub use base::Edit;
pub use carry::{reformat, untangle};
pub use diff::{changed_lines, unified_diff};
pub use merge::{Job, Merged, merge};
pub use patch::Texts;

#[cfg(test)]
mod tests;
#[cfg(test)]
mod tests_of_merging;
#[cfg(test)]
mod tests_of_noweb;
