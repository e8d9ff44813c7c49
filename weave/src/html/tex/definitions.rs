// Tangled from web/weave/html/tex/definitions.web.

use std::rc::Rc;

use super::eyes::Category;
use super::fonts::Font;
use super::meaning::{Assignment, Expander, Macro, Meaning, math_char};
use super::state::Translator;
use super::token::{Name, Token};

impl Translator<'_> {
    pub(super) fn assign(&mut self, token: Token, meaning: &Meaning, global: bool) -> Option<()> {
        match *meaning {
            Meaning::Font(font) => self.font = font,
            Meaning::Register(..) => self.set_register(token, meaning)?,
            Meaning::Assign(Assignment::Global) => {
                let (token, meaning) = self.next_nonblank()?;
                return self.nested(|this| this.assign(token, &meaning, true));
            }
            Meaning::Assign(Assignment::AfterNext) => {
                self.memory.after_assignment = self.raw();
                return Some(());
            }
            Meaning::Assign(assignment) => self.carry_out(assignment, global)?,
            _ => return None,
        }
        self.input.extend(self.memory.after_assignment.take());
        Some(())
    }

    fn carry_out(&mut self, assignment: Assignment, global: bool) -> Option<()> {
        match assignment {
            Assignment::Relax => {}
            Assignment::Arithmetic(operation) => self.arithmetic(operation)?,
            Assignment::CatCode => self.change_category()?,
            Assignment::SetBox => self.set_box()?,
            Assignment::IgnoreSpaces => drop(self.peek_nonblank()),
            Assignment::Uppercase => self.change_case(char::to_ascii_uppercase),
            Assignment::Lowercase => self.change_case(char::to_ascii_lowercase),
            Assignment::Emphasis if self.font == Font::Italic => self.font = Font::Roman,
            Assignment::Emphasis => self.font = Font::Italic,
            Assignment::AfterGroup => {
                let token = self.raw()?;
                self.memory.groups.last_mut()?.after.push(token);
            }
            Assignment::Label => self.label(),
            Assignment::NewCommand | Assignment::ProvideCommand => self.new_command(assignment)?,
            _ => self.give_meaning(assignment, global)?,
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
            Assignment::FutureLet => {
                let (first, second) = (self.raw()?, self.peek());
                self.input.push(first);
                second.map_or(Meaning::Undefined, |token| self.meaning(token))
            }
            Assignment::CharDef => Meaning::Slot(self.assigned_integer()),
            Assignment::MathCharDef => math_char(self.assigned_integer()),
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
        let name = match self.peek()? {
            Token::Command(name) => name,
            Token::Char(c) => {
                let name = self.memory.names.name(&format!("active {c}"));
                self.memory.active.extend((!c.is_alphabetic()).then_some((c, name)));
                name
            }
            _ => return None,
        };
        self.raw().map(|_| name)
    }

    fn change_category(&mut self) -> Option<()> {
        let (code, category) = (self.integer(), self.assigned_integer());
        self.set_category(
            char::from_u32(u32::try_from(code).ok()?)?,
            Category::numbered(category)?,
        );
        Some(())
    }

    fn read_macro(&mut self, expanded: bool) -> Option<Macro> {
        let (mut definition, mut text) = (Macro::default(), Vec::new());
        while !self.take(Token::Open) {
            if text.len() == 200 || self.peek().is_none() {
                self.push(&text);
                return None;
            }
            text.push(self.raw()?);
        }
        let mut parts = text.split(|&token| token == Token::Hash);
        definition.prefix = parts.next()?.to_vec();
        definition.delimiters = parts.filter_map(|part| Some(part.get(1..)?.to_vec())).collect();
        let mut body = self.balanced();
        if expanded {
            body = self.within(&body, Self::expand_all);
        }
        definition.set_body(body);
        Some(definition)
    }

    pub(super) fn expand_all(&mut self) -> Vec<Token> {
        let mut tokens = Vec::new();
        while let Some(token) = self.raw() {
            match self.meaning(token) {
                Meaning::Expand(Expander::NoExpand) => tokens.extend(self.raw()),
                Meaning::Expand(Expander::LookAhead | Expander::Begin | Expander::End) => {
                    tokens.push(token)
                }
                meaning if self.expand(&meaning) => {}
                _ => tokens.push(token),
            }
        }
        tokens
    }

    fn new_if(&mut self, name: Name) -> Meaning {
        let stem = self.spell(&[Token::Command(name)]).replacen("\\if", "", 1);
        for value in ["true", "false"] {
            self.push_text(&format!(r"\def\{stem}{value}{{\let\if{stem}\if{value}}}"));
        }
        Meaning::Expand(Expander::IfFalse)
    }

    fn read_font(&mut self) -> Font {
        self.keyword("=");
        self.peek_nonblank();
        let mut file = String::new();
        while let (Some(Token::Char(c)), true) = (self.peek(), self.fuel > 0) {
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
    fn a_definition_ends_with_its_group_unless_global() {
        assert_eq!(phrase(r"\def\a{1}\def\b{1}{\def\a{2}\gdef\b{2}\a}\a\b"), "212");
    }

    #[test]
    fn a_character_may_be_a_macro() {
        assert_eq!(phrase(r"{\catcode`\*=\active\def*{o}**}*"), "oo*");
    }

    #[test]
    fn a_category_changes_how_the_rest_of_its_group_is_read() {
        assert_eq!(phrase("{\\catcode`\\%=12 5% off}% not this\n!"), "5% off!");
        assert_eq!(phrase(r"\catcode`\@=11 \def\a@b{x}\a@b"), "x");
        assert_eq!(phrase(r"\hbox{\obeyspaces{}a  b} c  d"), "a\u{a0}\u{a0}b c d");
    }

    #[test]
    fn a_token_can_wait() {
        assert_eq!(
            phrase(r"{\aftergroup b a}\afterassignment d\count1=1 \futurelet\x ef\x"),
            " abdeff"
        );
    }
}
