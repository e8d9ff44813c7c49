// Tangled from web/weave/markdown/tags.web.
use pulldown_cmark::{Event, Parser};

pub(super) struct HtmlTag<'h> {
    /// In lower case. A comment's name is `!--`.
    pub(super) name: String,
    pub(super) is_closing: bool,
    /// The whole tag, as it was typed.
    pub(super) source: &'h str,
    attributes: Vec<(&'h str, &'h str)>,
}

impl<'h> HtmlTag<'h> {
    /// The tag that `html` begins with.
    pub(super) fn read(html: &'h str) -> Option<Self> {
        let (inside, mut attributes) = (html.strip_prefix('<')?, Vec::new());
        if inside.starts_with("!--") {
            let source = &html[..html.find("-->")? + 3];
            return Some(Self { name: "!--".into(), is_closing: false, source, attributes });
        }
        let inside = &inside[..inside.find('<').unwrap_or(inside.len())];
        let named = inside.strip_prefix('/').unwrap_or(inside);
        let mut rest = named.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '-');
        let name = named[..named.len() - rest.len()].to_ascii_lowercase();
        let after = loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '/');
            match rest.strip_prefix('>') {
                Some(after) => break after,
                None => attributes.push(attribute(&mut rest)?),
            }
        };
        let source = &html[..1 + inside.len() - after.len()];
        Some(Self { name, is_closing: inside.starts_with('/'), source, attributes })
    }

    pub(super) fn get(&self, key: &str) -> Option<String> {
        self.attributes.iter().find(|it| it.0.eq_ignore_ascii_case(key)).map(|it| decoded(it.1))
    }
}

fn attribute<'h>(rest: &mut &'h str) -> Option<(&'h str, &'h str)> {
    let ends = |c: char| c.is_whitespace() || c == '>';
    let (key, after) = rest.split_at(rest.find(|c| ends(c) || c == '=').filter(|&at| at > 0)?);
    let value;
    (value, *rest) = match after.trim_start().strip_prefix('=').map(str::trim_start) {
        None => ("", after),
        Some(text) if text.starts_with(['"', '\'']) => text[1..].split_once(&text[..1])?,
        Some(text) => text.split_at(text.find(ends)?),
    };
    Some((key, value))
}

pub(super) fn decoded(html: &str) -> String {
    let mut runs = html.split('&');
    let mut text = runs.next().unwrap_or_default().to_owned();
    for run in runs {
        let rest = run.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
        let (entity, rest) = run.split_at(run.len() - rest.strip_prefix(';').unwrap_or(rest).len());
        for event in Parser::new(&format!("&{entity}")) {
            if let Event::Text(meaning) = event {
                text += &meaning;
            }
        }
        text += rest;
    }
    text
}
