// Tangled from web/weave/dialect/pascal/scraps.web.
use webware_tangle::{Control, Definition, DefinitionKind, Kind, Token};

use super::grammar::{Category, Chains, Mark, Scrap};
use super::roles::{Pascal, Role};
use crate::dialect::chain::Chain;
use crate::layout::{Head, Item, Operator, Remark, Spacing, constant, quotation, undoubled};

pub(super) struct Scraps<'a, 'w> {
    pascal: &'a Pascal<'w>,
    chains: Chains<'w>,
    row: Vec<Scrap>,
    base: usize,
    has_exponent: bool,
    /// The opening brackets that have been left for the grammar to close.
    brackets: usize,
}

impl<'a, 'w> Scraps<'a, 'w> {
    pub(super) fn new(pascal: &'a Pascal<'w>, tokens: &[Token]) -> Self {
        Self {
            pascal,
            chains: Chains::with_capacity(3 * tokens.len() + 16, Mark::Cancel),
            row: Vec::with_capacity(tokens.len() + tokens.len() / 4 + 8),
            base: 0,
            has_exponent: false,
            brackets: 0,
        }
    }

    fn chain(&mut self, items: impl IntoIterator<Item = Item<'w>>) -> Chain {
        let mut chain = Chain::default();
        for item in items {
            self.chains.add(&mut chain, Mark::Item(item));
        }
        chain
    }

    #[inline(always)]
    fn push(&mut self, mut category: Category, items: impl IntoIterator<Item = Item<'w>>) {
        use Category::{Close, Ending, Exponent, Math, Open, Semi, Simple};
        let mut layout = self.chain(items);
        self.has_exponent |= category == Exponent;
        match (category, &self.row[self.base..]) {
            (Open, _) => self.brackets += 1,
            (Semi, _) if self.brackets == 0 => category = Ending,
            (Close, &[.., mut open, inside])
                if open.category == Open
                    && matches!(inside.category, Math | Simple)
                    && !self.has_exponent =>
            {
                self.chains.join(&mut open.layout, inside.layout);
                self.chains.join(&mut open.layout, layout);
                (category, layout) = (Math, open.layout);
                self.row.truncate(self.row.len() - 2);
                self.brackets -= 1;
            }
            _ => {}
        }
        if let [.., last] = &mut self.row[self.base..]
            && matches!((last.category, category), (Math, Math | Simple) | (Simple, Math))
            && !self.has_exponent
        {
            last.category = Math;
            self.chains.join(&mut last.layout, layout);
        } else {
            self.row.push(Scrap { category, layout });
        }
    }

