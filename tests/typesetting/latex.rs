//! A LaTeX article must come out as TeX Live sets it, on each of the runs that it needs.

use crate::oracle::Pair;

#[test]
#[ignore = "needs TeX Live"]
fn an_article_has_tex_lives_bytes() {
    let pair = Pair::new();
    pair.write("job.tex", include_str!("article.tex"));
    for run in ["first run", "second run", "third run"] {
        pair.run("etex", &["-progname=latex", "-fmt=latex", "job"]);
        for name in ["job.aux", "job.toc", "job.lot", "job.dvi"] {
            pair.same_bytes(name, run);
        }
    }
    let log = pair.ours.text("job.log");
    assert!(
        log.contains("Output written on job.dvi")
            && !log.contains("undefined")
            && !log.contains("\n! ")
    );
}
