// Tangled from web/tangle/markup/doubts.web.

use std::ops::Range;

use memchr::{memchr_iter, memchr3_iter, memmem};

use crate::model::Web;
use crate::source::{Findings, Span, Stops, decode};

pub(crate) fn report(web: &Web, keeps_bytes: bool, is_settled: bool, findings: &mut Findings) {
    let (source, text) = (&web.source, web.source.text());
    let mut warn = |place: Option<Range<usize>>, message: &str, note: &str| {
        if let Some(span) = place.map(Span::of) {
            findings.add(Stops::Neither, || source.warning(span, message).with_note(note));
        }
    };
    warn(control(web), "this control character is read as text", "delete it, unless it is meant");
    let note = "save the file with one kind of line end";
    warn(lone_return(text), "a lone carriage return does not end a line here", note);
    if text.is_ascii() {
        return;
    }
    warn(inner_mark(text), "a byte-order mark hides the start of this line", "delete it");
    if keeps_bytes {
        let message = "this line opens no chunk, because of its no-break space";
        warn(hard_space(text), message, "type an ordinary space");
    } else if !is_settled {
        let message = "this sign may be half of a character in Shift JIS, GBK or Big5";
        let note =
            "a `% encoding:` line at the top of a web settles this; so does saving it as UTF-8";
        warn(second_half(text), message, note);
    }
}

fn control(web: &Web) -> Option<Range<usize>> {
    const ESCAPE: u8 = 0x1b;
    let text = web.source.text();
    let is_code = |at: usize| {
        let next = web.sections.partition_point(|section| section.span.range().end <= at);
        let code = web.sections.get(next).and_then(|section| section.code.as_ref());
        code.is_some_and(|code| code.body.range().contains(&at))
    };
    let is_meant = |at: usize| text[at] == ESCAPE && is_code(at) && !text[..at].ends_with(b"\n");
    let at = memchr3_iter(0, 0x1a, ESCAPE, text).find(|&at| !is_meant(at))?;
    Some(at..at + 1)
}

fn starts_with_sign(text: &[u8]) -> bool {
    text.starts_with(b"@") || text.starts_with(b"<<")
}

fn inner_mark(text: &[u8]) -> Option<Range<usize>> {
    let at = memmem::find_iter(text, "\n\u{feff}").find(|at| starts_with_sign(&text[at + 4..]))?;
    Some(at + 1..at + 5)
}

fn lone_return(text: &[u8]) -> Option<Range<usize>> {
    let is_in_line = |at: usize| {
        !text[at..].iter().take_while(|&&it| it != b'\n').take(80).all(u8::is_ascii_whitespace)
    };
    let hides = |&at: &usize| {
        starts_with_sign(&text[at + 1..]) || text[..at].ends_with(b">>=") && is_in_line(at)
    };
    memchr_iter(b'\r', text).find(hides).map(|at| at..at + 1)
}

fn hard_space(text: &[u8]) -> Option<Range<usize>> {
    let hides = |&at: &usize| text[..at].ends_with(b"\n@") || text[..at].ends_with(b">>=");
    memmem::find_iter(text, "\u{a0}").find(hides).map(|at| at..at + 2)
}

fn second_half(text: &[u8]) -> Option<Range<usize>> {
    let mut start = str::from_utf8(text).is_err().then_some(0)?;
    text.split_inclusive(|&byte| byte == b'\n').find_map(|line| {
        start += line.len();
        let masked = decode::masked(line, "gbk")?;
        let is_western = |at: usize| {
            let before = &line[at.saturating_sub(3)..at - 1];
            line[at - 1] >= 0xa0 && before.is_ascii() && line[at + 1].is_ascii()
        };
        let is_half = |&at: &usize| b"@\\".contains(&line[at]) && masked[at] != line[at];
        let at =
            start - line.len() + (0..line.len()).filter(is_half).find(|&at| !is_western(at))?;
        Some(at..at + 1)
    })
}
