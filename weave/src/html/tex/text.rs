// Tangled from web/weave/html/tex/text.web.

use unicode_normalization::UnicodeNormalization;

use super::flow::{Flow, Mode};
use super::fonts::{Ems, Font, slot};
use super::meaning::{Layout, Meaning, Unit};
use super::state::Translator;
use super::token::Token;

impl Translator<'_> {
    pub(super) fn text(&mut self, mode: Mode) -> String {
        let (mut flow, level) = (Flow { mode, ..Flow::default() }, self.memory.groups.len());
        self.fill(&mut flow, level, false);
        self.end_groups(level);
        flow.finish()
    }

    pub(super) fn boxed_text(&mut self, mode: Mode) -> Option<String> {
        self.open_brace()?;
        let mut flow = Flow { mode, ..Flow::default() };
        self.grouped(|this| this.fill(&mut flow, this.memory.groups.len(), true));
        Some(flow.finish())
    }

    pub(super) fn continued_text(&mut self) -> String {
        let mut flow =
            Flow { frames: std::mem::take(&mut self.document.frames), ..Flow::default() };
        self.fill(&mut flow, 0, false);
        let html = flow.finish();
        match self.fuel {
            0 => self.end_groups(0),
            _ => self.document.frames = flow.frames,
        }
        html
    }

    fn fill(&mut self, flow: &mut Flow, level: usize, is_box: bool) {
        let was_math = std::mem::replace(&mut self.in_math, false);
        while let Some((token, meaning)) = self.next() {
            match meaning {
                Meaning::Token(Token::Char(c)) => flow.character(self.font, self.ligature(c)),
                Meaning::Token(Token::Space) => flow.blank(' '),
                Meaning::Token(Token::Open) => self.begin_group(),
                Meaning::Token(Token::Close) if self.memory.groups.len() > level => {
                    self.end_groups(self.memory.groups.len() - 1);
                }
                Meaning::Token(Token::Close) if is_box => break,
                Meaning::Token(Token::Shift)
                    if flow.mode != Mode::Line && self.take(Token::Shift) =>
                {
                    flow.block(&self.display());
                }
                Meaning::Token(Token::Shift) => self.tied_formula(flow),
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
                Meaning::Layout(layout) => self.lay_out(layout, flow),
                _ if self.assign(token, &meaning, false).is_some() => {}
                _ => flow.material(self.material(token, &meaning)),
            }
        }
        self.in_math = was_math;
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
            (_, '\r') => ' ',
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
        let argument = if self.peek() == Some(Token::Shift) { Vec::new() } else { self.argument() };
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
            Layout::Fill(_) if matches!(self.peek(), None | Some(Token::Close)) => {
                flow.space = None
            }
            Layout::Fill(_) => flow.blank('\u{2003}'),
            Layout::Open(element) => flow.open(element),
            Layout::Close => flow.close(),
            Layout::Item => self.item(flow),
            Layout::Heading => self.heading(flow),
            Layout::Discard => *flow = Flow { mode: flow.mode, ..Flow::default() },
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
        assert_eq!(phrase(r"\accent23u\accent127 o\^^Da"), "ůöâ");
    }

    #[test]
    fn a_string_has_its_own_escapes() {
        assert_eq!(phrase(r"\.{\\a\{--\ \'\char'176}"), r"<code>\a{--␣'~</code>");
    }
}
