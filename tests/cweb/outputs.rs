//! What the two commands write. The snapshots are TeX Live's bytes, which `oracle` checks.

use webware_tangle::{Reader, Tangler};

use crate::common::{Run, installed};
use crate::{CORNERS, with_maze, with_web};

fn woven(flags: &str, web: &str) -> String {
    let scratch = with_web(web);
    scratch.run("cweave", &[flags, "a"]).ok();
    scratch.text("a.tex")
}

#[test]
fn the_corners_are_tangled() {
    let scratch = with_web(CORNERS);
    assert_eq!(scratch.run("ctangle", &["a"]).ok().stderr, "");
    insta::assert_snapshot!(["a.c", "a_b.h"].map(|name| scratch.text(name)).join("=====\n"));
}

#[test]
fn the_corners_are_woven() {
    let scratch = with_web(CORNERS);
    assert_eq!(scratch.run("cweave", &["a"]).ok().stderr, "");
    let outputs = ["a.tex", "a.idx", "a.scn"].map(|name| scratch.text(name));
    insta::assert_snapshot!(outputs.join("=====\n"));
}

#[test]
fn tangle_and_weave_write_the_same_files() {
    let [theirs, ours] = [with_maze(), with_maze()];
    for (classic, general) in [("ctangle", "tangle"), ("cweave", "weave")] {
        theirs.run(classic, &["maze"]).ok();
        ours.run(general, &["maze.w"]).ok();
    }
    assert_eq!(ours.names(), ["maze.c", "maze.h", "maze.idx", "maze.scn", "maze.tex", "maze.w"]);
    ours.names().iter().for_each(|name| assert_eq!(ours.text(name), theirs.text(name), "{name}"));
}

#[test]
fn each_flag_of_cweave_changes_its_own_thing() {
    let web = "@ |n| @c template<typename T> class C {T a;}; f(n) int n; {int k; a; b;}\n";
    let usual = woven("+x", web);
    for (flag, before, after) in [
        ("-e", r"\PB{\|n}", r"{1}\|n"),
        ("-f", "\\|a;\\6\n\\|b;", "\\|a;\\5\n\\|b;"),
        ("-i", r"(\|n)\1\1", "(\\|n)\\6"),
        ("-o", "\\|k;\\7", "\\|k;\\6"),
        ("+t", r"\&{typename}{}$ \|T", r"\&{typename}{}$ \&T"),
        ("-x", r"\inx", "\\fi\n\n\\end"),
        ("+lde", r"\input cwebmac", r"\input decwebmac"),
    ] {
        let changed = woven(flag, web);
        assert!(usual.contains(before) && !usual.contains(after), "{flag}: {usual}");
        assert!(changed.contains(after) && !changed.contains(before), "{flag}: {changed}");
    }
}

#[test]
fn letters_beyond_ascii_are_spelt_out_and_indexed() {
    let scratch = with_web("@l bc ue\n@ @^été@> @c int grün, gras; char *s = \"ü\";\n");
    scratch.run("ctangle", &["a"]).ok();
    scratch.run("cweave", &["a"]).ok();
    assert!(scratch.text("a.c").contains("int grXC3uen,gras;char*s= \"ü\";"));
    let index = "\\I\\\\{gras}, \\[1].\n\\I\\\\{grün}, \\[1].\n\\I\\|{s}, \\[1].\n\\I{été}, 1.\n";
    assert_eq!(scratch.text("a.idx"), index);
}

#[test]
fn the_map_leads_every_copied_run_back_to_its_text() {
    let web = Reader::default().read_text("a.w", CORNERS);
    let file = &Tangler::default().tangle(&web).files[0];
    assert!(file.map.runs().count() > 100);
    for (output, source) in file.map.runs() {
        assert_eq!(&file.bytes[output], web.source().slice(source));
    }
    let offset = String::from_utf8_lossy(&file.bytes).find("again").unwrap();
    let (span, section) = file.map.span_at(offset).unwrap();
    assert_eq!(
        (web.source().locate(span.start).to_string(), section.get()),
        ("a.w:20:3".into(), 1)
    );
}

#[test]
#[ignore = "needs a C compiler"]
fn the_example_draws_a_perfect_maze() {
    let scratch = with_maze();
    scratch.run("ctangle", &["maze"]).ok();
    Run::of(scratch.command(installed("cc")).args(["-Wall", "-Werror", "-o", "maze", "maze.c"]))
        .ok();
    let drawing = Run::of(scratch.command(scratch.path("maze")).arg("7")).ok().stdout;
    let standing = drawing.matches('|').count() + drawing.matches("--").count();
    assert_eq!(standing, 6 * 13 + 7 * 12 - (6 * 12 - 1), "{drawing}");
}
