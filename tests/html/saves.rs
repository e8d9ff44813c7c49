//! Whatever is saved, `webware serve` must leave what a build from nothing would.

use std::collections::BTreeMap;
use std::fs;
use std::time::{Duration, Instant};

use fastrand::Rng;

use crate::common::Scratch;
use crate::project::Server;

type Tree = BTreeMap<String, Vec<u8>>;

/// Few enough that chapters often define, and mention, one another's.
const TYPES: [&str; 4] = ["Circle", "Square", "Point", "Ring"];
const FUNCTIONS: [&str; 3] = ["turn_over", "grow", "scale_up"];
const TITLES: [&str; 5] = ["Shapes", "Sizes", "Index", "Круги", "Part"];
const CHAPTERS: [&str; 8] =
    ["a.web", "b.web", "c.web", "d.web", "e.w", "f.w", "g.md", "introduction.md"];
const PICTURES: [&str; 3] = ["one.png", "two.png", "three.png"];

fn pick<'t>(random: &mut Rng, choices: &[&'t str]) -> &'t str {
    choices[random.usize(..choices.len())]
}

fn prose(random: &mut Rng) -> String {
    match random.u8(..7) {
        0 => format!("See ![it]({}).", pick(random, &PICTURES)),
        1 | 2 => format!("See [there]({}#s{}).", pick(random, &CHAPTERS), random.u8(1..6)),
        3 => format!("About `{}`.", pick(random, &TYPES)),
        _ => format!("Remark {}.", random.u16(..)),
    }
}

/// A section of the chapter `name`, or a block of it.
fn section(random: &mut Rng, name: &str) -> String {
    let (kind, function) = (pick(random, &TYPES), pick(random, &FUNCTIONS));
    let (stem, extension) = name.split_once('.').unwrap();
    let code = match (extension, random.u8(..7)) {
        ("md", _) => return format!("## {}\n{}\n", pick(random, &TITLES), prose(random)),
        ("w", 0) => return format!("@ @c\n#include \"{}.h\"\n", pick(random, &["e", "f"])),
        ("w", 1 | 2) => return format!("@ @({stem}.h@>=\nextern int {function}();\n"),
        ("w", 3 | 4) => return format!("@ @c\nint {function}() {{ return 0; }}\n"),
        ("w", _) => {
            return format!("@ \\input macros \\word @c\nint {stem}x() {{ {function}(); }}\n");
        }
        (_, 0 | 1) => format!("pub struct {kind};"),
        (_, 2) => format!("impl {kind} {{ fn {function}(&self) {{}} }}"),
        (_, 3) => format!("use crate::{}::{kind};", pick(random, &["a", "b", "c"])),
        (_, 4) => format!("fn f() {{ {kind}::{function}(); }}"),
        _ => format!("fn g(x: {kind}) {{ x.{function}(); }}"),
    };
    format!("@ {}\n@({stem}.rs@>=\n{code}\n", prose(random))
}

/// A project, as what its author would say of it.
struct Model {
    random: Rng,
    /// The title and the sections of each chapter.
    chapters: BTreeMap<&'static str, (&'static str, Vec<String>)>,
    others: Tree,
    options: [bool; 4],
}

impl Model {
    fn new(seed: u64) -> Self {
        let (chapters, others, options) = (BTreeMap::new(), Tree::new(), [true; 4]);
        let mut model = Self { random: Rng::with_seed(seed), chapters, others, options };
        CHAPTERS.into_iter().for_each(|name| model.add(name));
        model.others.insert(PICTURES[0].into(), vec![1]);
        model.others.insert(PICTURES[1].into(), vec![2]);
        model
    }

    fn add(&mut self, name: &'static str) {
        let sections = (0..4).map(|_| section(&mut self.random, name)).collect();
        self.chapters.insert(name, (pick(&mut self.random, &TITLES), sections));
    }

