//! What is drawn on a page, and what can be clicked.

use crate::job::{Job, Shows};
use crate::{has, stream};

#[test]
fn rules_literals_and_matrices_are_placed() {
    let pdf = Job::new().pdf(
        r"\shipout\hbox{\kern10bp\vrule width5bp height20bp\pdfliteral{A}\kern1bp\vrule width1bp
        \pdfsave\pdfsetmatrix{0 1 -1 0}\pdfrestore\special{pdf:direct:B}}",
    );
    let contents = "q 1 0 0 1 10 80 cm 0 0 5 20 re f Q 1 0 0 1 15 80 cm A \
        q 1 0 0 1 1.5 0 cm []0 d 0 J 1 w 0 0 m 0 20 l S Q 1 0 0 1 2 0 cm q 0 1 -1 0 0 0 cm Q B ";
    has(&pdf, &[contents, "/MediaBox[0 0 100 100]"]);
}

#[test]
fn paper_fits_the_box_and_is_magnified() {
    let pdf = Job::new().pdf(
        r"\mag=2000 \pdfpagewidth=0pt \pdfhorigin=3bp \pdfpageattr{/Rotate 90}\pdfpagesattr{/All 1}
        \pdfpageresources{/Mine 2}\shipout\hbox to10bp{\hfil}\pdfpageattr{/MediaBox[1 2 3 4]}\shipout\hbox{}",
    );
    has(
        &pdf,
        &["2 0 0 2 0 0 cm", "/MediaBox[0 0 32 200]/Rotate 90", "/All 1", "/Resources<</Mine 2"],
    );
    assert_eq!(pdf.matches("/MediaBox").count(), 2);
}

#[test]
fn a_colour_lasts_to_the_next_page_but_not_into_a_form() {
    let job = Job::new();
    let pdf = job.pdf(
        r"\setbox0\hbox{\pdfcolorstack0 push{blue}\pdfcolorstack0 pop}\pdfxform0
        \shipout\hbox{\pdfcolorstack0 push{red}\pdfrefxform\pdflastxform}
        \shipout\hbox{\pdfcolorstack0 pop\pdfcolorstack0 pop}",
    );
    has(&pdf, &["stream red q", "stream blue 0 g 0 G endstream", "stream red 0 g 0 G endstream"]);
    has(&job.text("doc.log"), &["pop empty color page stack 0"]);
}

#[test]
fn objects_and_forms_are_written_once_and_only_if_used() {
    let job = Job::new();
    job.write("data.bin", "from a file");
    let pdf = job.pdf(
        r"\pdfobj{(unused)}\immediate\pdfobj stream attr{/Mine 1} file{data.bin}
        \pdfobj reserveobjnum \count1=\pdflastobj \pdfobj useobjnum\count1{(used)}
        \setbox0\hbox{\vrule width4bp height3bp depth2bp\pdfrefobj\count1}\pdfxform attr{/A 1} resources{/R 1}0
        \setbox0\hbox{\pdfrefxform\pdflastxform}\pdfxform0
        \shipout\vbox{\pdfrefxform\pdflastxform\pdfrefxform\pdflastxform}",
    );
    assert_eq!(
        ["(unused)", "(used)", "/Subtype/Form"].map(|it| pdf.matches(it).count()),
        [0, 1, 2]
    );
    has(
        &pdf,
        &[
            "/BBox[0 0 4 5]",
            "/A 1",
            "<</R 1",
            "0 95 cm /Fm2 Do",
            "0 90 cm /Fm2 Do",
            "/XObject<</Fm1 ",
        ],
    );
    assert_eq!(stream(&job.bytes("doc.pdf"), "/Mine 1"), b"from a file");
}

#[test]
fn a_link_runs_over_lines_and_pages_and_turns_with_its_words() {
    let pdf = Job::new().pdf(
        r"\def\line#1{\hbox to50bp{\vrule height10bp width0pt#1\hfil}}\pdflinkmargin=1bp
        \shipout\vbox{\line{\kern20bp\pdfstartlink attr{/C[1]} goto name{x}}\line{}}
        \shipout\vbox{\pdfrunninglinkoff\line{}\pdfrunninglinkon\line{\kern5bp\pdfendlink\pdfdest name{x} xyz}
        \line{\pdfsave\pdfsetmatrix{0 1 -1 0}\hbox to0pt{\pdfannot width20bp height5bp depth0pt{/Subtype/Text}\hss}\pdfrestore}}",
    );
    let links = [
        "/C[1] /Subtype/Link/A<</S/GoTo/D (x)>> /Rect[19 89 51 101]",
        "[-1 79 51 91]",
        "[-1 79 6 91]",
    ];
    has(&pdf, &links);
    has(&pdf, &["/Subtype/Text /Rect[-5 70 0 90]", "/XYZ 5 80 null]", "/Limits[(x) (x)]"]);
    assert_eq!(pdf.matches("/Subtype/Link").count(), 3);
}

