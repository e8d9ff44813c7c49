//! A web's outline: its titles, nested by level, with the named code under each.

use lsp_types::{DocumentSymbol, Range, SymbolKind};
use serde_json::json;
use webware_tangle::{Level, Section, Span, text_of};

use super::names::prose;
use super::view::View;

pub fn of(view: &View) -> Vec<DocumentSymbol> {
    let mut outline = Vec::new();
    // The levels of the titles that are still open, outermost first.
    let mut open: Vec<u8> = Vec::new();
    for section in view.web.sections() {
        let text = view.web.source().slice(section.span).trim_ascii_end();
        let start = section.span.start;
        let Some(range) = view.range(Span { start, end: start + text.len() as u32 }) else {
            continue;
        };
        if let Some(level) = section.level {
            let level = match level {
                Level::Part => 0,
                Level::Chapter => 1,
                Level::Sub(depth) => 1 + depth,
            };
            open.retain(|&outer| outer < level);
            let head = Range::new(range.start, range.start);
            let title = symbol(&title(view, section), SymbolKind::NAMESPACE, section, range, head);
            add(&mut outline, open.len(), range, title);
            open.push(level);
        }
        add(&mut outline, open.len(), range, code(view, section, range));
    }
    outline
}

/// Puts `symbol` under the last title at each of `depth` levels, which grow to cover `range`.
fn add(list: &mut Vec<DocumentSymbol>, depth: usize, range: Range, symbol: Option<DocumentSymbol>) {
    match list.last_mut().filter(|_| depth > 0) {
        Some(title) => {
            title.range.end = title.range.end.max(range.end);
            add(title.children.get_or_insert_default(), depth - 1, range, symbol);
        }
        None => list.extend(symbol),
    }
}

fn title(view: &View, section: &Section) -> String {
    let prose = prose(&view.web, section);
    let words: Vec<_> = prose.split_whitespace().collect();
    let last = words.iter().position(|word| word.ends_with('.'));
    let words = last.map_or(&words[..], |last| &words[..=last]);
    words.join(" ").trim_end_matches('.').to_owned()
}

fn code(view: &View, section: &Section, range: Range) -> Option<DocumentSymbol> {
    let code = section.code.as_ref()?;
    let name = code.name.map(|name| view.web.name(name));
    let text = name.map_or("(program)".into(), |name| text_of(&name.text));
    let kind =
        if name.is_none_or(|name| name.is_file) { SymbolKind::FILE } else { SymbolKind::FUNCTION };
    let head = view.range(code.head)?;
    symbol(&text, kind, section, Range::new(range.start, range.end.max(head.end)), head)
}

/// Built from JSON, since the structure cannot be written out without naming a deprecated field.
fn symbol(
    name: &str,
    kind: SymbolKind,
    section: &Section,
    range: Range,
    head: Range,
) -> Option<DocumentSymbol> {
    let name = if name.trim().is_empty() { "(untitled)" } else { name };
    let detail = format!("section {}", section.number);
    let fields = json!({ "name": name, "detail": detail, "kind": kind, "range": range, "selectionRange": head });
    serde_json::from_value(fields).ok()
}
