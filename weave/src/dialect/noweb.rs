// Tangled from web/weave/dialect/noweb.web.
use webware_tangle::{Code, Definition, Diagnostic, Token, Web};

use super::contract::{Customs, Dialect, Look, Scope, Tradition};
use super::plain::Plain;
use crate::index::Index;
use crate::layout::{Head, Item};

pub(super) struct Noweb<'w> {
    web: &'w Web,
    plain: Plain<'w>,
}

impl<'w> Noweb<'w> {
    /// Code in prose is taken to be in the language of the first chunk.
    pub(super) fn new(web: &'w Web) -> Self {
        let first = web.sections().iter().find_map(|section| section.code.as_ref());
        Self { web, plain: Plain::new(web, first.and_then(|code| code.language.as_ref())) }
    }
}

impl<'w> Dialect<'w> for Noweb<'w> {
    fn index(&self, index: &mut Index<'w>) -> Vec<Diagnostic> {
        for section in self.web.sections() {
            for token in section.definitions.iter().flat_map(|list| &list.tokens) {
                index.word(self.web.source().slice(token.span)).refer(section.number, true);
            }
        }
        self.plain.index(index)
    }

    fn definition(&self, _: &Definition) -> Vec<Item<'w>> {
        Vec::new()
    }

    fn code(&self, head: Option<Head>, code: &Code) -> Vec<Item<'w>> {
        without_tabs(self.plain.code(head, code))
    }

    fn inline(&self, tokens: &[Token]) -> Vec<Item<'w>> {
        without_tabs(self.plain.inline(tokens))
    }

    fn quoted<'t>(&self, text: &'t [u8]) -> Vec<Item<'t>> {
        self.plain.quoted(text)
    }

    fn customs(&self) -> Customs<'w> {
        let (look, scope) = (Look::Typewriter, Scope::Program);
        Customs { look, scope, tradition: Some(Tradition::Noweb), language: None }
    }
}

fn without_tabs<'w>(items: Vec<Item<'w>>) -> Vec<Item<'w>> {
    let (mut result, mut column) = (Vec::with_capacity(items.len()), 0);
    for item in items {
        let (make, text): (fn(&'w [u8]) -> Item<'w>, _) = match item {
            Item::Space(text) => (Item::Space, text),
            Item::Comment(text) => (Item::Comment, text),
            Item::String(text) => (Item::String, text),
            Item::Symbol(text) => (Item::Symbol, text),
            _ => {
                column = match item {
                    Item::Identifier(text) | Item::Keyword(text) | Item::Number(text) => {
                        column + text.len()
                    }
                    _ => 0,
                };
                result.push(item);
                continue;
            }
        };
        for run in text.split_inclusive(|byte| b"\t\r".contains(byte)) {
            let words = run.strip_suffix(b"\t").or(run.strip_suffix(b"\r")).unwrap_or(run);
            column += words.len();
            let width = if run.ends_with(b"\t") { 8 - column % 8 } else { 0 };
            column += width;
            result.extend((!words.is_empty()).then(|| make(words)));
            result.extend((width > 0).then(|| Item::Space(&b"        "[..width])));
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use crate::woven::tests::index_of;

    #[test]
    fn a_declared_word_is_indexed_in_any_language() {
        let web = "% dialect: noweb\n@\n<<*>>=\nlimit := 9\n@ %def limit\n<<*>>=\nother := limit\n";
        assert_eq!(index_of(web), "limit 1! 2");
    }
}
