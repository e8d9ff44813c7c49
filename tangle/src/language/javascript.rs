// Tangled from web/tangle/language/javascript.web.

use super::cursor::{Class, Cursor, Found, is_word, run};

#[derive(Clone, Copy, Default, PartialEq)]
enum Last {
    #[default]
    Operator,
    Operand,
    /// A section name, which is an operand unless it ends its line.
    Name,
    Dot,
    /// A word such as `if`, whose parentheses are no operand.
    Condition,
}

#[derive(Default)]
pub(super) struct Script {
    last: Last,
    /// What stood before each open parenthesis.
    parentheses: Vec<Last>,
}

impl Script {
    pub(super) fn saw(&mut self, class: Class, text: &[u8]) {
        self.last = match (class, text) {
            (Class::Space, b"\n") if self.last == Last::Name => Last::Operator,
            (Class::Space | Class::Comment, _) => self.last,
            (Class::Symbol, b"(") => {
                self.parentheses.push(self.last);
                Last::Operator
            }
            (Class::Symbol, b")") if self.parentheses.pop() == Some(Last::Condition) => {
                Last::Operator
            }
            (Class::Symbol, b")" | b"]") => Last::Operand,
            (Class::Symbol, b".") => Last::Dot,
            (Class::Symbol, _) => Last::Operator,
            _ if self.last == Last::Dot => Last::Operand,
            (_, b"if" | b"while" | b"for" | b"with") => Last::Condition,
            (
                _,
                b"await" | b"case" | b"delete" | b"do" | b"else" | b"in" | b"instanceof" | b"new",
            ) => Last::Operator,
            (_, b"of" | b"return" | b"throw" | b"typeof" | b"void" | b"yield") => Last::Operator,
            _ => Last::Operand,
        };
    }

    pub(super) fn saw_name(&mut self) {
        self.last = Last::Name;
    }

    pub(super) fn token(&self, cursor: &mut Cursor) -> Option<Found> {
        let rest = cursor.rest();
        match rest {
            [b'`', ..] => return Some(Found::Template(*b"{}")),
            [b'/', next, ..] if !b"/*".contains(next) => {}
            _ => return None,
        }
        let divides = match cursor.before().trim_ascii_end() {
            [.., b'+', b'+'] | [.., b'-', b'-'] => true,
            [.., operand, b'!'] => is_word(*operand) || b")]".contains(operand),
            [.., b'}'] => rest[1] == b'>',
            _ => matches!(self.last, Last::Operand | Last::Name) || cursor.before().ends_with(b"<"),
        };
        let length = if divides { None } else { expression_length(rest) };
        Some(Found::Token(Class::String, length?))
    }
}

fn expression_length(text: &[u8]) -> Option<usize> {
    const LONGEST: usize = 4096;
    let (mut at, mut is_in_class) = (1, false);
    while at < LONGEST {
        match *text.get(at)? {
            b'\n' => break,
            b'\\' => at += 1,
            bracket @ (b'[' | b']') => is_in_class = bracket == b'[',
            b'/' if !is_in_class => return Some(at + 1 + run(&text[at + 1..], is_word)),
            _ => {}
        }
        at += 1;
    }
    None
}
