// Tangled from web/weave/tex/log.web.
use webware_tangle::Diagnostic;

use super::document::Document;
use crate::origin::Origin;

impl Document<'_> {
    /// The first error in `log`, from a run of TeX on this document, with the section that caused it.
    ///
    /// The section is known for every document but the traditional one of a Pascal web.
    pub fn explain(&self, log: &str) -> Option<Diagnostic> {
        let lines: Vec<&str> = log.lines().collect();
        let is_error = |line: &&str| line.starts_with("! ") || line.starts_with("!pdfTeX error");
        let (before, after) = lines.split_at(lines.iter().position(is_error)?);
        let complaint = after[0][1..].trim().trim_end_matches('.');
        let mark = before.iter().rev().find_map(|line| {
            let (chapter, section) = line.strip_prefix("webware-at ")?.split_once(' ')?;
            chapter.parse::<usize>().ok().zip(section.parse::<usize>().ok())
        });
        let origin = mark.and_then(|(chapter, _)| self.origins.get(chapter.checked_sub(1)?));
        let (section, place) = match (origin, mark) {
            (Some(Origin::Web(web)), Some((_, number))) => {
                match web.sections().get(number.wrapping_sub(1)) {
                    Some(section) => (Some(section.number), format!(" in section {number}")),
                    None => (None, " before the first section".to_owned()),
                }
            }
            (None, Some(_)) => (None, " in the index".to_owned()),
            _ => (None, String::new()),
        };
        let mut error = Diagnostic::error(format!("TeX stopped{place}: {complaint}"));
        if let Some(origin) = origin {
            let shown = after.get(1).map_or("", |line| line.trim_end());
            origin.blame(&mut error, section, shown.rfind('\\').map_or("", |at| &shown[at..]));
        }
        let context = after.iter().take(20).find(|line| line.starts_with("l."));
        if let Some((_, read)) = context.and_then(|line| line.split_once(' ')) {
            error.notes.push(format!("TeX had just read: {}", read.trim()));
        }
        Some(error)
    }
}

/// A PostScript figure that a document would show, if it were converted to PDF.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Figure {
    /// The PostScript file, as the web names it.
    pub name: String,
    /// The name of the PDF file that TeX will look for.
    pub converted: String,
}

/// The figures that were missing in the run of TeX that wrote `log`.
pub fn figures(log: &str) -> Vec<Figure> {
    let wanted = log.lines().filter_map(|line| {
        let digits = line.strip_prefix("webware-figure ")?;
        let byte = |pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
        let bytes = digits.as_bytes().chunks(2).map(byte).collect::<Option<_>>()?;
        let (name, converted) = (String::from_utf8(bytes).ok()?, format!("figure-{digits}.pdf"));
        Some(Figure { name, converted })
    });
    wanted.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_is_traced_to_its_word() {
        let web = webware_tangle::Reader::default()
            .read_text("a.web", "@ @u 1\n@ We\nuse \\nosuch here.\n");
        let document = crate::tex::weave(&web, &Default::default());
        let log = "webware-at 1 1\nwebware-at 1 2\n! Undefined control sequence.\n\
        l.412 use \\nosuch\n here.";
        let error = document.explain(log).unwrap();
        assert_eq!(error.message, "TeX stopped in section 2: Undefined control sequence");
        assert_eq!(error.labels[0].location.to_string(), "a.web:3:5");
        assert!(document.explain("webware-at 1 1\n").is_none());
    }

    #[test]
    fn each_figure_is_asked_for_once() {
        let wanted =
            figures("webware-figure 612E7073\nwebware-figure 612E7073\nwebware-figure ../x");
        let (name, converted) = ("a.ps".to_owned(), "figure-612E7073.pdf".to_owned());
        assert_eq!(wanted, [Figure { name, converted }]);
    }
}
