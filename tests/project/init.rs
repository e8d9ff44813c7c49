//! `webware init`.

use crate::common::Scratch;

const LIB: &str = "//! Finds primes. Slowly.\n#![forbid(unsafe_code)]\n\nmod zeta;\npub mod alpha;\n\
    #[path = \"odd/place.rs\"]\nmod r#type;\n\nmacro_rules! m {\n    (@<$t:ty>) => {};\n}\n";

fn package(name: &str) -> String {
    format!("[package]\nname = '{name}'\nversion = '0.1.0'\nedition = '2024'\n")
}

fn long_impl() -> String {
    let method = |n| {
        format!(
            "    /// Number {n}.\n    fn m{n}() -> &'static str {{\n        \"a\n@b\"\n    }}\n"
        )
    };
    let methods: Vec<_> = (0..8).map(method).collect();
    format!("struct S<T>(T);\n\nimpl<T: Copy> S<T> {{\n{}}}\n", methods.join("\n"))
}

fn sources() -> Vec<(&'static str, String)> {
    vec![
        ("src/lib.rs", LIB.into()),
        ("src/zeta/mod.rs", "mod inner {\n    mod deep;\n}\n".into()),
        ("src/zeta/inner/deep.rs", String::new()),
        ("src/alpha.rs", long_impl()),
        ("src/odd/place.rs", "fn a() {}\n".into()),
        ("src/included.rs", "1 + 1\n".into()),
        ("tests/it.rs", "#[test]\nfn t() {}\n".into()),
        ("build.rs", "fn main() {}\n".into()),
    ]
}

fn adopted() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("Cargo.toml", package("sieve")).write("README.md", "# Sieve\n");
    for (name, text) in sources() {
        scratch.write(name, text);
    }
    scratch.webware("init").ok().says("made web/lib.web and 7 more");
    scratch
}

#[test]
fn every_file_comes_back_and_the_chapters_are_in_module_order() {
    let scratch = adopted();
    let manifest = scratch.text("webware.toml");
    let chapters =
        manifest.lines().filter_map(|line| line.strip_prefix("    \"")?.strip_suffix("\","));
    assert_eq!(
        Vec::from_iter(chapters).join(" "),
        "README.md web/lib.web web/zeta.web web/zeta/inner/deep.web web/alpha.web web/odd/place.web \
         web/included.web web/tests/it.web web/build.web web/**/*.web"
    );
    for (name, text) in sources() {
        assert_eq!(scratch.text(name), text);
        std::fs::remove_file(scratch.path(name)).unwrap();
    }
    scratch.webware("build").ok();
    sources().iter().for_each(|(name, text)| assert_eq!(scratch.text(name), *text));
    assert!(scratch.text("web/zeta/inner/deep.web").contains("@* `zeta::inner::deep`.\n"));
    insta::assert_snapshot!(scratch.text("web/lib.web"));
}

#[test]
fn a_long_impl_is_cut_at_its_members() {
    let web = adopted().text("web/alpha.web");
    assert!(web.contains("impl<T: Copy> S<T> {\n    @<Members of `impl S<T>`@>\n}\n"), "{web}");
    assert!(web.contains("@ @<Members of `impl S<T>`@>+=\n\n/// Number 7.\nfn m7()"), "{web}");
    assert_eq!(web.matches("\n@@b\"\n").count(), 8, "{web}");
}

#[test]
fn a_second_run_adopts_only_what_is_new_and_overwrites_nothing() {
    let scratch = adopted();
    scratch.edit("web/lib.web", "Finds primes.\n", "Finds primes.\nMy own words.\n");
    let (web, manifest) = (scratch.text("web/lib.web"), scratch.text("webware.toml"));
    scratch.webware("init").ok().says("no file to adopt");
    scratch
        .write("src/fresh.rs", "fn f() {}\n")
        .write("web/fresh.web", "% dialect: rust\n@* Mine.\n");
    scratch.webware("build").ok().says("webware init");
    scratch.webware("init").ok().says("made web/fresh-2.web;");
    assert_eq!((scratch.text("web/lib.web"), scratch.text("webware.toml")), (web, manifest));
    assert_eq!(scratch.text("web/fresh.web"), "% dialect: rust\n@* Mine.\n");
    scratch.edit("src/fresh.rs", "f()", "g()").webware("untangle").ok();
    assert!(scratch.text("web/fresh-2.web").contains("fn g()"));
}

#[test]
fn a_file_that_no_web_can_give_is_named_and_left() {
    let scratch = adopted();
    for (name, text, why) in [
        ("src/dos.rs", "fn a() {}\r\n", "it has carriage returns"),
        ("src/cut.rs", "fn a() {}", "its last line has no end"),
        ("src/gap.rs", "fn a() {}\n\n", "it ends with an empty line"),
        ("src/open.rs", "\"\n", "in a web, this string is not closed"),
    ] {
        scratch
            .write(name, text)
            .webware("init")
            .ok()
            .says(&format!("{name} is left by hand: {why}"));
        assert!(!scratch.webware("build").ok().stderr.contains(name));
        assert_eq!(scratch.text(name), text);
    }
}

#[test]
fn a_workspace_has_a_part_for_each_member() {
    let scratch = Scratch::new();
    scratch.write("Cargo.toml", package("top") + "[workspace]\nmembers = ['web/*']\n");
    scratch.write("src/main.rs", "fn main() {}\n").write("book/book.toml", "");
    scratch.write("web/ui/Cargo.toml", package("ui")).write("web/ui/src/lib.rs", "fn a() {}\n");
    scratch.write("web/ui/README.md", "# The front end\n").webware("init").ok();
    let folder = scratch.path("").file_name().unwrap().to_string_lossy().into_owned();
    insta::assert_snapshot!(scratch.text("webware.toml").replace(&folder, "FOLDER"));
    scratch.webware("build --check").ok();
}

#[test]
fn a_manifest_of_another_shape_is_followed() {
    let scratch = crate::project(crate::WEB);
    scratch.webware("build").ok();
    scratch.write("src/a/b.rs", "fn b() {}\n").webware("init").ok();
    assert!(scratch.text("a-b.web").contains("@(a/b.rs@>=\n"));
    assert_eq!(scratch.text("webware.toml"), crate::MANIFEST);
    Scratch::new().webware("init").failed().says("there is no Cargo.toml");
}

#[test]
fn a_manifest_that_cannot_be_added_to_stops_everything() {
    for tables in ["tangle = [{ webs = ['a.web'] }]", "book = { chapters = ['a.web'] }"] {
        let (scratch, manifest) = (Scratch::new(), format!("version = 1\n{tables}\n"));
        scratch.write("Cargo.toml", package("sieve")).write("src/lib.rs", "fn a() {}\n");
        scratch.write("a.web", "% dialect: text\n@* A.\n").write("webware.toml", &manifest);
        let before = scratch.names();
        scratch.webware("init").failed().says("cannot add the new webs to webware.toml");
        assert_eq!((scratch.names(), scratch.text("webware.toml")), (before, manifest));
    }
}
