//! What an editor can do with a section's name: follow it, list its uses, rename it, complete it
//! and show what it stands for.

use lsp_types::{
    CompletionItem, CompletionItemKind, Hover, HoverContents, Location, MarkupContent, MarkupKind,
    Position, PrepareRenameResponse, Range, TextEdit, WorkspaceEdit,
};
use webware_tangle::{Code, Dialect, Name, Prose, Section, Span, Web, text_of};

use super::view::{View, offset_of};

/// A name such as `Global variables` has dozens of definitions, too many for a pop-up.
const MOST_SHOWN: usize = 8;

/// The name under the cursor, and that mention of it.
fn name_at<'v>(view: &'v View, position: Position) -> Option<(&'v Name, Span)> {
    let mentions =
        view.web.names().flat_map(|(_, name)| name.mentions.iter().map(move |&span| (name, span)));
    let touched = mentions.filter_map(|(name, span)| {
        let range = view.range(span).filter(|it| it.start <= position && position <= it.end)?;
        Some((range.start, name, span))
    });
    touched.max_by_key(|(start, ..)| *start).map(|(_, name, span)| (name, span))
}

fn codes<'w>(web: &'w Web, name: &'w Name) -> impl Iterator<Item = (&'w Section, &'w Code)> {
    let sections = name.definitions.iter().map(|&number| web.section(number));
    sections.filter_map(|section| Some((section, section.code.as_ref()?)))
}

/// What stands between a mention's `@<` and its `@>`, if it has both.
fn inner(web: &Web, mention: Span) -> Option<Span> {
    let text = web.source().slice(mention);
    (text.len() >= 4 && text.ends_with(b"@>"))
        .then(|| Span { start: mention.start + 2, end: mention.end - 2 })
}

