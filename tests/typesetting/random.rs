//! Seeded random documents must give TeX Live's DVI bytes and TeX Live's traces.
//!
//! Set `WEBWARE_SEEDS=100..2000` for a longer search, and `WEBWARE_KEEP=DIR` to have the files of
//! the latest case copied there.

use std::ops::Range;

use fastrand::Rng;

use crate::document::{Language, document};
use crate::font::property_list;
use crate::oracle::Pair;

fn seeds() -> Range<u64> {
    let range = std::env::var("WEBWARE_SEEDS").unwrap_or("0..6".into());
    let (first, end) = range.split_once("..").expect("WEBWARE_SEEDS is FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

/// Tries random fonts until `pltotf` finds no ligature loop in one.
fn font(pair: &Pair, rng: &mut Rng, tangled: bool) -> Vec<u8> {
    for _ in 0..500 {
        pair.theirs.write("odd.pl", property_list(rng, tangled));
        let run = pair.theirs.run_installed("pltotf", &["odd.pl"]);
        if run.status == Some(0) && !run.stderr.contains("loop") {
            return pair.theirs.bytes("odd.tfm");
        }
    }
    panic!("pltotf accepts none of the fonts");
}

/// A font whose wider and narrower forms have files of their own. Other sizes of one design serve.
fn add_cut_font(pair: &Pair) {
    let forms = [("", 10), ("+20", 9), ("+40", 8), ("-20", 12), ("-40", 17)];
    for (suffix, size) in forms {
        let found = pair.theirs.run_installed("kpsewhich", &[&format!("cmr{size}.tfm")]).stdout;
        pair.write(&format!("cut{suffix}.tfm"), std::fs::read(found.trim_end()).unwrap());
    }
}

fn compare(peer: &str, language: Language, piece: &str) {
    for seed in seeds() {
        let (pair, mut rng) = (Pair::new(), Rng::with_seed(seed));
        pair.write("odd.tfm", font(&pair, &mut rng, piece == "divided-words"));
        pair.write("job.tex", document(&mut rng, language, piece, 80));
        if language == Language::Tuned {
            add_cut_font(&pair);
        }
        if let Some(folder) = std::env::var_os("WEBWARE_KEEP") {
            for name in ["odd.tfm", "job.tex"] {
                std::fs::copy(pair.ours.path(name), std::path::Path::new(&folder).join(name))
                    .unwrap();
            }
        }
        // A small buffer puts earlier moves out of reach far more often than the usual one.
        let buffer = format!("-cnf-line=dvi_buf_size={}", [800, 16384][seed as usize % 2]);
        let first_line = if language == Language::Tex { "job" } else { "*job" };
        pair.run(peer, &["-ini", "-mltex", &buffer, first_line]);
        pair.same_log(&format!("seed {seed}"));
        pair.same_bytes("job.dvi", &format!("seed {seed}"));
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn compatibility_mode_sets_what_tex_sets() {
    compare("tex", Language::Tex, "piece");
}

#[test]
#[ignore = "needs TeX Live"]
fn extended_mode_sets_what_etex_sets() {
    compare("etex", Language::Extended, "piece");
}

#[test]
#[ignore = "needs TeX Live"]
fn tuned_fonts_are_set_as_pdftex_sets_them() {
    compare("etex", Language::Tuned, "piece");
}

#[test]
#[ignore = "needs TeX Live"]
fn scripts_are_placed_alike() {
    compare("etex", Language::Extended, "scripted-formula");
}

#[test]
#[ignore = "needs TeX Live"]
fn alignments_are_read_and_mended_alike() {
    compare("etex", Language::Extended, "alignment");
}

#[test]
#[ignore = "needs TeX Live"]
fn ligatures_are_rebuilt_alike_round_hyphens() {
    compare("etex", Language::Extended, "divided-words");
}
