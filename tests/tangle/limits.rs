//! Each limit is reached under a cap on memory and time.

use crate::common::Scratch;

#[track_caller]
fn refused(scratch: &Scratch, reason: &str) {
    let run = scratch.run_capped(1024, 30, "tangle", &["w.web"]).failed();
    assert!(run.stderr.contains(reason), "{}", run.stderr);
}

#[track_caller]
fn refuses(web: String, reason: &str) {
    refused(Scratch::new().write("w.web", web), reason);
}

fn chain(length: usize, link: impl Fn(usize, usize) -> String) -> String {
    (0..length).map(|index| link(index, index + 1)).collect()
}

#[test]
fn doubling_pascal_macros() {
    let macros = chain(60, |this, next| format!("@d m{this} == m{next} m{next}\n"));
    refuses(format!("@ {macros}@d m60 == x;\n@p m0"), " tokens");
    refuses(format!("@ {macros}@d m60 ==\n@p m0"), " tokens");
    refuses(format!("@ {macros}@d m60 == @={}@>\n@p m0", "x".repeat(1000)), "128 MiB");
    refuses(
        format!("@ @d twice(#) == #,#\n@p {}x{}", "twice(".repeat(60), ")".repeat(60)),
        " tokens",
    );
}

#[test]
fn doubling_postscript_macros() {
    let macros = chain(60, |this, next| format!("@d m{this} = m{next} m{next}\n"));
    refuses(format!("@ {macros}@u m0"), " tokens");
}

#[test]
fn doubling_sections() {
    let sections = chain(60, |this, next| format!("@ @<s{this}.@>=\n@<s{next}.@>\n@<s{next}.@>\n"));
    let web = |last: &str| {
        format!("% dialect: rust\n@ @(a.rs@>=\n@<s0.@>\n{sections}@ @<s60.@>=\n{last}\n")
    };
    refuses(web(""), " tokens");
    refuses(web(&" ".repeat(100_000).replacen(' ', "x", 1)), "128 MiB");
}

#[test]
fn nesting() {
    refuses(
        format!("@ {}@p m0", chain(100_001, |this, next| format!("@d m{this}==m{next}\n"))),
        "100000 levels",
    );
    refuses(
        format!("@ @u m0\n@ {}", chain(100_001, |this, next| format!("@d m{this}=m{next}\n"))),
        "100000 levels",
    );
    refuses(format!("@ @d id(x) = x\n@u {}1{}", "id(".repeat(65), ")".repeat(65)), "limit of 64");
}

#[test]
fn includes() {
    let scratch = Scratch::new();
    for index in 0..70 {
        scratch.write(&format!("{index}.web"), format!("@i {}.web\n", index + 1));
    }
    refused(scratch.write("w.web", "@i 0.web\n"), "limit of 64");
    scratch.write("big.web", "x".repeat(1 << 20));
    refused(scratch.write("w.web", "@i big.web\n".repeat(1000)), "32 MiB");
}

#[test]
fn size_of_the_web() {
    refuses("\n".repeat(4_000_001), "4000000 lines");
    let run = Scratch::new().run_capped(1024, 30, "tangle", &["/dev/zero"]).failed();
    assert!(run.stderr.contains("32 MiB"), "{}", run.stderr);
}

#[test]
fn number_of_diagnostics() {
    refuses(format!("@ @p {}", "}\n".repeat(1000)), "800 more problems are not shown");
}
