// Tangled from web/tangle/write/pascal/macros.web.

use std::ops::Range;

use super::options::Options;
use super::pool::{self, Pool};
use super::symbols::{Meaning, Symbol, Symbols};
use crate::model::{
    Control, Definition, DefinitionKind, Kind, NameId, SectionNumber, Small, Token, Web,
};
use crate::source::{Findings, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Op {
    Char(u8),
    /// One of the `PAIRS`.
    Pair(u8),
    Symbol(Symbol),
    /// A string in single quotes, up to any doubled quote.
    String,
    Verbatim,
    Control(Control),
    Parameter,
    Use(NameId),
    /// The ends of a section's code. Only the expander makes these.
    Begin(Small),
    End(Small),
}

#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) op: Op,
    /// Its offset in the source.
    pub(super) at: u32,
    /// Its row in a table of the characters, then the pairs, then the symbols; or 0 if it is none of those.
    pub(super) row: u32,
}

impl Item {
    #[inline(always)]
    pub(super) fn new(op: Op, at: u32) -> Self {
        let row = match op {
            Op::Char(byte) => usize::from(byte),
            Op::Pair(pair) => 256 + usize::from(pair),
            Op::Symbol(symbol) => 256 + PAIRS.len() + symbol.index(),
            _ => 0,
        };
        Self { op, at, row: row as u32 }
    }
}

pub(super) struct Compiled<'a> {
    pub(super) items: Vec<Item>,
    pub(super) sections: Vec<Range<u32>>,
    pub(super) program: Vec<SectionNumber>,
    pub(super) symbols: Symbols<'a>,
    pub(super) pool: Pool,
}

struct Compiler<'a, 'f> {
    web: &'a Web,
    findings: &'f mut Findings,
    out: Compiled<'a>,
}

pub(super) fn compile<'a>(
    web: &'a Web,
    options: &'a Options,
    findings: &mut Findings,
) -> Compiled<'a> {
    let definitions = web.sections.iter().flat_map(|section| &section.definitions);
    let parts = definitions.map(|it| &it.tokens).chain(web.code().map(|(_, code)| &code.tokens));
    let items = Vec::with_capacity(parts.map(Vec::len).sum());
    let (symbols, pool) = (Symbols::new(web.source.text(), options), Pool::new());
    let out = Compiled { items, sections: Vec::new(), program: web.unnamed(), symbols, pool };
    let mut compiler = Compiler { web, findings, out };
    for section in &web.sections {
        for definition in
            section.definitions.iter().filter(|definition| definition.kind == DefinitionKind::Macro)
        {
            compiler.define(definition);
        }
        let code = section.code.as_ref().map_or(&[][..], |code| &code.tokens);
        let range = compiler.items(significant(code), false);
        compiler.out.sections.push(range);
    }
    compiler.out
}

