// Tangled from web/weave/html/linkage.web.
use std::collections::HashMap;

use webware_tangle::{Kind, Web};

use super::directory::{Directory, Place, Topic};
use crate::dialect::Scope;

impl Directory<'_> {
    pub(super) fn find_headers(&mut self) {
        let linked = self.chapters.iter().enumerate().filter_map(|(chapter, listing)| {
            Some((
                chapter,
                listing.web().filter(|_| listing.glossary.scope == Some(Scope::Linked))?,
            ))
        });
        let linked: Vec<_> = linked.collect();
        let mut writers = HashMap::new();
        for &(chapter, web) in &linked {
            writers.extend(
                web.names()
                    .filter(|(_, name)| name.is_file)
                    .map(|(_, name)| (file_name(&name.text), chapter)),
            );
        }
        let direct =
            |web| included(web).filter_map(|header| writers.get(header).copied()).collect();
        let direct: HashMap<usize, Vec<usize>> =
            linked.iter().map(|&(chapter, web)| (chapter, direct(web))).collect();
        for &(chapter, _) in &linked {
            let (mut reached, mut next) = (vec![chapter], 0);
            while let Some(from) = reached.get(next) {
                for header in &direct[from] {
                    reached.extend((!reached.contains(header)).then_some(header));
                }
                next += 1;
            }
            self.chapters[chapter].headers = reached.split_off(1);
        }
    }

    pub(super) fn in_linked(&self, from: Place, identifier: &[u8]) -> Option<Place> {
        let here = &self.chapters[from.chapter];
        if here.glossary.definitions.contains_key(identifier) {
            return self.in_program(from, identifier);
        }
        self.consult(Topic::Linkage);
        let is_linked =
            |&&chapter: &&usize| self.chapters[chapter].glossary.scope == Some(Scope::Linked);
        let homes = self.homes_of(identifier).filter(|_| identifier.len() > 1)?;
        let chapter =
            *here.headers.iter().find(|chapter| homes.contains(chapter)).or_else(|| {
                let mut homes = homes.iter().filter(is_linked);
                homes.next().filter(|_| homes.next().is_none())
            })?;
        Some(Place { chapter, block: self.best_of(chapter, identifier)? })
    }

    fn best_of(&self, chapter: usize, identifier: &[u8]) -> Option<u32> {
        let listing = &self.chapters[chapter];
        let (web, all) = (listing.web()?, &listing.glossary.definitions.get(identifier)?.all);
        let is_header = |&&section: &&u32| {
            let code = web.sections()[section as usize - 1].code.as_ref();
            code.and_then(|code| code.name).is_some_and(|name| web.name(name).is_file)
        };
        all.iter().find(|section| !is_header(section)).or(all.first()).copied()
    }
}

fn file_name(path: &[u8]) -> &[u8] {
    path.rsplit(|&byte| byte == b'/').next().unwrap_or(path)
}

fn included(web: &Web) -> impl Iterator<Item = &[u8]> {
    let pairs = web
        .sections()
        .iter()
        .flat_map(|section| &section.code)
        .flat_map(|code| code.tokens.windows(2));
    pairs.filter_map(|pair| {
        let [word, string] = [pair[0], pair[1]].map(|token| web.source().slice(token.span));
        let is_include = pair[1].kind == Kind::String && word.trim_ascii() == b"include";
        string.get(1..string.len().checked_sub(1)?).filter(|_| is_include).map(file_name)
    })
}
