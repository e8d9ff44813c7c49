//! Generated Pascal webs, beside TeX Live. `SEEDS=5000` tries more of them.

use crate::common::Scratch;
use crate::generator::Generator;

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("SEEDS").map_or(60, |count| count.parse().unwrap())
}

fn compare(tool: &str, flag_sets: &[&[&str]], outputs: &[&str]) {
    for seed in seeds() {
        let mut generator = Generator::new(seed);
        let web = generator.web(4 + seed as usize % 25);
        let changes = generator.changes(&web);
        let arguments = [flag_sets[seed as usize % flag_sets.len()], &["w.web", "w.ch"]].concat();
        let [theirs, ours] = [(); 2].map(|()| Scratch::new());
        for scratch in [&theirs, &ours] {
            scratch.write("w.web", &web).write("w.ch", &changes);
        }
        theirs.run_installed(tool, &arguments).ok();
        ours.run(tool, &arguments).ok();
        assert_eq!(theirs.names(), ours.names(), "seed {seed}");
        assert!(theirs.path(outputs[0]).exists(), "seed {seed}");
        for output in outputs.iter().filter(|output| theirs.path(output).exists()) {
            let (wanted, got) = (theirs.text(output), ours.text(output));
            let difference = wanted.lines().zip(got.lines()).find(|(a, b)| a != b);
            assert!(wanted == got, "seed {seed}, {output}: {difference:#?}");
        }
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn tangle_writes_the_bytes_of_tex_live() {
    compare(
        "tangle",
        &[&[], &["-underline"], &[], &["-uppercase"], &["-lowercase", "-underline"]],
        &["w.p", "w.pool"],
    );
}

#[cfg(feature = "weave")]
#[test]
#[ignore = "needs TeX Live"]
fn weave_writes_the_bytes_of_tex_live() {
    compare("weave", &[&[], &[], &["-x"]], &["w.tex"]);
}

#[test]
#[ignore = "needs TeX Live"]
fn several_change_files_give_what_tie_gives() {
    let mut changed_twice = 0;
    for seed in seeds().take(20) {
        let scratch = Scratch::new();
        let mut generator = Generator::new(seed);
        let web = generator.web(30);
        scratch.write("w.web", &web).write("a.ch", generator.changes(&web));
        scratch.run_installed("tie", &["-m", "half.web", "w.web", "a.ch"]).ok();
        scratch.write("b.ch", generator.changes(&scratch.text("half.web")));
        scratch.run_installed("tie", &["-m", "tied.web", "w.web", "a.ch", "b.ch"]).ok();
        scratch.run_installed("tangle", &["tied.web"]).ok();
        scratch.run("tangle", &["w.web", "--change", "a.ch", "--change", "b.ch"]).ok();
        assert_eq!(scratch.text("w.p"), scratch.text("tied.p"), "seed {seed}");
        let [half, tied] = ["half.web", "tied.web"].map(|name| scratch.text(name));
        changed_twice += usize::from(half != web && tied != half);
    }
    assert!(changed_twice * 2 > seeds().take(20).count(), "{changed_twice}");
}