    fn files(&self) -> Tree {
        let mut files = self.others.clone();
        for (name, (title, sections)) in &self.chapters {
            let head = match name.split_once('.').unwrap() {
                (_, "md") => format!("# {title}\n"),
                (_, "w") => format!("@* {title}.\n@c\nint x;\n"),
                (stem, _) => format!("% dialect: rust\n@* {title}.\n@({stem}.rs@>=\n// Head.\n"),
            };
            files.insert(name.to_string(), (head + &sections.concat()).into());
        }
        let [tangled, source, grouped, introduced] = self.options;
        let line = |is_wanted: bool, text: &'static str| if is_wanted { text } else { "" };
        let manifest = [
            "version = 1\n[[tangle]]\nwebs = ['*.web', '*.w']\nout-dir = 'src'\n[book]\ntitle = 'B'\n",
            line(tangled, "tangled-files = true\n"),
            line(source, "source = 'https://a.invalid/{path}'\n"),
            "chapters = ['*.md']\n[[book.part]]\ntitle = 'Part'\n",
            line(introduced, "introduction = 'introduction.md'\n"),
            line(grouped, "chapters = ['b.web']\n[[book.part.group]]\ntitle = 'Rest'\n"),
            "chapters = ['*.web']\n[[book.part]]\ntitle = 'C'\nchapters = ['*.w']\n",
        ];
        files.insert("webware.toml".into(), manifest.concat().into());
        files
    }

    /// Makes one change, most often to the text of a chapter.
    fn change(&mut self) {
        let random = &mut self.random;
        let name = *random.choice(self.chapters.keys()).unwrap();
        let (title, sections) = self.chapters.get_mut(name).unwrap();
        let at = random.usize(..=sections.len());
        match random.u8(..24) {
            0 => *title = pick(random, &TITLES),
            1 => self.options[random.usize(..4)] ^= true,
            2 | 3 => drop(self.others.insert(pick(random, &PICTURES).into(), vec![random.u8(..)])),
            4 => drop(self.others.remove(pick(random, &PICTURES))),
            5 => {
                let text = format!("\\def\\word{{{}}}", random.u16(..));
                self.others.insert("macros.tex".into(), text.into());
            }
            // Long enough to be cut into pages at its stars.
            6 if name.ends_with(".web") => {
                sections.insert(at, "@ More.\n".repeat(30) + "@* Sizes.\n")
            }
            7 => match self.chapters.remove("c.web").or_else(|| self.chapters.remove("z.web")) {
                Some(old) if random.bool() => drop(self.chapters.insert("z.web", old)),
                Some(_) => {}
                None => self.add("c.web"),
            },
            8..=12 if at < sections.len() => drop(sections.remove(at)),
            13..=16 if at < sections.len() => sections[at] = section(random, name),
            _ => sections.insert(at, section(random, name)),
        }
    }
}

/// The tangled files and the book.
fn results(scratch: &Scratch) -> Tree {
    let mut found = Tree::new();
    for folder in ["src", "book/html"] {
        for entry in fs::read_dir(scratch.path(folder)).into_iter().flatten().flatten() {
            let name = format!("{folder}/{}", entry.file_name().display());
            found.insert(name, fs::read(entry.path()).unwrap_or_default());
        }
    }
    found
}

fn from_nothing(files: &Tree) -> Tree {
    let scratch = Scratch::new();
    files.iter().for_each(|(name, bytes)| _ = scratch.write(name, bytes));
    scratch.run("webware", &["build"]).ok();
    results(&scratch)
}

/// Saves the files that differ, each in one step, as a careful editor does.
fn save(scratch: &Scratch, old: &Tree, new: &Tree) {
    for name in old.keys().filter(|name| !new.contains_key(*name)) {
        fs::remove_file(scratch.path(name)).unwrap();
    }
    for (name, bytes) in new.iter().filter(|(name, bytes)| old.get(*name) != Some(bytes)) {
        fs::rename(scratch.write(".new", bytes).path(".new"), scratch.path(name)).unwrap();
    }
}

#[track_caller]
fn await_results(scratch: &Scratch, wanted: &Tree, when: &str) {
    let start = Instant::now();
    while let found = results(scratch)
        && found != *wanted
    {
        let mut names = wanted.keys().chain(found.keys());
        let odd = names.find(|name| found.get(*name) != wanted.get(*name));
        assert!(start.elapsed() < Duration::from_secs(60), "{when}: {odd:?} differs");
        std::thread::sleep(Duration::from_millis(20));
    }
}

fn follows_random_saves(seed: u64) {
    let (mut model, scratch) = (Model::new(seed), Scratch::new());
    let mut saved = model.files();
    save(&scratch, &Tree::new(), &saved);
    let server = Server::start(&scratch);
    for step in 0..40 {
        model.change();
        let files = model.files();
        if step % 10 == 9 {
            // The change arrives while another chapter has an error.
            let mut broken = files.clone();
            broken.get_mut("a.web").unwrap().extend(b"@ @(a.rs@>=\n@<Nowhere@>\n");
            save(&scratch, &saved, &broken);
            server.await_text("/", "Nowhere");
            saved = broken;
        }
        save(&scratch, &saved, &files);
        let wanted = from_nothing(&files);
        await_results(&scratch, &wanted, &format!("seed {seed}, step {step}"));
        saved = files;
    }
}

