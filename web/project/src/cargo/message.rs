use std::fs;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use webware_tangle::{Diagnostic, Label, Location, Source, clean, text_of};

use crate::run::atlas::Atlas;
use crate::run::places::Places;

#[derive(Default, Deserialize, Serialize)]
pub struct Message {
    pub message: String,
    pub level: String,
    pub code: Option<Value>,
    pub spans: Vec<Span>,
    pub children: Vec<Message>,
    pub rendered: Option<String>,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

#[derive(Default, Deserialize, Serialize)]
pub struct Span {
    pub file_name: String,
    byte_start: usize,
    byte_end: usize,
    pub line_start: usize,
    pub line_end: usize,
    pub column_start: usize,
    pub column_end: usize,
    pub is_primary: bool,
    pub text: Vec<Line>,
    pub label: Option<String>,
    pub suggested_replacement: Option<String>,
    suggestion_applicability: Option<String>,
    pub expansion: Option<Box<Expansion>>,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

#[derive(Deserialize, Serialize)]
pub struct Line {
    pub text: String,
    highlight_start: usize,
    highlight_end: usize,
}

#[derive(Deserialize, Serialize)]
pub struct Expansion {
    pub span: Span,
    pub macro_decl_name: String,
    def_site_span: Option<Span>,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

impl Message {
    /// One of the tangler's diagnostics, as the compiler would give it.
    pub fn of(diagnostic: &Diagnostic, atlas: &Atlas) -> Self {
        let level = if diagnostic.is_error() { "error" } else { "warning" };
        let labels = diagnostic.labels.iter().enumerate();
        Self {
            spans: labels.map(|(index, label)| Span::of(label, index == 0, atlas)).collect(),
            children: diagnostic.notes.iter().map(|note| Self::bare("note", note)).collect(),
            rest: Map::from_iter([("$message_type".into(), "diagnostic".into())]),
            ..Self::bare(level, &diagnostic.message)
        }
    }

    fn bare(level: &str, message: &str) -> Self {
        Self { level: level.into(), message: message.into(), ..Self::default() }
    }

    /// Says whether anything moved.
    pub fn move_into_webs(&mut self, places: &mut Places) -> bool {
        let mut moved = move_text(&mut self.message, places);
        let suggestions = self.suggestions();
        for span in &mut self.spans {
            moved |= span.move_into_web(places);
        }
        if self.suggestions() < suggestions {
            // An editor applies the parts of a suggestion together, so all go if one does.
            self.spans.iter_mut().for_each(Span::suggest_in_words);
        }
        for child in &mut self.children {
            moved |= child.move_into_webs(places);
        }
        moved
    }

    pub fn suggestions(&self) -> usize {
        let spans = self.spans.iter();
        spans.filter(|span| span.suggested_replacement.is_some()).count()
    }

    pub fn code(&self) -> Option<&str> {
        self.code.as_ref()?["code"].as_str()
    }
}

fn move_text(text: &mut String, places: &mut Places) -> bool {
    let moved = String::from_utf8_lossy(&places.moved(text.as_bytes())).into_owned();
    std::mem::replace(text, moved) != *text
}

impl Span {
    fn of(label: &Label, is_primary: bool, atlas: &Atlas) -> Self {
        let start = &label.location;
        let end = Location { column: start.column + label.length, ..start.clone() };
        let [line, column_start, column_end] =
            [start.line, start.column, end.column].map(|number| number as usize);
        let file = webware_tangle::load(&start.path).unwrap_or_default();
        let cleaned = clean(file.clone()).unwrap_or_default();
        let text = cleaned.split(|&byte| byte == b'\n').nth(line - 1).unwrap_or_default();
        Self {
            file_name: atlas.name_of(&start.path),
            byte_start: byte_offset(&file, start),
            byte_end: byte_offset(&file, &end),
            line_start: line,
            line_end: line,
            column_start,
            column_end,
            is_primary,
            text: vec![Line {
                text: text_of(text).into(),
                highlight_start: column_start,
                highlight_end: column_end,
            }],
            label: Some(label.message.clone()).filter(|words| !words.is_empty()),
            ..Self::default()
        }
    }

