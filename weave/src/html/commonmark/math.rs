// Tangled from web/weave/html/commonmark/math.web.
use super::tree::{Element, Node};

pub(super) fn is_flat(formula: &Element) -> bool {
    const STACKED: [&str; 7] =
        ["mfrac", "msqrt", "mroot", "mtable", "mover", "munder", "munderover"];
    let is_stacked =
        |it: &Element| STACKED.contains(&it.name) || it.is("overline") || it.is("underline");
    formula.find(&is_stacked).is_none()
}

pub(super) fn spaced(sign: &str) -> String {
    match sign {
        "," | ";" => format!("{sign} "),
        _ if sign.chars().all(|c| "()[]{}⟨⟩⌊⌋⌈⌉|‖/\\.!′…".contains(c)) => {
            sign.into()
        }
        _ => format!(" {sign} "),
    }
}

pub(super) fn latex(element: &Element) -> String {
    let parts = Vec::from_iter(element.elements().map(latex));
    match (element.name, &parts[..]) {
        ("mi", _) if element.get("mathvariant").is_some() => letters(r"\mathrm", &element.text()),
        ("mi" | "mn" | "mo", _) => element.text().chars().map(character).collect(),
        ("mtext", _) => words(element),
        ("mspace", _) => if element.get("width").is_some() { r"\ " } else { "" }.into(),
        ("msub", [base, below]) => format!("{{{base}}}_{{{below}}}"),
        ("msup", [base, above]) => format!("{{{base}}}^{{{above}}}"),
        ("msubsup", [base, below, above]) => format!("{{{base}}}_{{{below}}}^{{{above}}}"),
        ("mfrac", [top, bottom]) if element.get("linethickness").is_some() => {
            format!(r"{{{top}\atop {bottom}}}")
        }
        ("mfrac", [top, bottom]) => format!(r"\frac{{{top}}}{{{bottom}}}"),
        ("msqrt", _) => format!(r"\sqrt{{{}}}", parts.concat()),
        ("mroot", [base, index]) => format!(r"\sqrt[{{{index}}}]{{{base}}}"),
        ("mphantom", _) => format!(r"\phantom{{{}}}", parts.concat()),
        ("mover", [base, mark]) if element.get("accent").is_some() => {
            let mark_of = |row: &'static str| row.strip_prefix(element.text().chars().last()?);
            let accents = r"^\hat ˆ\hat ~\tilde ˜\tilde ¯\bar ˉ\bar ˙\dot ¨\ddot →\vec ˇ\check ˘\breve ´\acute `\grave";
            match accents.split(' ').find_map(mark_of) {
                Some(accent) => format!("{accent}{{{base}}}"),
                None => format!(r"\overset{{{mark}}}{{{base}}}"),
            }
        }
        ("mover", [base, above]) => format!(r"\mathop{{{base}}}\limits^{{{above}}}"),
        ("munder", [base, below]) => format!(r"\mathop{{{base}}}\limits_{{{below}}}"),
        ("munderover", [base, below, above]) => {
            format!(r"\mathop{{{base}}}\limits_{{{below}}}^{{{above}}}")
        }
        _ if element.is("overline") => format!(r"\overline{{{}}}", parts.concat()),
        _ if element.is("underline") => format!(r"\underline{{{}}}", parts.concat()),
        ("mtable", _) => {
            let side = |cell: &Element| {
                if cell.is("left") {
                    'l'
                } else if cell.is("right") {
                    'r'
                } else {
                    'c'
                }
            };
            let longest = element.elements().max_by_key(|row| row.children.len());
            let columns =
                String::from_iter(longest.into_iter().flat_map(Element::elements).map(side));
            format!(r"\begin{{array}}{{{columns}}}{}\end{{array}}", parts.join(r"\cr "))
        }
        ("mtr", _) => Vec::from_iter(parts.iter().map(|it| it.trim_start_matches(r"\ "))).join("&"),
        _ => {
            let ends = [element.elements().next(), element.elements().skip(1).last()];
            let grows = |end: &Element| {
                end.name == "mo" && end.get("stretchy").is_some_and(|it| it == "true")
            };
            match ends.map(|end| end.is_some_and(grows) && parts.len() > 1) {
                [false, false] => parts.concat(),
                [left, right] => {
                    let inner = &parts[usize::from(left)..parts.len() - usize::from(right)];
                    let (open, close) = (
                        if left { &parts[0] } else { "." },
                        if right { &parts[parts.len() - 1] } else { "." },
                    );
                    format!(r"\left{open}{}\right{close}", inner.concat())
                }
            }
        }
    }
}

fn words(element: &Element) -> String {
    fn gather(out: &mut String, element: &Element, font: &str) {
        let font = match element.name {
            "math" => return out.push_str(&latex(element)),
            "code" => r"\mathtt",
            "b" => r"\mathbf",
            name if name == "i" || element.is("v") => r"\mathit",
            _ => font,
        };
        for node in &element.children {
            match node {
                Node::Text(text) => out.push_str(&letters(font, text)),
                Node::Element(inner) => gather(out, inner, font),
            }
        }
    }
    let mut out = String::new();
    gather(&mut out, element, r"\mathrm");
    out
}

fn letters(font: &str, text: &str) -> String {
    format!("{font}{{{}}}", String::from_iter(text.chars().map(character)))
}

fn character(c: char) -> String {
    match c {
        '{' => r"\lbrace ",
        '}' => r"\rbrace ",
        '\\' => r"\backslash ",
        '^' => r"\hat{}",
        '~' => r"\sim ",
        '<' => r"\lt ",
        '>' => r"\gt ",
        '−' => "-",
        '`' => "‘",
        '#' | '$' | '%' | '&' | '_' => return format!("\\{c}"),
        _ if c.is_whitespace() => r"\ ",
        _ => return c.into(),
    }
    .into()
}
