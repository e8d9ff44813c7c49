// Tangled from web/tangle/untangle/prose.web.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::borders::Tree;
use super::patch::Patches;
use super::surgery::{Place, Surgeon, opens_chapter};
use super::text::are_alike;
use crate::model::{Section, SectionNumber, Web};
use crate::source::{Diagnostic, Span, text_of};

struct Listed<'a> {
    name: &'a [u8],
    prose: &'a [u8],
    /// From the header until its brackets close.
    code: &'a [u8],
    file: usize,
    at: usize,
    section: SectionNumber,
    span: Span,
}

/// The text above a section's head, less the `@` that opens it.
pub(super) fn prose<'a>(web: &'a Web, section: &Section) -> &'a [u8] {
    let end = section.code.as_ref().map_or(section.span.end, |code| code.head.start);
    let text = web.source().slice(Span { start: section.span.start, end });
    text.strip_prefix(b"@").unwrap_or(text).trim_ascii()
}

fn list<'a>(trees: &'a [Tree<'a>]) -> Vec<Listed<'a>> {
    let mut listed = Vec::new();
    for (file, Tree { web, text, map, .. }) in trees.iter().enumerate() {
        let lines = text.lines(0..text.bytes.len());
        for (index, line) in lines.iter().enumerate() {
            let Some(name) = text.defined(line) else { continue };
            let Some((span, section)) = map.span_at(line.start) else { continue };
            let closes = |it: &&Range<usize>| text.depths[it.end] <= text.depths[line.start];
            let end = lines[index..].iter().take(1000).find(closes).unwrap_or(line).end;
            let (name, code) = (&text.bytes[name], &text.bytes[line.start..end]);
            let prose = prose(web, web.section(section));
            listed.push(Listed { name, prose, code, file, at: line.start, section, span });
        }
    }
    listed
}

struct Arrival<'a> {
    item: Listed<'a>,
    /// The prose that it was under, unless it is new.
    left: Option<&'a [u8]>,
    /// An item that was under its present prose.
    host: Option<&'a [u8]>,
}

