//! Each language's strings and comments neither hide a use nor take on its indentation.

use crate::common::Scratch;
use crate::tangled;

/// Tangles `code` into `file`, indented by its use, with `@<X@>` standing for `1`.
#[track_caller]
fn indented(file: &str, code: &str) -> String {
    indented_in("rust", file, code)
}

#[track_caller]
fn indented_in(dialect: &str, file: &str, code: &str) -> String {
    let code = code.replace("\n@<", "\n @<");
    let web = format!(
        "% dialect: {dialect}\n@ @({file}@>=\n@<X@>\n\t@<Code@>\n@ @<Code@>=\n{code}\n@ @<X@>=\n1\n"
    );
    tangled(&web, file).strip_prefix("1\n").unwrap().into()
}

#[test]
fn a_string_of_several_lines_is_not_indented() {
    for (file, string) in [
        ("a.cpp", "u8R\"x(\n)\" it's\n)x\""),
        ("a.h", "R\"(\n\"\n)\""),
        ("a.c", "\"a\\\nb\""),
        ("a.go", "`\n\\`"),
        ("A.java", "\"\"\"\n\" \\\"\"\"\n\"\"\""),
        ("a.ts", "`a${b.map(c => `\n${'`'}`)}\n`"),
        ("a.js", "`${/}`/.test(x)}\n`"),
        ("a.lua", "[==[\n]] '\n]==]"),
        ("a.hs", "[sql|\nit's \"\n|]"),
        ("a.sql", "'a\\\n''b\\'"),
        ("a.sql", "$f$\n' $$\n$f$"),
        ("a.sh", "cat <<A-1 <<-'B 2'\nit's\n A-1\nA-1\n\"\n\tB 2"),
        ("a.sh", "x=\"$(cat <<E\n\" it's )\nE\n)\""),
        ("a.html", "<PRE class='a'>\n it's\n</PRE>"),
        ("a.html", "<script>f(`\n`)</script>"),
    ] {
        assert_eq!(indented(file, &format!("{string}\nz")), format!("\t{string}\n\tz\n"), "{file}");
    }
}

#[test]
fn what_is_no_string_or_comment_hides_no_use() {
    for (file, line) in [
        ("a.cpp", "1'000 + @<X@> + 'a'"),
        ("a.js", "a / @<X@> / b; (a) / @<X@> / b[0] / @<X@> / c.in / @<X@> / 2"),
        ("a.js", "@<X@> / @<X@> / n++ / @<X@> / 2"),
        (
            "a.js",
            "f(/[/'`]/, @<X@>, '`'); if (a) /\"/.test(@<X@>, \"\"); return /\\/*/ + @<X@> /**/",
        ),
        ("a.js", "`${@<X@>}`"),
        ("a.sh", "echo \"$(f \"it's\")\" @<X@> $'\\'' @<X@> \\\\'#' @<X@> <<<'a' \\\" @<X@> \""),
        ("a.hs", "f' '\"' @<X@> \"\" --> @<X@> |-- @<X@> [e|@<X@>|]"),
        ("a.lua", "t[u[@<X@>]] - -@<X@>"),
        ("a.sql", "E'\\'' || $1 || @<X@> || $1"),
        ("a.yaml", "a: it's#1 @<X@> isn't"),
        ("a.html", "<p title='>'>It's @<X@>, isn't it</p>"),
    ] {
        assert_eq!(indented(file, line), format!("\t{}\n", line.replace("@<X@>", "1")), "{file}");
    }
}

#[test]
fn a_comment_hides_any_name_and_a_string_an_undefined_one() {
    for (file, line) in [
        ("a.cpp", "\"@<no@>\" /* @<X@> */ // @<X@>"),
        ("a.go", "`@<no@>` // @<X@>"),
        ("a.js", "/@<X@>/ + '@<X@>' + `@<X@>${a}`"),
        ("a.lua", "--[=[ ]] @<X@> ]=] '@<no@>' -- @<X@>"),
        ("a.hs", "{- {- -} @<X@> -} --- @<X@>"),
        ("a.sql", "'@<no@>' -- @<X@>"),
        ("a.yml", "a: ['@<no@>'] # @<X@>"),
        ("a.html", "<a b=\"@<no@>\"><!-- @<X@> --><style>/* @<X@> */</style>"),
    ] {
        let dialect = file.strip_prefix("a.").unwrap();
        assert_eq!(indented_in(dialect, file, line), format!("\t{line}\n"), "{file}");
    }
}

#[test]
fn a_comment_hides_no_use_in_a_file_that_the_first_release_took_for_text() {
    assert_eq!(indented("a.go", "// @<X@> @<no@>"), "\t// 1 @<no@>\n");
    assert_eq!(indented("a.html", "<!--\n@<X@> @@<X@>\n-->"), "\t<!--\n\t 1 @<X@>\n\t-->\n");
    assert_eq!(indented("a.c", "// @<X@>"), "\t// @<X@>\n");
}

#[test]
fn some_languages_fill_in_their_strings() {
    assert_eq!(indented("a.html", "<a href=\"@<X@>\">"), "\t<a href=\"1\">\n");
    assert_eq!(indented("a.go", "\"@<X@> @@<X@>\""), "\t\"1 @<X@>\"\n");
    let shader = "s = R\"(\n  @<Shader@>\n)\";\nz\n@ @<Shader@>=\n// @<X@>\nb";
    assert_eq!(indented("a.cc", shader), "\ts = R\"(\n  // 1\n  b\n)\";\n\tz\n");
}

#[test]
fn a_block_scalar_moves_with_its_key() {
    let code = "- run: |\n    echo # @<X@>\n\n    'a\n  b: c # @<X@>";
    let expected = "\t- run: |\n\t    echo # 1\n\n\t    'a\n\t  b: c # @<X@>\n";
    assert_eq!(indented_in("yaml", "a.yaml", code), expected);
}

#[test]
fn a_section_within_a_script_is_javascript() {
    let web =
        "% dialect: html\n@ @p\n<script>\n  @<Go@>\n</script>\n@ @<Go@>=\nf(`\n`) // @<no@>\n";
    assert_eq!(tangled(web, "w.html"), "<script>\n  f(`\n`) // @<no@>\n</script>\n");
}

#[test]
fn a_name_that_is_copied_out_gets_a_warning() {
    for (opening, code) in [
        ("% dialect: rust\n@ @(a.rs@>=", "r#\"\n  @<The part@>\n\"#"),
        ("% dialect: rust\n@ @(a.c@>=", "/*\n@<The...@>\n*/"),
        ("% dialect: rust\n@ @(a.sh@>=", "cat <<E\n@<The part@>\n@<Other@>\n@@<The part@>\nE"),
        ("\n@ @u", "(\n@<The part@>\n)"),
    ] {
        let scratch = Scratch::new();
        scratch.write("w.web", format!("{opening}\n{code}\n@<The part@>\n@ @<The part@>=\nx\n"));
        let said = scratch.run("tangle", &["w"]).ok().stderr;
        assert!(
            said.contains("`The part` is copied out as text") && said.contains("w.web:4:"),
            "{said}"
        );
        assert_eq!(said.matches("warning").count(), 1, "{said}");
    }
}

#[test]
fn openings_that_never_close_are_lexed_quickly() {
    let languages = webware_tangle::Languages::default();
    for (language, opening) in [("js", "`${"), ("sh", "\"$("), ("lua", "[=["), ("html", "<a b='")] {
        let text = opening.repeat(5_000);
        let tokens = languages.named(language).unwrap().highlight(text.as_bytes());
        assert_eq!(tokens.last().unwrap().1.end, text.len());
    }
}
