//! Configurations that would run away if nothing stopped them.

use super::*;

fn warnings_of(cnf: &str, name: &str) -> (Option<std::ffi::OsString>, String) {
    let scratch = Scratch::new();
    scratch.write("texmf.cnf", cnf);
    let (search, messages) = search("tex", &environment(&scratch, "TEXMFCNF=@/"));
    (search.variable(name), messages.lock().unwrap().join("\n"))
}

#[test]
fn a_faulty_line_is_named_and_the_rest_is_read() {
    let (value, warnings) = warnings_of("\nA =\nB = b\\", "B");
    assert_eq!(value.unwrap(), "b");
    assert!(warnings.contains("texmf.cnf:2: (kpathsea) No cnf value"), "{warnings}");
}

#[test]
fn variables_that_double_or_nest_without_end_are_refused() {
    let doubling = (0..60).map(|n| format!("V{n} = $V{0}$V{0}\n", n + 1));
    let nesting = (0..5000).map(|n| format!("V{n} = $V{}\n", n + 1));
    for cnf in [doubling.collect::<String>(), nesting.collect()] {
        let (value, warnings) = warnings_of(&cnf, "V0");
        assert_eq!(value.unwrap(), "");
        assert!(warnings.contains("too large or too deeply nested"), "{warnings}");
    }
    assert!(warnings_of("A = $B\nB = $A", "A").1.contains("references itself"));
}

#[test]
fn circles_of_links_and_of_maps_end() {
    let scratch = Scratch::new();
    scratch.write("t/a/real.tfm", "").write("t/b/x", "");
    for (link, to) in [("t/a/up", "t"), ("t/a/b", "t/b"), ("t/b/a", "t/a")] {
        std::os::unix::fs::symlink(scratch.path(to), scratch.path(link)).unwrap();
    }
    scratch.write("t/texfonts.map", "include texfonts.map\ninclude 0\nreal old\n");
    for n in 0..120 {
        scratch.write(&format!("t/{n}"), format!("include {}", n + 1));
    }
    let (mut search, messages) =
        search("tex", &environment(&scratch, "TEXMFCNF=@/ TEXFONTS=@/t//"));
    assert!(search.find("old", Kind::Tfm).is_some());
    assert_eq!(search.find("none", Kind::Tfm), None);
    assert!(messages.lock().unwrap().concat().contains("Too deeply nested"));
}

#[test]
fn random_text_never_panics() {
    let pieces =
        ["$", "{", "}", ",", ":", "~", "!!", "A", "B", "=", ".", "\\", "\n", " ", "%", "é"];
    let mut random = fastrand::Rng::with_seed(1);
    let scratch = Scratch::new();
    for _ in 0..2000 {
        let text: String = (0..12).map(|_| random.choice(pieces).unwrap()).collect();
        let (mut search, _) = search("tex", &environment(&scratch, "TEXMFCNF=@/"));
        search.configure(format!("A = {text}\n{text}\nTEXINPUTS = $A{text}").as_bytes());
        assert!(search.path(Kind::Tex).iter().all(|element| !element.is_empty()));
    }
}

#[test]
fn a_byte_order_mark_and_any_line_ending_are_accepted() {
    for end in ["\n", "\r\n", "\r"] {
        let cnf = format!("\u{feff}A = a\\{end}b{end}{end}B ={end}");
        let (value, warnings) = warnings_of(&cnf, "A");
        assert_eq!(value.unwrap(), "ab");
        assert!(warnings.contains("texmf.cnf:4:"), "{warnings}");
    }
}
