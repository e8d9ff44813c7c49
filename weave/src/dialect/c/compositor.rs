// Tangled from web/weave/dialect/c/compositor.web.
use webware_tangle::{Code, Control, Definition, DefinitionKind, Diagnostic, Kind};
use webware_tangle::{SectionNumber, Span, Token, Web};

use super::atoms::{self, Atom, take_pair};
use super::breaks::{Position, settle};
use super::indexer::Indexer;
use super::marks::{CwebOptions, Mark};
use super::parser::Parser;
use super::scraps::Scraps;
use super::words::{Role, WordId, Words};
use crate::dialect::chain::Chain;
use crate::index::Index;
use crate::layout::Head;

pub(crate) struct Compositor<'w> {
    web: &'w Web,
    parser: Parser<'w>,
    indexer: Indexer<'w>,
    atoms: Vec<Atom>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
pub(crate) struct Opening {
    pub(crate) section: SectionNumber,
    pub(crate) position: Position,
    /// Whether the head begins a line, and so should stick out.
    pub(crate) backs_up: bool,
}

impl<'w> Compositor<'w> {
    pub(crate) fn new(web: &'w Web, options: &CwebOptions) -> Self {
        let mut parser = Parser::new(options.clone());
        let indexer = Indexer::new(web, &mut parser.words);
        let mut this = Self { web, parser, indexer, atoms: Vec::new(), diagnostics: Vec::new() };
        for token in web.limbo().iter().filter(|token| token.kind == Kind::Control(Control::Format))
        {
            let span = Span { start: token.span.start + 2, ..token.span };
            if let Some([word, model]) = this.pair(&[Token { kind: Kind::Text, span }]) {
                let words = &mut this.parser.words;
                let role = words[model].role;
                (words[word].role, words[word].role_in_index) = (role, role);
                [word, model].into_iter().for_each(|id| _ = this.indexer.entry(&mut words[id]));
            }
        }
        let definitions = web.sections().iter().flat_map(|section| &section.definitions);
        for definition in definitions.filter(|definition| definition.kind != DefinitionKind::Macro)
        {
            if let Some([word, model]) = this.pair(&definition.tokens) {
                let words = &mut this.parser.words;
                words[word].role = Role::Identifier;
                words[word].role = words[model].role;
            }
        }
        this
    }

    fn pair(&mut self, tokens: &[Token]) -> Option<[WordId; 2]> {
        atoms::cut(self.web, tokens, &mut self.parser.words, &mut self.atoms);
        take_pair(&mut &self.atoms[..])
    }

    pub(crate) fn quotation(
        &mut self,
        tokens: &[Token],
        section: SectionNumber,
        out: &mut Vec<Mark>,
    ) {
        atoms::cut(self.web, tokens, &mut self.parser.words, &mut self.atoms);
        self.indexer.atoms(&self.atoms, &mut self.parser.words, section);
        self.quote(Some(section), out);
    }

    fn quote(&mut self, section: Option<SectionNumber>, out: &mut Vec<Mark>) {
        let mut scraps = Scraps::new(&mut self.parser, self.web.source().text());
        let layout = scraps.quotation(&mut &self.atoms[..]).layout;
        self.finish(layout, section, Position::InProse, out);
    }

    fn finish(
        &mut self,
        layout: Chain,
        section: Option<SectionNumber>,
        position: Position,
        out: &mut Vec<Mark>,
    ) {
        let defined = self.parser.defined.drain(..);
        self.indexer.definitions.extend(defined.filter_map(|word| Some((word, section?))));
        out.clear();
        settle(self.parser.chains.walk(layout), position, out);
    }

    /// Takes note of an index entry or an `@!` in prose.
    pub(crate) fn hint(&mut self, token: Token, section: SectionNumber) {
        self.indexer.token(token, section);
    }

    pub(crate) fn in_name(
        &mut self,
        tokens: &[Token],
        section: Option<SectionNumber>,
        out: &mut Vec<Mark>,
    ) {
        atoms::cut(self.web, tokens, &mut self.parser.words, &mut self.atoms);
        self.quote(section, out);
    }

    pub(crate) fn code(&mut self, code: &Code, opening: Opening, out: &mut Vec<Mark>) {
        let Opening { section, position, backs_up } = opening;
        atoms::cut(self.web, &code.tokens, &mut self.parser.words, &mut self.atoms);
        self.indexer.underline &= code.name.is_none();
        self.indexer.atoms(&self.atoms, &mut self.parser.words, section);
        let mut scraps = Scraps::new(&mut self.parser, self.web.source().text());
        if let Some(name) = code.name {
            scraps.back_up(backs_up);
            scraps.head(Head {
                name,
                appends: self.web.name(name).definitions.first() != Some(&section),
            });
        }
        let layout = scraps.block(&self.atoms);
        self.finish(layout, Some(section), position, out);
    }

    pub(crate) fn definition(
        &mut self,
        definition: &Definition,
        opening: Opening,
        out: &mut Vec<Mark>,
    ) {
        atoms::cut(self.web, &definition.tokens, &mut self.parser.words, &mut self.atoms);
        let (layout, form) = match definition.kind {
            DefinitionKind::Macro => {
                (self.define(definition, opening), "`@d name text` or `@d name(a, b) text`")
            }
            kind => (self.format(kind, opening.section), "`@f word model` or `@s word model`"),
        };
        if layout.is_none() {
            let message = format!("this definition must read {form}");
            self.diagnostics.push(self.web.source().error(definition.span, message));
        }
        self.finish(layout.unwrap_or_default(), Some(opening.section), opening.position, out);
    }

    fn define(&mut self, definition: &Definition, opening: Opening) -> Option<Chain> {
        self.indexer.underline = true;
        self.indexer.atoms(&self.atoms, &mut self.parser.words, opening.section);
        let source = self.web.source();
        let runs = definition.tokens.iter().filter(|token| token.kind == Kind::Text);
        let head = runs
            .map(|run| source.slice(run.span).trim_ascii_start())
            .find(|run| !run.is_empty())?;
        let (_, length) =
            webware_tangle::cweb::lexeme(head, webware_tangle::cweb::Numbers::Printed);
        let (mut scraps, mut rest) =
            (Scraps::new(&mut self.parser, source.text()), &self.atoms[..]);
        scraps.back_up(opening.backs_up);
        scraps.define(&mut rest, head.get(length) == Some(&b'('))?;
        Some(scraps.block(rest))
    }

    fn format(&mut self, kind: DefinitionKind, section: SectionNumber) -> Option<Chain> {
        let (words, mut rest) = (&mut self.parser.words, &self.atoms[..]);
        let hints = rest.iter().take_while(|atom| atom.is_unseen()).count();
        self.indexer.atoms(&rest[..hints], words, section);
        let pair = take_pair(&mut rest)?;
        self.indexer.format(pair, words, section);
        self.indexer.atoms(rest, words, section);
        let mut scraps = Scraps::new(&mut self.parser, self.web.source().text());
        scraps.format(pair);
        if kind == DefinitionKind::Format {
            return Some(scraps.block(rest));
        }
        scraps.atoms(&mut rest);
        Some(Chain::default())
    }

    pub(crate) fn words(&self) -> &Words<'w> {
        &self.parser.words
    }

    pub(crate) fn role(&mut self, word: &'w [u8]) -> Role {
        let id = self.parser.words.id(word);
        self.parser.words[id].role
    }

    pub(super) fn web(&self) -> &'w Web {
        self.web
    }

    /// The index, once every section has been laid out.
    pub(crate) fn index(&mut self) -> Index<'w> {
        self.indexer.finish(&mut self.parser.words)
    }
}
