// Tangled from web/weave/html/tex/macros.web.

use super::eyes::Eyes;
use super::meaning::{Assignment, Expander, Macro, Meaning};
use super::numbers::roman;
use super::state::Translator;
use super::token::{Passage, Token};

impl Translator<'_> {
    pub(super) fn argument(&mut self) -> Vec<Token> {
        while self.take(Token::Space) {}
        match self.peek() {
            None | Some(Token::Close) => Vec::new(),
            _ if self.take(Token::Open) => self.balanced(),
            _ => self.raw().into_iter().collect(),
        }
    }

    pub(super) fn option(&mut self) -> Option<Vec<Token>> {
        while self.take(Token::Space) {}
        self.take(Token::Char('[')).then(|| self.argument_until(&[Token::Char(']')]))?
    }

    pub(super) fn word(&mut self) -> String {
        let argument = self.argument();
        let tokens = self.within(&argument, Self::expand_all);
        self.spell(&tokens).trim().into()
    }

    fn argument_until(&mut self, delimiter: &[Token]) -> Option<Vec<Token>> {
        let (mut tokens, mut items) = (Vec::new(), 0);
        while self.spend(delimiter.len()) && !tokens.ends_with(delimiter) {
            let Some(token) = self.raw() else {
                self.push(&tokens);
                return None;
            };
            tokens.push(token);
            if token == Token::Open {
                tokens.extend(self.balanced());
                tokens.push(Token::Close);
            }
            items += 1;
        }
        tokens.truncate(tokens.len().saturating_sub(delimiter.len()));
        match &tokens[..] {
            [Token::Open, inner @ .., _] if items == delimiter.len() + 1 => Some(inner.to_vec()),
            _ => Some(tokens),
        }
    }

    pub(super) fn next(&mut self) -> Option<(Token, Meaning)> {
        loop {
            let token = self.raw()?;
            let meaning = self.meaning(token);
            if !matches!(meaning, Meaning::Macro(_) | Meaning::Expand(_)) {
                return Some((token, meaning));
            }
            if !self.expand(&meaning) {
                return Some((token, Meaning::Undefined));
            }
        }
    }

    pub(super) fn next_nonblank(&mut self) -> Option<(Token, Meaning)> {
        std::iter::from_fn(|| self.next()).find(|(token, _)| *token != Token::Space)
    }

    pub(super) fn expand(&mut self, meaning: &Meaning) -> bool {
        match meaning {
            Meaning::Macro(definition) => self.call(definition).is_some(),
            Meaning::Expand(expander) => self.nested(|this| this.run(*expander)).is_some(),
            _ => false,
        }
    }

    fn call(&mut self, definition: &Macro) -> Option<()> {
        if definition.prefix.first() == Some(&Token::Shift) {
            self.unpack_piece();
        }
        definition.prefix.iter().all(|&token| self.take(token)).then_some(())?;
        let mut arguments: Vec<Vec<Token>> = Vec::new();
        for delimiter in &definition.delimiters {
            let argument = match delimiter[..] {
                [] if arguments.is_empty() && definition.default.is_some() => {
                    self.option().or_else(|| definition.default.clone())
                }
                [] => Some(self.argument()),
                _ => self.argument_until(delimiter),
            };
            let Some(argument) = argument else {
                self.push(&arguments.concat());
                return None;
            };
            arguments.push(argument);
        }
        for &token in definition.body.iter().rev() {
            match token {
                Token::Argument(n) => self.push(arguments.get(usize::from(n))?),
                _ => self.push(&[token]),
            }
        }
        Some(())
    }

    fn unpack_piece(&mut self) -> Option<()> {
        const OPEN: &str = "<span class=\"typeset\">";
        let Token::Piece(number) = self.peek()? else {
            return None;
        };
        let html = self.piece(number);
        let (inside, after) = html.strip_prefix(OPEN)?.strip_prefix('[')?.split_once(']')?;
        (inside.matches("</").count() * 2 == inside.matches('<').count()).then_some(())?;
        let first = self.pieces.len() as u32;
        self.pieces.extend([format!("{OPEN}{inside}</span>"), format!("{OPEN}{after}")]);
        self.raw();
        let [inside, after] = [first, first + 1].map(Token::Piece);
        self.push(&[Token::Shift, Token::Char('['), inside, Token::Char(']'), after, Token::Shift]);
        Some(())
    }

    fn run(&mut self, expander: Expander) -> Option<()> {
        let text = match expander {
            Expander::Number => self.integer().to_string(),
            Expander::Roman => roman(self.integer()),
            Expander::The => return self.the(),
            Expander::JobName => self.web.file_stem()?.to_string_lossy().into(),
            Expander::String => self.raw().map(|token| self.spell(&[token]))?,
            Expander::NoExpand => String::new(),
            Expander::After => return self.expand_after(),
            Expander::CsName => return self.make_name(),
            Expander::Input => return self.input_file(),
            Expander::InputIfAny => return self.input_if_any(),
            Expander::EndInput if self.set_aside.is_empty() => String::new(),
            Expander::EndInput => {
                self.eyes = Eyes::default();
                String::new()
            }
            Expander::LookAhead => return self.look_ahead(),
            Expander::Begin => return self.begin_environment(),
            Expander::End => return self.end_environment(),
            Expander::Each => return self.each(),
            Expander::Columns => return self.columns(),
            Expander::SpaceIfWord => return self.space_if_word(),
            Expander::Else | Expander::Or | Expander::Fi => return self.end_branch(expander),
            _ => return self.condition(expander),
        };
        self.push(&text.chars().map(Token::Char).collect::<Vec<_>>());
        Some(())
    }

    fn expand_after(&mut self) -> Option<()> {
        let (first, second) = (self.raw()?, self.raw()?);
        if !self.expand(&self.meaning(second)) {
            self.push(&[second]);
        }
        self.push(&[first]);
        Some(())
    }

    fn make_name(&mut self) -> Option<()> {
        let mut spelling = String::new();
        while let (_, Meaning::Token(token)) = self.next()? {
            spelling += &self.spell(&[token]);
        }
        let name = self.memory.names.name(&spelling);
        if self.meaning(Token::Command(name)) == Meaning::Undefined {
            self.define(name, Meaning::Assign(Assignment::Relax), false);
        }
        self.push(&[Token::Command(name)]);
        Some(())
    }

    fn input_file(&mut self) -> Option<()> {
        let is_braced = self.peek() == Some(Token::Open);
        let mut tokens = if is_braced { self.argument() } else { Vec::new() };
        while !is_braced && matches!(self.peek(), Some(Token::Char(_) | Token::Subscript)) {
            tokens.push(self.raw()?);
        }
        let name = self.spell(&tokens);
        let stem = name.split('.').next().unwrap_or_default();
        let standard = ["webkernel", "psweb", "psfig", "epsf", "nwmac", "iftex"];
        if stem.ends_with("webmac") || standard.contains(&stem) || self.start_file(&name) {
            return Some(());
        }
        self.push(&[&[Token::Open], &tokens[..], &[Token::Close]].concat());
        None
    }

    fn input_if_any(&mut self) -> Option<()> {
        let name = self.word();
        self.start_file(&name);
        Some(())
    }

    fn start_file(&mut self, name: &str) -> bool {
        let may_open = self.set_aside.len() < 16 && self.spend(100);
        let Some(text) = may_open.then(|| self.assets.macros(self.web, name)).flatten() else {
            return false;
        };
        if self.spend(text.len()) {
            let eyes = std::mem::replace(&mut self.eyes, Eyes::new(Passage::of(&text).text));
            self.set_aside.push((std::mem::take(&mut self.input), eyes));
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::phrase;

    #[test]
    fn parameters_may_be_delimited() {
        assert_eq!(phrase(r"\def\p(#1,#2)#3{#3#2#1}\p({a,b},c) d"), "dca,b");
    }
}
