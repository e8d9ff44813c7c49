//! `notangle` beside noweb's own, on generated files.

use fastrand::Rng;

use crate::common::{Scratch, installed, ours};

const NAMES: [&str; 8] = ["*", "a", "a b", " a", "é [[x]]", "b<c", "", "last one"];

/// Pieces of a line of code, which are likely to make escapes, and near misses, where they meet.
const SCRAPS: [&str; 22] = [
    "x", "int y;", " ", "    ", "\t", "\t\t", "@", "@@", "@<<", "@>>", "<", ">", "<<", "[[", "]]",
    "]", "@[[", "é", "\r", "%def ", "=", "\"",
];

const PROSE: [&str; 12] = [
    "Words.",
    "",
    "[[a[i]]]",
    "[[two\nlines]]",
    "@<< @[[ @]]",
    "[[<<a>>]]",
    "[[a << b]]",
    "@@",
    "@x",
    "\\section{A}",
    "a >> b ]]",
    "@ %def stray",
];

const OPENINGS: [&str; 7] = ["@", "@ ", "@ Text.", "@\tText.", "@ %def x y", "@ %def", "@\r"];

const FLAGS: [&[&str]; 9] = [
    &[],
    &["-L"],
    &["-t4"],
    &["-t1"],
    &["-t8", "-L"],
    &["-L# %L \"%F\"%N", "-t3"],
    &["-L(%-1L%%%+2L)"],
    &["-Ra", "-R*", "-Ra b", "-L"],
    &["-t", "-Rlast one", "-Ra"],
];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// A chunk uses only later names, so there is no cycle but by accident.
fn chunk(rng: &mut Rng, name: usize) -> String {
    let mut text = format!("<<{}>>={}\n", NAMES[name], pick(rng, &["", "", " ", "\t\r"]));
    for _ in 0..rng.usize(..4) {
        for _ in 0..rng.usize(..5) {
            match NAMES.get(rng.usize(name + 1..24)) {
                Some(used) => text += &format!("<<{used}>>"),
                None => text += pick(rng, &SCRAPS),
            }
        }
        text += "\n";
    }
    for _ in 0..rng.usize(..3) {
        text += &format!("{}\n{}\n", pick(rng, &OPENINGS), pick(rng, &PROSE));
    }
    text
}

#[test]
#[ignore = "needs noweb"]
fn generated_files_give_the_bytes_and_the_status_of_noweb() {
    let scratch = Scratch::new();
    let seeds = std::env::var("NOWEB_SEEDS").map_or(400, |count| count.parse().unwrap());
    let mut whole = 0;
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let mut names: Vec<_> = (0..NAMES.len() + 6).map(|n| n % NAMES.len()).collect();
        rng.shuffle(&mut names);
        let chunks: Vec<_> = names.into_iter().map(|name| chunk(rng, name)).collect();
        let (first, second) = chunks.split_at(rng.usize(..=chunks.len()));
        scratch
            .write("a.nw", first.concat())
            .write("b.nw", "Prose.\n".to_owned() + &second.concat());
        let arguments = [FLAGS[seed as usize % FLAGS.len()], &["a.nw", "b.nw"]].concat();
        let [theirs, ours] = [installed("notangle"), ours("notangle")].map(|program| {
            let output = scratch.command(program).args(&arguments).output().unwrap();
            (output.status.code(), output.stdout.escape_ascii().to_string())
        });
        assert_eq!(ours, theirs, "seed {seed}, {arguments:?}:\n{}", chunks.concat());
        whole += u64::from(theirs.0 == Some(0));
    }
    assert!(whole * 4 > seeds, "only {whole} files had no error");
}
