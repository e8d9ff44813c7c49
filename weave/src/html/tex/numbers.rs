// Tangled from web/weave/html/tex/numbers.web.

use std::time::{SystemTime, UNIX_EPOCH};

use super::fonts::Ems;
use super::meaning::{Meaning, Operation, Unit};
use super::state::Translator;
use super::token::{Name, Token};

#[rustfmt::skip]
const POINTS: [(&str, f64); 15] = [
    ("pt", 1.0), ("em", 10.0), ("ex", 4.3), ("in", 72.27), ("pc", 12.0), ("cm", 28.45),
    ("mm", 2.845), ("bp", 1.004), ("dd", 1.07), ("cc", 12.84), ("mu", 10.0 / 18.0),
    ("sp", 1.0 / 65536.0), ("filll", 0.0), ("fill", 0.0), ("fil", 0.0),
];

impl Translator<'_> {
    pub(super) fn peek_nonblank(&mut self) -> Option<Meaning> {
        let (token, meaning) = self.next_nonblank()?;
        self.input.push(token);
        Some(meaning)
    }

    fn next_if<T>(&mut self, accept: impl FnOnce(Token) -> Option<T>) -> Option<T> {
        let (token, _) = self.next()?;
        let accepted = accept(token);
        if accepted.is_none() {
            self.input.push(token);
        }
        accepted
    }

    pub(super) fn keyword(&mut self, word: &str) -> bool {
        self.peek_nonblank();
        let mut seen = Vec::new();
        let found = word.chars().all(|wanted| {
            seen.extend(self.next().map(|(token, _)| token));
            matches!(seen.last(), Some(Token::Char(c)) if c.eq_ignore_ascii_case(&wanted))
        }) && seen.len() == word.len();
        if !found {
            self.push(&seen);
        }
        found
    }

    fn optional_space(&mut self) {
        self.next_if(|token| (token == Token::Space).then_some(()));
    }

    fn factor(&mut self, fractional: bool) -> (f64, bool) {
        let mut sign = 1.0;
        let (size, is_length) = loop {
            let Some((token, meaning)) = self.next_nonblank() else {
                return (0.0, true);
            };
            match (token, &meaning) {
                (Token::Char('+'), _) => {}
                (Token::Char('-'), _) => sign = -sign,
                (Token::Char('\''), _) => break (self.digits(8, false), false),
                (Token::Char('"'), _) => break (self.digits(16, false), false),
                (Token::Char('`'), _) => break (self.character_code(), false),
                (_, Meaning::Slot(code)) => break (*code as f64, false),
                (_, Meaning::Register(unit, _)) => {
                    break (self.value(token, &meaning), *unit != Unit::Count);
                }
                _ => {
                    self.input.push(token);
                    break (self.digits(10, fractional), false);
                }
            }
        };
        (sign * size, is_length)
    }

    fn digits(&mut self, base: u32, fractional: bool) -> f64 {
        let digit = |token| match token {
            Token::Char(c) if !c.is_ascii_lowercase() => c.to_digit(base).map(f64::from),
            _ => None,
        };
        let (mut value, mut place) = (0.0, 1.0);
        while let Some(digit) = self.next_if(digit) {
            value = (value * f64::from(base) + digit).min(f64::from(i32::MAX));
        }
        if fractional
            && self.next_if(|t| matches!(t, Token::Char('.' | ',')).then_some(())).is_some()
        {
            while let Some(digit) = self.next_if(digit) {
                place /= 10.0;
                value += digit * place;
            }
        }
        self.optional_space();
        value
    }

    fn character_code(&mut self) -> f64 {
        let token = Vec::from_iter(self.raw());
        let code = self.spell(&token).chars().last().map_or(0, u32::from);
        self.optional_space();
        f64::from(code)
    }

    fn points(&mut self) -> f64 {
        let (factor, is_length) = self.factor(true);
        if is_length {
            return factor;
        }
        if let Some(Meaning::Register(..)) = self.peek_nonblank() {
            return factor * self.factor(false).0;
        }
        self.keyword("true");
        let unit = POINTS.iter().find(|(name, _)| self.keyword(name));
        self.optional_space();
        factor * unit.map_or(1.0, |unit| unit.1)
    }

    pub(super) fn quantity(&mut self, unit: Unit) -> f64 {
        let amount = match unit {
            Unit::Count => self.factor(false).0,
            Unit::Tokens => 0.0,
            Unit::Length | Unit::Glue => self.points(),
        };
        for word in ["plus", "minus"] {
            if unit == Unit::Glue && self.keyword(word) {
                self.points();
            }
        }
        amount.clamp(f64::from(i32::MIN), f64::from(i32::MAX))
    }

    pub(super) fn integer(&mut self) -> i64 {
        self.quantity(Unit::Count) as i64
    }

    pub(super) fn assigned_integer(&mut self) -> i64 {
        self.keyword("=");
        self.integer()
    }

    pub(super) fn length(&mut self) -> Ems {
        Ems(self.quantity(Unit::Length) / 10.0)
    }

    fn register(&mut self, token: Token, meaning: &Meaning) -> Option<((Name, i64), Unit)> {
        let (Token::Command(name), &Meaning::Register(unit, operands)) = (token, meaning) else {
            return None;
        };
        let number = if operands > 0 { self.nested(Self::integer) } else { 0 };
        if operands > 1 {
            self.next_nonblank();
        }
        Some(((name, number), unit))
    }

    fn value(&mut self, token: Token, meaning: &Meaning) -> f64 {
        let key = self.register(token, meaning);
        key.and_then(|(key, _)| self.memory.registers.get(&key).copied()).unwrap_or(0.0)
    }

    pub(super) fn set_register(&mut self, token: Token, meaning: &Meaning) -> Option<()> {
        let (key, unit) = self.register(token, meaning)?;
        self.keyword("=");
        if unit == Unit::Tokens {
            let tokens = self.group()?;
            self.memory.token_lists.insert(key, tokens);
            return Some(());
        }
        let value = self.quantity(unit);
        self.memory.registers.insert(key, value);
        Some(())
    }

    pub(super) fn arithmetic(&mut self, operation: Operation) -> Option<()> {
        let (token, meaning) = self.next_nonblank()?;
        let (key, unit) = self.register(token, &meaning)?;
        self.keyword("by");
        let old = self.memory.registers.get(&key).copied().unwrap_or(0.0);
        let new = match operation {
            Operation::Advance => old + self.quantity(unit),
            Operation::Multiply => old * self.quantity(Unit::Count),
            Operation::Divide => old / self.quantity(Unit::Count),
        };
        let new = if unit == Unit::Count { new.trunc() } else { new };
        (new.abs() <= f64::from(i32::MAX)).then(|| self.memory.registers.insert(key, new))?;
        Some(())
    }

    pub(super) fn the(&mut self) -> Option<()> {
        let text = match self.peek_nonblank()? {
            Meaning::Register(Unit::Count, _) | Meaning::Slot(_) => self.integer().to_string(),
            Meaning::Register(Unit::Length | Unit::Glue, _) => format!("{:?}pt", self.points()),
            meaning @ Meaning::Register(Unit::Tokens, _) => {
                let token = self.raw()?;
                let (key, _) = self.register(token, &meaning)?;
                self.push(&self.memory.token_lists.get(&key).cloned().unwrap_or_default());
                return Some(());
            }
            _ => return None,
        };
        self.push_text(&text);
        Some(())
    }

    pub(super) fn set_date(&mut self, now: SystemTime) {
        let minutes = now.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() / 60;
        let (mut year, mut month, mut day) = (1970_u64, 1, minutes / 1440 + 1);
        while year < 10_000 {
            let is_leap = year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 });
            let length = match month {
                2 => 28 + u64::from(is_leap),
                4 | 6 | 9 | 11 => 30,
                _ => 31,
            };
            if day <= length {
                break;
            }
            (year, month, day) = (year + month / 12, month % 12 + 1, day - length);
        }
        for (name, value) in
            [("year", year), ("month", month), ("day", day), ("time", minutes % 1440)]
        {
            self.memory.registers.insert((self.memory.names.name(name), 0), value as f64);
        }
    }
}

pub(super) fn roman(mut number: i64) -> String {
    let letters = "m cm d cd c xc l xl x ix v iv i".split(' ');
    let values = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    let mut text = String::new();
    number = number.clamp(0, 100_000);
    for (letters, value) in letters.zip(values) {
        text += &letters.repeat((number / value) as usize);
        number %= value;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::super::tests::phrase;

    #[test]
    fn amounts_are_read_to_their_end() {
        assert_eq!(phrase(r"a\baselineskip=-1.5 true pt plus 2fill minus.1em b"), "ab");
        assert_eq!(phrase(r#"\count1="1F \advance\count1 by-'10 \the\count1"#), "23");
        assert_eq!(phrase(r"\romannumeral1984 \number`\a"), "mcmlxxxiv97");
    }
}
