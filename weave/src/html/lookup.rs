// Tangled from web/weave/html/lookup.web.

use webware_tangle::{Kind, Prose, Section, Span, Token, Web};

use super::directory::{Directory, Place};
use super::scopes::{Mention, declares, is_call, locals};
use crate::book::Book;
use crate::dialect::Scope;
use crate::layout::Item;
use crate::markdown::code_spans;
use crate::woven::Woven;

/// Finds where the identifiers of a book are defined.
pub struct Lookup<'b>(Directory<'b>);

impl<'b> Lookup<'b> {
    /// Indexes `book`.
    pub fn new(book: &'b Book) -> Self {
        Self(Directory::new(book, |_| None))
    }

    /// The chapter and the place that define the word at `offset` of `chapter`.
    pub fn definition(&self, chapter: usize, offset: u32) -> Option<(usize, Span)> {
        let woven = self.0.chapters.get(chapter)?.woven()?;
        let (web, sections) = (woven.web, woven.web.sections());
        let section = sections[..sections.partition_point(|it| it.span.start <= offset)].last()?;
        let is_here = |span: &Span| (span.start..=span.end).contains(&offset);
        let quoted = quotations(web, &section.prose).into_iter().find(is_here);
        let items = match quoted {
            Some(span) => woven.quoted(std::str::from_utf8(web.source().slice(span)).ok()?),
            None => program(woven, section),
        };
        let (at, text, _) = words(web, &items).find(|(.., span)| is_here(span))?;
        let (before, after, in_prose) = (&items[..at], &items[at + 1..], quoted.is_some());
        let from = Place { chapter, block: section.number.get() };
        let place = match woven.customs.scope {
            Scope::Program => self.0.in_program(from, text)?,
            Scope::Modules if locals(&items).contains(text) && !is_call(after) => from,
            Scope::Linked => self.0.in_linked(from, text)?,
            Scope::Modules => self.0.in_book(from, &Mention { text, before, after, in_prose })?,
        };
        Some((place.chapter, self.pinpoint(place, text).unwrap_or_default()))
    }

    fn pinpoint(&self, place: Place, word: &[u8]) -> Option<Span> {
        let woven = self.0.chapters[place.chapter].woven()?;
        let section = woven.web.sections().get((place.block as usize).checked_sub(1)?)?;
        let items = program(woven, section);
        let is_declared =
            |at: usize| matches!(items[..at], [.., Item::Keyword(it), _] if declares(it));
        let found = words(woven.web, &items).filter(|(_, text, _)| *text == word);
        let best = found.min_by_key(|&(at, ..)| !is_declared(at));
        Some(best.map_or(Span { end: section.span.start, ..section.span }, |(.., span)| span))
    }
}

fn span_of(web: &Web, slice: &[u8]) -> Option<Span> {
    let text = web.source().text();
    let start = slice.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
    let end = Some(start + slice.len()).filter(|&end| end <= text.len())?;
    Some(Span { start: start as u32, end: end as u32 })
}

fn words<'t>(web: &Web, items: &[Item<'t>]) -> impl Iterator<Item = (usize, &'t [u8], Span)> {
    items.iter().enumerate().filter_map(|(at, item)| match *item {
        Item::Identifier(text) | Item::Keyword(text) => Some((at, text, span_of(web, text)?)),
        _ => None,
    })
}

fn program<'w>(woven: &Woven<'w>, section: &Section) -> Vec<Item<'w>> {
    let definitions = section.definitions.iter().flat_map(|it| woven.definition(it));
    definitions.chain(woven.code(section)).collect()
}

/// The words of a web's code that are not reserved.
pub fn identifiers(web: &Web) -> Vec<Span> {
    let woven = Woven::without_index(web);
    let items = web.sections().iter().flat_map(|section| program(&woven, section));
    let span = |item| if let Item::Identifier(text) = item { span_of(web, text) } else { None };
    items.filter_map(span).collect()
}

/// The code that `prose` quotes, without its backticks, bars or brackets.
pub fn quotations(web: &Web, prose: &[Token]) -> Vec<Span> {
    let ticked = if web.prose() == Prose::Markdown { code_spans(web, prose) } else { Vec::new() };
    let mut spans: Vec<_> = ticked.into_iter().filter_map(|text| span_of(web, text)).collect();
    let mut start = None;
    for token in prose {
        match token.kind {
            Kind::CodeOpen => start = Some(token.span.end),
            Kind::CodeClose => {
                spans.extend(start.take().map(|start| Span { start, end: token.span.start }))
            }
            _ => {}
        }
    }
    spans
}
