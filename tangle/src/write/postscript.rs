// Tangled from web/tangle/write/postscript.web.

use std::collections::HashMap;
use std::ops::Range;

use super::files::{File, targets};
use super::inline::Reading;
use super::layout::{self, Piece, Pieces, Use};
use crate::language::inline::is_escaped;
use crate::language::postscript::string_length;
use crate::markup::coded::unescaped;
use crate::markup::graph::{self, Edge};
use crate::markup::postscript;
use crate::model::{Control, Definition, DefinitionKind, Kind, Token, Web};
use crate::source::{Findings, Span, limits};

struct Macro<'a> {
    name: Span,
    parameters: Vec<&'a [u8]>,
    body: &'a [Token],
}

struct Translator<'a> {
    web: &'a Web,
    findings: &'a mut Findings,
    macros: Vec<Macro<'a>>,
    by_name: HashMap<&'a [u8], usize>,
    /// The parameters of the macro whose body is being translated.
    parameters: Vec<&'a [u8]>,
    /// The calls that have been met in that body.
    calls: Vec<Edge>,
    nesting: usize,
    reading: Reading<'a>,
}

pub(crate) fn files(web: &Web, findings: &mut Findings) -> Vec<File> {
    let pieces = translate(web, findings);
    layout::expand(web, &pieces, &targets(web, "ps", findings), findings)
}

fn translate(web: &Web, findings: &mut Findings) -> Pieces {
    let (macros, by_name, parameters, calls) = Default::default();
    let reading = Reading::of(web, findings);
    let mut translator =
        Translator { web, findings, macros, by_name, parameters, calls, nesting: 0, reading };
    let definitions = web.sections.iter().flat_map(|section| &section.definitions);
    definitions
        .filter(|definition| definition.kind == DefinitionKind::Macro)
        .for_each(|definition| translator.define(definition));
    let macros = translator.bodies();
    let mut sections: Vec<_> = web.sections.iter().map(|_| Vec::new()).collect();
    for (number, code) in web.code() {
        let pieces = &mut sections[number.index()];
        *pieces = translator.pieces(&code.tokens);
        if !pieces.is_empty() {
            let end = web.source.text.len();
            pieces.push(Piece::Break { span: Span::of(end - 1..end), is_quoted: false });
        }
    }
    Pieces { sections, macros }
}

impl<'a> Translator<'a> {
    fn define(&mut self, definition: &'a Definition) {
        let source = &self.web.source;
        let text = |token: &Token| source.slice(token.span);
        let sign = definition
            .tokens
            .iter()
            .position(|token| token.kind == Kind::Symbol && text(token)[0] == b'=');
        let (head, body) = definition.tokens.split_at(sign.map_or(0, |sign| sign + 1));
        let shape: Vec<u8> = head
            .iter()
            .map(|token| if token.kind == Kind::Identifier { b'n' } else { text(token)[0] })
            .collect();
        let is_sound = match &shape[..] {
            [b'n', b'(', list @ .., b')', b'='] => {
                list.split(|&mark| mark == b',').all(|item| item == b"n")
            }
            shape => shape == b"n=",
        };
        if !is_sound {
            return self.error(
                definition.span,
                "a macro is defined by `@d name = text` or `@d name(a, b) = text`",
            );
        }
        if self.by_name.insert(text(&head[0]), self.macros.len()).is_some() {
            self.error(head[0].span, "this macro is defined twice");
        }
        let parameters =
            head[1..].iter().filter(|token| token.kind == Kind::Identifier).map(text).collect();
        self.macros.push(Macro { name: head[0].span, parameters, body });
    }

    fn error(&mut self, span: Span, message: &str) {
        self.findings.error(|| self.web.source.error(span, message));
    }

    fn bodies(&mut self) -> Vec<Vec<Piece>> {
        let count = self.macros.len();
        let translate = |index: usize| {
            self.parameters = self.macros[index].parameters.clone();
            (self.pieces(self.macros[index].body), std::mem::take(&mut self.calls))
        };
        let (mut bodies, edges): (Vec<_>, Vec<_>) = (0..count).map(translate).unzip();
        self.parameters.clear();
        let source = &self.web.source;
        for cycle in graph::search(&edges, 0..edges.len()).cycles {
            let name = |index: usize| source.string(self.macros[index].name).into_owned();
            self.findings.error(|| graph::describe(source, "macro", &cycle, name));
            bodies[cycle[0].target].clear();
        }
        bodies
    }

