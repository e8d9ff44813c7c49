// Tangled from web/weave/html/tex/tables.web.

use super::text::Mode;
use super::vocabulary::{Layout, Meaning, Tabular};
use super::{Token, Translator};
use crate::html::markup::put;

#[derive(Default)]
struct Preamble {
    templates: Vec<Vec<Token>>,
    repeat_from: usize,
}

impl Preamble {
    /// What goes before and after the text of a cell.
    fn around(&self, column: usize) -> (&[Token], &[Token]) {
        let period = self.templates.len() - self.repeat_from;
        let index = match column.checked_sub(self.repeat_from) {
            Some(past) if period > 0 => self.repeat_from + past % period,
            _ => column,
        };
        let template = self.templates.get(index).map_or(&[][..], Vec::as_slice);
        let mut halves = template.splitn(2, |&token| token == Token::Hash);
        (halves.next().unwrap_or_default(), halves.next().unwrap_or_default())
    }
}

impl Translator<'_> {
    fn cell(&mut self) -> (Vec<Token>, Tabular) {
        let mut tokens = Vec::new();
        while self.take(Token::Space) {}
        while let Some(token) = self.raw() {
            let meaning = self.meaning(token);
            if let Some(end) = self.cell_end(token) {
                return (tokens, end);
            }
            if meaning == Meaning::Tabular(Tabular::MultiSpan) {
                self.multispan();
                continue;
            }
            if let Meaning::Macro(definition) = &meaning
                && self.spend(definition.body.len())
                && definition.body.iter().any(|&token| self.cell_end(token).is_some())
                && self.expand(&meaning)
            {
                continue;
            }
            tokens.push(token);
            if token == Token::Open {
                tokens.extend(self.balanced());
                tokens.push(Token::Close);
            }
        }
        (tokens, Tabular::Return)
    }

    fn cell_end(&self, token: Token) -> Option<Tabular> {
        match self.meaning(token) {
            Meaning::Token(Token::Tab) => Some(Tabular::Tab),
            Meaning::Tabular(end @ (Tabular::Return | Tabular::Span)) => Some(end),
            _ => None,
        }
    }

    /// `\multispan3` is short for `\omit\span\omit\span\omit`.
    fn multispan(&mut self) {
        let argument = self.argument();
        let columns = self.within(&argument, Self::integer).clamp(1, 99) as usize;
        let tokens = self.tokenize(&vec![r"\omit"; columns].join(r"\span"));
        self.push(&tokens);
    }

    fn preamble(&mut self) -> Preamble {
        let mut preamble = Preamble::default();
        loop {
            match self.cell() {
                (tokens, Tabular::Return) => {
                    preamble.templates.push(tokens);
                    return preamble;
                }
                (tokens, _) if tokens.is_empty() => preamble.repeat_from = preamble.templates.len(),
                (tokens, _) => preamble.templates.push(tokens),
            }
        }
    }

    pub(super) fn table(&mut self) -> Option<String> {
        let (_, tokens) = (self.box_size(), self.group()?);
        let rows = self.within(&tokens, |this| this.rows(""));
        Some(format!("<table class=\"halign\">{rows}</table>"))
    }

    pub(super) fn math_table(&mut self) -> String {
        let tokens = self.group().unwrap_or_default();
        format!("<mtable>{}</mtable>", self.within(&tokens, |this| this.rows("m")))
    }

    /// `m` is the letter that makes HTML's tags into MathML's, or nothing.
    fn rows(&mut self, m: &str) -> String {
        let preamble = self.preamble();
        let mut html = String::new();
        while let Some(meaning) = self.peek_nonblank() {
            match meaning {
                Meaning::Tabular(Tabular::Return) | Meaning::Layout(Layout::Par) => {
                    self.raw();
                }
                Meaning::Tabular(Tabular::NoAlign) => {
                    self.raw();
                    let tokens = self.group().unwrap_or_default();
                    let between = self.within(&tokens, |this| this.text(Mode::Stack));
                    match m {
                        _ if between.is_empty() => {}
                        "" => put!(html, "<tr><td colspan=\"99\">{between}</td></tr>"),
                        _ => put!(html, "<mtr><mtd><mtext>{between}</mtext></mtd></mtr>"),
                    }
                }
                _ => put!(html, "<{m}tr>{}</{m}tr>", self.row(&preamble, m)),
            }
        }
        html
    }

    fn row(&mut self, preamble: &Preamble, m: &str) -> String {
        let (mut html, mut contents, mut first) = (String::new(), String::new(), 0);
        for column in 0.. {
            let (tokens, end) = self.cell();
            let omit =
                tokens.first().map(|&t| self.meaning(t)) == Some(Meaning::Tabular(Tabular::Omit));
            let (before, after) = if omit { Default::default() } else { preamble.around(column) };
            let own = &tokens[usize::from(omit)..];
            contents += &self.within(&[before, own, after].concat(), |this| match m {
                "" => this.text(Mode::Line),
                _ => this.subformula(),
            });
            if end != Tabular::Span {
                put!(html, "<{m}td");
                match self.alignment(before, own, after) {
                    "left" if m.is_empty() => {}
                    side => put!(html, " class=\"{side}\""),
                }
                if column > first {
                    put!(html, " colspan=\"{}\"", column - first + 1);
                }
                put!(html, ">{}</{m}td>", std::mem::take(&mut contents));
                first = column + 1;
            }
            if end == Tabular::Return {
                break;
            }
        }
        html
    }

    pub(super) fn alignment(
        &self,
        before: &[Token],
        own: &[Token],
        after: &[Token],
    ) -> &'static str {
        let strength = |token: &Token| match self.meaning(*token) {
            Meaning::Layout(Layout::Fill(strength)) => strength,
            _ => 0,
        };
        let is_edge = |token: &&Token| **token == Token::Space || strength(token) > 0;
        let left = own.iter().take_while(is_edge).chain(before).map(strength);
        let right = own.iter().rev().take_while(is_edge).chain(after).map(strength);
        match (left.fold(0, u8::max), right.fold(0, u8::max)) {
            (left, right) if left > right => "right",
            (left, right) if left == right && left > 0 => "center",
            _ => "left",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::phrase;

    #[test]
    fn templates_surround_cells_and_repeat() {
        assert_eq!(
            phrase(r"\halign{\hfil\bf#&&(#)\hfil\cr a&b&\omit c\cr\multispan2\hfil d\hfil\cr}"),
            "<table class=\"halign\"><tr><td class=\"right\"><b>a</b></td><td>(b)</td><td>c</td>\
             </tr><tr><td class=\"center\" colspan=\"2\">d</td></tr></table>"
        );
    }
}
