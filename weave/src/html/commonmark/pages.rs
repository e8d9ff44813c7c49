// Tangled from web/weave/html/commonmark/pages.web.
use std::collections::HashSet;

use super::blocks::{Chunk, heading, joined};
use super::contents::{contents, link, shown};
use super::inline::{Writer, renamed};
use super::text::{as_address, push_code};
use super::tree::parse;
use crate::dialect::{Look, Tradition};
use crate::html::markup::plain;
use crate::html::pages::{Binding, headings, is_title};
use crate::html::setter::Block;

impl Writer {
    pub(super) fn page(&mut self, binding: &Binding, n: usize) -> String {
        let page = &binding.pages[n];
        let (opening, colophon) = surroundings(binding, n);
        self.page = renamed(&page.file).trim_end_matches(".md").into();
        self.notes = notes(
            page.blocks.iter().filter(|it| it.number > 0).map(|it| &*it.prose).chain([&*opening]),
        );
        self.language = language(binding, n, 0).into();
        let mut chunks = vec![Chunk::Other(heading(1, &self.line(&parse(&page.title).children)))];
        chunks.extend(source(binding, n));
        chunks.extend(self.chunks(&parse(&binding.resolve(&opening, n)).children));
        chunks.extend(titled("Contents", if n == 0 { contents(binding, n) } else { Vec::new() }));
        let top = headings(page).map(|(_, rank, _)| rank).min().unwrap_or(0);
        for block in page.blocks.iter().filter(|block| block.number > 0) {
            chunks.extend(self.section(binding, n, block, (!is_title(page, block)).then_some(top)));
        }
        if page.is_first && binding.listing(n).is_some_and(|it| it.is_introduction) {
            chunks.extend(titled("In this part", contents(binding, n)));
        }
        chunks.extend(self.chunks(&parse(&binding.resolve(colophon, n)).children));
        chunks.extend(turns(binding, n));
        joined(&chunks, "\n\n") + "\n"
    }

    /// Writes a block, with its heading if `top`, the highest rank on the page, is given.
    fn section(
        &mut self,
        binding: &Binding,
        n: usize,
        block: &Block,
        top: Option<u8>,
    ) -> Vec<Chunk> {
        let [prose, code, notes] =
            [&block.prose, &block.code, &block.notes].map(|it| binding.resolve(it, n));
        let (mut anchor, mut chunks) = (format!("<a id=\"{}\"></a>", block.id), Vec::new());
        if let Some(title) = &block.heading {
            if !block.is_section
                && plain(&title.html).to_lowercase().replace(' ', "-") == block.id
                && !title.html.contains("formula")
            {
                anchor.clear();
            }
            if let Some(top) = top {
                let text = self.line(&parse(&binding.resolve(&title.html, n)).children);
                chunks.extend(
                    (!anchor.is_empty()).then(|| Chunk::Other(std::mem::take(&mut anchor))),
                );
                chunks.push(Chunk::Other(heading(
                    2 + usize::from(title.rank.saturating_sub(top)),
                    &text,
                )));
            }
        }
        let mut body = self.chunks(&parse(&prose).children);
        let own = std::mem::replace(&mut self.language, language(binding, n, block.number).into());
        let mut uses =
            Vec::from_iter(parse(&code).elements().flat_map(|code| self.program(&mut body, code)));
        self.language = own;
        if block.is_section {
            anchor += &format!(
                "[**{}**{}.](#{})",
                block.number,
                if block.changed { r"\*" } else { "" },
                block.id
            );
        }
        match body.first_mut() {
            _ if anchor.is_empty() => {}
            Some(Chunk::Paragraph(text)) if block.is_section => *text = format!("{anchor} {text}"),
            _ => body.insert(0, Chunk::Other(anchor)),
        }
        chunks.extend(body);
        let mut seen = HashSet::new();
        uses.retain(|name| seen.insert(name.clone()));
        let uses =
            if uses.is_empty() { String::new() } else { format!("Uses {}. ", uses.join(", ")) };
        let notes = uses + &self.line(&parse(&notes).children);
        chunks.extend((!notes.trim().is_empty()).then(|| Chunk::Other(notes.trim().into())));
        chunks
    }
}

/// The HTML before the sections of page `n`, and after them.
fn surroundings<'b>(binding: &'b Binding, n: usize) -> (String, &'b str) {
    let page = &binding.pages[n];
    match page.chapter.map(|chapter| &binding.galleys[chapter]) {
        Some(galley) if page.is_first || binding.is_index(page) => {
            (galley.blocks[0].prose.clone(), &galley.colophon)
        }
        Some(_) => (String::new(), ""),
        None => (binding.preface().unwrap_or_default(), ""),
    }
}

fn titled(title: &str, mut chunks: Vec<Chunk>) -> Vec<Chunk> {
    if !chunks.is_empty() {
        chunks.insert(0, Chunk::Other(heading(2, title)));
    }
    chunks
}

fn notes<'h>(passages: impl Iterator<Item = &'h str> + Clone) -> HashSet<String> {
    let after = |lead: &'static str| -> HashSet<String> {
        let rests = passages.clone().flat_map(|html| html.split(lead).skip(1));
        rests.filter_map(|rest| Some(rest.split_once('"')?.0.into())).collect()
    };
    &after("<sup><a href=\"#") & &after("<div class=\"footnote\" id=\"")
}

fn language<'b>(binding: &'b Binding, n: usize, section: u32) -> &'b str {
    let Some(woven) = binding.listing(n).and_then(|it| it.woven()) else { return "" };
    let code = woven
        .web
        .sections()
        .get((section as usize).wrapping_sub(1))
        .and_then(|it| it.code.as_ref());
    let described = code.and_then(|code| code.language.as_ref()).or(woven.customs.language);
    match (woven.look(), woven.customs.tradition) {
        (Look::Typewriter, _) => described.map_or("", |language| language.name()),
        (Look::Formula, _) => "postscript",
        (Look::Algol, Some(Tradition::Cwebmac)) => "c",
        (Look::Algol, Some(Tradition::Webmac | Tradition::Noweb) | None) => "pascal",
    }
}

fn source(binding: &Binding, n: usize) -> Option<Chunk> {
    let path = binding.listing(n)?.origin.path();
    let (address, mut name) = (binding.book.source_address(path)?, String::new());
    push_code(&mut name, &binding.book.source_path(path), false);
    Some(Chunk::Other(format!("Source: [{name}]({})", as_address(&address))))
}

fn turns(binding: &Binding, n: usize) -> Vec<Chunk> {
    let before = shown(binding).take_while(|&it| it < n).last().filter(|&it| it > 0);
    let ways = [
        before.map(|it| format!("← {}", link(binding, it))),
        (n > 0).then(|| "[Contents](README.md)".into()),
        shown(binding).find(|&it| it > n).map(|it| format!("{} →", link(binding, it))),
    ];
    let line = Vec::from_iter(ways.into_iter().flatten()).join(" · ");
    if line.is_empty() { Vec::new() } else { vec![Chunk::Other("---".into()), Chunk::Other(line)] }
}
