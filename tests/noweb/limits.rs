//! Files that are large, deep or endless.

use crate::common::repository;
use crate::with;

#[test]
fn a_file_that_doubles_itself_is_refused() {
    let levels: String = (0..60).map(|n| format!("<<{n}>>=\n<<{0}>><<{0}>>\n", n + 1)).collect();
    let scratch = with(format!("{levels}<<60>>=\n{}\n", "x".repeat(10_000)));
    let run = scratch.run_capped(2000, 30, "notangle", &["-R0", "a.nw"]).failed();
    assert!(run.stdout.is_empty() && run.stderr.contains("128 MiB"), "{}", run.stderr);
}

#[test]
fn deep_nesting_and_long_lines_need_no_stack() {
    let levels: String = (0..30_000).map(|n| format!("<<{n}>>=\n<<{}>>\n", n + 1)).collect();
    let line = "<< [[ ".repeat(100_000);
    let scratch = with(format!("{levels}<<30000>>=\n{line}\n"));
    assert_eq!(scratch.run_capped(2000, 30, "notangle", &["-R0", "a.nw"]).ok().stdout, line + "\n");
}

#[test]
fn latex_that_runs_away_is_shown_as_source() {
    let lists = "\\begin{itemize}\\item ".repeat(2000);
    let scratch =
        with(format!("@ \\newcommand\\a{{\\a\\a}}\\a\n@ {lists}\n{}", "@ x\n".repeat(500)));
    let run = scratch.run_capped(4000, 30, "weave", &["--format", "html", "a.nw"]).ok();
    assert!(run.stderr.contains("untranslated"), "{}", run.stderr);
}

/// Pieces of the fuzzer's seed are cut out and copied about. Whatever comes of it, the book is whole.
#[test]
fn damaged_files_are_still_tangled_and_woven() {
    use webware_weave::{Book, html, tex};

    let seed = std::fs::read(repository("tests/fuzz/cases/noweb/seed")).unwrap();
    let rounds = std::env::var("NOWEB_SEEDS").map_or(40, |count| count.parse().unwrap());
    for round in 0..rounds {
        let (mut rng, mut text) = (fastrand::Rng::with_seed(round), seed.clone());
        for _ in 0..4 {
            let (at, from) = (rng.usize(..text.len() - 8), rng.usize(..seed.len() - 30));
            text.splice(at..at + rng.usize(..8), seed[from..from + rng.usize(..30)].to_vec());
        }
        let web = webware_tangle::Reader::default().read_text("a.nw", &text);
        webware_tangle::tangle(&web, &Default::default());
        tex::weave(&web, &Default::default());
        let book = Book::from(web);
        assert!(tex::book(&book, &Default::default()).bytes.ends_with(b"\\wwfinish\n"));
        let site = html::weave(&book, &html::NoFiles);
        let front = site.files.iter().find(|file| file.name == "index.html").unwrap();
        let page = String::from_utf8_lossy(&front.bytes);
        assert!(page.contains("<section"), "round {round}");
        for tag in ["ol", "li", "div", "table", "math", "span"] {
            let count = |text: String| page.matches(&text).count();
            let opened = count(format!("<{tag}>")) + count(format!("<{tag} "));
            assert_eq!(opened, count(format!("</{tag}>")), "round {round}: {tag}");
        }
    }
}
