// Tangled from web/weave/html/scopes.web.

use std::collections::HashSet;
use std::sync::LazyLock;

use webware_tangle::{Code, Web};

use super::directory::{Directory, Imports, Listing, Place, last_before};
use crate::layout::{Item, visible};
use crate::woven::Woven;

/// An identifier, and the code around it.
pub(super) struct Mention<'m> {
    pub(super) text: &'m [u8],
    pub(super) before: &'m [Item<'m>],
    pub(super) after: &'m [Item<'m>],
    pub(super) in_prose: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Usage<'t> {
    Alone,
    /// After `self.` or `Self::`.
    Own,
    /// After some other value and a period.
    Method,
    /// After `Owner::`.
    Member(&'t [u8]),
}

pub(super) fn is_call(after: &[Item]) -> bool {
    matches!(
        after,
        [Item::Symbol([b'(', ..] | [b'!', b'(' | b'[', ..]), ..]
            | [Item::Symbol(b"!"), Item::Symbol([b'(' | b'[', ..]), ..]
    )
}

fn usage<'w>(before: &[Item<'w>]) -> Usage<'w> {
    let (mut punctuation, mut owner) = (Vec::new(), &b""[..]);
    for item in visible(before.iter().rev()).take(3) {
        match item {
            Item::Symbol(text) => punctuation = [text, &punctuation].concat(),
            Item::Identifier(word) | Item::Keyword(word) => {
                owner = word;
                break;
            }
            _ => break,
        }
    }
    match (&punctuation[..], owner) {
        (b".", b"self" | b"this") | (b"::", b"Self") => Usage::Own,
        ([.., b'.', b'.'], _) => Usage::Alone,
        ([.., b'.'], _) => Usage::Method,
        ([.., b':', b':'], _) => Usage::Member(owner),
        _ => Usage::Alone,
    }
}

pub(super) fn locals<'w>(items: &[Item<'w>]) -> HashSet<&'w [u8]> {
    let bound = |window: &[Item<'w>]| match *window {
        [Item::Keyword(b"let" | b"mut" | b"for"), Item::Space(_), Item::Identifier(name)]
        | [Item::Identifier(name), Item::Symbol(b":"), Item::Space(_)] => Some(name),
        _ => None,
    };
    let is_lower = |name: &&[u8]| !name.iter().any(u8::is_ascii_uppercase);
    items.windows(3).filter_map(bound).filter(is_lower).collect()
}

pub(super) fn declares(word: &[u8]) -> bool {
    const WORDS: &str =
        "fn struct enum union trait type const static mod macro_rules def class function";
    WORDS.split(' ').any(|known| known.as_bytes() == word)
}

pub(super) fn declarations(web: &Web) -> HashSet<(u32, &[u8])> {
    let mut found = HashSet::new();
    for section in web.sections() {
        let Some(code) = &section.code else { continue };
        let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | 128..);
        let words = web.source().slice(code.body).split(|byte| !in_word(byte));
        let words: Vec<&[u8]> = words.filter(|word| !word.is_empty()).collect();
        let pairs = words.windows(2).filter(|pair| declares(pair[0]));
        found.extend(pairs.map(|pair| (section.number.get(), pair[1])));
    }
    found
}

pub(super) fn imports<'w>(woven: &Woven<'w>) -> Imports<'w> {
    let mut imports = Imports::new();
    let (mut path, mut braces) = (Vec::<&[u8]>::new(), Vec::new());
    let text = |code: &Code| woven.web.source().slice(code.body);
    let may_import = |code| memchr::memmem::find(text(code), b"use").is_some();
    let sections =
        woven.web.sections().iter().filter(|it| it.code.as_ref().is_some_and(may_import));
    for item in sections.flat_map(|it| woven.code(it)) {
        match item {
            Item::Keyword(b"use") => (path, braces) = (Vec::new(), vec![0]),
            _ if braces.is_empty() || path.len() > 16 => braces.clear(),
            Item::Keyword(b"as") => path.push(b"as"),
            Item::Identifier(word) | Item::Keyword(word) => path.push(word),
            Item::Symbol(signs) => {
                for sign in signs {
                    let base = braces.last().copied().unwrap_or(0);
                    if *sign == b'{' {
                        braces.push(path.len());
                    } else if b",};".contains(sign) {
                        if let Some((&name, prefix)) =
                            path.split_last().filter(|_| path.len() > base)
                        {
                            imports.entry(name).or_insert_with(|| prefix.to_vec());
                        }
                        if *sign != b',' {
                            braces.pop();
                        }
                        path.truncate(braces.last().copied().unwrap_or(0));
                    }
                }
            }
            _ => {}
        }
    }
    imports
}

