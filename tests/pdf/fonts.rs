//! Fonts of each kind, made from one tiny design.

use webware_texware::{sfnt, type1};

use crate::job::{Job, Shows};
use crate::{has, outlines, stream};

/// `A` is a `B` with a rule after it, and `B` is a `C` at half the size, raised. Both come from `from`.
pub fn virtual_font(from: &str) -> Vec<u8> {
    let font = |number, size| {
        [
            &[243, number, 0, 0, 0, 0, 0, size, 0, 0, 0, 160, 0, 0, 0, from.len() as u8],
            from.as_bytes(),
        ]
        .concat()
    };
    let packet =
        |code, commands: &[u8]| [&[commands.len() as u8, code, 0, 0, 0], commands].concat();
    let parts = [
        vec![247, 202, 0, 0, 0, 0, 0, 0, 160, 0, 0],
        font(0, 16),
        font(9, 8),
        packet(b'A', &[b'B', 137, 0, 8, 0, 0, 0, 8, 0, 0]),
        packet(b'B', &[141, 159, 0xF8, 0, 0, 171 + 9, b'C', 142]),
        vec![248],
    ];
    parts.concat()
}

pub fn job() -> Job {
    let job = Job::new();
    for name in ["tiny", "other", "made", "sub01"] {
        job.write(&format!("{name}.tfm"), outlines::tfm());
    }
    job.write("tiny.pfb", outlines::pfb()).write("tiny.pfa", outlines::pfa());
    job.write("tiny.ttf", outlines::ttf()).write("back.enc", outlines::encoding());
    job.write("made.vf", virtual_font("tiny"));
    job
}

const SET: &str = r"\def\set#1#2{\font\f=#1 at10bp \f#2}";

fn embedded(job: &Job) -> type1::Font {
    type1::Font::read(stream(&job.bytes("doc.pdf"), "/Length1")).unwrap()
}

#[test]
fn a_type1_font_is_subset_and_shared_between_encodings() {
    for file in ["tiny.pfb", "tiny.pfa"] {
        let job = job();
        job.write(
            "my.map",
            format!("tiny Tiny <{file}\nother Tiny \"Backwards ReEncodeFont\" <back.enc <{file}"),
        );
        let pdf = job.pdf(&format!(
            r"{SET}\pdfmapfile{{+my.map}}\pdfgentounicode=1 \pdfglyphtounicode{{C}}{{0066 0069}}
            \shipout\hbox{{\set{{tiny}}{{A\kern1bp A}}\set{{other}}A\pdffontattr\f{{/Mine 1}}}}"
        ));
        has(
            &pdf,
            &[
                "/F1 10 Tf 0 100 Td[(A)-100(A)]TJ /F2 10 Tf 13 0 Td[(A)]TJ",
                "/CharSet(/A/C)",
                "+Tiny",
            ],
        );
        has(
            &pdf,
            &[
                "/Differences[ 65/C]",
                "/FirstChar 65/LastChar 65/Widths[600]",
                "<41> <00660069>",
                "/Mine 1",
            ],
        );
        assert_eq!(pdf.matches("/FontFile ").count(), 1);
        let again = embedded(&job).embed(b"x", webware_texware::map::Distortion::NONE, None);
        assert!(again.unwrap().glyphs.iter().eq(["A", "C"]));
    }
}

#[test]
fn a_map_line_slants_extends_replaces_and_removes() {
    let job = job();
    let pdf = job.pdf(&format!(
        r#"{SET}\pdfmapline{{+tiny X <none.pfb}}\pdfmapline{{=tiny X ".2 SlantFont 1.5 ExtendFont" <<tiny.pfb}}
        \pdfmapline{{+tiny X <none.pfb}}\pdfmapline{{+other X <none.pfb}}\pdfmapline{{-other}}\pdfmapline{{+other Times-Roman}}
        \shipout\hbox{{\set{{tiny}}{{AD}}\set{{other}}A}}"#
    ));
    has(&pdf, &["/BaseFont/Tiny-Slant_200-Extend_1500/", "/BaseFont/Times-Roman/"]);
    assert_eq!(
        embedded(&job).numbers(b"/FontMatrix"),
        Some([0.0015, 0.0, 0.0002, 0.001, 0.0, 0.0])
    );
    has(&job.text("doc.log"), &["entry for `tiny' already exists", "glyph `D' undefined"]);
}

