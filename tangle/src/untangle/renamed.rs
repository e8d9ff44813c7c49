// Tangled from web/tangle/untangle/renamed.web.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::text::words;
use crate::language::Class;
use crate::model::{Prose, Web};
use crate::source::{Diagnostic, Span, text_of};

fn identifiers(web: &Web) -> HashMap<&[u8], usize> {
    let mut counts = HashMap::new();
    for code in web.sections().iter().filter_map(|section| section.code.as_ref()) {
        let (Some(language), body) = (&code.language, web.source().slice(code.body)) else {
            continue;
        };
        let names =
            code.tokens.iter().filter(|token| matches!(token.kind, crate::model::Kind::Name(_)));
        let mut plain = body.to_vec();
        for name in names.map(|token| token.span.range()) {
            plain[name.start - code.body.start as usize..][..name.len()].fill(b' ');
        }
        for (_, word) in
            language.highlight(&plain).into_iter().filter(|it| it.0 == Class::Identifier)
        {
            *counts.entry(&body[word]).or_default() += 1;
        }
    }
    counts
}

fn quoted_words(web: &Web) -> Vec<Range<usize>> {
    let marks: &[&[u8]] =
        if web.prose() == Prose::Markdown { &[b"`"] } else { &[b"|", b"[[", b"]]"] };
    let (text, mut found) = (web.source().text(), Vec::new());
    for section in web.sections() {
        let end = section.code.as_ref().map_or(section.span.end, |code| code.head.end) as usize;
        let is_mark = |at: &usize| marks.iter().any(|mark| text[*at..].starts_with(mark));
        let ends: Vec<_> = (section.span.start as usize..end).filter(is_mark).collect();
        for &[open, close] in ends.as_chunks().0 {
            found.extend(words(&text[open..close]).map(|word| open + word.start..open + word.end));
        }
    }
    found
}

/// Each web is given as it was and as it is.
pub(super) fn renamed_away(edited: &[(&Web, &Web)], others: &[&Web]) -> Vec<Diagnostic> {
    let counts: Vec<_> =
        edited.iter().map(|(was, is)| (identifiers(was), identifiers(is))).collect();
    let is_gained = |word| counts.iter().any(|(was, is)| is.get(word) > was.get(word));
    let mut gone = HashMap::new();
    for (was, is) in &counts {
        for (&word, count) in
            was.iter().filter(|(word, _)| !is.contains_key(*word) && !is_gained(*word))
        {
            let heirs = is.iter().filter(|&(new, uses)| uses == count && !was.contains_key(new));
            gone.insert(
                word,
                <[_; 1]>::try_from(Vec::from_iter(heirs.take(2))).ok().map(|[it]| *it.0),
            );
        }
    }
    let mut warnings = Vec::new();
    for web in edited.iter().map(|(_, is)| is).chain(others).filter(|_| !gone.is_empty()) {
        let source = web.source();
        let mut stale = quoted_words(web);
        stale.retain(|word| gone.contains_key(&source.text()[word.clone()]));
        let own = if stale.is_empty() { HashMap::new() } else { identifiers(web) };
        let mut seen = HashSet::new();
        for first in &stale {
            let word = &source.text()[first.clone()];
            if own.contains_key(word) || !seen.insert(word) {
                continue;
            }
            let message =
                format!("the prose speaks of `{}`, which is no longer in the code", text_of(word));
            let mut warning = source.warning(Span::of(first.clone()), message);
            for again in stale
                .iter()
                .filter(|it| *it != first && source.text()[(*it).clone()] == *word)
                .take(8)
            {
                warning = warning.with_label(source.label(Span::of(again.clone()), "here too"));
            }
            warnings.push(match gone[word] {
                Some(heir) => {
                    warning.with_note(format!("it seems to be called `{}` now", text_of(heir)))
                }
                None => warning,
            });
        }
    }
    warnings
}
