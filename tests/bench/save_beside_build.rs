//! Times a save under `webware serve` beside `webware build`, on a copy of this project's book. Run
//! it with `cargo bench --bench save_beside_build`. It prints a table in Markdown.

#[path = "../common/mod.rs"]
mod common;

use std::fs;
use std::io::{BufRead, BufReader, Lines};
use std::path::Path;
use std::process::{Child, ChildStderr, Stdio};
use std::time::{Duration, Instant};

use common::{Scratch, ours, repository};

const RUNS: usize = 7;

/// What is saved, in which file, and the text that is put before its second section or heading.
const SAVES: [(&str, &str, &str); 5] = [
    ("prose in a web", "web/weave/html/pages.web", "One more sentence.\n\n"),
    ("a page of the manual", "docs/book.md", "One more sentence.\n\n"),
    ("a new function", "web/weave/address.web", "@ New.\n@(address.rs@>+=\nfn one_more() {}\n"),
    ("a new section in a crate's web", "web/project/paths.web", "@ One more section.\n\n"),
    ("a new section in a web that many link to", "web/tangle/model/web.web", "@ One more.\n\n"),
];

/// Seconds on the clock, and of the processor.
#[derive(Clone, Copy)]
struct Cost(f64, f64);

/// The processor time of a process and of the children that it has waited for, where Linux tells.
fn processor_time(process: u32) -> f64 {
    let line = fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
    let fields = line.rsplit(')').next().unwrap().split_whitespace().skip(11).take(4);
    fields.map(|ticks| ticks.parse::<f64>().unwrap() / 100.0).sum()
}

fn median(process: u32, mut work: impl FnMut(usize)) -> Cost {
    let mut costs = [0; RUNS].map(|_| Cost(0.0, 0.0));
    for (run, cost) in costs.iter_mut().enumerate() {
        let (start, used) = (Instant::now(), processor_time(process));
        work(run);
        *cost = Cost(start.elapsed().as_secs_f64(), processor_time(process) - used);
        std::thread::sleep(Duration::from_millis(200));
    }
    let middle = |mut all: [f64; RUNS]| *all.select_nth_unstable_by(RUNS / 2, f64::total_cmp).1;
    Cost(middle(costs.map(|it| it.0)), middle(costs.map(|it| it.1)))
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (name, path) = (entry.file_name(), entry.path());
        let is_made = name == "target" || path == repository("book/html");
        if is_made || name.as_encoded_bytes().starts_with(b".") {
            continue;
        } else if path.is_dir() {
            copy(&path, &to.join(name));
        } else {
            fs::copy(path, to.join(name)).unwrap();
        }
    }
}

struct Server(Child, Lines<BufReader<ChildStderr>>);

impl Server {
    fn start(scratch: &Scratch) -> Self {
        let mut command = scratch.command(ours("webware"));
        command.args(["serve", "--port", "0"]).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        let said = BufReader::new(child.stderr.take().unwrap()).lines();
        Self(child, said)
    }

    fn await_book(&mut self) {
        let is_end = |line: &String| line.contains("Rebuilt the book") || line.starts_with("error");
        let line = self.1.by_ref().map(Result::unwrap).find(is_end).unwrap();
        assert!(!line.starts_with("error"), "{line}");
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn main() {
    let scratch = Scratch::new();
    copy(&repository(""), &scratch.path(""));
    // The median passes over the first build, which has every page to write.
    let full = median(std::process::id(), |_| drop(scratch.run("webware", &["build"]).ok()));
    println!("| | clock | of a build | processor | of a build |\n| --- | --- | --- | --- | --- |");
    let show = |what: &str, Cost(clock, used): Cost| {
        let (one, other) = (clock / full.0, used / full.1);
        println!("| {what} | {clock:.3} s | {one:.2} | {used:.2} s | {other:.2} |");
    };
    show("`webware build`", full);
    let mut server = Server::start(&scratch);
    for (what, file, addition) in SAVES {
        let text = scratch.text(file);
        let at = text.find("\n@ ").or(text.find("\n## ")).unwrap() + 1;
        let texts = [[&text[..at], addition, &text[at..]].concat(), text];
        let cost = median(server.0.id(), |run| {
            fs::rename(scratch.write(".new", &texts[run % 2]).path(".new"), scratch.path(file))
                .unwrap();
            server.await_book();
        });
        show(what, cost);
    }
}
