//! `etex` in PDF mode, end to end. Only the tests marked so need TeX Live and the PDF tools.

#![cfg(all(feature = "etex", unix))]

#[path = "../common/mod.rs"]
mod common;
mod damage;
mod file;
mod fonts;
mod images;
#[path = "../etex/job.rs"]
#[allow(dead_code, reason = "the tests of the command use the rest")]
mod job;
#[path = "../gsftopk/fonts.rs"]
#[allow(dead_code, reason = "the tests of gsftopk use the rest")]
mod outlines;
mod pages;
mod pictures;
mod texlive;

use common::Run;
use job::Job;

/// Output that can be read, on paper 100bp square with the origin at its top left corner.
const PLAIN: &str = r"\pdfoutput=1 \pdfcompresslevel=0 \pdfminorversion=5 \pdfhorigin=0pt \pdfvorigin=0pt
    \pdfpagewidth=100bp \pdfpageheight=100bp \pdfdecimaldigits=2 \pdfmapfile{}";

const ARGUMENTS: [&str; 4] = ["-ini", "-etex", "-interaction=nonstopmode", "doc"];

impl Job {
    fn attempt(&self, text: &str) -> Run {
        self.doc(&format!("{PLAIN}\n{text}")).tex_with("SOURCE_DATE_EPOCH", "86400", &ARGUMENTS)
    }

    /// The PDF file that `text` makes, with each run of white space as one space.
    #[track_caller]
    fn pdf(&self, text: &str) -> String {
        self.attempt(text).ok();
        self.text("doc.pdf").split_ascii_whitespace().collect::<Vec<_>>().join(" ")
    }
}

#[track_caller]
fn has(pdf: &str, parts: &[&str]) {
    for part in parts {
        assert!(pdf.contains(part), "no {part:?} in\n{pdf}");
    }
}

/// The data of the first stream whose dictionary has `key`.
#[track_caller]
fn stream<'a>(file: &'a [u8], key: &str) -> &'a [u8] {
    let after = |bytes: &'a [u8], word: &str| {
        let at = bytes.windows(word.len()).position(|it| it == word.as_bytes());
        &bytes[at.unwrap_or_else(|| panic!("no {word}")) + word.len()..]
    };
    let rest = after(after(file, key), "/Length ");
    let length = rest.iter().take_while(|it| it.is_ascii_digit());
    &after(rest, "stream\n")[..length.fold(0, |n, digit| 10 * n + usize::from(digit - b'0'))]
}
