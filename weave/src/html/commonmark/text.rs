// Tangled from web/weave/html/commonmark/text.web.
use crate::html::markup::{escaped, put};

pub(super) fn push_text(out: &mut String, text: &str) {
    for (at, c) in text.char_indices() {
        let after = &text[at + c.len_utf8()..];
        let is_special = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '#' | '~' => true,
            '&' => !after.starts_with(' '),
            '_' => {
                !out.ends_with(char::is_alphanumeric) || !after.starts_with(char::is_alphanumeric)
            }
            ':' => out.ends_with(']') || after.starts_with("//"),
            '(' => out.ends_with(']'),
            '.' => out.ends_with("www"),
            _ => false,
        };
        match c {
            _ if c.is_ascii_whitespace() => out.extend((!out.ends_with(' ')).then_some(' ')),
            '$' => out.push_str(r"<span>\$</span>"),
            _ => out.extend(is_special.then_some('\\').into_iter().chain([c])),
        }
    }
}

pub(super) fn as_text(text: &str) -> String {
    let mut out = String::new();
    push_text(&mut out, text);
    out
}

pub(super) fn as_paragraph(line: &str) -> String {
    let line = line.trim().trim_start_matches(PARTING);
    let (number, rest) = line.split_at(line.bytes().take_while(u8::is_ascii_digit).count());
    let marks: &[char] = if number.is_empty() { &['-', '+', '=', '>', ':'] } else { &['.', ')'] };
    let is_decimal = !number.is_empty() && rest.as_bytes().get(1).is_some_and(|&next| next != b' ');
    match rest.starts_with(marks) && !is_decimal {
        true => format!("{number}\\{rest}"),
        false => line.into(),
    }
}

pub(super) const PARTING: &str = "<!-- -->";

fn has_command(code: &str) -> bool {
    code.match_indices('#').any(|(at, _)| code[..at].trim_end().ends_with("{{"))
}

fn backticks(code: &str, least: usize) -> String {
    let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

pub(super) fn as_html(text: &str) -> String {
    escaped(text).replace('#', "&#35;")
}

pub(super) fn push_code(out: &mut String, code: &str, in_cell: bool) {
    let code = code.replace('\n', " ");
    if code.trim().is_empty() {
        return push_text(out, &code);
    }
    if has_command(&code) || in_cell && code.contains("\\|") {
        return put!(*out, "<code>{}</code>", as_text(&code));
    }
    let is_padded = code.starts_with(' ') && code.ends_with(' ');
    let pad = if is_padded || code.starts_with('`') || code.ends_with('`') { " " } else { "" };
    let (parting, ticks) = (if out.ends_with('`') { PARTING } else { "" }, backticks(&code, 1));
    put!(*out, "{parting}{ticks}{pad}{code}{pad}{ticks}");
}

pub(super) fn fence(language: &str, code: &str) -> String {
    let is_name = |c: char| c.is_ascii_alphanumeric() || "+-_#".contains(c);
    let is_hidden = |line: &str| {
        let rest = line.trim().strip_prefix('#');
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '#']))
    };
    let language = match language.split(|c| !is_name(c)).next().unwrap_or_default() {
        "rust" if code.lines().any(is_hidden) => "rs",
        "" => "text",
        name => name,
    };
    let (code, ticks) = (code.trim_matches('\n'), backticks(code, 3));
    match has_command(code) {
        true => {
            format!("<pre><code class=\"language-{language}\">{}\n</code></pre>", as_html(code))
        }
        false => format!("{ticks}{language}\n{code}\n{ticks}"),
    }
}

pub(super) fn as_address(url: &str) -> String {
    let mut out = String::new();
    for (at, c) in url.char_indices() {
        let is_entity = || {
            url[at + 1..]
                .trim_start_matches(|c: char| c == '#' || c.is_alphanumeric())
                .starts_with(';')
        };
        match c {
            '&' if is_entity() => out.push_str("&amp;"),
            '\0'..=' ' | '(' | ')' | '<' | '>' | '{' | '}' | '\\' | '|' | '"' | '`' => {
                put!(out, "%{:02X}", c as u8)
            }
            _ => out.push(c),
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_paragraph_does_not_begin_as_html() {
        assert_eq!(as_paragraph(&format!("\u{2002}{PARTING}$`x`$")), "$`x`$");
    }

    #[test]
    fn any_text_comes_back_from_the_parser() {
        use pulldown_cmark::{Event, Options, Parser};
        let pieces = r"a 1 . ) - + = > : _ * ` \ [ ] ( ! < & amp; # ~ $ {{ | ^".split(' ');
        let pieces = Vec::from_iter(pieces.chain([" b"]));
        let read = |markdown: &str| {
            let options =
                Options::all() - Options::ENABLE_SMART_PUNCTUATION - Options::ENABLE_SUPERSCRIPT;
            let texts = Parser::new_ext(markdown, options).map(|event| match event {
                Event::Text(text) | Event::Code(text) => text.into_string(),
                _ => String::new(),
            });
            assert!(!has_command(markdown), "{markdown}");
            texts.collect::<String>()
        };
        for n in 0..pieces.len().pow(3) {
            let text = [n, n / pieces.len(), n / pieces.len().pow(2)]
                .map(|n| pieces[n % pieces.len()])
                .concat();
            let (text, mut code) = (text.trim(), String::new());
            push_code(&mut code, text, false);
            assert_eq!([read(&as_paragraph(&as_text(text))), read(&code)], [text, text]);
        }
    }
}
