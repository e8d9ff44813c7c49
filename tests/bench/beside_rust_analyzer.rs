//! Times `webware lsp` beside rust-analyzer alone, on this project's largest chapter. Run it with
//! `cargo bench --bench beside_rust_analyzer`. It prints a table in Markdown.

#[path = "../lsp/client.rs"]
mod client;
#[path = "../common/mod.rs"]
mod common;

use std::fs;
use std::path::Path;
use std::thread::sleep;
use std::time::{Duration, Instant};

use client::{Client, modern};
use common::{Scratch, installed, ours, repository};
use serde_json::{Value, json};

const PAIRS: usize = 31;

/// An editor with a file open, and its cursor after a `self.`.
struct Seat {
    client: Client,
    name: String,
    texts: [String; 2],
    cursor: (u32, u32),
}

impl Seat {
    fn new(mut client: Client, name: String, line: &str) -> Self {
        let text = fs::read_to_string(client.root.join(&name)).unwrap();
        client.open(&name, &text);
        let cursor = client.position(&name, &line.replacen("self.", "self.‸", 1));
        let typed = text.replacen(line, &line.replacen("self.", "self.x", 1), 1);
        Self { client, name, texts: [text, typed], cursor }
    }

    /// The milliseconds for a keystroke, a completion, or one and then the other. A keystroke alone
    /// is over when the server has refused a request that came after it.
    fn time(&mut self, types: bool, completes: bool) -> f64 {
        let start = Instant::now();
        if types {
            self.texts.swap(0, 1);
            self.client.change(&self.name, &self.texts[0]);
        }
        if completes {
            let offer = self.client.at("completion", &self.name, self.cursor, json!({})).unwrap();
            assert!(!offer["items"].as_array().unwrap().is_empty());
        } else {
            self.client.catch_up();
        }
        let elapsed = start.elapsed();
        if types {
            self.settle();
        }
        1000.0 * elapsed.as_secs_f64()
    }

    /// Lets the server look for errors, as it does when the typing pauses, so that it is idle during
    /// the other's turn. `webware lsp` asks for that by itself, and a hover comes after it.
    fn settle(&mut self) {
        sleep(Duration::from_millis(200));
        let _ = self.client.at("diagnostic", &self.name, self.cursor, json!({}));
        self.client.at("hover", &self.name, self.cursor, json!({})).unwrap();
        sleep(Duration::from_millis(300));
    }
}

fn start(program: &Path, arguments: &[&str], capabilities: Value, settings: Value) -> Client {
    let scratch = Scratch::new();
    let mut command = scratch.command(program);
    command.args(arguments).current_dir(repository(""));
    command.env("RUST_SRC_PATH", "/usr/lib/rustlib/src/rust/library");
    let mut client = Client::spawn(&mut command, scratch);
    client.root = repository("").canonicalize().unwrap();
    client.greet(capabilities, settings);
    client
}

fn main() {
    let crates = fs::read_dir(repository("web")).unwrap().map(|entry| entry.unwrap().path());
    let webs = crates.flat_map(|folder| webware_tangle::webs_under(&folder).unwrap());
    let texts = webs.map(|web| (fs::read_to_string(&web).unwrap(), web));
    let texts = texts.filter(|(text, _)| text.contains(".rs@>=") && text.contains("self."));
    let (text, web) = texts.max_by_key(|(text, _)| text.len()).unwrap();
    let is_probe = |line: &&str| line.starts_with("self.") && text.matches(line).count() == 1;
    let line = text.lines().map(str::trim).find(is_probe).unwrap();
    let above = &text[..text.find(line).unwrap()];
    let function = above.rsplit("fn ").next().unwrap().split(['(', '<']).next().unwrap();

    let options = json!({ "cachePriming": { "enable": false }, "checkOnSave": false });
    // Both are left to be asked for diagnostics, which is how `webware lsp` has it.
    let mut capabilities = modern();
    capabilities["experimental"] = json!({ "serverStatusNotification": true });
    capabilities["textDocument"]["diagnostic"] = json!({});
    let mut alone = start(&installed("rust-analyzer"), &[], capabilities, options.clone());
    alone.until(|it| {
        it.all("experimental/serverStatus").iter().any(|it| it["quiescent"] == true).then_some(())
    });
    let symbols =
        alone.ask("workspace/symbol", json!({ "query": format!("{function}#") })).unwrap();
    let mut files = symbols.as_array().unwrap().iter().map(|it| alone.name(&it["location"]["uri"]));
    let holds_line =
        |name: &String| fs::read_to_string(alone.root.join(name)).is_ok_and(|it| it.contains(line));
    let file = files.find(holds_line).expect("the tangled file");
    let mut alone = Seat::new(alone, file, line);

    let server = json!({ "command": [installed("rust-analyzer")], "options": options });
    let settings = json!({ "patience": 600, "servers": { "rust": server } });
    let name = web.strip_prefix(repository("")).unwrap().display().to_string();
    println!("{name}, {} lines, at `{line}`\n", text.lines().count());
    let mut through = Seat::new(start(&ours("webware"), &["lsp"], modern(), settings), name, line);

    let (row, column) = through.cursor;
    let found =
        through.client.at("definition", &through.name, (row, column - 3), json!({})).unwrap();
    assert_eq!(
        through.client.name(&found[0]["uri"]),
        through.name,
        "`self` is declared in the web"
    );

    println!(
        "| | rust-analyzer alone | through `webware lsp` | added |\n| --- | --: | --: | --: |"
    );
    for (job, types, completes) in [
        ("a keystroke and a completion", true, true),
        ("a completion", false, true),
        ("a keystroke", true, false),
    ] {
        let pairs: Vec<_> = (0..PAIRS)
            .map(|_| [&mut alone, &mut through].map(|it| it.time(types, completes)))
            .collect();
        let median = |figure: fn(&[f64; 2]) -> f64| {
            let mut figures: Vec<_> = pairs.iter().map(figure).collect();
            figures.sort_by(f64::total_cmp);
            figures[PAIRS / 2]
        };
        let [theirs, ours, added] =
            [median(|it| it[0]), median(|it| it[1]), median(|it| it[1] - it[0])];
        println!("| {job} | {theirs:.1} ms | {ours:.1} ms | {added:.1} ms |");
    }
    alone.client.stop();
    through.client.stop();
}
