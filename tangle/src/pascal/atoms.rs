// Tangled from web/tangle/pascal/atoms.web.

use super::expand::Expander;
use super::macros::{Item, Op, digit};
use super::symbols::Meaning;
use super::write::{Atom, Style, Trace, Writer};
use crate::limits::{self, Excess};
use crate::scanner::unescaped;
use crate::token::Control;

struct Gatherer<'g, 'a> {
    expander: &'g mut Expander<'a>,
    writer: &'g mut Writer,
    ahead: Option<(Item, Option<u32>)>,
    /// The item that began the current atom.
    trace: Trace,
    /// Where each open meta-comment began.
    comments: Vec<u32>,
    scratch: Vec<u8>,
}

pub(super) fn write(expander: &mut Expander, writer: &mut Writer) {
    let (trace, comments, scratch) = Default::default();
    let mut gatherer = Gatherer { expander, writer, ahead: None, trace, comments, scratch };
    gatherer.advance();
    while let Some((item, call)) = gatherer.advance() {
        gatherer.trace = Trace { at: item.at, call };
        gatherer.item(item);
        if gatherer.writer.len() > limits::OUTPUT_BYTES {
            return gatherer.expander.give_up(Excess::Bytes, item.at);
        }
    }
    if let Some(&at) = gatherer.comments.last() {
        gatherer.expander.error(at, "this meta-comment is still open at the end of the program");
    }
}

impl Gatherer<'_, '_> {
    fn advance(&mut self) -> Option<(Item, Option<u32>)> {
        let next = self.expander.next().map(|item| (item, self.expander.call()));
        std::mem::replace(&mut self.ahead, next)
    }

    /// Takes the next item, if `read` makes something of it.
    fn take<T>(&mut self, read: impl FnOnce(Op) -> Option<T>) -> Option<T> {
        let value = read(self.ahead?.0.op)?;
        self.advance();
        Some(value)
    }

    fn put(&mut self, atom: Atom) {
        let is_dropped = !self.comments.is_empty() && self.writer.style == Style::Traced;
        if !is_dropped && self.writer.put(atom, self.trace).is_err() {
            self.expander.error(self.trace.at, "two numbers stand together, with no sign between them");
        }
    }

    /// Puts the text that has been gathered in `scratch`.
    fn put_scratch(&mut self, atom: impl for<'t> FnOnce(&'t [u8]) -> Atom<'t>) {
        let mut text = std::mem::take(&mut self.scratch);
        self.put(atom(&text));
        text.clear();
        self.scratch = text;
    }

    fn item(&mut self, item: Item) {
        let compiled = self.expander.compiled;
        match item.op {
            Op::Char(byte) => self.character(byte),
            Op::Pair(pair) => self.put(Atom::Text(&pair)),
            Op::Symbol(symbol) => self.put(match &compiled.symbols[symbol].meaning {
                Meaning::Number(value) => Atom::Value(*value),
                _ => Atom::Word(&compiled.symbols[symbol].spelling),
            }),
            Op::String(length) | Op::Verbatim(length) => {
                let text = self.expander.web.source.text();
                for run in unescaped(text, item.at as usize..(item.at + length) as usize) {
                    self.scratch.extend_from_slice(&text[run]);
                }
                self.put_scratch(|text| Atom::Text(text));
                if matches!((item.op, self.ahead), (Op::String(_), Some((Item { op: Op::String(_), .. }, _)))) {
                    self.put(Atom::Glue);
                }
            }
            Op::Control(control) => self.control(control),
            Op::Begin(section) => self.mark(format_args!("{section}:")),
            Op::End(section) => self.mark(format_args!(":{section}")),
            Op::Parameter | Op::Use(_) => unreachable!("the expander replaces these"),
        }
    }

    fn character(&mut self, byte: u8) {
        match byte {
            b'0'..=b'9' => self.number(i64::from(byte - b'0'), 10),
            b'+' => self.put(Atom::Sign(1)),
            b'-' => self.put(Atom::Sign(-1)),
            b'.' if self.take(|op| (op == Op::Char(b'.')).then_some(())).is_some() => self.put(Atom::Text(b"..")),
            b'.' if self.ahead.is_some_and(|(next, _)| digit(next.op, 10).is_some()) => self.fraction(b"."),
            b'A'..=b'Z' | b'a'..=b'z' => self.put(Atom::Word(&[self.expander.compiled.symbols.cased(byte)])),
            0o4 => self.put(Atom::Word(b"and")),
            0o5 => self.put(Atom::Word(b"not")),
            0o6 => self.put(Atom::Word(b"in")),
            0o37 => self.put(Atom::Word(b"or")),
            b'!'..=b'|' => self.put(Atom::Mark(byte)),
            _ => self.expander.error(self.trace.at, "this character cannot stand in Pascal code"),
        }
    }

    fn number(&mut self, mut value: i64, radix: u32) {
        let limit = if radix == 10 { 214_748_364 } else { 1 << 30 };
        while let Some(digit) = self.take(|op| digit(op, radix)) {
            if value >= limit {
                self.expander.error(self.trace.at, "this constant is too large");
            } else {
                value = value * i64::from(radix) + digit;
            }
        }
        self.put(Atom::Value(value));
        if radix == 10 && self.ahead.is_some_and(|(next, _)| matches!(next.op, Op::Char(b'e' | b'E'))) {
            self.fraction(b"");
        }
    }

    fn fraction(&mut self, start: &[u8]) {
        self.scratch.extend_from_slice(start);
        loop {
            let after_e = self.scratch.last() == Some(&b'E');
            let next = self.take(|op| match op {
                Op::Char(byte @ (b'0'..=b'9' | b'E' | b'e')) => Some(byte.to_ascii_uppercase()),
                Op::Char(sign @ (b'+' | b'-')) if after_e => Some(sign),
                _ => None,
            });
            let Some(byte) = next else { break };
            self.scratch.push(byte);
        }
        self.put_scratch(|text| Atom::Fraction(text));
    }

    fn control(&mut self, control: Control) {
        let is_traced = self.writer.style == Style::Traced;
        match control {
            Control::Octal => self.number(0, 8),
            Control::Hex => self.number(0, 16),
            Control::CheckSum => self.put(Atom::Value(self.expander.compiled.pool.check_sum)),
            Control::Join => [Atom::Fraction(b""), Atom::Glue].into_iter().for_each(|atom| self.put(atom)),
            Control::ForceLine => self.put(Atom::Newline),
            Control::MetaOpen => {
                let [open, _] = self.brackets();
                self.comments.push(self.trace.at);
                self.put(Atom::Mark(open));
            }
            Control::MetaClose if self.comments.pop().is_none() => self.expander.error(self.trace.at, "this closes no meta-comment"),
            Control::MetaClose if !is_traced => self.put(Atom::Mark(self.brackets()[1])),
            _ => {}
        }
    }

    fn brackets(&self) -> [u8; 2] {
        if self.comments.is_empty() { *b"{}" } else { *b"[]" }
    }

    fn mark(&mut self, text: std::fmt::Arguments) {
        use std::io::Write;
        if self.writer.style == Style::Packed {
            let [open, close] = self.brackets().map(char::from);
            write!(self.scratch, "{open}{text}{close}").expect("a vector takes any bytes");
        } else {
            self.scratch.push(b' ');
        }
        self.put_scratch(|text| Atom::Text(text));
    }
}
