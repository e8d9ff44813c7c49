// Tangled from web/weave/html/frame.web.

use super::markup::{escaped, plain, put, unlinked};
use super::pages::{Binding, Page};
use super::setter::Block;
use super::site::File;

pub(super) fn files(binding: &Binding) -> Vec<File> {
    let file =
        |(n, page): (usize, &Page)| File::new(&page.file, binding.resolve(&binding.document(n), n));
    binding.pages.iter().enumerate().map(file).collect()
}

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'self' file:; img-src 'self' file: data:; style-src 'self' file: 'unsafe-inline'; object-src 'none'; base-uri 'none'">
<meta name="referrer" content="no-referrer">
<link rel="icon" href="data:,">
<link rel="stylesheet" href="book.css">
<script src="book.js"></script>
"#;

impl Binding<'_, '_> {
    fn document(&self, n: usize) -> String {
        let (page, book) = (&self.pages[n], &self.pages[0].title);
        let title = match n {
            0 => plain(book),
            _ => format!("{} · {}", plain(&page.title), plain(book)),
        };
        let (title, text, turns) = (escaped(&title), self.text(n), self.turns(n));
        let contents = self.contents(Some(n));
        format!(
            "{HEAD}<title>{title}</title>\n</head>\n<body>\n\
         <header class=\"bar\"><button class=\"menu\" popovertarget=\"book.contents\" \
         aria-label=\"Contents\"></button><a class=\"home\" href=\"index.html\">{book}</a></header>\n\
         <main>\n{text}<nav class=\"turns\" aria-label=\"Pages\">{turns}</nav>\n</main>\n\
         <nav id=\"book.contents\" class=\"sidebar\" aria-label=\"Contents\" popover>{contents}</nav>\n\
         </body>\n</html>\n"
        )
    }

    fn turns(&self, n: usize) -> String {
        let mut html = String::new();
        for (to, rel, word) in [(n.wrapping_sub(1), "prev", "Previous"), (n + 1, "next", "Next")] {
            if let Some(Page { file, title, .. }) = self.pages.get(to) {
                put!(
                    html,
                    "<a href=\"{file}\" rel=\"{rel}\"><small>{word}</small> <span>{title}</span></a>"
                );
            }
        }
        html
    }

    fn text(&self, n: usize) -> String {
        let page = &self.pages[n];
        let galley = page.chapter.map(|chapter| &self.galleys[chapter]);
        let is_index = self.is_index(page);
        let class = if n == 0 {
            "front"
        } else if is_index {
            "index"
        } else {
            "chapter"
        };
        let mut html = format!("<article class=\"{class}\">\n<header>");
        put!(
            html,
            "<p class=\"kicker\">{}</p><h1>{}</h1></header>\n",
            self.kicker(page),
            title(page)
        );
        if let Some(galley) =
            galley.filter(|it| (page.is_first || is_index) && !it.blocks[0].prose.is_empty())
        {
            put!(html, "<div class=\"opening prose\">{}</div>\n", galley.blocks[0].prose);
        }
        if n == 0 {
            html.extend(self.introduction());
            put!(
                html,
                "<nav class=\"overview\" aria-label=\"All contents\">{}</nav>\n",
                self.contents(None)
            );
        }
        let top = headings(page).map(|(_, rank, _)| rank).min().unwrap_or(0);
        for block in page.blocks.iter().filter(|block| block.number > 0) {
            section(&mut html, block, (!is_title(page, block)).then_some(top));
        }
        if let Some(galley) = galley.filter(|it| page.is_first && !it.colophon.is_empty()) {
            put!(html, "<footer class=\"colophon prose\">{}</footer>\n", galley.colophon);
        }
        html + "</article>\n"
    }

    fn introduction(&self) -> Option<String> {
        let first = self.directory.chapters.first()?;
        (first.woven.is_none() && self.book.parts[first.part].title.is_none()).then_some(())?;
        let (page, blocks) = (&self.pages[1], &self.galleys[0].blocks);
        let opening = blocks.iter().take_while(|block| block.number == 0 || is_title(page, block));
        let text = String::from_iter(opening.clone().map(|block| &*block.prose));
        let mut text = text.replace("<a href=\"#", &format!("<a href=\"{}#", page.file));
        if let Some(next) = blocks.get(opening.count()) {
            put!(text, "<p><a href=\"{}#{}\">Read on</a></p>", page.file, next.id);
        }
        Some(format!("<div class=\"introduction prose\">{text}</div>\n"))
    }

    fn kicker(&self, page: &Page) -> String {
        let Some(listing) = page.chapter.and_then(|chapter| self.directory.chapters.get(chapter))
        else {
            return String::new();
        };
        let mut parts = Vec::from_iter(self.book.parts[listing.part].title.as_deref().map(escaped));
        parts.extend(listing.number.map(|number| format!("Chapter {number}")));
        if listing.woven.is_some() {
            let name = listing.chapter.path().file_name().unwrap_or_default();
            parts.push(format!("<code>{}</code>", escaped(&name.to_string_lossy())));
        }
        parts.join(" · ")
    }

