//! Pascal webs, whose TeX is TeX Live's.

use crate::common::Scratch;
use crate::{assert_holds, weave, with_webs};

#[test]
fn a_web_is_set_for_webmac() {
    let scratch = with_webs();
    weave(&scratch, &["pascal", "pascal"]);
    insta::assert_snapshot!(scratch.text("pascal.tex"));
}

#[test]
fn x_ends_the_job_after_the_last_section() {
    let scratch = with_webs();
    weave(&scratch, &["-x", "pascal.web", "-", "out/short"]);
    let tex = scratch.text("out/short.tex");
    assert!(tex.ends_with("\\fi\n\n\n\\vfill\\end\n") && !tex.contains("\\inx"));
}

/// Enough sections to be written from both ends.
fn long_web(sections: usize) -> String {
    let section = |n| format!("@ Use |v{n}|. @<Steps@>= if v{n}>0 then total:=total+{n};\n");
    "@* Steps. @p @<Steps@>\n".to_owned() + &(0..sections).map(section).collect::<String>()
}

#[test]
#[ignore = "needs TeX Live"]
fn the_bytes_are_tex_lives() {
    let scratch = with_webs();
    let long_word = "x".repeat(100);
    scratch
        .write("long.web", long_web(500))
        .write("limbo.web", "no sections\n")
        .write("empty.web", "")
        .write("words.web", format!("%\\{long_word}\n@ \\{long_word}\n"))
        .write("ties.web", "@ |ab| |aB| |AB| |abc| |Abc| @^ab@> @.ab@> @^abc@>\n")
        .write("undefined.web", "@ @p @<A@>\n@ @p @<A@> (( end\n");
    let webs = ["pascal", "long", "limbo", "empty", "words", "ties", "undefined"];
    let plain = webs.map(|web| vec![web, "-"]);
    let special = [vec!["pascal", "pascal"], vec!["-x", "pascal", "pascal"]];
    for arguments in plain.into_iter().chain(special) {
        let to = |output| [&arguments[..], &[output]].concat();
        assert_eq!(scratch.run_installed("weave", &to("theirs")).status, Some(0));
        assert_eq!(scratch.run("weave", &to("ours")).status, Some(0));
        assert_eq!(scratch.text("ours.tex"), scratch.text("theirs.tex"));
    }
}

#[test]
fn tex_lives_capacities_do_not_apply() {
    let scratch = Scratch::new();
    let deep = "begin (".repeat(20_000) + "x" + &") end".repeat(20_000);
    scratch.write("big.web", long_web(11_000) + "@ @p " + &deep);
    let run = scratch.run_capped(1024, 30, "weave", &["big"]);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    let tex = scratch.text("big.tex");
    let numbers = tex.lines().filter_map(|line| line.strip_prefix("\\M"));
    let numbers = numbers.map(|rest| rest.split('.').next().unwrap().parse::<u32>().unwrap());
    assert!(numbers.eq(2..=11_002));
    assert_holds(&tex, &["\\:\\\\{v10999}, 11001."]);
}

#[test]
fn names_that_would_swell_the_output_are_refused() {
    let scratch = Scratch::new();
    let (name, uses) = ("long ".repeat(20_000), "@<long...@>;".repeat(20_000));
    scratch.write("a.web", format!("@ @<{name}@>= x\n@ @p {uses}\n"));
    let run = scratch.run_capped(512, 20, "weave", &["a"]);
    assert_eq!(run.status, Some(1));
    assert_holds(&run.stderr, &["more than 16 MiB", "a.web:1:3"]);
}

#[test]
fn text_beyond_ascii_survives() {
    let scratch = Scratch::new();
    scratch.write("utf8.web", "@ Café. @p s:='é'; {Ça ā}\n");
    scratch.write("latin.web", b"@ Caf\xe9.\n");
    weave(&scratch, &["utf8"]);
    weave(&scratch, &["latin"]);
    assert_holds(&scratch.text("utf8.tex"), &["Café.", "\\'é\\'", "\\C{Ça ā}"]);
    assert!(scratch.bytes("latin.tex").windows(4).any(|w| w == b"Caf\xe9"));
}

#[test]
fn mistakes_are_shown_and_the_old_output_stays() {
    let scratch = Scratch::new();
    let web = format!("@ @f loop xclause\n@ |open\n@ {}\n", "w".repeat(90));
    scratch.write("bad.web", web).write("bad.tex", "old");
    let run = scratch.run("weave", &["bad"]);
    assert_eq!((run.status, &*scratch.text("bad.tex")), (Some(1), "old"));
    insta::assert_snapshot!(run.stderr);
}

#[test]
fn the_web_is_never_the_output() {
    let scratch = Scratch::new();
    scratch.write("a.web", "@ a\n");
    scratch.run("weave", &["a.web", "-", "a.web"]).refused("would replace an input");
    assert_eq!(scratch.text("a.web"), "@ a\n");
}
