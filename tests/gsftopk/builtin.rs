//! The built-in renderer.

use webware_texware::gsftopk::{Job, MapLine};
use webware_texware::tfm::Metrics;

use super::*;

#[test]
fn every_format_gives_the_same_font() {
    let site = Site::new();
    let font = site.render("--builtin", "<tiny.pfb", DPI);
    insta::assert_snapshot!("upright", picture(&font));
    let header = &font.header;
    assert_eq!((header.checksum, header.design_size.0), (0x1234_5678, 10 << 20));
    assert_eq!((header.horizontal.0, header.vertical.0), (2 << 16, 2 << 16));
    for file in ["<tiny.pfa", "<tiny.ttf"] {
        assert_eq!(picture(&site.render("--builtin", file, DPI)), picture(&font));
    }
}

#[test]
fn a_map_line_re_encodes_slants_and_extends() {
    let line = "\"Backwards ReEncodeFont .3 SlantFont 2 ExtendFont\" <[back.enc";
    for file in ["tiny.pfb", "tiny.ttf"] {
        let font = Site::new().render("--builtin", &format!("{line} <{file}"), DPI);
        insta::allow_duplicates!(insta::assert_snapshot!("altered", picture(&font)));
    }
}

#[test]
fn it_serves_where_ghostscript_is_missing() {
    let site = Site::new();
    let run = site.run_with(&[("PATH", "/none")], &["tiny", DPI]).ok();
    assert!(run.stdout.ends_with("\n[65] [66] [67] [68]\n"), "{run:?}");
    assert_eq!(pk::read(&site.0.bytes("tiny.145pk")).unwrap().glyphs().count(), 4);
    assert!(site.refusal("-i/none/gs", "<tiny.pfb", DPI).contains("/none/gs"));
}

#[test]
fn what_it_cannot_do_is_refused_with_a_reason() {
    let site = Site::new();
    site.0.write("cut.pfb", &fonts::pfb()[..400]);
    for (line, dpi, reason) in [
        ("", DPI, "the map line names no font file for Tiny"),
        ("<back.enc \"Unknown\"", DPI, "install Ghostscript"),
        ("<tiny.gsf", DPI, "tiny.gsf: this font is a PostScript program"),
        ("<cut.pfb", DPI, "cut.pfb: the font is damaged"),
        ("<none.pfb", DPI, "Cannot find font file none.pfb"),
        ("<tiny.pfb \"Unknown ReEncodeFont\"", DPI, "cannot follow `Unknown`"),
        ("<tiny.pfb", "inf", "the limit is 8192"),
        ("<tiny.pfb", "0", "positive number"),
    ] {
        let message = site.refusal("--builtin", line, dpi);
        assert!(message.contains(reason), "{line}: {message}");
    }
}

#[test]
fn damaged_fonts_are_rendered_or_refused_but_never_crash() {
    let mut random = fastrand::Rng::with_seed(5);
    let line = MapLine::find(b"tiny <font", b"tiny").unwrap();
    let metrics = Metrics::read(&fonts::tfm()).unwrap();
    for good in [fonts::pfb(), fonts::pfa(), fonts::ttf()] {
        let mut outcomes = HashSet::new();
        for _ in 0..300 {
            let mut bad = good.clone();
            bad[random.usize(..good.len())] = random.u8(..);
            let job = Job::new(line.clone(), vec![bad], metrics.clone(), 72.0).unwrap();
            outcomes.insert(job.builtin().map(|file| pk::read(&file).unwrap()).is_ok());
        }
        assert_eq!(outcomes.len(), 2);
    }
}
