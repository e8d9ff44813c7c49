// Tangled from web/weave/dialect/c/scraps.web.
use webware_tangle::{Control, Kind, Token};

use super::atoms::{Atom, take};
use super::categories::{Category, Mode};
use super::marks::{Break, Mark};
use super::parser::{Parser, Scrap, Subject};
use super::signs::Sign;
use super::words::{Role, WordId};
use crate::dialect::chain::Chain;
use crate::layout::{Head, Remark};

pub(super) struct Scraps<'p, 'w> {
    parser: &'p mut Parser<'w>,
    text: &'w [u8],
    open: Chain,
}

impl<'p, 'w> Scraps<'p, 'w> {
    pub(super) fn new(parser: &'p mut Parser<'w>, text: &'w [u8]) -> Self {
        parser.chains.clear();
        parser.row.clear();
        Self { parser, text, open: Chain::default() }
    }

    #[inline(always)]
    fn add(&mut self, marks: &[Mark]) {
        marks.iter().for_each(|&mark| self.parser.chains.add(&mut self.open, mark));
    }

    #[inline(always)]
    fn push(&mut self, category: Category, mode: Mode, marks: &[Mark]) -> &mut Scrap {
        self.add(marks);
        self.parser.row.push_mut(Scrap::new(category, mode, std::mem::take(&mut self.open)))
    }
}

fn mark_of(word: WordId, role: Role) -> Mark {
    match role {
        Role::Identifier | Role::Macro | Role::Generic => Mark::Identifier(word),
        Role::Operator | Role::Keyword(_) => Mark::Keyword(word),
    }
}

impl Scraps<'_, '_> {
    pub(super) fn block(mut self, mut atoms: &[Atom]) -> Chain {
        self.atoms(&mut atoms);
        self.push(Category::Insert, Mode::Text, &[Mark::Break(Break::Line)]);
        self.parser.reduce(0).layout
    }

    /// Lays out the atoms up to a closing bar.
    pub(super) fn quotation(&mut self, rest: &mut &[Atom]) -> Scrap {
        let (base, outer) = (self.parser.row.len(), std::mem::take(&mut self.open));
        self.atoms(rest);
        self.push(Category::Insert, Mode::Any, &[Mark::Cancel]);
        self.open = outer;
        self.parser.reduce(base)
    }

    pub(super) fn atoms(&mut self, rest: &mut &[Atom]) {
        while let Some(&atom) = rest.split_off_first() {
            match atom {
                Atom::Word(word) => self.word(word),
                Atom::Sign(sign) => {
                    _ = self.push(sign.row().category, sign.row().mode, &[Mark::Sign(sign)])
                }
                Atom::Number(span) => {
                    _ = self.push(Category::Expression, Mode::Any, &[Mark::Number(span)])
                }
                Atom::Stray(byte) => {
                    _ = self.push(Category::Insert, Mode::Any, &[Mark::Stray(byte)])
                }
                Atom::Token(Token { kind: Kind::CodeClose, .. }) => return,
                Atom::Token(token) => self.token(token, rest),
            }
        }
    }

    #[inline(always)]
    fn word(&mut self, word: WordId) {
        let (role, is_bare) = (self.parser.words[word].role, self.open.is_empty());
        let here = Subject(self.parser.chains.next_link());
        let (category, mode, subject) = match role {
            Role::Identifier => (Category::Expression, Mode::Any, here),
            Role::Macro => (Category::Expression, Mode::Math, here),
            Role::Generic => (Category::Generic, Mode::Any, here),
            Role::Operator => (Category::Either, Mode::Math, Subject::NONE),
            Role::Keyword(it @ Category::TypeName) => (it, Mode::Any, here),
            Role::Keyword(it @ (Category::Case | Category::Operator)) => {
                (it, Mode::Any, Subject::FORBIDDEN)
            }
            Role::Keyword(it) => (it, Mode::Any, Subject::NONE),
        };
        let scrap = self.push(category, mode, &[mark_of(word, role)]);
        (scrap.subject, scrap.is_bare) = (subject, is_bare);
    }

    fn token(&mut self, Token { kind, span }: Token, rest: &mut &[Atom]) {
        match kind {
            Kind::String => _ = self.push(Category::Expression, Mode::Any, &[Mark::String(span)]),
            Kind::Verbatim => {
                _ = self.push(Category::Expression, Mode::Any, &[Mark::Verbatim(span)])
            }
            Kind::Name(name) => _ = self.push(Category::Name, Mode::Any, &[Mark::Name(name)]),
            Kind::Citation(name) => {
                self.push(Category::Name, Mode::Any, &[Mark::Name(name)]);
                self.push(Category::Expression, Mode::Math, &[]);
            }
            Kind::TexBox => self.add(&[Mark::Box(span)]),
            Kind::CommentOpen if &self.text[span.range()] == b"//" => {
                self.comment(Remark::Slashes, rest)
            }
            Kind::CommentOpen => self.comment(Remark::SlashStar, rest),
            Kind::Control(control) => self.control(control),
            _ => {}
        }
    }

