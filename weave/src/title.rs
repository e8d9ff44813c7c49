// Tangled from web/weave/title.web.
use webware_tangle::{Kind, Section, Token, Web};

pub(crate) fn split_title(web: &Web, prose: &[Token]) -> (Vec<Token>, Vec<Token>) {
    let (mut depth, mut last, mut in_comment, mut in_code) = (0, b' ', false, false);
    for (position, token) in prose.iter().enumerate() {
        in_code = token.kind == Kind::CodeOpen || in_code && token.kind != Kind::CodeClose;
        if token.kind != Kind::Text || in_code {
            continue;
        }
        for (at, &byte) in (token.span.start..).zip(web.source().slice(token.span)) {
            match (std::mem::replace(&mut last, byte), byte) {
                _ if in_comment => in_comment = byte != b'\n',
                (b'\\', _) => last = b' ',
                (_, b'%') => in_comment = true,
                (_, b'{') => depth += 1,
                (_, b'}') => depth -= 1,
                (_, b'.') | (b'\n', b'\n') if depth == 0 => {
                    let (mut title, mut rest) =
                        (prose[..=position].to_vec(), prose[position..].to_vec());
                    (title[position].span.end, rest[0].span.start) = (at, at + 1);
                    return (title, rest);
                }
                _ => {}
            }
        }
    }
    (prose.to_vec(), Vec::new())
}

pub(crate) fn plain_title(web: &Web, section: &Section) -> String {
    plain_words(web, &split_title(web, &section.prose).0)
}

pub(crate) fn plain_words(web: &Web, tokens: &[Token]) -> String {
    let (mut words, mut code_start) = (String::new(), None);
    for token in tokens {
        match (token.kind, code_start) {
            (Kind::Text, None) => words += &untex(&web.source().string(token.span)),
            (Kind::CodeOpen, _) => code_start = Some(token.span.end),
            (Kind::CodeClose, Some(start)) => {
                let end = token.span.start;
                words += &web.source().string(webware_tangle::Span { start, end });
                code_start = None;
            }
            _ => {}
        }
    }
    words.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(crate) fn untex(mut rest: &str) -> String {
    let mut words = String::new();
    while let Some(at) = rest.find(['\\', '{', '}', '$', '~']) {
        words += &rest[..at];
        let (special, after) = rest[at..].split_at(1);
        let length = after.bytes().take_while(u8::is_ascii_alphabetic).count();
        rest = match special {
            "\\" if length > 0 => {
                let (name, after) = after.split_at(length);
                let fonts = ["rm", "it", "bf", "sl", "tt", "sc", "mc", "relax"];
                let has_argument = after.starts_with('{') && !after.starts_with("{}");
                words += if has_argument || fonts.contains(&name) { "" } else { name };
                after.trim_start()
            }
            "\\" => {
                let mut characters = after.chars();
                let symbol = characters.next().filter(|symbol| " \n#$%&_{}[".contains(*symbol));
                words.extend(symbol.filter(|_| !after.starts_with("&{")));
                characters.as_str()
            }
            _ => {
                words += if special == "~" { " " } else { "" };
                after
            }
        };
    }
    (words + rest).replace("---", "—").replace("--", "–")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_is_reduced_to_its_words() {
        for (prose, title) in [
            (r"\[7] The \.{a.b} file. Rest.", "[7] The a.b file"),
            (r"{\sl Why} \TeX\ uses |x.y|~now. Rest.", "Why TeX uses x.y now"),
            ("No period\n\nRest.", "No period"),
        ] {
            let web = webware_tangle::Reader::default().read_text("a.web", format!("@* {prose}\n"));
            assert_eq!(plain_title(&web, &web.sections()[0]), title);
        }
    }
}
