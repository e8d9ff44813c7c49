//! `webware serve`: edits in both directions, and HTTP.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use crate::common::{Scratch, ours};
use crate::{WEB, project};

struct Server {
    child: Child,
    address: String,
}

impl Server {
    fn start(scratch: &Scratch) -> Self {
        let mut command = scratch.command(ours("webware"));
        command.args(["serve", "--port", "0"]).stdout(Stdio::piped()).stderr(Stdio::null());
        let (mut child, mut line) = (command.spawn().unwrap(), String::new());
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        Self { child, address: line.split('/').nth(2).unwrap().to_owned() }
    }

    fn ask(&self, request: &str, host: &str) -> String {
        let (mut stream, mut answer) = (TcpStream::connect(&self.address).unwrap(), String::new());
        write!(stream, "{request} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n").unwrap();
        stream.read_to_string(&mut answer).unwrap();
        answer
    }

    fn shows(&self, words: &str) -> bool {
        self.ask("GET /", "localhost").contains(words)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[track_caller]
fn soon(holds: impl Fn() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60));
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[test]
fn edits_go_both_ways_but_an_emptied_file_does_not_empty_the_web() {
    let scratch = project(WEB);
    let server = Server::start(&scratch);
    scratch.edit("src/main.rs", "world", "moon");
    soon(|| scratch.text("main.web").contains("moon"));
    scratch.edit("main.web", "Hello", "Goodbye");
    soon(|| scratch.text("src/main.rs").contains("Goodbye"));
    let text = scratch.text("src/main.rs");
    scratch.write("src/main.rs", "");
    soon(|| server.shows("has edits"));
    scratch.write("src/main.rs", text.replace("moon", "sun"));
    soon(|| !server.shows("has edits"));
    assert_eq!(scratch.text("main.web"), WEB.replace("world", "sun").replace("Hello", "Goodbye"));
}

#[test]
fn saves_are_seen_below_a_folder_that_was_replaced() {
    let scratch = Scratch::new();
    scratch.write("webware.toml", "version = 1\n[[tangle]]\nwebs = ['web/**/*.web']\n");
    scratch.write("web/sub/main.web", WEB).write(".new/sub/main.web", WEB.replace("world", "moon"));
    let _server = Server::start(&scratch);
    fs::rename(scratch.path("web"), scratch.path(".old")).unwrap();
    fs::rename(scratch.path(".new"), scratch.path("web")).unwrap();
    soon(|| scratch.text("main.rs").contains("moon"));
    scratch.edit("web/sub/main.web", "moon", "sun");
    soon(|| scratch.text("main.rs").contains("sun"));
}

#[test]
fn requests_are_read_as_http_has_them() {
    let scratch = project(WEB);
    let server = Server::start(&scratch);
    let absolute = format!("GET HTTP://{}", server.address);
    for (request, host, status) in [
        ("GET /", "LOCALHOST", 200),
        ("GET /.build", "localhost", 200),
        ("GET /%69ndex.html?a=b", "localhost:1", 200),
        (&format!("{absolute}/index.html"), "other.invalid", 200),
        (&absolute, "localhost", 200),
        ("GET http://other.invalid/", "localhost", 403),
        ("GET /", "localhost:1@other.invalid", 403),
        ("GET /%2e%2e/%2e%2e/main.web", "localhost", 404),
        ("POST /", "localhost", 405),
    ] {
        let answer = server.ask(request, host);
        assert!(answer.starts_with(&format!("HTTP/1.1 {status} ")), "{request}: {answer}");
        assert_eq!(answer.contains("\r\nAllow: GET, HEAD\r\n"), status == 405);
    }
}
