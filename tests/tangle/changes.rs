use insta::assert_snapshot;
use webware_tangle::Reader;

use crate::common::Scratch;

const WEB: &str = "@ @p\none;\ntwo;\n@ @p\nthree;\n@ @p\nfour;\n";

#[test]
fn change_files_apply_one_after_another() {
    let scratch = Scratch::new();
    scratch.write("w.web", WEB);
    scratch
        .write("a.ch", "Remarks.\n@x why\n\none;  \ntwo;\n@y\nuno;\ndos;\n@z\n@X\nfour;\n@Y\n@Z");
    scratch.write("b.ch", "@x\ndos;\n@y\nzwei;\n@z\n");
    scratch.run("tangle", &["w", "a", "--change", "b.ch"]).ok();
    assert_eq!(scratch.text("w.p"), "{1:}uno;zwei;{:1}{2:}three;{:2}{3:}{:3}\n");
}

#[test]
fn an_error_in_new_lines_points_at_the_change_file() {
    let scratch = Scratch::new();
    scratch.write("w.web", format!("{WEB}}}\n")).write("a.ch", "@x\none;\n@y\nuno;\n'open\n@z\n");
    let run = scratch.run("tangle", &["w", "a"]).failed();
    assert!(run.stderr.contains("a.ch:5:1") && run.stderr.contains("w.web:8:1"), "{}", run.stderr);
}

#[test]
fn mismatches_show_the_nearest_place() {
    let scratch = Scratch::new();
    scratch.write("w.web", WEB).write(
        "a.ch",
        "@x\none;\ntwoo;\n@y\n@z\n@x\nthreee;\n@y\n@z\n@x\nfour;\n@y\n@z\n@x\none;\n@y\n@z\n@x\nalien\n@y\n@z\n@x\nopen\n",
    );
    assert_snapshot!(scratch.run("tangle", &["w", "a"]).failed().stderr);
}

#[test]
fn a_change_marks_the_sections_that_it_touches() {
    let changed = |change: &str| -> Vec<bool> {
        let mut reader = Reader::default();
        reader.changes.push("a.ch".into());
        let web = reader.read("w.web".as_ref(), |path| {
            Ok(if path.ends_with("a.ch") { change } else { WEB }.into())
        });
        web.sections().iter().map(|section| section.changed).collect()
    };
    assert_eq!(changed("@x\nthree;\n@y\n@z\n"), [false, true, false]);
    assert_eq!(changed("@x\n@ @p\none;\n@y\n@ New. @p\n@z\n"), [true, false, false]);
    assert_eq!(changed("@x\ntwo;\n@y\n@ New.\n@z\n"), [true, true, false, false]);
}

#[test]
fn an_indented_change_is_not_passed_over_in_silence() {
    let scratch = Scratch::new();
    scratch.write("w.web", WEB).write("a.ch", "@x\none;\n@y\n@z\n  @x\n  two;\n  @y\n  @z\n");
    let said = scratch.run("tangle", &["w", "a"]).ok().stderr;
    assert!(
        said.starts_with("warning: this `@x` is indented") && said.contains("a.ch:5"),
        "{said}"
    );
    assert_eq!(said.matches("warning").count(), 1);
}