/// `SAVE_SEEDS=100` tries more.
#[test]
fn a_served_book_is_always_what_a_build_would_make() {
    let more = std::env::var("SAVE_SEEDS").map_or(3, |it| it.parse().unwrap());
    (1..=more).for_each(follows_random_saves);
}

/// Chance seldom brings these about.
#[test]
fn a_save_reaches_other_chapters_through_members_headers_and_pictures() {
    let mut files = Tree::from(
        [
            ("webware.toml", "version = 1\n[[tangle]]\nwebs = ['*.web', '*.w']\nout-dir = 'src'\n[book]\ntitle = 'B'\n"),
            ("a.web", "% dialect: rust\n@* A.\n@(a.rs@>=\nstruct Ring;\nimpl Ring { fn grow() {} }\n"),
            ("b.web", "% dialect: rust\n@* B. ![it](two.png)\n@(b.rs@>=\nfn f() { Ring::grow(); }\n"),
            ("c.w", "@* C.\n@c\n#include \"d.h\"\nint main() { turn(); }\n"),
            ("d.w", "@* D.\n@(d.h@>=\nint turn() { return 0; }\n"),
            ("e.w", "@* E.\n@c\nint turn() { return 1; }\n"),
            ("one.png", "1"),
            ("two.png", "2"),
        ]
        .map(|(name, text)| (name.into(), text.into())),
    );
    let scratch = Scratch::new();
    save(&scratch, &Tree::new(), &files);
    let _server = Server::start(&scratch);
    for (name, from, to) in [
        ("a.web", "grow", "shrink"),
        ("d.w", "d.h", "other.h"),
        ("a.web", "A.", "A. ![it](one.png)"),
    ] {
        let old = files.clone();
        files.insert(name.into(), String::from_utf8_lossy(&old[name]).replace(from, to).into());
        save(&scratch, &old, &files);
        await_results(&scratch, &from_nothing(&files), to);
    }
}

#[test]
fn an_edited_tangled_file_and_a_damaged_book_are_noticed_too() {
    let (model, scratch) = (Model::new(0), Scratch::new());
    let mut files = model.files();
    save(&scratch, &Tree::new(), &files);
    let _server = Server::start(&scratch);
    fs::remove_file(scratch.path("book/html/book.css")).unwrap();
    scratch.write("book/html/book.js", scratch.text("book/html/book.js").replace("use", "USE"));
    let edited = |bytes: &[u8]| String::from_utf8_lossy(bytes).replace("// Head.", "// Top.");
    fs::rename(
        scratch.write(".new", edited(&scratch.bytes("src/a.rs"))).path(".new"),
        scratch.path("src/a.rs"),
    )
    .unwrap();
    files.insert("a.web".into(), edited(&files["a.web"]).into());
    await_results(&scratch, &from_nothing(&files), "after an edit of src/a.rs");
}

/// In the middle of a checkout the tangled file is new and the web is not, which looks like an edit.
#[test]
fn serve_waits_while_git_holds_its_lock() {
    let web = |code: &str| format!("% dialect: rust\n@* Shapes.\n@(shapes.rs@>=\n{code}\n");
    for (link, lock) in [(None, ".git/index.lock"), (Some("gitdir: .real\n"), ".real/index.lock")] {
        let scratch = crate::project::project();
        link.into_iter().for_each(|link| _ = scratch.write(".git", link));
        scratch.write("web/shapes.web", web("struct Old;"));
        let server = Server::start(&scratch);
        scratch.write(lock, "").write("src/shapes.rs", "struct New;\n");
        std::thread::sleep(Duration::from_secs(1));
        assert_eq!(scratch.text("web/shapes.web"), web("struct Old;"));
        scratch.write("web/shapes.web", web("struct New;"));
        fs::remove_file(scratch.path(lock)).unwrap();
        server.await_text("/shapes.html", "New");

        // A lock that a crash left behind holds nothing up.
        let left = fs::File::create(scratch.path(lock)).unwrap();
        left.set_modified(std::time::SystemTime::now() - Duration::from_secs(3600)).unwrap();
        scratch.write("web/shapes.web", web("struct Newer;"));
        server.await_text("/shapes.html", "Newer");
    }
}
