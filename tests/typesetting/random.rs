//! Seeded random documents must give TeX Live's DVI bytes and TeX Live's traces.
//!
//! Set `WEBWARE_SEEDS=100..2000` for a longer search, and `WEBWARE_KEEP=DIR` to have the files of
//! the latest case copied there.

use std::ops::Range;

use fastrand::Rng;

use crate::document::document;
use crate::font::property_list;
use crate::oracle::Pair;

fn seeds() -> Range<u64> {
    let range = std::env::var("WEBWARE_SEEDS").unwrap_or("0..6".into());
    let (first, end) = range.split_once("..").expect("WEBWARE_SEEDS is FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

/// Tries random fonts until `pltotf` finds no ligature loop in one.
fn font(pair: &Pair, rng: &mut Rng) -> Vec<u8> {
    for _ in 0..100 {
        pair.theirs.write("odd.pl", property_list(rng));
        let run = pair.theirs.run_installed("pltotf", &["odd.pl"]);
        if run.status == Some(0) && !run.stderr.contains("loop") {
            return pair.theirs.bytes("odd.tfm");
        }
    }
    panic!("pltotf accepts none of the fonts");
}

fn compare(peer: &str, extended: bool) {
    for seed in seeds() {
        let (pair, mut rng) = (Pair::new(), Rng::with_seed(seed));
        pair.write("odd.tfm", font(&pair, &mut rng));
        pair.write("job.tex", document(&mut rng, extended, 80));
        if let Some(folder) = std::env::var_os("WEBWARE_KEEP") {
            for name in ["odd.tfm", "job.tex"] {
                std::fs::copy(pair.ours.path(name), std::path::Path::new(&folder).join(name))
                    .unwrap();
            }
        }
        // A small buffer puts earlier moves out of reach far more often than the usual one.
        let buffer = format!("-cnf-line=dvi_buf_size={}", [800, 16384][seed as usize % 2]);
        pair.run(peer, &["-ini", "-mltex", &buffer, if extended { "*job" } else { "job" }]);
        pair.same_log(&format!("seed {seed}"));
        pair.same_bytes("job.dvi", &format!("seed {seed}"));
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn compatibility_mode_sets_what_tex_sets() {
    compare("tex", false);
}

#[test]
#[ignore = "needs TeX Live"]
fn extended_mode_sets_what_etex_sets() {
    compare("etex", true);
}
