// Tangled from web/weave/html/tex/meaning.web.

use std::rc::Rc;

use super::fonts::{Font, MATH_ITALIC, slot};
use super::token::Token;

#[derive(Clone, PartialEq)]
pub(super) enum Meaning {
    Undefined,
    Token(Token),
    Macro(Rc<Macro>),
    Expand(Expander),
    Assign(Assignment),
    /// A register, and how many operands follow its name.
    Register(Unit, u8),
    Font(Font),
    Symbol(char, Class),
    /// A place in the current font, named by `\chardef`.
    Slot(i64),
    Char,
    Accent(char),
    Layout(Layout),
    Boxing(Boxing),
    Tabular(Tabular),
    Math(Math),
    /// `\verb`, which the eyes act on.
    Verb,
}

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expander {
    After, NoExpand, CsName, String, Number, Roman, The, JobName, Input, InputIfAny, EndInput,
    Else, Or, Fi, IfTrue, IfFalse, IfMath, IfOdd, IfChar, IfCategory, IfSame, IfDefined, IfCase,
    IfCompare(Unit), LookAhead, Begin, End, Each, Columns, SpaceIfWord,
}

impl Expander {
    pub(super) fn is_test(self) -> bool {
        use Expander::*;
        matches!(self, IfTrue | IfFalse | IfMath | IfOdd | IfChar | IfCategory | IfSame)
            || matches!(self, IfDefined | IfCase | IfCompare(_))
    }
}

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Assignment {
    Def { global: bool, expanded: bool }, Let, CharDef, MathCharDef, Font, New(Unit), NewBox,
    NewIf, Global, Arithmetic(Operation), SetBox, IgnoreSpaces, Uppercase, Lowercase, Relax,
    CatCode, FutureLet, AfterNext, AfterGroup, Emphasis, Label, NewCommand, ProvideCommand,
}

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unit { Count, Length, Glue, Tokens }

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation { Advance, Multiply, Divide }

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Par, Start, Unskip, Break, Fill(u8), Hang, Skip, Open(Element), Close, Item, Heading, Discard,
}

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Element { Bullets, Numbers, Terms, Quotation, Division(&'static str) }

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Boxing {
    Horizontal, Vertical(&'static str), Wrapped(&'static str), Moved(&'static str), Saved,
    Html(&'static str), Kern, Glue, Table(&'static str), Rule { across: bool }, Figure,
    Tagged(&'static str), Verbatim(Verbatim), Reference, Place, Link, Footnote,
}

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verbatim { Shown, Hidden, Untranslated }

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tabular { Tab, Return, Kill, Span, MultiSpan, MultiColumn, Omit, NoAlign }

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class { Ordinary, Operator, Binary, Relation, Opening, Closing, Punctuation }

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Math {
    Char, Class(Class), Limits(bool), Style(&'static str), Wrap(&'static str, &'static str),
    Fraction { rule: bool, fences: (Option<char>, Option<char>) },
    Accent(char), Root, Table, Not, Left, Right, Big(u16), Number,
}

#[derive(Default, PartialEq)]
pub(super) struct Macro {
    pub(super) prefix: Vec<Token>,
    pub(super) delimiters: Vec<Vec<Token>>,
    pub(super) default: Option<Vec<Token>>,
    pub(super) body: Vec<Token>,
}

impl Macro {
    pub(super) fn set_body(&mut self, tokens: Vec<Token>) {
        let mut tokens = tokens.into_iter();
        while let Some(token) = tokens.next() {
            self.body.push(match token {
                Token::Hash => match tokens.next() {
                    Some(Token::Char(digit @ '1'..='9')) => Token::Argument(digit as u8 - b'1'),
                    _ => Token::Hash,
                },
                _ => token,
            });
        }
    }
}

pub(super) fn math_char(code: i64) -> Meaning {
    use Class::*;
    let classes = [Ordinary, Operator, Binary, Relation, Opening, Closing, Punctuation, Ordinary];
    let place = code & 0xff;
    let c = match code >> 8 & 0xf {
        0 => slot(Font::Roman, place),
        1 => MATH_ITALIC.chars().nth(place as usize).unwrap_or(char::from(place as u8)),
        2 => slot(Font::Symbols, place),
        _ => return Meaning::Undefined,
    };
    Meaning::Symbol(c, classes[(code >> 12 & 7) as usize])
}
