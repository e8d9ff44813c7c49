//! What is remembered of tangled files, and the ways in which an edit must not be lost.

use std::fs;

use webware_tangle::fingerprint;

use crate::build::commit;
use crate::common::{Run, Scratch, ours};
use crate::{MANIFEST, WEB, project};

const TANGLED: &str =
    "fn main() {\n    let name = \"world\";\n    println!(\"Hello, {name}\");\n}\n";

impl Scratch {
    /// The text of every file that was put by.
    pub fn discarded(&self) -> String {
        let kept = fs::read_dir(self.path(".webware/discarded")).unwrap();
        kept.map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap()).collect()
    }
}

fn built() -> Scratch {
    let scratch = project(WEB);
    scratch.webware("build").ok();
    scratch
}

#[test]
fn a_file_that_no_web_writes_is_removed_if_it_is_as_we_wrote_it() {
    let scratch = built();
    scratch.write("src/other.rs", "mine").edit("main.web", "main.rs", "new.rs");
    scratch.webware("build --check").failed().says("no web writes src/main.rs any more");
    scratch.webware("build").ok().says("removed src/main.rs");
    assert!(!scratch.path("src/main.rs").exists());
    assert_eq!(
        (scratch.discarded(), scratch.text("src/other.rs")),
        (TANGLED.into(), "mine".into())
    );
    scratch.webware("build --check").ok();
}

#[test]
fn and_is_reported_for_as_long_as_it_has_an_edit() {
    let scratch = built();
    scratch.edit("src/main.rs", "world", "moon").edit("main.web", "main.rs", "new.rs");
    for job in ["build", "untangle", "build --force"] {
        scratch
            .webware(job)
            .ok()
            .says("no web writes src/main.rs any more, but it has been edited");
    }
    scratch.webware("build --check").failed().says("src/main.rs");
    scratch.write("webware.toml", format!("by-hand = ['src/main.rs']\n{MANIFEST}"));
    assert_eq!(scratch.webware("build --check").ok().stderr, "");
    assert!(scratch.text("src/main.rs").contains("moon"));
}

#[test]
fn a_web_with_an_error_makes_no_orphans_and_nor_does_tangle() {
    let scratch = built();
    scratch.edit("main.web", "    @<Greet@>", "    @<Gret@>").webware("build").refused("Gret");
    scratch.write("main.web", "").webware("build").ok().says("its web is empty");
    scratch.write("main.web", WEB).tangle("main.web --out-dir elsewhere").webware("build").ok();
    assert!(scratch.path("src/main.rs").exists() && scratch.path("elsewhere/main.rs").exists());
}

#[test]
#[ignore = "needs Git"]
fn after_a_clone_the_last_commit_knows_the_orphans() {
    let scratch = built();
    scratch.write("b.web", WEB.replace("main.rs", "b.rs")).webware("build").ok();
    commit(&scratch);
    fs::remove_dir_all(scratch.path(".webware")).unwrap();
    fs::remove_file(scratch.path("b.web")).unwrap();
    scratch.edit("main.web", "main.rs", "new.rs");
    scratch.webware("build --check").failed().says("writes src/b.rs").says("writes src/main.rs");
    scratch.webware("build").ok().says("removed src/b.rs").says("removed src/main.rs");
}

#[test]
#[ignore = "needs Git"]
fn a_file_that_is_written_by_hand_on_this_branch_stays() {
    let scratch = built();
    scratch.write("b.web", WEB.replace("main.rs", "b.rs")).webware("build").ok();
    fs::remove_file(scratch.path("b.web")).unwrap();
    commit(&scratch);
    scratch.webware("build").ok().says("committed without its web");
    assert_eq!(scratch.text("src/b.rs"), TANGLED);
}

#[test]
fn a_new_source_file_is_offered_a_chapter_and_a_deleted_one_is_noticed() {
    let scratch = built();
    fs::create_dir(scratch.path("src/deep")).unwrap();
    fs::rename(scratch.path("src/main.rs"), scratch.path("src/deep/moved.rs")).unwrap();
    scratch.webware("untangle").ok().says("src/main.rs is gone, but main.web still writes it");
    for job in ["untangle", "build", "build --check"] {
        scratch.webware(job).ok().says("src/deep/moved.rs is in no web: `webware init`");
    }
    scratch.write("webware.toml", format!("by-hand = ['src/deep']\n{MANIFEST}"));
    assert_eq!(scratch.webware("build --check").ok().stderr, "");
}

