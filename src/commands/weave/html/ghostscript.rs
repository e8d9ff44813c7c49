//! Drawing a PostScript figure as a PNG image, cropped to its ink.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

const DOTS_PER_INCH: i32 = 192;
const PATIENCE: Duration = Duration::from_secs(10);
const MOST_KILOBYTES: u32 = 500_000;
/// The longest side of a figure, in points.
const LARGEST_SIDE: i32 = 2000;

/// `None` if there is no Ghostscript, or the program draws nothing, fails or does not end.
pub fn draw(postscript: &[u8]) -> Option<Vec<u8>> {
    // Under a name of ours in a folder of its own, the figure can be taken for no option.
    let scratch = tempfile::tempdir().ok()?;
    let folder = scratch.path();
    fs::write(folder.join("figure.ps"), postscript).ok()?;

    run(folder, &["-sDEVICE=bbox"])?;
    let log = fs::read(folder.join("log")).ok()?;
    let [left, bottom, right, top] = bounding_box(&String::from_utf8_lossy(&log))?;
    let dots = |points: i32| (points + 2) * DOTS_PER_INCH / 72;
    let shift = format!("<< /Install {{ {} {} translate }} >> setpagedevice", 1 - left, 1 - bottom);
    let arguments = [
        "-sDEVICE=png16m",
        "-sOutputFile=figure.png",
        "-dTextAlphaBits=4",
        "-dGraphicsAlphaBits=4",
        "-dFIXEDMEDIA",
        &format!("-r{DOTS_PER_INCH}"),
        &format!("-g{}x{}", dots(right - left), dots(top - bottom)),
        "-c",
        &shift,
    ];
    run(folder, &arguments)?;
    fs::read(folder.join("figure.png")).ok()
}

fn bounding_box(log: &str) -> Option<[i32; 4]> {
    let line = log.lines().find_map(|line| line.strip_prefix("%%BoundingBox:"))?;
    let numbers = line.split_whitespace().map(|word| word.parse::<i16>().ok().map(i32::from));
    let corners: [i32; 4] = numbers.collect::<Option<Vec<_>>>()?.try_into().ok()?;
    let fits = |side: i32| (1..=LARGEST_SIDE).contains(&side);
    (fits(corners[2] - corners[0]) && fits(corners[3] - corners[1])).then_some(corners)
}

/// Runs the figure's first page. An encapsulated figure need not end its page, so we do.
fn run(folder: &Path, arguments: &[&str]) -> Option<()> {
    let mut child = Command::new(if cfg!(windows) { "gswin64c" } else { "gs" })
        .args(["-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-dLastPage=1"])
        .arg(format!("-K{MOST_KILOBYTES}"))
        .args(arguments)
        .args(["-f", "figure.ps", "-c", "showpage"])
        .current_dir(folder)
        // -dSAFER still lets a program use the temporary folder, and obeys GS_OPTIONS.
        .env("TMPDIR", folder)
        .env_remove("GS_OPTIONS")
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(File::create(folder.join("log")).ok()?)
        .spawn()
        .ok()?;
    let start = Instant::now();
    let is_quiet = || fs::metadata(folder.join("log")).is_ok_and(|log| log.len() < 1 << 20);
    while start.elapsed() < PATIENCE && is_quiet() {
        match child.try_wait() {
            Ok(None) => thread::sleep(Duration::from_millis(10)),
            Ok(Some(status)) => return status.success().then_some(()),
            Err(_) => break,
        }
    }
    let _ = child.kill();
    let _ = child.wait();
    None
}
