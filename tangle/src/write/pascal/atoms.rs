// Tangled from web/tangle/write/pascal/atoms.web.

use super::expand::Expander;
use super::macros::{Compiled, Item, Op, PAIRS, digit};
use super::symbols::Meaning;
use super::write::{Atom, Ready, Style, Trace, Writer};
use crate::model::{Control, SectionNumber};
use crate::source::limits::{self, Excess};

pub(super) struct Gatherer<'g, 'a> {
    expander: &'g mut Expander<'a>,
    writer: &'g mut Writer,
    ready: &'g [Ready],
    ahead: Option<Item>,
    /// The item that began the current atom.
    trace: Trace,
    /// Where each open meta-comment began.
    comments: Vec<u32>,
    scratch: Vec<u8>,
}

pub(super) fn ready_atoms(compiled: &Compiled) -> Vec<Ready> {
    let character = |byte: u8| match byte {
        b'A'..=b'Z' | b'a'..=b'z' => Ready::new(Atom::Word(&[compiled.symbols.cased(byte)])),
        b'0'..=b'9' => Ready::new(Atom::Value((byte - b'0').into())),
        ..=b' ' | b'}'.. => Ready::NOT,
        _ => Ready::new(Atom::Mark(byte)),
    };
    let symbols = compiled.symbols.entries.iter().map(|entry| match entry.meaning {
        Meaning::Identifier => Ready::new(Atom::Word(&entry.spelling)),
        Meaning::Number(value) => Ready::new(Atom::Value(value)),
        Meaning::Macro { .. } => Ready::NOT,
    });
    let pairs = PAIRS.iter().map(|pair| Ready::new(Atom::Text(*pair)));
    (0..=u8::MAX).map(character).chain(pairs).chain(symbols).collect()
}

impl<'g, 'a> Gatherer<'g, 'a> {
    pub(super) fn new(
        expander: &'g mut Expander<'a>,
        writer: &'g mut Writer,
        ready: &'g [Ready],
    ) -> Self {
        let (trace, comments, scratch) = Default::default();
        Self { expander, writer, ready, ahead: None, trace, comments, scratch }
    }

    /// Writes up to the first seam that `stops`, which is shown the section before it, or else to the end.
    pub(super) fn write_until(&mut self, stops: &mut dyn FnMut(SectionNumber, &Writer) -> bool) {
        while let Some(item) = self.next() {
            self.trace = Trace { at: item.at, call: self.expander.call() };
            self.item(item);
            if self.writer.len() > limits::OUTPUT_BYTES {
                return self.expander.give_up(Excess::Bytes, item.at);
            } else if let Op::End(section) = item.op
                && self.expander.is_at_top()
                && self.comments.is_empty()
                && stops(SectionNumber::at(section.get()), self.writer)
            {
                return;
            }
        }
        if let Some(at) = std::mem::take(&mut self.comments).pop() {
            self.expander.error(at, "this meta-comment is still open at the end of the program");
        }
    }

    fn next(&mut self) -> Option<Item> {
        let short_cut = |items: &[Item]| {
            self.writer.put_ready(items.iter().map_while(|item| self.ready.get(item.row as usize)))
        };
        self.ahead.take().or_else(|| self.expander.next(short_cut))
    }

    fn peek(&mut self) -> Option<Op> {
        if self.ahead.is_none() {
            self.ahead = self.expander.next(|_| 0);
        }
        Some(self.ahead?.op)
    }

    /// Takes the next item, if `read` makes something of it.
    fn take<T>(&mut self, read: impl FnOnce(Op) -> Option<T>) -> Option<T> {
        let value = read(self.peek()?)?;
        self.ahead = None;
        Some(value)
    }

    fn put(&mut self, atom: Atom) {
        let is_dropped = !self.comments.is_empty() && self.writer.style == Style::Traced;
        if !is_dropped && self.writer.put(atom, self.trace).is_err() {
            self.expander
                .error(self.trace.at, "two numbers stand together, with no sign between them");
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
            Op::Pair(pair) => self.put(Atom::Text(PAIRS[usize::from(pair)])),
            Op::Symbol(symbol) => self.put(match &compiled.symbols[symbol].meaning {
                Meaning::Number(value) => Atom::Value(*value),
                _ => Atom::Word(&compiled.symbols[symbol].spelling),
            }),
            Op::String | Op::Verbatim => self.quotation(item),
            Op::Control(control) => self.control(control),
            Op::Begin(section) => self.mark(Some(SectionNumber::at(section.get())), None),
            Op::End(section) => self.mark(None, Some(SectionNumber::at(section.get()))),
            Op::Parameter | Op::Use(_) => unreachable!("the expander replaces these"),
        }
    }

    fn quotation(&mut self, Item { op, at, .. }: Item) {
        let mut bytes = self.expander.web.source.text()[at as usize..].iter();
        while let Some(&byte) = bytes.next()
            && (byte != b'@' || bytes.next() == Some(&b'@'))
        {
            self.scratch.push(byte);
            if op == Op::String && byte == b'\'' && self.scratch.len() > 1 {
                break;
            }
        }
        self.put_scratch(|text| Atom::Text(text));
        if op == Op::String && self.peek() == Some(Op::String) {
            self.put(Atom::Glue);
        }
    }

    fn character(&mut self, byte: u8) {
        match byte {
            b'0'..=b'9' => self.number(i64::from(byte - b'0'), 10),
            b'+' => self.put(Atom::Sign(1)),
            b'-' => self.put(Atom::Sign(-1)),
            b'.' if self.take(|op| (op == Op::Char(b'.')).then_some(())).is_some() => {
                self.put(Atom::Text(b".."))
            }
            b'.' if self.peek().is_some_and(|next| digit(next, 10).is_some()) => {
                self.fraction(b".")
            }
            b'A'..=b'Z' | b'a'..=b'z' => {
                self.put(Atom::Word(&[self.expander.compiled.symbols.cased(byte)]))
            }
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
        if radix == 10 && matches!(self.peek(), Some(Op::Char(b'e' | b'E'))) {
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
            Control::Join => {
                [Atom::Fraction(b""), Atom::Glue].into_iter().for_each(|atom| self.put(atom))
            }
            Control::ForceLine => self.put(Atom::Newline),
            Control::MetaOpen => {
                let [open, _] = self.brackets();
                self.comments.push(self.trace.at);
                self.put(Atom::Mark(open));
            }
            Control::MetaClose if self.comments.pop().is_none() => {
                self.expander.error(self.trace.at, "this closes no meta-comment")
            }
            Control::MetaClose if !is_traced => self.put(Atom::Mark(self.brackets()[1])),
            _ => {}
        }
    }

    fn brackets(&self) -> [u8; 2] {
        if self.comments.is_empty() { *b"{}" } else { *b"[]" }
    }

    fn mark(&mut self, begins: Option<SectionNumber>, ends: Option<SectionNumber>) {
        let [open, close] = self.brackets();
        for (delimiter, section) in [(open, begins), (b':', ends), (close, None)] {
            self.scratch.push(delimiter);
            if let Some(section) = section {
                self.scratch
                    .extend_from_slice(itoa::Buffer::new().format(section.get()).as_bytes());
            }
        }
        if self.writer.style == Style::Traced {
            self.scratch.fill(b' ');
        }
        self.put_scratch(|text| Atom::Text(text));
    }
}