#[test]
fn whatever_is_overwritten_by_force_or_by_tangle_is_kept() {
    let scratch = built();
    scratch.edit("src/main.rs", "world", "first").webware("build --force").ok().says("is kept in");
    scratch.edit("src/main.rs", "world", "second");
    scratch.run("tangle", &["main", "--out-dir", "src"]).ok().says("had edits, and was replaced");
    scratch.edit("main.web", "world", "third").edit("src/main.rs", "world", "fourth");
    scratch.webware("untangle --force").ok().says("main.web as it was is kept in");
    assert!(["first", "second", "third"].iter().all(|word| scratch.discarded().contains(word)));
}

#[test]
fn a_web_saved_from_an_old_buffer_does_not_undo_an_untangled_edit_in_silence() {
    let scratch = built();
    scratch.edit("src/main.rs", "world", "moon").webware("untangle").ok();
    scratch.write("main.web", WEB.replace("Hello", "Goodbye"));
    scratch.webware("build").ok().says("no longer has the edit that was untangled");
    assert!(scratch.discarded().contains("moon"));

    scratch.edit("src/main.rs", "world", "moon").webware("untangle").ok();
    let run = scratch.edit("main.web", "moon", "sun").webware("build").ok();
    assert!(!run.stderr.contains("warning"), "{run:?}");
}

#[test]
fn a_damaged_record_knows_nothing_and_so_loses_nothing() {
    let scratch = built();
    scratch.edit("src/main.rs", "world", "moon").edit("main.web", "main()", "start()");
    for text in fs::read_dir(scratch.path(".webware/webware-texts")).unwrap() {
        fs::write(text.unwrap().path(), scratch.text("src/main.rs")).unwrap();
    }
    scratch.webware("untangle").failed().says("from a text that is not recorded");
    scratch
        .write(".webware/webware-files.txt", b"\xff\t\t\n")
        .webware("build")
        .refused("src/main.rs");
    assert!(
        scratch.text("src/main.rs").contains("moon") && scratch.text("main.web").contains("start")
    );
}

#[test]
fn only_a_few_texts_of_a_file_are_kept() {
    let scratch = built();
    for round in 0..8 {
        scratch.write("main.web", WEB.replace("world", &round.to_string()));
        scratch.tangle("main.web --out-dir src");
    }
    assert_eq!(fs::read_dir(scratch.path(".webware/webware-texts")).unwrap().count(), 5);
}

#[test]
fn a_ledger_of_version_1_is_honoured() {
    let ledger =
        format!("webware ledger 1\n{:016x} src/main.rs\n", fingerprint(TANGLED.as_bytes()));
    let scratch = project(WEB);
    scratch
        .write(".webware/tangled", &ledger)
        .write("src/main.rs", TANGLED.replace("world", "moon"));
    scratch.webware("build").failed().says("has edits");
    scratch.write("src/main.rs", TANGLED).edit("main.web", "world", "sun").webware("build").ok();
    assert!(
        scratch.text("src/main.rs").contains("sun") && !scratch.path(".webware/tangled").exists()
    );
}

#[test]
fn and_so_is_a_receipt() {
    let scratch = Scratch::new();
    let web = WEB.replace("% dialect: rust\n", "");
    scratch.write("out/main.rs", TANGLED.replace("world", "moon")).write("main.web", &web);
    let [source, folder] = ["main.web", "out"].map(|it| scratch.path(it).canonicalize().unwrap());
    let key = fingerprint(format!("{}\0{}", source.display(), folder.display()).as_bytes());
    let (folder, print) = (folder.display(), fingerprint(TANGLED.as_bytes()));
    scratch.write(
        &format!("cache/webware/receipts/{key:016x}"),
        format!("webware receipt 1\nfolder {folder}\ndialect rust\n{print:016x} main.rs\n"),
    );
    let mut untangle = scratch.command(ours("webware"));
    untangle.env("XDG_CACHE_HOME", scratch.path("cache"));
    Run::of(untangle.args(["untangle", "main.web", "--out-dir", "out"])).ok();
    assert_eq!(scratch.text("main.web"), web.replace("world", "moon"));
}

#[test]
fn runs_of_tangle_side_by_side_all_leave_their_records() {
    let scratch = project(WEB);
    let start = |index| {
        let name = format!("w{index}.web");
        scratch.write(&name, WEB.replace("main.rs", &format!("w{index}.rs")));
        scratch.command(ours("tangle")).args([&name, "--out-dir", "src"]).spawn().unwrap()
    };
    for mut child in Vec::from_iter((0..8).map(start)) {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(scratch.text(".webware/webware-files.txt").lines().count(), 8);
}
