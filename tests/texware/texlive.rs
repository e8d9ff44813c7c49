//! The commands beside TeX Live's: the same output, diagnosis, exit status and file.

use std::path::Path;
use std::process::Command;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use webware_texware::font::Item;
use webware_texware::tfm::Metrics;
use webware_texware::{Scaled, gf};

use crate::common::{Run, Scratch, ours};
use crate::damage::variants;
use crate::listings::LISTINGS;
use crate::properties::font;
use crate::{DVI, GF, PK, TFM, body, fixtures};

/// Compares the two on a sound file. Two like failures would prove nothing here.
#[track_caller]
fn compare(folder: &Scratch, line: &str) {
    assert_eq!(compare_unless_refused(folder, line), Some(0), "{line}");
}

/// Compares the two, unless ours names a fault on which the original would hang or crash. Gives
/// the status on which they agree.
#[track_caller]
fn compare_unless_refused(folder: &Scratch, line: &str) -> Option<i32> {
    let words: Vec<_> = line.split(' ').collect();
    let observe = |mut command: Command| {
        // With no installation to search, the original starts many times sooner.
        folder.write("out", "").write("texmf.cnf", "TEXFONTS = .\n");
        let run = Run::of(command.args(&words[1..]).env("TEXMFCNF", folder.path("")));
        let converted = (run.status == Some(0)).then(|| folder.bytes("out"));
        (run.status, body(&run).to_owned(), run.stderr, converted)
    };
    let got = observe(folder.command(ours(words[0])));
    let is_comparable = !got.2.starts_with("error: ");
    if is_comparable {
        let installed = std::env::var_os("TEXLIVE_BIN").unwrap_or("/usr/bin".into());
        assert_eq!(got, observe(folder.command(Path::new(&installed).join(words[0]))), "{line}");
    }
    got.0.filter(|_| is_comparable)
}

#[test]
#[ignore = "needs TeX Live"]
fn the_snapshots_are_what_tex_live_lists() {
    let folder = fixtures();
    LISTINGS.iter().for_each(|(_, line)| compare(&folder, line));
}

#[test]
#[ignore = "needs TeX Live"]
fn the_fixtures_come_from_their_sources() {
    let folder = Scratch::new();
    folder.write("blocks.mf", include_str!("fixtures/blocks.mf"));
    folder.write("pages.tex", include_str!("fixtures/pages.tex"));
    folder.run_installed("mf", &["\\batchmode; input blocks"]).ok();
    folder.run_installed("tex", &["-ini", "-output-comment=pages", "pages"]).ok();
    assert_eq!([folder.bytes("blocks.tfm"), folder.bytes("pages.dvi")], [TFM, DVI]);
    // The comment holds the time of the run.
    let items = |file: &[u8]| gf::read(file).unwrap().items;
    assert_eq!(items(&folder.bytes("blocks.144gf")), items(GF));
}

#[test]
#[ignore = "needs TeX Live"]
fn damaged_files_are_diagnosed_alike() {
    let folder = fixtures();
    for (name, file, lines) in [
        ("in.dvi", DVI, ["dvitype in", "dvitype -output-level=1 -page-start=2 in"]),
        ("in.gf", GF, ["gftype -i -m in.gf", "gftopk -verbose in.gf out"]),
        ("in.pk", PK, ["pktype in.pk", "pktogf -verbose in.pk out"]),
    ] {
        let mut compared = Vec::new();
        for damaged in variants(file, &[0, 141, 248]).step_by(23) {
            folder.write(name, damaged);
            compared.extend(lines.map(|line| compare_unless_refused(&folder, line)));
        }
        let (skipped, all) = (compared.iter().filter(|it| it.is_none()).count(), compared.len());
        assert!(skipped * 10 <= all, "{name}: {skipped} of {all} were not compared");
    }
}

/// A stray opcode turns what follows into its operands, so a few of them make every kind of line.
#[test]
#[ignore = "needs TeX Live"]
fn stray_commands_are_listed_alike_at_every_level() {
    let (folder, mut random, mut compared) = (fixtures(), fastrand::Rng::with_seed(16), 0);
    for case in 0..300 {
        let mut file = DVI.to_vec();
        for _ in 0..random.usize(1..6) {
            file[random.usize(70..DVI.len() - 70)] = random.u8(120..=250);
        }
        folder.write("in.dvi", file);
        let opcodes = ["", "-show-opcodes "][case % 2];
        let line = format!("dvitype {opcodes}-output-level={} in", case % 5);
        compared += usize::from(compare_unless_refused(&folder, &line).is_some());
    }
    assert!(compared > 200, "only {compared} files were compared");
}

#[test]
#[ignore = "needs TeX Live"]
fn random_fonts_are_converted_alike() {
    let (folder, mut runner) = (Scratch::new(), TestRunner::deterministic());
    for _ in 0..40 {
        let mut font = font().new_tree(&mut runner).unwrap().current();
        // TeX Live's pktogf indexes its tables with a negative code.
        font.items.retain(|item| !matches!(item, Item::Glyph(g) if g.code < 0));
        folder.write("in.gf", gf::write(&font).unwrap());
        compare(&folder, "gftype -i -m in.gf");
        compare(&folder, "gftopk in.gf out");
        folder.write("in.pk", folder.bytes("out"));
        compare(&folder, "pktype in.pk");
        compare(&folder, "pktogf in.pk out");
    }
}

/// The width of `A` as TeX would find it, or `None` if TeX would refuse the font.
fn width_of_a(file: &[u8], size: i32) -> Option<i32> {
    let metrics = Metrics::read(file).ok()?;
    let scale = metrics.at(Scaled(size)).ok()?;
    Some(metrics.character(b'A').map_or(0, |a| scale.apply(a.width).0))
}

#[test]
#[ignore = "needs TeX Live"]
fn tex_accepts_the_same_metrics_and_scales_them_alike() {
    let (folder, mut random) = (Scratch::new(), fastrand::Rng::with_seed(1982));
    let mut job =
        String::from("\\catcode`{=1 \\catcode`}=2 \\batchmode \\immediate\\openout0=seen\n");
    let mut expected = String::new();
    for name in ["cmex10.tfm", "cmr10.tfm"] {
        let path = folder.run_installed("kpsewhich", &[name]).ok().stdout;
        let sound = std::fs::read(path.trim()).unwrap();
        for (case, file) in variants(&sound, &[129, 255]).step_by(3).enumerate() {
            let size = random.i32(1 << 10..1 << 27) >> random.u8(..10);
            folder.write(&format!("{case}{name}"), &file);
            // Ending a paragraph resets the count of errors, which would stop TeX at 100.
            job += &format!(
                "\\font\\f={case}{name} at {size}sp \\setbox0\\vbox{{\\indent}}\\setbox0\\hbox{{\\f\\noboundary A\\noboundary}}"
            );
            job += "\\immediate\\write0{\\ifx\\f\\nullfont None\\else Some(\\number\\wd0)\\fi}\n";
            expected += &format!("{:?}\n", width_of_a(&file, size));
        }
    }
    folder.write("job.tex", job + "\\end").run_installed("tex", &["-ini", "job"]);
    assert!(expected.contains("None") && expected.contains("Some"));
    assert_eq!(folder.text("seen.tex"), expected);
}
