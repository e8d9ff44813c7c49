// Tangled from web/weave/dialect/c.web.
mod atoms;
mod breaks;
mod categories;
mod compositor;
mod grammar;
mod indexer;
mod items;
mod marks;
mod parser;
mod scraps;
mod signs;
mod words;

use std::sync::OnceLock;

use foldhash::HashMap;
use webware_tangle::{Code, Definition, Diagnostic, Kind, SectionNumber, Token, Web};

use super::contract::{Customs, Dialect, Look, Scope, Tradition};
use super::plain;
use crate::index::Index;
use crate::layout::{Head, Item, quotation};
pub(crate) use breaks::Position;
pub(crate) use compositor::{Compositor, Opening};
pub use marks::CwebOptions;
pub(crate) use marks::{Break, Mark};
pub(crate) use words::{Role, Word};

pub(super) struct C<'w> {
    web: &'w Web,
    galleys: OnceLock<Galleys<'w>>,
}

#[derive(Default)]
struct Galleys<'w> {
    pieces: HashMap<u32, Vec<Item<'w>>>,
    index: Index<'w>,
    diagnostics: Vec<Diagnostic>,
}

impl<'w> C<'w> {
    pub(super) fn new(web: &'w Web) -> Self {
        Self { web, galleys: OnceLock::new() }
    }

    fn galleys(&self) -> &Galleys<'w> {
        self.galleys.get_or_init(|| lay_out(self.web))
    }

    fn piece(&self, offset: u32) -> Vec<Item<'w>> {
        self.galleys().pieces.get(&offset).cloned().unwrap_or_default()
    }
}

fn lay_out(web: &Web) -> Galleys<'_> {
    let (mut compositor, mut marks) = (Compositor::new(web, &CwebOptions::default()), Vec::new());
    let mut pieces = HashMap::default();
    for section in web.sections() {
        prose(&mut compositor, &section.prose, Some(section.number), &mut pieces);
        let opening =
            Opening { section: section.number, position: Position::AfterSpace, backs_up: false };
        for definition in &section.definitions {
            compositor.definition(definition, opening, &mut marks);
            pieces.insert(definition.span.start, items::of(&compositor, &marks));
        }
        if let Some(code) = &section.code {
            compositor.code(code, Opening { backs_up: true, ..opening }, &mut marks);
            pieces.insert(code.head.start, items::of(&compositor, &marks));
        }
    }
    for (id, _) in web.names() {
        prose(&mut compositor, web.name_tokens(id), None, &mut pieces);
    }
    Galleys { pieces, index: compositor.index(), diagnostics: compositor.diagnostics }
}

fn prose<'w>(
    compositor: &mut Compositor<'w>,
    mut rest: &[Token],
    section: Option<SectionNumber>,
    pieces: &mut HashMap<u32, Vec<Item<'w>>>,
) {
    let mut marks = Vec::new();
    while let Some(&token) = rest.split_off_first() {
        if token.kind != Kind::CodeOpen {
            section.into_iter().for_each(|section| compositor.hint(token, section));
        } else if let code @ [first, ..] = quotation(&mut rest) {
            match section {
                Some(section) => compositor.quotation(code, section, &mut marks),
                None => compositor.in_name(code, None, &mut marks),
            }
            pieces.insert(first.span.start, items::in_prose(compositor, &marks));
        }
    }
}

impl<'w> Dialect<'w> for C<'w> {
    fn index(&self, index: &mut Index<'w>) -> Vec<Diagnostic> {
        *index = self.galleys().index.clone();
        self.galleys().diagnostics.clone()
    }

    fn definition(&self, definition: &Definition) -> Vec<Item<'w>> {
        self.piece(definition.span.start)
    }

    fn code(&self, _: Option<Head>, code: &Code) -> Vec<Item<'w>> {
        self.piece(code.head.start)
    }

    fn inline(&self, tokens: &[Token]) -> Vec<Item<'w>> {
        tokens.first().map_or_else(Vec::new, |first| self.piece(first.span.start))
    }

    fn quoted<'t>(&self, text: &'t [u8]) -> Vec<Item<'t>> {
        plain::words(text)
    }

    fn customs(&self) -> Customs<'w> {
        Customs {
            look: Look::Algol,
            scope: Scope::Linked,
            tradition: Some(Tradition::Cwebmac),
            language: None,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::woven::tests::index_of;

    #[test]
    fn declarations_are_found() {
        let web = "% dialect: cweb\n@ |size| @^lists@> @d top 9\n\
               @ @c typedef struct node {int size;} *Link;\n\
               @ @c int count(Link p) {again: case top: return p->size;}";
        let listed = "again 3!; count 3!; Link 2! 3; lists 1; node 2!; p 3!; size 1 2! 3; top 1! 3";
        assert_eq!(index_of(web), listed);
    }
}
