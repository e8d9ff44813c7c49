//! Real fonts, beside TeX Live's `gsftopk`.

use super::*;

/// What follows the comment, less the padding.
fn after_comment(file: &[u8]) -> &[u8] {
    let end = file.iter().rposition(|&byte| byte != 246).unwrap();
    &file[3 + usize::from(file[2])..=end]
}

#[test]
#[ignore = "needs TeX Live and Ghostscript"]
fn ghostscript_gives_the_bytes_of_tex_live() {
    let mirrored = "--mapline=cmr10 CMR10 \"-1 ExtendFont\" <cmr10.pfb";
    let resident = "--mapline=ptmr8r Times-Roman \"TeXBase1Encoding ReEncodeFont\" <8r.enc";
    for case in [
        &["cmr10", "600"][..],
        &["cmex10", "72.27"],
        &["phvr8rn", "432.5"],
        &["ptmro8r", "2400.7"],
        &[mirrored, "cmr10", "300"],
        &[resident, "ptmr8r", "300"],
    ] {
        let (theirs, ours) = (Scratch::new(), Scratch::new());
        let expected = theirs.run_installed("gsftopk", case).ok().stdout;
        let said = ours.run("gsftopk", case).ok().stdout;
        assert!(said.lines().skip(1).eq(expected.lines().skip(1)), "{case:?}");
        assert_eq!(ours.names(), theirs.names());
        let [ours, theirs] = [ours, theirs].map(|scratch| scratch.bytes(&scratch.names()[0]));
        assert!(after_comment(&ours) == after_comment(&theirs), "{case:?}");
    }
}

#[test]
#[ignore = "needs TeX Live and Ghostscript"]
fn the_builtin_renderer_agrees_with_ghostscript() {
    let scratch = Scratch::new();
    for font in ["cmr10", "cmmi5", "ptmro8r", "phvr8rn"] {
        let [a, b] = ["--builtin", "--interpreter=gs"].map(|renderer| {
            scratch.run("gsftopk", &[renderer, font, "600"]).ok();
            pk::read(&scratch.bytes(&format!("{font}.600pk"))).unwrap()
        });
        assert!(agreement(&a, &b) > 0.97, "{font}");
    }
}

#[test]
#[ignore = "needs TeX Live, Ghostscript and the URW fonts"]
fn an_opentype_font_has_its_own_encoding() {
    let line = "--mapline=ptmr8r X </usr/share/fonts/opentype/urw-base35/C059-Roman.otf";
    let scratch = Scratch::new();
    let [a, b] = ["--builtin", "--interpreter=gs"].map(|renderer| {
        scratch.run("gsftopk", &[renderer, line, "ptmr8r", "100"]).ok();
        let font = pk::read(&scratch.bytes("ptmr8r.100pk")).unwrap();
        font.glyphs().map(|glyph| (glyph.code, glyph.dx)).collect::<Vec<_>>()
    });
    assert_eq!(a, b);
    assert!(a.iter().filter(|(_, dx)| dx.0 > 0).count() > 100);
}
