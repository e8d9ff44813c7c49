//! Every byte of every fixture is damaged in turn. Nothing may panic, JSON must stay well formed,
//! and the snapshots record each kind of diagnosis that results.

use std::collections::BTreeSet;
use std::io::{Cursor, sink};

use serde_json::Value;
use webware_texware::dvitype::{self, Level};
use webware_texware::listing::{Error, Style};
use webware_texware::{convert, gf, gftype, pk, pktype, tfm};

use crate::{DVI, GF, PK, TFM, altered};

/// The file cut at each byte, and with each byte changed a little, or to each of `bytes`.
pub fn variants(file: &[u8], bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..file.len()).flat_map(move |at| {
        let bytes = bytes.iter().copied().chain([file[at] ^ 1]);
        bytes.map(move |byte| altered(file, at, &[byte])).chain([file[..at].to_vec()])
    })
}

#[derive(Default)]
struct Diagnoses(BTreeSet<String>);

impl Diagnoses {
    /// Notes a message with `N` for each number, and without the name of any font.
    fn add(&mut self, message: &str) {
        let message = message.replace(|c: char| c.is_ascii_digit(), "\0").replace("-\0", "\0");
        let mut kind: Vec<char> = message.split(" in font ").next().unwrap().chars().collect();
        kind.dedup_by(|a, b| (*a, *b) == ('\0', '\0'));
        self.0.insert(String::from_iter(kind).replace('\0', "N"));
    }

    /// Runs a validator in both styles, which must end alike.
    fn listing(&mut self, list: impl Fn(Style, &mut Vec<u8>) -> Result<(), Error>) {
        let mut json = Vec::new();
        let [text, ended] = [list(Style::Text, &mut Vec::new()), list(Style::Json, &mut json)];
        let json: Value = serde_json::from_slice(&json).unwrap();
        assert_eq!(json["error"].is_null(), ended.is_ok());
        assert_eq!(text.is_ok(), ended.is_ok());
        for problem in json["problems"].as_array().unwrap().iter().chain([&json["error"]]) {
            problem["message"].as_str().inspect(|message| self.add(message));
        }
    }

    fn dvitype(&mut self, dvi: &[u8], tfm: &[u8], level: Level, start: &str) {
        self.listing(|style, sink| {
            let mut options = dvitype::Options::default();
            (options.style, options.level, options.start) = (style, level, start.parse().unwrap());
            let metrics = |name: &str| (name == "blocks").then(|| tfm.to_vec());
            dvitype::list(Cursor::new(dvi), &options, metrics, sink)
        });
    }

    fn text(self) -> String {
        Vec::from_iter(self.0).join("\n")
    }
}

#[test]
fn a_damaged_dvi_file() {
    let mut seen = Diagnoses::default();
    for file in variants(DVI, &[0, 127, 247, 250]) {
        seen.dvitype(&file, TFM, Level::Errors, "2");
    }
    for file in variants(DVI, &[0, 139, 142, 146, 248]).step_by(2) {
        seen.dvitype(&file, TFM, Level::Works, "*");
    }
    insta::assert_snapshot!(seen.text());
}

#[test]
fn a_damaged_tfm_file() {
    let (mut seen, mut by_tex) = (Diagnoses::default(), Diagnoses::default());
    for file in variants(TFM, &[0, 200]) {
        tfm::Metrics::read(&file).err().inspect(|fault| by_tex.add(fault.message()));
    }
    for at in (0..32).chain(836..844) {
        seen.dvitype(DVI, &altered(TFM, at, &[200]), Level::Errors, "*");
    }
    insta::assert_snapshot!(format!("{}\n\n{}", by_tex.text(), seen.text()));
}

#[test]
fn a_damaged_gf_file() {
    let (mut listed, mut converted) = (Diagnoses::default(), Diagnoses::default());
    for file in variants(GF, &[0, 68, 73, 247, 249]) {
        listed.listing(|style, sink| {
            let mut options = gftype::Options::default();
            (options.style, options.images, options.max_rows) = (style, true, 30);
            gftype::list(Cursor::new(&file), &options, sink)
        });
        if let Err(fault) = convert::gf_to_pk(&file, &mut String::new()) {
            converted.add(fault.message());
        }
    }
    insta::assert_snapshot!(format!("{}\n\n{}", listed.text(), converted.text()));
}

#[test]
fn a_damaged_pk_file() {
    let (mut listed, mut converted) = (Diagnoses::default(), Diagnoses::default());
    for file in variants(PK, &[0, 7, 231, 247, 255]) {
        listed.listing(|style, sink| {
            let mut options = pktype::Options::default();
            options.style = style;
            pktype::list(Cursor::new(&file), &options, sink)
        });
        if let Err(fault) = convert::pk_to_gf(&file, &mut String::new()) {
            assert!(pk::read(&file).is_err());
            converted.add(fault.message());
        }
    }
    insta::assert_snapshot!(format!("{}\n\n{}", listed.text(), converted.text()));
}

/// The file with several numbers replaced, mostly by extreme ones.
fn wrecked(file: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    (0..random.u8(2..7)).fold(file.to_vec(), |file, _| {
        let any = random.i32(..);
        let number = [i32::MIN, i32::MAX, -1, 0, any, any][random.usize(..6)].to_be_bytes();
        let at = random.usize(..file.len() - 4);
        altered(&file, at, &number[..random.usize(1..=4)])
    })
}

#[test]
fn no_arithmetic_overflows_on_extreme_numbers() {
    let (mut random, mut converted) = (fastrand::Rng::with_seed(1984), 0);
    for case in 0..1000 {
        let [dvi, tfm, generic, packed] = [DVI, TFM, GF, PK].map(|it| wrecked(it, &mut random));
        let mut options = dvitype::Options::default();
        options.level = [Level::Verbose, Level::Works][case % 2];
        let metrics = |_: &str| Some([&tfm, TFM][case / 2 % 2].to_vec());
        let _ = dvitype::list(Cursor::new(dvi), &options, metrics, sink());

        let mut options = gftype::Options::default();
        (options.images, options.max_rows, options.max_cols) = (true, 40, 40);
        let _ = gftype::list(Cursor::new(&generic), &options, sink());
        let _ = pktype::list(Cursor::new(&packed), &Default::default(), sink());
        let _ = convert::pk_to_gf(&packed, &mut String::new());
        if let Ok(font) = gf::read(&generic) {
            let again = pk::read(&pk::write(&font, Default::default())).unwrap();
            assert!(again.glyphs().eq(font.glyphs()));
            converted += 1;
        }
    }
    assert!(converted > 0);
}
