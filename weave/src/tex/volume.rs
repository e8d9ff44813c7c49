// Tangled from web/weave/tex/volume.web.
use std::fmt::Write;

use webware_tangle::{Diagnostic, Languages, Prose};

use super::back::BackMatter;
use super::chapter::ChapterSetter;
use super::code::Setter;
use super::document::{Document, Library, Options};
use super::navigation::{Bookmark, Contents, bookmarks};
use super::text::{escaped, pdf_text};
use super::unicode;
use crate::address::normal;
use crate::book::{Entry, Part};
use crate::dialect::Tradition;
use crate::origin::Origin;
use crate::woven::Woven;

pub(super) struct Volume<'w> {
    book_title: Option<String>,
    origins: Vec<Origin<'w>>,
    options: Options,
    library: Library,
    /// The TeX that a lone web has before its first section.
    limbo: String,
    text: String,
    contents: Contents,
    parts: usize,
    /// Whether any chapter needs the macros for C.
    has_c: bool,
    back: BackMatter<'w>,
    diagnostics: Vec<Diagnostic>,
}

impl<'w> Volume<'w> {
    pub(super) fn new(book_title: Option<&str>, origins: &[Origin<'w>], options: &Options) -> Self {
        let paths = origins.iter().filter(|_| book_title.is_some());
        let chapters = paths.map(|origin| normal(origin.path())).zip(1..).collect();
        let languages = Languages::default();
        Self {
            book_title: book_title.map(str::to_owned),
            origins: origins.to_vec(),
            options: options.clone(),
            library: Library {
                languages,
                chapters,
                for_pdf: options.for_pdf,
                images: Default::default(),
            },
            limbo: String::new(),
            text: String::new(),
            contents: Contents::default(),
            parts: 0,
            has_c: false,
            back: BackMatter::new(book_title.is_some()),
            diagnostics: Vec::new(),
        }
    }

    pub(super) fn part(&mut self, part: &Part, entries: &[(usize, Entry)]) {
        let (introduction, chapters) =
            entries.split_at(entries.partition_point(|(_, entry)| entry.is_introduction));
        if let Some(title) = &part.title {
            self.open_part(title, !introduction.is_empty() || !part.groups.is_empty());
        }
        for &(position, _) in introduction {
            self.set(position, String::new(), part.title.is_some());
        }
        let mut list = String::new();
        let end_of_opening = self.text.len();
        for run in chapters.chunk_by(|a, b| a.1.group == b.1.group) {
            if let Some(group) = run[0].1.group {
                list += &self.contents.open_group(run[0].0, &part.groups[group].title);
            }
            for &(position, entry) in run {
                let number = entry.number.map(|it| it.to_string()).unwrap_or_default();
                let title = escaped(&entry.origin.title());
                _ = writeln!(
                    list,
                    r"\wwentry1{{{position}}}{{\wwchapterline{{{number}}}{{{title}}}}}{{}}"
                );
                self.chapter(position, number);
            }
            self.contents.close_group();
        }
        if part.title.is_some() && !(introduction.is_empty() && part.groups.is_empty()) {
            self.text.insert_str(end_of_opening, &format!("\\wwpartlist\n{list}\\wwendpartlist\n"));
        }
    }

    fn open_part(&mut self, title: &str, has_text: bool) {
        self.parts += 1;
        let (number, tex, drop) = (self.parts, escaped(title), if has_text { ".5" } else { "2.2" });
        _ = writeln!(self.text, r"\wwpart{{part{number}}}{{{number}}}{{{tex}}}{{{drop}in}}");
        let line = format!(r"\wwpartline{{{number}}}{{{tex}}}");
        self.contents.add(Bookmark::new(0, format!("part{number}"), title), &line, "");
    }

    pub(super) fn chapter(&mut self, chapter: usize, number: String) {
        self.set(chapter, number, false);
    }

    fn set(&mut self, chapter: usize, number: String, opens_part: bool) {
        let origin = self.origins[chapter - 1];
        let woven = match origin {
            Origin::Web(web) => Some(Woven::new(web)),
            Origin::Page(_) => None,
        };
        let setter = Setter {
            out: std::mem::take(&mut self.text),
            library: &self.library,
            origin,
            woven: woven.as_ref(),
            chapter,
            number,
            section: None,
            names: Vec::new(),
            footnotes: 0,
            warnings: Vec::new(),
        };
        let (contents, in_book) = (&mut self.contents, self.book_title.is_some());
        let mut this = ChapterSetter { setter, contents, in_book, shift: 0, outlines: Vec::new() };
        match (origin, &woven) {
            (Origin::Page(page), _) => this.page(page, opens_part),
            (_, Some(woven)) => {
                self.has_c |= woven.customs.tradition == Some(Tradition::Cwebmac);
                self.limbo = this.web(woven);
                self.back.gather(&mut this.setter, woven);
                self.diagnostics.extend(woven.diagnostics.iter().cloned());
            }
            _ => {}
        }
        self.text = this.setter.out;
        self.diagnostics.append(&mut this.setter.warnings);
    }

    pub(super) fn finish(mut self) -> Document<'w> {
        let stated = self.book_title.clone().or_else(|| match self.origins[0] {
            Origin::Web(web) => web.title().map(str::to_owned),
            Origin::Page(_) => None,
        });
        let file_name = || self.origins[0].path().file_name().unwrap_or_default();
        let title = stated.unwrap_or_else(|| file_name().display().to_string());
        let mut body =
            format!("\\def\\title{{{}}}\\wwinfo{{{}}}\n", escaped(&title), pdf_text(&title));
        body += &self.limbo;
        body += if self.book_title.is_some() { "\\wwtitlepage\n" } else { "\\wwtitle\n" };
        if !self.options.omit_index {
            self.back.write(&mut self.text, &mut self.contents);
            _ = write!(body, "\\wwcontents\n{}\\wwendcontents\n", self.contents.lines);
        }
        body += &self.text;
        body += &bookmarks(&self.contents.bookmarks);
        let body = unicode::composed(body + "\\wwfinish\n");
        let is_tex =
            |origin: &Origin| matches!(origin, Origin::Web(web) if web.prose() == Prose::Tex);
        let has_tex = self.origins.iter().any(is_tex);
        let macros = [
            include_str!("support.tex"),
            include_str!("pages.tex"),
            include_str!("blocks.tex"),
            if has_tex { include_str!("classic.tex") } else { "" },
            if self.has_c { include_str!("cweb.tex") } else { "" },
            if has_tex && self.options.for_pdf { include_str!("figures.tex") } else { "" },
            &unicode::definitions(&body, &self.origins, &mut self.diagnostics),
        ];
        let (bytes, images) = ((macros.concat() + &body).into_bytes(), self.library.images.take());
        Document {
            images: images.into_iter().collect(),
            ..Document::new(bytes, self.diagnostics, self.origins)
        }
    }
}