fn arrivals<'a>(before: &'a [Tree<'a>], after: &'a [Tree<'a>]) -> Vec<Arrival<'a>> {
    let (olds, mut news) = (list(before), list(after));
    let keys =
        |items: &[Listed<'a>]| HashSet::<_>::from_iter(items.iter().map(|it| (it.name, it.prose)));
    let (were, are) = (keys(&olds), keys(&news));
    news.retain(|item| !were.contains(&(item.name, item.prose)));
    let arrived: HashSet<_> = news.iter().map(|item| item.name).collect();
    let gone: Vec<_> = olds.iter().filter(|old| !are.contains(&(old.name, old.prose))).collect();
    let hosts: HashMap<_, _> = olds.iter().rev().map(|old| (old.prose, old.name)).collect();
    let arrival = |item: Listed<'a>| {
        let left = gone.iter().find(|old| old.name == item.name).map(|old| old.prose);
        let was_it = |old: &&Listed| {
            old.prose == item.prose && !arrived.contains(old.name) && are_alike(old.code, item.code)
        };
        let host = hosts.get(item.prose).copied();
        (left.is_some() || !gone.iter().any(was_it)).then_some(Arrival { item, left, host })
    };
    news.into_iter().filter_map(arrival).collect()
}

pub(super) fn make_room(before: &[Tree], after: &[Tree]) -> Patches {
    let strangers: HashSet<_> =
        arrivals(before, after).iter().map(|it| (it.item.file, it.item.at)).collect();
    let mut patches = Patches::default();
    for (file, tree) in after.iter().enumerate() {
        for (index, node) in tree.nodes.iter().enumerate() {
            if !node.is_shared
                && tree.has_own_lines(index)
                && !opens_chapter(tree.web.section(node.section))
            {
                let mut own = Patches::default();
                if split_off(tree, index, |at| strangers.contains(&(file, at)), &mut own).is_some()
                {
                    patches.extend(own);
                }
            }
        }
    }
    patches
}

fn split_off(
    tree: &Tree,
    node: usize,
    is_stranger: impl Fn(usize) -> bool,
    patches: &mut Patches,
) -> Option<()> {
    let (text, section) = (&tree.text, tree.nodes[node].section);
    let items = text.items(tree.nodes[node].range.clone());
    let header = |index: usize| items[index].header.as_ref();
    let is_new = |index: &usize| header(*index).is_some_and(|line| is_stranger(line.start));
    let is_own =
        |line: &Range<usize>| tree.map.span_at(line.start).is_some_and(|(_, it)| it == section);
    let is_host = |index: &usize| {
        !is_new(index) && header(*index).is_some_and(|it| is_own(it) && text.defined(it).is_some())
    };
    (0..items.len()).find(is_host)?;
    let surgeon = Surgeon::new(tree.web)?;
    let above = |index: usize| tree.within(node, text.gap(items[index].range.start).start);
    let first = (0..items.len()).find(|index| !is_new(index))?;
    if first > 0 && items[first].is_apart {
        let start = tree.web.section(section).code.as_ref()?.body.start as usize;
        let lifted = surgeon.lift_code(start..above(first)?, patches)?;
        surgeon.put(&lifted, b"", (section, Place::Before), patches)?;
    }
    let last = (0..items.len()).rev().take_while(is_new).filter(|&index| items[index].is_apart);
    last.into_iter().try_for_each(|index| surgeon.split(section, above(index)?, patches))
}

pub(super) fn misplaced(before: &[Tree], after: &[Tree]) -> Vec<Diagnostic> {
    let warning = |Arrival { item, left, host }: Arrival| {
        let (tree, name) = (&after[item.file], text_of(item.name));
        let is_particular =
            !item.prose.is_empty() && !opens_chapter(tree.web.section(item.section));
        let message = match (host.filter(|_| is_particular), left) {
            (Some(host), _) if left.is_some() || is_outermost(tree, &item) => {
                format!("`{name}` is now under the prose that was written for `{}`", text_of(host))
            }
            (_, Some(left)) if !left.is_empty() => {
                format!("`{name}` has moved, and its prose has not")
            }
            (_, Some(_)) if is_particular => {
                format!("`{name}` has moved under prose that was not written for it")
            }
            _ => return None,
        };
        Some(tree.web.source().warning(item.span, message))
    };
    arrivals(before, after).into_iter().filter_map(warning).collect()
}

fn is_outermost(tree: &Tree, item: &Listed) -> bool {
    let node =
        tree.nodes.iter().find(|it| it.section == item.section && it.range.contains(&item.at));
    let is_it = |line: Range<usize>| line.start == item.at;
    node.is_some_and(|node| {
        tree.text.items(node.range.clone()).into_iter().any(|it| it.header.is_some_and(is_it))
    })
}

pub(super) fn emptied<'a>(before: &'a Web, after: &'a Web) -> impl Iterator<Item = &'a Section> {
    let is_empty =
        |section: &&Section| section.code.as_ref().is_some_and(|code| code.body.range().is_empty());
    let was_empty: HashSet<_> =
        before.sections().iter().filter(is_empty).map(|it| prose(before, it)).collect();
    after.sections().iter().filter(is_empty).filter(move |it| !was_empty.contains(prose(after, it)))
}

pub(super) fn sweep(before: &Web, after: &Web, patches: &mut Patches) -> Option<()> {
    let surgeon = Surgeon::new(after)?;
    let mut bare = HashMap::<_, Vec<_>>::new();
    for section in emptied(before, after).filter(|section| prose(after, section).is_empty()) {
        bare.entry(section.code.as_ref()?.name).or_default().push(section.number);
    }
    for (name, sections) in bare {
        let Some(name) = name else { continue };
        let all = &after.name(name).definitions;
        let Some(&heir) = all.iter().find(|it| !sections.contains(it)) else { continue };
        sections.iter().try_for_each(|&section| surgeon.lift_whole(section, patches).map(drop))?;
        if heir != all[0] {
            surgeon.make_first(heir, patches)?;
        }
    }
    Some(())
}
