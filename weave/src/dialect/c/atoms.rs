// Tangled from web/weave/dialect/c/atoms.web.
use webware_tangle::cweb::{Lexeme, Numbers, lexeme};
use webware_tangle::{Control, Kind, Span, Token, Web};

use super::signs::Sign;
use super::words::{WordId, Words};

#[derive(Clone, Copy)]
pub(super) enum Atom {
    Word(WordId),
    Sign(Sign),
    Number(Span),
    Stray(u8),
    /// Any token but a run of C.
    Token(Token),
}

pub(super) fn cut<'w>(
    web: &'w Web,
    tokens: &[Token],
    words: &mut Words<'w>,
    atoms: &mut Vec<Atom>,
) {
    let (mut in_prose, mut in_directive) = (false, false);
    atoms.clear();
    for &token in tokens {
        match token.kind {
            Kind::Text if !in_prose => {
                cut_run(web.source().text(), token.span, in_directive, words, atoms);
                continue;
            }
            Kind::CommentOpen | Kind::CodeClose => in_prose = true,
            Kind::CommentClose | Kind::CodeOpen => in_prose = false,
            Kind::Control(Control::Directive) => in_directive = true,
            Kind::Control(Control::DirectiveEnd) => in_directive = false,
            _ => {}
        }
        atoms.push(Atom::Token(token));
    }
}

fn cut_run<'w>(
    text: &'w [u8],
    run: Span,
    in_directive: bool,
    words: &mut Words<'w>,
    atoms: &mut Vec<Atom>,
) {
    let (text, mut start) = (&text[..run.end as usize], run.start as usize);
    while start < text.len() {
        // Stepping over one blank spares the processor a branch that it would guess wrongly.
        start += usize::from((text[start] == b' ') & (start + 1 < text.len()));
        let (kind, length) = lexeme(&text[start..], Numbers::Printed);
        let (piece, after) = text[start..].split_at(length);
        match kind {
            Lexeme::Blanks | Lexeme::Newline => {}
            Lexeme::Word => atoms.push(Atom::Word(words.id(piece))),
            Lexeme::Number => {
                atoms.push(Atom::Number(Span { start: start as u32, end: (start + length) as u32 }))
            }
            Lexeme::Sign => match Sign::of(piece) {
                Some(sign) => atoms.push(Atom::Sign(sign)),
                None if in_directive && piece == b"\\" && after.starts_with(b"\n") => {}
                None => atoms.push(Atom::Stray(piece[0])),
            },
        }
        start += length;
    }
}

impl Atom {
    pub(super) fn is_unseen(&self) -> bool {
        let Self::Token(token) = self else { return false };
        let is_hint =
            |control| matches!(control, Control::Underline | Control::Trace | Control::Remark);
        matches!(token.kind, Kind::Entry(_))
            || matches!(token.kind, Kind::Control(it) if is_hint(it))
    }
}

/// Takes the next atom that can be seen.
pub(super) fn take(rest: &mut &[Atom]) -> Option<Atom> {
    std::iter::from_fn(|| rest.split_off_first()).find(|atom| !atom.is_unseen()).copied()
}

/// Takes the word that a format definition is about, and the word that it is to imitate.
pub(super) fn take_pair(rest: &mut &[Atom]) -> Option<[WordId; 2]> {
    match [take(rest)?, take(rest)?] {
        [Atom::Word(word), Atom::Word(model)] => Some([word, model]),
        _ => None,
    }
}
