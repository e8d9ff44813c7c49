//! What is read from the disk and written to it.

use std::time::{Duration, SystemTime};

use crate::common::Scratch;
use crate::{errors, example, tangled};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn files_as_people_save_them_give_the_result_of_the_clean_file() {
    for (name, output) in
        [("gaps.web", "w.p"), ("snowflake.web", "w.ps"), ("words.web", "words.rs")]
    {
        let web = example(name);
        let mut forms = vec![
            web.replace('\n', "\r\n").into_bytes(),
            web.replace('\n', "\r").into_bytes(),
            format!("\u{feff}{web}").into_bytes(),
            utf16(&web, u16::to_le_bytes),
            utf16(&web, u16::to_be_bytes),
            web.trim_end().into(),
            web.replace("\n@ ", "\n\x0c\n@\t").into_bytes(),
            web.replace("\n@ ", "\n\x0c@ ").into_bytes(),
            web.replace("\n@ ", &format!("\n@ {}", "word ".repeat(20_000))).into_bytes(),
            web.replace("@>=\n", "@>= \t\n").into_bytes(),
        ];
        if output != "words.rs" {
            forms.push(web.replace('\n', " \t\n").into_bytes());
        }
        let clean = tangled(&web, output);
        for (index, form) in forms.iter().enumerate() {
            let scratch = Scratch::new();
            scratch.write("w.web", form).run("tangle", &["w"]).ok();
            assert_eq!(scratch.text(output), clean, "{name}, form {index}");
        }
    }
}

#[test]
fn strings_keep_their_encoding() {
    for word in ["né".as_bytes(), b"n\xe9"] {
        let scratch = Scratch::new();
        scratch
            .write("w.web", [b"@ ", word, b" @p '", word, b"'"].concat())
            .run("tangle", &["w"])
            .ok();
        assert_eq!(scratch.bytes("w.p"), [b"{1:}'", word, b"'{:1}\n"].concat());
    }
}

#[test]
fn a_path_cannot_leave_the_output_folder() {
    for path in ["../a.rs", "/tmp/a.rs", "a/../../b.rs", "..\\a.rs", "C:a.rs"] {
        let report = errors(&format!("% dialect: rust\n@ @(ok.rs@>=\n@ @({path}@>=\nx\n"));
        assert!(
            report.contains("leaves the output folder") && report.contains("w.web:3:3"),
            "{report}"
        );
    }
    assert!(errors("% dialect: rust\n@ @(a@>=\n@ @(./a/b@>=\n").contains("clashes"));
    assert!(errors("% dialect: rust\n@ @(w.web@>=\nx\n").contains("would replace an input"));
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_cannot_take_an_output_elsewhere() {
    let scratch = Scratch::new();
    scratch
        .write("w.web", "% dialect: rust\n@ @(link/a.rs@>=\nx\n")
        .write("out/keep", "")
        .write("far/a.rs", "old");
    std::os::unix::fs::symlink("../far", scratch.path("out/link")).unwrap();
    scratch.run("tangle", &["w", "--out-dir=out"]).refused("by a symbolic link");
    assert_eq!(scratch.text("far/a.rs"), "old");
}

#[test]
fn after_an_error_the_old_outputs_stay() {
    let scratch = Scratch::new();
    scratch.write("w.p", "old").write("w.pool", "old").write("w.web", "@ @p \"new\" @<Missing@>");
    scratch.run("tangle", &["w"]).refused("never defined");
    assert_eq!([scratch.text("w.p"), scratch.text("w.pool")], ["old", "old"]);

    scratch.write("w.web", "% dialect: rust\n@ @(w.p@>=\nnew\n@ @(w.pool/a.rs@>=\nnew\n");
    scratch.run("tangle", &["w"]).refused("w.pool");
    assert_eq!(scratch.text("w.p"), "old");
    assert_eq!(scratch.names(), ["w.p", "w.pool", "w.web"]);
}

#[test]
fn a_file_that_has_not_changed_keeps_its_time() {
    let scratch = Scratch::new();
    scratch.write("a.rs", "same\n").write("b.rs", "old!\n");
    let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000);
    let open = |name| std::fs::File::options().append(true).open(scratch.path(name)).unwrap();
    ["a.rs", "b.rs"].into_iter().for_each(|name| open(name).set_modified(long_ago).unwrap());
    scratch
        .write("w.web", "% dialect: rust\n@ @(a.rs@>=\nsame\n@ @(b.rs@>=\nnew!\n")
        .run("tangle", &["w"])
        .ok();
    let is_old = |name| open(name).metadata().unwrap().modified().unwrap() == long_ago;
    assert!(is_old("a.rs") && !is_old("b.rs"));
}
