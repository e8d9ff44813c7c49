// Tangled from web/tangle/source/code_pages.web.

use std::path::Path;

use chardetng::EncodingDetector;
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::decode::{is_chance, text_of};
use super::diagnostic::Diagnostic;
use super::text::{FileId, Origin, Source, Span};

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    /// UTF-8 or Latin-1, which need nothing done.
    Readable,
    /// UTF-8, but for some stray bytes.
    Mixed,
    Declared(&'static Encoding),
    Guessed(&'static Encoding),
}

fn named(label: &str) -> Option<&'static Encoding> {
    let label = label.to_ascii_lowercase().replace('_', "-");
    let standard = match &*label {
        "cp874" => "windows-874",
        "cp932" => "shift-jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "macroman" | "mac-roman" => "macintosh",
        other => &other.replace("latin-", "latin"),
    };
    Encoding::for_label(standard.as_bytes()).filter(|it| it.is_ascii_compatible())
}

fn judge(text: &[u8], declared: Option<&'static Encoding>) -> Verdict {
    const ENOUGH_TO_GUESS: usize = 6;
    let (mut good, mut bad) = (0, 0);
    for chunk in text.utf8_chunks() {
        good += chunk.valid().chars().filter(|&it| !it.is_ascii() && !is_chance(it)).count();
        bad += chunk.invalid().len();
    }
    let has_runs =
        text.split(u8::is_ascii).any(|run| run.len() > 2 && str::from_utf8(run).is_err());
    let guess = match declared {
        _ if bad == 0 => return Verdict::Readable,
        Some(encoding) if encoding == UTF_8 => return Verdict::Mixed,
        Some(encoding) => return Verdict::Declared(encoding),
        None if !has_runs && (good > 0 || bad < ENOUGH_TO_GUESS) || good > 2 * bad => WINDOWS_1252,
        None => guess(text),
    };
    match (guess == WINDOWS_1252, good) {
        (true, 0) => Verdict::Readable,
        (true, _) => Verdict::Mixed,
        (false, _) => Verdict::Guessed(guess),
    }
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}

fn guess(text: &[u8]) -> &'static Encoding {
    const ENOUGH_LINES: usize = 2000;
    let mut detector = EncodingDetector::new();
    for line in lines(text).filter(|line| str::from_utf8(line).is_err()).take(ENOUGH_LINES) {
        detector.feed(line, false);
    }
    detector.feed(b"", true);
    detector.guess(None, false)
}

fn decode(text: &[u8], verdict: Verdict, out: &mut Vec<u8>) {
    let (Verdict::Declared(encoding) | Verdict::Guessed(encoding)) = verdict else {
        return out.extend_from_slice(text);
    };
    let enough = if encoding.is_single_byte() { 2 } else { 6 };
    for line in lines(text) {
        let utf8 = str::from_utf8(line).unwrap_or_default();
        match utf8.chars().filter(|it| !it.is_ascii()).count() >= enough {
            true => out.extend_from_slice(line),
            false => out.extend(encoding.decode_without_bom_handling(line).0.bytes()),
        }
    }
}

/// The source in UTF-8, if any of it is in a code page, and warnings of what was in doubt.
pub(crate) fn decoded(source: &Source, label: Option<&str>) -> (Option<Source>, Vec<Diagnostic>) {
    if str::from_utf8(&source.text).is_ok() {
        return (None, Vec::new());
    }
    let mut files = vec![Vec::new(); source.paths.len()];
    runs(source)
        .for_each(|(span, origin)| files[origin.file.0 as usize].extend(source.slice(span)));
    let declared = label.and_then(named);
    let verdicts: Vec<_> = files.iter().map(|text| judge(text, declared)).collect();
    let mut new = Source { paths: source.paths.clone(), ..Source::default() };
    for (span, origin) in runs(source) {
        new.runs.push((new.text.len() as u32, origin));
        decode(source.slice(span), verdicts[origin.file.0 as usize], &mut new.text);
    }
    let mut warnings = doubts(&new, verdicts);
    if let Some(label) = label.filter(|_| declared.is_none()) {
        let at = memchr::memmem::find(&new.text, label.as_bytes()).unwrap_or(0);
        let warning =
            new.warning(Span::of(at..at + label.len()), format!("unknown encoding `{label}`"));
        warnings.push(warning.with_note(
            "those of the web are known, such as windows-1250, koi8-r, shift_jis and gbk",
        ));
    }
    ((new.text != source.text).then_some(new), warnings)
}

fn runs(source: &Source) -> impl Iterator<Item = (Span, Origin)> {
    let ends = source.runs.iter().skip(1).map(|run| run.0).chain([source.text.len() as u32]);
    source.runs.iter().zip(ends).map(|(&(start, origin), end)| (Span { start, end }, origin))
}

fn doubts(source: &Source, mut verdicts: Vec<Verdict>) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (span, origin) in runs(source) {
        let (text, verdict) = (source.slice(span), &mut verdicts[origin.file.0 as usize]);
        let (place, message) = match *verdict {
            Verdict::Readable => continue,
            Verdict::Mixed => (
                str::from_utf8(text).err().map(|error| error.valid_up_to()),
                "this byte is not UTF-8, as the text around it is, and was read as Latin-1".into(),
            ),
            Verdict::Guessed(encoding) => (
                text.iter().position(|byte| !byte.is_ascii()),
                format!(
                    "this file is not UTF-8, and its encoding was guessed to be {}",
                    encoding.name()
                ),
            ),
            Verdict::Declared(encoding) => (
                memchr::memmem::find(text, "\u{fffd}".as_bytes()),
                format!("this is no character of the encoding {}", encoding.name()),
            ),
        };
        if let Some(at) = place.map(|place| span.start as usize + place) {
            let note =
                "a `% encoding:` line at the top of a web settles this; so does saving it as UTF-8";
            warnings.push(source.warning(Span::of(at..at), message).with_note(note));
            *verdict = Verdict::Readable;
        }
    }
    warnings
}

/// A file that has been through [`clean`](crate::clean) as text, with a warning if that took a guess.
#[doc(hidden)]
pub fn decode_page(path: &Path, text: Vec<u8>) -> (String, Vec<Diagnostic>) {
    decode_file(path, text, None)
}

pub(crate) fn decode_file(
    path: &Path,
    text: Vec<u8>,
    label: Option<&str>,
) -> (String, Vec<Diagnostic>) {
    let origin = Origin { file: FileId(0), number: 1, is_new: false, precedes_change: false };
    let source =
        Source { text, paths: vec![path.into()], runs: vec![(0, origin)], ..Source::default() };
    let (new, warnings) = decoded(&source, label);
    (text_of(&new.unwrap_or(source).text).into_owned(), warnings)
}
