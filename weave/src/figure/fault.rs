// Tangled from web/weave/figure/fault.web.
use webware_tangle::{Diagnostic, SectionNumber};

use crate::origin::Origin;

#[derive(Debug)]
pub(crate) struct Fault {
    /// The byte of the figure's source at which it was noticed.
    pub(super) offset: usize,
    pub(super) reason: String,
}

impl Fault {
    pub(super) fn new(offset: usize, reason: impl Into<String>) -> Self {
        Self { offset, reason: reason.into() }
    }

    pub(crate) fn warning(
        &self,
        origin: Origin,
        section: Option<SectionNumber>,
        source: &str,
    ) -> Diagnostic {
        let mut warning =
            Diagnostic::warning(format!("a figure is shown as text: {}", self.reason));
        origin.blame_within(&mut warning, section, source, self.offset);
        warning
    }
}
