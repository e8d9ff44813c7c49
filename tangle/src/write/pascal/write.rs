// Tangled from web/tangle/write/pascal/write.web.

use std::hint::select_unpredictable;

#[derive(Clone, Copy)]
pub(super) enum Atom<'a> {
    /// Needs a space after another word or a number.
    Word(&'a [u8]),
    /// One character of punctuation.
    Mark(u8),
    /// A string, or any other text that may touch what is next to it.
    Text(&'a [u8]),
    /// The rest of a real number, which must touch what comes before.
    Fraction(&'a [u8]),
    Value(i64),
    /// Plus or minus one.
    Sign(i64),
    /// The next atom follows with no space and no break.
    Glue,
    Newline,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Packed,
    Traced,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Trace {
    pub(super) at: u32,
    pub(super) call: Option<u32>,
}

pub(super) struct TwoNumbers;

#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Ready {
    padded: [u8; Self::ROOM + 2],
    length: u8,
    is_word: bool,
    ends_statement: bool,
    depends: bool,
    /// Whether an atom that depends is ready when this one is just after it, and just before it.
    may_follow: bool,
    may_lead: bool,
}

impl Ready {
    const ROOM: usize = 24;
    /// Stands for whatever must go the slow way.
    pub(super) const NOT: Self = Self {
        padded: [b' '; Self::ROOM + 2],
        length: 0,
        is_word: false,
        ends_statement: false,
        depends: false,
        may_follow: false,
        may_lead: false,
    };

    pub(super) fn new(atom: Atom) -> Self {
        let mut digits = itoa::Buffer::new();
        let text = match &atom {
            Atom::Word(text) if text.len() < Self::ROOM => *text,
            Atom::Mark(byte) => std::slice::from_ref(byte),
            Atom::Text(pair @ [_, _]) => *pair,
            Atom::Value(value @ 0..) => digits.format(*value).as_bytes(),
            _ => return Self::NOT,
        };
        let mut padded = Self::NOT.padded;
        padded[1..=text.len()].copy_from_slice(text);
        let is_constant = matches!(atom, Atom::Value(_));
        let depends = is_constant || matches!(text, b"+" | b"-" | b".");
        Self {
            padded,
            length: text.len() as u8,
            is_word: is_constant || matches!(atom, Atom::Word(_)),
            ends_statement: text == b";",
            depends,
            may_follow: !depends && !text.eq_ignore_ascii_case(b"e"),
            may_lead: !matches!(text, b"*" | b"/"),
        }
    }
}

#[derive(Clone, Copy)]
struct Sum {
    value: i64,
    /// What is written before it if it is not negative.
    prefix: &'static [u8],
}

#[derive(Clone, Copy)]
enum State {
    AfterMark,
    AfterWord,
    Glued,
    Sign(i64),
    Sum(Sum),
    SumAndSign(Sum, i64),
    SumAndTerm(Sum, i64),
}

fn is_product(text: &[u8]) -> bool {
    matches!(text, b"*" | b"/" | b"div" | b"mod" | b"DIV" | b"MOD")
}

const WIDTH: usize = 72;

pub(super) struct Writer {
    pub(super) style: Style,
    out: Vec<u8>,
    line: usize,
    /// The latest place where a break is allowed.
    breakable: usize,
    /// The place after the latest `;` or `}`, or 0 if that was before the latest break.
    statement_end: usize,
    state: State,
    /// Whether the latest sign was a minus, which a sum of zero keeps.
    is_minus: bool,
    traces: Vec<(u32, Trace)>,
}

pub(super) struct LastLine {
    pub(super) start: usize,
    /// Its text, and where in it a statement ends.
    pub(super) state: (Vec<u8>, Option<usize>),
}

impl Writer {
    pub(super) fn new(style: Style, room: usize) -> Self {
        let (out, traces) = (Vec::with_capacity(room), Vec::new());
        Self {
            style,
            out,
            line: 0,
            breakable: 0,
            statement_end: 0,
            state: State::AfterMark,
            is_minus: false,
            traces,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.out.len()
    }

    #[inline]
    pub(super) fn put(&mut self, atom: Atom, trace: Trace) -> Result<(), TwoNumbers> {
        let is_traced = self.style == Style::Traced;
        match atom {
            Atom::Sign(sign) if is_traced => {
                self.text(atom, if sign < 0 { b"-" } else { b"+" }, trace)
            }
            Atom::Value(value) if is_traced => self.state = self.factor(value, trace),
            Atom::Sign(sign) => self.sign(sign),
            Atom::Value(value) => return self.value(value, trace),
            Atom::Glue => self.state = State::Glued,
            Atom::Newline => self.newline(trace),
            Atom::Mark(byte) => self.text(atom, &[byte], trace),
            Atom::Word(text) | Atom::Text(text) | Atom::Fraction(text) => {
                self.text(atom, text, trace)
            }
        }
        Ok(())
    }

    fn text(&mut self, atom: Atom, text: &[u8], trace: Trace) {
        let is_fraction = matches!(atom, Atom::Fraction(_));
        if !matches!(self.state, State::AfterMark | State::AfterWord | State::Glued) {
            self.release(is_fraction || !matches!(atom, Atom::Text(_)) && is_product(text));
        }
        if !is_fraction && !matches!(self.state, State::Glued) {
            self.breakable = self.out.len();
        }
        if matches!((self.state, atom), (State::AfterWord, Atom::Word(_))) {
            self.out.push(b' ');
        }
        self.note(trace);
        self.append(text);
        if matches!(atom, Atom::Mark(b';' | b'}')) {
            self.breakable = self.out.len();
            self.statement_end = self.breakable;
        }
        self.state = if is_fraction || matches!(atom, Atom::Word(_)) {
            State::AfterWord
        } else {
            State::AfterMark
        };
    }

    fn note(&mut self, trace: Trace) {
        if self.style == Style::Traced {
            self.traces.push((self.out.len() as u32, trace));
        }
    }

    fn append(&mut self, text: &[u8]) {
        self.out.extend_from_slice(text);
        if self.out.len() - self.line > WIDTH && self.style == Style::Packed {
            self.break_line();
        }
    }

    /// Writes atoms up to the first that is not ready, and says how many that was.
    #[inline]
    pub(super) fn put_ready<'r>(&mut self, mut atoms: impl Iterator<Item = &'r Ready>) -> usize {
        let mut atom = atoms.next().unwrap_or(&Ready::NOT);
        match self.state {
            State::AfterMark | State::AfterWord => {}
            State::Glued => return 0,
            _ if atom.may_follow => {
                self.release(is_product(&atom.padded[1..=usize::from(atom.length)]))
            }
            _ => return 0,
        }
        let mut after_word = matches!(self.state, State::AfterWord);
        let mut may_lead = !matches!(self.out.last(), Some(b'*' | b'/'));
        let mut count = 0;
        loop {
            let next = atoms.next().unwrap_or(&Ready::NOT);
            if (atom.length == 0) | atom.depends & !(may_lead & next.may_follow) {
                break;
            }
            let (start, space) = (self.out.len(), usize::from(after_word & atom.is_word));
            self.out.extend_from_slice(&atom.padded[1 - space..][..Ready::ROOM]);
            self.out.truncate(start + space + usize::from(atom.length));
            self.breakable = start;
            if self.out.len() - self.line > WIDTH {
                self.break_line();
            }
            let end = self.out.len();
            self.breakable = select_unpredictable(atom.ends_statement, end, self.breakable);
            self.statement_end = select_unpredictable(atom.ends_statement, end, self.statement_end);
            (after_word, may_lead, count, atom) = (atom.is_word, atom.may_lead, count + 1, next);
        }
        self.state = if after_word { State::AfterWord } else { State::AfterMark };
        count
    }

    fn sign(&mut self, sign: i64) {
        self.state = match self.state {
            State::Sign(earlier) => State::Sign(earlier * sign),
            State::SumAndSign(sum, earlier) => State::SumAndSign(sum, earlier * sign),
            State::Sum(sum) => State::SumAndSign(sum, sign),
            State::SumAndTerm(sum, term) => {
                State::SumAndSign(Sum { value: sum.value + term, ..sum }, sign)
            }
            _ => {
                self.breakable = self.out.len();
                State::Sign(sign)
            }
        };
        self.is_minus = matches!(self.state, State::Sign(-1) | State::SumAndSign(_, -1));
    }

    fn value(&mut self, value: i64, trace: Trace) -> Result<(), TwoNumbers> {
        let latest = &self.out[self.breakable.min(self.out.len())..];
        let follows_product = is_product(latest.strip_prefix(b" ").unwrap_or(latest));
        self.state = match self.state {
            State::Sign(sign) => State::Sum(Sum { value: sign * value, prefix: b"+" }),
            State::SumAndSign(sum, sign) => State::SumAndTerm(sum, sign * value),
            State::Sum(_) | State::SumAndTerm(..) => return Err(TwoNumbers),
            State::AfterMark | State::AfterWord if !follows_product => {
                (self.breakable, self.is_minus) = (self.out.len(), false);
                let prefix: &[u8] = if matches!(self.state, State::AfterWord) { b" " } else { b"" };
                State::Sum(Sum { value, prefix })
            }
            _ => self.factor(value, trace),
        };
        Ok(())
    }

    fn factor(&mut self, value: i64, trace: Trace) -> State {
        self.note(trace);
        if value < 0 {
            self.append(format!("({value})").as_bytes());
            return State::AfterMark;
        }
        if matches!(self.state, State::AfterWord) {
            self.breakable = self.out.len();
            self.out.push(b' ');
        }
        self.append(itoa::Buffer::new().format(value).as_bytes());
        State::AfterWord
    }

    fn release(&mut self, claims_term: bool) {
        let (sum, sign) = match self.state {
            State::Sign(sign) => (None, Some(sign)),
            State::Sum(sum) => (Some(sum), None),
            State::SumAndSign(sum, sign) => (Some(sum), Some(sign)),
            State::SumAndTerm(sum, term) if claims_term => {
                self.sum(sum);
                (Some(Sum { value: term, prefix: b"+" }), None)
            }
            State::SumAndTerm(sum, term) => (Some(Sum { value: sum.value + term, ..sum }), None),
            _ => return,
        };
        if let Some(sum) = sum {
            self.sum(sum);
            self.state = State::AfterWord;
        }
        if let Some(sign) = sign {
            self.append(if sign < 0 { b"-" } else { b"+" });
            (self.breakable, self.state) = (self.out.len(), State::AfterMark);
        }
    }

    fn sum(&mut self, Sum { value, prefix }: Sum) {
        let is_negative = value < 0 || value == 0 && self.is_minus;
        self.out.extend_from_slice(if is_negative { b"-" } else { prefix });
        self.append(itoa::Buffer::new().format(value.unsigned_abs()).as_bytes());
    }

    fn break_line(&mut self) {
        let end = std::mem::take(&mut self.statement_end);
        let at = if end > 0 && self.out.len() - end <= WIDTH { end } else { self.breakable };
        if at == self.line {
            return;
        }
        if self.out.get(at) == Some(&b' ') {
            self.out[at] = b'\n';
            self.breakable = self.breakable.max(at + 1);
        } else {
            self.out.insert(at, b'\n');
            self.breakable += 1;
        }
        self.line = at + 1;
    }

    fn newline(&mut self, trace: Trace) {
        let is_packed = self.style == Style::Packed;
        self.text(Atom::Text(b""), if is_packed { b"" } else { b" " }, trace);
        while is_packed && self.line < self.out.len() {
            self.breakable = self.out.len();
            self.break_line();
        }
    }

    /// The text, and for each atom in the traced style its offset and trace.
    pub(super) fn finish(mut self) -> (Vec<u8>, Vec<(u32, Trace)>) {
        self.out.push(b'\n');
        (self.out, self.traces)
    }

    pub(super) fn last_line(&self) -> LastLine {
        let statement_end = (self.statement_end > 0).then(|| self.statement_end - self.line);
        LastLine { start: self.line, state: (self.out[self.line..].to_vec(), statement_end) }
    }

    /// Replaces our last line by all that `other` wrote from the offset `start` on.
    pub(super) fn splice(&mut self, other: &Self, start: usize) {
        self.out.truncate(self.line);
        self.out.extend_from_slice(&other.out[start..]);
    }
}

#[cfg(test)]
mod tests {
    use crate::{Reader, tangle};

    fn written(code: &str) -> String {
        let web = Reader::default().read_text("t.web", format!("@ @d neg=-2\n@p {code}"));
        let bytes = tangle(&web, &Default::default()).files.remove(0).bytes;
        String::from_utf8(bytes).unwrap().replace("{1:}", "").replace("{:1}\n", "")
    }

    #[test]
    fn constants_are_added_only_where_it_is_safe() {
        assert_eq!(written("n-8+10"), "n+2");
        assert_eq!(written("n-8+10*y"), "n-8+10*y");
        assert_eq!(written("n div 8+10"), "n div 8+10");
        assert_eq!(written("x*neg - -neg"), "x*(-2)-2");
        assert_eq!(written("1-0.5e-3+@'10"), "1-0.5E-3+8");
    }
}
