// Tangled from web/weave/markdown/references.web.
use std::ops::Range;

use foldhash::{HashMap, HashSet};
use pulldown_cmark::{Event, Parser, Tag, TagEnd};
use webware_tangle::{Prose, Token, Web};

use super::prose::{Markdown, OPTIONS};

#[derive(Default)]
struct Survey {
    defined: Vec<(String, Range<usize>)>,
    /// The notes that the section both defines and refers to.
    cited: HashSet<String>,
    lacking: Vec<String>,
}

fn key(label: &str) -> String {
    label.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

fn survey(prose: &Markdown) -> Survey {
    let events = Parser::new_ext(&prose.text, OPTIONS).into_offset_iter();
    let links = events.reference_definitions().iter();
    let defined = links.map(|(label, link)| (key(label), link.span.clone())).collect();
    let mut survey = Survey { defined, ..Survey::default() };
    let (mut text, mut in_code_block) = (String::new(), false);
    for (event, range) in events {
        match event {
            Event::Start(Tag::FootnoteDefinition(label)) => {
                survey.defined.push((key(&format!("^{label}")), range));
            }
            Event::FootnoteReference(label) => _ = survey.cited.insert(key(&format!("^{label}"))),
            Event::Start(Tag::CodeBlock(_)) => in_code_block = true,
            Event::End(TagEnd::CodeBlock) => in_code_block = false,
            Event::Text(run) if !in_code_block => text.push_str(&run),
            _ => text.push(' '),
        }
    }
    let bracketed = text.split('[').skip(1).filter_map(|rest| rest.split_once(']'));
    survey.lacking = bracketed.map(|(label, _)| key(label)).collect();
    survey
}

const LONGEST_LOAN: usize = 2000;

#[derive(Default)]
pub(crate) struct References {
    definitions: HashMap<String, Markdown>,
    borrowed: HashSet<String>,
}

impl References {
    pub(crate) fn of(web: &Web) -> Self {
        let mut all = Self::default();
        let text = web.source().text();
        if web.prose() != Prose::Markdown || memchr::memmem::find(text, b"]:").is_none() {
            return all;
        }
        let sections = web.sections().iter().map(|section| &section.prose[..]);
        for tokens in [web.limbo()].into_iter().chain(sections) {
            let prose = Markdown::of(web, tokens);
            let Survey { defined, lacking, .. } = survey(&prose);
            for (label, range) in defined.into_iter().filter(|it| it.1.len() <= LONGEST_LOAN) {
                all.definitions.entry(label).or_insert_with(|| prose.slice(range));
            }
            all.borrowed.extend(lacking);
        }
        all
    }

    pub(crate) fn complete(&self, web: &Web, tokens: &[Token]) -> Markdown {
        let mut prose = Markdown::of(web, tokens);
        if self.definitions.is_empty() {
            return prose;
        }
        prose = self.without_lent_notes(&prose);
        let mut lent = HashSet::default();
        for _ in 0..2 {
            for label in survey(&prose).lacking {
                if let Some(definition) = self.definitions.get(&label)
                    && lent.insert(label)
                {
                    prose.push("\n\n");
                    prose.append(definition);
                }
            }
        }
        prose
    }

    fn without_lent_notes(&self, prose: &Markdown) -> Markdown {
        let Survey { defined, cited, .. } = survey(prose);
        let (mut kept, mut from) = (Markdown::default(), 0);
        for (label, range) in defined {
            let is_this = |lent: &Markdown| lent.text == prose.text[range.clone()];
            let is_lent =
                self.borrowed.contains(&label) && self.definitions.get(&label).is_some_and(is_this);
            if label.starts_with('^') && is_lent && !cited.contains(&label) && from <= range.start {
                kept.append(&prose.slice(from..range.start));
                from = range.end;
            }
        }
        kept.append(&prose.slice(from..prose.text.len()));
        kept
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn completed(sections: &str) -> Vec<String> {
        let text = format!("% dialect: rust\n{sections}");
        let web = webware_tangle::Reader::default().read_text("a.web", text);
        let references = References::of(&web);
        let proses = web.sections().iter().map(|it| references.complete(&web, &it.prose));
        proses.map(|prose| key(&prose.text)).collect()
    }

    #[test]
    fn a_note_moves_to_the_section_that_refers_to_it() {
        let sections = completed("@ a[^N]\n@ `[^n]`\n@ c\n\n[^n]: see [l]\n\n[l]: u\n");
        assert_eq!(sections, ["a[^n] [^n]: see [l] [l]: u", "`[^n]`", "c [l]: u"]);
    }

    #[test]
    fn a_long_definition_stays_at_home() {
        let sections = completed(&format!("@ a[^n]\n@ b\n\n[^n]: {}\n", "x".repeat(LONGEST_LOAN)));
        assert!(sections[0] == "a[^n]" && sections[1].len() > LONGEST_LOAN);
    }
}
