//! `gsftopk`, end to end.
#![cfg(all(unix, feature = "gsftopk"))]

mod builtin;
#[path = "../common/mod.rs"]
mod common;
mod finding;
mod fonts;
mod ghostscript;
mod limits;
mod texlive;

use std::collections::HashSet;
use std::fmt::Write;

use common::{Run, Scratch, ours};
use webware_texware::font::{Font, Glyph, Item};
use webware_texware::pk;

/// Twenty pixels to the em.
const DPI: &str = "144.54";

/// A folder with our font in every format, and no TeX Live in sight.
struct Site(Scratch);

impl Site {
    fn new() -> Self {
        let scratch = Scratch::new();
        scratch
            .write("tiny.tfm", fonts::tfm())
            .write("tiny.pfa", fonts::pfa())
            .write("tiny.pfb", fonts::pfb())
            .write("tiny.gsf", fonts::gsf())
            .write("tiny.ttf", fonts::ttf())
            .write("back.enc", fonts::encoding())
            .write("psfonts.map", "% Ours.\ntiny Tiny <tiny.pfb\n");
        Self(scratch)
    }

    fn run_with(&self, environment: &[(&str, &str)], arguments: &[&str]) -> Run {
        let mut command = self.0.command(ours("gsftopk"));
        command.env_clear().env("TEXMFCNF", "/none").env("HOME", self.0.path("home"));
        command.env("PATH", std::env::var_os("PATH").unwrap());
        Run::of(command.envs(environment.iter().copied()).args(arguments))
    }

    fn run(&self, arguments: &[&str]) -> Run {
        self.run_with(&[], arguments)
    }

    /// Runs `renderer` on the map line `tiny Tiny {rest}`.
    fn attempt(&self, renderer: &str, rest: &str, dpi: &str) -> Run {
        let line = format!("tiny Tiny {rest}");
        self.run(&[renderer, "-q", "--dosnames", "--mapline", &line, "tiny", dpi])
    }

    fn render(&self, renderer: &str, rest: &str, dpi: &str) -> Font {
        let run = self.attempt(renderer, rest, dpi).ok();
        assert_eq!((&*run.stdout, &*run.stderr), ("", ""));
        pk::read(&self.0.bytes("tiny.pk")).unwrap()
    }

    /// The message of a run that must fail, and must leave the folder as it was.
    fn refusal(&self, renderer: &str, rest: &str, dpi: &str) -> String {
        self.0.write("tiny.pk", "old");
        let before = self.0.names();
        let run = self.attempt(renderer, rest, dpi);
        assert_eq!(run.status, Some(1), "{rest}: {run:?}");
        assert_eq!((self.0.names(), self.0.text("tiny.pk")), (before, "old".into()));
        run.stderr
    }
}

fn ink(glyph: &Glyph) -> HashSet<(i32, i32)> {
    let bands = glyph.bitmap.bands();
    let rows = bands.flat_map(|(rows, spans)| (0..rows).map(move |_| spans));
    let pixels = rows.zip(0..).flat_map(|(spans, row)| {
        let columns = spans.iter().cloned().flatten();
        columns.map(move |x| (glyph.left + x as i32, glyph.top - row))
    });
    pixels.collect()
}

/// Of the pixels that either font inks, the part that both do. The widths must be equal.
fn agreement(a: &Font, b: &Font) -> f64 {
    let widths =
        |font: &Font| -> Vec<_> { font.glyphs().map(|g| (g.code, g.width, g.dx)).collect() };
    assert_eq!(widths(a), widths(b));
    let (mut both, mut either) = (0, 0);
    for (a, b) in a.glyphs().map(ink).zip(b.glyphs().map(ink)) {
        both += a.intersection(&b).count();
        either += a.union(&b).count();
    }
    both as f64 / either as f64
}

fn picture(font: &Font) -> String {
    let mut text = String::new();
    for item in &font.items {
        match item {
            Item::Glyph(glyph) => {
                let Glyph { code, left, top, .. } = *glyph;
                let (width, dx) = (glyph.width.0, f64::from(glyph.dx.0) / 65536.0);
                writeln!(text, "{code}: width {width}, dx {dx}, left {left}, top {top}").unwrap();
                let ink = ink(glyph);
                for y in (0..glyph.bitmap.height() as i32).map(|row| top - row) {
                    let columns = left..left + glyph.bitmap.width() as i32;
                    text.extend(columns.map(|x| if ink.contains(&(x, y)) { '#' } else { '.' }));
                    text.push('\n');
                }
            }
            Item::Special(special) => writeln!(text, "{}", special.text().escape_ascii()).unwrap(),
            Item::Number(number) => writeln!(text, "{number:?}").unwrap(),
        }
    }
    text
}
