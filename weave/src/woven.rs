// Tangled from web/weave/woven.web.
use webware_tangle::{Definition, Diagnostic, Prose, Section, SectionNumber, Token, Web};

use crate::dialect::{self, Customs, Dialect, Look};
use crate::index::Index;
use crate::layout::{Head, Item};
use crate::markdown::{Markdown, References, code_spans};

pub(crate) struct Woven<'w> {
    pub(crate) web: &'w Web,
    pub(crate) index: Index<'w>,
    /// The mistakes that only weaving finds.
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) customs: Customs<'w>,
    dialect: Box<dyn Dialect<'w> + 'w>,
    references: References,
    any_change: bool,
}

impl<'w> Woven<'w> {
    pub(crate) fn make_index(&self) -> (Index<'w>, Vec<Diagnostic>) {
        let mut index = Index::default();
        let quoted = quoted_identifiers(self.web, &*self.dialect);
        for mention in quoted.iter().filter(|mention| mention.alone) {
            index.word(mention.word).refer(mention.section, false);
        }
        let diagnostics = self.dialect.index(&mut index);
        for mention in &quoted {
            index.refer_if_known(mention.word, mention.section);
        }
        index.merge_passes();
        (index, diagnostics)
    }

    pub(crate) fn new(web: &'w Web) -> Self {
        let mut woven = Self::without_index(web);
        (woven.index, woven.diagnostics) = woven.make_index();
        woven
    }

    pub(crate) fn without_index(web: &'w Web) -> Self {
        let dialect = dialect::of(web);
        Self {
            web,
            index: Index::default(),
            diagnostics: Vec::new(),
            customs: dialect.customs(),
            dialect,
            references: References::of(web),
            any_change: web.sections().iter().any(|section| section.changed),
        }
    }

    pub(crate) fn code(&self, section: &Section) -> Vec<Item<'w>> {
        let Some(code) = &section.code else {
            return Vec::new();
        };
        let head = code.name.map(|name| Head {
            name,
            appends: self.web.name(name).definitions.first() != Some(&section.number),
        });
        self.dialect.code(head, code)
    }

    pub(crate) fn definition(&self, definition: &Definition) -> Vec<Item<'w>> {
        self.dialect.definition(definition)
    }

    pub(crate) fn inline(&self, tokens: &[Token]) -> Vec<Item<'w>> {
        self.dialect.inline(tokens)
    }

    pub(crate) fn quoted<'t>(&self, text: &'t str) -> Vec<Item<'t>> {
        self.dialect.quoted(text.as_bytes())
    }

    pub(crate) fn look(&self) -> Look {
        self.customs.look
    }

    pub(crate) fn markdown(&self, prose: &[Token]) -> Markdown {
        self.references.complete(self.web, prose)
    }

    pub(crate) fn is_changed(&self, section: &Section) -> bool {
        let is_last = || section.number.get() as usize == self.web.sections().len();
        self.any_change && (section.changed || is_last())
    }
}

struct Mention<'w> {
    word: &'w [u8],
    section: SectionNumber,
    alone: bool,
}

fn quoted_identifiers<'w>(web: &'w Web, dialect: &dyn Dialect<'w>) -> Vec<Mention<'w>> {
    let mut mentions = Vec::new();
    if web.prose() != Prose::Markdown {
        return mentions;
    }
    for section in web.sections() {
        for span in code_spans(web, &section.prose) {
            mentions.extend(dialect.quoted(span).iter().filter_map(|item| match *item {
                Item::Identifier(word) if word.len() > 1 => {
                    Some(Mention { word, section: section.number, alone: word == span })
                }
                _ => None,
            }));
        }
    }
    mentions
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    pub(crate) fn index_of(text: &str) -> String {
        let web = webware_tangle::Reader::default().read_text("a.web", text);
        let woven = Woven::new(&web);
        let lines = woven.index.entries().into_iter().map(|entry| {
            let mut line = String::from_utf8_lossy(entry.text).into_owned();
            for reference in &entry.references {
                let mark = if reference.defines { "!" } else { "" };
                line += &format!(" {}{mark}", reference.section);
            }
            line
        });
        lines.collect::<Vec<_>>().join("; ")
    }

    #[test]
    fn a_lone_word_in_backticks_earns_an_entry() {
        let web =
            "% dialect: rust\n@ `Lone`, `x`, `fn`\n@ `other.go(Lone)`\n@(a.rs@>=\nfn go() {}\n";
        assert_eq!(index_of(web), "go 2!; Lone 1 2");
    }
}
