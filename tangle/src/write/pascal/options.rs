// Tangled from web/tangle/write/pascal/options.web.

/// How Pascal identifiers are written and compared.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The case of their letters.
    pub case: Case,
    /// Whether their underscores are kept.
    pub underlines: bool,
    /// Whether they must differ even with case and underscores ignored.
    pub strict: bool,
    /// The number of characters within which they must differ.
    pub length: usize,
}

/// The case in which identifiers are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// As in the web.
    Mixed,
    /// Capitals.
    Upper,
    /// Small letters.
    Lower,
}

impl Default for Options {
    fn default() -> Self {
        Self { case: Case::Mixed, underlines: false, strict: false, length: 32 }
    }
}
