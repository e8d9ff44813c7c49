//! The installed TeX Live, found with no help from the environment.

use super::*;

fn bare() -> Vec<(String, String)> {
    let programs = std::env::var("TEXLIVE_BIN").map(|folder| ("PATH".into(), folder));
    programs.into_iter().chain([("HOME".into(), "/nobody".into())]).collect()
}

#[test]
#[ignore = "needs TeX Live"]
fn paths_and_variables_are_those_of_kpsewhich() {
    use Kind::*;
    for program in ["tex", "latex", "gsftopk"] {
        let (mut ours, _) = search(program, &bare());
        let theirs = |flag: &str| kpsewhich(&bare(), &["-progname", program, flag]).concat();
        for kind in [
            Tex,
            Mf,
            Web,
            Web2c,
            Tfm,
            Gf,
            Pk,
            Map,
            Enc,
            Type1,
            TrueType,
            OpenType,
            PsHeader,
            DvipsConfig,
        ] {
            let path = ours.path(kind).join(":".as_ref());
            let flag = format_flag(kind).replace("-format", "-show-path");
            assert_eq!(path.to_str().unwrap(), theirs(&flag));
        }
        for name in [
            "TEXMFVAR",
            "SELFAUTOPARENT",
            "shell_escape_commands",
            "parse_first_line",
            "error_line",
            "nothing",
        ] {
            let value = ours.variable(name).unwrap_or_default();
            assert_eq!(value.to_str().unwrap(), theirs(&format!("-var-value={name}")));
        }
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn a_sample_of_every_kind_of_file_is_found_alike() {
    let dist = kpsewhich(&bare(), &["-var-value=TEXMFDIST"]).concat();
    let listing = std::fs::read_to_string(format!("{dist}/ls-R")).unwrap();
    let kinds = [
        (".tex", Kind::Tex),
        (".sty", Kind::Tex),
        (".cfg", Kind::Tex),
        (".tfm", Kind::Tfm),
        (".pfb", Kind::Type1),
        (".enc", Kind::Enc),
        (".map", Kind::Map),
        (".tcx", Kind::Web2c),
        (".pro", Kind::PsHeader),
    ];
    let (mut ours, _) = search("latex", &bare());
    for (suffix, kind) in kinds {
        let all: Vec<_> = listing.lines().filter(|name| name.ends_with(suffix)).collect();
        let sample = all.iter().step_by(all.len() / 100 + 1);
        let mut names: Vec<_> = sample.flat_map(|n| [n, n.trim_end_matches(suffix)]).collect();
        names.push("circle10");
        let flag = format_flag(kind);
        let theirs = kpsewhich(&bare(), &[&["-progname=latex", &flag], &names[..]].concat());
        assert!(!theirs.is_empty(), "{suffix}");
        assert_eq!(strings(names.iter().filter_map(|name| ours.find_listed(name, kind))), theirs);
    }
}
