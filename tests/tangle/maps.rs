//! What the line map serves: `#line` directives, and an editor's view of a broken web.

use webware_tangle::{File, Reader, Tangler, Web, strip_line_directives, tangle};

fn read(sections: &str) -> Web {
    Reader::default().read_text("root/web/a.web", format!("% dialect: c\n@ @(a.c@>=\n{sections}"))
}

fn with_directives(web: &Web) -> File {
    let mut tangler = Tangler::default();
    tangler.line_directives = Some("root".into());
    tangler.tangle(web).files.remove(0)
}

fn shown(file: &File) -> String {
    String::from_utf8_lossy(&file.bytes).replace(" \"web/a.web\"", "")
}

#[test]
fn a_directive_stands_wherever_the_count_of_lines_would_be_wrong() {
    let web = read("f() {\n    @<B@>\n\n}\n#line 1 \"mine.y\"\n@ @<B@>=\nb;\nc;\n");
    let file = with_directives(&web);
    let expected = "#line 3\nf() {\n#line 9\n    b;\n    c;\n\n#line 6\n}\n#line 1 \"mine.y\"\n";
    assert_eq!(shown(&file), expected);
    assert!(file.map.runs().count() >= 3);
    for (output, source) in file.map.runs() {
        assert_eq!(&file.bytes[output], web.source().slice(source));
    }
    let bare = tangle(&web, &Default::default()).files.remove(0).bytes;
    assert_eq!(strip_line_directives(&web, &file.bytes), bare);
}

#[test]
fn no_directive_breaks_a_macro_or_a_string_or_is_lost_in_a_branch() {
    let macro_ = read("#define M \\\n@<B@>\nx\n@ @<B@>=\nb\n");
    assert_eq!(shown(&with_directives(&macro_)), "#line 3\n#define M \\\nb\nx\n");
    let string = read("@<A@>\n@<B@>\n@ @<A@>=\nR\"(\n@ @<B@>=\n)\"\nx\n");
    assert_eq!(shown(&with_directives(&string)), "#line 6\nR\"(\n)\"\n#line 9\nx\n");
    let branch = read("#if 0\n@<B@>\n#endif\nx\n@ @<B@>=\nb\n");
    let expected = "#line 3\n#if 0\n#line 8\nb\n#line 5\n#endif\n#line 6\nx\n";
    assert_eq!(shown(&with_directives(&branch)), expected);
}

#[test]
fn other_languages_get_no_directives() {
    let web = Reader::default().read_text("a.web", "% dialect: rust\n@ @p\n#![no_std]\n");
    let file = with_directives(&web);
    assert_eq!((shown(&file).as_str(), file.is_executable()), ("#![no_std]\n", false));
}

#[test]
fn a_broken_web_gives_files_only_on_request() {
    let web = read("a(@<Undefined@>);\n@<Half typ\nb;\n");
    assert!(tangle(&web, &Default::default()).files.is_empty());
    let mut tangler = Tangler::default();
    tangler.despite_errors = true;
    let file = tangler.tangle(&web).files.remove(0);
    assert_eq!(shown(&file), "a();\n@<Half typ\nb;\n");
    let last = web.source().text().len() as u32 - 3;
    assert_eq!(file.map.offset_of(last), Some(file.bytes.len() - 3));
}
