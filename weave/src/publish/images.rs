// Tangled from web/weave/publish/images.web.
use std::path::Path;

use webware_tangle::Diagnostic;

/// Writes the SVG image `source` as the PDF file `target`, and returns warnings.
#[cfg(feature = "svg")]
pub(super) fn translate(source: &Path, target: &Path) -> Vec<Diagnostic> {
    use std::io::{Error, Read};
    let (mut bytes, name) = (Vec::new(), source.display());
    let warning = |fate: &str, remark: &crate::svg::Remark| {
        Diagnostic::warning(format!(
            "{name}:{}: the image is {fate}: {}",
            remark.line, remark.message
        ))
    };
    let file = if source.is_file() {
        std::fs::File::open(source)
    } else {
        Err(Error::other("there is no such file"))
    };
    let written =
        file.and_then(|file| file.take(17 << 20).read_to_end(&mut bytes)).and_then(|_| {
            match crate::svg::to_pdf(&bytes) {
                Ok((pdf, losses)) => std::fs::write(target, pdf).map(|()| {
                    Vec::from_iter(losses.iter().map(|it| warning("not exact in print", it)))
                }),
                Err(remark) => Ok(vec![warning("not printed", &remark)]),
            }
        });
    written.unwrap_or_else(|error| {
        vec![Diagnostic::warning(format!("{name}: the image is not printed: {error}"))]
    })
}

#[cfg(not(feature = "svg"))]
pub(super) fn translate(source: &Path, _: &Path) -> Vec<Diagnostic> {
    let warning = Diagnostic::warning(format!("{}: the image is not printed", source.display()));
    vec![warning.with_note("to print SVG, build Webware with the feature `weave`")]
}
