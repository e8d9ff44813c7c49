//! Prose in a code page is decoded, or the doubt is named; code keeps its bytes.

use crate::common::Scratch;

const RUSSIAN: (&str, &[u8]) = ("Эта программа считает слова", b"\xdd\xf2\xe0\x20\xef\xf0\xee\xe3\xf0\xe0\xec\xec\xe0\x20\xf1\xf7\xe8\xf2\xe0\xe5\xf2\x20\xf1\xeb\xee\xe2\xe0");
const JAPANESE: (&str, &[u8]) = ("この表は　単語を数えるプログラムです", b"\x82\xb1\x82\xcc\x95\x5c\x82\xcd\x81\x40\x92\x50\x8c\xea\x82\xf0\x90\x94\x82\xa6\x82\xe9\x83\x76\x83\x8d\x83\x4f\x83\x89\x83\x80\x82\xc5\x82\xb7");
const CHINESE: (&str, &[u8]) = ("这个程序统计文本中的单词", b"\xd5\xe2\xb8\xf6\xb3\xcc\xd0\xf2\xcd\xb3\xbc\xc6\xce\xc4\xb1\xbe\xd6\xd0\xb5\xc4\xb5\xa5\xb4\xca");

/// The page that is woven from `prose`, and what `weave` says.
fn woven(opening: &str, prose: &[u8]) -> (String, String) {
    let scratch = Scratch::new();
    scratch.write("a.web", [opening.as_bytes(), b"\n@* T.\n", prose, b"\n"].concat());
    let run = scratch.run("weave", &["a.web", "--format", "html", "--out-dir", "h"]).ok();
    (scratch.text("h/index.html"), run.stderr)
}

#[test]
fn a_code_page_is_guessed_aloud_or_declared() {
    for ((text, bytes), name) in
        [(RUSSIAN, "windows-1251"), (JAPANESE, "Shift_JIS"), (CHINESE, "GBK")]
    {
        for dialect in ["% dialect: rust", "% dialect: pascal"] {
            let (page, said) = woven(dialect, bytes);
            assert!(
                page.contains(text) && said.contains(name) && said.contains("a.web:3:1"),
                "{said}"
            );
            let (page, said) = woven(&format!("% encoding: {name}\n{dialect}"), bytes);
            assert_eq!((page.contains(text), &*said), (true, ""));
        }
    }
}

#[test]
fn a_declaration_settles_what_is_too_short_to_guess() {
    let opening = "% dialect: rust\n% encoding: cp1250";
    assert!(woven(opening, b"\xb3za").0.contains("łza"));
    assert!(woven(opening, "łza".as_bytes()).0.contains("łza"));
    assert!(woven("% dialect: c\n% encoding: mine", b"\xb3").1.contains("unknown encoding `mine`"));
    assert!(woven("% dialect: c\n% encoding: cp932", b"\x81 ").1.contains("no character of"));
}

#[test]
fn western_text_needs_no_word_and_a_stray_byte_spoils_nothing() {
    let (page, said) =
        woven("% dialect: rust", b"\x93Caf\xe9\x94 \x96 \xbbgro\xdf\xab und sch\xf6n");
    assert_eq!((page.contains("“Café” – »groß« und schön"), &*said), (true, ""));
    let (page, said) = woven("% dialect: rust", &[b"Caf\xe9 and ", "Grüße".as_bytes()].concat());
    assert!(page.contains("Café and Grüße") && said.contains("a.web:3:4"), "{said}");
}

#[test]
fn code_keeps_its_bytes_and_half_a_character_is_no_backslash() {
    let web = b"% dialect: c\n% encoding: sjis\n@ @p\nf(\"\x95\x5c\", @<X@>, \"\");\n@ @<X@>=\n1\n";
    let web = webware_tangle::Reader::default().read_text("a.web", web);
    let files = webware_tangle::tangle(&web, &Default::default()).files;
    assert_eq!(files[0].bytes, b"f(\"\x95\x5c\", 1, \"\");\n");
}
