// Tangled from web/weave/html/commonmark/blocks.web.
use super::code::{spelt, typeset_line};
use super::inline::Writer;
use super::math::is_flat;
use super::text::{PARTING, as_address, as_html, as_paragraph, as_text, fence};
use super::tree::{Element, Node};
use crate::html::figure::standalone;
use crate::html::site::File;

pub(super) enum Chunk {
    Paragraph(String),
    List(String),
    Other(String),
}

pub(super) fn joined(chunks: &[Chunk], gap: &str) -> String {
    let mut out = String::new();
    for (n, chunk) in chunks.iter().enumerate() {
        let (Chunk::Paragraph(text) | Chunk::List(text) | Chunk::Other(text)) = chunk;
        match (&chunks[..n], chunk) {
            ([], _) => {}
            ([.., Chunk::List(_)], Chunk::List(_)) => out.extend(["\n\n", PARTING, "\n\n"]),
            ([.., Chunk::Paragraph(_)], Chunk::List(list)) if list.starts_with(['-', '1']) => {
                out.push_str(gap)
            }
            _ => out.push_str("\n\n"),
        }
        out.push_str(text);
    }
    out
}

fn prefixed(text: &str, first: &str, others: &str) -> String {
    let line = |(n, line): (usize, &str)| {
        let prefix = if n == 0 { first } else { others };
        if line.is_empty() { prefix.trim_end().into() } else { format!("{prefix}{line}") }
    };
    Vec::from_iter(text.split('\n').enumerate().map(line)).join("\n")
}

pub(super) fn heading(level: usize, text: &str) -> String {
    let text = text.trim();
    // mdBook takes braces at the end of a heading for a list of attributes.
    let text = text.strip_suffix('}').map_or(text.into(), |rest| format!("{rest}&#125;"));
    format!("{} {text}", "#".repeat(level.min(6)))
}

fn is_block(element: &Element) -> bool {
    const BLOCKS: &str =
        "p div pre ul ol dl dt dd table blockquote hr figure details h1 h2 h3 h4 h5 h6";
    BLOCKS.split(' ').any(|name| name == element.name)
        || element.is("displayed")
        || element.name == "span" && element.elements().any(is_block)
}

impl Writer {
    pub(super) fn chunks(&mut self, nodes: &[Node]) -> Vec<Chunk> {
        let is_inline = |node: &Node| !matches!(node, Node::Element(element) if is_block(element));
        let mut chunks = Vec::new();
        for run in nodes.chunk_by(|a, b| is_inline(a) && is_inline(b)) {
            match run {
                [Node::Element(element)] if is_block(element) => self.block(&mut chunks, element),
                _ => match as_paragraph(
                    self.line(run).trim().trim_start_matches("<br>").trim_end_matches("<br>"),
                ) {
                    text if text.is_empty() => {}
                    text => chunks.push(Chunk::Paragraph(text)),
                },
            }
        }
        chunks
    }

    fn contents(&mut self, nodes: &[Node]) -> String {
        joined(&self.chunks(nodes), "\n\n")
    }

