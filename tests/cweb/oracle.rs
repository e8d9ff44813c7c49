//! Generated webs and our example, beside TeX Live. `SEEDS=5000` tries more of them.

use crate::common::{Scratch, repository};
use crate::generator::Generator;

/// Runs both commands on the files, and says whether TeX Live accepted them. Its status for a
/// mere warning is 5.
fn compare(tool: &str, arguments: &[&str], files: &[(&str, &str)], case: &str) -> bool {
    let [theirs, ours] = [(); 2].map(|()| Scratch::new());
    for (name, text) in files {
        theirs.write(name, text);
        ours.write(name, text);
    }
    let run = ours.run(tool, arguments);
    if !matches!(theirs.run_installed(tool, arguments).status, Some(0 | 5)) {
        assert!(matches!(run.status, Some(0 | 1)), "{case}: {}", run.stderr);
        return false;
    }
    assert_eq!(run.status, Some(0), "{case}: {}", run.stderr);
    assert_eq!(theirs.names(), ours.names(), "{case}");
    for output in theirs.names() {
        let (wanted, got) = (theirs.text(&output), ours.text(&output));
        let mut pairs = wanted.lines().zip(got.lines()).enumerate();
        assert!(wanted == got, "{case}, {output}: {:#?}", pairs.find(|(_, (a, b))| a != b));
    }
    true
}

fn compare_generated(tool: &str, flags: &[&str]) {
    let seeds = std::env::var("SEEDS").map_or(90, |count| count.parse().unwrap());
    let accepted = (0..seeds).filter(|&seed| {
        let mut generator = Generator::new(seed);
        let web = generator.web(2 + seed as usize % 20);
        let [web, part, changes] = generator.split(&web);
        let change = if seed % 2 == 0 { "w" } else { "-" };
        let arguments = [flags[seed as usize % flags.len()], "w", change];
        let files = [("w.w", &*web), ("part.w", &part), ("w.ch", &changes)];
        compare(tool, &arguments, &files, &format!("seed {seed}"))
    });
    let skipped = seeds - accepted.count() as u64;
    assert!(skipped * 20 <= seeds, "TeX Live refused {skipped} of {seeds} webs");
}

#[test]
#[ignore = "needs TeX Live"]
fn ctangle_writes_the_bytes_of_tex_live() {
    compare_generated("ctangle", &["-k", "+k", "+c", "-q", "-bhp"]);
}

#[test]
#[ignore = "needs TeX Live"]
fn cweave_writes_the_bytes_of_tex_live() {
    compare_generated("cweave", &["+x", "-e", "-f", "-io", "+t", "-x", "+ld"]);
}

#[test]
#[ignore = "needs TeX Live"]
fn the_example_and_the_corners_agree() {
    let maze = std::fs::read_to_string(repository("examples/maze.w")).unwrap();
    let webs = [&maze, "", "limbo alone\n\n", "@ @c\n  x", crate::CORNERS];
    for (number, web) in webs.into_iter().enumerate() {
        for tool in ["ctangle", "cweave"] {
            assert!(compare(tool, &["a", "-", "b"], &[("a.w", web)], &format!("web {number}")));
        }
    }
}
