// Tangled from web/weave/html/commonmark/code.web.
use super::tree::{Element, Node};

fn typed(language: &str, sign: char) -> Option<&'static str> {
    Some(match (language, sign) {
        ("pascal", '←') => ":=",
        ("pascal", '≠') => "<>",
        ("pascal", '∧') => "and",
        ("pascal", '∨') => "or",
        ("pascal", '¬') => "not ",
        ("pascal", '∈') => "in",
        ("pascal", '↑') => "^",
        ("c", _) => {
            let signs = "≠!= ∧&& ∨|| ¬! →-> ⊕^ ∼~ ∣| ≪<< ≫>> ⟨< ⟩> …... ΛNULL ≡== ≤<= ≥>= ∗* −-";
            signs.split(' ').find_map(|row| row.strip_prefix(sign))?
        }
        (_, '≡') => "==",
        (_, '≤') => "<=",
        (_, '≥') => ">=",
        (_, '∗') => "*",
        (_, '−') => "-",
        _ => return None,
    })
}

/// Adds the characters of `element`, whose own text is typeset code if `is_typeset`.
pub(super) fn spell(out: &mut String, element: &Element, language: &str, is_typeset: bool) {
    for (n, node) in element.children.iter().enumerate() {
        let mark = match (element.name, n) {
            ("msup" | "mover", 1) | ("msubsup" | "munderover", 2) | ("sup", 0) => "^",
            ("msub" | "munder" | "msubsup" | "munderover", 1) | ("sub", 0) => "_",
            ("mfrac", 1) => "/",
            ("msqrt", 0) => "√",
            ("tr" | "mtr" | "table" | "mtable", 1..) => " ",
            _ => "",
        };
        out.push_str(mark);
        match node {
            Node::Text(text) if is_typeset => text.chars().for_each(|c| {
                out.push_str(typed(language, c).unwrap_or(c.encode_utf8(&mut [0; 4])))
            }),
            Node::Text(text) => out.push_str(text),
            Node::Element(inner) => {
                let is_plain_run =
                    is_typeset && inner.name == "span" && inner.get("class").is_none();
                let group = if inner.name == "mrow" && (!mark.is_empty() || element.name == "mfrac")
                {
                    inner.children.len()
                } else {
                    0
                };
                out.extend((group > 1).then_some('('));
                out.extend(matches!(inner.name, "br" | "mspace").then_some(' '));
                if !inner.is("head") && !inner.is("phantom") {
                    spell(out, inner, language, is_plain_run || inner.is("typeset"));
                }
                out.extend((group > 1).then_some(')'));
            }
        }
    }
}

pub(super) fn spelt(code: &Element, language: &str, is_typeset: bool) -> String {
    let mut text = String::new();
    spell(&mut text, code, language, is_typeset);
    match is_typeset {
        true => {
            let text = text.replace("(\u{202F})", "()").replace("[\u{202F}]", "[]");
            text.replace(char::is_whitespace, " ").replace("⋅10^", "e")
        }
        false => text,
    }
}

const COLUMNS: usize = 84;

pub(super) fn typeset_line(line: &Element, language: &str) -> String {
    let style = line.get("style").unwrap_or_default();
    let level = style.trim_start_matches("--i:").split(';').next().and_then(|it| it.parse().ok());
    let margin = "  ".repeat(level.unwrap_or(0));
    let (mut text, mut column) = (String::from(if line.is("gap") { "\n" } else { "" }), 0);
    for run in line.elements() {
        let run = spelt(run, language, true);
        let width = run.trim().chars().count();
        let before = match column {
            _ if width == 0 => continue,
            0 => margin.clone(),
            _ if column + width < COLUMNS => " ".into(),
            _ => {
                column = 0;
                format!("\n{margin}{}", if style.contains("--h") { "  " } else { "" })
            }
        };
        column += before.len() + width;
        text.extend([&before, run.trim()]);
    }
    text + "\n"
}
