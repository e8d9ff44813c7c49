// Tangled from web/weave/html/frame.web.

use super::markup::{escaped, plain, put};
use super::pages::{Binding, Page, headings, is_title};
use super::setter::Block;
use super::site::File;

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
    pub(super) fn document(&self, n: usize) -> File {
        let (page, book) = (&self.pages[n], &self.pages[0].title);
        let title = match n {
            0 => plain(book),
            _ => format!("{} · {}", plain(&page.title), plain(book)),
        };
        let (title, text, turns) = (escaped(&title), self.text(n), self.turns(n));
        let contents = self.sidebar(n);
        let draft = format!(
            "{HEAD}<title>{title}</title>\n</head>\n<body>\n\
         <header class=\"bar\"><button class=\"menu\" popovertarget=\"book.contents\" \
         aria-label=\"Contents\"></button><a class=\"home\" href=\"index.html\">{book}</a></header>\n\
         <main>\n{text}<nav class=\"turns\" aria-label=\"Pages\">{turns}</nav>\n</main>\n\
         <nav id=\"book.contents\" class=\"sidebar\" aria-label=\"Contents\" popover>{contents}</nav>\n\
         </body>\n</html>\n"
        );
        File::new(&page.file, self.resolve(&draft, n))
    }

    fn turns(&self, n: usize) -> String {
        let mut html = String::new();
        let tangled = self.pages[n].chapter.and_then(|chapter| self.tangled.get(&chapter));
        let within = tangled.filter(|it| it.contains(&n)).cloned().unwrap_or(0..self.length);
        for (to, rel, word) in [(n.wrapping_sub(1), "prev", "Previous"), (n + 1, "next", "Next")] {
            if within.contains(&to) {
                let Page { file, title, .. } = &self.pages[to];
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
        let class = match n {
            0 => "front",
            _ if n >= self.length => "tangled",
            _ if self.is_index(page) => "index",
            _ => "chapter",
        };
        let (kicker, title, files) = (self.kicker(n), title(page), self.files(n));
        let mut html = format!(
            "<article class=\"{class}\">\n<header><p class=\"kicker\">{kicker}</p><h1>{title}</h1>{files}</header>\n"
        );
        if n >= self.length {
            html.push_str("<div class=\"listing\">\n");
            html.extend(page.blocks.iter().map(|block| &*block.code));
            html.push_str("</div>\n");
        } else {
            self.blocks(&mut html, n);
        }
        html + "</article>\n"
    }

    fn blocks(&self, html: &mut String, n: usize) {
        let page = &self.pages[n];
        let galley = page.chapter.map(|chapter| self.galleys[chapter]);
        let has_opening = page.is_first || self.is_index(page);
        if let Some(galley) = galley.filter(|it| has_opening && !it.blocks[0].prose.is_empty()) {
            put!(*html, "<div class=\"opening prose\">{}</div>\n", galley.blocks[0].prose);
        }
        if n == 0 {
            html.extend(self.preface());
            let overview = self.overview();
            put!(*html, "<nav class=\"overview\" aria-label=\"All contents\">{overview}</nav>\n");
        }
        let top = headings(page).map(|(_, rank, _)| rank).min().unwrap_or(0);
        for block in page.blocks.iter().filter(|block| block.number > 0) {
            section(html, block, (!is_title(page, block)).then_some(top));
        }
        html.extend(self.contents_of_part(n));
        if let Some(galley) = galley.filter(|it| page.is_first && !it.colophon.is_empty()) {
            put!(*html, "<footer class=\"colophon prose\">{}</footer>\n", galley.colophon);
        }
    }

    pub(super) fn preface(&self) -> Option<String> {
        let first = self.directory.chapters.first()?;
        (first.web().is_none() && self.book.parts[first.part].title.is_none()).then_some(())?;
        let (page, blocks) = (&self.pages[1], &self.galleys[0].blocks);
        let opening = blocks.iter().take_while(|block| block.number == 0 || is_title(page, block));
        let text = String::from_iter(opening.clone().map(|block| &*block.prose));
        let mut text = text.replace("<a href=\"#", &format!("<a href=\"{}#", page.file));
        if let Some(next) = blocks.get(opening.count()) {
            put!(text, "<p><a href=\"{}#{}\">Read on</a></p>", page.file, next.id);
        }
        Some(format!("<div class=\"introduction prose\">{text}</div>\n"))
    }

    fn kicker(&self, n: usize) -> String {
        let Some(listing) = self.listing(n) else { return String::new() };
        if listing.is_introduction {
            return self.extent(listing.part);
        }
        let (part, home) = (&self.book.parts[listing.part], self.page_of_part(listing.part));
        let link = |title: &str, anchor: &str| match home {
            Some(Page { file, .. }) => format!("<a href=\"{file}{anchor}\">{}</a>", escaped(title)),
            None => escaped(title),
        };
        let mut steps = Vec::from_iter(part.title.iter().map(|title| link(title, "")));
        let group =
            |at: usize| link(&part.groups[at].title, &format!("#group.{}.{at}", listing.part));
        steps.extend(listing.group.map(group));
        steps.extend(listing.number.map(|number| format!("Chapter {number}")));
        steps.join(" · ")
    }

    fn files(&self, n: usize) -> String {
        let (Some(chapter), Some(listing)) = (self.pages[n].chapter, self.listing(n)) else {
            return String::new();
        };
        let path = listing.origin.path();
        let name = format!("<code>{}</code>", escaped(&self.book.source_path(path)));
        let mut html = match self.book.source_address(path) {
            Some(url) => format!("Source <a href=\"{}\">{name}</a>", escaped(&url)),
            None if listing.web().is_some() => format!("Source {name}"),
            None => return String::new(),
        };
        if n >= self.length {
            let Page { file, title, .. } = &self.pages[self.homes[chapter][0]];
            html = format!("Tangled from <a href=\"{file}\">{title}</a> · {html}");
        } else if let Some(pages) = self.tangled.get(&chapter).filter(|it| !it.is_empty()) {
            let firsts = self.pages[pages.clone()].iter().filter(|page| page.is_first);
            let links = firsts.map(|it| format!("<a href=\"{}\">{}</a>", it.file, it.title));
            put!(html, " · Tangles to {}", Vec::from_iter(links).join(", "));
        }
        format!("<p class=\"files\">{html}</p>")
    }
}

fn title<'p>(page: &'p Page) -> &'p str {
    let heading =
        page.blocks.iter().find(|block| is_title(page, block)).and_then(|it| it.heading.as_ref());
    heading.map(|it| &it.html).filter(|html| html.contains("<a href")).unwrap_or(&page.title)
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
