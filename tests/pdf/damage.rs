//! A bad file is named, quickly and in little memory, and no PDF is left behind.

use crate::common::{Run, ours};
use crate::images::SHOW;
use crate::job::{Job, Shows};
use crate::pictures::{jpeg, pdf, png, stored, stream_object, two_pages, zeros};
use crate::{ARGUMENTS, PLAIN, fonts, outlines};

fn capped(job: &Job, text: &str) -> Run {
    job.doc(&format!("{PLAIN}\n{text}"));
    let mut command = job.isolate(job.command("/bin/sh"));
    command.args(["-c", r#"ulimit -v 1000000; ulimit -t 30; exec "$@""#, "sh"]);
    let run = Run::of(command.arg(ours("etex")).args(ARGUMENTS)).failed();
    assert!(job.names().iter().all(|name| name != "doc.pdf" && !name.starts_with('.')));
    run
}

fn refused(file: &[u8], message: &str) {
    let job = Job::new();
    job.write("bad.img", file);
    capped(&job, &format!(r"{SHOW}\show{{}}{{bad.img}}")).shows("bad.img): ").shows(message);
}

#[test]
fn damaged_rasters() {
    let grey = png([2, 2], [8, 0, 0], &[], &stored(&[0; 6]));
    refused(b"GIF89a", "unknown type of image");
    refused(b"", "unknown type of image");
    refused(&grey[..grey.len() - 20], "cut short");
    refused(&[&grey[..45], &[9], &grey[46..]].concat(), "checksum");
    refused(&png([2, 3], [8, 0, 0], &[], &stored(&[0; 6])), "rows do not match");
    refused(&png([2, 3], [8, 6, 0], &[], &stored(&[0; 6])), "damaged");
    refused(&png([2, 2], [8, 0, 0], &[], &zeros(1)), "rows do not match");
    refused(&png([100_000, 100_000], [8, 6, 0], &[], &zeros(1)), "too large: 100000 by 100000");
    refused(&png([9000, 9000], [8, 6, 1], &[], &zeros(1)), "too large");
    refused(&jpeg()[..jpeg().len() - 2], "cut short");
}

#[test]
fn damaged_pdf_files() {
    let one_page = |entries: &str, last: &[u8]| {
        let page = format!("<</Type/Page/Parent 2 0 R{entries}>>");
        pdf(&[
            b"<</Type/Catalog/Pages 2 0 R>>",
            b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
            page.as_bytes(),
            last,
        ])
    };
    let bomb = zeros(129);
    refused(b"%PDF-1.4\nnothing", "damaged");
    refused(&one_page("", &stream_object("/W[0 1 0]/Filter/FlateDecode", &zeros(5))), "more than");
    refused(format!("%PDF-1.4\n{}", "1 0 obj<</A(".repeat(20_000)).as_bytes(), "damaged");
    refused(&two_pages()[..two_pages().len() - 290], "cut short");
    refused(&one_page("/MediaBox[0 0 99999999 1]", b"null"), "size is out of range");
    refused(&one_page("/Contents 9 0 R", b"null"), "contents are missing");
    refused(
        &one_page("", &stream_object("/N 1/First 4/Filter/FlateDecode", &bomb)),
        "more than 128 megabytes",
    );
    refused(
        &one_page("", &stream_object("/N 1/First 4/Filter[/FlateDecode/FlateDecode]", b"")),
        "unusual",
    );
    refused(
        &one_page(
            "/Contents[4 0 R 4 0 R]",
            &stream_object("/Filter[/LZWDecode/FlateDecode]", &[0; 99]),
        ),
        "more than",
    );
    refused(&one_page(&format!("/Resources{}", "[".repeat(100_000)), b"null"), "the file has 0");
}

#[test]
fn an_enormous_file() {
    let job = Job::new();
    job.write("huge.jpg", jpeg());
    std::fs::File::options()
        .write(true)
        .open(job.path("huge.jpg"))
        .unwrap()
        .set_len(1 << 33)
        .unwrap();
    capped(&job, r"\pdfximage{huge.jpg}").shows("huge.jpg): the file is larger than 256 megabytes");
}

#[test]
fn damaged_fonts() {
    let (pfb, ttf, made) = (outlines::pfb(), outlines::ttf(), fonts::virtual_font("tiny"));
    let cases: [(_, &[u8], _); 7] = [
        ("tiny.pfb", &pfb[..400], "cut short"),
        ("tiny.pfb", b"words", "not a Type 1 font"),
        ("tiny.ttf", &ttf[..200], "damaged"),
        ("back.enc", b"/Few [/a /b] def", "256 names"),
        ("made.vf", &made[..60], "byte "),
        ("made.vf", &fonts::virtual_font("absent")[..3], "ends too soon"),
        (
            "made.vf",
            &[
                &made[..11],
                &[243, 0, 0, 0, 0, 0, 0, 16, 0, 0, 0, 160, 0, 0, 0, 4],
                b"made",
                &[1, 65, 0, 0, 0, 65, 248],
            ]
            .concat(),
            "nested without end",
        ),
    ];
    for (name, bytes, message) in cases {
        let job = fonts::job();
        job.write(name, bytes);
        let text = r"\pdfmapline{+tiny <tiny.pfb}\pdfmapline{+other <back.enc <tiny.ttf}
            \font\f=made \font\g=other \shipout\hbox{\f A\g A}";
        capped(&job, text).shows(&format!("{name}): ")).shows(message);
    }
}

#[test]
fn runaway_pages_and_objects() {
    let specks =
        r"\setbox0\hbox to1sp{\pdfliteral{\meaning\a}}\shipout\hbox{\leaders\box0\hskip9000pt}";
    let words = "word ".repeat(2000);
    capped(&Job::new(), &format!(r"\def\a{{{words}}}{specks}")).shows("page is too complex");
    capped(&Job::new(), &format!(r"\def\a{{\pdfobj{{{words}}}\a}}\a")).shows("capacity exceeded");
}
