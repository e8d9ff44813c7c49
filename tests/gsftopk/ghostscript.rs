//! The driver in Ghostscript, and the command with stand-ins for it.

use std::os::unix::fs::PermissionsExt;

use super::*;

pub const GS: &str = "--interpreter=gs";

pub fn stand_in(site: &Site, script: &str) -> &'static str {
    site.0.write("fake", format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(site.0.path("fake"), PermissionsExt::from_mode(0o755)).unwrap();
    "--interpreter=./fake"
}

#[test]
fn the_interpreter_runs_safely_and_sees_no_name_among_its_arguments() {
    let site = Site::new();
    let fake = stand_in(&site, "echo \"$@\"; exit 3");
    let message = site.refusal(fake, "$(touch${IFS}x);`id` <tiny.pfb", DPI);
    assert!(
        message.starts_with(
            "gs: -q -dSAFER -K500000 -dNODISPLAY -dBATCH -dNOPAUSE -sSUBSTFONT=None -_\n"
        ),
        "{message}"
    );
    assert!(message.contains("terminated abnormally (exit status: 3)"), "{message}");
}

#[test]
fn a_short_or_forged_answer_makes_no_font() {
    let site = Site::new();
    for answer in ["", "#glyph 65 1 0 0 8 9", "#glyph 65 1 0 0 99999999999 99999999999"] {
        let fake = stand_in(&site, &format!("echo '{answer}'"));
        assert!(site.refusal(fake, "", DPI).contains("character 65 could not be rendered"));
    }
}

#[test]
fn a_silent_interpreter_is_stopped() {
    let site = Site::new();
    let arguments = [stand_in(&site, "exec sleep 60"), "tiny", DPI];
    let run = site.run_with(&[("GSFTOPK_TIMEOUT", "1")], &arguments).failed();
    assert!(run.stderr.contains("stopped after 1 s"), "{run:?}");
}

#[test]
#[ignore = "needs Ghostscript"]
fn every_format_is_drawn_as_the_builtin_renderer_draws_it() {
    let site = Site::new();
    for instructions in
        ["", "<back.enc \"Backwards ReEncodeFont -10 ObliqueSlant SlantFont .8 ExtendFont\""]
    {
        let expected = site.render("--builtin", &format!("{instructions} <tiny.pfb"), "600");
        for file in ["tiny.pfa", "tiny.pfb", "tiny.gsf", "tiny.ttf"] {
            let font = site.render(GS, &format!("{instructions} <{file}"), "600");
            assert!(agreement(&font, &expected) > 0.97, "{file} {instructions}");
        }
    }
}

#[test]
#[ignore = "needs Ghostscript"]
fn a_font_of_images_is_drawn_within_its_box() {
    let site = Site::new();
    let font = "/Tiny << /FontType 3 /FontMatrix [.1 0 0 .1 0 0] /FontBBox [0 0 4 1] \
        /Encoding StandardEncoding /BuildChar { pop pop 5 0 setcharwidth \
        4 1 true matrix {<90>} imagemask } >> definefont pop (hello) =";
    site.0.write("images.ps", font);
    assert_eq!(site.attempt(GS, "<images.ps", DPI).ok().stderr, "gs: hello\n");
    let picture = picture(&pk::read(&site.0.bytes("tiny.pk")).unwrap());
    assert!(picture.contains("dx 10, left 0, top 1\n##....##\n##....##\n"), "{picture}");
}

#[test]
#[ignore = "needs Ghostscript"]
fn a_map_line_cannot_touch_files_and_failures_leave_nothing() {
    let site = Site::new();
    site.0.write("cut.pfb", &fonts::pfb()[..400]);
    for (line, reason) in [
        ("<tiny.pfb \"(made) (w) file\"", "invalidfileaccess"),
        ("<tiny.pfb \"Unknown\"", "gs: Error: undefined in Unknown\nerror"),
        ("<tiny.pfb \"quit\"", "character 65 could not be rendered"),
        ("<tiny.pfb \"100000 ExtendFont\"", "character 65"),
        ("<tiny.pfb Mis)nam(ed", "font Mis)nam(ed is not defined"),
        ("<cut.pfb", "error"),
    ] {
        let message = site.refusal(GS, line, "600");
        assert!(message.contains(reason), "{line}: {message}");
    }
}