impl<'a> Compiler<'a, '_> {
    fn items(&mut self, tokens: impl Iterator<Item = Token>, has_parameter: bool) -> Range<u32> {
        let start = self.out.items.len() as u32;
        for Token { kind, span } in tokens {
            let text = self.web.source.slice(span);
            let is_ordinary =
                (kind == Kind::Identifier) | (kind == Kind::Symbol) | (kind == Kind::Number);
            let op = match (kind, text) {
                (_, &[byte]) if is_ordinary & (byte > b'#') => Op::Char(byte),
                (Kind::Identifier, _) | (Kind::String, [b'"', ..]) => Op::Symbol(self.symbol(span)),
                (Kind::Number, _) => {
                    self.out.items.extend(
                        text.iter()
                            .zip(span.start..)
                            .map(|(&byte, at)| Item::new(Op::Char(byte), at)),
                    );
                    continue;
                }
                (Kind::String, _) => {
                    let openings = text
                        .iter()
                        .zip(span.start..)
                        .filter(|&(&byte, _)| byte == b'\'')
                        .step_by(2);
                    self.out.items.extend(openings.map(|(_, at)| Item::new(Op::String, at)));
                    continue;
                }
                (Kind::Exponent, _) => Op::Char(b'E'),
                (Kind::Symbol, b"#") if has_parameter => Op::Parameter,
                (Kind::Verbatim, _) => Op::Verbatim,
                (Kind::Control(control), _) => Op::Control(control),
                (Kind::Name(name), _) => Op::Use(name),
                _ => punctuation(text),
            };
            self.out.items.push(Item::new(op, span.start));
        }
        start..self.out.items.len() as u32
    }

    fn symbol(&mut self, span: Span) -> Symbol {
        self.out.symbols.find(span).unwrap_or_else(|| self.new_symbol(span))
    }

    #[inline(never)]
    fn new_symbol(&mut self, span: Span) -> Symbol {
        let source = &self.web.source;
        let text = source.slice(span);
        if text[0] == b'"' {
            let number = self.out.pool.add(text).unwrap_or_else(|| {
                self.error(
                    span,
                    &format!("a pool string holds at most {} characters", pool::LONGEST),
                );
                0
            });
            return self.out.symbols.add(span, Meaning::Number(number));
        }
        let symbol = self.out.symbols.add(span, Meaning::Identifier);
        if let Some(other) = self.out.symbols.claim(text, symbol) {
            let other = self.out.symbols[other].span;
            let message = format!(
                "`{}` cannot be told from `{}` in the tangled program",
                source.string(span),
                source.string(other)
            );
            self.findings.error(|| {
                source
                    .error(span, message)
                    .with_label(source.label(other, "the other is first used here"))
            });
        }
        symbol
    }

    fn error(&mut self, span: Span, message: &str) {
        self.findings.error(|| self.web.source.error(span, message));
    }

    fn define(&mut self, definition: &Definition) {
        let mut tokens = Vec::with_capacity(definition.tokens.len());
        tokens.extend(significant(&definition.tokens));
        let text = |index| {
            tokens.get(index).map_or(&[][..], |token: &Token| self.web.source.slice(token.span))
        };
        let head: [&[u8]; 5] = std::array::from_fn(text);
        let (length, brackets) = match head {
            [[_, _, ..], b"=" | b"==", ..] => (2, None),
            [[_, _, ..], b"(", b"#", b")", b"=="] => (5, Some(*b"()")),
            [[_, _, ..], b"[" | b"(.", b"#", b"]" | b".)", b"=="] => (5, Some(*b"[]")),
            _ => (0, None),
        };
        if length == 0 || tokens[0].kind != Kind::Identifier {
            let error = || {
                let error =
                    self.web.source.error(definition.span, "this is not the definition of a macro");
                error.with_note("write `@d name = number`, `@d name == text` or `@d name(#) == text`, with a name of two or more characters")
            };
            return self.findings.error(error);
        }
        let is_numeric = head[1] == b"=";
        let symbol = self.declare(tokens[0].span, is_numeric);
        let body = self.items(tokens[length..].iter().copied(), brackets.is_some());
        self.out.symbols[symbol].meaning = match brackets {
            _ if is_numeric => Meaning::Number(self.evaluate(body, tokens[0].span)),
            Some(brackets) if !self.is_balanced(body.clone(), brackets) => {
                Meaning::Macro { body: 0..0, brackets: Some(brackets) }
            }
            _ => Meaning::Macro { body, brackets },
        };
    }

    fn declare(&mut self, span: Span, is_numeric: bool) -> Symbol {
        let source = &self.web.source;
        let text = source.slice(span);
        let Some(symbol) = self.out.symbols.find(span) else {
            return self.out.symbols.add(span, Meaning::Number(0));
        };
        let entry = &self.out.symbols[symbol];
        let fault = match entry.meaning {
            Meaning::Identifier => is_numeric.then_some("is used before its numeric definition"),
            _ => Some("is defined twice"),
        };
        if let Some(fault) = fault {
            let error = || source.error(span, format!("`{}` {fault}", source.string(span)));
            self.findings
                .error(|| error().with_label(source.label(entry.span, "it is first met here")));
        }
        self.out.symbols.release(text);
        symbol
    }

    fn is_balanced(&mut self, body: Range<u32>, [open, close]: [u8; 2]) -> bool {
        let mut unclosed = Vec::new();
        let stray = self.out.items[body.start as usize..].iter().find(|item| {
            unclosed.extend((item.op == Op::Char(open)).then_some(item.at));
            item.op == Op::Char(close) && unclosed.pop().is_none()
        });
        let Some(at) = stray.map(|item| item.at).or(unclosed.pop()) else {
            return true;
        };
        self.error(Span { start: at, end: at + 1 }, "this bracket has no partner within the macro");
        false
    }

    fn evaluate(&mut self, body: Range<u32>, name: Span) -> i64 {
        let items = self.out.items.split_off(body.start as usize);
        let (mut sum, mut sign, mut rest) = (0_i64, 1, &items[..]);
        while let [item, after @ ..] = rest {
            let (term, after) = match item.op {
                Op::Char(b'+' | b'-') => (None, after),
                Op::Char(b'0'..=b'9') => number(rest, 10),
                Op::Control(Control::Octal) => number(after, 8),
                Op::Control(Control::Hex) => number(after, 16),
                Op::Symbol(symbol)
                    if let Meaning::Number(value) = self.out.symbols[symbol].meaning =>
                {
                    (Some(value), after)
                }
                _ => {
                    self.error(
                        Span { start: item.at, end: item.at + 1 },
                        "a numeric macro can only add and subtract numbers; `==` defines a text",
                    );
                    return 0;
                }
            };
            match term {
                Some(term) => (sum, sign) = (sum.saturating_add(sign * term), 1),
                None if item.op == Op::Char(b'-') => sign = -sign,
                None => {}
            }
            rest = after;
        }
        if sum.unsigned_abs() >= 1 << 30 {
            self.error(name, "the value of a numeric macro must be less than 2^30 in size");
            return 0;
        }
        sum
    }
}