    fn block(&mut self, chunks: &mut Vec<Chunk>, element: &Element) {
        let children = &element.children[..];
        let text = match element.name {
            "hr" => "---".into(),
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
                heading(element.name[1..].parse().unwrap_or(6), &self.line(children))
            }
            "pre" => fence(&element.get("lang").unwrap_or_default(), &element.text()),
            "p" if element.is("raw") => fence("html", &element.text()),
            "dt" => format!("<strong>{}</strong>", self.line(children).trim()),
            "ul" | "ol" => return chunks.push(Chunk::List(self.list(element))),
            "table" => return self.table(chunks, element),
            "figure" => return self.figure(chunks, element),
            "blockquote" | "dd" => {
                let mut inner = self.chunks(children);
                let class = element.get("class").unwrap_or_default();
                let mut keyword = String::new();
                if let Some(kind) =
                    class.strip_prefix("markdown-alert-").filter(|_| !inner.is_empty())
                {
                    keyword = format!("[!{}]\n", kind.to_uppercase());
                    inner.remove(0);
                }
                prefixed(&(keyword + &joined(&inner, "\n\n")), "> ", "> ")
            }
            "details" => {
                let at = children
                    .iter()
                    .position(|it| matches!(it, Node::Element(it) if it.name == "summary"));
                let summary = element
                    .elements()
                    .find(|it| it.name == "summary")
                    .map_or("Details".into(), Element::text);
                let (before, after) =
                    at.map_or((&[][..], children), |at| (&children[..at], &children[at + 1..]));
                let inner = joined(
                    &[self.chunks(before), self.chunks(after)]
                        .into_iter()
                        .flatten()
                        .collect::<Vec<_>>(),
                    "\n\n",
                );
                let (open, summary) = (
                    if element.is_open() { " open" } else { "" },
                    as_html(&summary.replace('\n', " ")),
                );
                format!("<details{open}><summary>{summary}</summary>\n\n{inner}\n\n</details>")
            }
            "div" if element.is("footnote") => {
                match element.get("id").and_then(|id| self.label(&id)) {
                    Some(label) => prefixed(
                        &self.contents(children.get(1..).unwrap_or_default()),
                        &format!("[^{label}]: "),
                        "    ",
                    ),
                    None => self.contents(children),
                }
            }
            _ if element.is("displayed") => fence("math", &self.formula(element)),
            "div" if element.is("display") => {
                let Some((body, number)) = children.split_first() else { return };
                let Node::Element(body) = body else { return };
                match &body.children[..] {
                    [Node::Element(math)]
                        if math.name == "math"
                            && !is_flat(math)
                            && math.find(&|it| it.name == "table").is_none() =>
                    {
                        chunks.push(Chunk::Other(fence("math", &self.formula(math))));
                        return chunks.extend(self.chunks(number));
                    }
                    _ => match body.find(&|it| it.name == "table") {
                        Some(table) if table.text().trim() == body.text().trim() => {
                            return self.table(chunks, table);
                        }
                        _ => {
                            let mut inner = self.chunks(&body.children);
                            inner.extend(self.chunks(number));
                            prefixed(&joined(&inner, "\n\n"), "> ", "> ")
                        }
                    },
                }
            }
            _ => return chunks.extend(self.chunks(children)),
        };
        chunks.push(Chunk::Other(text));
    }

    fn list(&mut self, list: &Element) -> String {
        let is_loose = list.elements().any(|item| item.elements().any(|it| it.name == "p"));
        let gap = if is_loose { "\n\n" } else { "\n" };
        let number = |element: &Element, key| element.get(key)?.parse::<u64>().ok();
        let (mut next, mut items) = (number(list, "start").unwrap_or(1), Vec::new());
        for item in list.elements() {
            let mut marker = String::from("- ");
            if list.name == "ol" && !item.is("bare") {
                next = number(item, "value").unwrap_or(next);
                marker = format!("{next}. ");
                next += 1;
            }
            let text = joined(&self.chunks(&item.children), gap);
            items.push(prefixed(&text, &marker, &" ".repeat(marker.len())));
        }
        items.join(gap)
    }

    fn table(&mut self, chunks: &mut Vec<Chunk>, table: &Element) {
        let rows = table
            .elements()
            .flat_map(|it| if it.name == "tr" { vec![it] } else { it.elements().collect() });
        let is_prose = |row: &Element| {
            row.elements().any(|cell| cell.get("colspan").is_some_and(|it| it == "99"))
        };
        let rows =
            Vec::from_iter(rows.filter(|row| !is_prose(row) || !row.text().trim().is_empty()));
        for run in rows.chunk_by(|a, b| !is_prose(a) && !is_prose(b)) {
            match run {
                [row] if is_prose(row) => {
                    row.elements().for_each(|it| chunks.extend(self.chunks(&it.children)))
                }
                _ if run.iter().all(|row| {
                    row.children.len() == 1 && row.elements().all(|it| it.name == "td")
                }) =>
                {
                    let lines = run.iter().map(|row| self.line(&row.children).trim().to_owned());
                    chunks.push(Chunk::Other(format!(
                        "> {}",
                        as_paragraph(&Vec::from_iter(lines).join("<br>"))
                    )));
                }
                _ => chunks.push(Chunk::Other(self.rows(run))),
            }
        }
    }

    fn cells(&mut self, row: &Element) -> Vec<(String, &'static str)> {
        let mut cells = Vec::new();
        for cell in row.elements() {
            self.in_cell = true;
            let text = self.line(&cell.children).trim().replace('|', r"\|");
            self.in_cell = false;
            let is = |side| {
                cell.is(side) || cell.get("style").is_some_and(|style| style.ends_with(side))
            };
            let span = cell.get("colspan").and_then(|it| it.parse().ok()).unwrap_or(1);
            cells.push((
                text,
                if span > 1 {
                    "---"
                } else if is("right") {
                    "--:"
                } else if is("center") {
                    ":-:"
                } else {
                    "---"
                },
            ));
            cells.extend((1..span).map(|_| (String::new(), "---")));
        }
        cells
    }

    fn rows(&mut self, rows: &[&Element]) -> String {
        let has_head = rows[0].elements().any(|cell| cell.name == "th");
        let cells = Vec::from_iter(rows.iter().map(|row| self.cells(row)));
        let widest = cells.iter().max_by_key(|row| row.len()).map_or(&[][..], Vec::as_slice);
        let (line, columns) =
            (|cells: Vec<&str>| format!("| {} |", cells.join(" | ")), widest.len().max(1));
        let mut lines = Vec::from_iter((!has_head).then(|| line(vec![""; columns])));
        lines.extend(cells.iter().map(|row| line(row.iter().map(|cell| &*cell.0).collect())));
        lines.insert(
            1,
            line(widest.iter().map(|cell| cell.1).chain(["---"]).take(columns).collect()),
        );
        lines.join("\n")
    }

    fn figure(&mut self, chunks: &mut Vec<Chunk>, figure: &Element) {
        let caption = figure.elements().find(|it| it.name == "figcaption");
        match figure.find(&|it| it.name == "svg") {
            Some(svg) => {
                let prefix = format!("{}.figure.", self.page);
                let count =
                    self.figures.iter().rev().take_while(|it| it.name.starts_with(&prefix)).count();
                let name = format!("{prefix}{}.svg", count + 1);
                let description =
                    as_text(&caption.map_or("Figure".into(), Element::text).replace('$', ""));
                chunks.push(Chunk::Other(format!("![{description}]({})", as_address(&name))));
                self.figures.push(File::new(name, standalone(svg.source)));
            }
            None => figure
                .elements()
                .filter(|it| it.name == "pre")
                .for_each(|it| self.block(chunks, it)),
        }
        chunks.extend(
            caption.map(|it| Chunk::Other(format!("<em>{}</em>", self.line(&it.children).trim()))),
        );
    }

    pub(super) fn program(&mut self, chunks: &mut Vec<Chunk>, code: &Element) -> Vec<String> {
        let (is_typeset, mut listing, mut uses) = (code.is("typeset"), String::new(), Vec::new());
        for line in code.elements() {
            let head = line.find(&|it| it.is("head"));
            if head.is_some() || line.is("doc") {
                self.listing(chunks, std::mem::take(&mut listing), is_typeset);
            }
            if line.is("doc") {
                chunks.extend(self.chunks(&line.children));
                continue;
            }
            let text = if is_typeset {
                typeset_line(line, &self.language)
            } else {
                spelt(line, "", false)
            };
            match head {
                Some(head) => {
                    let rest = text.trim_start();
                    let sign = if rest.starts_with('+') { "+≡" } else { "≡" };
                    let mut name = String::new();
                    self.element(&mut name, head);
                    chunks.push(Chunk::Paragraph(format!("**{name}** {sign}")));
                    let rest = rest.trim_start_matches('+').trim_start();
                    listing += rest
                        .strip_prefix('≡')
                        .or(rest.strip_prefix("=="))
                        .unwrap_or(rest)
                        .trim_start();
                }
                None => listing += &text,
            }
            self.uses(line, &mut uses);
        }
        self.listing(chunks, listing, is_typeset);
        uses
    }

    fn listing(&self, chunks: &mut Vec<Chunk>, mut code: String, is_typeset: bool) {
        if code.trim().is_empty() {
            return;
        }
        if is_typeset {
            let margin_of = |line: &str| line.len() - line.trim_start_matches(' ').len();
            let lines = code.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
            let margin = lines.map(margin_of).min().unwrap_or(0);
            code = code
                .lines()
                .flat_map(|line| [&line[margin.min(margin_of(line))..], "\n"])
                .collect();
        }
        chunks.push(Chunk::Other(fence(&self.language, &code)));
    }

    fn uses(&mut self, code: &Element, uses: &mut Vec<String>) {
        for element in code.elements().filter(|it| !it.is("head")) {
            if element.name == "a" && element.is("name") {
                let mut link = String::new();
                self.element(&mut link, element);
                uses.push(link);
            } else {
                self.uses(element, uses);
            }
        }
    }
}
