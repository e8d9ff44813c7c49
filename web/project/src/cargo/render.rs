use std::fs;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Patch, Renderer, Snippet};

use super::message::{Message, Span};

/// The one line of `--message-format=short`.
pub fn short(message: &Message) -> String {
    let primary = message.spans.iter().find(|span| span.is_primary).map(own_code);
    let place = primary.map_or_else(String::new, |span| {
        format!("{}:{}:{}: ", span.file_name, span.line_start, span.column_start)
    });
    let code = error_code(message).map_or_else(String::new, |code| format!("[{code}]"));
    let label = primary.and_then(|span| span.label.as_ref());
    let label = label.map_or_else(String::new, |label| format!(": {label}"));
    format!("{place}{}{code}: {}{label}\n", message.level, message.message)
}

pub fn long(message: &Message, workspace: &Path, colour: bool) -> String {
    let mut title = level(message).primary_title(&message.message);
    if let Some(code) = error_code(message) {
        title = title.id(code);
    }
    let mut groups = Vec::new();
    let mut group = Group::with_title(title).elements(excerpts(message, workspace));
    for child in &message.children {
        if child.spans.is_empty() {
            group = group.element(level(child).message(&child.message));
        } else {
            let title = level(child).secondary_title(&child.message);
            let next = Group::with_title(title).elements(excerpts(child, workspace));
            groups.push(std::mem::replace(&mut group, next));
        }
    }
    groups.push(group);
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&groups) + "\n\n"
}

fn level(message: &Message) -> Level<'_> {
    match message.level.as_str() {
        "error" => Level::ERROR,
        "warning" => Level::WARNING,
        "help" => Level::HELP,
        "note" | "failure-note" => Level::NOTE,
        other => Level::ERROR.with_name(other),
    }
}

/// A lint's name is a code too, but the compiler shows only those like `E0308`.
fn error_code(message: &Message) -> Option<&str> {
    message.code().filter(|code| code.starts_with('E'))
}

/// The span, and then each use of a macro that led to it.
fn uses(span: &Span) -> impl Iterator<Item = &Span> {
    std::iter::successors(Some(span), |span| Some(&span.expansion.as_ref()?.span))
}

/// A span inside another crate's macro gives way to the use of that macro.
fn own_code(span: &Span) -> &Span {
    let is_own = |span: &&Span| Path::new(&span.file_name).is_relative() && !span.text.is_empty();
    uses(span).find(is_own).unwrap_or(span)
}

/// One underlining: where, whether it is the main one, and its words.
struct Mark<'m> {
    span: &'m Span,
    kind: AnnotationKind,
    label: Option<&'m str>,
}

fn marks(message: &Message) -> Vec<Mark<'_>> {
    let mut marks = Vec::new();
    for given in &message.spans {
        let span = if message.suggestions() > 0 { given } else { own_code(given) };
        let kind = if given.is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
        marks.push(Mark { span, kind, label: given.label.as_deref() });
        let is_call = |span: &&Span| {
            span.expansion.as_ref().is_some_and(|it| it.macro_decl_name.ends_with('!'))
        };
        if given.is_primary
            && message.suggestions() == 0
            && let Some(call) = uses(span).filter(is_call).last().and_then(|it| uses(it).nth(1))
            && !(call.file_name == span.file_name
                && (call.line_start..=call.line_end).contains(&span.line_start))
        {
            marks.push(Mark {
                span: call,
                kind: AnnotationKind::Context,
                label: Some("in this macro invocation"),
            });
        }
    }
    marks.sort_by_key(|mark| mark.kind != AnnotationKind::Primary);
    marks
}

/// An excerpt of each file that the message marks, the main one first.
fn excerpts<'m>(message: &'m Message, workspace: &Path) -> Vec<Element<'m>> {
    let mut marks = marks(message);
    let mut elements = Vec::new();
    while let Some(Mark { span: first, .. }) = marks.first() {
        let first = *first;
        let name = first.file_name.as_str();
        let here: Vec<_> = marks.extract_if(.., |mark| mark.span.file_name == name).collect();
        if here.iter().any(|mark| mark.span.text.is_empty()) {
            let origin = Origin::path(name).line(first.line_start);
            elements.push(origin.char_column(first.column_start).into());
            continue;
        }
        let text = Quoted::new(&workspace.join(name), &here);
        if message.suggestions() == 0 {
            let annotate =
                |mark: &Mark<'m>| mark.kind.span(text.range(mark.span)).label(mark.label);
            let snippet = Snippet::source(text.whole()).path(name);
            elements.push(snippet.annotations(here.iter().map(annotate)).into());
        } else {
            elements.extend(suggestions(&text, name, &here));
        }
    }
    elements
}

/// Replacements that overlap are alternatives, and the others parts of one change.
fn suggestions<'m>(text: &Quoted, name: &'m str, marks: &[Mark<'m>]) -> Vec<Element<'m>> {
    let mut changes: Vec<Vec<(Range<usize>, &str)>> = Vec::new();
    for Mark { span, .. } in marks {
        let Some(replacement) = &span.suggested_replacement else {
            continue;
        };
        let range = text.range(span);
        let is_apart = |(other, _): &(Range<usize>, _)| {
            *other != range && (other.end <= range.start || range.end <= other.start)
        };
        match changes.last_mut() {
            Some(parts) if parts.iter().all(is_apart) => parts.push((range, replacement)),
            _ => changes.push(vec![(range, replacement)]),
        }
    }
    let draw = |parts: Vec<(Range<usize>, &'m str)>| {
        let patches = parts.into_iter().map(|(range, text)| Patch::new(range, text));
        Snippet::source(text.whole()).path(name).patches(patches).into()
    };
    changes.into_iter().take(4).map(draw).collect()
}

/// A file's lines: those that the message quotes, and between them those on the disk.
struct Quoted(Vec<String>);

impl Quoted {
    fn new(path: &Path, marks: &[Mark]) -> Self {
        let file = fs::read_to_string(path).unwrap_or_default();
        let mut lines: Vec<_> = file.lines().map(str::to_owned).collect();
        for Mark { span, .. } in marks {
            let first = span.line_start.saturating_sub(1);
            lines
                .resize(lines.len().max(span.line_end).max(first + span.text.len()), String::new());
            for (line, quoted) in lines[first..].iter_mut().zip(&span.text) {
                line.clone_from(&quoted.text);
            }
        }
        Self(lines)
    }

    fn whole(&self) -> String {
        self.0.join("\n") + "\n"
    }

    fn range(&self, span: &Span) -> Range<usize> {
        let offset = |line: usize, column: usize| {
            let (before, rest) = self.0.split_at(line.saturating_sub(1));
            let within = rest[0].chars().take(column.saturating_sub(1)).map(char::len_utf8);
            before.iter().map(|line| line.len() + 1).chain(within).sum::<usize>()
        };
        offset(span.line_start, span.column_start)..offset(span.line_end, span.column_end)
    }
}
