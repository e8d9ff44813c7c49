// Tangled from web/weave/html/commonmark/inline.web.
use std::collections::{BTreeMap, HashSet};

use super::code::spelt;
use super::math::{is_flat, latex, spaced};
use super::text::{PARTING, as_address, as_html, as_text, push_code, push_text};
use super::tree::{Element, Node};
use crate::address::Address;
use crate::html::markup::{put, unlinked};
use crate::html::site::File;

#[derive(Default)]
pub(super) struct Writer {
    /// The language of the code in this section.
    pub(super) language: String,
    /// The footnotes that this page both marks and defines.
    pub(super) notes: HashSet<String>,
    /// This page's file name, without its extension.
    pub(super) page: String,
    pub(super) figures: Vec<File>,
    /// The MathML of each formula that was written as LaTeX.
    pub(super) formulas: BTreeMap<String, String>,
    /// The width on the page of each picture that was drawn from PostScript.
    pub(super) widths: BTreeMap<String, u32>,
    pub(super) in_cell: bool,
    pub(super) in_script: bool,
}

impl Writer {
    pub(super) fn line(&mut self, nodes: &[Node]) -> String {
        let mut out = String::new();
        nodes.iter().for_each(|node| self.node(&mut out, node));
        out
    }

    pub(super) fn node(&mut self, out: &mut String, node: &Node) {
        match node {
            Node::Text(text) => {
                let touches = out.ends_with("`$") && text.starts_with(char::is_alphanumeric);
                out.push_str(if touches { PARTING } else { "" });
                push_text(out, text);
            }
            Node::Element(element) => self.element(out, element),
        }
    }

    pub(super) fn element(&mut self, out: &mut String, element: &Element) {
        match element.name {
            _ if element.is("phantom") || element.name == "mphantom" => {}
            "i" | "em" => self.styled(out, element, "*", "em"),
            "b" | "strong" => self.styled(out, element, "**", "strong"),
            "del" => self.styled(out, element, "~~", "del"),
            "a" => self.link(out, element),
            "img" => self.image(out, element),
            "br" => out.push_str("<br>"),
            "input" => out.push_str(if element.get("checked").is_some() { "[x] " } else { "[ ] " }),
            name if (name == "code" || element.is("typeset"))
                && element.find(&|it| it.is("name")).is_none() =>
            {
                let code = spelt(element, &self.language, name != "code");
                let link =
                    element.elements().find(|it| it.name == "a" && element.children.len() == 1);
                let mut span = String::new();
                push_code(if link.is_some() { &mut span } else { out }, &code, self.in_cell);
                if let Some(link) = link {
                    push_link(out, link, &span);
                }
            }
            "sup" if self.mark(element).is_some() => {
                put!(*out, "[^{}]", self.mark(element).unwrap_or_default())
            }
            "sup" | "sub" => self.script(out, element.name, &element.children),
            _ if element.is("formula") || element.name == "math" && !is_flat(element) => {
                let mut source = self.formula(element).replace('\n', " ");
                if self.in_cell {
                    source = source.replace(r"\|", r"\Vert ").replace('|', r"\vert ");
                }
                let is_apart = out.is_empty() || out.ends_with([' ', '(']);
                put!(
                    *out,
                    "{}$`{}`$",
                    if is_apart { "" } else { PARTING },
                    source.replace('`', "‘")
                );
            }
            "mi" if element.get("mathvariant").is_none()
                && element.text().chars().all(char::is_alphabetic) =>
            {
                self.styled(out, element, "*", "em")
            }
            "mo" if !self.in_script => push_text(out, &spaced(&element.text())),
            "msub" | "msup" | "msubsup" => {
                let Some((base, scripts)) = element.children.split_first() else { return };
                self.node(out, base);
                let tags = if element.name == "msup" { ["sup"; 2] } else { ["sub", "sup"] };
                tags.iter()
                    .zip(scripts.chunks(1))
                    .for_each(|(tag, script)| self.script(out, tag, script));
            }
            "mspace" if element.get("width").is_some() => push_text(out, " "),
            "span" if element.children.is_empty() => {
                let is_gap = element.get("style").is_some_and(|style| !style.contains(":-"));
                push_text(out, if is_gap { " " } else { "" });
            }
            "span" if element.is("aside") => {
                put!(*out, " ({})", self.line(&element.children).trim())
            }
            "span" if element.is("tex") => out.push_str("TeX"),
            "p" | "div" | "tr" | "li" | "pre" | "td" | "th" => {
                let starts_line = !matches!(element.name, "td" | "th")
                    && !out.trim().is_empty()
                    && !out.ends_with("<br>");
                out.push_str(if starts_line { "<br>" } else { "" });
                element.children.iter().for_each(|node| self.node(out, node));
                push_text(out, " ");
            }
            _ => element.children.iter().for_each(|node| self.node(out, node)),
        }
    }

