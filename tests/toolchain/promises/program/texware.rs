//! `webware-texware`.

use std::error::Error;
use std::ffi::OsString;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::Cursor;
use std::ops::Range;
use std::path::{Path, PathBuf};

use webware_texware::dvi::{self, Axis, Command, FontDefinition, Postamble, Register, Rule, Units};
use webware_texware::dvitype::{self, Level, PageSpec};
use webware_texware::font::{Bitmap, Font, Glyph, Header, Item, Special};
use webware_texware::gsftopk::{self, Config, Job, MapLine};
use webware_texware::kpathsea::{self, Environment, Kind, Search};
use webware_texware::listing::{self, Style};
use webware_texware::pk::{self, Packing};
use webware_texware::tfm::{Action, Boundary, Character, Metrics, Recipe, Scale, Step, Tag};
use webware_texware::{Fault, FixWord, Scaled, convert, gf, gftype, pktype, sheet};

use super::have;

have!([Copy + Debug + Default + Ord + Hash]: Scaled, FixWord);
have!([Copy + Debug + Eq]: Command<'static>, Rule, Axis, Register, Units, dvi::Page, Postamble);
have!([Copy + Debug + Eq]: Scale, Character, Tag, Step, Action, Boundary, Recipe, Kind, Level);
have!([Clone + Debug + Default + Eq]: Font, Header, Glyph, Bitmap, Style, Packing, Config);
have!([Clone + Debug + Eq + Send + Sync]: Metrics, Item, Special, MapLine, PageSpec, Fault);
have!([Clone + Debug + Default]: dvitype::Options, gftype::Options, pktype::Options);
have!([Clone + Debug + Default]: dvi::Writer, Environment);
have!([Error + Send + Sync]: Fault, listing::Error, gsftopk::Error);
have!([Display]: dvitype::Options, PageSpec);
have!([Send]: Search, Job);

const TFM: &[u8] = include_bytes!("../../../texware/fixtures/blocks.tfm");
const GF: &[u8] = include_bytes!("../../../texware/fixtures/blocks.144gf");
const PK: &[u8] = include_bytes!("../../../texware/fixtures/blocks.144pk");
const DVI: &[u8] = include_bytes!("../../../texware/fixtures/pages.dvi");

/// The first opcode of a command's family.
fn family(command: Command) -> u8 {
    match command {
        Command::Set(_) => 128,
        Command::Put(_) => 133,
        Command::SetRule(Rule { height: _, width: _ }) => 132,
        Command::PutRule(_) => 137,
        Command::Move(Axis::Right, _) => 143,
        Command::Move(Axis::Down, _) => 157,
        Command::Store(register, _) | Command::Repeat(register) => match register {
            Register::W => 147,
            Register::X => 152,
            Register::Y => 161,
            Register::Z => 166,
        },
        Command::Push => 141,
        Command::Pop => 142,
        Command::Font(0..64) => 171,
        Command::Font(_) => 235,
        Command::DefineFont(_) => 243,
        Command::Special(_) => 239,
        Command::Preamble(_, _) => 247,
        Command::BeginPage(_) => 139,
        Command::EndPage => 140,
        Command::Postamble(_) => 248,
        Command::End(_) => 249,
        Command::Nop => 138,
    }
}

#[test]
fn dvi_commands_are_written_and_read() {
    let units = Units { numerator: 25_400_000, denominator: 473_628_672, magnification: 1000 };
    let (area, name) = (&b""[..], &b"blocks"[..]);
    let commands = [
        Command::Preamble(const { Units::tex(1000) }, b"Mine"),
        Command::BeginPage(dvi::Page { counts: [1; 10], previous: -1 }),
        Command::DefineFont(FontDefinition {
            number: 0,
            checksum: 7,
            size: 9,
            design_size: 9,
            area,
            name,
        }),
        Command::Font(0),
        Command::Set(200),
        Command::PutRule(Rule { height: 1, width: 2 }),
        Command::Move(Register::Y.axis(), 3),
        Command::Repeat(Register::W),
        Command::EndPage,
        Command::Postamble(Postamble {
            last_page: 19,
            units,
            height: 1,
            width: 2,
            stack_depth: 0,
            pages: 1,
        }),
    ];
    let mut writer = dvi::Writer::new();
    let offsets = commands.map(|command| (writer.position(), writer.write(command)).0);
    let end = writer.position();
    writer.write(Command::Move(Axis::Right, 1));
    assert!(writer.store_at(end, Register::X));
    writer.rewind(end);
    let bytes: Vec<u8> = writer.take();
    assert_eq!(offsets.map(|offset| bytes[offset]), commands.map(family));
    let mut reader = dvi::Reader::new(&bytes);
    assert_eq!(reader.by_ref().collect::<Result<Vec<_>, Fault>>().unwrap(), commands);
    assert_eq!(reader.position(), end);

    let fault = dvi::Reader::new(&[255]).next().unwrap().unwrap_err();
    assert!(fault.offset() == 0 && fault.to_string().contains(fault.message()));
    let _: bool = fault.is_classic();
}

#[test]
fn metrics_are_read() {
    let metrics = Metrics::read(TFM).unwrap();
    let header = gf::read(GF).unwrap().header;
    assert_eq!((metrics.checksum(), metrics.design_size()), (header.checksum, header.design_size));
    assert_eq!(metrics.design_size().to_scaled(), Scaled(10 * Scaled::ONE.0));
    assert!(metrics.words() > metrics.parameters().len());
    let scale: Scale = metrics.at(Scaled(1000)).unwrap();
    assert_eq!(
        (Scale::new(Scaled(1000)), scale.apply(FixWord(1 << 19))),
        (Some(scale), Scaled(500))
    );

    let characters = Vec::from_iter(metrics.codes().filter_map(|code| metrics.character(code)));
    assert!(!characters.is_empty());
    for &Character { width: _, height: _, depth: _, italic: _, tag } in characters {
        match tag {
            Tag::Plain => {}
            Tag::Larger(code) => assert!(metrics.character(code).is_some()),
            Tag::Extensible(index) => {
                let Recipe { top: _, middle: _, bottom: _, repeated } =
                    metrics.recipes()[usize::from(index)];
                assert!(metrics.character(repeated).is_some());
            }
            Tag::Program(start) => {
                let Step { right, action, otherwise: _ } = metrics.program()[usize::from(start)];
                assert_eq!(metrics.action(start, right), action);
            }
        }
    }
    let _ = |action| match action {
        Action::Kern(FixWord(_)) => {}
        Action::Ligature { code: _, keep_left: _, keep_right: _, pass: _ } => {}
    };
    assert_eq!(metrics.boundary(), Boundary { left_program: None, right_code: None });
}

#[test]
fn bitmap_fonts_are_made_and_converted() {
    let bitmap = Bitmap::from_fn(3, 2, |column: u32, _| column > 0).unwrap();
    let (width, dx, dy) = (FixWord(1 << 20), Scaled::ONE, Scaled(0));
    let mut glyph = Glyph { code: 65, width, dx, dy, left: 0, top: 1, bitmap };
    glyph.trim();
    let bands: Vec<(u32, &[Range<u32>])> = glyph.bitmap.bands().collect();
    assert_eq!(
        (glyph.left, glyph.bitmap.width(), glyph.bitmap.height(), bands.len()),
        (1, 2, 2, 1)
    );
    let comment = b"Mine".to_vec();
    let header = Header { comment, design_size: width, checksum: 7, horizontal: dx, vertical: dx };
    let items = vec![Item::Special(Special::new("note")), Item::Number(dx), Item::Glyph(glyph)];
    let font = Font { header, items };
    for item in &font.items {
        match item {
            Item::Glyph(glyph) => assert_eq!(Vec::from_iter(font.glyphs()), [glyph]),
            Item::Special(special) => assert_eq!(special.text(), b"note"),
            Item::Number(number) => assert_eq!(*number, Scaled::ONE),
        }
    }
    assert_eq!(gf::read(&gf::write(&font).unwrap()).as_ref(), Ok(&font));
    for packing in [Packing::GfToPk, Packing::GsfToPk] {
        assert_eq!(pk::read(&pk::write(&font, packing)).as_ref(), Ok(&font));
    }
    assert!(sheet::png(&font).unwrap().starts_with(b"\x89PNG"));
    let _: (usize, usize, u64) = (sheet::MAX_GLYPHS, gf::MAX_BYTES, Bitmap::MAX_PIXELS);

    let unpacked = convert::pk_to_gf(PK, &mut String::new()).unwrap();
    assert_eq!(gf::read(&unpacked).unwrap().items, pk::read(PK).unwrap().items);
    assert_eq!(convert::gf_to_pk(GF, &mut String::new()).unwrap(), PK);
}

#[test]
fn files_are_listed() {
    let text = |list: &dyn Fn(&mut Vec<u8>) -> Result<(), listing::Error>| {
        let mut listing = Vec::new();
        list(&mut listing).map(|()| String::from_utf8(listing).unwrap())
    };
    for level in [Level::Errors, Level::Terse, Level::Mnemonics, Level::Verbose, Level::Works] {
        let mut options = dvitype::Options::default();
        (options.style, options.level, options.show_opcodes) = (Style::Text, level, false);
        (options.start, options.max_pages) = ("*".parse::<PageSpec>().unwrap(), 1_u32);
        (options.resolution, options.magnification) = (72.27, Some(1000_i32));
        let fonts = |_: &str| Some(TFM.to_vec());
        let listing = text(&|sink| dvitype::list(Cursor::new(DVI), &options, fonts, sink)).unwrap();
        let shows_positions = match level {
            Level::Errors | Level::Terse | Level::Mnemonics => false,
            Level::Verbose | Level::Works => true,
        };
        assert_eq!(listing.contains("hh:="), shows_positions);
    }

    let mut options = gftype::Options::default();
    (options.style, options.mnemonics, options.images) = (Style::Text, true, true);
    (options.line_length, options.max_rows, options.max_cols) = (79_u16, 100_u16, 100_u16);
    assert!(text(&|sink| gftype::list(Cursor::new(GF), &options, sink)).unwrap().contains("**"));

    let mut options = pktype::Options::default();
    options.style = Style::Json;
    assert!(text(&|sink| pktype::list(Cursor::new(PK), &options, sink)).unwrap().starts_with('{'));
    let error = text(&|sink| pktype::list(Cursor::new(GF), &options, sink)).unwrap_err();
    assert!(matches!(error, listing::Error::Fault(_)));
    let _ = [listing::Error::Read, listing::Error::Write];
}

#[test]
fn files_are_found() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/texware/fixtures");
    let variables = [("TEXMFCNF", folder.as_os_str()), ("TFMFONTS", folder.as_os_str())];
    let mut search = Search::new("mine", Environment::from_iter(variables));
    search.on_message(|_: &str| ());
    search.set_debug(0);
    let wanted: PathBuf = folder.join("blocks.tfm");
    assert_eq!(search.find("blocks", Kind::Tfm).as_ref(), Some(&wanted));
    assert_eq!(search.find_all("blocks.tfm", Kind::Tfm), [wanted]);
    assert_eq!(search.find_listed("absent", Kind::Tfm), None);
    search.configure(b"ONE.other = t\n");
    search.set_program("other");
    search.set_variable("TWO", "2");
    assert_eq!((search.flag("ONE"), search.variable("TWO")), (Some(true), Some("2".into())));
    assert_eq!(search.expand("$ONE$TWO"), kpathsea::os_string(b"t2"));
    search.set_prefix("MINE");
    search.set_configured_path(Kind::PsHeader, "headers");
    assert!(search.path(Kind::PsHeader).contains(&OsString::from("headers")));
    let _: (Vec<PathBuf>, fn() -> Environment) = (search.files_read(), Environment::current);
    use Kind::*;
    let _ = [Tex, Mf, Web, Fmt, Web2c, Gf, Pk, Map, Enc, Type1, TrueType, OpenType, DvipsConfig];
}

#[test]
fn an_outline_font_is_asked_for() {
    let mut config = Config::default();
    config.read(b"p mine.map\nH headers\n");
    assert_eq!(
        (config.maps, config.header_path),
        (vec![b"mine.map".into()], Some(b"headers".into()))
    );

    let line = MapLine::find(b"blocks Blocks <blocks.pfa\n", b"blocks").unwrap();
    assert_eq!(Vec::from_iter(line.files()), [b"blocks.pfa"]);
    let metrics = Metrics::read(TFM).unwrap();
    let first = *metrics.codes().start();
    let job = Job::new(line, vec![b"%!\n".to_vec()], metrics, 72.0_f32).unwrap();
    assert_eq!(job.codes().next(), Some(first));
    assert!(!job.postscript().is_empty());
    let options: &[&str] = Job::GHOSTSCRIPT_OPTIONS;
    assert!(options.contains(&"-dSAFER"));
    use gsftopk::Error::*;
    assert_eq!(job.from_ghostscript(b"", |_: &str| ()), Err(NotRendered(first)));
    assert!(job.builtin().is_err());
    let _ = [Size(0.0), NoFont("".into()), NoFontFile("".into()), HugeGlyph(0)];
    let _ = Unreadable(String::new(), String::new());
}
