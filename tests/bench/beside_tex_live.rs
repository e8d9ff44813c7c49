//! Times each command beside TeX Live's. Run it with `cargo bench`, or `cargo bench -- dvitype`.
//!
//! It needs TeX Live, Ghostscript and GNU time, and prints a table in Markdown.

#[path = "../common/mod.rs"]
mod common;
#[path = "../cweb/generator.rs"]
#[allow(dead_code, reason = "the benchmark makes no change files")]
mod cweb;
#[path = "../tangle/generator.rs"]
#[allow(dead_code, reason = "the benchmark makes no change files")]
mod generator;
mod inputs;

use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Instant;

use common::{Run, Scratch, installed};

/// A command of ours, its arguments, and the TeX Live command that does the same job.
struct Race {
    ours: &'static str,
    theirs: &'static str,
}

const fn alike(line: &'static str) -> Race {
    Race { ours: line, theirs: line }
}

/// `DPI` stands for a resolution at which a font has the wanted multiple of its usual area.
const RACES: [Race; 17] = [
    alike("tangle job.web"),
    alike("weave job.web"),
    Race { ours: "weave --format html job.web --out-dir html", theirs: "weave job.web" },
    alike("ctangle job.w"),
    alike("cweave job.w"),
    alike("dvitype book.dvi"),
    alike("gftype -i -m font.gf"),
    alike("gftopk font.gf out.pk"),
    alike("pktype font.pk"),
    alike("pktogf font.pk out.gf"),
    alike("gsftopk -q cmr10 DPI"),
    Race { ours: "gsftopk --builtin -q cmr10 DPI", theirs: "gsftopk -q cmr10 DPI" },
    Race { ours: "etex -interaction=batchmode book", theirs: "tex -interaction=batchmode book" },
    Race {
        ours: "etex -fmt=pdftex -interaction=batchmode book",
        theirs: "pdftex -interaction=batchmode book",
    },
    Race {
        ours: "etex -fmt=pdflatex -interaction=batchmode plots",
        theirs: "pdflatex -interaction=batchmode plots",
    },
    Race {
        ours: "etex -fmt=pdflatex -interaction=batchmode expl3",
        theirs: "pdflatex -interaction=batchmode expl3",
    },
    Race {
        ours: "etex -fmt=pdflatex -interaction=batchmode prose",
        theirs: "pdflatex -interaction=batchmode prose",
    },
];

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let races: Vec<_> = RACES
        .iter()
        .filter(|race| wanted.is_empty() || wanted.iter().any(|tool| race.ours.starts_with(tool)))
        .collect();
    println!("| command | size | ours | TeX Live | ratio | our memory | theirs |");
    println!("| --- | --: | --: | --: | --: | --: | --: |");
    let folders = [1, 10].map(|scale| (scale, inputs::make(scale)));
    for race in races {
        for (scale, scratch) in &folders {
            let dpi = format!("{:.0}", 600.0 * (*scale as f64).sqrt());
            let ours = Job::new(scratch, common::ours, &race.ours.replace("DPI", &dpi));
            let theirs = Job::new(scratch, installed, &race.theirs.replace("DPI", &dpi));
            println!(
                "| `{}` | {scale}× | {} |",
                race.ours,
                compare(&ours, &theirs, if *scale == 1 { 15 } else { 3 }).join(" | ")
            );
        }
    }
}

/// The two run in turn, and the ratio is the median of the pairs' ratios, so that a slow spell of
/// the machine falls on both. The runs that measure memory come first, and warm the caches.
fn compare(ours: &Job, theirs: &Job, pairs: usize) -> [String; 5] {
    ours.megabytes();
    let memory = format!("{:.0} MB", ours.megabytes().expect("our command does the job"));
    let milliseconds = |times: Vec<f64>| format!("{:.1} ms", 1000.0 * median(times));
    let Some(their_memory) = theirs.megabytes() else {
        let time = milliseconds((0..pairs).map(|_| ours.seconds()).collect());
        return [time, "too large".into(), String::new(), memory, String::new()];
    };
    let (our_times, their_times): (Vec<_>, Vec<_>) =
        (0..pairs).map(|_| (ours.seconds(), theirs.seconds())).unzip();
    let ratio =
        median(their_times.iter().zip(&our_times).map(|(theirs, ours)| theirs / ours).collect());
    [
        milliseconds(our_times),
        milliseconds(their_times),
        format!("{ratio:.1}"),
        memory,
        format!("{their_memory:.0} MB"),
    ]
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

struct Job<'a> {
    scratch: &'a Scratch,
    program: PathBuf,
    arguments: Vec<String>,
}

impl<'a> Job<'a> {
    fn new(scratch: &'a Scratch, find: fn(&str) -> PathBuf, line: &str) -> Self {
        let mut words = line.split(' ');
        let program = find(words.next().unwrap());
        Self { scratch, program, arguments: words.map(String::from).collect() }
    }

    fn seconds(&self) -> f64 {
        let mut command = self.scratch.command(&self.program);
        command.args(&self.arguments).stdout(Stdio::null()).stderr(Stdio::null());
        let start = Instant::now();
        assert!(command.status().unwrap().success(), "{command:?}");
        start.elapsed().as_secs_f64()
    }

    /// The peak resident memory, or nothing if the program fails.
    fn megabytes(&self) -> Option<f64> {
        let mut command = self.scratch.command(Path::new("/usr/bin/time"));
        command.args(["-f", "%M"]).arg(&self.program).args(&self.arguments).stdout(Stdio::null());
        let run = Run::of(&mut command);
        let kilobytes: f64 = run.stderr.lines().last()?.parse().ok()?;
        (run.status == Some(0)).then_some(kilobytes / 1024.0)
    }
}