    fn styled(&mut self, out: &mut String, element: &Element, mark: &str, tag: &str) {
        let whole = self.line(&element.children);
        let text = whole.trim();
        push_text(out, &whole[..whole.len() - whole.trim_start().len()]);
        let is_safe = text.starts_with(char::is_alphanumeric)
            && text.ends_with(char::is_alphanumeric)
            && !text.contains(['*', '~'])
            && !out.ends_with(['*', '~']);
        match text {
            "" => return,
            _ if is_safe => put!(*out, "{mark}{text}{mark}"),
            _ => put!(*out, "<{tag}>{text}</{tag}>"),
        }
        push_text(out, &whole[whole.trim_end().len()..]);
    }

    fn mark(&self, script: &Element) -> Option<String> {
        self.label(script.elements().next()?.get("href")?.strip_prefix('#')?)
    }

    pub(super) fn label(&self, id: &str) -> Option<String> {
        self.notes.contains(id).then(|| id.trim_start_matches("note.").replace('.', "-"))
    }

    fn script(&mut self, out: &mut String, tag: &str, nodes: &[Node]) {
        let was_in_script = std::mem::replace(&mut self.in_script, true);
        put!(*out, "<{tag}>{}</{tag}>", self.line(nodes));
        self.in_script = was_in_script;
    }

    pub(super) fn formula(&mut self, element: &Element) -> String {
        let (source, html) = match element.get("data-html") {
            Some(html) => (element.text(), html),
            None => (latex(element), unlinked(element.source)),
        };
        let source = source.trim().replace('#', "{}#").replace(r"\{}#", r"\#");
        let mut keys = vec![source.replace('`', "‘")];
        if self.in_cell {
            keys.push(keys[0].replace(r"\|", r"\Vert ").replace('|', r"\vert "));
        }
        for key in keys {
            self.formulas.entry(key.split_whitespace().collect()).or_insert_with(|| html.clone());
        }
        if source.is_empty() { "{}".into() } else { source }
    }

    fn link(&mut self, out: &mut String, link: &Element) {
        let text = self.line(&link.children);
        let is_lost_note = link.get("href").is_some_and(|it| it.starts_with("#note."));
        match link.is("def") {
            _ if is_lost_note => out.push_str(&text),
            true => push_link(out, link, &format!("**{text}**")),
            false => push_link(out, link, &text),
        }
    }

    fn image(&self, out: &mut String, image: &Element) {
        let [source, alt, style] =
            ["src", "alt", "style"].map(|key| image.get(key).unwrap_or_default());
        let given = style.strip_prefix("--width:").map(|it| it.trim_end_matches("px").to_owned());
        let (address, alt) = (as_address(&source), alt.replace('\n', " "));
        match given.or_else(|| self.widths.get(&source).map(u32::to_string)) {
            Some(width) => {
                put!(*out, "<img src=\"{address}\" alt=\"{}\" width=\"{width}\">", as_html(&alt))
            }
            None => {
                put!(*out, "![{}]({address})", as_text(&alt).replace(r"<span>\$</span>", r"\$"))
            }
        }
    }
}

pub(super) fn renamed(address: &str) -> String {
    let (file, fragment) = address.split_at(address.find('#').unwrap_or(address.len()));
    let fragment = if fragment.starts_with("#note.") { "" } else { fragment };
    match file.strip_suffix(".html").filter(|_| Address::of(address) == Address::Relative) {
        None => address.into(),
        Some("index") => format!("README.md{fragment}"),
        Some(stem @ ("readme" | "summary" | "print" | "toc" | "404")) => {
            format!("{stem}.1.md{fragment}")
        }
        Some(stem) => format!("{stem}.md{fragment}"),
    }
}

fn push_link(out: &mut String, link: &Element, text: &str) {
    if out.ends_with('!') {
        out.insert(out.len() - 1, '\\');
    }
    let caret = if text.starts_with('^') { "\\" } else { "" };
    put!(*out, "[{caret}{text}]({}", as_address(&renamed(&link.get("href").unwrap_or_default())));
    if let Some(title) = link.get("title") {
        put!(*out, " \"{}\"", as_html(&title.replace('\n', " ")).replace('\\', r"\\"));
    }
    out.push(')');
}
