// Tangled from web/tangle/markup/coded/classic.web.

use super::grammar::{Coded, Grammar};
use crate::markup::contract::{Input, Naming, Outline};
use crate::source::Findings;

pub(crate) fn outline(
    input: Input,
    grammar: &'static Grammar,
    naming: Naming,
    findings: &mut Findings,
) -> Outline {
    let mut scanner = Coded::new(input, grammar, std::mem::take(findings));
    let start = scanner.limbo(input.start);
    let limbo = scanner.take();
    let sections = scanner.sections_in_halves(start);
    scanner.finish(naming, limbo, sections, Coded::name_words, findings)
}
