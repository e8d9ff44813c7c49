// Tangled from web/weave/html/tex/conditions.web.

use std::mem::discriminant;

use super::meaning::{Expander, Meaning};
use super::state::Translator;
use super::token::Token;

impl Translator<'_> {
    pub(super) fn condition(&mut self, test: Expander) -> Option<()> {
        let branch = match test {
            Expander::IfCase => self.integer(),
            _ => i64::from(self.holds(test)?) - 1,
        };
        let mut passed = 0;
        while passed != branch {
            match self.skip_branch() {
                Some(Expander::Or) => passed += 1,
                Some(Expander::Else) => break,
                Some(_) => return Some(()),
                None => break,
            }
        }
        self.open_conditions += 1;
        Some(())
    }

    pub(super) fn end_branch(&mut self, mut end: Expander) -> Option<()> {
        self.open_conditions = self.open_conditions.checked_sub(1)?;
        while end != Expander::Fi {
            end = self.skip_branch().unwrap_or(Expander::Fi);
        }
        Some(())
    }

    fn holds(&mut self, test: Expander) -> Option<bool> {
        Some(match test {
            Expander::IfTrue => true,
            Expander::IfMath => self.in_math,
            Expander::IfOdd => self.integer() % 2 != 0,
            Expander::IfChar => self.next()?.0 == self.next()?.0,
            Expander::IfCategory => {
                let kind = |token| {
                    (discriminant(&token), matches!(token, Token::Char('a'..='z' | 'A'..='Z')))
                };
                kind(self.next()?.0) == kind(self.next()?.0)
            }
            Expander::IfDefined => {
                self.raw().map(|token| self.meaning(token))? != Meaning::Undefined
            }
            Expander::IfSame => {
                let (first, second) = (self.raw()?, self.raw()?);
                self.meaning(first) == self.meaning(second)
            }
            Expander::IfCompare(unit) => {
                let (left, relation) = (self.quantity(unit), self.next_nonblank()?.0);
                match (relation, self.quantity(unit)) {
                    (Token::Char('<'), right) => left < right,
                    (Token::Char('>'), right) => left > right,
                    (_, right) => left == right,
                }
            }
            _ => false,
        })
    }

    fn skip_branch(&mut self) -> Option<Expander> {
        let mut depth = 0;
        loop {
            let token = self.raw()?;
            match self.meaning(token) {
                Meaning::Expand(end @ (Expander::Else | Expander::Or | Expander::Fi))
                    if depth == 0 =>
                {
                    return Some(end);
                }
                Meaning::Expand(Expander::Fi) => depth -= 1,
                Meaning::Expand(expander) if expander.is_test() => depth += 1,
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::phrase;

    #[test]
    fn conditions_nest() {
        assert_eq!(phrase(r"\newif\ifx\xtrue\ifx a\iffalse b\else c\fi\else d\fi"), "ac");
        assert_eq!(phrase(r"\ifcase2 a\or\iftrue b\fi\or c\else d\fi"), "c");
        assert_eq!(phrase(r"\def\a{x}\edef\b{\a}\def\a{y}\ifnum1<2 \b\fi"), "x");
    }

    #[test]
    fn a_loop_is_a_condition_that_calls_itself() {
        assert_eq!(
            phrase(r"\count1=0 \loop\advance\count1 1 \the\count1 \ifnum\count1<3 \repeat"),
            "123"
        );
    }
}
