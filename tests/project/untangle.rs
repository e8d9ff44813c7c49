//! `webware untangle`.

use std::thread::sleep;
use std::time::Duration;

use crate::common::{Run, Scratch, ours};
use crate::{MANIFEST, WEB, project};

#[test]
fn edits_go_back_and_forth() {
    let scratch = project(WEB);
    scratch.webware("build").ok();
    scratch.webware("untangle").ok().says("no tangled file has been edited");
    scratch
        .edit("src/main.rs", "world", "moon")
        .webware("untangle")
        .ok()
        .says("untangled src/main.rs into main.web");
    scratch.edit("src/main.rs", "Hello", "Goodbye").webware("untangle").ok();
    assert_eq!(scratch.text("main.web"), WEB.replace("world", "moon").replace("Hello", "Goodbye"));
    scratch.edit("main.web", "moon", "sun").webware("untangle").ok().says("no tangled file");
    scratch.webware("build").ok();
    assert!(scratch.text("src/main.rs").contains("sun"));
}

#[test]
fn edits_of_both_sides_are_merged_into_both() {
    let scratch = project(WEB);
    scratch.webware("build").ok();
    scratch.edit("src/main.rs", "Hello", "Goodbye").edit("main.web", "main()", "start()");
    scratch.webware("build").failed().says("`webware untangle` merges them");
    scratch.webware("untangle").ok();
    assert_eq!(
        scratch.text("main.web"),
        WEB.replace("Hello", "Goodbye").replace("main()", "start()")
    );
    scratch.webware("build --check").ok();
}

#[test]
fn after_a_conflict_nothing_changes() {
    let scratch = project(WEB);
    scratch.write("other.web", WEB.replace("main.rs", "other.rs")).webware("build").ok();
    scratch.edit("src/other.rs", "world", "moon").edit("src/main.rs", "world", "moon");
    scratch.edit("main.web", "world", "sun");
    let said = scratch.webware("untangle").failed().says("\"moon\"").says("\"sun\"").stderr;
    assert!(said.lines().any(|line| line.trim() == "let name = \"world\";"), "{said}");
    assert_eq!(scratch.text("main.web"), WEB.replace("world", "sun"));
    assert!(scratch.text("other.web").contains("world"));
    scratch.webware("untangle --force").ok();
    assert_eq!(scratch.text("main.web"), WEB.replace("world", "moon"));
}

#[test]
fn a_save_from_a_stale_buffer_is_noticed_and_a_change_of_mind_is_not() {
    let scratch = project(WEB);
    scratch.webware("build").ok();
    let buffer = scratch.text("src/main.rs");
    scratch.edit("main.web", "main()", "newer()").webware("build").ok();
    scratch.write("src/main.rs", buffer.replace("Hello", "Goodbye"));
    scratch.webware("untangle").ok().says("warning");
    assert!(scratch.text("main.web").contains("Goodbye"));
    let run = scratch.edit("src/main.rs", "Goodbye", "Hello").webware("untangle").ok();
    assert_eq!(run.stderr, "untangled src/main.rs into main.web\n");
}

#[test]
fn a_section_shared_by_two_files_must_be_edited_alike() {
    let web = format!("{WEB}@ @(b.rs@>=\nfn b() {{\n    @<Greet@>\n}}\n");
    let scratch = project(&web);
    scratch.webware("build").ok();
    scratch.edit("src/main.rs", "world", "moon").edit("src/b.rs", "world", "sun");
    insta::assert_snapshot!(scratch.webware("untangle").failed().stderr);
    assert_eq!(scratch.text("main.web"), web);
    scratch.edit("src/b.rs", "sun", "moon").webware("untangle").ok();
    assert_eq!(scratch.text("main.web"), web.replace("world", "moon"));
}

#[test]
fn a_line_goes_back_to_the_included_or_change_file_that_it_came_from() {
    let scratch = project(
        "% dialect: python\n@ @p\ndef f():\n    @<Body@>\n@ @<Body@>=\n@i body.txt\nb = 2\nc = 3\n",
    );
    scratch.write("body.txt", "a = 1\n").write("a.ch", "@x\nb = 2\n@y\nb = 20\n@z\n");
    scratch.write("webware.toml", format!("{MANIFEST}changes = ['a.ch']\n")).webware("build").ok();
    scratch.write("src/main.py", "def f():\n    a = 7\n    b = 8\n    @cached\n    c = 9\n");
    scratch.webware("untangle").ok();
    assert_eq!(scratch.text("body.txt"), "a = 7\n");
    assert_eq!(scratch.text("a.ch"), "@x\nb = 2\n@y\nb = 8\n@z\n");
    assert!(scratch.text("main.web").ends_with("@i body.txt\nb = 2\n@@cached\nc = 9\n"));
}

