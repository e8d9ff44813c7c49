use webware_tangle::text_of;

const LONGEST: usize = 60;

pub(super) fn title(name: &str, source: &[u8]) -> String {
    let name = name.replace(|it: char| it == '`' || it.is_control(), "");
    let is_plain = |text: &String| {
        let mut outside = text.split('`').step_by(2);
        text.matches('`').count().is_multiple_of(2)
            && !outside.any(|part| part.contains(['.', '@', '$', '<', '\\', '|', '[', '*']))
    };
    let is_news = |text: &String| text.contains(' ');
    let sentence =
        opening_sentence(&text_of(source)).filter(|it| (1..=LONGEST).contains(&it.chars().count()));
    match sentence.filter(is_plain).filter(is_news) {
        Some(sentence) => format!("`{name}`: {sentence}"),
        None => format!("`{name}`"),
    }
}

fn opening_sentence(source: &str) -> Option<String> {
    let is_preamble = |line: &&str| line.is_empty() || line.starts_with(['/', '#', ' ', '*', ')']);
    let lines = source.lines().take_while(is_preamble).filter_map(|line| line.strip_prefix("//!"));
    let is_text = |line: &str| {
        line.trim_start_matches(['#', ' '])
            .trim_start_matches("[`")
            .starts_with(|it: char| it.is_alphanumeric() || it == '`')
    };
    let mut lines =
        lines.map(str::trim).skip_while(|line| !is_text(line)).take_while(|line| !line.is_empty());
    let first = lines.next()?;
    let paragraph = match first.strip_prefix('#') {
        Some(heading) => heading.trim_start_matches('#').into(),
        None => lines.fold(first.to_owned(), |all, line| all + " " + line),
    };
    let plain = without_links(&paragraph);
    Some(plain.split(". ").next()?.trim().trim_end_matches(['.', ':']).into())
}

fn without_links(mut rest: &str) -> String {
    let mut plain = String::new();
    while let Some((before, link)) = rest.split_once('[')
        && let Some((text, after)) = link.split_once(']')
        && (plain.matches('`').count() + before.matches('`').count()).is_multiple_of(2)
    {
        plain.extend([before, text]);
        let target = [('(', ')'), ('[', ']')]
            .into_iter()
            .find_map(|(open, close)| after.strip_prefix(open)?.split_once(close));
        rest = target.map_or(after, |(_, after)| after);
    }
    plain + rest
}

#[test]
fn a_short_opening_sentence_joins_the_name() {
    for (source, expected) in [
        ("//! Cuts a query\n//! into tokens. It never fails.\n", "`a`: Cuts a query into tokens"),
        (
            "// Licence.\n\n//! [![badge](b.svg)](c)\n//!\n//! # The [lexer](Lexer)\n//! More.\n",
            "`a`: The lexer",
        ),
        ("//! [`Vec`] for `[u8]`.\n", "`a`: `Vec` for `[u8]`"),
        ("//! # A\n", "`a`"),
        ("//! Reads version 1.2 files.\n", "`a`"),
        ("use std::fmt;\nmod m {\n//! Inner.\n}\n", "`a`"),
    ] {
        assert_eq!(title("a", source.as_bytes()), expected);
    }
}
