// Tangled from web/weave/dialect/plain/definitions.web.
use foldhash::HashSet;
use webware_tangle::NameId;

use crate::layout::Item;

struct Word<'t> {
    item: Item<'t>,
    text: &'t [u8],
    at_margin: bool,
    starts_line: bool,
    depth: isize,
}

fn row<'t>(items: &[Item<'t>]) -> Vec<Word<'t>> {
    let (mut row, mut depth) = (Vec::new(), 0);
    for line in items.split(|item| *item == Item::Line) {
        let (at_margin, first) = (!matches!(line, [Item::Space(_), ..]), row.len());
        for &item in line {
            let (text, width): (&[u8], _) = match item {
                Item::Space(_) | Item::Comment(_) => continue,
                Item::Symbol(text) => (text, 1),
                Item::Identifier(text) | Item::Keyword(text) => (text, text.len()),
                _ => (b"?", 1),
            };
            for text in text.chunks(width) {
                depth -= isize::from(matches!(text, b")" | b"]" | b"}"));
                let starts_line = row.len() == first;
                row.push(Word { item, text, at_margin, starts_line, depth });
                depth += isize::from(matches!(text, b"(" | b"[" | b"{"));
            }
        }
    }
    row
}

#[derive(Default)]
pub(super) struct Finder {
    lists_of_variants: HashSet<NameId>,
}

impl Finder {
    /// The words that `items` define. They are the code of the section called `name`.
    pub(super) fn find<'t>(
        &mut self,
        language: &str,
        name: Option<NameId>,
        items: &[Item<'t>],
    ) -> Vec<&'t [u8]> {
        let (row, language) = (row(items), language.to_ascii_lowercase());
        let is_list = name.is_some_and(|name| self.lists_of_variants.contains(&name));
        let (mut found, mut variant_depth) = (Vec::new(), is_list.then_some(0));
        for (at, word) in row.iter().enumerate() {
            let text =
                |offset| row.get(at.wrapping_add_signed(offset)).map_or(&b""[..], |w| w.text);
            let window = [text(-2), text(-1), text(1), text(2)];
            if language == "rust" && word.text == b"enum" {
                variant_depth = Some(word.depth + 1);
            } else if word.text == b"}" {
                variant_depth = variant_depth.filter(|&depth| depth <= word.depth);
            }
            let in_list = variant_depth == Some(word.depth);
            if let (Item::Name(list), true) = (word.item, in_list) {
                self.lists_of_variants.insert(list);
            }
            let follows_comma = word.starts_line || matches!(window[1], b"," | b"{");
            let is_variant = in_list && follows_comma && word.text[0].is_ascii_uppercase();
            let is_identifier = matches!(word.item, Item::Identifier(_));
            if is_identifier && (is_variant || defines(&language, word, window)) {
                found.push(word.text);
            }
        }
        found
    }
}

fn defines(language: &str, word: &Word, window: [&[u8]; 4]) -> bool {
    let is_outermost = word.at_margin && word.depth == 0;
    let heads_line = is_outermost && word.starts_line;
    match (language, window) {
        ("rust", [b"*" | b"<" | b",", b"const", ..]) => false,
        ("rust", [_, b"fn" | b"struct" | b"enum" | b"union" | b"trait" | b"type" | b"mod", ..]) => {
            true
        }
        ("rust", [_, b"const" | b"static", b":", _] | [b"static", b"mut", ..]) => true,
        ("rust", [b"macro_rules", b"!", ..]) => true,
        ("c", [b"#", b"define", ..] | [_, b"struct" | b"enum" | b"union", b"{", _]) => true,
        ("c", [_, b"" | b";" | b"{" | b"=" | b"?" | b"return", ..]) => false,
        ("c", [_, _, b"(", _] | [_, b"}", b";", _]) => is_outermost,
        ("javascript", [_, b"const" | b"let" | b"var", ..]) => is_outermost,
        ("python" | "shell" | "makefile" | "toml", [_, _, b"=", next]) => {
            heads_line && next != b"="
        }
        ("shell", [_, _, b"(", b")"]) | ("makefile", [_, _, b":", _]) => heads_line,
        ("lalrpop", [_, before, b":" | b"=" | b"<", _]) => heads_line || before == b"pub",
        ("tex", [b"def", b"\\", ..]) => true,
        ("rust" | "c", _) => false,
        (_, [b".", ..]) => false,
        (_, [_, before, ..]) => INTRODUCERS.split(' ').any(|word| word.as_bytes() == before),
    }
}

const INTRODUCERS: &str =
    "class def defun fn fun func function interface proc procedure struct sub";

#[cfg(test)]
mod tests {
    use crate::woven::tests::index_of;

    fn defined(file: &str, code: &str) -> String {
        let index = index_of(&format!("% dialect: rust\n@ @({file}@>=\n{code}\n"));
        let names = index.split("; ").filter_map(|entry| entry.strip_suffix('!'));
        let names = names.filter_map(|entry| entry.split(' ').next());
        names.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn rust_items_and_variants_are_found() {
        let items =
            "const N: u8 = 1; const fn f(p: *const T) { let v = Some(1); }\nmacro_rules! m {}";
        assert_eq!(defined("a.rs", items), "f m N");
        let variants = "enum E { A(X, Y), B { c: Z },\n@<More@>\n}\nK\n@ @<More@>=\nC,";
        assert_eq!(defined("a.rs", variants), "A B C E");
    }

    #[test]
    fn other_languages_have_their_own_patterns() {
        let c = "#define M 1\nstruct s { int a; };\nint f(struct t *p) {\n  g(1);\n}";
        assert_eq!(defined("a.c", c), "f M s");
        assert_eq!(defined("a.py", "N = 1\nclass C:\n  def f(x):\n    y = 2"), "C f N");
        assert_eq!(defined("a.js", "const a = 1;\nfunction f() {\n  let b;\n}"), "a f");
        assert_eq!(defined("a.sh", "go() {\n  ls\n}"), "go");
        assert_eq!(defined("Makefile", "all: x\n\tcc x"), "all");
    }
}
