// Tangled from web/tangle/markup/postscript.web.

use std::ops::Range;

use super::coded::includes::Lines;
use super::coded::{Coded, Codes, Context, Grammar, Meaning, classic, net, spelling};
use super::contract::{Input, Markup, Naming, Outline};
use crate::language::Languages;
use crate::language::postscript::{self, Setting};
use crate::model::{Control, DefinitionKind, Entry, Kind, Prose, Spelling, Token, Web};
use crate::source::{Findings, LineSyntax};

pub(crate) struct PostScript;

impl Markup for PostScript {
    fn prose(&self) -> Prose {
        Prose::Tex
    }

    fn spelling(&self, prose: Prose) -> Spelling {
        spelling(prose)
    }

    fn lines(&self, prose: Prose) -> Box<dyn LineSyntax> {
        Box::new(Lines::new(prose, true))
    }

    fn naming(&self) -> Naming {
        Naming::FREE
    }

    fn outline(&self, input: Input, findings: &mut Findings) -> Outline {
        let has_data = memchr::memmem::find(input.source.text(), b"currentfile").is_some();
        let grammar = if has_data { &WITH_DATA } else { &GRAMMAR };
        let outline = classic::outline(input, grammar, self.naming(), findings);
        net::warn_of_copied_names(input.source, &outline, findings);
        outline
    }
}

static GRAMMAR: Grammar = grammar::<false>();
static WITH_DATA: Grammar = grammar::<true>();

const fn grammar<const HAS_DATA: bool>() -> Grammar {
    Grammar {
        codes: CODES,
        has_levels: true,
        doubles_everywhere: false,
        skips_unknown_codes: false,
        forgives_comments: true,
        code: |scanner, Range { start, end }, context| {
            let (start, setting) = match context {
                Context::Quoted => (start, Setting::Quoted),
                Context::Definition => (definition_head(scanner, start), Setting::Program),
                Context::Code => {
                    (start, if HAS_DATA { Setting::WithData } else { Setting::Program })
                }
            };
            postscript::scan(&mut (scanner, context), start..end, setting)
        },
    }
}

const CODES: Codes = Codes::of(&[
    ("dD", Meaning::Definition(DefinitionKind::Macro)),
    ("fF", Meaning::Definition(DefinitionKind::Format)),
    ("uU", Meaning::Program),
    ("<", Meaning::Name),
    ("(", Meaning::File),
    ("^", Meaning::Token(Kind::Entry(Entry::Roman))),
    (".", Meaning::Token(Kind::Entry(Entry::Typewriter))),
    (":", Meaning::Token(Kind::Entry(Entry::Custom))),
    ("tT", Meaning::Token(Kind::TexBox)),
    ("=", Meaning::Token(Kind::Verbatim)),
    ("-", Meaning::control(Control::Cancel)),
    ("'", Meaning::control(Control::Octal)),
    ("\"", Meaning::control(Control::Hex)),
    ("&", Meaning::control(Control::Join)),
    ("\\", Meaning::control(Control::ForceLine)),
    ("!", Meaning::control(Control::Underline)),
    ("?", Meaning::control(Control::NoUnderline)),
    (",", Meaning::control(Control::ThinSpace)),
    ("|", Meaning::control(Control::MathBreak)),
    ("/", Meaning::control(Control::LineBreak)),
    ("#", Meaning::control(Control::BigLineBreak)),
    ("+", Meaning::control(Control::NoLineBreak)),
    (";", Meaning::control(Control::PseudoSemicolon)),
    ("012", Meaning::control(Control::Trace)),
]);

fn definition_head(scanner: &mut Coded, mut at: usize) -> usize {
    let is_regular = |byte: u8| !byte.is_ascii_whitespace() && !b"()<>[]{}/%@,=".contains(&byte);
    let mut is_in_list = false;
    for index in 0.. {
        let start = scanner.skip(at, |byte| byte.is_ascii_whitespace());
        let (kind, end) = match scanner.byte(start) {
            b'=' => (Kind::Symbol, scanner.skip(start, |byte| byte == b'=').min(start + 2)),
            b'(' | b',' | b')' => (Kind::Symbol, start + 1),
            byte if is_regular(byte) && (index == 0 || is_in_list) => {
                (Kind::Identifier, scanner.skip(start, is_regular))
            }
            _ => break,
        };
        scanner.push(kind, start..end);
        at = end;
        match scanner.text[start] {
            b'=' => break,
            byte => is_in_list = byte == b'(' || is_in_list && byte != b')',
        }
    }
    at
}

pub(crate) fn argument(web: &Web, range: Range<usize>, findings: &mut Findings) -> Vec<Token> {
    let (source, languages) = (web.source(), &Languages::none());
    let input = Input { source, start: 0, prose: web.prose, languages, code_only: true };
    let mut scanner = Coded::new(input, &GRAMMAR, std::mem::take(findings));
    let end =
        postscript::scan(&mut (&mut scanner, Context::Definition), range.clone(), Setting::Program);
    if end < range.end {
        scanner.error(end..end + 2, "this cannot stand in the argument of a macro");
    }
    let tokens = scanner.take();
    *findings = scanner.findings;
    tokens
}
