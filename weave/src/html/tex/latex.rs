// Tangled from web/weave/html/tex/latex.web.

use std::rc::Rc;

use super::flow::{Flow, Material, Mode};
use super::meaning::{Assignment, Macro, Meaning, Verbatim};
use super::state::Translator;
use super::token::Token;
use crate::html::markup::{escaped, untranslated};

impl Translator<'_> {
    pub(super) fn new_command(&mut self, assignment: Assignment) -> Option<()> {
        self.take(Token::Char('*'));
        let token = self.argument().into_iter().find(|&token| token != Token::Space)?;
        let Token::Command(name) = token else { return None };
        let count = self.option().map_or(0, |count| self.within(&count, Self::integer).clamp(0, 9));
        let mut definition = Macro { default: self.option(), ..Macro::default() };
        definition.delimiters.resize(count as usize, Vec::new());
        definition.set_body(self.argument());
        if assignment == Assignment::NewCommand || self.meaning(token) == Meaning::Undefined {
            self.define(name, Meaning::Macro(Rc::new(definition)), false);
        }
        Some(())
    }

    pub(super) fn look_ahead(&mut self) -> Option<()> {
        let (wanted, yes, no) = (*self.argument().first()?, self.argument(), self.argument());
        while self.take(Token::Space) {}
        let found = self.peek().is_some_and(|next| self.meaning(next) == self.meaning(wanted));
        self.push(if found { &yes } else { &no });
        Some(())
    }

    pub(super) fn space_if_word(&mut self) -> Option<()> {
        match self.peek() {
            Some(Token::Char(c)) if !c.is_alphanumeric() && !"(`[".contains(c) => {}
            None | Some(Token::Open | Token::Close | Token::Space) => {}
            Some(_) => self.push(&[Token::Space]),
        }
        Some(())
    }

    pub(super) fn each(&mut self) -> Option<()> {
        let (command, joint, list) = (self.argument(), self.argument(), self.argument());
        for (n, item) in list.rsplit(|&token| token == Token::Char(',')).enumerate() {
            let item = item.strip_prefix(&[Token::Space]).unwrap_or(item);
            let joint = if n == 0 { &[][..] } else { &joint };
            for part in [joint, &[Token::Close], item, &[Token::Open], &command] {
                self.push(part);
            }
        }
        Some(())
    }

    pub(super) fn begin_environment(&mut self) -> Option<()> {
        let name = self.word();
        let mut command = self.command(&name);
        if self.meaning(command) == Meaning::Undefined {
            command = self.new_piece(untranslated(&escaped(&format!("\\begin{{{name}}}"))));
        }
        self.push(&[command]);
        if name != "document" {
            self.push_text(r"\begingroup");
        }
        self.document.environment = name;
        Some(())
    }

    pub(super) fn end_environment(&mut self) -> Option<()> {
        let name = if self.peek() == Some(Token::Open) { self.word() } else { String::new() };
        let command = self.command(&format!("end{name}"));
        if !name.is_empty() && name != "document" {
            self.push_text(r"\endgroup");
            self.input.extend((self.meaning(command) != Meaning::Undefined).then_some(command));
        }
        Some(())
    }

    pub(super) fn verbatim(&mut self, kind: Verbatim) -> Material {
        let name = self.document.environment.clone();
        let (text, first_piece) = self.eyes.up_to(&format!("\\end{{{name}}}"));
        let html = self.source(&text, first_piece);
        let lines = match html.split_once('\n') {
            Some((first, rest)) if first.trim().is_empty() || first.starts_with(['[', '{']) => rest,
            _ => &html,
        };
        match kind {
            Verbatim::Shown => {
                Material::Block(format!("<pre class=\"example\">{}</pre>", lines.trim_end()))
            }
            Verbatim::Hidden => Material::Block(String::new()),
            Verbatim::Untranslated => {
                let name = escaped(&name);
                Material::Inline(untranslated(&format!("\\begin{{{name}}}{html}\\end{{{name}}}")))
            }
        }
    }

    pub(super) fn item(&mut self, flow: &mut Flow) {
        let label = self.argument();
        let label = self.within(&label, |this| this.text(Mode::Line));
        if let Some(number) = flow.item(label.trim()) {
            self.push_text(&format!(r"\def\@currentlabel{{{number}}}"));
        }
    }

    pub(super) fn columns(&mut self) -> Option<()> {
        let letters = self.argument();
        let templates = self.templates(&letters);
        self.push(&templates.join(&Token::Tab));
        Some(())
    }

    pub(super) fn templates(&mut self, letters: &[Token]) -> Vec<Vec<Token>> {
        self.within(letters, |this| {
            let (mut templates, mut before) = (Vec::<Vec<Token>>::new(), Vec::new());
            while let Some(token) = this.raw() {
                let template = match token {
                    Token::Char('*') => {
                        let (count, letters) = (this.argument(), this.argument());
                        (0..this.within(&count, Self::integer).min(99))
                            .for_each(|_| this.push(&letters));
                        continue;
                    }
                    Token::Char('>') => {
                        before.extend(this.argument());
                        continue;
                    }
                    Token::Char('@' | '!' | '<') => {
                        templates.last_mut().unwrap_or(&mut before).extend(this.argument());
                        continue;
                    }
                    Token::Char('c') => r"\hfil#\unskip\hfil",
                    Token::Char('r') => r"\hfil#\unskip",
                    Token::Char('p' | 'm' | 'b') => {
                        this.argument();
                        r"\vtop{#}"
                    }
                    Token::Char('A'..='Z' | 'a'..='z') => r"#\hfil",
                    _ => continue,
                };
                if this.in_math && !templates.is_empty() {
                    before.extend(this.tokenize(r"\enspace"));
                }
                templates.push([std::mem::take(&mut before), this.tokenize(template)].concat());
            }
            templates
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::Format;
    use super::super::tests::{latex, pages};

    #[test]
    fn a_command_may_take_an_option() {
        assert_eq!(latex(r"\newcommand{\p}[2][x]{(#1,#2)}\p a \p[y]{b}"), "<p>(x,a) (y,b)</p>");
        assert_eq!(latex(r"\newenvironment{e}[1]{#1:}{.}\begin{e}{a}b\end{e}"), "<p>a:b.</p>");
    }

    #[test]
    fn verbatim_text_is_not_tex() {
        assert_eq!(latex(r"\emph{a \verb+%{<+}"), "<p><i>a</i> <code>%{&lt;</code></p>");
        assert_eq!(
            latex("\\begin{verbatim}\n 5% \\x{\n\n\\end{verbatim}a"),
            "<pre class=\"example\"> 5% \\x{</pre><p>a</p>"
        );
    }

    #[test]
    fn a_list_outlasts_its_passage() {
        assert_eq!(
            pages(Format::Latex, &[r"\begin{enumerate}\item a", r"b\item c\end{enumerate}d"]),
            "<ol><li value=\"1\"><p>a</p></li></ol>|\
         <ol><li class=\"bare\"><p>b</p></li><li value=\"2\"><p>c</p></li></ol><p>d</p>"
        );
    }

    #[test]
    fn columns_become_templates() {
        assert_eq!(
            latex(
                r"\begin{tabular}[t]{|>{\bf}l*2r}a&b&c\\[2pt]\multicolumn{2}{c}{d}&e\end{tabular}f"
            ),
            "<table class=\"halign tabular\"><tr><td><b>a</b></td><td class=\"right\">b</td>\
         <td class=\"right\">c</td></tr><tr><td class=\"center\" colspan=\"2\">d</td>\
         <td class=\"right\">e</td></tr></table><p>f</p>"
        );
    }
}