    fn comment(&mut self, remark: Remark, rest: &mut &[Atom]) {
        let mut subject = Subject::NONE;
        self.add(&[Mark::Cancel, Mark::CommentOpen(remark)]);
        while let Some(&Atom::Token(token)) = rest.split_off_first() {
            match token.kind {
                Kind::CommentClose => break,
                Kind::CodeOpen => {
                    let code = self.quotation(rest);
                    self.add(&[Mark::CodeOpen]);
                    self.parser.chains.join(&mut self.open, code.layout);
                    self.add(&[Mark::CodeClose]);
                    subject = subject.or(code.subject);
                }
                Kind::Text => self.add(&[Mark::Prose(token.span)]),
                _ => {}
            }
        }
        let end = [Mark::CommentClose(remark), Mark::Break(Break::Line)];
        self.push(Category::Insert, Mode::Text, &end).subject = subject;
    }

    fn control(&mut self, control: Control) {
        use Category::{CloseArgument, Directive, DirectiveEnd, Insert, OpenArgument, Semi};
        use Mark::{CancelAll, Fence};
        const LINE: Mark = Mark::Break(Break::Line);
        let (category, mode, marks): (_, _, &[Mark]) = match control {
            Control::ThinSpace => (Insert, Mode::Any, &[Mark::ThinSpace]),
            Control::MathBreak => (Insert, Mode::Any, &[Mark::MayBreak(0)]),
            Control::LineBreak => (Insert, Mode::Text, &[LINE]),
            Control::BigLineBreak => (Insert, Mode::Text, &[Mark::Break(Break::BlankLine)]),
            Control::NoLineBreak => (
                Insert,
                Mode::Text,
                &[CancelAll, Fence, Mark::Break(Break::Space), Fence, CancelAll],
            ),
            Control::Join => (Insert, Mode::Text, &[Mark::Join]),
            Control::Macros => (Insert, Mode::Text, &[LINE, Mark::Macros, LINE]),
            Control::Directive => {
                (Directive, Mode::Text, &[LINE, Mark::FlushLeft, Mark::Sign(Sign::HASH)])
            }
            Control::DirectiveEnd => (DirectiveEnd, Mode::Text, &[LINE]),
            Control::PseudoSemicolon => (Semi, Mode::Any, &[]),
            Control::ArgumentOpen => (OpenArgument, Mode::Any, &[]),
            Control::ArgumentClose => (CloseArgument, Mode::Any, &[]),
            _ => return,
        };
        self.push(category, mode, marks);
    }

    pub(super) fn back_up(&mut self, backs_up: bool) {
        self.add(if backs_up { &[Mark::Backup] } else { &[] });
    }

    pub(super) fn head(&mut self, Head { name, appends }: Head) {
        self.add(&[Mark::Head(name), Mark::EnterMath]);
        self.add(if appends { &[Mark::Append] } else { &[] });
        let end = [Mark::Sign(Sign::EQUIVALENT), Mark::LeaveMath, Mark::Break(Break::Line)];
        self.push(Category::Inert, Mode::Text, &end);
    }

    pub(super) fn format(&mut self, [word, model]: [WordId; 2]) {
        self.add(&[Mark::Format]);
        let subject = Subject(self.parser.chains.next_link());
        let words = [Mark::Identifier(word), Mark::Break(Break::Space), Mark::Identifier(model)];
        self.push(Category::Expression, Mode::Any, &words).subject = subject;
        self.push(Category::Semi, Mode::Any, &[]);
    }

    /// Takes the head of a macro from `rest`, unless it is ill-formed.
    pub(super) fn define(&mut self, rest: &mut &[Atom], has_parameters: bool) -> Option<()> {
        let Atom::Word(name) = take(rest)? else {
            return None;
        };
        self.add(&[Mark::Define, mark_of(name, self.parser.words[name].role)]);
        if has_parameters {
            self.add(&[Mark::Dollar]);
            self.parameters(rest)?;
            self.add(&[Mark::Dollar]);
        }
        self.push(Category::Inert, Mode::Text, &[Mark::Break(Break::Space)]);
        Some(())
    }

    fn parameters(&mut self, rest: &mut &[Atom]) -> Option<()> {
        loop {
            match take(rest)? {
                Atom::Word(word) => self.add(&[mark_of(word, self.parser.words[word].role)]),
                Atom::Sign(sign @ Sign::ELLIPSIS) => {
                    self.push(Category::TypeName, Mode::Text, &[Mark::Sign(sign)]);
                }
                Atom::Sign(sign) => {
                    self.add(&[Mark::Sign(sign)]);
                    match sign.row().category {
                        Category::Open | Category::Comma => {}
                        Category::Close => return Some(()),
                        _ => return None,
                    }
                }
                Atom::Number(_) | Atom::Stray(_) | Atom::Token(_) => return None,
            }
        }
    }
}
