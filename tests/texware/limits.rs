//! Each limit is reached under a cap on memory and time.

use webware_texware::dvi::{Command, FontDefinition, Page, Postamble, Units, Writer};
use webware_texware::font::{Font, Glyph, Item};
use webware_texware::pk::{self, Packing};

use crate::common::Run;
use crate::{PK, fixtures};

/// A file with one page that holds `commands`, and whose postamble claims `stack_depth`.
pub fn dvi_file(stack_depth: u16, commands: &[u8]) -> Vec<u8> {
    let (mut writer, units) = (Writer::new(), Units::tex(1000));
    writer.write(Command::Preamble(units, b""));
    writer.write(Command::BeginPage(Page { counts: [0; 10], previous: -1 }));
    let front = [&writer.take(), commands].concat();
    writer.write(Command::EndPage);
    let (last_page, height, width, pages) = (15, 0, 0, 1);
    writer.write(Command::Postamble(Postamble {
        last_page,
        units,
        height,
        width,
        stack_depth,
        pages,
    }));
    writer.write(Command::End(front.len() as i32 + 1));
    [front, writer.take()].concat()
}

/// A font of one long packet, of `width` by `height` pixels.
fn pk_file(flag: u8, [width, height]: [i32; 2], pixels: &[u8]) -> Vec<u8> {
    let header = [28 + pixels.len() as i32, 65, 0, 0, 0, width, height, 0, 0];
    let header = header.map(i32::to_be_bytes).concat();
    [&[247, 89, 0][..], &[0; 16], &[flag | 7], &header, pixels, &[245]].concat()
}

/// Runs a command on `file`, which it must not convert to anything.
fn capped(line: &str, file: &[u8]) -> Run {
    let (folder, mut words) = (fixtures(), Vec::from_iter(line.split(' ')));
    words.push("./in.x");
    let before = folder.write("in.x", file).names();
    let run = folder.run_capped(100, 10, words[0], &words[1..]);
    assert_eq!(folder.names(), before);
    run
}

#[track_caller]
fn refused(line: &str, file: &[u8], message: &str) {
    let stderr = capped(line, file).failed().stderr;
    assert!(stderr.contains(message), "{stderr}");
}

#[test]
fn the_stack_is_as_deep_as_the_postamble_claims() {
    let nested = |depth| [vec![141; depth], vec![142; depth]].concat();
    let line = "dvitype -output-level=0";
    assert!(!capped(line, &dvi_file(65535, &nested(65535))).ok().stdout.contains('!'));
    capped(line, &dvi_file(0, &nested(100))).ok();
    for (claim, room) in [(0, 100), (65535, 65535)] {
        let listing = capped(line, &dvi_file(claim, &nested(room + 1))).failed().stdout;
        assert!(listing.contains(&format!("capacity exceeded (stack size={room})")));
    }
}

#[test]
fn the_number_of_fonts_is_limited() {
    let mut writer = Writer::new();
    for number in 0..=16384 {
        let (size, design_size, area, name) = (10 << 16, 10 << 16, b"./", b"blocks.tfm");
        writer.write(Command::DefineFont(FontDefinition {
            number,
            checksum: 0,
            size,
            design_size,
            area,
            name,
        }));
    }
    refused("dvitype -output-level=0", &dvi_file(0, &writer.take()), "(max fonts=16384)");
}

#[test]
fn a_special_far_past_the_end_is_named() {
    let length = [0x7f, 0xff, 0xff, 0xff, 0];
    refused("dvitype", &dvi_file(0, &[&[242], &length[..]].concat()), "byte 60: a special runs");
    refused("gftype -m", &[&[247, 131, 0, 242], &length[..]].concat(), "byte 8: a special runs");
    refused("pktype", &[&PK[..50], &[243], &length[..]].concat(), "a special runs");
}

#[test]
fn an_enormous_glyph_is_refused() {
    for flag in [0xe0, 0x10] {
        let file = pk_file(flag, [i32::MAX; 2], &[]);
        refused("pktogf", &file, "byte 19: character 65 is too large");
        refused("pktype --png out.png", &file, "byte 19: character 65");
    }
    refused("pktype", &pk_file(0xe0, [0, i32::MAX], &[]), "byte 19: character 65 claims");

    // One pixel, and another 2²⁴ rows down and 200 columns along.
    let strokes = [68, 0, 0, 0, 0, 0, 0, 1, 73, 255, 255, 255, 64, 200, 1, 69];
    let postamble = [&[248][..], &[0; 36], &[246], &[0; 10], &[249, 0, 0, 0, 19, 131], &[223; 4]];
    let file = [&[247, 131, 0][..], &strokes, &postamble.concat()].concat();
    refused("gftopk", &file, "byte 3: character 0 is too large");
    refused("gftype -i --png out.png", &file, "byte 3: character 0 is too large");
}

#[test]
fn a_small_font_cannot_unpack_to_an_enormous_one() {
    // A black column of 2³⁰ pixels, as one run.
    let file = pk_file(0xd8, [1, 1 << 30], &[0, 0, 0, 0x04, 0, 0, 0, 0x20]);
    assert_eq!(pk::read(&file).unwrap().glyphs().next().unwrap().bitmap.height(), 1 << 30);
    refused("pktogf", &file, "byte 19: the GF file would exceed 134217728 bytes");
}

#[test]
fn what_would_hang_or_crash_the_originals_is_named() {
    let mut cut = pk_file(0x10, [9, 9], &[]);
    cut.pop();
    for tool in ["pktype", "pktogf"] {
        refused(tool, &cut, "byte 19: character 65 has a run count that does not end");
    }
    refused(
        "pktype",
        &pk_file(0x10, [0, 9], &[0x11]),
        "byte 19: character 65 has rows but no width",
    );
}

#[test]
fn a_sheet_is_limited() {
    let font = Font { items: vec![Item::Glyph(Glyph::default()); 16385], ..Font::default() };
    refused("pktype --png out.png", &pk::write(&font, Packing::GfToPk), "at most 16384 glyphs");
}

#[test]
fn json_keeps_a_thousand_problems() {
    let listing = capped("dvitype --json -output-level=0", &dvi_file(0, &[250; 1500])).ok().stdout;
    assert_eq!(listing.matches("undefined command").count(), 1000);
    assert!(listing.contains("\"problem_count\":1500"));
}

#[test]
fn a_listing_needs_less_memory_than_its_input() {
    let special = [&[240, 0xff, 0xff][..], &[b' '; 0xffff]].concat();
    let folder = fixtures();
    folder.write("long.dvi", dvi_file(0, &special.repeat(400)));
    folder.run_capped(24, 10, "dvitype", &["-output-level=0", "-max-pages=0", "long"]).ok();
}

#[test]
fn a_font_too_long_to_hold_is_refused() {
    let folder = fixtures();
    std::fs::File::create(folder.path("long.gf")).unwrap().set_len((1 << 28) + 1).unwrap();
    let refusal = folder.run_capped(100, 10, "gftopk", &["long.gf"]).failed();
    assert!(refusal.stderr.contains("the limit is 268435456 bytes"));
}
