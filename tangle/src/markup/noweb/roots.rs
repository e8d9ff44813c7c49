// Tangled from web/tangle/markup/noweb/roots.web.

use std::path::{Path, PathBuf};

use crate::markup::contract::{Input, Outline};
use crate::model::{Kind, Language, Name};
use crate::source::text_of;

/// The path that a root's name gives, unless the name is `*` or no path at all.
pub(crate) fn file_name(name: &[u8]) -> Option<&[u8]> {
    let path = name.strip_suffix(b"*").unwrap_or(name);
    let is_odd = |byte: &u8| *byte <= b' ' || br#"[](){}!$&<>*?;|^`'\""#.contains(byte);
    (!path.is_empty() && !path.iter().any(is_odd)).then_some(path)
}

pub(crate) fn star_file(web: &Path, language: &Language) -> PathBuf {
    let stem = Path::new(web.file_stem().unwrap_or("out".as_ref()));
    match stem.extension() {
        Some(_) => stem.into(),
        None => stem.with_extension(language.extension()),
    }
}

pub(super) fn mark(outline: &mut Outline, input: Input) {
    let is_root = |name: &Name| name.uses.is_empty() && !name.definitions.is_empty();
    for name in &mut outline.names {
        name.is_file = is_root(name) && file_name(&name.text).is_some();
    }
    if !outline.names.iter().any(|name| name.is_file) {
        outline.names.iter_mut().for_each(|name| name.is_file = name.text == b"*" && is_root(name));
    }
    let roots = (0..outline.names.len()).filter(|&index| is_root(&outline.names[index]));
    let mut reached: Vec<_> =
        roots.filter_map(|index| Some((index, of_root(outline, index, input)?))).collect();
    let own = of_web(input).or_else(|| Some(reached.first()?.1.clone()));
    let own = own.unwrap_or_else(|| input.languages.text());
    reached.reverse();
    while let Some((index, language)) = reached.pop() {
        for number in &outline.names[index].definitions {
            let code = outline.sections[number.index()].code.as_mut();
            let Some(code) = code.filter(|code| code.language.is_none()) else { break };
            code.language = Some(language.clone());
            reached.extend(code.tokens.iter().filter_map(|token| match token.kind {
                Kind::Name(used) => Some((used.index(), language.clone())),
                _ => None,
            }));
        }
    }
    for code in outline.sections.iter_mut().filter_map(|section| section.code.as_mut()) {
        code.language.get_or_insert_with(|| own.clone());
    }
}

fn of_root(outline: &Outline, index: usize, input: Input) -> Option<Language> {
    let name = &outline.names[index];
    file_name(&name.text).and_then(|path| input.languages.for_file(&text_of(path))).or_else(|| {
        let body = outline.sections[name.definitions[0].index()].code.as_ref()?.body;
        input.languages.for_script(input.source.string(body).lines().next()?)
    })
}

fn of_web(input: Input) -> Option<Language> {
    let text = input.source.text();
    let by_name = || {
        let stem = Path::new(input.source.files().next()?.file_stem()?);
        input.languages.named(stem.extension()?.to_str()?)
    };
    let by_mode = || {
        let first = text_of(text.split(|&byte| byte == b'\n').next()?);
        input.languages.named(first.split_once("code-mode:")?.1.split_once("-mode")?.0.trim())
    };
    let by_sign = || memchr::memmem::find(text, b"\n#include ").and(input.languages.named("c"));
    by_name().or_else(by_mode).or_else(by_sign)
}
