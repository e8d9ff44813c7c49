// Tangled from web/weave/publish/figures.web.
use std::path::Path;
use std::process::{Command, Output};
use std::time::Duration;
use std::{fs, io};

use webware_system::files::Scratch;
use webware_system::programs::{self, Failure, GHOSTSCRIPT, Limits, Patience};

fn ghostscript(folder: &Path) -> Command {
    let mut command = Command::new(GHOSTSCRIPT);
    command.args(["-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-K500000"]).current_dir(folder);
    command.env("TMPDIR", folder).env_remove("GS_OPTIONS");
    command
}

fn finish(command: &mut Command, time: Duration) -> Result<Output, Failure> {
    programs::run(command, Vec::new(), Limits { patience: Patience::InAll(time), output: 1 << 20 })
}

const DOTS_PER_INCH: i32 = 192;

/// A PNG image, unless there is no Ghostscript, or the program draws nothing, fails or does not end.
pub fn draw(postscript: &[u8]) -> Option<Vec<u8>> {
    let scratch = Scratch::new().ok()?;
    let folder = scratch.path();
    fs::write(folder.join("figure.ps"), postscript).ok()?;
    let corners = boxes(postscript).flat_map(|[left, bottom, ..]| [left, bottom]);
    let lowest = corners.min().filter(|&corner| corner < 0);
    let [x, y] = [lowest.map_or(0, |corner| LARGEST_SIDE - corner); 2];
    let report = first_page(folder, &["-sDEVICE=bbox"], [x, y])?;
    let [left, bottom, right, top] = boxes(&report).next()?;
    if ![right - left, top - bottom].iter().all(|side| (1..=LARGEST_SIDE).contains(side)) {
        return None;
    }
    let dots = |points: i32| (points + 2) * DOTS_PER_INCH / 72;
    let device = [
        "-sDEVICE=png16m",
        "-sOutputFile=figure.png",
        "-dTextAlphaBits=4",
        "-dGraphicsAlphaBits=4",
        &format!("-r{DOTS_PER_INCH}"),
        &format!("-g{}x{}", dots(right - left), dots(top - bottom)),
    ];
    first_page(folder, &device, [x + 1 - left, y + 1 - bottom])?;
    fs::read(folder.join("figure.png")).ok()
}

/// The longest side of a figure, in points.
const LARGEST_SIDE: i32 = 2000;

fn boxes(text: &[u8]) -> impl Iterator<Item = [i32; 4]> {
    text.split(|byte| b"\r\n".contains(byte)).filter_map(|line| {
        let numbers = str::from_utf8(line.strip_prefix(b"%%BoundingBox:")?).ok()?;
        let corner = |word: &str| word.parse().ok().filter(|it: &f32| it.abs() < 1e5);
        let corners = numbers.split_whitespace().map(|word| Some(corner(word)?.floor() as i32));
        corners.collect::<Option<Vec<_>>>()?.try_into().ok()
    })
}

/// Runs the figure with its origin at `[x, y]`, and gives what Ghostscript reported.
fn first_page(folder: &Path, device: &[&str], [x, y]: [i32; 2]) -> Option<Vec<u8>> {
    let shift = format!("<< /Install {{ {x} {y} translate }} >> setpagedevice");
    let mut command = ghostscript(folder);
    command.args(["-dLastPage=1", "-dFIXEDMEDIA"]).args(device);
    command.args(["-c", &shift, "-f", "figure.ps", "-c", "showpage"]);
    let output = finish(&mut command, Duration::from_secs(10)).ok()?;
    output.status.success().then_some(output.stderr)
}

/// Converts `source` to the PDF file `name` in `folder`.
pub fn convert(source: &Path, folder: &Path, name: &str, time: Duration) -> io::Result<()> {
    let mut command = ghostscript(folder);
    command.args(["-dEPSCrop", "-sDEVICE=pdfwrite", "-dCompatibilityLevel=1.5"]);
    command.args(["-dAutoRotatePages=/None", "-o", name, "-f"]).arg(std::path::absolute(source)?);
    let reason = match finish(&mut command, time) {
        Ok(output) if output.status.success() => return Ok(()),
        Ok(_) => "Ghostscript cannot draw it".into(),
        Err(Failure::CannotRun(error)) if error.kind() == io::ErrorKind::NotFound => {
            format!("Ghostscript (`{GHOSTSCRIPT}`) is not installed")
        }
        Err(failure) => format!("Ghostscript: {failure}"),
    };
    Err(io::Error::other(reason))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_boxes_are_read() {
        let text =
            b"%!\r%%BoundingBox: (atend)\r%%BoundingBox: 0 0 9e9 1\n%%BoundingBox: -1.5 2 3 4";
        assert!(boxes(text).eq([[-2, 2, 3, 4]]));
    }
}
