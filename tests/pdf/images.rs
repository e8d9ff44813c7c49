//! PNG, JPEG and PDF figures.

use crate::job::{Job, Shows};
use crate::pictures::{jpeg, png, stored, two_pages};
use crate::{has, stream};

pub const SHOW: &str = r"\def\show#1#2{\pdfximage#1{#2}\setbox0\hbox{\pdfrefximage\pdflastximage}%
    \message{(\the\wd0,\the\ht0,\the\dp0)}\shipout\box0}";

/// The text of the PDF file that shows `file`, and its bytes.
fn shown(settings: &str, file: Vec<u8>) -> (String, Vec<u8>) {
    let job = Job::new();
    job.write("figure", file);
    (job.pdf(&format!(r"{settings}{SHOW}\show{{}}{{figure}}")), job.bytes("doc.pdf"))
}

#[test]
fn opaque_pictures_are_passed_through() {
    let rows = stored(&[0, 0b0100_0000]);
    let (pdf, file) = shown("", png([2, 1], [1, 3, 0], &[("PLTE", &[1, 2, 3, 4, 5, 6])], &rows));
    has(
        &pdf,
        &[
            "[/Indexed/DeviceRGB 1<010203040506>]",
            "/Predictor 15/Columns 2/Colors 1/BitsPerComponent 1",
        ],
    );
    assert_eq!(stream(&file, "/Subtype/Image"), rows);
    let (pdf, file) = shown("", jpeg());
    has(&pdf, &["4 0 0 8 0 92 cm /Im1 Do", "/DeviceGray/Filter/DCTDecode"]);
    assert_eq!(stream(&file, "/Subtype/Image"), jpeg());
}

#[test]
fn transparency_becomes_a_mask() {
    let palette: [(_, &[u8]); 2] = [("PLTE", &[1, 2, 3, 5, 6, 7]), ("tRNS", &[4, 8])];
    let sixteen = [0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8];
    for picture in [
        png([2, 1], [8, 6, 0], &[], &stored(&[0, 1, 2, 3, 4, 5, 6, 7, 8])),
        png([2, 1], [8, 6, 1], &[], &stored(&[0, 1, 2, 3, 4, 0, 5, 6, 7, 8])),
        png([2, 1], [8, 3, 0], &palette, &stored(&[0, 0, 1])),
        png([2, 1], [16, 6, 0], &[], &stored(&sixteen)),
    ] {
        let (_, file) = shown(r"\pdfimagehicolor=0 ", picture);
        assert_eq!(stream(&file, "/SMask"), [1, 2, 3, 5, 6, 7]);
        assert_eq!(stream(&file, "/DeviceGray"), [4, 8]);
    }
    let (pdf, _) = shown("", png([1, 1], [8, 4, 0], &[], &stored(&[0, 9, 255])));
    assert!(!pdf.contains("/SMask") && pdf.contains("/S/Transparency"));
}

#[test]
fn gamma_is_corrected_on_request() {
    let grey =
        png([2, 1], [8, 0, 0], &[("gAMA", &50_000u32.to_be_bytes())], &stored(&[0, 128, 255]));
    let (_, file) = shown(r"\pdfimageapplygamma=1 \pdfgamma=1000 ", grey);
    assert_eq!(stream(&file, "/Subtype/Image"), [64, 255]);
}

#[test]
fn sizes_follow_the_resolution_and_the_proportions() {
    let job = Job::new();
    let dots = [&3937u32.to_be_bytes()[..], &3937u32.to_be_bytes(), &[1]].concat();
    job.write("a.png", png([2, 1], [8, 0, 0], &[("pHYs", &dots)], &stored(&[0, 0, 0])));
    let text = r"\show{}{a.png}\show{width8pt}{a.png}\show{height2pt depth1pt}{a.png}\show{width8pt depth1pt}{a.png}";
    let run = job.attempt(&format!("{SHOW}{text}")).ok();
    let sizes = [
        "(1.4454pt,0.7227pt,0.0pt)",
        "(8.0pt,4.0pt,0.0pt)",
        "(6.0pt,2.0pt,1.0pt)",
        "(8.0pt,3.0pt,1.0pt)",
    ];
    has(&run.stdout, &sizes);
}

#[test]
fn pages_are_cropped_turned_and_share_their_objects() {
    let job = Job::new();
    job.write("two.pdf", two_pages());
    let text = r"\show{}{two.pdf}\show{artbox}{two.pdf}\show{width10bp named{second}}{two.pdf}";
    let pdf = job.pdf(&format!("{SHOW}{text}"));
    has(&pdf, &["/BBox[10 5 30 15]", "1 0 0 1 -10 85 cm /Im1 Do", "/BBox[0 0 40 8]"]);
    has(
        &pdf,
        &["/BBox[0 0 40 20]/Matrix[0 -1 1 0 0 40]", "0 80 cm /Im3 Do", "25 10 re f 30 10 5 5 re f"],
    );
    has(&pdf, &[r"/Odd#20name (a\)b)", "obj null endobj"]);
    assert_eq!(pdf.matches("/LW 0.25").count(), 1);
    assert_eq!(stream(&job.bytes("doc.pdf"), "/Subtype/Form"), stored(b"/G gs 0 0 25 10 re f"));
    job.attempt(r"\pdfximage page 3{two.pdf}").failed().shows("required page does not exist <3>");
    job.attempt(r"\pdfminorversion=3 \pdfximage{two.pdf}").ok().shows("found PDF version <1.4>");
}
