//! Arguments, the environment, and the files that the commands read and write.

use std::io::{Read, Write};
use std::process::Stdio;

use crate::common::{Run, Scratch, ours};
use crate::limits::dvi_file;
use crate::{DVI, GF, PK, TFM, altered, body, fixtures, run};

#[test]
fn each_command_has_help_with_an_example_and_a_version() {
    let folder = Scratch::new();
    for name in ["dvitype", "gftype", "gftopk", "pktype", "pktogf"] {
        let help = folder.run(name, &["-help"]).ok().stdout;
        assert!(help.contains(&format!("Example:\n  {name} ")), "{help}");
        assert!(folder.run(name, &["--version"]).ok().stdout.starts_with(name));
        assert!(folder.run(name, &[]).failed().stderr.contains("Usage"));
        assert!(folder.run(name, &["absent"]).failed().stderr.contains("absent"));
    }
    assert_eq!(folder.names(), [""; 0]);
}

#[test]
fn a_bad_option_is_named() {
    for (option, message) in [
        ("-output-level=5", "must be >= 0 and <= 4"),
        ("-page-start=one", "must be numeric or *"),
        ("-page-start=1.2.3.4.5.6.7.8.9.0.1", "More than ten count registers"),
        ("-dpi=nan", "expected a number"),
        ("-max-pages=-1", "--max-pages"),
    ] {
        let refusal = fixtures().run("dvitype", &[option, "pages"]).failed();
        assert!(refusal.stderr.contains(message), "{}", refusal.stderr);
    }
}

#[test]
fn a_conversion_is_silent_and_lands_in_the_current_folder() {
    let folder = Scratch::new();
    folder.write("far/a.144gf", GF).write("far/b", PK);
    assert_eq!(run(&folder, "gftopk far/a.144gf").ok().stdout, "");
    assert_eq!(folder.bytes("a.144pk"), PK);
    assert!(run(&folder, "pktogf -v far/b").ok().stdout.contains("240 bytes unpacked"));
    assert!(run(&folder, "gftopk -v bgf").ok().stdout.contains("packed to 240 bytes"));
    assert_eq!(folder.bytes("bpk"), PK);
}

#[test]
fn a_failed_conversion_leaves_the_old_font() {
    let folder = Scratch::new();
    folder.write("bad.gf", altered(GF, 200, &[250; 8])).write("bad.pk", &PK[..200]);
    run(&folder, "gftopk bad.gf").failed();
    run(&folder, "pktogf bad.pk").failed();
    assert!(run(&folder, "pktogf bad.pk absent/a.gf").failed().stderr.contains("no such folder"));
    run(&folder, "pktogf bad.pk new.gf").failed();
    assert_eq!(folder.names(), ["bad.gf", "bad.pk"]);
    assert_eq!((folder.bytes("bad.gf").len(), folder.bytes("bad.pk").len()), (GF.len(), 200));
}

#[test]
fn no_output_replaces_the_input() {
    let folder = fixtures();
    for line in ["gftopk", "gftype", "gftype --png"] {
        let refusal = run(&folder, &format!("{line} ./blocks.144gf blocks.144gf")).failed();
        assert!(refusal.stderr.contains("is the input"));
    }
    assert_eq!(folder.bytes("blocks.144gf"), GF);
}

#[test]
fn fonts_are_found_along_their_paths() {
    let folder = Scratch::new();
    folder.write("pages.dvi", DVI).write("fonts/deep/blocks.tfm", TFM);
    folder.write("fonts/deep/a.144gf", GF).write("fonts/deep/b.144pk", PK);
    for (name, file, own) in [
        ("dvitype", "pages", "TFMFONTS"),
        ("gftype", "a.144gf", "GFFONTS"),
        ("gftopk", "a.144gf", "GFFONTS"),
        ("pktype", "b.144pk", "PKFONTS"),
        ("pktogf", "b.144pk", "PKFONTS"),
    ] {
        let finds = |variables: &[(&str, &str)]| {
            let mut command = folder.command(ours(name));
            let run = Run::of(command.arg(file).env_clear().envs(variables.iter().copied()));
            run.status == Some(0) && !run.stdout.contains("not loaded")
        };
        assert!(finds(&[("TEXFONTS", "fonts//")]), "{name}");
        assert!(finds(&[(own, "fonts/deep"), ("TEXFONTS", "none")]), "{name}");
        assert!(!finds(&[(own, "none"), ("TEXFONTS", "fonts//")]), "{name}");
    }
}

