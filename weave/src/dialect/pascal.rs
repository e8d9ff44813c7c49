// Tangled from web/weave/dialect/pascal.web.
mod grammar;
mod roles;
mod scraps;

use webware_tangle::{Code, Control, Definition, DefinitionKind, Diagnostic, Kind};
use webware_tangle::{SectionNumber, Token};

use super::contract::{Customs, Dialect, Look, Scope, Tradition};
use super::plain;
use crate::index::{Index, Style};
use crate::layout::{Head, Item};
pub(super) use roles::Pascal;
use roles::{RESERVED, Role};
use scraps::Scraps;

impl<'w> Dialect<'w> for Pascal<'w> {
    fn definition(&self, definition: &Definition) -> Vec<Item<'w>> {
        Scraps::new(self, &definition.tokens).definition(definition)
    }

    fn code(&self, head: Option<Head>, code: &Code) -> Vec<Item<'w>> {
        Scraps::new(self, &code.tokens).code(head, &code.tokens)
    }

    fn inline(&self, tokens: &[Token]) -> Vec<Item<'w>> {
        match tokens {
            [word] if word.kind == Kind::Identifier && self.role(self.text(word)).is_none() => {
                vec![Item::Identifier(self.text(word))]
            }
            _ => Scraps::new(self, tokens).inline(tokens),
        }
    }

    fn quoted<'t>(&self, text: &'t [u8]) -> Vec<Item<'t>> {
        let embolden = |item| match item {
            Item::Identifier(word) if self.role(word).is_some() => Item::Keyword(word),
            _ => item,
        };
        plain::words(text).into_iter().map(embolden).collect()
    }

    fn customs(&self) -> Customs<'w> {
        Customs {
            look: Look::Algol,
            scope: Scope::Program,
            tradition: Some(Tradition::Webmac),
            language: None,
        }
    }

    fn index(&self, index: &mut Index<'w>) -> Vec<Diagnostic> {
        let sections = self.web.sections();
        let Some(first) = sections.first() else {
            return Vec::new();
        };
        index.reserve(sections.len() * 3);
        for word in RESERVED.iter().flat_map(|(words, _)| words.split(' ')) {
            index.word(word.as_bytes());
        }
        let mut indexer = Indexer {
            pascal: Pascal::standard(self.web),
            index,
            section: first.number,
            underline: false,
            diagnostics: Vec::new(),
        };
        for section in sections {
            indexer.section = section.number;
            indexer.tokens(&section.prose);
            for definition in &section.definitions {
                indexer.definition(definition);
            }
            if let Some(code) = &section.code {
                indexer.underline &= code.name.is_none();
                indexer.tokens(&code.tokens);
            }
        }
        let diagnostics = indexer.diagnostics;
        for word in self.roles.keys() {
            index.word(word).style = Style::Keyword;
        }
        diagnostics
    }
}

struct Indexer<'a, 'w> {
    /// The roles as they stand at this point of the web.
    pascal: Pascal<'w>,
    index: &'a mut Index<'w>,
    section: SectionNumber,
    underline: bool,
    diagnostics: Vec<Diagnostic>,
}

impl<'w> Indexer<'_, 'w> {
    fn tokens(&mut self, tokens: &[Token]) {
        for token in tokens {
            match token.kind {
                Kind::Identifier => {
                    let word = self.pascal.text(token);
                    let role = self.pascal.role(word);
                    self.word(word, role.is_some());
                    self.underline = matches!(role, Some(Role::Procedure | Role::Var));
                }
                Kind::Entry(kind) => {
                    let entry = self.index.phrase(kind, self.pascal.text(token));
                    if self.underline || entry.text.len() != 1 {
                        entry.refer(self.section, std::mem::take(&mut self.underline));
                    }
                }
                Kind::Control(Control::Underline) => self.underline = true,
                Kind::Control(Control::NoUnderline) | Kind::Name(_) => self.underline = false,
                _ => {}
            }
        }
    }

    fn word(&mut self, word: &'w [u8], is_reserved: bool) {
        if self.underline || !is_reserved {
            let entry = self.index.word(word);
            if self.underline || word.len() != 1 {
                entry.refer(self.section, std::mem::take(&mut self.underline));
            }
        }
    }

    fn definition(&mut self, definition: &Definition) {
        let tokens = &definition.tokens;
        self.underline = true;
        match self.pascal.subject(definition) {
            Some((word, Some(model))) => {
                let [new, old] = [word, model].map(|at| self.pascal.text(&tokens[at]));
                self.tokens(&tokens[..word]);
                self.word(new, false);
                self.tokens(&tokens[word + 1..model]);
                self.word(old, false);
                self.pascal.imitate(&tokens[word], &tokens[model]);
                self.tokens(&tokens[model + 1..]);
            }
            Some(_) => self.tokens(tokens),
            None => self.complain_of(definition),
        }
    }

    fn complain_of(&mut self, definition: &Definition) {
        let message = match definition.kind {
            DefinitionKind::Format => "a format definition must read `@f word == model`",
            _ => "`@d` must be followed by the name of a macro",
        };
        let source = self.pascal.web.source();
        self.diagnostics.push(source.error(definition.span, message));
    }
}

#[cfg(test)]
mod tests {
    use crate::woven::tests::index_of;

    #[test]
    fn definitions_are_underlined() {
        let web = "@ |total| @^sums@> @d top=9 @f loop==xclause\n\
               @ @p procedure add(@!n:integer); var k,m:t; begin loop total:=top end";
        let listed =
            "add 2!; integer 2; k 2!; loop 1!; n 2!; sums 1; top 1! 2; total 1 2; xclause 1";
        assert_eq!(index_of(web), listed);
    }
}