    fn move_into_web(&mut self, places: &mut Places) -> bool {
        let mut moved = self.move_itself(&mut places.atlas).is_some();
        if let Some(label) = &mut self.label {
            moved |= move_text(label, places);
        }
        if let Some(expansion) = &mut self.expansion {
            for span in [&mut expansion.span].into_iter().chain(&mut expansion.def_site_span) {
                moved |= span.move_into_web(places);
            }
        }
        moved
    }

    fn move_itself(&mut self, atlas: &mut Atlas) -> Option<()> {
        let origin = atlas.origin(&atlas.find(&self.file_name)?)?;
        let source = origin.web.source();
        let compiled = origin.file.bytes.get(self.byte_start..self.byte_end)?;
        let mut span = origin.span(self.byte_start..self.byte_end)?;
        let (start, mut end) = (source.locate(span.start), source.locate(span.end));
        let covered = source.slice(span).iter().filter(|&&byte| byte == b'\n').count();
        if end.path != start.path || end.line as usize != start.line as usize + covered {
            // An include or a change lies within, so only the first line is sure.
            span.end = span.start + line_length(source, span.start);
            end = source.locate(span.end);
        }
        let written = source.slice(span);
        if solid(compiled).ne(solid(written)) {
            self.suggest_in_words();
        }
        let added = self.column_start.saturating_sub(start.column as usize);
        if let Some(replacement) = &mut self.suggested_replacement {
            *replacement = replacement.replace(&format!("\n{:added$}", ""), "\n");
        }
        let file = fs::read(&start.path).unwrap_or_default();
        (self.byte_start, self.byte_end) = (byte_offset(&file, &start), byte_offset(&file, &end));
        self.file_name = atlas.name_of(&start.path);
        (self.line_start, self.column_start) = (start.line as usize, start.column as usize);
        (self.line_end, self.column_end) = (end.line as usize, end.column as usize);
        self.quote(source, span);
        Some(())
    }

    /// Turns a replacement into a label, where applying it would damage the web.
    fn suggest_in_words(&mut self) {
        self.suggestion_applicability = None;
        if let Some(replacement) = self.suggested_replacement.take() {
            self.label = Some(match replacement.trim() {
                "" => "remove this".into(),
                text => format!("write `{text}`"),
            });
        }
    }

    /// Sets `text` to the web's lines.
    fn quote(&mut self, source: &Source, span: webware_tangle::Span) {
        let before = &source.text()[..span.start as usize];
        let whole = webware_tangle::Span {
            start: before.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at as u32 + 1),
            end: span.end + line_length(source, span.end),
        };
        let line = |(number, text): (usize, &str)| Line {
            text: text.to_owned(),
            highlight_start: if number == self.line_start { self.column_start } else { 1 },
            highlight_end: if number == self.line_end {
                self.column_end
            } else {
                text.chars().count() + 1
            },
        };
        self.text = (self.line_start..).zip(source.string(whole).split('\n')).map(line).collect();
    }
}

fn solid(text: &[u8]) -> impl Iterator<Item = &u8> {
    text.iter().filter(|byte| !byte.is_ascii_whitespace())
}

/// How far it is from `offset` to the end of its line.
fn line_length(source: &Source, offset: u32) -> u32 {
    let rest = source.text().iter().skip(offset as usize);
    rest.take_while(|&&byte| byte != b'\n').count() as u32
}

/// Where `location` is in the file as it lies on the disk, carriage returns and all.
fn byte_offset(file: &[u8], location: &Location) -> usize {
    let mut lines = file.split_inclusive(|&byte| byte == b'\n');
    let start: usize = lines.by_ref().take(location.line as usize - 1).map(<[u8]>::len).sum();
    let before = location.column as usize - 1;
    start
        + match str::from_utf8(lines.next().unwrap_or_default()) {
            Ok(line) => line.chars().take(before).map(char::len_utf8).sum(),
            Err(_) => before,
        }
}
