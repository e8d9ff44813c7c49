// Tangled from web/weave/tex/cwebmac.web.
mod back;
mod code;
mod writer;

use webware_tangle::{Control, DefinitionKind, Kind, Level, Section, SectionNumber, Span, Token};

use super::document::{Document, Options};
use crate::dialect::c::{Opening, Position};
use crate::layout::quotation;
use crate::origin::Origin;
use crate::woven::Woven;
use writer::Writer;

pub(super) fn write<'w>(woven: &Woven<'w>, options: &Options) -> Document<'w> {
    let (web, mut writer) = (woven.web, Writer::new(woven, options));
    writer.limbo();
    for section in web.sections() {
        writer.section(section);
        if std::mem::take(&mut writer.out.split_a_word) {
            let span = Span { end: section.span.start + 1, ..section.span };
            let message = "a word of over 80 characters had to be broken across two lines of TeX";
            writer.compositor.diagnostics.push(web.source().warning(span, message));
        }
    }
    let companions = writer.back_matter();
    let (bytes, diagnostics) = (writer.out.into_bytes(), writer.compositor.diagnostics);
    Document { companions, ..Document::new(bytes, diagnostics, vec![Origin::Web(web)]) }
}

impl Writer<'_, '_> {
    fn limbo(&mut self) {
        self.out.put_unbroken(&match self.options.for_pdf {
            true => r"\wwat{1}{0}".to_owned(),
            false => format!(r"\input {}cwebmac", self.options.cweb.language),
        });
        for token in self.web.limbo() {
            let text = self.web.source().slice(token.span);
            match token.kind {
                Kind::Text => self.out.put_lines(text),
                Kind::Control(Control::Transliterate) => {
                    self.out.put(&[br"\ATL", &text[2..]].concat())
                }
                _ => {}
            }
        }
        self.end_line(self.web.sections().is_empty());
        self.out.put(match (self.options.for_pdf, self.has_contents()) {
            (false, _) => b"",
            (true, true) => br"\wwafterlimbo",
            (true, false) => br"\wwsecondfalse\wwafterlimbo",
        });
        self.out.end_line();
    }

    fn prose(&mut self, mut rest: &[Token], section: SectionNumber) {
        while let Some(&token) = rest.split_off_first() {
            match token.kind {
                Kind::Text => self.out.copy_prose(self.web.source().text(), token.span.range()),
                Kind::CodeOpen => self.quote(|compositor, marks| {
                    compositor.quotation(quotation(&mut rest), section, marks)
                }),
                _ => self.compositor.hint(token, section),
            }
        }
    }

    fn section(&mut self, section: &Section) {
        self.open(section);
        let mut start = self.out.position();
        self.prose(&section.prose, section.number);
        for (count, definition) in section.definitions.iter().enumerate() {
            let backs_up = count > 0 || self.space_since(start);
            if count == 0 {
                start = self.out.position();
            }
            self.in_format = definition.kind != DefinitionKind::Macro;
            if definition.kind == DefinitionKind::SilentFormat {
                let opening =
                    Opening { section: section.number, position: Position::Block, backs_up };
                self.compositor.definition(definition, opening, &mut Vec::new());
            } else {
                self.block(backs_up, |compositor, opening, marks| {
                    compositor.definition(definition, opening, marks)
                });
            }
            self.in_format = false;
        }
        if let Some(code) = &section.code {
            self.space_since(start);
            let backs_up = self.out.line().ends_with(br"\Y");
            self.block(backs_up, |compositor, opening, marks| {
                compositor.code(code, opening, marks)
            });
            if let Some(id) = code.name
                && let [first, others @ ..] = &self.web.name(id).definitions[..]
                && *first == section.number
            {
                self.note(br"\A", others);
                self.mentions_of(id);
            }
        }
        self.out.put(br"\fi");
        self.out.end_line();
        self.out.end_line();
    }

    fn space_since(&mut self, start: (usize, usize)) -> bool {
        let has_moved = self.out.position() != start;
        self.out.put(if has_moved { br"\Y" } else { b"" });
        has_moved
    }

    fn open(&mut self, section: &Section) {
        self.section = Some(section.number);
        if self.options.for_pdf {
            self.out.put_unbroken(&format!(r"\wwat{{1}}{{{}}}%", section.number));
        }
        match section.level {
            None => self.out.put(br"\M{"),
            Some(Level::Part) => self.out.put(br"\N{0}{"),
            Some(Level::Chapter | Level::Sub(_)) => {
                let after_star = self.web.source().slice(section.span)[2..].iter();
                let digits = after_star
                    .skip_while(|&&byte| byte == b' ')
                    .map_while(|&byte| char::from(byte).to_digit(10));
                let depth = digits
                    .fold(0u32, |depth, digit| depth.saturating_mul(10).saturating_add(digit));
                self.out.put(format!(r"\N{{{}}}{{", depth.saturating_add(1)).as_bytes());
            }
        }
        self.number(section.number);
        self.out.put(b"}");
    }
}
