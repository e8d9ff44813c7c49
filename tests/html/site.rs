//! A woven book read back from its folder, and the webs that several tests weave.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::Path;

use crate::common::Scratch;

pub struct Site {
    pub pages: BTreeMap<String, String>,
    pub stderr: String,
}

/// Each stretch of `text` between an `open` and the next `close`.
pub fn between<'t>(text: &'t str, open: &str, close: &str) -> Vec<&'t str> {
    let pieces = text.split(open).skip(1);
    pieces.map(|piece| piece.split(close).next().unwrap()).collect()
}

impl Site {
    pub fn of(web: &str) -> Self {
        Self::weave(Scratch::new().write("a.web", web), &[])
    }

    /// Weaves `a.web` into `out`.
    pub fn weave(scratch: &Scratch, more: &[&str]) -> Self {
        let arguments = [&["--format", "html", "--out-dir", "out", "a.web"], more].concat();
        let stderr = scratch.run("weave", &arguments).ok().stderr;
        Self { stderr, ..Self::read(&scratch.path("out")) }
    }

    /// Reads a book, and checks that every link in it leads somewhere.
    pub fn read(folder: &Path) -> Self {
        let names =
            fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
        let mut targets: HashSet<String> = names.collect();
        let read = |name: &String| (name.clone(), fs::read_to_string(folder.join(name)).unwrap());
        let pages: BTreeMap<_, _> =
            targets.iter().filter(|it| it.ends_with(".html")).map(read).collect();
        assert!(pages.contains_key("index.html"));
        for (name, html) in &pages {
            for id in between(html, " id=\"", "\"") {
                assert!(targets.insert(format!("{name}#{id}")), "{name} has {id} twice");
            }
        }
        for (name, html) in &pages {
            for url in [between(html, " href=\"", "\""), between(html, " src=\"", "\"")].concat() {
                let page = if url.starts_with('#') { name } else { "" };
                let is_outside = url.starts_with("https://") || url == "data:,";
                assert!(is_outside || targets.contains(&format!("{page}{url}")), "{name}: {url}");
            }
        }
        Self { pages, stderr: String::new() }
    }

    /// A section of a book of one web.
    pub fn section(&self, number: u32) -> &str {
        let open = format!("<section id=\"s{number}\"");
        self.pages.values().find_map(|html| between(html, &open, "</section>").pop()).unwrap()
    }
}

/// Where each link that reads `text` leads.
pub fn links<'h>(html: &'h str, text: &str) -> Vec<&'h str> {
    let all = between(html, "<a href=\"", "</a>").into_iter();
    let wanted = all.filter(|link| link.split_once('>').unwrap().1 == text);
    wanted.map(|link| link.split('"').next().unwrap()).collect()
}

/// A Pascal web of two starred groups, long enough to take a page for each.
pub fn long_web() -> String {
    let filler = "@ A remark.\n\n".repeat(60);
    format!(
        r"\def\title{{Tally}}
@* Outline. The program adds up numbers.
@p program tally;
var @<Globals@>@;
begin @<Add them up@>;
end.

@ The sum so far.
@<Globals@>=
@!total:integer; {{never more than $2^{{31}}-1$}}

{filler}@* Adding. Each number goes into |total|, like a pebble into an urn.
@<Add them up@>=
while not eof do
  begin @<Read one@>;
  if n<>0 then total:=total+n;
  end

@ @<Read one@>=read(n)

@ @<Globals@>=
@!n:integer;
"
    )
}