    /// The contents beside page `current`, or else those of the front page.
    fn contents(&self, current: Option<usize>) -> String {
        const REACH: usize = 300;
        let (first, last) =
            current.map_or((0, usize::MAX), |n| (n.saturating_sub(REACH), n + REACH));
        let part = |&n: &usize| Some(self.directory.chapters.get(self.pages[n].chapter?)?.part);
        let is_shown = |n: &usize| (first..last).contains(n) || *n > 0 && part(n) != part(&(n - 1));
        let shown: Vec<usize> = (0..self.pages.len()).filter(is_shown).collect();
        let mut html = String::new();
        for pages in shown.chunk_by(|a, b| part(a) == part(b)) {
            let items: String = pages.iter().map(|&n| self.item(n, current)).collect();
            match part(&pages[0]).and_then(|part| self.book.parts[part].title.as_deref()) {
                _ if items.is_empty() => {}
                Some(title) => {
                    let open =
                        if current.is_none_or(|n| pages.contains(&n)) { " open" } else { "" };
                    put!(
                        html,
                        "<details{open}><summary>{}</summary><ol>{items}</ol></details>",
                        escaped(title)
                    );
                }
                None => put!(html, "<ol>{items}</ol>"),
            }
        }
        html
    }

    fn item(&self, n: usize, current: Option<usize>) -> String {
        let (page, is_current) = (&self.pages[n], current.unwrap_or(0) == n);
        let is_index = self.is_index(page);
        let mut inner = String::new();
        if is_current && !is_index {
            inner = self.subheadings(page);
        }
        let is_spare = page.blocks.len() < 2 || !page.is_first && !is_current;
        let is_elsewhere =
            current.is_some_and(|current| self.pages[current].chapter != page.chapter);
        if n == 0 || is_index && is_spare || is_elsewhere && !page.is_first && !self.is_lone() {
            return inner;
        }
        let mut html = String::from("<li");
        if !page.is_first && !self.is_lone() {
            html.push_str(" class=\"minor\"");
        }
        put!(html, "><a href=\"{}\"", page.file);
        if is_current {
            html.push_str(" aria-current=\"page\"");
        }
        put!(html, ">{}</a>", self.label(page));
        if !inner.is_empty() {
            put!(html, "<ol>{inner}</ol>");
        }
        html + "</li>\n"
    }

    fn is_index(&self, page: &Page) -> bool {
        page.chapter >= Some(self.directory.chapters.len())
    }

    fn label(&self, page: &Page) -> String {
        let mut html = String::new();
        let number = |chapter: usize| self.directory.chapters.get(chapter)?.number;
        if let (Some(number), true) = (page.chapter.and_then(number), page.is_first) {
            put!(html, "<span class=\"ordinal\">{number}</span> ");
        }
        put!(html, "<span>{}</span>", page.title);
        if let ([first, ..], true) = (page.blocks, self.is_lone() && !self.is_index(page)) {
            put!(html, " <span class=\"from\">{}</span>", first.number);
        }
        if page.blocks.iter().any(|block| block.changed) {
            html.push_str("<abbr title=\"has changed sections\">*</abbr>");
        }
        html
    }

    fn subheadings(&self, page: &Page) -> String {
        let top = headings(page).map(|(_, rank, _)| rank).min().unwrap_or(0);
        let item = |(block, rank, html): (&Block, u8, &str)| {
            let class = if rank > top { " class=\"minor\"" } else { "" };
            format!(
                "<li{class}><a href=\"#{}\"><span>{}</span></a></li>\n",
                block.id,
                unlinked(html)
            )
        };
        headings(page).filter(|&(_, rank, _)| rank <= top + 2).take(300).map(item).collect()
    }
}

fn is_title(page: &Page, block: &Block) -> bool {
    let is_first =
        page.blocks.iter().find(|it| it.number > 0).is_some_and(|it| it.number == block.number);
    is_first && block.heading.as_ref().is_some_and(|it| plain(&it.html) == plain(&page.title))
}

fn title<'p>(page: &'p Page) -> &'p str {
    let heading =
        page.blocks.iter().find(|block| is_title(page, block)).and_then(|it| it.heading.as_ref());
    heading.map(|it| &it.html).filter(|html| html.contains("<a href")).unwrap_or(&page.title)
}

fn headings<'p>(page: &'p Page) -> impl Iterator<Item = (&'p Block, u8, &'p str)> {
    let others = page.blocks.iter().filter(|block| !is_title(page, block));
    others.filter_map(|block| block.heading.as_ref().map(|it| (block, it.rank, &*it.html)))
}

/// Writes a block, with its heading if `top`, the highest rank on the page, is given.
fn section(html: &mut String, block: &Block, top: Option<u8>) {
    let Block { id, number, prose, code, notes, .. } = block;
    let class = if block.changed { " class=\"changed\"" } else { "" };
    put!(*html, "<section id=\"{id}\"{class}>");
    if let (Some(heading), Some(top)) = (&block.heading, top) {
        let level = (2 + heading.rank.saturating_sub(top)).min(6);
        put!(*html, "<h{level}>{}</h{level}>", heading.html);
    }
    if block.is_section {
        let mark =
            if block.changed { "<abbr title=\"changed by a change file\">*</abbr>" } else { "" };
        put!(*html, "<a class=\"number\" href=\"#{id}\">{number}{mark}</a>");
    }
    if !prose.is_empty() {
        put!(*html, "<div class=\"prose\">{prose}</div>\n");
    }
    html.push_str(code);
    if !notes.is_empty() {
        put!(*html, "<p class=\"notes\">{notes}</p>");
    }
    html.push_str("</section>\n");
}
