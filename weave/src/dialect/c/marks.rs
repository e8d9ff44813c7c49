// Tangled from web/weave/dialect/c/marks.web.
use webware_tangle::{NameId, Span};

use super::signs::Sign;
use super::words::WordId;
use crate::layout::Remark;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mark {
    Identifier(WordId),
    Keyword(WordId),
    Number(Span),
    String(Span),
    Verbatim(Span),
    Sign(Sign),
    /// A character that C has no use for.
    Stray(u8),
    Name(NameId),
    /// The name that this code defines.
    Head(NameId),
    /// The plus sign of a definition that adds to an earlier one.
    Append,
    Define,
    Format,
    /// The place of the macros, which `@h` chooses.
    Macros,
    Join,
    /// The TeX of an `@t`.
    Box(Span),
    CommentOpen(Remark),
    CommentClose(Remark),
    Prose(Span),
    CodeOpen,
    CodeClose,
    /// Into or out of a formula, at an end of the code.
    Dollar,
    EnterMath,
    LeaveMath,
    GroupOpen,
    /// Opens a group that is spaced as a relation.
    RelationOpen,
    GroupClose,
    Space,
    FixedSpace,
    ThinSpace,
    /// The wide space between a macro's name and its text, in a directive.
    Gap,
    Break(Break),
    /// A place to break if need be; the higher the digit, the worse.
    MayBreak(u8),
    Indent,
    Outdent,
    /// This line starts one level to the left.
    Backup,
    /// This line starts at the margin.
    FlushLeft,
    /// Two levels in, after any blank line that comes next.
    DoubleIndent,
    /// Removes the breaks on both sides.
    Cancel,
    /// Removes the blanks that follow as well.
    CancelAll,
    /// Shows nothing, and keeps a break out of the reach of a `Cancel`.
    Fence,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Break {
    /// A wide space, or a new line if what follows does not fit.
    Space,
    Line,
    BlankLine,
}

/// How C is laid out. The default is `cweave`'s.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CwebOptions {
    /// `-e`: code in prose is not enclosed in `\PB{...}`.
    pub bare_quotations: bool,
    /// `-f`: short statements may share a line.
    pub shared_lines: bool,
    /// `-i`: declarations of parameters are not indented.
    pub flush_parameters: bool,
    /// `-o`: no space parts declarations from statements.
    pub close_declarations: bool,
    /// `+t`: a `typename` in a template declares a type.
    pub typenames_are_types: bool,
    /// `+lX`: what comes before `cwebmac` in the name of the macro file.
    pub language: String,
}
