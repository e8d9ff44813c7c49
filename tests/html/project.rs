//! The book of a project, built and served.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use crate::common::{Scratch, ours};
use crate::site::{Site, links};

pub const SHAPES: &str =
    "% dialect: rust\n@* Shapes. Round ones.\n@(shapes.rs@>=\npub struct Circle;\n";

pub fn project() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write(
            "webware.toml",
            "version = 1\n[[tangle]]\nwebs = ['web/*.web']\nout-dir = 'src'\n\
             [book]\ntitle = 'Plane <geometry>'\nchapters = ['preface.md', 'docs/use.md']\n\
             [[book.part]]\ntitle = 'The program'\nchapters = ['web/*.web']\n",
        )
        .write("preface.md", "# Preface\n[Flags](docs/use.md#the---all-flag), [code](web/shapes.web#s1), [licence](LICENSE).\n")
        .write("docs/use.md", "\u{feff}# Use\r\n[Back](../preface.md)\n## The `--all` flag\n[Here](#the---all-flag)\n")
        .write("web/area.web", "% dialect: rust\n@* Area. Of a `Circle`.\n@(area.rs@>=\nfn area(_: Circle) {}\n")
        .write("web/shapes.web", SHAPES);
    scratch
}

#[test]
fn chapters_link_to_one_another() {
    let scratch = project();
    scratch.run("webware", &["build"]).ok();
    let pages = Site::read(&scratch.path("book/html")).pages;
    assert_eq!(links(&pages["preface.html"], "Flags"), ["use.html#the---all-flag"]);
    assert_eq!(links(&pages["preface.html"], "code"), ["shapes.html#s1"]);
    assert!(pages["preface.html"].contains("<span>licence</span>"));
    assert_eq!(links(&pages["use.html"], "Back"), ["preface.html"]);
    assert_eq!(links(&pages["area.html"], "Circle"), ["shapes.html#s1"; 2]);
    assert!(links(&pages["entries.html"], "2.1").contains(&"shapes.html#s1"));
    assert!(pages["index.html"].contains("<h1>Plane &lt;geometry&gt;</h1>"));
    assert!(pages["index.html"].contains("<summary>The program</summary>"));
}

#[test]
fn use_lines_decide_among_definitions() {
    let scratch = project();
    scratch.write(
        "web/arcs.web",
        "% dialect: rust\n@* Arcs.\n@(arcs.rs@>=\nstruct Circle;\nstruct Duration;\n",
    );
    scratch.write(
        "web/area.web",
        "% dialect: rust\n@* Area.\n@(area.rs@>=\nuse crate::{shapes::{Circle}, x};\nuse std::time::Duration;\nmod arcs;\n\
         fn area(_: Circle, _: Duration, _: arcs::Circle) {}\n",
    );
    scratch.run("webware", &["build"]).ok();
    let page = &Site::read(&scratch.path("book/html")).pages["area.html"];
    assert_eq!(links(page, "Circle"), ["shapes.html#s1", "shapes.html#s1", "arcs.html#s1"]);
    assert_eq!(links(page, "arcs"), ["arcs.html"]);
    assert!(links(page, "Duration").is_empty());
}

#[test]
#[ignore = "needs TeX Live"]
fn build_also_writes_a_pdf_when_asked() {
    let scratch = project();
    scratch.run("webware", &["build", "--pdf"]).ok();
    assert!(scratch.bytes("book/pdf/book.pdf").starts_with(b"%PDF"));
}

/// A running `webware serve`.
pub struct Server {
    child: Child,
    pub address: String,
}

impl Server {
    pub fn start(scratch: &Scratch) -> Self {
        let mut command = scratch.command(ours("webware"));
        command.args(["serve", "--port", "0"]).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut server = Self { child: command.spawn().unwrap(), address: String::new() };
        let mut line = String::new();
        BufReader::new(server.child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        server.address = line.split('/').nth(2).unwrap().into();
        server
    }

    fn ask(&self, request: &str, host: &str) -> String {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        write!(stream, "{request} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n").unwrap();
        let mut answer = String::new();
        stream.read_to_string(&mut answer).unwrap();
        answer
    }

    #[track_caller]
    pub fn await_text(&self, path: &str, text: &str) -> String {
        let start = Instant::now();
        loop {
            let page = self.ask(&format!("GET {path}"), &self.address);
            if page.contains(text) {
                return page;
            }
            assert!(start.elapsed() < Duration::from_secs(60), "no {text} in {page}");
            std::thread::sleep(Duration::from_millis(50));
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn serve_gives_only_the_book_and_only_to_this_machine() {
    let scratch = project();
    scratch.write("book/html/private.html", "");
    let server = Server::start(&scratch);
    assert!(server.address.starts_with("127.0.0.1:"));
    let status = |request, host| server.ask(request, host)[9..12].to_owned();
    assert_eq!(status("GET /", "localhost"), "200");
    for request in ["GET /../../webware.toml", "GET /%2e%2e/%2e%2e/preface.md", "GET /private.html"]
    {
        assert_eq!(status(request, "localhost"), "404");
    }
    assert_eq!(status("GET /", "example.org"), "403");
    assert_eq!(status("DELETE /", "localhost"), "405");
    let port = server.address.rsplit(':').next().unwrap();
    assert!(
        scratch
            .run("webware", &["serve", "--port", port])
            .failed()
            .stderr
            .contains("cannot listen")
    );
}

#[test]
fn serve_rebuilds_on_save_and_shows_errors() {
    let scratch = project();
    scratch.write("web/shapes.web", format!("{SHAPES}@<No <b> such@>\n"));
    let server = Server::start(&scratch);
    let page = server.await_text("/", "shapes.web:5");
    assert!(page.contains("No &lt;b> such"));

    scratch.write("web/shapes.web", SHAPES.replace("Circle", "Disc"));
    assert!(!server.await_text("/shapes.html", "Disc").contains("class=\"errors\""));
    assert_eq!(scratch.text("src/shapes.rs"), "pub struct Disc;\n");

    scratch.write("web/new.web", "% dialect: rust\n@* Newer. Just added.\n");
    server.await_text("/newer.html", "Just added");
    scratch.write("webware.toml", "version = ");
    assert!(server.await_text("/shapes.html", "webware.toml:1").contains("Disc"));
}

#[test]
fn the_front_page_opens_with_the_preface() {
    let scratch = project();
    scratch.write("preface.md", "# Preface\nWelcome.[^a]\n## Later\nDetails.\n\n[^a]: Truly.\n");
    scratch.run("webware", &["build"]).ok();
    let front = &Site::read(&scratch.path("book/html")).pages["index.html"];
    let opening = front.split("class=\"overview\"").next().unwrap();
    assert!(opening.contains("Welcome.") && !front.contains("Details."));
    assert_eq!(links(opening, "Read on"), ["preface.html#later"]);
}

#[test]
fn the_side_leads_to_a_part_however_far_off() {
    let scratch = project();
    let groups = String::from_iter((0..310).map(|n| format!("@* P{n}.\n")));
    let manifest = scratch.text("webware.toml");
    scratch
        .write("web/area.web", format!("% dialect: rust\n{groups}"))
        .write("far.md", "# Far\n")
        .write("webware.toml", manifest + "[[book.part]]\ntitle = 'Last'\nchapters = ['far.md']\n");
    scratch.run("webware", &["build"]).ok();
    let page = scratch.text("book/html/preface.html");
    assert!(page.contains("\"far.html\"") && !page.contains("\"p309.html\""));
}
