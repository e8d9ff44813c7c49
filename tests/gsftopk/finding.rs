//! Which maps, fonts and metrics are used.

use super::*;

fn knows(site: &Site, environment: &[(&str, &str)], font: &str) -> bool {
    let run = site.run_with(environment, &["-t", font]);
    assert_eq!((&*run.stdout, &*run.stderr), ("", ""));
    assert!(matches!(run.status, Some(0 | 1)), "{run:?}");
    run.status == Some(0)
}

#[test]
fn the_three_configuration_files_are_read_in_order() {
    let site = Site::new();
    for name in ["a", "b", "c", "d"] {
        site.0.write(&format!("conf/{name}.map"), format!("{name} X\n"));
    }
    let known = |more: &[(&str, &str)]| {
        let environment = [&[("TEXCONFIG", "conf")], more].concat();
        let fonts = ["tiny", "a", "b", "c", "d"].into_iter();
        Vec::from_iter(fonts.filter(|font| knows(&site, &environment, font))).join(" ")
    };
    assert_eq!(known(&[]), "tiny");
    site.0.write("conf/config.ps", "p +missing.map\np +a.map\n");
    assert_eq!(known(&[]), "tiny a");
    site.0.write("home/.dvipsrc", "p b.map\n");
    site.0.write("conf/config.gsftopk", "p +c.map\n");
    assert_eq!(known(&[]), "b c");
    site.0.write("rc", "p +d.map\n");
    assert_eq!(known(&[("DVIPSRC", "rc")]), "tiny a c d");
}

#[test]
fn a_map_file_or_a_map_line_replaces_the_configured_maps() {
    let site = Site::new();
    site.0.write("wide", b"\xff\xfet\0");
    site.0.write("maps/own", "other X\n");
    site.run_with(&[("TEXFONTMAPS", "/none")], &["--mapfile=maps/own", "-t", "other"]).ok();
    site.run(&["--mapfile=maps/own", "-t", "tiny"]).failed();
    site.run(&["--mapline=new X", "--test", "new"]).ok();
    for (arguments, message) in [
        (&["--mapfile=lost", "-t", "tiny"][..], "cannot read lost"),
        (&["--mapfile=wide", "-t", "t"], "wide is in UTF-16"),
        (&["--mapline=tinier X", "tiny", "72"], "does not match"),
        (&["--mapline=tiny", "--mapfile=x", "tiny", "72"], "cannot be used with"),
        (&["--mapline=other <tiny.pfb", "other", "72"], "Cannot find tfm file"),
        (&["tin", "72"], "Cannot find font tin in map file(s)."),
        (&["tiny"], "<DPI>"),
    ] {
        let run = site.run(arguments).failed();
        assert!(run.stderr.contains(message), "{run:?}");
    }
}

/// Each variable must serve alone, and must be heard before the ones after it.
fn in_order(site: &Site, variables: &[&str], folder: &str) {
    let arguments = ["--builtin", "tiny", DPI];
    site.run(&arguments).failed();
    for (index, &first) in variables.iter().enumerate() {
        let setting = |own, others| {
            let later = variables[index + 1..].iter().map(|&name| (name, others));
            Vec::from_iter(later.chain([(first, own), ("TEXFONTMAPS", ".")]))
        };
        site.run_with(&setting(folder, "/none"), &arguments).ok();
        site.run_with(&setting("/none", folder), &arguments).failed();
    }
}

#[test]
fn the_variables_for_metrics_have_their_order() {
    let site = Site::new();
    std::fs::remove_file(site.0.path("tiny.tfm")).unwrap();
    site.0.write("far/down/tiny.tfm", fonts::tfm());
    in_order(&site, &["GSFTOPKFONTS", "TFMFONTS", "TEXFONTS"], "far//");
}

#[test]
fn the_variables_for_fonts_have_their_order_and_outrank_the_h_line() {
    let site = Site::new();
    std::fs::remove_file(site.0.path("tiny.pfb")).unwrap();
    site.0.write("far/tiny.pfb", fonts::pfb());
    in_order(&site, &["GSFTOPKHEADERS", "TEXPSHEADERS", "PSHEADERS"], "far");
    site.0.write("config.ps", "H far\n");
    let arguments = ["--builtin", "tiny", DPI];
    site.run(&arguments).ok();
    site.run_with(&[("PSHEADERS", "/none")], &arguments).failed();
    site.run_with(&[("PSHEADERS", "/none:")], &arguments).ok();
}

#[test]
fn the_search_can_be_traced_and_the_version_asked() {
    let site = Site::new();
    let run = site.run(&["--debug=32", "-t", "tiny"]).ok();
    assert!(run.stderr.contains("kdebug:search result: ./psfonts.map"), "{run:?}");
    assert!(site.run(&["-v"]).ok().stdout.starts_with("gsftopk "));
    assert!(site.run(&["-h"]).ok().stdout.contains("gsftopk ptmr8r 600"));
}
