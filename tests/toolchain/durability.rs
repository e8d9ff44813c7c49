//! A full disk, a read-only folder and a kill in mid-write leave the old output as it was.
//!
//! A limit on the size of files stands in for the first and the last. A write past it kills the
//! process then and there; with that signal ignored, the write fails as it does on a full disk.

use std::fs::{Permissions, set_permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;

use crate::common::{Run, Scratch, ours, repository};

/// Each job, and a file that it replaces.
const JOBS: [(&str, &str); 9] = [
    ("tangle gaps.web", "gaps.p"),
    ("tangle gaps.web --crate crate", "crate/src/main.rs"),
    ("weave gaps.web", "gaps.tex"),
    ("weave gaps.web --format html --out-dir html", "html/index.html"),
    ("gftopk blocks.144gf out.pk", "out.pk"),
    ("pktogf blocks.144pk out.gf", "out.gf"),
    ("gftype -i blocks.144gf out.txt", "out.txt"),
    ("einitex -interaction=batchmode page", "page.dvi"),
    ("webware fmt ugly.web", "ugly.web"),
];

/// A folder with the inputs and an old output, and the contents of that output.
fn prepared(job: &str, output: &str) -> (Scratch, Vec<u8>) {
    let scratch = Scratch::new();
    for input in [
        "examples/gaps.web",
        "tests/texware/fixtures/blocks.144gf",
        "tests/texware/fixtures/blocks.144pk",
    ] {
        scratch.write(input.rsplit('/').next().unwrap(), std::fs::read(repository(input)).unwrap());
    }
    scratch.write(
        "page.tex",
        "\\catcode`\\{=1 \\catcode`\\}=2 \\shipout\\hbox{\\vrule height 1pt}\\end\n",
    );
    // A first run shows that the job works, and leaves whatever marks a folder as its own.
    scratch.write("ugly.web", UGLY);
    let words: Vec<_> = job.split(' ').collect();
    scratch.run(words[0], &words[1..]).ok();
    let old = if output == "ugly.web" {
        UGLY.into()
    } else {
        [&scratch.bytes(output), &b"// old\n"[..]].concat()
    };
    scratch.write(output, &old);
    (scratch, old)
}

const UGLY: &str = "% dialect: rust\n@ @(a.rs@>=\nfn  main( ) { }\n";

fn with_no_room(scratch: &Scratch, preamble: &str, job: &str) -> Run {
    let mut words = job.split(' ');
    let script = format!("{preamble} ulimit -c 0; ulimit -f 0; exec \"$@\"");
    Run::of(
        scratch
            .command("sh")
            .args(["-c", &script, "sh"])
            .arg(ours(words.next().unwrap()))
            .args(words),
    )
}

#[test]
fn a_full_disk() {
    for (job, output) in JOBS {
        let (scratch, old) = prepared(job, output);
        let names = scratch.names();
        let run = with_no_room(&scratch, "trap '' XFSZ;", job).failed();
        assert!(run.stderr.contains("File too large"), "{job}: {run:?}");
        assert_eq!((scratch.bytes(output), scratch.names()), (old, names), "{job}");
    }
}

#[test]
fn a_kill_in_mid_write() {
    for (job, output) in JOBS {
        let (scratch, old) = prepared(job, output);
        let run = with_no_room(&scratch, "", job);
        assert!(run.status.is_none() && !run.stderr.contains("panicked"), "{job}: {run:?}");
        assert_eq!(scratch.bytes(output), old, "{job}");
    }
}

#[test]
fn a_read_only_folder() {
    for (job, output) in JOBS {
        let (scratch, old) = prepared(job, output);
        let mut words = job.split(' ');
        let name = words.next().unwrap();
        // Root may write anywhere, so then the job runs as nobody, who needs a copy within reach.
        // Made by this process, the copy could still be open in a child of another test.
        Run::of(scratch.command("cp").arg(ours(name)).arg(name)).ok();
        // Nor can nobody reach root's rustfmt.
        scratch.write("tidy", "#!/bin/sh\nsed 's/fn  main( ) { }/fn main() {}/'\n");
        Run::of(scratch.command("install").args(["tidy", "formatter"])).ok();
        let mut command = scratch.command(scratch.path(name));
        command.env("RUSTFMT", scratch.path("formatter"));
        if scratch.path(name).metadata().unwrap().uid() == 0 {
            command.uid(65534);
        }
        let folders = [scratch.path(""), scratch.path(output).parent().unwrap().to_owned()];
        let set_mode = |mode| {
            folders
                .iter()
                .for_each(|folder| set_permissions(folder, Permissions::from_mode(mode)).unwrap())
        };
        set_mode(0o555);
        let run = Run::of(command.args(words));
        set_mode(0o755);
        assert_eq!((run.status, scratch.bytes(output)), (Some(1), old), "{job}: {run:?}");
        let said = format!("{}{}", run.stdout, run.stderr);
        let is_named = said.contains("Permission denied") || said.contains("can't write on file");
        assert!(is_named && !said.contains("rustfmt"), "{job}: {said}");
    }
}
