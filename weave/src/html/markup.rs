// Tangled from web/weave/html/markup.web.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub(super) fn escape_char(html: &mut String, c: char) {
    match c {
        '<' => html.push_str("&lt;"),
        '>' => html.push_str("&gt;"),
        '&' => html.push_str("&amp;"),
        '"' => html.push_str("&quot;"),
        '\t' | '\n' | ' '.. => html.push(c),
        _ => html.extend(char::from_u32(0x2400 + u32::from(c))),
    }
}

pub(super) fn escape(html: &mut String, text: &str) {
    text.chars().for_each(|c| escape_char(html, c));
}

pub(super) fn escaped(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    escape(&mut html, text);
    html
}

macro_rules! put {
    ($html:expr, $($format:tt)*) => {{
        let _ = std::fmt::Write::write_fmt(&mut $html, format_args!($($format)*));
    }};
}
pub(super) use put;

pub(super) const UNTRANSLATED: &str = "<code class=\"untranslated\">";

pub(super) fn untranslated(source_html: &str) -> String {
    format!("{UNTRANSLATED}{source_html}</code>")
}

pub(super) fn plain(html: &str) -> String {
    const ENTITIES: [(&str, char); 4] = [("lt;", '<'), ("gt;", '>'), ("quot;", '"'), ("amp;", '&')];
    let mut text = String::with_capacity(html.len() / 2);
    let mut chars = html.chars();
    while let Some(mut c) = chars.next() {
        let rest = chars.as_str();
        if c == '<' {
            let end = rest.bytes().position(|byte| byte == b'>').unwrap_or(rest.len());
            chars = rest.get(end + 1..).unwrap_or_default().chars();
            match &rest[..end] {
                "/p" | "/div" | "/td" | "/th" | "/li" | "/mtd" | "br" => c = ' ',
                _ => continue,
            }
        } else if c == '&'
            && let Some(entity) = ENTITIES.iter().find(|it| rest.starts_with(it.0))
        {
            (c, chars) = (entity.1, rest[entity.0.len()..].chars());
        }
        if !c.is_whitespace() {
            text.push(c);
        } else if !text.is_empty() && !text.ends_with(' ') {
            text.push(' ');
        }
    }
    text.truncate(text.trim_end().len());
    text
}

pub(super) fn unescaped(text: &str) -> String {
    text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
}

pub(super) fn unnumbered(heading: &str) -> &str {
    let number = heading.strip_prefix("<span class=\"part\">");
    number.and_then(|it| it.split_once("</span>")).map_or(heading, |it| it.1.trim_start())
}

pub(super) fn bounded(html: String) -> String {
    match html.len() {
        ..=4000 => html,
        _ => escaped(&plain(&html).chars().take(200).collect::<String>()) + "…",
    }
}

pub(super) fn unlinked(html: &str) -> String {
    let mut result = String::with_capacity(html.len());
    let mut rest = html;
    while let Some((before, link)) = rest.split_once("<a href=\"") {
        put!(result, "{before}<span");
        rest = link.split_once('"').map_or("", |(_, after)| after);
    }
    result.push_str(rest);
    result.replace("</a>", "</span>")
}

pub(super) fn slug(title: &str) -> String {
    const LONGEST: usize = 48;
    let (mut slug, mut letters) = (String::new(), String::new());
    title.nfc().flat_map(char::to_lowercase).for_each(|c| push_unaccented(&mut letters, c));
    for word in letters.split(|c| !is_in_word(c)).filter(|word| !word.is_empty()) {
        if slug.is_empty() {
            slug.extend(word.chars().take(LONGEST));
        } else if slug.chars().count() + word.chars().count() <= LONGEST {
            put!(slug, "-{word}");
        } else {
            break;
        }
    }
    slug
}

/// In the scripts of India, for instance, many words have marks that are not letters.
pub(super) fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || !c.is_ascii() && is_combining_mark(c)
}

fn push_unaccented(text: &mut String, letter: char) {
    let base = std::iter::once(letter).nfd().next().filter(char::is_ascii);
    match base.unwrap_or(letter) {
        'ß' => text.push_str("ss"),
        'æ' => text.push_str("ae"),
        'œ' => text.push_str("oe"),
        '\u{FE}' => text.push_str("th"),
        'ø' => text.push('o'),
        'ł' => text.push('l'),
        'đ' | '\u{F0}' => text.push('d'),
        'ı' => text.push('i'),
        '\u{300}'..='\u{36F}' | '\u{FE00}'..='\u{FE0F}' => {}
        other => text.push(other),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_undoes_escape() {
        let text = "<b> &lt; \"x\" & y";
        assert_eq!(plain(&format!("<p><i>{}</i></p>", escaped(text))), text);
    }

    #[test]
    fn a_name_keeps_the_letters_of_any_script() {
        let titles = ["Über uns", "U\u{308}ber/../Straße", "İzmir, Łódź", "Новый мир", "?"];
        assert_eq!(titles.map(slug), ["uber-uns", "uber-strasse", "izmir-lodz", "новый-мир", ""]);
        let (hindi, han) = ("\u{928}\u{94D}\u{926}", "\u{5B57}");
        assert_eq!([slug(hindi), slug(&han.repeat(99))], [hindi.into(), han.repeat(48)]);
    }
}
