//! Both ways of installing give every command, and the commands need nothing from the checkout.
//!
//! These install what is committed, without optimisation, into a scratch folder.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::COMMANDS;
use crate::common::{Run, Scratch, ours, repository};

/// Cargo keeps its intermediate files with those of this test, so that it need not compile the
/// dependencies again. Our own crates come from another place, and are compiled afresh.
fn cargo(scratch: &Scratch, arguments: &[&str]) -> Command {
    let mut command = scratch.command(env!("CARGO"));
    command.args(arguments).env("CARGO_TARGET_DIR", scratch.path("target"));
    command.env("CARGO_BUILD_BUILD_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap());
    command.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
    command.args(["--config", "profile.dev.package.webware-etex.opt-level=0"]);
    command
}

fn with_checkout() -> Scratch {
    let scratch = Scratch::new();
    Run::of(scratch.command("git").args(["clone", "--quiet"]).arg(repository("")).arg("checkout"))
        .ok();
    scratch
}

/// Checks that the checkout is as it was, removes it, and uses the commands.
fn use_installed(scratch: &Scratch) {
    let status = Run::of(scratch.command("git").args([
        "-C",
        "checkout",
        "status",
        "--porcelain",
        "--ignored",
    ]))
    .ok();
    assert_eq!(status.stdout, "");
    std::fs::remove_dir_all(scratch.path("checkout")).unwrap();
    use_commands(&scratch.path("root/bin"));
}

/// Has each command in the folder `bin` do its job, far from any checkout.
fn use_commands(bin: &Path) {
    let scratch = Scratch::new();
    for name in ["gaps.web", "words.web", "maze.w", "change.nw"] {
        scratch.write(name, std::fs::read(repository("examples").join(name)).unwrap());
    }
    let command = |folder: &str, line: &str| {
        let mut words = line.split(' ');
        let mut command = scratch.command(bin.join(words.next().unwrap()));
        command.args(words).current_dir(scratch.path(folder));
        command.env("CARGO_TARGET_DIR", scratch.path("target"));
        command
    };
    let run_in = |folder: &str, line: &str| Run::of(&mut command(folder, line)).ok().stdout;
    let run = |line: &str| run_in("", line);
    for name in COMMANDS {
        assert!(run(&format!("{name} --version")).contains(env!("CARGO_PKG_VERSION")));
    }

    let page = r"\catcode`\{=1 \catcode`\}=2 \shipout\hbox{\vrule width 1pt height 2pt}\end";
    scratch.write("page.tex", page);
    scratch.write("a.144gf", include_bytes!("../texware/fixtures/blocks.144gf"));
    for (line, output, words) in [
        ("tangle gaps.web", "gaps.p", "program gaps"),
        ("tangle gaps.web --crate gaps", "gaps/Cargo.toml", "gaps"),
        ("tangle gaps.web --crate checked --checked", "checked/src/program.rs", "is_prime"),
        ("weave words.web --format markdown", "words-markdown/README.md", "commonest words"),
        ("weave words.web", "words.tex", "commonest words"),
        ("weave gaps.web --format html --out-dir html", "html/index.html", "Gaps between primes"),
        ("weave change.nw", "change.tex", "\\nwbegincode"),
        ("ctangle maze", "maze.h", "typedef struct cell"),
        ("cweave maze", "maze.idx", "Kruskal"),
        ("einitex page", "page.log", "page.dvi (1 page"),
        ("etex -ini -etex -output-format=pdf page", "page.pdf", "%PDF-"),
        ("gftopk a.144gf", "a.144pk", "METAFONT output"),
        ("webware man --out-dir man", "man/notangle.1", ".TH notangle"),
    ] {
        run(line);
        assert!(scratch.text(output).contains(words), "{line}");
    }
    assert!(run("dvitype page").contains("height 131072, width 65536"));
    assert!(run("notangle -RMakefile change.nw").starts_with("change: change.c\n"));

    run("webware new fresh");
    assert!(run_in("fresh", "webware cargo test --lib").contains("1 passed"));
    assert!(run_in("fresh", "webware run echo src/lib.rs:1").starts_with("web/lib.web:"));
    run_in("fresh", "webware build");
    assert!(scratch.text("fresh/book/html/index.html").contains("fresh"));

    scratch.write("old/Cargo.toml", "[package]\nname = 'old'\nedition = '2024'\n");
    scratch.write("old/src/lib.rs", "pub fn before() {}\n");
    run_in("old", "webware init");
    scratch.write("old/src/lib.rs", "pub fn after() {}\n");
    run_in("old", "webware untangle");
    assert!(scratch.text("old/web/lib.web").contains("pub fn after() {}"));

    let session = std::fs::File::open(scratch.write("session", session()).path("session")).unwrap();
    let said = Run::of(command("", "webware lsp").stdin(session)).ok().stdout;
    assert!(said.contains("`Missing` is never defined"), "{said}");
}

/// What an editor says as it starts, opens a web with a mistake, and stops.
fn session() -> String {
    let document = json!({ "uri": "untitled:a", "version": 1, "text": "@ @p @<Missing@>\n" });
    let messages = [
        json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }),
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        json!({ "id": 2, "method": "shutdown" }),
        json!({ "method": "exit" }),
    ];
    let framed = |mut message: Value| {
        message["jsonrpc"] = "2.0".into();
        format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len())
    };
    messages.map(framed).concat()
}

/// A mistake in the steps shows here, without the wait for an installation.
#[test]
fn the_commands_as_built_do_the_same_jobs() {
    use_commands(&ours(""));
}

#[test]
#[ignore = "needs git, and builds the toolchain again"]
fn from_git() {
    let scratch = with_checkout();
    let url = format!("file://{}", scratch.path("checkout").display());
    Run::of(&mut cargo(
        &scratch,
        &["install", "--debug", "--locked", "--root", "root", "--git", &url, "webware"],
    ))
    .ok();
    use_installed(&scratch);
}

#[test]
#[ignore = "needs git and tar, and builds the toolchain again"]
fn from_packages() {
    let scratch = with_checkout();
    let mut package = cargo(
        &scratch,
        &["package", "--workspace", "--no-verify", "--manifest-path", "checkout/Cargo.toml"],
    );
    let packed = scratch.path("packed");
    Run::of(package.env("CARGO_TARGET_DIR", &packed).env("CARGO_BUILD_BUILD_DIR", &packed)).ok();
    let folder = |name: &str| format!("{name}-{}", env!("CARGO_PKG_VERSION"));
    let mut install =
        cargo(&scratch, &["install", "--debug", "--root", "root", "--path", &folder("webware")]);
    let packages = std::fs::read_dir(scratch.path("packed/package")).unwrap();
    let ending = format!("{}.crate", folder(""));
    let names: Vec<String> = packages
        .filter_map(|it| Some(it.ok()?.file_name().to_str()?.strip_suffix(&ending)?.to_owned()))
        .collect();
    for name in &names {
        let package = format!("packed/package/{name}{ending}");
        Run::of(scratch.command("tar").arg("-xf").arg(package)).ok();
    }
    // The unpacked libraries stand in for a registry.
    for name in names.iter().filter(|name| *name != "webware") {
        install.arg("--config").arg(format!(
            "patch.crates-io.{name}.path='{}'",
            scratch.path(&folder(name)).display()
        ));
    }
    Run::of(&mut install).ok();
    for name in &names {
        std::fs::remove_dir_all(scratch.path(&folder(name))).unwrap();
    }
    use_installed(&scratch);
}
