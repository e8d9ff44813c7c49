// Tangled from web/weave/html/tex/macros.web.

use std::rc::Rc;

use super::vocabulary::{Assignment, Expander, Meaning};
use super::{Font, Name, Token, Translator};

#[derive(Default, PartialEq)]
pub(super) struct Macro {
    prefix: Vec<Token>,
    delimiters: Vec<Vec<Token>>,
    pub(super) body: Vec<Token>,
}

impl Translator<'_> {
    pub(super) fn take(&mut self, wanted: Token) -> bool {
        self.input.last() == Some(&wanted) && self.raw().is_some()
    }

    /// The tokens up to the `}` that matches a `{` just read.
    pub(super) fn balanced(&mut self) -> Vec<Token> {
        let (mut tokens, mut depth) = (Vec::new(), 0);
        while let Some(token) = self.raw() {
            match token {
                Token::Close if depth == 0 => break,
                Token::Close => depth -= 1,
                Token::Open => depth += 1,
                _ => {}
            }
            tokens.push(token);
        }
        tokens
    }

    pub(super) fn argument(&mut self) -> Vec<Token> {
        while self.take(Token::Space) {}
        match self.input.last().copied() {
            None | Some(Token::Close) => Vec::new(),
            _ if self.take(Token::Open) => self.balanced(),
            _ => self.raw().into_iter().collect(),
        }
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
        let &Token::Piece(number) = self.input.last()? else {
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
            Expander::Roman => super::numbers::roman(self.integer()),
            Expander::The => self.the()?,
            Expander::String => self.raw().map(|token| self.spell(&[token]))?,
            Expander::NoExpand => String::new(),
            Expander::After => return self.expand_after(),
            Expander::CsName => return self.make_name(),
            Expander::Input => return self.input_file(),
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
        let command = self.command(&spelling);
        self.push(&[command]);
        Some(())
    }

    fn input_file(&mut self) -> Option<()> {
        let mut tokens = Vec::new();
        while let Some(&token @ (Token::Char(_) | Token::Subscript)) = self.input.last() {
            tokens.push(token);
            self.raw()?;
        }
        let name = self.spell(&tokens);
        let stem = name.split('.').next().unwrap_or_default();
        if stem.ends_with("webmac") || ["webkernel", "psweb", "psfig", "epsf"].contains(&stem) {
            return Some(());
        }
        let Some(text) = self.assets.macros(self.web, &name) else {
            self.push(&[&[Token::Space], &tokens[..]].concat());
            return None;
        };
        if self.spend(text.len()) {
            let tokens = self.tokenize(&text);
            self.push(&tokens);
        }
        Some(())
    }

    fn condition(&mut self, test: Expander) -> Option<()> {
        let branch = match test {
            Expander::IfCase => self.integer(),
            _ => i64::from(self.holds(test)?) - 1,
        };
        let mut passed = 0;
        while passed != branch {
            match self.skip_branch() {
                Some(Expander::Or) => passed += 1,
                Some(Expander::Else) => break,
                _ => return Some(()),
            }
        }
        self.open_conditions += 1;
        Some(())
    }

    fn end_branch(&mut self, mut end: Expander) -> Option<()> {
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

    pub(super) fn begin_group(&mut self) {
        self.groups.push((self.font, Vec::new()));
    }

    /// Ends groups until only `level` are open.
    pub(super) fn end_groups(&mut self, level: usize) {
        for (font, displaced) in self.groups.drain(level.min(self.groups.len())..).rev() {
            self.font = font;
            for (name, meaning) in displaced.into_iter().rev() {
                self.meanings[name.0 as usize] = meaning;
            }
        }
    }

    fn define(&mut self, name: Name, meaning: Meaning, global: bool) {
        let old = std::mem::replace(&mut self.meanings[name.0 as usize], meaning);
        if global {
            self.spend(self.groups.iter().map(|group| group.1.len() + 1).sum());
            self.groups.iter_mut().for_each(|group| group.1.retain(|saved| saved.0 != name));
        } else if let Some((_, displaced)) = self.groups.last_mut() {
            displaced.push((name, old));
        }
    }

    pub(super) fn assign(&mut self, token: Token, meaning: &Meaning, global: bool) -> Option<()> {
        match *meaning {
            Meaning::Font(font) => self.font = font,
            Meaning::Register(..) => self.set_register(token, meaning)?,
            Meaning::Assign(Assignment::Relax) => {}
            Meaning::Assign(Assignment::Global) => {
                let (token, meaning) = self.next_nonblank()?;
                self.nested(|this| this.assign(token, &meaning, true))?;
            }
            Meaning::Assign(Assignment::Arithmetic(operation)) => self.arithmetic(operation)?,
            Meaning::Assign(Assignment::CatCode) => self.change_category()?,
            Meaning::Assign(Assignment::SetBox) => self.set_box()?,
            Meaning::Assign(Assignment::IgnoreSpaces) => drop(self.peek_nonblank()),
            Meaning::Assign(Assignment::Uppercase) => self.change_case(char::to_ascii_uppercase),
            Meaning::Assign(Assignment::Lowercase) => self.change_case(char::to_ascii_lowercase),
            Meaning::Assign(assignment) => self.give_meaning(assignment, global)?,
            _ => return None,
        }
        Some(())
    }

    fn change_case(&mut self, change: fn(&char) -> char) {
        let mut tokens = self.group().unwrap_or_default();
        for token in &mut tokens {
            if let Token::Char(c) = token {
                *c = change(c);
            }
        }
        self.push(&tokens);
    }

    fn give_meaning(&mut self, assignment: Assignment, global: bool) -> Option<()> {
        let name = self.name_to_define()?;
        let meaning = match assignment {
            Assignment::Def { expanded, .. } => Meaning::Macro(Rc::new(self.read_macro(expanded)?)),
            Assignment::Let => {
                while self.take(Token::Space) {}
                let _ = self.take(Token::Char('=')) && self.take(Token::Space);
                self.raw().map(|token| self.meaning(token))?
            }
            Assignment::CharDef => Meaning::Slot(self.assigned_integer()),
            Assignment::MathCharDef => super::vocabulary::math_char(self.assigned_integer()),
            Assignment::Font => Meaning::Font(self.read_font()),
            Assignment::New(unit) => Meaning::Register(unit, 0),
            Assignment::NewBox => Meaning::Slot(256 + i64::from(name.0)),
            _ => self.new_if(name),
        };
        let always = matches!(assignment, Assignment::Def { global: true, .. });
        self.define(name, meaning, global || always);
        Some(())
    }

    fn name_to_define(&mut self) -> Option<Name> {
        while self.take(Token::Space) {}
        let name = match *self.input.last()? {
            Token::Command(name) => name,
            Token::Char(c) => {
                let name = self.name(&format!("active {c}"));
                self.active.extend((!c.is_alphabetic()).then_some((c, name)));
                name
            }
            _ => return None,
        };
        self.raw().map(|_| name)
    }

    fn change_category(&mut self) -> Option<()> {
        let (code, category) = (self.integer(), self.assigned_integer());
        if category == 13 {
            return Some(());
        }
        let tokens = self.tokenize(&format!("{{{code}={category}}}"));
        self.push(&tokens);
        None
    }

    fn read_macro(&mut self, expanded: bool) -> Option<Macro> {
        let mut definition = Macro::default();
        self.input.iter().rev().take(200).find(|&&token| token == Token::Open)?;
        loop {
            match (self.raw()?, definition.delimiters.last_mut()) {
                (Token::Open, _) => break,
                (Token::Hash, _) if self.input.last() == Some(&Token::Open) => {}
                (Token::Hash, _) => definition.delimiters.push(self.raw().map(|_| Vec::new())?),
                (token, Some(delimiter)) => delimiter.push(token),
                (token, None) => definition.prefix.push(token),
            }
        }
        let mut body = self.balanced();
        if expanded {
            body = self.within(&body, Self::expand_all);
        }
        let mut body = body.into_iter();
        while let Some(token) = body.next() {
            definition.body.push(match token {
                Token::Hash => match body.next() {
                    Some(Token::Char(digit @ '1'..='9')) => Token::Argument(digit as u8 - b'1'),
                    _ => Token::Hash,
                },
                _ => token,
            });
        }
        Some(definition)
    }

    pub(super) fn expand_all(&mut self) -> Vec<Token> {
        let mut tokens = Vec::new();
        while let Some(token) = self.raw() {
            match self.meaning(token) {
                Meaning::Expand(Expander::NoExpand) => tokens.extend(self.raw()),
                meaning if self.expand(&meaning) => {}
                _ => tokens.push(token),
            }
        }
        tokens
    }

    fn new_if(&mut self, name: Name) -> Meaning {
        let stem = self.spell(&[Token::Command(name)]).replacen("\\if", "", 1);
        for value in ["true", "false"] {
            let text = format!(r"\def\{stem}{value}{{\let\if{stem}\if{value}}}");
            let tokens = self.tokenize(&text);
            self.push(&tokens);
        }
        Meaning::Expand(Expander::IfFalse)
    }

    fn read_font(&mut self) -> Font {
        self.keyword("=");
        self.peek_nonblank();
        let mut file = String::new();
        while let (Some(&Token::Char(c)), true) = (self.input.last(), self.fuel > 0) {
            file.push(c);
            self.raw();
        }
        if self.keyword("at") {
            self.length();
        } else if self.keyword("scaled") {
            self.integer();
        }
        Font::of_file(&file)
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::phrase;

    #[test]
    fn parameters_may_be_delimited() {
        assert_eq!(phrase(r"\def\p(#1,#2)#3{#3#2#1}\p({a,b},c) d"), "dca,b");
    }

    #[test]
    fn a_definition_ends_with_its_group_unless_global() {
        assert_eq!(phrase(r"\def\a{1}\def\b{1}{\def\a{2}\gdef\b{2}\a}\a\b"), "212");
    }

    #[test]
    fn a_character_may_be_a_macro() {
        assert_eq!(phrase(r"{\catcode`\*=\active\def*{o}**}*"), "oo*");
    }

    #[test]
    fn conditions_nest() {
        assert_eq!(phrase(r"\newif\ifx\xtrue\ifx a\iffalse b\else c\fi\else d\fi"), "ac");
        assert_eq!(phrase(r"\ifcase2 a\or\iftrue b\fi\or c\else d\fi"), "c");
        assert_eq!(phrase(r"\def\a{x}\edef\b{\a}\def\a{y}\ifnum1<2 \b\fi"), "x");
    }
}
