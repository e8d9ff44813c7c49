// Tangled from web/weave/dialect/plain.web.
mod definitions;

use webware_tangle::{Class, Code, Definition, Diagnostic, Kind, Language, Token, Web};

use super::contract::{Customs, Dialect, Look, Scope};
use crate::index::Index;
use crate::layout::{Head, Item};
use definitions::Finder;

pub(super) struct Plain<'w> {
    web: &'w Web,
    language: Option<&'w Language>,
}

impl<'w> Plain<'w> {
    pub(super) fn new(web: &'w Web, language: Option<&'w Language>) -> Self {
        Self { web, language }
    }

    fn set(&self, language: Option<&Language>, tokens: &[Token]) -> Vec<Item<'w>> {
        let text_of = |token: &Token| match token.kind {
            Kind::Text => self.web.source().slice(token.span),
            Kind::Newline => b"\n",
            Kind::Name(_) => b" ",
            _ => b"",
        };
        let copy: Vec<u8> = tokens.iter().flat_map(text_of).copied().collect();
        let classes = match language.or(self.language) {
            Some(language) => language.highlight(&copy),
            None => vec![(Class::Symbol, 0..copy.len())],
        };
        let (mut items, mut start, mut next) = (Vec::new(), 0, 0);
        for token in tokens {
            let text = text_of(token);
            let end = start + text.len();
            if let Kind::Name(name) = token.kind {
                items.push(Item::Name(name));
            } else {
                while classes.get(next).is_some_and(|(_, run)| run.end <= start) {
                    next += 1;
                }
                for (class, run) in classes[next..].iter().take_while(|(_, run)| run.start < end) {
                    let overlap = run.start.max(start) - start..run.end.min(end) - start;
                    push_run(&mut items, *class, &text[overlap]);
                }
            }
            start = end;
        }
        while items.pop_if(|item| *item == Item::Line).is_some() {}
        items
    }
}

impl<'w> Dialect<'w> for Plain<'w> {
    fn code(&self, head: Option<Head>, code: &Code) -> Vec<Item<'w>> {
        let body = self.set(code.language.as_ref(), &code.tokens).into_iter();
        let mut items = head.map_or_else(Vec::new, Head::line);
        items.extend(body.skip_while(|item| *item == Item::Line));
        items
    }

    fn definition(&self, definition: &Definition) -> Vec<Item<'w>> {
        [vec![Item::Define(b"define")], self.set(None, &definition.tokens)].concat()
    }

    fn inline(&self, tokens: &[Token]) -> Vec<Item<'w>> {
        on_one_line(self.set(None, tokens))
    }

    fn quoted<'t>(&self, text: &'t [u8]) -> Vec<Item<'t>> {
        on_one_line(self.language.map_or_else(|| words(text), |language| highlight(language, text)))
    }

    fn customs(&self) -> Customs<'w> {
        Customs {
            look: Look::Typewriter,
            scope: Scope::Modules,
            tradition: None,
            language: self.language,
        }
    }

    fn index(&self, index: &mut Index<'w>) -> Vec<Diagnostic> {
        let (mut finder, mut uses) = (Finder::default(), Vec::new());
        for section in self.web.sections() {
            let mut rest = &section.prose[..];
            while let Some(token) = rest.split_off_first() {
                if let Kind::Entry(kind) = token.kind {
                    let text = self.web.source().slice(token.span);
                    index.phrase(kind, text).refer(section.number, false);
                } else if token.kind == Kind::CodeOpen {
                    for word in identifiers(&self.inline(crate::layout::quotation(&mut rest))) {
                        index.word(word).refer(section.number, false);
                    }
                }
            }
            let Some(code) = &section.code else { continue };
            let language = code.language.as_ref().or(self.language);
            let items = self.set(language, &code.tokens);
            for word in finder.find(language.map_or("", Language::name), code.name, &items) {
                index.word(word).refer(section.number, true);
            }
            uses.extend(identifiers(&items).map(|word| (word, section.number)));
        }
        for (word, section) in uses {
            index.refer_if_known(word, section);
        }
        Vec::new()
    }
}

pub(crate) fn highlight<'t>(language: &Language, text: &'t [u8]) -> Vec<Item<'t>> {
    let mut items = Vec::new();
    for (class, range) in language.highlight(text) {
        push_run(&mut items, class, &text[range]);
    }
    items
}

pub(crate) fn unhighlighted(text: &[u8]) -> Vec<Item<'_>> {
    let mut items = Vec::new();
    push_run(&mut items, Class::Symbol, text);
    items
}

fn push_run<'t>(items: &mut Vec<Item<'t>>, class: Class, run: &'t [u8]) {
    for (number, text) in run.split(|&byte| byte == b'\n').enumerate() {
        items.extend((number > 0).then_some(Item::Line));
        items.push(match class {
            _ if text.is_empty() => continue,
            Class::Space => Item::Space(text),
            Class::Keyword => Item::Keyword(text),
            Class::Identifier => Item::Identifier(text),
            Class::Number => Item::Number(text),
            Class::String => Item::String(text),
            Class::Comment => Item::Comment(text),
            Class::Lifetime => Item::Lifetime(text),
            _ => Item::Symbol(text),
        });
    }
}

fn on_one_line(mut items: Vec<Item>) -> Vec<Item> {
    for item in items.iter_mut().filter(|item| **item == Item::Line) {
        *item = Item::Space(b" ");
    }
    items
}

pub(crate) fn words(text: &[u8]) -> Vec<Item<'_>> {
    let class = |byte: u8| match byte {
        b'_' | 0x80.. => Class::Identifier,
        _ if byte.is_ascii_alphanumeric() => Class::Identifier,
        _ if byte.is_ascii_whitespace() => Class::Space,
        _ => Class::Symbol,
    };
    let mut items = Vec::new();
    for run in text.chunk_by(|&a, &b| class(a) == class(b)) {
        match run[0] {
            b'0'..=b'9' => items.push(Item::Number(run)),
            first => push_run(&mut items, class(first), run),
        }
    }
    items
}

fn identifiers<'t>(items: &[Item<'t>]) -> impl Iterator<Item = &'t [u8]> {
    items.iter().filter_map(|item| match *item {
        Item::Identifier(word) if word.len() > 1 => Some(word),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_long_strings_keep_their_places() {
        let text = "% dialect: python\n@ @(a.py@>=\n@<It's@> if \"\"\"a\nb\"\"\"\n@ @<It's@>=\n1\n";
        let web = webware_tangle::Reader::default().read_text("a.web", text);
        let items = crate::woven::Woven::new(&web).code(&web.sections()[0]);
        assert!(matches!(items[4..7], [Item::Name(_), Item::Space(_), Item::Keyword(b"if")]));
        let string = [Item::String(b"\"\"\"a"), Item::Line, Item::String(b"b\"\"\"")];
        assert_eq!(items[8..], string);
    }
}
