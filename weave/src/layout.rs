// Tangled from web/weave/layout.web.
use webware_tangle::{Control, Kind, NameId, Token, Web};

/// One thing to draw, or one instruction about lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item<'w> {
    Identifier(&'w [u8]),
    Keyword(&'w [u8]),
    Lifetime(&'w [u8]),
    Number(&'w [u8]),
    /// The digits of an octal constant.
    Octal(&'w [u8]),
    /// The digits of a hexadecimal constant.
    Hex(&'w [u8]),
    /// "Times ten to the", up to a `GroupClose`.
    Exponent,
    /// A string with its delimiters, or a piece of one.
    String(&'w [u8]),
    /// Punctuation, to be shown as it is written.
    Symbol(&'w [u8]),
    Operator(Operator),
    /// A sign as it is to be shown, with room on both sides.
    Infix(&'w str),
    /// The same, close against its neighbours.
    Affix(&'w str),
    /// A comment that is plain text, with its delimiters.
    Comment(&'w [u8]),
    /// A use of a section name.
    Name(NameId),
    /// The name that this code defines.
    Head(NameId),
    /// The word that opens a macro definition.
    Define(&'w [u8]),
    /// The word that opens a format definition.
    Format,
    /// Text that is tangled exactly as it stands.
    Verbatim(&'w [u8]),
    /// A run of prose, within a comment or a box.
    Prose(&'w [u8]),
    CommentOpen(Remark),
    CommentClose,
    /// Code that a comment quotes.
    CodeOpen,
    CodeClose,
    /// Prose that stands in the midst of code.
    BoxOpen,
    BoxClose,
    /// Blanks and tabs.
    Space(&'w [u8]),
    /// One blank that is kept even within a formula.
    FixedSpace,
    ThinSpace,
    /// The next blank is to be ignored.
    NoSpace,
    /// The start or the end of a formula.
    Math,
    GroupOpen(Spacing),
    GroupClose,
    Indent,
    Outdent,
    /// This line starts one level to the left.
    Backup,
    /// This line starts at the margin.
    FlushLeft,
    /// A place to break if need be; the higher the digit, the worse.
    OptionalBreak(u8),
    /// A wide space, or a new line if what follows does not fit.
    BreakSpace,
    Line,
    /// A new line after some vertical space.
    BlankLine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    And,
    Or,
    Not,
    In,
    Gets,
    NotEqual,
    LessEqual,
    GreaterEqual,
    Equivalent,
    Range,
    Times,
    Pointer,
    /// The plus sign of a definition that adds to an earlier one.
    Append,
    MetaOpen,
    MetaClose,
    Join,
    CheckSum,
    ForceLine,
}

/// How a group is spaced within a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spacing {
    Binary,
    Relation,
    Prefix,
}

impl Operator {
    pub(crate) fn text(self) -> &'static str {
        match self {
            Self::And => "∧",
            Self::Or => "∨",
            Self::Not => "¬",
            Self::In => "∈",
            Self::Gets => "←",
            Self::NotEqual => "≠",
            Self::LessEqual => "≤",
            Self::GreaterEqual => "≥",
            Self::Equivalent => "≡",
            Self::Range => "..",
            Self::Times => "∗",
            Self::Pointer => "↑",
            Self::Append => "+",
            Self::MetaOpen => "@{",
            Self::MetaClose => "@}",
            Self::Join => "@&",
            Self::CheckSum => "@$",
            Self::ForceLine => "@\\",
        }
    }

    /// Whether the sign stands between two operands, and wants room on both sides.
    pub(crate) fn is_spaced(self) -> bool {
        use Operator::*;
        let is_code = matches!(self, MetaOpen | MetaClose | Join | CheckSum | ForceLine);
        !is_code && !matches!(self, Not | Pointer)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Remark {
    Braces,
    PerCent,
    SlashStar,
    Slashes,
}

#[derive(Clone, Copy)]
pub(crate) struct Head {
    pub(crate) name: NameId,
    pub(crate) appends: bool,
}

impl Head {
    /// The head as a line of its own.
    pub(crate) fn line<'w>(self) -> Vec<Item<'w>> {
        let mut items = vec![Item::Backup, Item::Head(self.name)];
        items.extend(self.appends.then_some(Item::Operator(Operator::Append)));
        items.extend([Item::Operator(Operator::Equivalent), Item::Line]);
        items
    }
}

pub(crate) fn undoubled(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some(at) = memchr::memchr(b'@', text) else {
            return Some(text);
        };
        let (piece, after) = text.split_at(at + 1);
        rest = Some(after.strip_prefix(b"@").unwrap_or(after));
        Some(piece)
    })
}

/// Takes the tokens before the next closing bar from `rest`, and the bar too.
pub(crate) fn quotation<'t>(rest: &mut &'t [Token]) -> &'t [Token] {
    let end = rest.iter().position(|token| token.kind == Kind::CodeClose);
    let (code, after) = rest.split_at(end.unwrap_or(rest.len()));
    *rest = after.get(1..).unwrap_or_default();
    code
}

pub(crate) fn constant<'w>(web: &'w Web, code: &Token, rest: &mut &[Token]) -> Item<'w> {
    let mut digits: &[u8] = b"";
    if let [number, after @ ..] = rest
        && number.kind == Kind::Number
        && number.span.start == code.span.end
    {
        (digits, *rest) = (web.source().slice(number.span), after);
    }
    match code.kind {
        Kind::Control(Control::Octal) => Item::Octal(digits),
        _ => Item::Hex(digits),
    }
}

pub(crate) fn visible<'i, 'w: 'i>(
    items: impl Iterator<Item = &'i Item<'w>>,
) -> impl Iterator<Item = Item<'w>> {
    let shows = |item: &Item| !matches!(item, Item::Space(_) | Item::Line | Item::OptionalBreak(_));
    items.copied().filter(shows)
}
