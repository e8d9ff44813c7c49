// Tangled from web/weave/html/tex/tables.web.

use super::flow::Mode;
use super::meaning::{Expander, Layout, Meaning, Tabular};
use super::state::Translator;
use super::token::Token;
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
        let (mut tokens, mut groups, mut environments) = (Vec::new(), 0, 0);
        let mut is_ending = false;
        while self.take(Token::Space) {}
        while let Some(token) = self.raw() {
            let meaning = self.meaning(token);
            let was_ending = std::mem::take(&mut is_ending);
            match &meaning {
                Meaning::Expand(Expander::Begin) => environments += 1,
                Meaning::Expand(Expander::End) if environments > 0 => environments -= 1,
                _ if environments > 0 && token != Token::Close => {}
                Meaning::Token(Token::Tab) => return (tokens, Tabular::Tab),
                Meaning::Tabular(end @ (Tabular::Return | Tabular::Kill | Tabular::Span)) => {
                    return (tokens, *end);
                }
                Meaning::Token(Token::Open) if token != Token::Open => groups += 1,
                Meaning::Token(Token::Close) if groups > 0 && token != Token::Close => groups -= 1,
                Meaning::Token(Token::Close) => {
                    self.input.push(token);
                    break;
                }
                Meaning::Tabular(command @ (Tabular::MultiSpan | Tabular::MultiColumn)) => {
                    self.multispan(*command);
                    continue;
                }
                Meaning::Macro(_) | Meaning::Expand(Expander::End | Expander::Columns)
                    if (was_ending || self.hides_end(&meaning)) && self.expand(&meaning) =>
                {
                    is_ending = was_ending || meaning == Meaning::Expand(Expander::End);
                    continue;
                }
                _ => {}
            }
            tokens.push(token);
            if token == Token::Open {
                tokens.extend(self.balanced());
                tokens.push(Token::Close);
            }
        }
        (tokens, Tabular::Return)
    }

    fn hides_end(&mut self, meaning: &Meaning) -> bool {
        let Meaning::Macro(definition) = meaning else { return true };
        let mut depth = 0;
        self.spend(definition.body.len())
            && definition.body.iter().any(|&token| {
                depth += i32::from(token == Token::Open) - i32::from(token == Token::Close);
                depth == 0
                    && matches!(
                        self.meaning(token),
                        Meaning::Token(Token::Tab) | Meaning::Tabular(_)
                    )
            })
    }

    fn multispan(&mut self, command: Tabular) {
        let argument = self.argument();
        let columns = self.within(&argument, Self::integer).clamp(1, 99) as usize;
        if command == Tabular::MultiColumn {
            let (letters, text) = (self.argument(), self.argument());
            let preamble = Preamble { templates: self.templates(&letters), repeat_from: 0 };
            let (before, after) = preamble.around(0);
            self.push(&[before, &text, after].concat());
        }
        self.push_text(&vec![r"\omit"; columns].join(r"\span"));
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

    pub(super) fn table(&mut self, class: &str) -> Option<String> {
        self.box_size();
        self.open_brace()?;
        Some(format!("<table class=\"{class}\">{}</table>", self.grouped(|this| this.rows(""))))
    }

    pub(super) fn math_table(&mut self) -> String {
        let rows = self.open_brace().map(|_| self.grouped(|this| this.rows("m")));
        format!("<mtable>{}</mtable>", rows.unwrap_or_default())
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
                Meaning::Token(Token::Close) => {
                    self.raw();
                    break;
                }
                Meaning::Tabular(Tabular::NoAlign) => {
                    self.raw();
                    let between = self.boxed_text(Mode::Stack).unwrap_or_default();
                    match m {
                        _ if between.is_empty() => {}
                        "" => put!(html, "<tr><td colspan=\"99\">{between}</td></tr>"),
                        _ => put!(html, "<mtr><mtd><mtext>{between}</mtext></mtd></mtr>"),
                    }
                }
                _ => html.extend(self.row(&preamble, m)),
            }
        }
        html
    }

    fn row(&mut self, preamble: &Preamble, m: &str) -> Option<String> {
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
            match end {
                Tabular::Return => break,
                Tabular::Kill => return None,
                _ => {}
            }
        }
        Some(format!("<{m}tr>{html}</{m}tr>"))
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

    #[test]
    fn a_table_may_be_written_in_other_ways() {
        let table = phrase(r"\halign{&#\quad\hfil\cr a&b\cr c\cr}");
        for text in [
            "\\settabs2\\columns\\+a&b\\cr\n\\+c\\cr",
            "\\let\\par\\cr\\obeylines\\halign{&#\\quad\\hfil\na&b\nc\n}",
            r"\def\x{\halign\bgroup&##\quad\hfil\cr}\def\y{\cr\egroup}\x a&b\cr c\y",
        ] {
            assert_eq!(phrase(text), table, "{text}");
        }
    }
}
