//! pdfTeX's primitives must exist, start with its values, and show in the log as they do there.

use crate::oracle::Pair;

#[test]
#[ignore = "needs TeX Live"]
fn the_primitives_are_those_of_pdftex() {
    let pair = Pair::new();
    pair.write("job.tex", include_str!("primitives.tex"));
    pair.run("pdftex", &["-ini", "*job"]);
    pair.same_log("primitives.tex");
}
