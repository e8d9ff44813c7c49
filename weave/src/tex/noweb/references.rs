// Tangled from web/weave/tex/noweb/references.web.
use webware_tangle::{NameId, SectionNumber, Web, text_of};

use crate::index::Style;
use crate::latex::typewriter;
use crate::woven::Woven;

pub(super) struct References<'w> {
    web: &'w Web,
    /// What every label starts with.
    prefix: String,
    /// The pair of each identifier, in alphabetical order.
    pub(super) words: Vec<String>,
    /// For each section, the identifiers that it defines, and those that it only uses.
    mentions: Vec<[Vec<usize>; 2]>,
}

impl<'w> References<'w> {
    pub(super) fn of(woven: &Woven<'w>) -> Self {
        let (web, index) = (woven.web, woven.make_index().0);
        let mut prefix = format!("NW{}", web.path().file_stem().unwrap_or_default().display());
        prefix.retain(|c| c.is_ascii_alphanumeric());
        let mut mentions = vec![[Vec::new(), Vec::new()]; web.sections().len() + 1];
        let mut words = Vec::new();
        for entry in index.entries() {
            if entry.style == Style::Identifier && entry.definitions().next().is_some() {
                for it in &entry.references {
                    mentions[it.section.get() as usize][usize::from(!it.defines)].push(words.len());
                }
                let shown = text_of(&typewriter(entry.text)).into_owned();
                words.push(format!(r"{{\nwixident{{{shown}}}}}{{{prefix}:{}}}", words.len()));
            }
        }
        Self { web, prefix, words, mentions }
    }

    pub(super) fn label(&self, section: SectionNumber) -> String {
        format!("{}-{section}", self.prefix)
    }

    fn list(&self, command: &str, sections: &[SectionNumber]) -> String {
        let each = |same: &[SectionNumber]| format!("{command}{{{}}}", self.label(same[0]));
        sections.chunk_by(PartialEq::eq).map(each).collect()
    }

    pub(super) fn above(&self, id: NameId, here: SectionNumber) -> String {
        let parts = &self.web.name(id).definitions;
        let position = parts.partition_point(|&part| part < here);
        let [before, after] = [position.wrapping_sub(1), position + 1]
            .map(|at| parts.get(at).map_or(r"\relax".into(), |&part| self.label(part)));
        let mut tex = String::from(r"\nwstartdeflinemarkup");
        tex.extend(self.uses(id, here).map(|uses| format!(r"\nwusesondefline{{{uses}}}")));
        tex.extend((parts.len() > 1).then(|| format!(r"\nwprevnextdefs{{{before}}}{{{after}}}")));
        tex + r"\nwenddeflinemarkup"
    }

    fn uses(&self, id: NameId, here: SectionNumber) -> Option<String> {
        let name = self.web.name(id);
        let is_wanted = name.definitions[0] == here || name.uses.len() <= 8;
        (is_wanted && !name.uses.is_empty()).then(|| self.list(r"\\", &name.uses))
    }

    pub(super) fn below(&self, id: NameId, here: SectionNumber) -> String {
        let (name, label, mut tex) = (self.web.name(id), self.label(here), String::new());
        if let [first, later @ ..] = &name.definitions[..]
            && *first == here
        {
            tex.extend(
                (!later.is_empty())
                    .then(|| format!(r"\nwalsodefined{{{}}}", self.list(r"\\", later))),
            );
            tex.extend(name.uses.is_empty().then_some(r"\nwnotused{}"));
        }
        tex.extend(self.uses(id, here).map(|uses| format!(r"\nwused{{{uses}}}")));
        let commands = [(r"\nwindexdefn", r"\nwidentdefs"), (r"\nwindexuse", r"\nwidentuses")];
        for (numbers, (entry, note)) in self.mentions[here.get() as usize].iter().zip(commands) {
            let pairs = || numbers.iter().map(|&number| &self.words[number]);
            tex.extend(pairs().map(|pair| format!("{entry}{pair}{{{label}}}")));
            let list: String = pairs().map(|pair| format!(r"\\{{{pair}}}")).collect();
            tex.extend((!list.is_empty()).then(|| format!("{note}{{{list}}}")));
        }
        tex
    }

    pub(super) fn of_name(&self, id: NameId) -> Option<String> {
        let name = self.web.name(id);
        let first = self.label(*name.definitions.first()?);
        Some(format!(
            "{{{first}}}{{{}{}}}",
            self.list(r"\nwixd", &name.definitions),
            self.list(r"\nwixu", &name.uses)
        ))
    }
}