fn significant(tokens: &[Token]) -> impl Iterator<Item = Token> {
    use Control::{CheckSum, ForceLine, Hex, Join, MetaClose, MetaOpen, Octal};
    let mut in_comment = false;
    tokens.iter().copied().filter(move |&Token { kind, .. }| {
        if !in_comment & matches!(kind, Kind::Identifier | Kind::Number | Kind::Symbol) {
            return true;
        }
        match kind {
            Kind::CommentOpen | Kind::CommentClose => {
                in_comment = kind == Kind::CommentOpen;
                false
            }
            Kind::Control(Octal | Hex | CheckSum | MetaOpen | MetaClose | Join | ForceLine) => {
                !in_comment
            }
            Kind::Control(_) | Kind::Entry(_) | Kind::TexBox => false,
            _ => !in_comment,
        }
    })
}

pub(super) const PAIRS: [&[u8; 2]; 6] = [b":=", b"<>", b"<=", b">=", b"==", b".."];

fn punctuation(text: &[u8]) -> Op {
    let pair = |text: &[u8]| {
        PAIRS
            .iter()
            .position(|pair| *pair == text)
            .map_or(Op::Char(text[0]), |at| Op::Pair(at as u8))
    };
    match text {
        b"(*" => Op::Control(Control::MetaOpen),
        b"*)" => Op::Control(Control::MetaClose),
        b"(." => Op::Char(b'['),
        b".)" => Op::Char(b']'),
        [0o30] => pair(b":="),
        [0o32] => pair(b"<>"),
        [0o34] => pair(b"<="),
        [0o35] => pair(b">="),
        [0o36] => pair(b"=="),
        _ => pair(text),
    }
}

pub(super) fn digit(op: Op, radix: u32) -> Option<i64> {
    let Op::Char(byte @ (b'0'..=b'9' | b'A'..=b'F')) = op else {
        return None;
    };
    char::from(byte).to_digit(radix).map(i64::from)
}

fn number(mut items: &[Item], radix: u32) -> (Option<i64>, &[Item]) {
    let mut value = 0_i64;
    while let Some(digit) = items.first().and_then(|item| digit(item.op, radix)) {
        value = (value * i64::from(radix) + digit).min(1 << 40);
        items = &items[1..];
    }
    (Some(value), items)
}
