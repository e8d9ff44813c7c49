// Tangled from web/tangle/language/host.web.

use std::ops::Range;

use crate::model::Kind;

/// The character that Pascal and PostScript leave to the host. Doubled, it stands for itself.
pub(super) const SIGN: u8 = b'@';

pub(crate) trait Host<'a> {
    /// The whole source, in which all offsets lie. It ends in a line feed.
    fn text(&self) -> &'a [u8];

    fn push(&mut self, kind: Kind, range: Range<usize>);

    fn error(&mut self, range: Range<usize>, message: &str);

    fn warn(&mut self, range: Range<usize>, message: &str);

    /// Takes the comment that has these two delimiters.
    fn comment(&mut self, open: Range<usize>, close: Range<usize>);

    /// Takes what begins with the sign at `at`. Gives the offset after it, or `None` if it ends the code.
    fn control(&mut self, at: usize, end: usize) -> Option<usize>;

    /// Whether a section begins at `at`, which proves that an open string or comment has lost its end.
    fn opens_section(&self, at: usize) -> bool;
}
