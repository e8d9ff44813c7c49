// Tangled from web/tangle/source/limits.web.

/// Bytes in a web, with its includes and change files.
pub(crate) const SOURCE_BYTES: usize = 32 << 20;
/// Lines in the same.
pub(crate) const SOURCE_LINES: usize = 4_000_000;
/// Includes, PostScript macro arguments, templates and Markdown lists, each within its own kind.
pub(crate) const NESTING: usize = 64;
/// Errors reported in one run, and also warnings.
pub(crate) const DIAGNOSTICS: usize = 200;

/// Bytes tangled from one web.
pub(crate) const OUTPUT_BYTES: usize = 128 << 20;
/// Names and macros that are being expanded at once.
pub(crate) const DEPTH: usize = 100_000;

/// The tokens that may be visited in expanding a web of `bytes` bytes.
pub(crate) fn steps(bytes: usize) -> usize {
    8_000_000 + 4 * bytes
}

/// The way in which an expansion ran away.
#[derive(Clone, Copy)]
pub(crate) enum Excess {
    Bytes,
    Depth,
    Steps(usize),
}

impl Excess {
    pub(crate) fn message(self) -> String {
        let limit = match self {
            Self::Bytes => format!("{} MiB of output", OUTPUT_BYTES >> 20),
            Self::Depth => format!("{DEPTH} levels of nesting"),
            Self::Steps(steps) => format!("{steps} tokens"),
        };
        format!("the expansion is too large: it passes the limit of {limit}")
    }
}
