//! Running one job through both engines, and comparing what they leave behind.

use std::path::PathBuf;

use crate::common::{Run, Scratch, ours};

/// The same files in two folders: one for our engine and one for TeX Live's.
pub struct Pair {
    pub ours: Scratch,
    pub theirs: Scratch,
    formats: Scratch,
}

impl Pair {
    pub fn new() -> Self {
        Self { ours: Scratch::new(), theirs: Scratch::new(), formats: Scratch::new() }
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        self.ours.write(name, &bytes);
        self.theirs.write(name, &bytes);
    }

    /// Runs our `etex` and TeX Live's `peer` on the job `job`, at a fixed date.
    pub fn run(&self, peer: &str, arguments: &[&str]) {
        let installed = PathBuf::from(std::env::var_os("TEXLIVE_BIN").unwrap_or("/usr/bin".into()));
        let runs = [(&self.ours, ours("etex")), (&self.theirs, installed.join(peer))].map(
            |(folder, program)| {
                Run::of(
                    folder
                        .command(program)
                        .args(["-interaction=batchmode", "-output-comment=same", "-jobname=job"])
                        .args(arguments)
                        .env("SOURCE_DATE_EPOCH", "1000000000")
                        .env("FORCE_SOURCE_DATE", "1")
                        .env("XDG_CACHE_HOME", self.formats.path("")),
                )
            },
        );
        assert_eq!(runs[0].status, runs[1].status, "{}", runs[0].stderr);
    }

    /// Asserts that both engines wrote the same bytes to a file.
    #[track_caller]
    pub fn same_bytes(&self, name: &str, case: &str) {
        let (ours, theirs) = (self.ours.bytes(name), self.theirs.bytes(name));
        let at = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
        assert!(ours == theirs, "{case}: {name} differs from TeX Live's at byte {at}");
    }

    /// Asserts that the logs agree between the lines `START` and `STOP`, help paragraphs apart.
    #[track_caller]
    pub fn same_log(&self, case: &str) {
        let logs = [&self.ours, &self.theirs].map(|folder| folder.text("job.log"));
        let [ours, theirs] = [&logs[0], &logs[1]].map(|log| without_help(log));
        assert!(logs[1].contains("\nSTOP\n"), "{case}: TeX Live's job ended early");
        assert!(theirs.len() > 100, "{case}: TeX Live's log is too short to prove anything");
        let at = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
        let near = |lines: &[&str]| lines[at.saturating_sub(8)..lines.len().min(at + 4)].join("\n");
        assert!(
            ours == theirs,
            "{case}: our log has\n{}\n\nand TeX Live's has\n{}",
            near(&ours),
            near(&theirs)
        );
    }
}

/// Help runs from the end of an error's context, the two lines of `l.N`, to the next empty line.
fn without_help(log: &str) -> Vec<&str> {
    let mut lines =
        log.lines().skip_while(|&line| line != "START").take_while(|&line| line != "STOP");
    let mut kept = Vec::new();
    while let Some(line) = lines.next() {
        kept.push(line);
        if line
            .strip_prefix("l.")
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        {
            kept.extend(lines.next());
            lines.find(|line| line.is_empty());
        }
    }
    kept
}
