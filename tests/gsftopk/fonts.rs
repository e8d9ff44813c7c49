//! One tiny font of our own, spelt in each format that `gsftopk` reads.
//!
//! The em is 1000 units and the design size 10 points, so at 144.54 dpi a pixel is 50 units.

type Loops = &'static [&'static [(i32, i32)]];

/// Each glyph's name, advance and loops.
#[rustfmt::skip]
const GLYPHS: [(&str, i32, Loops); 4] = [
    (".notdef", 250, &[]),
    ("A", 600, &[&[(50, 0), (550, 0), (300, 700)]]),
    ("B", 500, &[&[(0, -100), (400, -100), (400, 500), (0, 500)], &[(100, 0), (100, 400), (300, 400), (300, 0)]]),
    ("C", 450, &[&[(50, 0), (400, 0), (400, 100), (150, 100), (150, 500), (50, 500)]]),
];

/// Metrics for the codes 65 to 68, of which the last has no glyph.
pub fn tfm() -> Vec<u8> {
    let lengths = [20, 2, 65, 68, 5, 1, 1, 1, 0, 0, 0, 0];
    let header = [0x1234_5678, 10 << 20];
    let characters = [1, 2, 3, 4].map(|width| width << 24);
    let widths = [0, 600, 500, 450, 250].map(|units| (units << 20) / 1000);
    let words = [&header[..], &characters, &widths, &[0; 3]].concat();
    let words = words.into_iter().flat_map(i32::to_be_bytes);
    shorts(&lengths).into_iter().chain(words).collect()
}

