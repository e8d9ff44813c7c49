//! What is written is read back, for fonts and pages that nobody would design.

use std::collections::BTreeSet;
use std::io::Cursor;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use webware_texware::dvi::{
    self, Axis, Command, FontDefinition, Page, Postamble, Register, Rule, Units,
};
use webware_texware::font::{Bitmap, Font, Glyph, Header, Item, Special};
use webware_texware::pk::Packing;
use webware_texware::{FixWord, Scaled, convert, gf, gftype, pk, pktype};

/// Numbers of every magnitude, so that each width of operand is used.
fn number() -> impl Strategy<Value = i32> {
    (any::<i32>(), 0..32).prop_map(|(number, shift)| number >> shift)
}

/// A command of the given kind, with as many of the operands as it needs.
fn command<'a>(kind: u8, n: &[i32; 11], text: &'a [u8]) -> Command<'a> {
    let [a, b, c, d, ..] = *n;
    let register = [Register::W, Register::X, Register::Y, Register::Z][b as usize % 4];
    let units = Units { numerator: n[4], denominator: n[5], magnification: n[6] };
    let short = &text[..text.len().min(255)];
    let (area, name) = short.split_at(short.len() / 3);
    let (checksum, stack_depth, pages) = (d as u32, d as u16, n[7] as u16);
    match kind {
        0 => Command::Set(a),
        1 => Command::Put(a),
        2 => Command::SetRule(Rule { height: a, width: b }),
        3 => Command::PutRule(Rule { height: a, width: b }),
        4 => Command::Move([Axis::Right, Axis::Down][b as usize % 2], a),
        5 => Command::Store(register, a),
        6 => Command::Repeat(register),
        7 => Command::Font(a),
        8 => Command::DefineFont(FontDefinition {
            number: a,
            checksum,
            size: b,
            design_size: c,
            area,
            name,
        }),
        9 => Command::Special(text),
        10 => Command::Preamble(units, short),
        11 => Command::BeginPage(Page { counts: *n.first_chunk().unwrap(), previous: n[10] }),
        12 => Command::Postamble(Postamble {
            last_page: a,
            units,
            height: b,
            width: c,
            stack_depth,
            pages,
        }),
        _ => [Command::Push, Command::Pop, Command::Nop, Command::EndPage][b as usize % 4],
    }
}

/// A small random pattern, with each of its rows and columns stretched.
fn bitmap() -> impl Strategy<Value = Bitmap> {
    let stretches = || vec(select(&[1, 1, 1, 1, 1, 1, 2, 3, 14, 70, 260][..]), 0..7);
    (stretches(), stretches(), any::<u64>()).prop_map(|(across, down, pattern)| {
        let [xs, ys] = [across, down].map(|stretches| {
            let cells = stretches.into_iter().enumerate();
            Vec::from_iter(cells.flat_map(|(cell, length)| vec![cell; length]))
        });
        let black = |x: u32, y: u32| pattern >> (8 * ys[y as usize] + xs[x as usize]) & 1 == 1;
        Bitmap::from_fn(xs.len() as u32, ys.len() as u32, black).unwrap()
    })
}

/// Glyphs whose codes differ modulo 256, since GF gives equal ones a single width.
pub fn font() -> impl Strategy<Value = Font> {
    let offset = || prop_oneof![3 => -5..40, 1 => -300..300, 1 => -70_000..70_000];
    let unusual = || prop_oneof![5 => Just(0), 1 => number()];
    let glyph = (bitmap(), offset(), offset(), offset(), unusual(), unusual(), number());
    (vec(glyph, 0..5), number(), "[a-z]{0,9}").prop_map(|(glyphs, number, text)| {
        let mut items =
            vec![Item::Special(Special::new(text.repeat(40))), Item::Number(Scaled(number))];
        for (code, (bitmap, left, top, dx, dy, extension, width)) in (0..).zip(glyphs) {
            let (code, dx, dy) = (extension << 8 | code, Scaled(dx << 16), Scaled(dy));
            let width = FixWord(width.abs() >> 6);
            items.push(Item::Glyph(Glyph { code, width, dx, dy, left, top, bitmap }));
        }
        let (horizontal, vertical) = (Scaled::ONE, Scaled::ONE);
        let (comment, design_size, checksum) = (text.into(), FixWord(10 << 20), number as u32);
        Font { header: Header { comment, design_size, checksum, horizontal, vertical }, items }
    })
}

/// Each black pixel of each glyph, as a stretch of a row in the glyph's own coordinates.
fn ink(font: &Font) -> BTreeSet<[i32; 4]> {
    let mut ink = BTreeSet::new();
    for glyph in font.glyphs() {
        let rows = glyph.bitmap.bands().flat_map(|(rows, spans)| vec![spans; rows as usize]);
        for (down, spans) in (0..).zip(rows) {
            for span in spans {
                let [from, to] = [span.start, span.end].map(|x| glyph.left + x as i32);
                ink.insert([glyph.code, glyph.top - down, from, to]);
            }
        }
    }
    ink
}

fn trimmed(mut font: Font) -> Font {
    for item in &mut font.items {
        if let Item::Glyph(glyph) = item {
            glyph.trim();
        }
    }
    font
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1979),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn dvi_written_then_read_keeps_every_command(
        recipes in vec((0..15u8, proptest::array::uniform11(number())), 0..20),
        text in vec(any::<u8>(), 0..400),
        end in number(),
    ) {
        let commands = recipes.iter().map(|(kind, numbers)| command(*kind, numbers, &text));
        let commands: Vec<_> = commands.chain([Command::End(end)]).collect();
        let mut writer = dvi::Writer::new();
        commands.iter().for_each(|&command| writer.write(command));
        let file = writer.take();
        prop_assert_eq!(file.len() % 4, 0);
        prop_assert_eq!(dvi::Reader::new(&file).collect::<Result<Vec<_>, _>>(), Ok(commands));
    }

    #[test]
    fn gf_to_pk_to_gf_keeps_every_pixel(font in font()) {
        let report = &mut String::new();
        let packed = convert::gf_to_pk(&gf::write(&font).unwrap(), report).unwrap();
        let back = gf::read(&convert::pk_to_gf(&packed, report).unwrap()).unwrap();
        prop_assert_eq!(ink(&back), ink(&font));
        prop_assert_eq!(back, trimmed(font));
    }

    #[test]
    fn either_packing_keeps_every_pixel(font in font()) {
        for packing in [Packing::GfToPk, Packing::GsfToPk] {
            prop_assert_eq!(ink(&pk::read(&pk::write(&font, packing)).unwrap()), ink(&font));
        }
    }

    #[test]
    fn the_validators_accept_what_the_writers_write(font in font()) {
        let (generic, packed) = (gf::write(&font).unwrap(), pk::write(&font, Packing::GfToPk));
        let mut text = Vec::new();
        gftype::list(Cursor::new(generic), &gftype::Options::default(), &mut text).unwrap();
        pktype::list(Cursor::new(packed), &pktype::Options::default(), &mut text).unwrap();
        prop_assert!(!text.contains(&b'!'), "{}", String::from_utf8_lossy(&text));
    }
}
