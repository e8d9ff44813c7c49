// Tangled from web/tangle/markup/coded/host.web.

use std::ops::Range;

use super::grammar::{Coded, Context, opens_section};
use crate::language::Host;
use crate::model::Kind;
use crate::source::Stops;

impl<'a> Host<'a> for (&mut Coded<'a>, Context) {
    fn text(&self) -> &'a [u8] {
        self.0.text
    }

    fn push(&mut self, kind: Kind, range: Range<usize>) {
        self.0.push(kind, range);
    }

    fn error(&mut self, range: Range<usize>, message: &str) {
        self.0.error(range, message);
    }

    fn warn(&mut self, range: Range<usize>, message: &str) {
        self.0.report(Stops::Neither, range, message);
    }

    fn comment(&mut self, open: Range<usize>, close: Range<usize>) {
        self.0.comment(open, close);
    }

    fn control(&mut self, at: usize, end: usize) -> Option<usize> {
        self.0.control(at, end, self.1)
    }

    fn opens_section(&self, at: usize) -> bool {
        opens_section(&self.0.text[at..])
    }
}