impl Directory<'_> {
    pub(super) fn in_book(&self, from: Place, mention: &Mention) -> Option<Place> {
        let Mention { text, before, after, in_prose } = *mention;
        let own = self.chapters[from.chapter].glossary.definitions.get(text);
        let own = own
            .and_then(|it| last_before(&it.all, from.block))
            .map(|block| Place { block, ..from });
        if matches!(visible(before.iter().rev()).next(), Some(Item::Keyword(word)) if declares(word))
        {
            if let ([.., Item::Keyword(b"mod"), _], [Item::Symbol(b";"), ..]) = (before, after) {
                return self.module(from, text);
            }
            return own.filter(|&place| place == from);
        }
        let is_type = text.first().is_some_and(u8::is_ascii_uppercase);
        let is_module = !is_type
            && matches!(
                after,
                [Item::Symbol([b':', b':', ..]), ..]
                    | [Item::Symbol(b":"), Item::Symbol([b':', ..]), ..]
            );
        let is_imported = self.imports(from.chapter).contains_key(text);
        match usage(before) {
            _ if is_module || text == b"_" => None,
            Usage::Alone if is_type || is_call(after) || text.contains(&b'_') => {
                self.alone(from, text)
            }
            Usage::Alone if in_prose && is_imported => self.alone(from, text),
            Usage::Alone => own.filter(|_| in_prose),
            Usage::Member(owner) => self.member(from, owner, text),
            Usage::Own
                if is_type || is_call(after) || before.last() != Some(&Item::Symbol(b".")) =>
            {
                own.or_else(|| self.nearest(from, text, &[], false))
            }
            Usage::Method if is_call(after) && !is_familiar(text) => {
                own.or_else(|| self.only(from, text))
            }
            Usage::Own | Usage::Method => None,
        }
    }

    fn alone(&self, from: Place, text: &[u8]) -> Option<Place> {
        let here = &self.chapters[from.chapter];
        if let Some(path) = self.imports(from.chapter).get(text) {
            return self.nearest(from, text, path, true);
        }
        match here.glossary.definitions.get(text) {
            Some(own)
                if !own.declared.is_empty()
                    && (!is_familiar(text) || text[0].is_ascii_uppercase()) =>
            {
                last_before(&own.declared, from.block).map(|block| Place { block, ..from })
            }
            _ if is_familiar(text) => None,
            Some(own) => last_before(&own.all, from.block).map(|block| Place { block, ..from }),
            None => self.nearest(from, text, &[], true).filter(|_| text.len() > 1),
        }
    }

    fn member(&self, from: Place, owner: &[u8], text: &[u8]) -> Option<Place> {
        let imports = self.imports(from.chapter);
        if !owner.first()?.is_ascii_uppercase() {
            let prefix = imports.get(owner).map_or(&[][..], Vec::as_slice);
            let path = imports.get(text).filter(|path| path.last() == Some(&owner));
            return self.nearest(from, text, path.unwrap_or(&[prefix, &[owner]].concat()), true);
        }
        let home = self.alone(from, owner)?;
        let Some(sections) = self.definitions_in(home.chapter, text).map(|it| &it.all) else {
            return self
                .only(home, text)
                .filter(|_| !is_familiar(text) && text[0].is_ascii_lowercase());
        };
        let after = sections.partition_point(|&section| section < home.block);
        sections.get(after).or(sections.last()).map(|&block| Place { block, ..home })
    }

    fn nearest(&self, from: Place, text: &[u8], path: &[&[u8]], declared: bool) -> Option<Place> {
        let (here, homes) = (&self.chapters[from.chapter], self.homes_of(text)?);
        let candidate = |&chapter: &usize| {
            let there = &self.chapters[chapter];
            let sections = &there.glossary.definitions[text];
            let block =
                *sections.declared.first().or(sections.all.first().filter(|_| !declared))?;
            let same_part = there.part == here.part;
            (same_part || !path.is_empty() || declared && homes.len() == 1).then_some(())?;
            let shared = here.path.iter().zip(&there.path).take_while(|(a, b)| a == b).count();
            let distance = std::cmp::Reverse(chapter.abs_diff(from.chapter));
            let merit = (
                is_inward(path) && same_part,
                fit(path, there)?,
                chapter != from.chapter,
                shared,
                distance,
            );
            Some((merit, Place { chapter, block }))
        };
        let best = homes.iter().filter_map(candidate).max_by_key(|found| found.0)?;
        Some(best.1)
    }

    fn module(&self, from: Place, name: &[u8]) -> Option<Place> {
        let here = &self.chapters[from.chapter].path;
        let file = format!("{}.web", webware_tangle::text_of(name));
        let places = [here.with_extension("").join(&file), here.with_file_name(&file)];
        let chapter = places.iter().find_map(|path| self.chapter_at(path))?;
        Some(Place { chapter, block: 0 })
    }

    fn only(&self, from: Place, text: &[u8]) -> Option<Place> {
        let part = |chapter: usize| self.chapters[chapter].part;
        let homes = self.homes_of(text)?.iter();
        let count = homes.filter(|&&chapter| part(chapter) == part(from.chapter)).count();
        (count <= 1).then(|| self.nearest(from, text, &[], count == 0 && text.contains(&b'_')))?
    }
}

fn is_inward(path: &[&[u8]]) -> bool {
    matches!(path.first(), None | Some(&(b"crate" | b"super" | b"self")))
}

fn fit(path: &[&[u8]], listing: &Listing) -> Option<usize> {
    let file = listing.path.with_extension("");
    let is_named = |word: &[u8]| {
        let tail = word.rsplit(|&byte| byte == b'_').next().unwrap_or(word);
        file.iter().any(|part| [word, tail].contains(&part.as_encoded_bytes()))
    };
    let common = path.iter().filter(|word| is_named(word)).count();
    let is_foreign = matches!(path.first(), Some(&b"std")) || path.contains(&&b"as"[..]);
    (!is_foreign && (is_inward(path) || common > 0)).then_some(common)
}

fn is_familiar(identifier: &[u8]) -> bool {
    const FAMILIAR: &str = "Box Default Err From None Ok Option Path Range Result Some String Vec \
        Write Read Display Iterator add all any as_str bytes chars clear clone cmp collect \
        contains count default drop entry eq extend filter find first flush fmt format from get \
        get_mut insert into is_empty iter join last len lines map max min new next parse peek \
        pop position push remove replace skip split take truncate write \
        abs append as_bytes as_ref back ends_with expect finish index keys read rev sort starts_with \
        sum to_string trim unwrap values zip";
    static WORDS: LazyLock<HashSet<&[u8]>> =
        LazyLock::new(|| FAMILIAR.split(' ').map(str::as_bytes).collect());
    WORDS.contains(identifier)
}
