// Tangled from web/weave/tex/cwebmac/back.web.
use super::code::{argument, macro_of, type_of};
use super::writer::Writer;
use crate::dialect::c::Role;
use crate::index::{Collation, IndexEntry, Style};
use crate::layout::undoubled;
use crate::tex::lines::Lines;

impl<'w> Writer<'_, 'w> {
    /// Ends the main file, and gives the other two.
    pub(super) fn back_matter(&mut self) -> Vec<(&'static str, Vec<u8>)> {
        self.section = None;
        if self.options.for_pdf {
            self.out.put_unbroken(r"\wwat{0}{0}");
        }
        self.end_line(true);
        if self.options.omit_index {
            self.out.put_unbroken(r"\end");
            return Vec::new();
        }
        let changed = self.web.sections().iter().filter(|section| self.woven.is_changed(section));
        let changed: Vec<_> = changed.map(|section| section.number).collect();
        if !changed.is_empty() {
            self.out.put(br"\ch ");
            self.numbers(&changed);
            self.out.put(b".");
            self.out.end_line();
            self.end_line(true);
        }
        for line in [r"\inx", r"\fin", if self.has_contents() { r"\con" } else { r"\end" }] {
            self.out.put_unbroken(line);
        }
        vec![("idx", self.aside(Self::index)), ("scn", self.aside(Self::names))]
    }

    pub(super) fn has_contents(&self) -> bool {
        !self.options.omit_index
            && self.web.sections().iter().any(|section| section.level.is_some())
    }

    fn aside(&mut self, write: fn(&mut Self)) -> Vec<u8> {
        let fresh = Lines::new(self.out.width(), self.web.source().text().len() / 4);
        let main = std::mem::replace(&mut self.out, fresh);
        write(self);
        self.end_line(true);
        std::mem::replace(&mut self.out, main).into_bytes()
    }

    fn index(&mut self) {
        for entry in self.compositor.index().entries_in(Collation::Cweave) {
            self.out.put(br"\I");
            self.entry(entry);
            for reference in &entry.references {
                self.out.put(if reference.defines { br", \[" } else { b", " });
                self.number(reference.section);
                self.out.put(if reference.defines { b"]" } else { b"" });
            }
            self.out.put(b".");
            self.out.end_line();
        }
    }

    fn entry(&mut self, &IndexEntry { text, style, .. }: &IndexEntry<'w>) {
        let out = &mut self.out;
        let (opening, is_word): (&[u8], _) = match style {
            Style::Identifier if self.compositor.role(text) == Role::Macro => {
                macro_of(out, br"$\", text);
                return out.put(b"$");
            }
            Style::Identifier => (type_of(text), true),
            Style::Keyword => (br"\&", true),
            Style::Roman => (b"{", false),
            Style::Typewriter => (br"\.{", false),
            Style::Custom => (br"\9{", false),
        };
        out.put(opening);
        if is_word {
            return argument(out, text, true);
        }
        undoubled(text).for_each(|piece| out.put(piece));
        out.put(b"}");
    }

    fn names(&mut self) {
        let mut names: Vec<_> = self.web.names().collect();
        let signed = |&byte: &u8| byte.cast_signed();
        names.sort_unstable_by(|(_, a), (_, b)| {
            a.text.iter().map(signed).cmp(b.text.iter().map(signed))
        });
        for (id, _) in names {
            self.out.put(br"\I");
            self.name(id, usize::MAX);
            self.mentions_of(id);
            self.out.end_line();
        }
    }
}
