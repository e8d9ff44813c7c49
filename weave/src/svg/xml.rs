// Tangled from web/weave/svg/xml.web.
use roxmltree::{Document, Node, ParsingOptions};

/// What is wrong with an image, or missing from its translation.
#[derive(Debug)]
pub struct Remark {
    pub line: usize,
    pub message: String,
}

impl Remark {
    pub(super) fn at(text: &str, offset: usize, message: &str) -> Self {
        let line = 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        Self { line, message: message.into() }
    }
}

const LARGEST_FILE: usize = 16 << 20;
pub(super) const DEEPEST: usize = 100;
pub(super) const TOO_DEEP: &str = "elements are nested too deeply, or refer to themselves";

pub(super) fn decoded(bytes: &[u8]) -> Result<String, Remark> {
    match bytes.len() {
        ..=LARGEST_FILE => match webware_tangle::clean(bytes.to_vec()) {
            Ok(bytes) => Ok(webware_tangle::text_of(&bytes).into_owned()),
            Err(at) => Err(Remark::at("", 0, &format!("invalid UTF-16 at byte {at}"))),
        },
        _ => Err(Remark::at("", 0, "the file is larger than 16 MiB")),
    }
}

pub(super) fn parse(text: &str) -> Result<Document<'_>, Remark> {
    look_over(text)?;
    let options =
        ParsingOptions { allow_dtd: true, nodes_limit: 1 << 20, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| Remark {
        line: error.pos().row as usize,
        message: format!("the XML is not well-formed: {error}"),
    })?;
    match name(document.root_element()) {
        "svg" => Ok(document),
        _ => Err(Remark::at(text, 0, "the file is not SVG")),
    }
}

pub(super) fn name<'a>(node: Node<'a, 'a>) -> &'a str {
    let is_svg = matches!(node.tag_name().namespace(), None | Some("http://www.w3.org/2000/svg"));
    if is_svg { node.tag_name().name() } else { "" }
}

pub(super) fn href<'a>(node: Node<'a, 'a>) -> Option<&'a str> {
    node.attribute("href").or_else(|| node.attribute(("http://www.w3.org/1999/xlink", "href")))
}

fn look_over(text: &str) -> Result<(), Remark> {
    let (mut rest, mut depth, uses) = (text, 0_usize, text.matches('&').count());
    while let Some(start) = rest.find('<') {
        rest = &rest[start..];
        let refuse = |reason| Err(Remark::at(text, text.len() - rest.len(), reason));
        let pairs = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((open, close)) = pairs.iter().find(|pair| rest.starts_with(pair.0)) {
            rest = rest[open.len()..].split_once(close).map_or("", |it| it.1);
            continue;
        }
        let (tag, values) = tag(rest);
        match tag.as_bytes() {
            [_, b'/', ..] => depth = depth.saturating_sub(1),
            [_, b'!', ..] | [.., b'/', b'>'] => {}
            _ => depth += 1,
        }
        let swells =
            || tag[1..].contains(['<', '&']) || tag.len().saturating_mul(uses) > 4 * LARGEST_FILE;
        match () {
            _ if depth > DEEPEST => return refuse(TOO_DEEP),
            _ if values > 256 => return refuse("an element has more than 256 attributes"),
            _ if tag.starts_with("<!ENTITY") && swells() => {
                return refuse("its entities are too complex");
            }
            _ => rest = &rest[tag.len()..],
        }
    }
    Ok(())
}

/// The tag that `text` begins with, and the number of quoted values in it.
fn tag(text: &str) -> (&str, usize) {
    let (mut quote, mut values) = (None, 0);
    let is_end = |byte: u8| {
        match (quote, byte) {
            (None, b'>' | b'[') => return true,
            (None, b'"' | b'\'') => (quote, values) = (Some(byte), values + 1),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
        false
    };
    let end = text.bytes().position(is_end).map_or(text.len(), |at| at + 1);
    (&text[..end], values)
}
