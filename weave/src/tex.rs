// Tangled from web/weave/tex.web.
//! Sets a web, or a whole book, as plain TeX.

mod back;
mod chapter;
mod code;
mod cwebmac;
mod document;
mod figure;
mod lines;
mod log;
mod math;
mod navigation;
mod noweb;
mod prose;
mod table;
mod text;
mod unicode;
mod volume;
mod webmac;

use webware_tangle::{Name, Prose, Web, text_of};

use crate::book::Book;
use crate::dialect::Tradition;
pub use crate::dialect::c::CwebOptions;
use crate::origin::Origin;
use crate::woven::Woven;
pub use document::{Document, Options};
pub use log::{Figure, figures};
use text::escaped;
use volume::Volume;

/// Sets one web.
pub fn weave<'w>(web: &'w Web, options: &Options) -> Document<'w> {
    let origins = vec![Origin::Web(web)];
    if let Some(refusal) = refusal(&origins) {
        return refusal;
    }
    let woven = Woven::without_index(web);
    let tradition = woven.customs.tradition.filter(|_| web.prose() != Prose::Markdown);
    if let Some(decoded) = web.decoded().filter(|_| tradition.is_none() || options.for_pdf) {
        return weave(decoded, options);
    }
    match tradition {
        None => {
            let mut volume = Volume::new(None, &origins, options);
            volume.chapter(1, String::new());
            volume.finish()
        }
        Some(Tradition::Noweb) => Document {
            is_latex: true,
            ..Document::new(noweb::write(&woven, options), Vec::new(), origins)
        },
        Some(Tradition::Webmac) => {
            let (bytes, diagnostics) = webmac::write(&woven, options);
            let macros = ["webmac", include_str!("tex/linked.tex")];
            finished(Document::new(bytes, diagnostics, origins), web.title(), macros, options)
        }
        Some(Tradition::Cwebmac) => {
            let stem = web.path().file_stem().unwrap_or_default().to_string_lossy().to_uppercase();
            let macros = ["cwebmac", include_str!("tex/fronted.tex")];
            finished(cwebmac::write(&woven, options), web.title().or(Some(&stem)), macros, options)
        }
    }
}

fn finished<'w>(
    mut document: Document<'w>,
    title: Option<&str>,
    [package, additions]: [&str; 2],
    options: &Options,
) -> Document<'w> {
    if !options.for_pdf {
        return document;
    }
    let title = title.map(|title| format!("\\def\\title{{{}}}\n", escaped(title)));
    let body = unicode::composed(title.unwrap_or_default() + &text_of(&document.bytes));
    let mut all = body.clone();
    for (_, bytes) in &mut document.companions {
        let text = unicode::composed(text_of(bytes).into_owned());
        all += &text;
        *bytes = text.into_bytes();
    }
    let head = [
        &format!("\\input {package}\n"),
        include_str!("tex/support.tex"),
        include_str!("tex/figures.tex"),
        &unicode::definitions(&all, &document.origins, &mut document.diagnostics),
        additions,
    ];
    document.bytes = (head.concat() + &body).into_bytes();
    document
}

/// Sets a book as one document, with one table of contents and one index.
pub fn book<'w>(book: &'w Book, options: &Options) -> Document<'w> {
    let entries = book.entries();
    let origins: Vec<_> = entries.iter().map(|entry| entry.origin).collect();
    if let Some(refusal) = refusal(&origins) {
        return refusal;
    }
    let mut volume = Volume::new(Some(&book.title), &origins, options);
    let mut rest = &Vec::from_iter((1..).zip(entries))[..];
    for (index, part) in book.parts.iter().enumerate() {
        let own;
        (own, rest) = rest.split_at(rest.partition_point(|(_, entry)| entry.part == index));
        volume.part(part, own);
    }
    volume.finish()
}

/// By how many bytes the section names, spelt out, may exceed the web that holds them.
const MOST_SWELLING: usize = 16 << 20;

fn refusal<'w>(origins: &[Origin<'w>]) -> Option<Document<'w>> {
    let error = origins.iter().find_map(|origin| {
        let Origin::Web(web) = origin else {
            return None;
        };
        let spelt = |name: &Name| name.text.len().saturating_mul(name.mentions.len());
        let names = || web.names().map(|(_, name)| name);
        let total = names().map(spelt).fold(0, usize::saturating_add);
        let worst = names().max_by_key(|name| spelt(name))?.mentions.first()?;
        let message = "spelling out the section names would add more than 16 MiB";
        (total > web.source().text().len() + MOST_SWELLING)
            .then(|| web.source().error(*worst, message))
    })?;
    Some(Document::new(Vec::new(), vec![error], Vec::new()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_web_that_is_cut_short_is_still_woven() {
        let rest = "@*1 A |x@'7|. `é` $x$ [^a] @^e@>\n\n[^a]: b\n@d m(#)==1e {|y|}\n@f a==b\n\
        @<N |z|@>=\nif 'é''@@' @t\\4@> (% |s|\n<0\n1> @<N...@> @=v@> end\n";
        for dialect in ["pascal", "pascal\n% prose: markdown", "postscript", "rust"] {
            for end in 0..=rest.len() {
                let head = format!("% dialect: {dialect}\n");
                let text = [head.as_bytes(), &rest.as_bytes()[..end]].concat();
                let web = webware_tangle::Reader::default().read_text("a.web", text);
                let (for_pdf, omit_index) = (end % 2 == 0, false);
                let bytes =
                    weave(&web, &Options { omit_index, for_pdf, ..Options::default() }).bytes;
                assert!(bytes.ends_with(b"\\con\n") || bytes.ends_with(b"\\wwfinish\n"));
            }
        }
    }
}
