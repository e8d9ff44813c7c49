// Tangled from web/tangle/write/plain.web.

use super::files::{File, targets};
use super::layout::{self, Piece, Pieces, Use};
use crate::model::{Code, Kind, Language, Section, Token, Web};
use crate::source::{Findings, Span};

pub(crate) fn files(web: &Web, language: &Language, findings: &mut Findings) -> Vec<File> {
    let of = |section: &Section| section.code.iter().flat_map(|code| pieces(web, code)).collect();
    let pieces = Pieces { sections: web.sections.iter().map(of).collect(), macros: Vec::new() };
    layout::expand(web, &pieces, &targets(web, language.extension(), findings), findings)
}

pub(super) fn pieces(web: &Web, code: &Code) -> Vec<Piece> {
    let is_blank = |token: &&Token| web.source.slice(token.span).trim_ascii().is_empty();
    let is_quoted = |span: Span| code.quoted.binary_search(&span.start).is_ok();
    let mut pieces = Vec::with_capacity(code.tokens.len());
    for line in code.tokens.split_inclusive(|token| token.kind == Kind::Newline) {
        let start = line[0].span.start;
        let blanks =
            web.source.slice(line[0].span).iter().take_while(|byte| b" \t".contains(byte)).count();
        let indent = Span { start, end: start + blanks as u32 };
        let mut marks = line.iter().filter(|token| !is_blank(token));
        if let (Some(&Token { kind: Kind::Name(name), span }), None) = (marks.next(), marks.next())
        {
            pieces.push(Piece::Use(Use {
                name,
                span,
                indent,
                is_alone: true,
                is_quoted: is_quoted(span),
            }));
            continue;
        }
        pieces.extend(line.iter().map(|&Token { kind, span }| match kind {
            Kind::Name(name) => {
                Piece::Use(Use { name, span, indent, is_alone: false, is_quoted: is_quoted(span) })
            }
            Kind::Newline => Piece::Break { span, is_quoted: is_quoted(span) },
            _ => Piece::Text(span),
        }));
    }
    pieces
}
