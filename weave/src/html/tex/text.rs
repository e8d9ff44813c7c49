// Tangled from web/weave/html/tex/text.web.

use unicode_normalization::UnicodeNormalization;

use super::boxes::Material;
use super::numbers::Ems;
use super::vocabulary::{Layout, Meaning, Unit, slot};
use super::{Token, Translator};
use crate::html::markup::{escape_char, put};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Font {
    #[default]
    Roman,
    Small,
    Italic,
    Bold,
    Typewriter,
    Capitals,
    Sans,
    Logo,
    Symbols,
}

impl Font {
    pub(super) fn of_file(file: &str) -> Self {
        let has = |parts: &[&str]| parts.iter().any(|part| file.contains(part));
        match file {
            "cmr8" | "cmr9" => Self::Small,
            _ if has(&["logo", "manfnt"]) => Self::Logo,
            _ if has(&["tt", "tex"]) => Self::Typewriter,
            _ if has(&["csc"]) => Self::Capitals,
            _ if has(&["cmss"]) => Self::Sans,
            _ if has(&["cmsy"]) => Self::Symbols,
            _ if has(&["cmb"]) => Self::Bold,
            _ if has(&["ti", "sl", "mi"]) => Self::Italic,
            _ => Self::Roman,
        }
    }

    fn tags(self) -> (&'static str, &'static str) {
        match self {
            Self::Roman | Self::Symbols => ("", ""),
            Self::Small => ("<small>", "</small>"),
            Self::Italic => ("<i>", "</i>"),
            Self::Bold => ("<b>", "</b>"),
            Self::Typewriter => ("<code>", "</code>"),
            Self::Capitals => ("<span class=\"capitals\">", "</span>"),
            Self::Sans => ("<span class=\"sans\">", "</span>"),
            Self::Logo => ("<span class=\"logo\">", "</span>"),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Mode {
    /// A section's prose.
    #[default]
    Page,
    /// A `\vbox`, in which each `\hbox` is a line of its own.
    Stack,
    /// An `\hbox`, which has no paragraphs.
    Line,
}

#[derive(Default)]
struct Flow {
    mode: Mode,
    blocks: String,
    line: String,
    font: Font,
    space: Option<char>,
    /// Whether a paragraph has begun, if only by `\noindent`.
    started: bool,
    hang: Ems,
}

impl Flow {
    fn prepare(&mut self, font: Font) {
        if font != self.font {
            self.line.push_str(self.font.tags().1);
        }
        self.line.extend(self.space.take());
        if font != self.font {
            self.line.push_str(font.tags().0);
        }
        (self.font, self.started) = (font, true);
    }

    fn character(&mut self, font: Font, c: char) {
        self.prepare(font);
        escape_char(&mut self.line, c);
    }

    fn inline(&mut self, html: &str) {
        self.prepare(Font::Roman);
        self.line.push_str(html);
    }

    fn blank(&mut self, c: char) {
        if self.mode == Mode::Line || !self.line.is_empty() {
            self.space = self.space.max(Some(c));
        }
    }

    fn end_paragraph(&mut self) {
        if self.mode == Mode::Line {
            return self.blank(' ');
        }
        self.space = None;
        self.prepare(Font::Roman);
        let (line, hang) = (std::mem::take(&mut self.line), std::mem::take(&mut self.hang));
        self.started = false;
        let tag = if line.contains("<div") || line.contains("<table") { "div" } else { "p" };
        if line.is_empty() {
            return;
        }
        match hang.0 > 0.0 {
            true => put!(self.blocks, "<{tag} class=\"hang\" style=\"--hang:{hang}\">"),
            false => put!(self.blocks, "<{tag}>"),
        }
        put!(self.blocks, "{line}</{tag}>");
    }

    fn block(&mut self, html: &str) {
        if self.mode == Mode::Line {
            return self.inline(html);
        }
        self.end_paragraph();
        self.blocks.push_str(html);
    }

    fn material(&mut self, material: Material) {
        match material {
            Material::Box(html) if self.mode == Mode::Stack && !self.started => {
                self.block(&format!("<div>{html}</div>"));
            }
            Material::Box(html) | Material::Inline(html) => self.inline(&html),
            Material::Block(html) => self.block(&html),
            Material::Space(_) if self.mode != Mode::Line && !self.started => {}
            Material::Space(width) => self.inline(&super::boxes::space(width)),
        }
    }

    fn finish(mut self) -> String {
        if self.mode == Mode::Line {
            self.prepare(Font::Roman);
            return self.line;
        }
        self.end_paragraph();
        self.blocks
    }
}

impl Translator<'_> {
    pub(super) fn text(&mut self, mode: Mode) -> String {
        let mut flow = Flow { mode, ..Flow::default() };
        let level = self.groups.len();
        let was_math = std::mem::replace(&mut self.in_math, false);
        while let Some((token, meaning)) = self.next() {
            match meaning {
                Meaning::Token(Token::Char(c)) => flow.character(self.font, self.ligature(c)),
                Meaning::Token(Token::Space) => flow.blank(' '),
                Meaning::Token(Token::Open) => self.begin_group(),
                Meaning::Token(Token::Close) if self.groups.len() > level => {
                    self.end_groups(self.groups.len() - 1);
                }
                Meaning::Token(Token::Shift) if mode != Mode::Line && self.take(Token::Shift) => {
                    flow.block(&self.display());
                }
                Meaning::Token(Token::Shift) => self.tied_formula(&mut flow),
                Meaning::Symbol(c, _) => flow.character(self.font, c),
                Meaning::Slot(code) => flow.character(self.font, slot(self.font, code)),
                Meaning::Char => {
                    let code = self.integer();
                    flow.character(self.font, slot(self.font, code));
                }
                Meaning::Token(Token::Superscript) => flow.character(self.font, '^'),
                Meaning::Token(Token::Subscript) => flow.character(self.font, '_'),
                Meaning::Accent('\u{302}') if self.font == Font::Typewriter => {
                    flow.character(self.font, '^')
                }
                Meaning::Accent(mark) => {
                    self.accented(mark).chars().for_each(|c| flow.character(self.font, c))
                }
                Meaning::Layout(layout) => self.lay_out(layout, &mut flow),
                _ if self.assign(token, &meaning, false).is_some() => {}
                _ => flow.material(self.material(token, &meaning)),
            }
        }
        self.end_groups(level);
        self.in_math = was_math;
        flow.finish()
    }

    fn tied_formula(&mut self, flow: &mut Flow) {
        let formula = self.formula();
        let (mut before, mut after) = (String::new(), String::new());
        if self.font == Font::Roman && formula.starts_with("<math") {
            if flow.space.is_none()
                && flow.font == Font::Roman
                && flow.line.ends_with(['(', '‘', '“'])
            {
                before.extend(flow.line.pop());
            }
            while let Some(c) = ".,;:)".chars().find(|&c| self.take(Token::Char(c))) {
                after.push(c);
            }
        }
        if before.is_empty() && after.is_empty() {
            return flow.inline(&formula);
        }
        flow.inline(&format!("<span class=\"tied\">{before}{formula}{after}</span>"));
    }

    fn ligature(&mut self, c: char) -> char {
        let font = self.font;
        let mut then = |next| self.take(Token::Char(next));
        match (font, c) {
            (_, ..='\x1f') | (Font::Symbols, _) => slot(font, i64::from(u32::from(c))),
            (Font::Typewriter, _) => c,
            (Font::Logo, 'h'..='u') => char::from(b"METAFON"[(c as usize - 'h' as usize) % 7]),
            (_, '-') if then('-') => {
                if then('-') {
                    '—'
                } else {
                    '–'
                }
            }
            (_, '`') => {
                if then('`') {
                    '“'
                } else {
                    '‘'
                }
            }
            (_, '\'') => {
                if then('\'') {
                    '”'
                } else {
                    '’'
                }
            }
            (_, '!') if then('`') => '¡',
            (_, '?') if then('`') => '¿',
            _ => c,
        }
    }

    fn accented(&mut self, mark: char) -> String {
        let argument =
            if self.input.last() == Some(&Token::Shift) { Vec::new() } else { self.argument() };
        let html = self.within(&argument, |this| this.text(Mode::Line));
        let base = crate::html::markup::plain(&html).replace('ı', "i").replace('ȷ', "j");
        let mut letters = base.chars();
        let first = letters.next().unwrap_or('\u{a0}');
        [first, mark].into_iter().chain(letters).nfc().collect()
    }

    fn lay_out(&mut self, layout: Layout, flow: &mut Flow) {
        match layout {
            Layout::Par => flow.end_paragraph(),
            Layout::Start => flow.started = true,
            Layout::Unskip => flow.space = None,
            Layout::Break => flow.inline("<br>"),
            Layout::Fill(_) if flow.line.is_empty() => {}
            Layout::Fill(_) if matches!(self.input[..], [] | [Token::Close]) => flow.space = None,
            Layout::Fill(_) => flow.blank('\u{2003}'),
            Layout::Hang => {
                self.keyword("=");
                flow.hang = self.length();
            }
            Layout::Skip => {
                let height = Ems(self.quantity(Unit::Glue) / 10.0);
                match flow.mode == Mode::Stack && height.0 > 0.0 {
                    true => flow.block(&format!("<div style=\"height:{height}\"></div>")),
                    false => flow.end_paragraph(),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::phrase;

    #[test]
    fn fonts_become_elements_that_nest() {
        assert_eq!(phrase(r"{\it a {\bf b} c} d"), "<i>a</i> <b>b</b> <i>c</i> d");
    }

    #[test]
    fn ligatures_and_accents_become_characters() {
        assert_eq!(phrase(r#"``na\"\i ve''---r\^ole, 1--2"#), "“naïve”—rôle, 1–2");
    }

    #[test]
    fn a_string_has_its_own_escapes() {
        assert_eq!(phrase(r"\.{\\a\{--\ \'\char'176}"), r"<code>\a{--␣'~</code>");
    }
}