/// A name as it has to be typed: a mention in full, with its blanks folded.
fn spelling(web: &Web, name: &Name) -> String {
    let mut spellings = name.mentions.iter().filter_map(|&mention| inner(web, mention));
    let full = spellings.find(|&span| !web.source().slice(span).trim_ascii_end().ends_with(b"..."));
    let text = full.map_or_else(|| text_of(&name.text), |span| web.source().string(span));
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn definitions(view: &View, position: Position) -> Option<Vec<Location>> {
    let (name, _) = name_at(view, position)?;
    Some(codes(&view.web, name).map(|(_, code)| view.place(code.head)).collect())
}

pub fn references(
    view: &View,
    position: Position,
    with_definitions: bool,
) -> Option<Vec<Location>> {
    let (name, _) = name_at(view, position)?;
    let defines =
        |mention: &Span| codes(&view.web, name).any(|(_, code)| code.head.start == mention.start);
    let mentions = name.mentions.iter().filter(|mention| with_definitions || !defines(mention));
    Some(mentions.map(|&mention| view.place(mention)).collect())
}

pub fn prepare_rename(view: &View, position: Position) -> Option<PrepareRenameResponse> {
    let (name, mention) = name_at(view, position)?;
    Some(PrepareRenameResponse::RangeWithPlaceholder {
        range: view.range(inner(&view.web, mention)?)?,
        placeholder: spelling(&view.web, name),
    })
}

/// Writes the new name in full at every mention. The result is read before it is offered, since a
/// name can merge with another, or make another's abbreviation ambiguous.
pub fn rename(view: &View, position: Position, new_name: &str) -> Result<WorkspaceEdit, String> {
    let (name, _) = name_at(view, position).ok_or("there is no section name here")?;
    let bare = new_name.trim().strip_prefix("@<").and_then(|it| it.strip_suffix("@>"));
    let new_name = bare.unwrap_or(new_name).trim();
    if new_name.is_empty()
        || new_name.ends_with("...")
        || new_name.contains(['\n', '\r'])
        || new_name.contains("@>")
    {
        return Err("a name is one line of text, with no `@>` in it and no `...` at its end".into());
    }
    let spans = name.mentions.iter().filter_map(|&mention| inner(&view.web, mention));
    let places: Vec<_> = spans.map(|span| view.place(span)).collect();
    let renamed = view.edited(&places, new_name);
    let errors = |web: &Web| -> Vec<String> {
        let errors = web.diagnostics().iter().filter(|it| it.is_error());
        errors.map(|it| it.message.clone()).collect()
    };
    let (before, after) = (errors(&view.web), errors(&renamed));
    if let Some(error) = after.iter().find(|it| after.len() > before.len() && !before.contains(it))
    {
        return Err(format!("that name would cause an error: {error}"));
    }
    if renamed.names().count() < view.web.names().count() {
        return Err(format!("another section is already called `{new_name}`"));
    }
    let mut edit = WorkspaceEdit::default();
    for Location { uri, range } in places {
        let edits = edit.changes.get_or_insert_default().entry(uri).or_default();
        edits.push(TextEdit::new(range, new_name.to_owned()));
    }
    Ok(edit)
}

/// Offers the web's names after an open `@<`, and its files after an open `@(`. This looks at the
/// line and not at the web, in which a half-typed name is an error.
pub fn completions(view: &View, position: Position) -> Option<Vec<CompletionItem>> {
    let line = view.line(position.line)?;
    let (before, after) = line.split_at(offset_of(&line, Position::new(0, position.character)));
    let start = before.rfind("@<").max(before.rfind("@("))? + 2;
    if before[start..].contains("@>") {
        return None;
    }
    let closed = after.find("@>").filter(|&end| !after[..end].contains("@<"));
    let end = before.len() + closed.map_or(0, |end| end + 2);
    let at =
        |offset: usize| Position::new(position.line, line[..offset].encode_utf16().count() as u32);
    let typed =
        name_at(view, at(start)).map(|(name, _)| name).filter(|name| name.mentions.len() == 1);
    let offered = view.web.names().map(|(_, name)| name).filter(|name| {
        name.is_file == before[..start].ends_with('(')
            && !typed.is_some_and(|it| std::ptr::eq(it, *name))
    });
    let item = |name: &Name| {
        let label = spelling(&view.web, name);
        CompletionItem {
            kind: Some(CompletionItemKind::REFERENCE),
            detail: Some(
                name.definitions
                    .first()
                    .map_or("not yet defined".into(), |it| format!("section {it}")),
            ),
            text_edit: Some(
                TextEdit::new(Range::new(at(start), at(end)), format!("{label}@>")).into(),
            ),
            label,
            ..Default::default()
        }
    };
    Some(offered.map(item).collect())
}

pub fn hover(view: &View, position: Position) -> Option<Hover> {
    let (name, mention) = name_at(view, position)?;
    let shown = codes(&view.web, name).take(MOST_SHOWN);
    let mut parts: Vec<_> =
        shown.map(|(section, code)| describe(&view.web, section, code)).collect();
    match name.definitions.len() {
        0 => parts.push("No section defines this name.".into()),
        count if count > MOST_SHOWN => {
            parts.push(format!("And {} more sections.", count - MOST_SHOWN))
        }
        _ => {}
    }
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent {
            kind: MarkupKind::Markdown,
            value: parts.join("\n\n---\n\n"),
        }),
        range: view.range(mention),
    })
}

/// A section's prose as it is written.
pub fn prose(web: &Web, section: &Section) -> String {
    let Some(first) = section.prose.first() else {
        return String::new();
    };
    let definition = section.definitions.first().map(|it| it.span.start);
    let end = definition.or(section.code.as_ref().map(|code| code.head.start));
    let span = Span { start: first.span.start, end: end.unwrap_or(section.span.end) };
    web.source().string(span).trim().to_owned()
}

fn describe(web: &Web, section: &Section, code: &Code) -> String {
    let prose = match (prose(web, section), web.prose()) {
        (text, Prose::Tex) if !text.is_empty() => fenced("tex", &text),
        (text, _) => text,
    };
    let language = match (&code.language, web.dialect()) {
        (Some(language), _) | (_, Dialect::Plain(language)) => language.name(),
        (_, Dialect::PostScript) => "postscript",
        _ => "pascal",
    };
    let text = web.source().string(Span { start: code.head.start, end: section.span.end });
    let mut parts =
        vec![format!("**Section {}**", section.number), prose, fenced(language, text.trim_end())];
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n")
}

/// A block of Markdown whose fence is longer than any run of backticks inside it.
fn fenced(language: &str, text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{}\n{text}\n{fence}", language.to_lowercase())
}