fn shorts(numbers: &[i32]) -> Vec<u8> {
    let bytes = numbers.iter().flat_map(|&n| (n as u16).to_be_bytes());
    bytes.collect()
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn encipher(plain: &[u8], mut key: u16) -> Vec<u8> {
    let step = |&byte: &u8| {
        let cipher = byte ^ (key >> 8) as u8;
        key = key.wrapping_add(cipher.into());
        key = key.wrapping_mul(52845).wrapping_add(22719);
        cipher
    };
    [0; 4].iter().chain(plain).map(step).collect()
}

fn charstring(advance: i32, loops: Loops) -> Vec<u8> {
    let command = |a: i32, b: i32, operator| {
        [&[255][..], &a.to_be_bytes(), &[255], &b.to_be_bytes(), &[operator]].concat()
    };
    let (hsbw, rmoveto, rlineto, closepath, endchar) = (13, 21, 5, 9, 14);
    let (mut code, mut at) = (command(0, advance, hsbw), (0, 0));
    for corners in loops {
        for (index, &(x, y)) in corners.iter().enumerate() {
            let operator = if index == 0 { rmoveto } else { rlineto };
            code.extend(command(x - at.0, y - at.1, operator));
            at = (x, y);
        }
        code.push(closepath);
    }
    code.push(endchar);
    encipher(&code, 4330)
}

const PUBLIC: &str = "%!\n12 dict begin /FontName /Tiny def /FontType 1 def /PaintType 0 def\n\
    /FontMatrix [0.001 0 0 0.001 0 0] def /FontBBox {0 -100 600 700} def\n\
    /Encoding StandardEncoding def currentdict end\n";

fn private(spell: impl Fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
    let mut text = b"dup /Private 8 dict dup begin\n\
        /RD {string currentfile exch readstring pop} def /BlueValues [] def\n\
        /ND {def} def /MinFeature {16 16} def /password 5839 def\n\
        2 index /CharStrings 4 dict dup begin\n"
        .to_vec();
    for (name, advance, loops) in GLYPHS {
        text.extend(format!("/{name} ").bytes());
        text.extend(spell(&charstring(advance, loops)));
        text.extend(b" ND\n");
    }
    text.extend(b"end end put put dup /FontName get exch definefont pop\n");
    text
}

fn type1_parts() -> [Vec<u8>; 3] {
    let mut secret = private(|code| [format!("{} RD ", code.len()).as_bytes(), code].concat());
    secret.extend(b"mark currentfile closefile\n");
    [
        format!("{PUBLIC}currentfile eexec\n").into(),
        encipher(&secret, 55665),
        format!("\n{}cleartomark\n", ("0".repeat(64) + "\n").repeat(8)).into(),
    ]
}

pub fn pfa() -> Vec<u8> {
    let [public, secret, trailer] = type1_parts();
    [public, hex(&secret).into(), trailer].concat()
}

pub fn pfb() -> Vec<u8> {
    let segment = |(part, kind): (Vec<u8>, u8)| {
        [&[128, kind][..], &(part.len() as u32).to_le_bytes(), &part].concat()
    };
    let segments = type1_parts().into_iter().zip([1, 2, 1]).flat_map(segment);
    segments.chain([128, 3]).collect()
}

/// Ghostscript's own flavour of Type 1, which is not enciphered as a whole.
pub fn gsf() -> Vec<u8> {
    [PUBLIC.into(), private(|code| format!("<{}>", hex(code)).into())].concat()
}

fn truetype_glyph(loops: Loops) -> Vec<u8> {
    let points = loops.concat();
    let Some(left) = points.iter().map(|point| point.0).min() else {
        return Vec::new();
    };
    let mut fields = vec![loops.len() as i32, left, -100, 600, 700];
    fields.extend((1..=loops.len()).map(|count| loops[..count].concat().len() as i32 - 1));
    fields.push(0);
    let steps = || points.iter().zip([&(0, 0)].into_iter().chain(&points));
    let across = steps().map(|(to, from)| to.0 - from.0);
    let steps: Vec<_> = across.chain(steps().map(|(to, from)| to.1 - from.1)).collect();
    let mut glyph = [shorts(&fields), vec![1; points.len()], shorts(&steps)].concat();
    glyph.resize(glyph.len().next_multiple_of(4), 0);
    glyph
}

pub fn ttf() -> Vec<u8> {
    let glyphs = GLYPHS.map(|glyph| truetype_glyph(glyph.2));
    let starts: Vec<_> = (0..=4).map(|n| glyphs[..n].concat().len() as i32 / 2).collect();
    let name: Vec<_> = "Other".bytes().map(i32::from).collect();
    #[rustfmt::skip]
    let tables = [
        (b"cmap", shorts(&[0, 1, 3, 1, 0, 12, 4, 32, 0, 4, 4, 1, 0, 67, -1, 0, 65, -1, -64, 1, 0, 0])),
        (b"glyf", glyphs.concat()),
        (b"head", shorts(&[1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 3, 1000, 0, 0, 0, 0, 0, 0, 0, 0, 0, -100, 600, 700, 0, 8, 2, 0, 0])),
        (b"hhea", shorts(&[1, 0, 700, -100, 0, 600, 0, 0, 600, 1, 0, 0, 0, 0, 0, 0, 0, 4])),
        (b"hmtx", shorts(&[250, 0, 600, 50, 500, 0, 450, 50])),
        (b"loca", shorts(&starts)),
        (b"maxp", shorts(&[1, 0, 4, 8, 2, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0])),
        (b"name", shorts(&[&[0, 1, 18, 3, 1, 0x409, 6, 10, 0][..], &name].concat())),
        (b"post", shorts(&[3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0])),
    ];
    let (mut file, mut body) = (shorts(&[1, 0, 9, 128, 3, 16]), Vec::new());
    for (tag, table) in &tables {
        let place = [0, 12 + 16 * tables.len() + body.len(), table.len()];
        file.extend(*tag);
        file.extend(place.into_iter().flat_map(|n| (n as u32).to_be_bytes()));
        body.extend(table);
        body.resize(body.len().next_multiple_of(4), 0);
    }
    [file, body].concat()
}

/// An encoding that exchanges A and C.
pub fn encoding() -> String {
    let blanks = |count| "/.notdef ".repeat(count);
    format!("% Backwards.\n/Backwards [{}/C/B/A {}] def\n", blanks(65), blanks(188))
}