/// Edits a file as many editors do, by putting a new one in its place.
fn save_by_rename(scratch: &Scratch, name: &str, from: &str, to: &str) {
    scratch.write("swap", scratch.text(name)).edit("swap", from, to);
    std::fs::rename(scratch.path("swap"), scratch.path(name)).unwrap();
}

#[test]
fn after_tangle_alone_edits_are_merged_too() {
    let scratch = Scratch::new();
    let untangle = || scratch.webware("untangle main.web --out-dir out");
    scratch.write("main.web", WEB).tangle("main.web --out-dir out");
    for (from, to) in [("world", "moon"), ("moon", "sun")] {
        scratch.edit("out/main.rs", from, to).edit("main.web", "prose", "good prose");
        untangle().ok();
    }
    let web = WEB.replace("world", "sun").replace("prose", "good good prose");
    assert_eq!(scratch.text("main.web"), web);

    scratch.edit("main.web", "Hello", "Goodbye");
    untangle().ok().says("no tangled file has been edited");
    save_by_rename(&scratch, "out/main.rs", "sun", "star");
    untangle().ok();
    assert_eq!(scratch.text("main.web"), web.replace("Hello", "Goodbye").replace("sun", "star"));
    assert_eq!(scratch.names(), ["main.web", "out"]);
    assert_eq!(scratch.path("out").read_dir().unwrap().count(), 1);
}

#[test]
fn the_web_is_read_with_the_dialect_and_the_changes_that_tangle_had() {
    let scratch = Scratch::new();
    let web = WEB.replace("% dialect: rust\n", "");
    let change = "@x\nlet name = \"world\";\n@y\nlet name = \"moon\";\n@z\n";
    scratch.write("main.web", &web).write("a.ch", change).tangle("--dialect rust main a");
    scratch.edit("main.rs", "moon", "sun").edit("main.rs", "Hello", "Goodbye");
    scratch.webware("untangle").ok();
    assert_eq!(scratch.text("main.web"), web.replace("Hello", "Goodbye"));
    assert_eq!(scratch.text("a.ch"), change.replace("moon", "sun"));
}

#[test]
fn build_may_replace_what_tangle_wrote() {
    let scratch = project(WEB);
    scratch.tangle("main.web --out-dir src").edit("main.web", "world", "moon");
    scratch.webware("build").ok();
    assert!(scratch.text("src/main.rs").contains("moon"));
}

#[test]
fn the_record_of_a_folder_that_is_gone_is_swept_away() {
    let scratch = Scratch::new();
    for (folder, records) in [("a", 1), ("b", 2), ("c", 2)] {
        let web = format!("{folder}/main.web");
        let mut tangle = scratch.write(&web, WEB).command(ours("tangle"));
        tangle.env("XDG_CACHE_HOME", scratch.path("cache")).args([&web, "--out-dir", folder]);
        Run::of(&mut tangle).ok();
        assert_eq!(scratch.path("cache/webware/records").read_dir().unwrap().count(), records);
        let _ = std::fs::remove_dir_all(scratch.path("b"));
    }
}

#[test]
fn with_no_record_files_are_judged_by_their_times() {
    let tick = || sleep(Duration::from_millis(30));
    let moved = || {
        let scratch = Scratch::new();
        scratch.write("main.web", WEB).tangle("main.web --out-dir elsewhere");
        std::fs::rename(scratch.path("elsewhere"), scratch.path("out")).unwrap();
        tick();
        scratch.edit("out/main.rs", "world", "moon");
        scratch
    };
    let scratch = moved();
    scratch.webware("untangle main.web").failed().says("--out-dir");
    scratch.webware("untangle main --out-dir out").ok().says("main.web as it was is kept");
    assert_eq!(scratch.text("main.web"), WEB.replace("world", "moon"));
    assert_eq!(scratch.names(), ["main.web", "out"]);

    let scratch = moved();
    let refuses = || {
        let run = scratch.webware("untangle main.web --out-dir out");
        run.failed().says("main.web has changed since");
    };
    tick();
    scratch.edit("main.web", "Hello", "Goodbye");
    refuses();
    if scratch.path("out").metadata().unwrap().created().is_ok() {
        tick();
        scratch.edit("out/main.rs", "moon", "sky");
        refuses();
    }
}

#[test]
fn pascal_is_refused() {
    let scratch = project("@ @p program a; begin end.\n");
    scratch.webware("build").ok();
    scratch
        .edit("src/main.p", "end", "x end")
        .webware("untangle")
        .failed()
        .says("rewritten as it is tangled");
}
