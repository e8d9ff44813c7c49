// Tangled from web/weave/tex/cwebmac/writer.web.
use webware_tangle::{Kind, NameId, SectionNumber, Web};

use crate::dialect::c::{Compositor, Mark};
use crate::tex::document::Options;
use crate::tex::lines::Lines;
use crate::woven::Woven;

pub(super) struct Writer<'a, 'w> {
    pub(super) woven: &'a Woven<'w>,
    pub(super) web: &'w Web,
    pub(super) options: &'a Options,
    pub(super) compositor: Compositor<'w>,
    pub(super) out: Lines,
    pub(super) spare: Vec<Vec<Mark>>,
    /// The section being written; none in the back matter.
    pub(super) section: Option<SectionNumber>,
    pub(super) in_format: bool,
    mentions: Vec<Mentions>,
}

impl<'a, 'w> Writer<'a, 'w> {
    pub(super) fn new(woven: &'a Woven<'w>, options: &'a Options) -> Self {
        let web = woven.web;
        let mut out = Lines::new(
            if options.for_pdf { 10_000 } else { 80 },
            web.source().text().len() * 7 / 4,
        );
        out.blanks = b" \t\x0b\x0c";
        let (compositor, spare) = (Compositor::new(web, &options.cweb), Vec::new());
        Self {
            woven,
            web,
            options,
            compositor,
            out,
            spare,
            section: None,
            in_format: false,
            mentions: mentions(web, !options.for_pdf),
        }
    }

    pub(super) fn end_line(&mut self, is_past_the_end: bool) {
        let source = self.web.source();
        self.out.end_line_if(|| {
            let last = || source.text().rsplit(|&byte| byte == b'\n').nth(1).unwrap_or_default();
            is_past_the_end
                && source.ends_plainly()
                && last().first().is_none_or(u8::is_ascii_whitespace)
        });
    }

    pub(super) fn number(&mut self, number: SectionNumber) {
        self.out.put(itoa::Buffer::new().format(number.get()).as_bytes());
        if self.woven.is_changed(self.web.section(number)) {
            self.out.put(br"\*");
        }
    }

    pub(super) fn numbers(&mut self, sections: &[SectionNumber]) {
        for (position, &section) in sections.iter().enumerate() {
            self.out.put(if position == 0 { b"" } else { b", " });
            self.number(section);
        }
    }

    pub(super) fn note(&mut self, opening: &[u8], sections: &[SectionNumber]) {
        let mut sections = sections.to_vec();
        sections.dedup();
        let Some((&last, others)) = sections.split_last() else { return };
        self.end_line(self.section.is_none_or(|it| it.get() as usize == self.web.sections().len()));
        self.out.put(opening);
        self.out.put(if others.is_empty() { b"" } else { b"s" });
        self.numbers(others);
        self.out.put(match others {
            [] => b"",
            [_] => br"\ET",
            _ => br"\ETs",
        });
        self.number(last);
        self.out.put(b".");
    }

    pub(super) fn mentions_of(&mut self, name: NameId) {
        let Mentions { citations, uses } = self.mentions[name.index()].clone();
        self.note(br"\Q", &citations);
        self.note(br"\U", &uses);
    }
}

#[derive(Clone, Default)]
struct Mentions {
    /// The sections that have it between bars.
    citations: Vec<SectionNumber>,
    uses: Vec<SectionNumber>,
}

fn mentions(web: &Web, as_tex_live: bool) -> Vec<Mentions> {
    let mut all = vec![Mentions::default(); web.names().count()];
    for section in web.sections() {
        let definitions = section.definitions.iter().map(|definition| &definition.tokens);
        let code = section.code.iter().map(|code| &code.tokens);
        for tokens in definitions.chain([&section.prose]).chain(code) {
            let mut was_repeated = false;
            for token in tokens {
                let (Kind::Citation(name) | Kind::Name(name)) = token.kind else { continue };
                let Mentions { citations, uses } = &mut all[name.index()];
                if token.kind == Kind::Citation(name) || was_repeated {
                    was_repeated = as_tex_live && citations.last() == Some(&section.number);
                    citations.push(section.number);
                } else {
                    uses.push(section.number);
                }
            }
        }
    }
    all
}