#[test]
fn gftype_writes_to_a_file_even_what_it_finds_wrong() {
    let folder = fixtures();
    let listing = run(&folder, "gftype -m blocks.144gf").ok().stdout;
    assert_eq!(run(&folder, "gftype -m blocks.144gf list").ok().stdout, "");
    assert_eq!(folder.text("list"), listing);
    folder.write("cut.gf", &GF[..100]);
    run(&folder, "gftype cut.gf list").failed();
    assert!(folder.text("list").ends_with("beginning of char 72"));
}

#[test]
fn gftype_takes_its_sizes_from_the_environment() {
    let folder = fixtures();
    let mut command = folder.command(ours("gftype"));
    command.args(["-i", "-m", "blocks.144gf"]);
    let listing =
        Run::of(command.envs([("max_cols_gftype", "2"), ("max_rows", "1"), ("line_length", "1")]));
    assert!(listing.stdout.contains("xxx 'block\ns'"));
    assert!(listing.stdout.contains("coordinates\n**\n**\n.<--"));
    assert!(listing.stdout.contains("too large to be displayed"));
}

#[test]
fn both_formats_draw_the_same_sheet() {
    let folder = fixtures();
    run(&folder, "gftype --png gf.png blocks.144gf").ok();
    run(&folder, "pktype blocks.144pk --json --png=pk.png").ok();
    let sheet = folder.bytes("gf.png");
    assert_eq!(sheet, folder.bytes("pk.png"));
    // Eight cells, each for 299 by 18 pixels with margins and a label.
    assert_eq!(sheet[16..24], [8 * 307u32, 38].map(u32::to_be_bytes).concat());
}

#[cfg(unix)]
#[test]
fn a_pipe_is_as_good_as_a_file() {
    let folder = fixtures();
    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(DVI).unwrap();
    drop(writer);
    let piped = Run::of(folder.command(ours("dvitype")).arg("/dev/stdin").stdin(reader)).ok();
    assert_eq!(body(&piped), body(&run(&folder, "dvitype pages")));
}

#[test]
fn a_closed_pipe_ends_a_listing_quietly() {
    let folder = fixtures();
    folder.write("long.dvi", dvi_file(0, &[138; 100_000]));
    folder.write("long.gf", [&[247, 131, 0][..], &[244; 100_000]].concat());
    folder.write("long.pk", [PK, &[246; 100_000]].concat());
    for words in [&["dvitype", "long"][..], &["gftype", "-m", "long.gf"], &["pktype", "long.pk"]] {
        let mut command = folder.command(ours(words[0]));
        command.args(&words[1..]).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 8]).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), ended.stderr), (Some(0), vec![]), "{words:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = fixtures();
    let full = std::fs::File::create("/dev/full").unwrap();
    let listing = Run::of(folder.command(ours("dvitype")).arg("pages").stdout(full));
    for failed in [
        listing,
        run(&folder, "gftype blocks.144gf /dev/full"),
        run(&folder, "gftopk blocks.144gf /dev/full"),
    ] {
        assert!(failed.failed().stderr.contains("No space left"));
    }
}

#[test]
fn the_extension_is_supplied_even_after_a_dot() {
    let folder = fixtures();
    folder.write("paper.v2.dvi", DVI);
    assert_eq!(run(&folder, "dvitype paper.v2").ok().stdout, run(&folder, "dvitype pages").stdout);
    folder.write("paper.v2", "other");
    assert!(run(&folder, "dvitype paper.v2").failed().stderr.contains("Bad DVI file"));
}