#[test]
fn a_truetype_subset_has_its_encoding_built_in() {
    for (line, font) in [("tiny <back.enc", "tiny"), ("sub@Few@ PidEid=3,1", "sub01")] {
        let job = job();
        job.write("Few.sfd", "01 65: 0x43 66 65");
        let pdf = job.pdf(&format!(
            r"{SET}\pdfmapline{{+{line} <tiny.ttf}}\shipout\hbox{{\set{{{font}}}A}}"
        ));
        has(&pdf, &["/Subtype/TrueType", "/FontFile2 "]);
        let file = job.bytes("doc.pdf");
        let subset = sfnt::Font::read(stream(&file, "/Length1")).unwrap();
        let glyphs = [((1, 0), 65), ((3, 0), 0xF041), ((1, 0), 66)]
            .map(|(table, code)| subset.glyph(table, code).unwrap_or(0));
        assert_eq!(glyphs, [3, 3, 0]);
    }
}

#[test]
fn a_virtual_font_is_drawn_from_its_packets() {
    let pdf = job()
        .pdf(&format!(r"{SET}\pdfmapline{{+tiny <tiny.pfb}}\shipout\hbox{{\set{{made}}{{AB}}}}"));
    has(
        &pdf,
        &[
            "/F1 10 Tf 0 100 Td[(B)]TJ ET q 1 0 0 1 5 100 cm 0 0 5 5 re f Q BT /F1 5 Tf 6 105 Td[(C)]TJ",
        ],
    );
}

#[test]
fn expanded_and_letterspaced_fonts_use_the_plain_outlines() {
    let pdf = job().pdf(
        r"\pdfmapline{+tiny <tiny.pfb}\font\f=tiny at10bp \fontdimen6\f=10bp \letterspacefont\g\f 200
        \shipout\hbox{\g AA}\font\f=tiny at20bp \pdffontexpand\f 100 100 10 autoexpand \pdfadjustspacing=2
        \shipout\vbox{\hsize=25.2bp \parfillskip=0pt \noindent\f AA}",
    );
    has(&pdf, &["/F1 10 Tf 1 100 Td[(A)-200(A)]TJ", "/F1 20 Tf 1.05 0 0 1 0 100 Tm[(AA)]TJ"]);
    assert_eq!(pdf.matches("/Type/Font/").count(), 1);
}

#[test]
fn a_font_that_is_in_no_map_is_made_of_bitmaps() {
    let job = Job::new();
    job.write("blocks.tfm", include_bytes!("../texware/fixtures/blocks.tfm"));
    let text = r"\pdfpkresolution=144 \font\f=blocks \shipout\hbox{\f H}";
    job.attempt(text).failed().shows("Font blocks at 144 not found");
    job.write("blocks.144pk", include_bytes!("../texware/fixtures/blocks.144pk"));
    has(
        &job.pdf(text),
        &["/Subtype/Type3/FontMatrix[0.05019 0 0 0.05019 0 0]", "/CharProcs<</a72 ", "/IM true"],
    );
}

#[test]
fn a_figures_font_is_replaced_by_ours_unless_that_is_forbidden() {
    let (job, line) = (job(), r"\pdfmapline{+tiny Tiny <tiny.pfb}");
    job.pdf(&format!(r"{SET}{line}\shipout\hbox{{\set{{tiny}}B}}"));
    job.write("figure.pdf", job.bytes("doc.pdf"));
    let text = format!(
        r"{SET}{line}\pdfximage{{figure.pdf}}\shipout\hbox{{\set{{tiny}}A\pdfrefximage\pdflastximage}}"
    );
    let shared = job.pdf(&text);
    has(&shared, &["/CharSet(/A/B)", "/Ascent 700/Descent -100"]);
    let copied = job.pdf(&format!(r"\pdfinclusioncopyfonts=1 {text}"));
    job.pdf(&format!(r"{SET}\pdfmapline{{+tiny Tiny <<tiny.pfb}}\shipout\hbox{{\set{{tiny}}B}}"));
    job.write("figure.pdf", job.bytes("doc.pdf"));
    let whole = job.pdf(&text);
    assert!(!whole.contains("+Tiny"));
    assert_eq!([shared, copied, whole].map(|pdf| pdf.matches("/FontFile ").count()), [1, 2, 1]);
}

#[test]
fn a_map_may_come_from_windows() {
    let job = job();
    job.write("marked.map", "\u{feff}tiny Tiny <tiny.pfb\r\n").write("wide.map", b"\xFF\xFEt\0");
    let text = format!(
        r"{SET}\pdfmapfile{{+wide.map}}\pdfmapfile{{+marked.map}}\shipout\hbox{{\set{{tiny}}A}}"
    );
    job.attempt(&text).ok().shows("wide.map): the font map is in UTF-16").shows("tiny.pfb>");
}
