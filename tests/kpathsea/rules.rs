//! One table of cases, checked against its expected answers and against `kpsewhich`.

use super::*;

const CNF: &str = r"% A small installation.
TEXMF = {~/texmf,$ROOT/open,!!$ROOT/dist}
TEXMFDBS = $ROOT/open;!!$ROOT/dist
TEXINPUTS.latex = $TEXMF/tex/{latex,\
generic}//  % continued
TEXINPUTS = $TEXMF/tex/{$progname,generic}//
TFMFONTS = $TEXMF/fonts//tfm
TEXFONTMAPS $TEXMF/map
texmf_casefold_search = 1
try_std_extension_first = t
";

fn installation() -> Scratch {
    let scratch = Scratch::new();
    let files = "home/texmf/tex/generic/deep/er/mine.tex home/texmf/tex/generic/.git/hidden.tex \
        home/texmf/tex/generic/Mixed.tex home/texmf/tex/generic/both.tex \
        open/tex/generic/unlisted.tex open/tex/generic/listed.tex \
        dist/tex/latex/base/both.tex dist/tex/generic/both.tex dist/tex/generic/secret.tex \
        dist/tex/generic/short.tex dist/tex/generic/v.2 dist/tex/generic/v.2.tex \
        dist/fonts/a/tfm/real.tfm dist/fonts/a/tfm/below/low.tfm dist/tex/generic/bare \
        extra/both.tex extra/real.tfm other/both.tex other/real.tfm";
    for file in files.split_whitespace() {
        scratch.write(file, "");
    }
    let listing = "% ls-R\n./tex/latex/base:\nboth.tex\n\n./tex/generic:\nboth.tex\ngone.tex\n\
        short.tex\nv.2\nv.2.tex\nbare\n\n./fonts/a/tfm:\nreal.tfm\n\n./fonts/a/tfm/below:\n\
        low.tfm\n\n./map:\ntexfonts.map\nmore.map\n";
    scratch
        .write("cnf/texmf.cnf", CNF)
        .write("local/texmf.cnf", "TFMFONTS = $ROOT/other\n")
        .write("dist/ls-R", listing)
        .write("dist/aliases", "% real, alias\nshort.tex longer.tex\n")
        .write("open/ls-R", "./tex/generic:\nlisted.tex\n")
        .write("dist/map/texfonts.map", "real old % x\ninclude more.map\n")
        .write("dist/map/more.map", "@c x\nreal.tfm older.tfm\n");
    scratch
}

/// The program, further variables, the name and the answer.
#[rustfmt::skip]
const CASES: &[(&str, &str, Kind, &str, &str)] = &[
    ("tex", "", Kind::Tex, "mine", "home/texmf/tex/generic/deep/er/mine.tex"),
    ("tex", "", Kind::Tex, "er/mine", "home/texmf/tex/generic/deep/er/mine.tex"),
    ("tex", "", Kind::Tex, "~/texmf/tex/generic/both", "home/texmf/tex/generic/both.tex"),
    ("tex", "", Kind::Tex, "$ROOT/extra/BOTH", "extra/both.tex"),
    ("tex", "", Kind::Tex, "hidden", ""),
    ("tex", "", Kind::Tex, "mixed", "home/texmf/tex/generic/Mixed.tex"),
    ("tex", "texmf_casefold_search=0", Kind::Tex, "mixed", ""),
    ("tex", "", Kind::Tex, "listed", "open/tex/generic/listed.tex"),
    ("tex", "", Kind::Tex, "unlisted.tex", "open/tex/generic/unlisted.tex"),
    ("tex", "", Kind::Tex, "unlisted", ""),
    ("tex", "", Kind::Tex, "secret.tex", ""),
    ("tex", "", Kind::Tex, "gone", ""),
    ("tex", "", Kind::Tex, "bare", "dist/tex/generic/bare"),
    ("tex", "", Kind::Tex, "longer", "dist/tex/generic/short.tex"),
    ("tex", "", Kind::Tex, "v.2", "dist/tex/generic/v.2.tex"),
    ("tex", "try_std_extension_first=f", Kind::Tex, "v.2", "dist/tex/generic/v.2"),
    ("tex", "", Kind::Tex, "both", "home/texmf/tex/generic/both.tex"),
    ("latex", "", Kind::Tex, "both", "dist/tex/latex/base/both.tex"),
    ("latex", "", Kind::Tex, "base/both", "dist/tex/latex/base/both.tex"),
    ("latex", "", Kind::Tex, "ase/both", ""),
    ("latex", "TEXINPUTS=@/extra", Kind::Tex, "both", "extra/both.tex"),
    ("latex", "TEXINPUTS=@/extra", Kind::Tex, "mine", ""),
    ("latex", "TEXINPUTS=:@/extra", Kind::Tex, "both", "dist/tex/latex/base/both.tex"),
    ("latex", "TEXINPUTS=@/no::@/extra", Kind::Tex, "both", "dist/tex/latex/base/both.tex"),
    ("latex", "TEXINPUTS=@/extra;", Kind::Tex, "short", "dist/tex/generic/short.tex"),
    ("latex", "TEXINPUTS=@/extra TEXINPUTS_latex=@/other", Kind::Tex, "both", "other/both.tex"),
    ("tex", "TEXINPUTS.tex=@/extra TEXINPUTS_tex=@/other", Kind::Tex, "both", "extra/both.tex"),
    ("tex", "TEXINPUTS=extra KPSE_DOT=@/.", Kind::Tex, "both", "./extra/both.tex"),
    ("tex", "", Kind::Tfm, "real", "dist/fonts/a/tfm/real.tfm"),
    ("tex", "", Kind::Tfm, "low", ""),
    ("tex", "", Kind::Tfm, "old", "dist/fonts/a/tfm/real.tfm"),
    ("tex", "", Kind::Tfm, "older", "dist/fonts/a/tfm/real.tfm"),
    ("dvitype", "TEXFONTS=@/extra", Kind::Tfm, "real", "extra/real.tfm"),
    ("dvitype", "TEXFONTS=@/extra TFMFONTS=@/other", Kind::Tfm, "real", "other/real.tfm"),
    ("tex", "TEXMFCNF=@/local:@/cnf", Kind::Tfm, "real", "other/real.tfm"),
];

