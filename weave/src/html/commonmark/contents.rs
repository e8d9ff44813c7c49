// Tangled from web/weave/html/commonmark/contents.web.
use super::blocks::{Chunk, heading};
use super::inline::renamed;
use super::text::{as_address, as_paragraph, as_text};
use crate::html::markup::{plain, put};
use crate::html::pages::{Binding, headings};

pub(super) fn shown<'b>(binding: &'b Binding) -> impl Iterator<Item = usize> + 'b {
    let is_shown = |&n: &usize| {
        !binding.is_index(&binding.pages[n])
            || binding.pages[n].blocks.iter().any(|it| it.number > 0)
    };
    (0..binding.pages.len()).filter(is_shown)
}

pub(super) fn link(binding: &Binding, n: usize) -> String {
    let page = &binding.pages[n];
    let number = binding.listing(n).and_then(|it| it.number).filter(|_| page.is_first);
    let title =
        number.map(|number| format!("{number}. ")).unwrap_or_default() + &plain(&page.title);
    let text = as_paragraph(&as_text(if title.is_empty() { "Untitled" } else { &title }));
    format!(
        "[{}{text}]({})",
        if text.starts_with('^') { "\\" } else { "" },
        as_address(&renamed(&page.file))
    )
}

struct Run<'b> {
    part: Option<&'b str>,
    group: Option<&'b str>,
    list: String,
}

fn runs<'b>(binding: &'b Binding, pages: impl Iterator<Item = usize>) -> Vec<Run<'b>> {
    let place = |&n: &usize| binding.listing(n).map(|it| (it.part, it.group));
    let item = |&n: &usize| {
        let is_within =
            !binding.pages[n].is_first && (!binding.is_lone() || binding.listing(n).is_none());
        format!("{}- {}", if is_within { "  " } else { "" }, link(binding, n))
    };
    let run = |pages: &[usize]| {
        let (part, group) =
            place(&pages[0]).map(|(part, group)| (&binding.book.parts[part], group)).unzip();
        Run {
            part: part.and_then(|part| part.title.as_deref()),
            group: part.zip(group.flatten()).map(|(part, at)| &*part.groups[at].title),
            list: Vec::from_iter(pages.iter().map(item)).join("\n"),
        }
    };
    Vec::from_iter(pages).chunk_by(|a, b| place(a) == place(b)).map(run).collect()
}

pub(super) fn summary(binding: &Binding) -> String {
    let mut text = format!("# Summary\n\n{}\n", link(binding, 0));
    for (n, run) in runs(binding, shown(binding).skip(1)).into_iter().enumerate() {
        match Vec::from_iter(run.part.into_iter().chain(run.group)).join(": ") {
            title if !title.is_empty() => put!(text, "\n{}\n", heading(1, &as_text(&title))),
            _ if n > 0 => text.push_str("\n---\n"),
            _ => {}
        }
        put!(text, "\n{}\n", run.list);
    }
    text
}

pub(super) fn contents(binding: &Binding, n: usize) -> Vec<Chunk> {
    let part = |n| binding.listing(n).map(|it| it.part);
    let is_listed = |&other: &usize| other > n && (n == 0 || part(other) == part(n));
    let own = headings(&binding.pages[n]).filter(|_| n == 0);
    let own = own.map(|(block, _, html)| format!("- [{}](#{})", as_text(&plain(html)), block.id));
    let (own, runs) =
        (Vec::from_iter(own).join("\n"), runs(binding, shown(binding).filter(is_listed)));
    let mut chunks = Vec::from_iter((!own.is_empty()).then_some(Chunk::List(own)));
    let mut last = runs.first().filter(|_| n > 0).and_then(|run| run.part);
    for run in runs {
        match (run.part, std::mem::replace(&mut last, run.part)) {
            (part, last) if part == last => {}
            (Some(title), _) => chunks.push(Chunk::Other(heading(3, &as_text(title)))),
            (None, _) => chunks.push(Chunk::Other("---".into())),
        }
        let level = if n == 0 { 4 } else { 3 };
        chunks.extend(run.group.map(|title| Chunk::Other(heading(level, &as_text(title)))));
        match chunks.last_mut() {
            Some(Chunk::List(list)) => put!(*list, "\n{}", run.list),
            _ => chunks.push(Chunk::List(run.list)),
        }
    }
    chunks
}
