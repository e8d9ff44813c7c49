// Tangled from web/weave/html/tex.web.

mod boxes;
mod conditions;
mod definitions;
mod eyes;
mod flow;
mod fonts;
mod latex;
mod macros;
mod math;
mod meaning;
mod numbers;
mod references;
mod state;
mod tables;
mod text;
mod token;
mod vocabulary;

use std::path::Path;

use super::assets::Assets;
use super::markup::{plain, untranslated};
use eyes::Eyes;
use flow::Mode;
use fonts::Font;
use meaning::Meaning;
pub(super) use state::Translator;
use state::{FUEL_PER_BYTE, MOST_FROM_RESERVE, RESERVE};
pub(super) use token::Passage;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Webmac,
    Cwebmac,
    Latex,
}

impl Format {
    fn macros(self) -> [&'static str; 3] {
        let (plain, webs) =
            (include_str!("tex/formats/plain.tex"), include_str!("tex/formats/webs.tex"));
        match self {
            Self::Webmac => [plain, webs, include_str!("tex/formats/webmac.tex")],
            Self::Cwebmac => [plain, webs, include_str!("tex/formats/cwebmac.tex")],
            Self::Latex => [
                plain,
                include_str!("tex/formats/latex.tex"),
                include_str!("tex/formats/noweb.tex"),
            ],
        }
    }
}

impl<'a> Translator<'a> {
    pub(super) fn new(assets: &'a Assets<'a>, web: &'a Path, format: Format) -> Self {
        let (input, eyes, set_aside, pieces, memory, document) = Default::default();
        let (font, in_math, open_conditions, depth, fuel) = Default::default();
        #[rustfmt::skip]
        let mut translator = Self {
            assets, web, input, eyes, set_aside, pieces, memory, document,
            font, in_math, open_conditions, depth, fuel, reserve: RESERVE,
        };
        translator.learn_primitives();
        translator.set_date(assets.now());
        let macros = ["\\catcode64=11 ", &format.macros().concat(), "\\catcode64=12 "].concat();
        let shown = translator.paragraphs(Passage::of(&macros));
        debug_assert_eq!(shown, "", "a format only defines");
        translator.document.is_continuous = format == Format::Latex;
        translator
    }

    pub(super) fn paragraphs(&mut self, passage: Passage) -> String {
        self.translate(passage, Mode::Page) + &std::mem::take(&mut self.document.notes.0)
    }

    pub(super) fn phrase(&mut self, passage: Passage) -> String {
        self.translate(passage, Mode::Line)
    }

    pub(super) fn heading_and_paragraphs(
        &mut self,
        passage: Passage,
        apart: bool,
    ) -> (String, String) {
        self.document.heading.0 = apart;
        let paragraphs = self.paragraphs(passage);
        (std::mem::take(&mut self.document.heading).1, paragraphs)
    }

    pub(super) fn defines(&mut self, name: &str) -> bool {
        let command = self.command(name);
        matches!(self.meaning(command), Meaning::Macro(_))
    }

    pub(super) fn title(&mut self) -> Option<String> {
        let html = self.phrase(Passage::of(r"{\csname page@title\endcsname}"));
        (!plain(&html).is_empty()).then(|| html.trim().into())
    }

    fn translate(&mut self, passage: Passage, mode: Mode) -> String {
        let piece_bytes: usize = passage.pieces.iter().map(String::len).sum();
        let loan = self.reserve.min(MOST_FROM_RESERVE);
        self.fuel = FUEL_PER_BYTE * (passage.text.len() + 4) + 4 * piece_bytes + loan;
        (self.input, self.set_aside) = Default::default();
        (self.eyes, self.pieces) = (Eyes::new(passage.text.clone()), passage.pieces);
        self.font = Font::Roman;
        let html = match (self.document.is_continuous, mode) {
            (true, Mode::Page) => self.continued_text(),
            (true, _) => self.text(mode),
            (false, _) => {
                self.open_conditions = 0;
                self.text(mode)
            }
        };
        self.reserve -= loan.saturating_sub(self.fuel);
        if self.fuel > 0 { html } else { untranslated(&self.source(&passage.text, 0)) }
    }
}

#[cfg(test)]
mod tests {
    use super::state::DEEPEST;
    use super::*;

    fn translated(format: Format, work: impl FnOnce(&mut Translator) -> String) -> String {
        let assets = Assets::new(&crate::html::NoFiles);
        work(&mut Translator::new(&assets, Path::new("a.web"), format))
    }

    pub(super) fn phrase(text: &str) -> String {
        translated(Format::Webmac, |tex| tex.phrase(Passage::of(text)))
    }

    /// Passages that follow one another, with a bar between their translations.
    pub(super) fn pages(format: Format, texts: &[&str]) -> String {
        translated(format, |tex| {
            let pages = texts.iter().map(|text| tex.paragraphs(Passage::of(text)));
            pages.collect::<Vec<_>>().join("|")
        })
    }

    pub(super) fn latex(text: &str) -> String {
        pages(Format::Latex, &[text])
    }

    #[test]
    fn each_format_has_its_own_vocabulary() {
        assert_eq!(phrase(r"\L"), "≤");
        assert_eq!(pages(Format::Cwebmac, &[r"\L\Z\CEE/"]), "<p>Ł≤<small>C</small></p>");
        assert_eq!(latex(r"\L\.z\&"), "<p>Łż&amp;</p>");
    }

    #[test]
    fn an_unknown_command_is_shown_with_its_arguments() {
        let shown = untranslated("\\frob{&lt;b&gt;}");
        assert_eq!(phrase(r"a \frob{<b>} c"), format!("a {shown} c"));
    }

    #[test]
    fn a_runaway_is_shown_as_its_source() {
        let deep = format!("{}x", r"\hbox{".repeat(DEEPEST + 1));
        for text in [r"\def\a{\a}\a", r"\def\a#1{\a{#1#1}}\a x", r"\def\a{\number\a}\a", &deep] {
            assert_eq!(phrase(text), untranslated(text));
        }
        assert_eq!(phrase(&format!("{}x", r"\hbox{".repeat(DEEPEST))), "x");
    }
}