#[test]
fn places_that_are_missing_or_repeated_are_reported() {
    let job = Job::new();
    let pdf = job.pdf(
        r"\def\go#1{\pdfstartlink#1\pdfendlink}\shipout\hbox{\go{goto num 7}\go{goto file{b.pdf} page 3{/Fit} newwindow}
        \pdfdest name{B} fit\pdfdest name{B} fith\pdfdest name{\string\103} fit\pdfdest name{A} fit}",
    );
    has(&pdf, &["/S/GoToR/D [2 /Fit]/F(b.pdf)/NewWindow true", r"/Limits[(A) (\103)]"]);
    assert!(!pdf.contains("/FitH"));
    has(
        &job.text("doc.log"),
        &["(name{B}) has been already used", "num7 has been referenced but does not exist"],
    );
}

#[test]
fn bookmarks_form_a_tree() {
    let pdf = Job::new().pdf(
        r"\def\mark#1#2{\pdfoutline user{null} count #1 {#2}}\mark2a\mark{-1}b\mark0c\mark0d\mark0e\shipout\hbox{}",
    );
    has(
        &pdf,
        &[
            "1 0 obj <</Title(a)/A null /Parent ",
            "/Next 5 0 R/First 2 0 R/Last 4 0 R/Count 2>>",
            "(b)/A null /Parent 1 0 R/Next 4 0 R/First 3 0 R/Last 3 0 R/Count -1>>",
            "/Type/Outlines /First 1 0 R/Last 5 0 R/Count 4>>",
        ],
    );
}

#[test]
fn a_thread_runs_through_the_boxes_at_its_depth() {
    let pdf = Job::new().pdf(
        r"\def\strut{\hrule width30bp height10bp}
        \shipout\vbox{\vbox{\pdfstartthread name{t}\strut}\vbox{\strut\pdfendthread\strut}\vbox{\strut}}",
    );
    has(&pdf, &["/R[0 90 30 100]", "/R[0 80 30 90]", "/I<</Title(t)>>", "/Threads "]);
    assert_eq!(pdf.matches("/R[").count(), 2);
}

#[test]
fn positions_are_saved_after_snapping() {
    let job = Job::new();
    job.pdf(
        r"\pdfpageheight=100pt \def\where{\pdfsavepos\write16{y=\the\dimexpr\pdflastypos sp}}
        \shipout\vbox{\kern1pt\pdfsnaprefpoint\kern3pt\pdfsnapycomp250 \where\kern3pt\pdfsnapy10pt plus9pt\where}",
    );
    has(&job.text("doc.log"), &["y=95.0pt", "y=89.0pt"]);
}

#[test]
fn a_request_that_cannot_be_met_ends_the_job() {
    for (text, message) in [
        (r"\shipout\hbox{\pdfsave}", "1 unmatched \\pdfsave"),
        (r"\shipout\hbox{\pdfsetmatrix{1 2 3}}", "Unrecognized format"),
        (r"\shipout\hbox{\pdfendlink}", "\\pdfendlink used without \\pdfstartlink"),
        (r"\setbox0\hbox{\pdfdest num1 fit}\immediate\pdfxform0", "cannot be inside an XForm"),
        (r"\pdfrefximage1", "cannot find referenced object"),
        (r"\shipout\hbox{}\pdfminorversion=7 \shipout\hbox{}", "PDF version cannot be changed"),
        (r"\shipout\hbox{}\pdfoutput=0 \shipout\hbox{}", "\\pdfoutput can only be changed before"),
    ] {
        let job = Job::new();
        job.attempt(text).failed().shows(message).shows("no output PDF file produced");
        assert_eq!(job.names(), ["doc.log", "doc.tex"]);
    }
}
