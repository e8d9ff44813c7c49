//! Tiny image files, spelt out byte by byte.

/// A zlib stream that stores `data` as it is.
pub fn stored(data: &[u8]) -> Vec<u8> {
    let length = data.len() as u16;
    let (a, b) = data.iter().fold((1, 0), |(a, b), &it| {
        let a = (a + u32::from(it)) % 65521;
        (a, (a + b) % 65521)
    });
    let head = [[0x78, 1].as_slice(), &[1], &length.to_le_bytes(), &(!length).to_le_bytes()];
    [&head.concat(), data, &(b << 16 | a).to_be_bytes()].concat()
}

/// The start of a zlib stream that inflates to at least this many zeros.
pub fn zeros(megabytes: usize) -> Vec<u8> {
    // A block with the fixed codes, a literal zero, and then "copy the last byte 258 times".
    let copies = "1100010100000".repeat(megabytes * 4100);
    let bits = ["110", "00110000", &copies].concat();
    let byte = |bits: &[u8]| bits.iter().rev().fold(0, |byte, bit| byte << 1 | (bit & 1));
    [0x78, 1].into_iter().chain(bits.as_bytes().chunks(8).map(byte)).collect()
}

/// `form` is the bit depth, the colour type and the interlacing.
pub fn png(size: [u32; 2], form: [u8; 3], extras: &[(&str, &[u8])], rows: &[u8]) -> Vec<u8> {
    let [depth, colors, interlace] = form;
    let header =
        [size.map(u32::to_be_bytes).as_flattened(), &[depth, colors, 0, 0, interlace]].concat();
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, data) in [&[("IHDR", &*header)], extras, &[("IDAT", rows), ("IEND", &[])]].concat() {
        let chunk = [name.as_bytes(), data].concat();
        file.extend((data.len() as u32).to_be_bytes());
        file.extend(&chunk);
        file.extend(crc32fast::hash(&chunk).to_be_bytes());
    }
    file
}

/// Eight grey pixels square, at 144 dots to the inch across and 72 up.
pub fn jpeg() -> Vec<u8> {
    let segment = |marker, body: &[u8]| [&[255, marker, 0, body.len() as u8 + 2], body].concat();
    let one_code = |class| segment(0xC4, &[&[class, 1][..], &[0; 16]].concat());
    let parts = [
        vec![255, 0xD8],
        segment(0xE0, b"JFIF\0\x01\x01\x01\0\x90\0\x48\0\0"),
        segment(0xDB, &[&[0][..], &[1; 64]].concat()),
        segment(0xC0, &[8, 0, 8, 0, 8, 1, 1, 0x11, 0]),
        one_code(0),
        one_code(0x10),
        segment(0xDA, &[1, 1, 0, 0, 63, 0]),
        vec![0x3F, 255, 0xD9],
    ];
    parts.concat()
}

pub fn stream_object(entries: &str, data: &[u8]) -> Vec<u8> {
    [format!("<<{entries}/Length {}>>stream\n", data.len()).as_bytes(), data, b"\nendstream"]
        .concat()
}

/// A PDF file of these objects, numbered from 1. The first is the catalogue.
pub fn pdf(objects: &[&[u8]]) -> Vec<u8> {
    let size = objects.len() + 1;
    let (mut file, mut index) =
        (b"%PDF-1.4\n".to_vec(), format!("xref\n0 {size}\n{:010} 65535 f \n", 0));
    for (object, number) in objects.iter().zip(1..) {
        index += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    let end = format!("trailer<</Size {size}/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", file.len());
    [file, index.into(), end.into()].concat()
}

/// Two pages that share a resource. The second is turned, is named, and is in two streams.
pub fn two_pages() -> Vec<u8> {
    pdf(&[
        b"<</Type/Catalog/Pages 2 0 R/Names<</Dests<</Names[(second)[4 0 R/Fit]]>>>>>>",
        b"<</Type/Pages/Count 2/Kids[3 0 R 4 0 R]/MediaBox[0 0 40 20]/Resources<</ExtGState<</G 7 0 R>>>>>>",
        b"<</Type/Page/Parent 2 0 R/Contents 5 0 R/CropBox[10 5 30 15]/ArtBox[0 0 90 8]>>",
        b"<</Type/Page/Parent 2 0 R/Contents[5 0 R 6 0 R]/Rotate 90>>",
        &stream_object("/Filter/FlateDecode", &stored(b"/G gs 0 0 25 10 re f")),
        &stream_object("", b"30 10 5 5 re f"),
        b"<</LW 0.25/Self 7 0 R/Page 3 0 R/Odd#20name(a\\)b)>>",
    ])
}
