// Tangled from web/tangle/markup/coded/halves.web.

use std::thread;

use super::grammar::Coded;
use crate::model::{Kind, NameId, Section, SectionNumber};
use crate::source::Findings;

/// The size of a web, in bytes, below which a thread costs more than it saves.
const WORTH_A_THREAD: usize = 200_000;
/// The bytes of a typical web for each of its sections, which has about two names.
const SECTION: usize = 600;

impl Coded<'_> {
    pub(crate) fn sections_in_halves(&mut self, mut at: usize) -> Vec<Section> {
        let end = self.text.len();
        let mut sections = Vec::with_capacity(end / SECTION);
        self.mentions.reserve(2 * end / SECTION);
        let half = at + (end - at) * 2 / 3;
        let guess =
            memchr::memmem::find(&self.text[half..], b"\n@ ").map(|length| half + length + 1);
        if let Some(middle) = guess.filter(|_| end > WORTH_A_THREAD) {
            let mut other = Coded::new(self.input, self.grammar, Findings::default());
            other.mentions.reserve(end / SECTION);
            let mut later = Vec::with_capacity((end - middle) / SECTION);
            thread::scope(|scope| {
                let second_half = || other.classic_sections(middle..end, &mut later);
                if thread::Builder::new().spawn_scoped(scope, second_half).is_ok() {
                    at = self.classic_sections(at..middle, &mut sections);
                }
            });
            if at == middle && !later.is_empty() {
                self.join(&mut sections, other, later);
                at = end;
            }
        }
        self.classic_sections(at..end, &mut sections);
        sections
    }

    fn join(&mut self, sections: &mut Vec<Section>, other: Coded, later: Vec<Section>) {
        let move_up = |id: &mut NameId| *id = NameId::at(self.mentions.len() + id.index());
        sections.reserve(later.len());
        for mut section in later {
            section.number = SectionNumber::at(sections.len());
            section.code.iter_mut().flat_map(|code| &mut code.name).for_each(move_up);
            let code = section.code.iter_mut().map(|code| &mut code.tokens);
            for token in code.chain([&mut section.prose]).flatten() {
                if let Kind::Name(id) = &mut token.kind {
                    move_up(id);
                }
            }
            sections.push(section);
        }
        self.mentions.extend(other.mentions);
        self.findings.absorb(other.findings);
    }
}

#[cfg(test)]
mod tests {
    use crate::Reader;

    #[test]
    fn a_large_web_is_read_whole_whether_or_not_the_guess_is_right() {
        let padding = "Words.\n".repeat(super::WORTH_A_THREAD / 10);
        for middle in ["", "```\n@ No section.\n```\n"] {
            let first =
                format!("% prose: markdown\n@ @p\n@<A@>\n@ {padding}{padding}{padding}{middle}");
            let text = format!("{first}@ {padding}\n@<B@>= }}\n@ @<A@>= @<B@>\n");
            let web = Reader::default().read_text("a.web", text);
            let homes: Vec<_> = web.names().map(|(_, name)| name.definitions[0].get()).collect();
            assert_eq!((homes, web.diagnostics().len()), (vec![4, 3], 1));
        }
    }
}
