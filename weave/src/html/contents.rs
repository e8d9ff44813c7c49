// Tangled from web/weave/html/contents.web.

use std::ops::Range;

use super::markup::{escaped, put, unlinked};
use super::pages::{Binding, Page, headings};
use super::setter::Block;

impl Binding<'_, '_> {
    fn introduction(&self, run: &Range<usize>) -> Option<&Page<'_>> {
        let listing = self.listing(run.start).filter(|it| it.is_introduction)?;
        self.book.parts[listing.part].title.as_ref().map(|_| &self.pages[run.start])
    }

    pub(super) fn page_of_part(&self, part: usize) -> Option<&Page<'_>> {
        let is_its =
            |run: &&Range<usize>| self.listing(run.start).is_some_and(|it| it.part == part);
        self.introduction(self.runs.iter().find(is_its)?)
    }

    fn title_of_part(&self, run: &Range<usize>) -> Option<String> {
        self.book.parts[self.listing(run.start)?.part].title.as_deref().map(escaped)
    }

    /// Which chapters a part has, in words.
    pub(super) fn extent(&self, part: usize) -> String {
        let chapters = self.directory.chapters.iter().filter(|it| it.part == part);
        let mut numbers = chapters.filter_map(|it| it.number);
        match (numbers.next(), numbers.next_back()) {
            (Some(first), Some(last)) => format!("Chapters {first}–{last}"),
            (Some(only), None) => format!("Chapter {only}"),
            (None, _) => String::new(),
        }
    }

    fn groups(&self, pages: impl Iterator<Item = usize>, current: Option<usize>) -> String {
        let group = |&n: &usize| self.listing(n).and_then(|it| Some((it.part, it.group?)));
        let mut html = String::new();
        for run in Vec::from_iter(pages).chunk_by(|a, b| group(a) == group(b)) {
            let items: String = run.iter().map(|&n| self.item(n, current)).collect();
            let Some((part, at)) = group(&run[0]) else {
                html.extend((!items.is_empty()).then(|| format!("<ol>{items}</ol>")));
                continue;
            };
            let title = escaped(&self.book.parts[part].groups[at].title);
            match current {
                Some(n) => {
                    html +=
                        &fold(&title, group(&n) == Some((part, at)), &format!("<ol>{items}</ol>"))
                }
                None => put!(html, "<h3 id=\"group.{part}.{at}\">{title}</h3><ol>{items}</ol>"),
            }
        }
        html
    }

    pub(super) fn contents_of_part(&self, n: usize) -> Option<String> {
        let run =
            self.runs.iter().find(|run| run.start == n && self.introduction(run).is_some())?;
        let groups = Some(self.groups(n + 1..run.end, None)).filter(|it| !it.is_empty())?;
        Some(format!(
            "<nav class=\"overview\" aria-label=\"This part\"><h2>In this part</h2>{groups}</nav>\n"
        ))
    }

    pub(super) fn overview(&self) -> String {
        const SHORT_BOOK: usize = 100;
        let mut html = String::new();
        for run in &self.runs {
            let chapters = || self.groups(run.clone(), None);
            html += &match (self.introduction(run), self.title_of_part(run)) {
                (Some(page), _) => self.card(page, run),
                (None, Some(title)) => {
                    fold(&title, self.directory.chapters.len() <= SHORT_BOOK, &chapters())
                }
                (None, None) => chapters(),
            };
        }
        html
    }

    fn card(&self, page: &Page, run: &Range<usize>) -> String {
        let Page { file, title, blocks, .. } = page;
        let text = blocks.iter().map(|block| &*block.prose).find(|prose| !prose.is_empty());
        let lead = text.and_then(|text| text.strip_prefix("<p>")?.split_once("</p>"));
        let lead = lead.map_or("", |it| it.0).replace("<a href=\"#", &format!("<a href=\"{file}#"));
        let mut groups = Vec::from_iter(run.clone().filter_map(|n| self.listing(n)?.group));
        groups.dedup();
        let part = self.listing(run.start).map_or(0, |it| it.part);
        let link = |&at: &usize| {
            let title = escaped(&self.book.parts[part].groups[at].title);
            format!("<li><a href=\"{file}#group.{part}.{at}\">{title}</a></li> ")
        };
        format!(
            "<div class=\"card\"><h2><a href=\"{file}\">{title}</a> <small>{}</small></h2>\
         <div class=\"prose\"><p>{lead}</p></div><ul>{}</ul></div>\n",
            self.extent(part),
            String::from_iter(groups.iter().map(link)),
        )
    }

    pub(super) fn sidebar(&self, current: usize) -> String {
        const REACH: usize = 300;
        let (centre, reach) = match self.pages[current].chapter {
            Some(chapter) if current >= self.length => (self.homes[chapter][0], 0),
            _ => (current, REACH),
        };
        let mut html = String::new();
        for run in &self.runs {
            let near =
                centre.saturating_sub(reach).max(run.start + 1)..run.end.min(centre + reach + 1);
            let near =
                if self.is_index(&self.pages[run.start]) { run.start + 1..run.end } else { near };
            let is_here = run.contains(&centre);
            if self.introduction(run).is_some() {
                put!(html, "<ol class=\"division\">{}</ol>", self.item(run.start, Some(current)));
                if is_here {
                    put!(html, "<div class=\"within\">{}</div>", self.groups(near, Some(current)));
                }
            } else {
                let list = self.groups([run.start].into_iter().chain(near), Some(current));
                html +=
                    &self.title_of_part(run).map(|it| fold(&it, is_here, &list)).unwrap_or(list);
            }
        }
        html
    }

    fn item(&self, n: usize, current: Option<usize>) -> String {
        let (page, is_current) = (&self.pages[n], current.unwrap_or(0) == n);
        let is_index = self.is_index(page);
        let opens =
            is_current && !is_index && !self.listing(n).is_some_and(|it| it.is_introduction);
        let inner = if opens { self.subheadings(page) } else { String::new() };
        let is_spare = page.blocks.len() < 2 || !page.is_first && !is_current;
        let is_elsewhere =
            current.is_some_and(|current| self.pages[current].chapter != page.chapter);
        let is_minor = !page.is_first && !self.is_lone();
        if n == 0 || is_index && is_spare || is_elsewhere && is_minor {
            return inner;
        }
        let class = if is_minor { " class=\"minor\"" } else { "" };
        let mark = if is_current { " aria-current=\"page\"" } else { "" };
        let mut html =
            format!("<li{class}><a href=\"{}\"{mark}>{}</a>", page.file, self.label(page));
        if !inner.is_empty() {
            put!(html, "<ol>{inner}</ol>");
        }
        html + "</li>\n"
    }

    pub(super) fn is_index(&self, page: &Page) -> bool {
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

fn fold(title: &str, is_open: bool, inside: &str) -> String {
    let open = if is_open { " open" } else { "" };
    format!("<details{open}><summary>{title}</summary>{inside}</details>")
}
