// Tangled from web/weave/svg.web.
//! Translates an SVG image into a page of PDF.

mod file;
mod fonts;
mod html;
mod images;
mod markers;
mod paint;
mod painter;
mod shapes;
mod sheet;
mod style;
mod text;
mod walk;
mod xml;

use painter::{Job, Painter};
pub use xml::Remark;

/// A PDF file of one page, and what was left out of it.
pub fn to_pdf(bytes: &[u8]) -> Result<(Vec<u8>, Vec<Remark>), Remark> {
    const LONGEST_SIDE: f64 = 4000.0;
    let text = xml::decoded(bytes)?;
    let (document, mut job) = (xml::parse(&text)?, Job::new(bytes.len()));
    let mut painter = Painter::new(&document, &mut job);
    let size =
        painter.natural_size().ok_or_else(|| Remark::at(&text, 0, "the image has no area"))?;
    let scale = (LONGEST_SIDE / size.max_side()).min(0.75);
    painter.transform(kurbo::Affine::new([scale, 0.0, 0.0, -scale, 0.0, size.height * scale]));
    let content = painter.picture(size);
    if let Some((at, reason)) = job.refusal {
        return Err(Remark::at(&text, at, reason));
    }
    let losses = job.losses.iter().map(|(at, message)| Remark::at(&text, *at, message));
    Ok((job.file.finish(size * scale, &content), losses.collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn whole(inside: &str) -> String {
        format!("<svg xmlns='http://www.w3.org/2000/svg' width='100' height='40'>{inside}</svg>")
    }

    fn drawn(svg: &str) -> (String, Vec<Remark>) {
        let (pdf, losses) = to_pdf(svg.as_bytes()).unwrap();
        (String::from_utf8_lossy(&pdf).replace('\n', " "), losses)
    }

    #[track_caller]
    fn assert_draws(inside: &str, operators: &[&str]) {
        let (pdf, losses) = drawn(&whole(inside));
        assert!(losses.is_empty(), "{losses:?}");
        operators.iter().for_each(|wanted| assert!(pdf.contains(wanted), "no {wanted:?} in {pdf}"));
    }

    #[test]
    fn a_path_is_transformed_and_filled() {
        let group = "<g transform='translate(5)'><path d='M0 0h10v8z' fill='red'/></g>";
        assert_draws(
            group,
            &["[0 0 75 30]", "1 0 0 1 5 0 cm", "1 0 0 rg 0 0 m 10 0 l 10 8 l h f Q"],
        );
    }

    #[test]
    fn a_view_box_is_fitted_to_the_size() {
        let (pdf, _) = drawn("<svg width='2in' height='25.4mm' viewBox='0 0 10 10'/>");
        assert!(pdf.contains("[0 0 144 72]") && pdf.contains("9.6 0 0 9.6 48 0 cm"), "{pdf}");
    }

    #[test]
    fn a_file_may_be_in_utf16() {
        let units = "\u{FEFF}<svg width='8' height='4'/>".encode_utf16();
        let (pdf, _) = to_pdf(&Vec::from_iter(units.flat_map(u16::to_le_bytes))).unwrap();
        assert!(String::from_utf8_lossy(&pdf).contains("[0 0 6 3]"));
    }

    #[test]
    fn the_most_specific_style_wins() {
        let sheet = "<style>g > .a {fill:blue} rect {fill:red} @@media (x) {rect {fill:red!important}}</style>";
        assert_draws(
            &format!("{sheet}<g><rect class='b a' fill='red' width='1' height='1'/></g>"),
            &["0 0 1 rg"],
        );
        let own =
            "<rect style='fill:light-dark(var(--x, rgb(0, 255, 0)), red)' width='1' height='1'/>";
        assert_draws(&format!("{sheet}{own}"), &["0 1 0 rg"]);
    }

    #[test]
    fn text_is_anchored_by_its_width() {
        let text = "<text x='50' y='9' text-anchor='middle' style='font: 10px Arial'>\n Hi </text>";
        assert_draws(text, &["1 0 0 -1 45.28 9 Tm", "<4869>", "/Helvetica"]);
    }

    #[test]
    fn references_are_followed() {
        let defined = "<defs><clipPath id='c'><circle r='9'/></clipPath><path id='p' d='M1 2 3 4'/>\
        <linearGradient id='s'><stop/><stop offset='1' stop-color='red'/></linearGradient>\
        <radialGradient id='r' href='#s'/></defs>";
        let used = "<use href='#p' x='7' stroke='url(#r)' clip-path='url(#c)' opacity='.5'/>";
        let operators = [
            "1 0 0 1 7 0 cm",
            "h W n",
            "/ShadingType 3",
            "/C1 [1 0 0]",
            "/ca 0.5",
            "1 2 m 3 4 l S",
        ];
        assert_draws(&format!("{defined}{used}"), &operators);
    }

    #[test]
    fn a_label_in_html_is_broken_and_placed() {
        let label = "<switch><foreignObject width='100%' height='100%'>\
        <div xmlns='http://www.w3.org/1999/xhtml' style='display: flex; width: 20px; height: 0; \
        padding-top: 20px; margin-left: 10px; font: 10px Arial; color: red'>Hi <b>Ho</b></div>\
        </foreignObject><text>Not supported</text></switch>";
        assert_draws(label, &["1 0 0 rg", "15.28 17.6 Tm <4869>", "13.335 29.6 Tm <486F>"]);
    }

    #[test]
    fn what_is_left_out_is_reported() {
        let (_, losses) =
            drawn(&whole("\n<g filter='url(#f)'/><g filter='url(#f)'/>\n<text>\u{4E2D}</text>"));
        let losses = Vec::from_iter(losses.iter().map(|it| (it.line, &*it.message)));
        assert_eq!(losses, [(2, "filters are not applied"), (3, "the fonts lack some characters")]);
    }

    #[test]
    fn bad_and_endless_images_are_refused() {
        let level = |n: usize| {
            format!("<g id='g{n}'>{}</g>", format!("<use href='#g{}'/>", n + 1).repeat(10))
        };
        for (svg, reason) in [
            (whole(&(String::from_iter((0..30).map(level)) + "<g id='g30'/>")), "too complex"),
            (whole("<g id='a'><use href='#a'/></g>"), "too deeply"),
            (whole(&"<g>".repeat(100_000)), "too deeply"),
            ("<!DOCTYPE svg [<!ENTITY a '&b;&b;'>]><svg/>".into(), "entities"),
            (whole("<g>"), "not well-formed"),
            ("<html/>".into(), "not SVG"),
            ("<svg width='0'/>".into(), "no area"),
        ] {
            assert!(to_pdf(svg.as_bytes()).unwrap_err().message.contains(reason), "{reason}");
        }
        assert!(
            drawn(&whole("<path d='M0 0A1e300 1e300 0 1 1 9 9'/>")).1[0].message.contains("path")
        );
    }
}