    pub(super) fn code(mut self, head: Option<Head>, tokens: &[Token]) -> Vec<Item<'w>> {
        if let Some(Head { name, appends }) = head {
            self.push(Category::Name, [Item::Backup, Item::Head(name)]);
            if appends {
                self.push(Category::Math, [Item::Operator(Operator::Append)]);
            }
            self.push(Category::Math, [Item::Operator(Operator::Equivalent)]);
            self.push(Category::Semi, [Item::Line]);
        }
        self.tokens(tokens);
        self.attach(&[Mark::Item(Item::Line)]);
        let whole = self.chains.reduce(&mut self.row);
        self.chains.settle(whole, false)
    }

    pub(super) fn definition(mut self, definition: &Definition) -> Vec<Item<'w>> {
        let (pascal, mut tokens) = (self.pascal, &definition.tokens[..]);
        let word = |at| [Item::Identifier(pascal.text(&definition.tokens[at]))];
        match definition.kind {
            DefinitionKind::Format => self.push(Category::Intro, [Item::Format]),
            _ => self.push(Category::Intro, [Item::Define(b"define")]),
        }
        if let Some((subject, model)) = pascal.subject(definition) {
            self.push(Category::Math, word(subject));
            if let Some(model) = model {
                self.push(Category::Math, [Item::Operator(Operator::Equivalent)]);
                self.push(Category::Math, word(model));
                self.push(Category::Semi, []);
            }
            tokens = &tokens[model.unwrap_or(subject) + 1..];
        }
        self.code(None, tokens)
    }

    pub(super) fn inline(mut self, tokens: &[Token]) -> Vec<Item<'w>> {
        let whole = self.quotation(tokens);
        self.chains.settle(whole, true)
    }

    fn quotation(&mut self, tokens: &[Token]) -> Chain {
        let outer = std::mem::replace(&mut self.base, self.row.len());
        self.tokens(tokens);
        self.attach(&[Mark::Cancel]);
        let whole = self.chains.reduce(&mut self.row[self.base..]);
        self.row.truncate(self.base);
        self.base = outer;
        whole
    }

    fn tokens(&mut self, mut rest: &[Token]) {
        while let Some(token) = rest.split_off_first() {
            let text = self.pascal.text(token);
            match token.kind {
                Kind::Identifier => match self.pascal.role(text) {
                    None => self.push(Category::Simple, [Item::Identifier(text)]),
                    Some(role) => self.reserved(text, role),
                },
                Kind::Symbol => match symbol(text) {
                    Some((category, comma @ Item::Symbol(b","))) => {
                        self.push(category, [comma, Item::OptionalBreak(9)]);
                    }
                    Some((category, item)) => self.push(category, [item]),
                    None => {}
                },
                Kind::Number => self.push(Category::Simple, [Item::Number(text)]),
                Kind::Exponent => self.push(Category::Exponent, [Item::Exponent]),
                Kind::String => self.string(text),
                Kind::Verbatim => self.push(Category::Simple, undoubled(text).map(Item::Verbatim)),
                Kind::TexBox => {
                    let inside = undoubled(text).map(Item::Prose);
                    let boxed = [Item::BoxOpen].into_iter().chain(inside);
                    self.push(Category::Simple, boxed.chain([Item::BoxClose]));
                }
                Kind::Name(name) => self.push(Category::Name, [Item::Name(name)]),
                Kind::CommentOpen => self.comment(&mut rest),
                Kind::Control(Control::Octal | Control::Hex) => {
                    let constant = constant(self.pascal.web, token, &mut rest);
                    self.push(Category::Simple, [constant]);
                }
                Kind::Control(control) => self.control(control),
                _ => {}
            }
        }
    }

    fn string(&mut self, mut text: &'w [u8]) {
        while let [quote, inside @ ..] = text {
            let length = memchr::memchr(*quote, inside).map_or(text.len(), |end| end + 2);
            let (string, rest) = text.split_at(length);
            self.push(Category::Simple, undoubled(string).map(Item::String));
            text = rest;
        }
    }

    fn reserved(&mut self, word: &'w [u8], role: Role) {
        use Category::*;
        if matches!(role, Role::Else | Role::End | Role::Until) {
            let last = self.row[self.base..].last().map(|scrap| scrap.category);
            if !matches!(last, Some(Semi | Ending)) {
                self.push(Ending, []);
            }
        }
        let scraps: &[(Category, &str)] = match role {
            Role::Array => &[(Opener, "_")],
            Role::Begin => &[(Block, "/_x"), (Intro, "")],
            Role::Case => &[(Case, ""), (Opener, "/_")],
            Role::Const => &[(Intro, "/^_")],
            Role::Do => &[(Closer, "_")],
            Role::Else => &[(Else, "/^_")],
            Role::End => &[(Close, "/_")],
            Role::For => &[(Opener, "/_")],
            Role::Goto => &[(Intro, "_")],
            Role::If => &[(If, ""), (Opener, "/_")],
            Role::Nil => &[(Simple, "_")],
            Role::Record => &[(Record, "_"), (Intro, "")],
            Role::Repeat => &[(Block, "/>_x"), (Intro, "")],
            Role::Until => &[(Close, "/^_"), (Clause, "")],
            Role::Var => &[(Variables, "/^_x"), (Intro, "")],
            Role::Sign(operator) => return self.push(Math, [Item::Operator(operator)]),
            Role::Div | Role::To => {
                let open = Item::GroupOpen(match role {
                    Role::Div => Spacing::Binary,
                    _ => Spacing::Relation,
                });
                return self.push(Math, [open, Item::Keyword(word), Item::GroupClose]);
            }
            Role::Loop => {
                self.push(Opener, [Item::Line, Item::NoSpace]);
                &[(Closer, "_")]
            }
            Role::Procedure => {
                self.keyword(Procedure, "/^_x", word);
                return self.push(Intro, [Item::Indent, Item::FixedSpace]);
            }
        };
        for &(category, pattern) in scraps {
            self.keyword(category, pattern, word);
        }
    }

    fn keyword(&mut self, category: Category, pattern: &str, word: &'w [u8]) {
        let word = self.chain([Item::Keyword(word)]);
        let layout = self.chains.fill(pattern, |_| word);
        self.row.push(Scrap { category, layout });
    }

    fn attach_chain(&mut self, layout: Chain) {
        use Category::{Closer, Ending, Semi};
        match self.row[self.base..].last_mut() {
            Some(last) if matches!(last.category, Closer | Semi | Ending) => {
                self.chains.join(&mut last.layout, layout);
            }
            _ => {
                let category = Ending;
                self.row.push(Scrap { category, layout });
            }
        }
    }

    fn attach(&mut self, marks: &[Mark<'w>]) {
        let mut layout = Chain::default();
        for &mark in marks {
            self.chains.add(&mut layout, mark);
        }
        self.attach_chain(layout);
    }

    fn comment(&mut self, rest: &mut &[Token]) {
        let mut layout = self.chain([Item::CommentOpen(Remark::Braces)]);
        while let Some(token) = rest.split_off_first() {
            let part = match token.kind {
                Kind::CommentClose => break,
                Kind::Text => self.chain([Item::Prose(self.pascal.text(token))]),
                Kind::CodeOpen => {
                    let mut quoted = self.chain([Item::CodeOpen]);
                    let code = self.quotation(quotation(rest));
                    self.chains.join(&mut quoted, code);
                    self.chains.add(&mut quoted, Mark::Item(Item::CodeClose));
                    quoted
                }
                _ => continue,
            };
            self.chains.join(&mut layout, part);
        }
        let end = self.chain([Item::CommentClose, Item::Line]);
        self.chains.join(&mut layout, end);
        self.attach_chain(layout);
    }

    fn control(&mut self, control: Control) {
        use Category::{Math, Semi, Simple};
        let (category, item) = match control {
            Control::LineBreak => return self.attach(&[Mark::Item(Item::Line)]),
            Control::BigLineBreak => return self.attach(&[Mark::Item(Item::BlankLine)]),
            Control::NoLineBreak => {
                let space = Mark::Item(Item::FixedSpace);
                return self.attach(&[Mark::CancelAll, space, Mark::CancelAll]);
            }
            Control::PseudoSemicolon => return self.push(Semi, []),
            Control::MathBreak => (Simple, Item::OptionalBreak(0)),
            Control::ThinSpace => (Math, Item::ThinSpace),
            Control::MetaOpen => (Math, Item::Operator(Operator::MetaOpen)),
            Control::MetaClose => (Math, Item::Operator(Operator::MetaClose)),
            Control::Join => (Math, Item::Operator(Operator::Join)),
            Control::CheckSum => (Simple, Item::Operator(Operator::CheckSum)),
            Control::ForceLine => (Simple, Item::Operator(Operator::ForceLine)),
            _ => return,
        };
        self.push(category, [item]);
    }
}

fn symbol(text: &[u8]) -> Option<(Category, Item<'_>)> {
    let sign = |operator| (Category::Math, Item::Operator(operator));
    Some(match text {
        b"(" | b"[" => (Category::Open, Item::Symbol(text)),
        b")" | b"]" => (Category::Close, Item::Symbol(text)),
        b"(." => (Category::Open, Item::Symbol(b"[")),
        b".)" => (Category::Close, Item::Symbol(b"]")),
        b"." => (Category::Simple, Item::Symbol(text)),
        b";" => (Category::Semi, Item::Symbol(text)),
        b":" => (Category::Colon, Item::Symbol(text)),
        b":=" => sign(Operator::Gets),
        b"<>" => sign(Operator::NotEqual),
        b"<=" => sign(Operator::LessEqual),
        b">=" => sign(Operator::GreaterEqual),
        b"==" => sign(Operator::Equivalent),
        b".." => sign(Operator::Range),
        b"*" => sign(Operator::Times),
        b"^" => sign(Operator::Pointer),
        b"(*" => sign(Operator::MetaOpen),
        b"*)" => sign(Operator::MetaClose),
        b"|" | [0x80..=0xFF, ..] => return None,
        _ => (Category::Math, Item::Symbol(text)),
    })
}
