use std::process::Stdio;

use insta::assert_snapshot;
use webware_tangle::{Description, Reader, tangle};

use crate::common::{Run, Scratch, repository};
use crate::self_hosting::files_under;
use crate::{errors, example, tangled};

fn rust(sections: &str) -> String {
    tangled(&format!("% dialect: rust\n@ @(a.rs@>=\n{sections}"), "a.rs")
}

#[test]
fn the_example_compiles_and_counts() {
    let scratch = Scratch::new();
    scratch.write("w.web", example("words.web")).write("text", "b A, a; c b a");
    scratch.run("tangle", &["w"]).ok();
    Run::of(scratch.command("rustc").args(["--edition=2024", "-Dwarnings", "words.rs"])).ok();
    let text = Stdio::from(std::fs::File::open(scratch.path("text")).unwrap());
    let run = Run::of(scratch.command(scratch.path("words")).stdin(text)).ok();
    assert_eq!(run.stdout, "     3 a\n     2 b\n     1 c\n");
}

#[test]
fn any_pasted_file_comes_back() {
    let mut count = 0;
    for folder in ["tangle/src", "tests/tangle"] {
        for path in files_under(&repository(folder)) {
            if path.extension().is_some_and(|extension| extension == "rs") {
                let code = std::fs::read_to_string(&path).unwrap();
                assert_eq!(rust(&code.replace("\n@", "\n@@")), code, "{}", path.display());
                count += 1;
            }
        }
    }
    assert!(count > 30);
}

#[test]
fn at_signs_in_rust_need_no_escape() {
    let code = r##"match n { n @ 1..=9 => "a@b @<x@> @@", _ => r#"" @<y@>"# } // @<z@>
/* /* @<a@> */ @<b@> */ fn f<'a>(c: char) { '"'; }
macro_rules! m { (@<$t:ty>) => {}; (@@ x) => {}; }
"##;
    assert_eq!(rust(code), code);
    assert_eq!(rust("@@first @@<a@>\n"), "@first @<a@>\n");
}

#[test]
fn an_expansion_takes_the_indentation_of_its_use() {
    let web = "fn f() {\n    @<Body@>\n    @<Nothing@>\n}\n\n\n@ @<Body@>=\n\nlet s = \"one\n  two\";\n\nif x {\n\tg(@<It's a value@>);\n}\n@ @<It's...@>=\n[\n    1,\n]\n@ @<Nothing@>=\n@ @<Body@>+=\nh();\n";
    let expected = "fn f() {\n\n    let s = \"one\n  two\";\n\n    if x {\n    \tg([\n    \t    1,\n    \t]);\n    }\n    h();\n}\n";
    assert_eq!(rust(web), expected);
}

#[test]
fn prose_may_quote_control_codes() {
    let web = "a\n@ Write `@<x@>=` or a@b.c, as in\n\n```text\n@ Prose\n@i none.web\n@(a.rs@>=\nb\n```\n\n@(a.rs@>=\nc\n@(a.rs@>=\nd\n";
    assert_eq!(rust(web), "a\nc\nd\n");
}

#[test]
fn a_fenced_block_may_open_a_section_or_an_item() {
    for lead in ["@ ", "@ List:\n- ", "@ List:\n12. "] {
        let scratch = Scratch::new();
        let block = "```text\n\n@<Shown@>=\n@i none\n```\n";
        scratch.write("w.web", format!("% dialect: rust\n{lead}{block}@i part\n"));
        let run = scratch.write("part", "@(a.rs@>=\nx\n").run("tangle", &["w"]).ok();
        assert_eq!((run.stderr.as_str(), scratch.text("a.rs").as_str()), ("", "x\n"));
    }
}

#[test]
fn each_file_has_its_own_language() {
    let scratch = Scratch::new();
    scratch.write(
        "w.web",
        "% dialect: rust\n@ @(Makefile@>=\nall:\n\t@<Recipe@>\n@ @<Recipe@>=\n@@echo $@ # @<no@>\ntrue\n\
         @ @<The body...@>=\n# it's \"odd @<no@>\nreturn '''a\nb''' // @<Two@>\n\
         @ @(a.py@>=\n@@cache\ndef f():\n    @<The body of f@>\n@ @<Two@>=\n2\n",
    );
    assert_eq!(scratch.run("tangle", &["w"]).ok().stderr, "");
    assert_eq!(scratch.text("Makefile"), "all:\n\t@echo $@ # @<no@>\n\ttrue\n");
    assert_eq!(
        scratch.text("a.py"),
        "@cache\ndef f():\n    # it's \"odd @<no@>\n    return '''a\nb''' // 2\n"
    );
}

#[test]
fn a_script_with_no_extension_is_known_by_its_first_line() {
    for program in ["/bin/sh -e", "/usr/bin/env python3"] {
        let code = format!("#!{program}\n# @<no@>\n");
        assert_eq!(tangled(&format!("% dialect: rust\n@ @(run@>=\n{code}"), "run"), code);
    }
}

#[test]
fn what_only_looks_like_a_comment_or_an_escape_hides_no_name() {
    for (file, line) in
        [("a.sh", "echo ${x#y} $((a << b)) @<X@>"), ("a.toml", r"a = ['\', @<X@>, '']")]
    {
        let web = format!("% dialect: rust\n@ @({file}@>=\n{line}\n@<X@>\n@ @<X@>=\n1\n");
        assert_eq!(tangled(&web, file), format!("{line}\n1\n").replace("@<X@>", "1"));
    }
}

#[test]
fn empty_lines_may_stand_among_the_opening_lines() {
    assert_eq!(tangled("\n% title: T\n\n% dialect: rust\n@ @(a.rs@>=\nx\n", "a.rs"), "x\n");
}

#[test]
fn a_description_adds_a_language() {
    let mut lua = Description::default();
    (lua.name, lua.extensions, lua.line_comments) =
        ("lua".into(), vec!["lua".into()], vec!["--".into()]);
    let mut reader = Reader::default();
    reader.languages.add(lua);
    let web = reader.read_text(
        "w.web",
        "% dialect: lua\n@ Unnamed.\n@p\nx = @<One@> -- @<no@>\n@ @<One@>=\n1\n",
    );
    let file = tangle(&web, &Default::default()).files.remove(0);
    assert_eq!((file.path.to_str(), &file.bytes[..]), (Some("w.lua"), &b"x = 1 -- @<no@>\n"[..]));
    let (span, section) = file.map.span_at(4).unwrap();
    assert_eq!(
        (web.source().locate(span.start).to_string(), section.get()),
        ("w.web:6:1".into(), 2)
    );
}

#[test]
fn prose_may_be_tex() {
    let web =
        "% dialect: c\n% prose: tex\n@* Title. About |x|.\n@(a.c@>=\n@<X@>\n@ @<X@>=\nint x;\n";
    assert_eq!(tangled(web, "a.c"), "int x;\n");
}

#[test]
fn mistakes() {
    assert_snapshot!(errors(
        "% dialect: rust\n@ @(a.rs@>=\n@decorator\n    @<Open name\nlet s = \"open;\n@ No sign.\n@<Lost@>\n@ @(a.rs@>=\n/* open\n@ Fence.\n```\n"
    ));
}
