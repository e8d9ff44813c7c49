// Tangled from web/weave/dialect/c/signs.web.
use super::categories::Category::{self, *};
use super::categories::Mode::{self, Any, Math, Text};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Sign(u8);

pub(crate) struct Row {
    typed: &'static str,
    /// For `cwebmac.tex`.
    pub(crate) tex: &'static str,
    /// For every other output.
    pub(super) shown: &'static str,
    pub(super) category: Category,
    pub(super) mode: Mode,
}

const fn row(
    typed: &'static str,
    tex: &'static str,
    shown: &'static str,
    category: Category,
    mode: Mode,
) -> Row {
    Row { typed, tex, shown, category, mode }
}

const ROWS: &[Row] = &[
    row("+", "+", "+", Either, Math),
    row("++", r"\PP", "++", Unary, Math),
    row("-", "-", "−", Either, Math),
    row("->", r"\MG", "→", Binary, Math),
    row("--", r"\MM", "−−", Unary, Math),
    row("->*", r"\MGA", "→∗", Binary, Math),
    row("*", "*", "∗", Star, Math),
    row("/", "/", "/", Binary, Math),
    row("%", r"\MOD", "%", Binary, Math),
    row("^", r"\XOR", "⊕", Binary, Math),
    row("~", r"\CM", "∼", Unary, Math),
    row("&", r"\AND", "&", Star, Math),
    row("&&", r"\W", "∧", Binary, Math),
    row("|", r"\OR", "∣", Binary, Math),
    row("||", r"\V", "∨", Binary, Math),
    row("?", r"\?", "?", Question, Math),
    row("#", r"\#", "#", Either, Math),
    row("=", r"\K", "=", Binary, Math),
    row("==", r"\E", "≡", Binary, Math),
    row("!", r"\R", "¬", Unary, Math),
    row("!=", r"\I", "≠", Binary, Math),
    row("<", r"\langle", "⟨", Less, Math),
    row("<=", r"\Z", "≤", Binary, Math),
    row("<<", r"\LL", "≪", Binary, Math),
    row("< ", "<", "<", Binary, Math),
    row(">", r"\rangle", "⟩", Greater, Math),
    row(">=", r"\G", "≥", Binary, Math),
    row(">>", r"\GG", "≫", Binary, Math),
    row("> ", ">", ">", Binary, Math),
    row("(", "(", "(", Open, Any),
    row(")", ")", ")", Close, Any),
    row("[", "[", "[", OpenSquare, Any),
    row("]", "]", "]", CloseSquare, Any),
    row("{", r"\{", "{", OpenBrace, Math),
    row("}", r"\}", "}", CloseBrace, Math),
    row(",", ",", ",", Comma, Math),
    row(";", ";", ";", Semi, Any),
    row(":", ":", ":", Colon, Text),
    row("::", r"\DC", "::", Path, Any),
    row(".", ".", ".", Binary, Math),
    row(".*", r"\PA", ".∗", Binary, Math),
    row("...", r"\,\ldots\,", "…", TypeName, Math),
];

const FIRST: [u8; 256] = {
    let (mut first, mut number) = ([u8::MAX; 256], ROWS.len());
    while number > 0 {
        number -= 1;
        first[ROWS[number].typed.as_bytes()[0] as usize] = number as u8;
    }
    first
};

impl Sign {
    #[inline]
    pub(super) fn of(typed: &[u8]) -> Option<Self> {
        let first = FIRST[usize::from(typed[0])];
        if typed.len() == 1 {
            return (first != u8::MAX).then_some(Self(first));
        }
        let is_it = |row: &Row| row.typed.bytes().eq(typed.iter().copied());
        Some(Self(first + ROWS.get(usize::from(first)..)?.iter().position(is_it)? as u8))
    }

    #[inline]
    pub(crate) fn row(self) -> &'static Row {
        &ROWS[usize::from(self.0)]
    }
}

impl Sign {
    pub(super) const LESS: Self = Self::in_run(b'<', 3);
    pub(super) const GREATER: Self = Self::in_run(b'>', 3);
    pub(super) const EQUIVALENT: Self = Self::in_run(b'=', 1);
    pub(super) const HASH: Self = Self::in_run(b'#', 0);
    pub(super) const ELLIPSIS: Self = Self::in_run(b'.', 2);

    const fn in_run(first: u8, position: u8) -> Self {
        Self(FIRST[first as usize] + position)
    }
}
