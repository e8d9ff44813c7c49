// Tangled from web/tangle/model/token.web.

use super::small::NameId;
use crate::source::Span;

/// A piece of prose or code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub kind: Kind,
    /// Where its text is.
    pub span: Span,
}

/// The kinds of token, for all dialects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A run of prose; or a run of code, in CWEB or in a dialect that keeps the author's text.
    /// Only in CWEB may that hold a line feed.
    Text,
    /// The bar that opens code within TeX prose.
    CodeOpen,
    /// The bar that closes it.
    CodeClose,
    /// The start of a comment, whose text is TeX prose.
    CommentOpen,
    /// Its end.
    CommentClose,
    /// An identifier or reserved word; in PostScript a name, with any leading slashes.
    Identifier,
    /// A number; in Pascal, one run of digits.
    Number,
    /// The `e` of a Pascal real number.
    Exponent,
    /// A string with its delimiters, and its escapes as they are written.
    String,
    /// An operator or a punctuation mark.
    Symbol,
    /// The end of a line of code, in the dialects that keep line breaks.
    Newline,
    /// A section name, from `@<` to `@>`.
    Name(NameId),
    /// The same between bars, where CWEB only speaks of it.
    Citation(NameId),
    /// The text inside `@=...@>`, which is tangled as it is.
    Verbatim,
    /// The text inside `@t...@>`, which is TeX to be set among the code.
    TexBox,
    /// The text of an index entry.
    Entry(Entry),
    /// A control code that has no text.
    Control(Control),
}

/// The style of an index entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Entry {
    /// `@^`
    Roman,
    /// `@.`
    Typewriter,
    /// `@:`, which is set by the web's macro `\9`.
    Custom,
}

/// A control code that has no text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Control {
    /// `@'`: the next number is octal.
    Octal,
    /// `@"`: the next number is hexadecimal.
    Hex,
    /// `@$`: the check sum of the string pool.
    CheckSum,
    /// `@{`: opens a comment that is tangled.
    MetaOpen,
    /// `@}`: closes it.
    MetaClose,
    /// `@&`: nothing comes between the neighbours.
    Join,
    /// `@\`: a line break in the tangled file.
    ForceLine,
    /// `@!`: the next index entry is a definition.
    Underline,
    /// `@?`: it is not.
    NoUnderline,
    /// `@,`: a thin space.
    ThinSpace,
    /// `@|`: a place where a formula may break.
    MathBreak,
    /// `@/`: a line break.
    LineBreak,
    /// `@#`: a line break with space.
    BigLineBreak,
    /// `@+`: no line break.
    NoLineBreak,
    /// `@;`: a semicolon that is not seen.
    PseudoSemicolon,
    /// `@-`: a line break, after which the statement goes on.
    Cancel,
    /// PostScript's `=>`: indent from the next line on.
    Indent,
    /// PostScript's `<=`: undo that.
    Outdent,
    /// `@0`, `@1` or `@2`, which ask Knuth's weaver to trace its parsing.
    Trace,
    /// `@h`: the macros are tangled here.
    Macros,
    /// `@[`: what follows is set as one expression.
    ArgumentOpen,
    /// `@]`: the end of that.
    ArgumentClose,
    /// `@q...@>`: a remark that neither output shows.
    Remark,
    /// `@l` in limbo: how a letter beyond ASCII is tangled.
    Transliterate,
    /// `@s` or `@f` in limbo, with its two words.
    Format,
    /// The `#` that begins a preprocessor line.
    Directive,
    /// The end of that line.
    DirectiveEnd,
}