fn settings(scratch: &Scratch, more: &str) -> Vec<(String, String)> {
    let mut settings = environment(scratch, &format!("TEXMFCNF=@/cnf HOME=@/home {more}"));
    let root = scratch.path("x").parent().unwrap().display().to_string();
    settings.push(("ROOT".into(), root));
    settings
}

#[test]
fn each_rule_finds_its_file() {
    let scratch = installation();
    for &(program, more, kind, name, answer) in CASES {
        let (mut search, messages) = search(program, &settings(&scratch, more));
        let expected = (!answer.is_empty()).then(|| scratch.path(answer));
        assert_eq!(search.find(name, kind), expected, "{program} {more} {name}");
        assert_eq!(*messages.lock().unwrap(), [""; 0]);
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn kpsewhich_follows_the_same_rules() {
    let scratch = installation();
    for &(program, more, kind, name, _) in CASES {
        let settings = settings(&scratch, more);
        let theirs = |how| {
            let arguments = ["-progname", program, &format_flag(kind), how, name];
            kpsewhich(&settings, &arguments)
        };
        let (mut ours, case) = (search(program, &settings).0, (program, more, name));
        assert_eq!(strings(ours.find(name, kind)), theirs("-must-exist"), "{case:?}");
        assert_eq!(strings(ours.find_listed(name, kind)), theirs("--"), "{case:?}");
        if ours.find_listed(name, kind).is_some() {
            assert_eq!(strings(ours.find_all(name, kind)), theirs("-all"), "{case:?}");
        }
    }
}

#[test]
fn nothing_is_read_until_an_answer_depends_on_it() {
    let scratch = installation();
    let (mut search, messages) = search("tex", &settings(&scratch, "KPATHSEA_DEBUG=4"));
    assert!(search.find(scratch.path("extra/real.tfm"), Kind::Tfm).is_some());
    assert_eq!(*messages.lock().unwrap(), [""; 0]);
    search.set_variable("TEXINPUTS", "$TEXMF/tex//");
    search.find("listed", Kind::Tex).unwrap();
    let read = messages.lock().unwrap().join("\n");
    assert!(read.contains("open/ls-R") && !read.contains("dist/ls-R"), "{read}");
    assert_eq!(search.files_read(), [scratch.path("cnf/texmf.cnf")]);
}

#[test]
fn settings_may_change_between_searches() {
    let scratch = installation();
    let (mut search, _) = search("tex", &settings(&scratch, "DVIFONTS=@/extra"));
    let first = search.find("both", Kind::Tex);
    search.set_program("latex");
    assert_ne!(search.find("both", Kind::Tex), first);
    search.configure(b"TEXINPUTS = $ROOT/other");
    assert_eq!(search.find("both", Kind::Tex), Some(scratch.path("other/both.tex")));
    search.set_configured_path(Kind::Tfm, scratch.path("other"));
    assert_eq!(search.find("real", Kind::Tfm), Some(scratch.path("other/real.tfm")));
    search.set_prefix("DVI");
    assert_eq!(search.find("real", Kind::Tfm), Some(scratch.path("extra/real.tfm")));
}

#[test]
fn without_an_installation_the_current_folder_serves() {
    let scratch = Scratch::new();
    let settings = environment(&scratch, "TEXMFCNF=@/none TEXFONTS=/fonts:");
    let (mut search, messages) = search("tex", &settings);
    assert_eq!(search.path(Kind::Tfm), ["/fonts", "."]);
    assert_eq!(strings(search.find("Cargo.toml", Kind::Tex)), ["./Cargo.toml"]);
    assert_eq!(*messages.lock().unwrap(), [""; 0]);
}

#[test]
fn an_installation_is_found_from_its_programs() {
    let scratch = Scratch::new();
    scratch
        .write("tl/2030/bin/arch/kpsewhich", "")
        .write("tl/2030/texmf.cnf", "A = local\n")
        .write("tl/2030/texmf-dist/web2c/texmf.cnf", "A = dist\nB = $SELFAUTOPARENT/b\n")
        .write("links/other", "");
    let program = scratch.path("tl/2030/bin/arch/kpsewhich");
    std::os::unix::fs::symlink(program, scratch.path("links/kpsewhich")).unwrap();
    let (search, _) = search("tex", &environment(&scratch, "PATH=@/none:@/links"));
    assert_eq!(search.variable("A").unwrap(), "local");
    let year = scratch.path("tl/2030").canonicalize().unwrap();
    assert_eq!(search.variable("B").unwrap(), year.join("b"));
}
