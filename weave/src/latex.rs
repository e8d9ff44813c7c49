// Tangled from web/weave/latex.web.
use std::borrow::Cow;

use webware_tangle::{Kind, NameId, Span, Token, Web};

use crate::title::plain_words;

/// The first `command` in `prose`: the position of its token, and its offset in the source.
pub(crate) fn find(web: &Web, prose: &[Token], command: &str) -> Option<(usize, u32)> {
    let mut in_code = false;
    prose.iter().enumerate().find_map(|(position, token)| {
        in_code = token.kind == Kind::CodeOpen || in_code && token.kind != Kind::CodeClose;
        let text = Some(web.source().slice(token.span)).filter(|_| !in_code)?;
        let at = text.windows(command.len()).position(|it| it == command.as_bytes())?;
        let runs_on = text.get(at + command.len()).is_some_and(u8::is_ascii_alphabetic);
        let is_seen = !text[..at].contains(&b'%') && (command.ends_with('}') || !runs_on);
        is_seen.then_some((position, token.span.start + at as u32))
    })
}

/// Limbo, and then the prose of each section.
pub(crate) fn passages(web: &Web) -> impl DoubleEndedIterator<Item = &[Token]> {
    [web.limbo()].into_iter().chain(web.sections().iter().map(|section| &section.prose[..]))
}

pub(crate) fn mentions(web: &Web, command: &str) -> bool {
    passages(web).any(|prose| find(web, prose, command).is_some())
}

pub(crate) fn title(web: &Web) -> Option<String> {
    let stated = passages(web).find_map(|prose| {
        let (position, at) = find(web, prose, r"\title")?;
        Some(argument(web, &prose[position..], at))
    });
    let heading = || web.sections().iter().find(|section| section.level.is_some());
    let mut tokens = stated.or_else(|| Some(argument(web, &heading()?.prose, 0)))?;
    if let Some((position, at)) = find(web, &tokens, r"\thanks") {
        tokens.truncate(position + 1);
        tokens[position].span.end = at;
    }
    Some(plain_words(web, &tokens))
}

fn argument(web: &Web, prose: &[Token], from: u32) -> Vec<Token> {
    let (mut tokens, mut depth, mut in_code) = (Vec::new(), 0, false);
    for &Token { kind, span: Span { mut start, end } } in prose {
        in_code = kind == Kind::CodeOpen || in_code && kind != Kind::CodeClose;
        for at in (start.max(from)..end).filter(|_| !in_code) {
            match (web.source().text()[at as usize], depth) {
                (b'{', 0) => (start, depth) = (at + 1, 1),
                (b'{', _) => depth += 1,
                (b'}', 1) => {
                    return [tokens, vec![Token { kind, span: Span { start, end: at } }]].concat();
                }
                (b'}', 2..) => depth -= 1,
                _ => {}
            }
        }
        tokens.extend((depth > 0).then_some(Token { kind, span: Span { start, end } }));
    }
    Vec::new()
}

/// A name's tokens, each with its text as TeX if it is prose.
pub(crate) fn name_words(web: &Web, id: NameId) -> Vec<(Token, Option<Cow<'_, [u8]>>)> {
    let mut in_code = false;
    let mut words = Vec::from_iter(web.name_tokens(id).iter().map(|&token| {
        in_code = token.kind == Kind::CodeOpen || in_code && token.kind != Kind::CodeClose;
        let is_prose = token.kind == Kind::Text && !in_code;
        (token, is_prose.then(|| Cow::from(web.source().slice(token.span))))
    }));
    let bytes = || words.iter().flat_map(|(_, text)| text.as_deref().unwrap_or_default());
    let dollars = bytes().filter(|&&byte| byte == b'$').count();
    if !bytes().any(|&byte| byte == b'\\') && (dollars == 0 || dollars % 2 == 1) {
        words.iter_mut().flat_map(|(_, text)| text).for_each(|text| *text = quoted(text).into());
    }
    words
}

fn quoted(text: &[u8]) -> Vec<u8> {
    let spelt = text.iter().flat_map(|&byte| match byte {
        b'#' | b'$' | b'%' | b'&' | b'_' | b'{' | b'}' => vec![b'\\', byte],
        b'^' => br"\textasciicircum{}".to_vec(),
        _ => vec![byte],
    });
    spelt.collect()
}

pub(crate) fn typewriter(code: &[u8]) -> Vec<u8> {
    let mut tex = Vec::with_capacity(code.len());
    for &byte in code {
        match byte {
            b'#' | b'$' | b'%' | b'&' | b'_' | b' ' => tex.extend([b'\\', byte]),
            b'\\' | b'{' | b'}' | b'^' | b'~' | b'"' => {
                tex.extend(format!(r"\symbol{{{byte}}}").bytes())
            }
            b'\t' => tex.extend(br"\ "),
            b'\n' | b'!'..=b'}' | 0x80.. => tex.push(byte),
            _ => {}
        }
    }
    tex
}

#[cfg(test)]
mod tests {
    use webware_tangle::Reader;

    #[test]
    fn a_title_is_the_document_s_or_the_first_heading() {
        let title = |text| super::title(&Reader::default().read_text("a.nw", text));
        let stated = "%\\title{No}\n\\title[x]{The {\\tt a}\n[[b}]]\\thanks{c}}\n\\section{D}\n";
        assert_eq!(title(stated).as_deref(), Some("The a b}"));
        assert_eq!(title("\\titlepage\n\\section*{D} e\n").as_deref(), Some("D"));
    }
}
