// Tangled from web/weave/html/tex/references.web.

use super::flow::{Flow, Mode};
use super::meaning::Boxing;
use super::state::{Label, Translator};
use crate::address::Address;
use crate::html::markup::{bounded, escaped, plain, put, unlinked};

impl Translator<'_> {
    pub(in crate::html) fn locate(&mut self, address: String, section: u32) {
        self.document.here = (address, section);
    }

    pub(in crate::html) fn learn_labels(&mut self, earlier: Self) {
        self.document.labels = earlier.document.labels;
    }

    pub(super) fn label(&mut self) {
        let (key, number) = (self.word(), self.tokenize(r"\rm\@currentlabel"));
        let html = bounded(unlinked(&self.within(&number, |this| this.text(Mode::Line))));
        self.document.labels.insert(key, Label { html, place: self.document.here.clone() });
    }

    pub(super) fn reference(&mut self, kind: Boxing) -> String {
        let key = self.word();
        let html = match self.document.labels.get(&key) {
            None => {
                format!("<span class=\"key\">{}</span>", escaped(key.trim_start_matches("cite ")))
            }
            Some(Label { html, place: (address, section) }) => {
                match kind == Boxing::Place || html.is_empty() {
                    true => format!("<a href=\"{address}\">§{section}</a>"),
                    false => format!("<a href=\"{address}\">{html}</a>"),
                }
            }
        };
        self.spend(html.len());
        html
    }

    pub(super) fn heading(&mut self, flow: &mut Flow) {
        let rank = (self.integer() + 2).clamp(3, 6);
        let html = self.boxed_text(Mode::Line).unwrap_or_default();
        let is_first = flow.mode == Mode::Page && flow.blocks.is_empty() && flow.line.is_empty();
        match flow.mode {
            _ if is_first && self.document.heading.0 => self.document.heading = (false, html),
            Mode::Line => flow.inline(&html),
            _ => flow.block(&format!("<h{rank}>{html}</h{rank}>")),
        }
    }

    pub(super) fn link(&mut self) -> Option<String> {
        let argument = self.argument();
        let address = self.within(&argument, |this| {
            this.push_text(r"\tt ");
            plain(&this.text(Mode::Line).replace('\u{a0}', "~"))
        });
        let text = unlinked(&self.boxed_text(Mode::Line)?);
        Some(match Address::of(&address) {
            Address::Remote => format!("<a href=\"{}\">{text}</a>", escaped(&address)),
            Address::Relative | Address::Refused => text,
        })
    }

    pub(super) fn footnote(&mut self) -> Option<String> {
        let html = self.boxed_text(Mode::Stack)?;
        let (notes, number) = &mut self.document.notes;
        *number += 1;
        let id = format!("note.{}.{number}", self.document.here.1);
        put!(
            *notes,
            "<div class=\"footnote\" id=\"{id}\"><sup>{number}</sup><div>{html}</div></div>"
        );
        Some(format!("<sup><a href=\"#{id}\">{number}</a></sup>"))
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::latex;

    #[test]
    fn a_label_takes_the_number_of_its_heading() {
        let html = latex(r"\section{A}\subsection*{B}\subsection{C}\label{c}\ref{c} \ref{d}");
        assert!(
            html.ends_with("<p><a href=\"\">1.1</a> <span class=\"key\">d</span></p>"),
            "{html}"
        );
    }

    #[test]
    fn only_an_address_on_the_network_is_a_link() {
        assert_eq!(
            latex(r"\href{https://a.example/~b_c%20#d--e}{x} \href{javascript:y}{z}"),
            "<p><a href=\"https://a.example/~b_c%20#d--e\">x</a> z</p>"
        );
    }

    #[test]
    fn a_note_follows_its_passage() {
        assert_eq!(
            latex(r"a\footnote{b} c"),
            "<p>a<sup><a href=\"#note.0.1\">1</a></sup> c</p>\
         <div class=\"footnote\" id=\"note.0.1\"><sup>1</sup><div><p>b</p></div></div>"
        );
    }
}