    fn pieces(&mut self, tokens: &[Token]) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut line_start = None;
        for line in tokens.split_inclusive(|token| token.kind == Kind::Newline) {
            let before = pieces.len();
            self.line(line, line_start, &mut pieces);
            let last = line[line.len() - 1];
            if last.kind == Kind::Newline
                && (pieces.len() > before || line.len() == 1 && before > 0)
            {
                pieces.push(Piece::Break { span: last.span, is_quoted: false });
            }
            line_start = Some(last.span.end);
        }
        while pieces.pop_if(|piece| matches!(piece, Piece::Break { .. })).is_some() {}
        pieces
    }

    fn line(
        &mut self,
        mut tokens: &[Token],
        mut previous_end: Option<u32>,
        pieces: &mut Vec<Piece>,
    ) {
        let first = pieces.len();
        let (mut needs_space, mut is_joined) = (false, false);
        while let [token, rest @ ..] = tokens {
            tokens = rest;
            if matches!(token.kind, Kind::CommentOpen | Kind::Newline) {
                pieces.extend(self.reading.marker(*token).map(Piece::Text));
                break;
            }
            let Some(made) = self.token(*token, &mut tokens) else {
                is_joined |= token.kind == Kind::Control(Control::Join);
                needs_space = true;
                continue;
            };
            let is_copied = matches!(made[..], [Piece::Text(span)] if span == token.span)
                && token.kind != Kind::Verbatim;
            let gap =
                Span { start: previous_end.unwrap_or(token.span.start), end: token.span.start };
            let blanks = self.web.source.slice(gap);
            if !is_joined && !blanks.is_empty() && blanks.trim_ascii().is_empty() {
                pieces.push(Piece::Text(gap));
            } else if !is_joined && pieces.len() > first && (needs_space || !is_copied) {
                pieces.push(Piece::Made(Box::new(*b" ")));
            }
            (needs_space, is_joined) = (!is_copied, false);
            previous_end = Some(token.span.end);
            pieces.extend(made);
        }
    }

    /// What a token tangles to, if anything.
    fn token(&mut self, Token { kind, span }: Token, rest: &mut &[Token]) -> Option<Vec<Piece>> {
        let source = &self.web.source;
        let text = source.slice(span);
        let piece = match kind {
            Kind::Name(name) => Piece::Use(Use {
                name,
                span,
                indent: Span::default(),
                is_alone: false,
                is_quoted: false,
            }),
            Kind::Control(Control::Octal) => self.constant(span, 8, rest),
            Kind::Control(Control::Hex) => self.constant(span, 16, rest),
            Kind::Control(Control::ForceLine) => Piece::Made(Box::new(*b"\n")),
            Kind::Identifier
                if let Some(index) = self.parameters.iter().position(|&name| name == text) =>
            {
                Piece::Parameter(index)
            }
            Kind::Identifier if let Some(&index) = self.by_name.get(text) => {
                self.call(index, span, rest)?
            }
            Kind::Text => Piece::Text(span),
            Kind::String if text.starts_with(b"<~") && !is_escaped(text) => Piece::Text(span),
            Kind::Identifier | Kind::Number | Kind::String | Kind::Symbol | Kind::Verbatim => {
                return Some(
                    unescaped(source.text(), span.range())
                        .map(|run| Piece::Text(Span::of(run)))
                        .collect(),
                );
            }
            _ => return None,
        };
        Some(vec![piece])
    }

    fn constant(&mut self, span: Span, radix: u32, rest: &mut &[Token]) -> Piece {
        let digits = rest.split_off_first().map(|token| self.web.source.string(token.span));
        let value = digits.and_then(|digits| u64::from_str_radix(&digits, radix).ok());
        if value.is_none() {
            self.error(span, "the digits of a number that fits in 64 bits must follow this");
        }
        Piece::Made(value.unwrap_or(0).to_string().into_bytes().into())
    }

    fn call(&mut self, body: usize, span: Span, rest: &mut &[Token]) -> Option<Piece> {
        self.calls.push(Edge { target: body, span });
        let wanted = self.macros[body].parameters.len();
        let text = self.web.source.text();
        let is_list = |token: &&Token| {
            wanted > 0 && token.kind == Kind::String && text[token.span.start as usize] == b'('
        };
        let list = rest.first().filter(is_list).map(|token| token.span.range());
        *rest = &rest[usize::from(list.is_some())..];
        let ranges = list.map(|list| arguments(text, list)).unwrap_or_default();
        if ranges.len() != wanted {
            self.error(
                span,
                &format!(
                    "wrong number of arguments: this macro takes {wanted}, and is given {}",
                    ranges.len()
                ),
            );
            return None;
        } else if self.nesting == limits::NESTING {
            self.error(
                span,
                &format!("macro arguments nest past the limit of {}", limits::NESTING),
            );
            return None;
        }
        self.nesting += 1;
        let arguments = ranges.into_iter().map(|range| self.argument(range)).collect();
        self.nesting -= 1;
        Some(Piece::Call { body, span, arguments })
    }

    fn argument(&mut self, range: Range<usize>) -> Vec<Piece> {
        let tokens = postscript::argument(self.web, range, self.findings);
        self.pieces(&tokens)
    }
}

fn arguments(text: &[u8], list: Range<usize>) -> Vec<Range<usize>> {
    let close = list.end - 1;
    let mut arguments = Vec::new();
    let (mut start, mut at) = (list.start + 1, list.start + 1);
    while at < close {
        if text[at] == b',' {
            arguments.push(start..at);
            start = at + 1;
        }
        at += match text[at] {
            _ if matches!(text[at..], [b'(', ..] | [b'<', b'~', ..]) => {
                string_length(&text[at..close], |_| false).unwrap_or(close - at)
            }
            b'%' => memchr::memchr(b'\n', &text[at..close]).unwrap_or(close - at),
            _ => 1,
        };
    }
    arguments.push(start..close);
    arguments
}
