// Tangled from web/weave/html/commonmark.web.
mod blocks;
mod code;
mod contents;
mod inline;
mod math;
mod pages;
mod text;
mod tree;

use std::collections::BTreeMap;
use std::sync::Arc;

use super::assets::Assets;
use super::directory::Directory;
use super::indexes::{ChapterIndex, Indexes};
use super::markup::{plain, put};
use super::pages::Binding;
use super::sections::Report;
use super::setter::Setter;
use super::site::{File, Files, Site};
use crate::book::Book;
use inline::{Writer, renamed};

/// Sets `book` as pages of Markdown, for GitHub and mdBook. Reading starts at `README.md`.
///
/// ```
/// use webware_weave::{Book, html};
///
/// let text = "@* Greeting. Say it {\\sl once}.\n@p begin write('hello') end.\n";
/// let web = webware_tangle::Reader::default().read_text("hello.web", text);
/// let site = html::weave_markdown(&Book::from(web), &html::NoFiles);
/// let front = site.files.iter().find(|file| file.name == "README.md").unwrap();
/// assert!(String::from_utf8_lossy(&front.bytes).contains("Say it *once*."));
/// ```
pub fn weave_markdown(book: &Book, files: &dyn Files) -> Site {
    let (directory, mut assets) = (Directory::new(book, |_| None), Assets::new(files));
    assets.for_markdown = true;
    let (mut chapters, mut indexes, mut report) = (Vec::new(), Vec::new(), Report::default());
    for chapter in 0..directory.chapters.len() {
        let mut setter = Setter::new(&directory, &assets, chapter);
        chapters.push(setter.chapter(&mut report));
        indexes.push(ChapterIndex::gather(&mut setter, &mut report));
    }
    let mut galleys = Vec::from_iter(&chapters);
    let back_matter = Indexes::merge(indexes.iter()).chapters(&galleys);
    galleys.extend(&back_matter);
    let pictures = assets.into_files().map(Arc::unwrap_or_clone).collect();
    Site {
        files: bind(&Binding::new(book, &directory, &galleys), pictures),
        diagnostics: report.finish(),
    }
}

fn bind(binding: &Binding, pictures: Vec<File>) -> Vec<File> {
    let width = |file: &File| {
        let header = file.bytes.get(16..20).filter(|_| file.name.starts_with("figure."))?;
        Some((file.name.clone(), u32::from_be_bytes(header.try_into().ok()?) / 2))
    };
    let mut writer =
        Writer { widths: pictures.iter().filter_map(width).collect(), ..Writer::default() };
    let page = |n: usize| File::new(renamed(&binding.pages[n].file), writer.page(binding, n));
    let mut files = Vec::from_iter(contents::shown(binding).map(page));
    files.push(File::new("SUMMARY.md", contents::summary(binding)));
    files.push(File::new(
        "book.toml",
        settings(&plain(&binding.pages[0].title), !writer.formulas.is_empty()),
    ));
    files.extend(
        (!writer.formulas.is_empty()).then(|| File::new("formulas.js", script(&writer.formulas))),
    );
    files.extend(writer.figures.into_iter().chain(pictures));
    files
}

fn settings(title: &str, has_formulas: bool) -> String {
    let (title, scripts) = (quoted(title), if has_formulas { "\"formulas.js\"" } else { "" });
    format!(
        "[book]\ntitle = {title}\nsrc = \".\"\n\n\
         [build]\ncreate-missing = false\nuse-default-preprocessors = false\n\n\
         [output.html]\nno-section-label = true\nsmart-punctuation = false\nadditional-js = [{scripts}]\n\n\
         [output.html.playground]\nrunnable = false\n"
    )
}

/// A string as both TOML and JavaScript write it.
fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            _ if c.is_control() => put!(out, "\\u{:04X}", u32::from(c)),
            _ => out.push(c),
        }
    }
    out + "\""
}

fn script(formulas: &BTreeMap<String, String>) -> String {
    let mut script = String::from("{\nconst formulas = new Map([\n");
    for (source, html) in formulas {
        put!(script, "[{}, {}],\n", quoted(source), quoted(html));
    }
    script + "]);\n" + include_str!("commonmark/formulas.js") + "}\n"
}
