// Tangled from web/tangle/source/findings.web.

use super::diagnostic::{Diagnostic, Severity};
use super::limits;

/// The commands for which a finding is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stops {
    Both,
    Tangle,
    Weave,
    Neither,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    found: Vec<(Stops, Diagnostic)>,
    counts: [usize; 4],
}

impl Findings {
    pub(crate) fn add(&mut self, stops: Stops, diagnostic: impl FnOnce() -> Diagnostic) {
        let count = &mut self.counts[stops as usize];
        *count += 1;
        if *count <= limits::DIAGNOSTICS {
            self.found.push((stops, diagnostic()));
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub(crate) fn error(&mut self, diagnostic: impl FnOnce() -> Diagnostic) {
        self.add(Stops::Both, diagnostic);
    }

    pub(crate) fn absorb(&mut self, other: Self) {
        let totals = std::array::from_fn(|kind| self.counts[kind] + other.counts[kind]);
        other.found.into_iter().for_each(|(stops, diagnostic)| self.add(stops, || diagnostic));
        self.counts = totals;
    }

    /// The findings as they bear on one command, `Stops::Tangle` or `Stops::Weave`.
    pub(crate) fn report(&self, command: Stops) -> Vec<Diagnostic> {
        let judge = |(stops, diagnostic): &(Stops, Diagnostic)| {
            let is_error = [Stops::Both, command].contains(stops);
            let severity = if is_error { Severity::Error } else { Severity::Warning };
            Diagnostic { severity, ..diagnostic.clone() }
        };
        let mut report: Vec<_> = self.found.iter().map(judge).collect();
        report.sort_by_cached_key(|found| found.labels.first().map(|label| label.location.clone()));
        report.dedup();
        let unseen = self.counts.iter().sum::<usize>() - self.found.len();
        if unseen > 0 {
            report.push(Diagnostic::warning(format!("{unseen} more problems are not shown")));
        }
        report
    }
}
