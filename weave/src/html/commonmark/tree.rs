// Tangled from web/weave/html/commonmark/tree.web.
use crate::html::markup::unescaped;

pub(super) enum Node<'h> {
    Text(String),
    Element(Element<'h>),
}

#[derive(Default)]
pub(super) struct Element<'h> {
    pub(super) name: &'h str,
    attributes: &'h str,
    pub(super) source: &'h str,
    pub(super) children: Vec<Node<'h>>,
}

impl<'h> Element<'h> {
    pub(super) fn get(&self, key: &str) -> Option<String> {
        let mut parts = self.attributes.split('"');
        let mut pairs = std::iter::from_fn(|| Some((parts.next()?, parts.next()?)));
        pairs
            .find(|pair| pair.0.trim().strip_suffix('=') == Some(key))
            .map(|pair| unescaped(pair.1))
    }

    pub(super) fn is(&self, class: &str) -> bool {
        self.get("class").is_some_and(|classes| classes.split(' ').any(|it| it == class))
    }

    pub(super) fn is_open(&self) -> bool {
        self.attributes == "open"
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter_map(|node| match node {
            Node::Element(element) => Some(element),
            Node::Text(_) => None,
        })
    }

    pub(super) fn find(&self, test: &dyn Fn(&Self) -> bool) -> Option<&Self> {
        self.elements().find_map(|it| if test(it) { Some(it) } else { it.find(test) })
    }

    pub(super) fn text(&self) -> String {
        let text = |node: &Node| match node {
            Node::Text(text) => text.clone(),
            Node::Element(element) => element.text(),
        };
        self.children.iter().map(text).collect()
    }
}

const DEEPEST: usize = 64;

/// An element with no name, which holds all of `html`.
pub(super) fn parse(html: &str) -> Element<'_> {
    let (mut current, mut outer) = (Element::default(), Vec::new());
    let (mut rest, mut dropped) = (html, 0);
    loop {
        let (text, tagged) = rest.split_at(rest.find('<').unwrap_or(rest.len()));
        if !text.is_empty() {
            current.children.push(Node::Text(unescaped(&text.replace("&ensp;", "\u{2002}"))));
        }
        let Some((tag, after)) = tagged.get(1..).and_then(|it| it.split_once('>')) else { break };
        rest = after;
        let (name, attributes) = tag.split_once(' ').unwrap_or((tag, ""));
        let element = Element { name, attributes, source: tagged, children: Vec::new() };
        if matches!(name, "br" | "hr" | "wbr" | "img" | "input") {
            current.children.push(Node::Element(Element { source: "", ..element }));
        } else if !name.starts_with('/') {
            match outer.len() < DEEPEST {
                true => outer.push(std::mem::replace(&mut current, element)),
                false => dropped += 1,
            }
        } else if dropped > 0 {
            dropped -= 1;
        } else if let Some(parent) = outer.pop() {
            close(&mut current, parent, rest);
        }
    }
    while let Some(parent) = outer.pop() {
        close(&mut current, parent, "");
    }
    current
}

fn close<'h>(current: &mut Element<'h>, parent: Element<'h>, rest: &str) {
    let mut child = std::mem::replace(current, parent);
    child.source = &child.source[..child.source.len() - rest.len()];
    current.children.push(Node::Element(child));
}
