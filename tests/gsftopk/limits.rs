//! Each limit is reached under a cap on memory and time, and leaves no font.

use super::ghostscript::{GS, stand_in};
use super::*;

fn capped(site: &Site, megabytes: u32, renderer: &str, rest: &str, dpi: &str) -> Run {
    let line = format!("--mapline=./tiny Tiny {rest}");
    let arguments = [renderer, "-q", "--dosnames", &line, "./tiny", dpi];
    let run = site.0.run_capped(megabytes, 20, "gsftopk", &arguments);
    assert_eq!(site.0.path("tiny.pk").exists(), run.status == Some(0), "{run:?}");
    run
}

#[test]
fn a_huge_font_or_glyph_is_refused_before_it_is_drawn() {
    let site = Site::new();
    for (instructions, dpi, reason) in [
        ("", "60000", "the limit is 8192"),
        ("1e9 SlantFont", DPI, "character 65 is too large"),
        ("100 ExtendFont", "59000", "character 65 is too large"),
    ] {
        let rest = format!("<./tiny.pfb \"{instructions}\"");
        let run = capped(&site, 100, "--builtin", &rest, dpi).failed();
        assert!(run.stderr.contains(reason), "{run:?}");
    }
}

#[test]
fn an_interpreter_that_never_stops_writing_is_stopped() {
    let site = Site::new();
    let flood = stand_in(&site, "exec cat /dev/zero");
    let run = capped(&site, 3000, flood, "", DPI).failed();
    assert!(run.stderr.contains("stopped after 1073741824 bytes"), "{run:?}");
    let run = capped(&site, 300, flood, "", DPI).failed();
    assert!(run.stderr.contains("memory"), "{run:?}");
}

#[test]
#[ignore = "needs Ghostscript"]
fn a_font_may_not_hoard_memory() {
    let site = Site::new();
    let hoard =
        |megabytes| format!("<./tiny.pfb \"/h [{megabytes} {{1000000 string}} repeat] def\"");
    let run = capped(&site, 2000, GS, &hoard(600), DPI).failed();
    assert!(run.stderr.contains("VMerror"), "{run:?}");
    capped(&site, 2000, GS, &hoard(50), DPI).ok();
}
