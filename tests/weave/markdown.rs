//! `weave --format markdown`, read back by the parser that mdBook uses.

use std::collections::{BTreeMap, BTreeSet};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::common::{Scratch, repository};
use crate::{assert_holds, weave, with_webs};

/// What a reader finds in a page.
#[derive(Default)]
struct Page {
    source: String,
    /// The words outside listings.
    text: String,
    /// The language and the text of each listing.
    listings: Vec<(String, String)>,
    links: Vec<String>,
    anchors: BTreeSet<String>,
    tags: BTreeSet<String>,
    notes: [BTreeSet<String>; 2],
}

impl Page {
    fn read(source: String) -> Self {
        let options = Options::ENABLE_TABLES
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_TASKLISTS
            | Options::ENABLE_HEADING_ATTRIBUTES
            | Options::ENABLE_DEFINITION_LIST
            | Options::ENABLE_GFM;
        let (mut page, mut in_listing, mut heading) = (Self::default(), false, 0);
        for event in Parser::new_ext(&source, options) {
            match event {
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) => {
                    page.listings.push((language.into_string(), String::new()));
                    in_listing = true;
                }
                Event::Start(Tag::CodeBlock(_)) => panic!("an indented listing in {source}"),
                Event::End(TagEnd::CodeBlock) => in_listing = false,
                Event::Text(text) if in_listing => page.listings.last_mut().unwrap().1 += &text,
                Event::Text(text) | Event::Code(text) => page.text += &text,
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.into_string());
                }
                Event::Html(html) | Event::InlineHtml(html) => page.tags(&html),
                Event::FootnoteReference(label) => _ = page.notes[0].insert(label.into_string()),
                Event::Start(Tag::FootnoteDefinition(label)) => {
                    page.notes[1].insert(label.into_string());
                }
                Event::Start(Tag::Heading { .. }) => heading = page.text.len(),
                Event::End(TagEnd::Heading(_)) => {
                    page.anchors.insert(page.text[heading..].to_lowercase().replace(' ', "-"));
                    page.text.push('\n');
                }
                Event::End(TagEnd::Paragraph | TagEnd::TableCell) => page.text.push('\n'),
                _ => {}
            }
        }
        Self { source, ..page }
    }

    fn tags(&mut self, html: &str) {
        for tag in html.split('<').skip(1) {
            self.tags.extend(tag.trim_start_matches('/').split([' ', '>']).next().map(Into::into));
            let value = |start| Some(tag.strip_prefix(start)?.split('"').next()?.to_owned());
            self.anchors.extend(value("a id=\""));
            self.links.extend(value("img src=\""));
        }
    }
}

/// The pages in `folder`, of which every link must lead somewhere, and all be in the summary.
fn pages(scratch: &Scratch, folder: &str) -> BTreeMap<String, Page> {
    let entries = std::fs::read_dir(scratch.path(folder)).unwrap();
    let names = Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
    let read =
        |name: &String| (name.clone(), Page::read(scratch.text(&format!("{folder}/{name}"))));
    let pages = BTreeMap::from_iter(names.iter().filter(|it| it.ends_with(".md")).map(read));
    for (name, page) in &pages {
        for link in page.links.iter().filter(|link| !link.starts_with("https:")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let file = if file.is_empty() { name } else { file };
            assert!(names.iter().any(|it| it == file), "{name}: no file for {link}");
            assert!(anchor.is_empty() || pages[file].anchors.contains(anchor), "{name}: {link}");
        }
        assert!(name == "SUMMARY.md" || pages["SUMMARY.md"].links.contains(name), "{name}");
        assert_eq!(page.notes[0], page.notes[1], "{name}");
        let ours = "a em strong del sub sup br span img code pre details summary !--";
        assert!(page.tags.iter().all(|tag| ours.split(' ').any(|it| it == tag)), "{:?}", page.tags);
        let mut before_hashes = page.source.match_indices('#').map(|it| &page.source[..it.0]);
        assert!(!before_hashes.any(|it| it.trim_end().ends_with("{{")), "{name} commands mdBook");
    }
    pages
}

fn woven(scratch: &Scratch, web: &str) -> BTreeMap<String, Page> {
    weave(scratch, &["--format", "markdown", web, "--out-dir", "out"]);
    pages(scratch, "out")
}

#[test]
fn every_dialect_gets_linked_pages_and_fenced_code() {
    let scratch = with_webs();
    scratch.write("a.w", "@* C. See |f|.\n@c\nint f(int *p) { if (p != NULL && p->n) @<Go@>; }\n@ @<Go@>=\nreturn 1\n");
    let noweb = "\\section{Main}\\label{m} See \\ref{m}.\\footnote{A note.}\n\
        <<a.py>>=\nif x:\n    <<go>>\n@ \\begin{itemize}\\item One\\end{itemize}\n<<go>>=\npass\n@\n";
    scratch.write("a.nw", noweb);
    for (web, language, code) in [
        ("pascal.web", "pascal", ":="),
        ("postscript.web", "postscript", "def"),
        ("a.w", "c", "if (p != NULL && p->n)"),
        ("a.nw", "python", "if x:\n    ⟨go "),
    ] {
        let front = &woven(&scratch, web)["README.md"];
        let is_it = |listing: &(String, String)| listing.0 == language && listing.1.contains(code);
        assert!(front.listings.iter().any(is_it), "{}", front.source);
        assert_holds(&front.text, &["Uses ⟨", "Used in §", "⟩ ≡"]);
    }
}

#[test]
fn a_web_reads_well_as_source_too() {
    let scratch = with_webs();
    insta::assert_snapshot!(woven(&scratch, "pascal.web")["README.md"].source);
}

const README: &str = r#"% dialect: rust
@* Kinds. A note[^n], $x_1 \| y$, ![a plan](plan.png) and <img src="plan.png" width="40">,
![badge](https://example.org/b.svg).

[^n]: With *two*

    paragraphs.

> [!TIP]
> H<sub>2</sub>O

3. - [x] done
   - ~~not~~

| a | b |
| --: | --- |
| `x\|y` | $\|z\|$ |

$$\frac12$$

```bob A *box*.
+--+
+--+
```

<details><summary>Folded</summary>

Shown.

</details>

@(a.rs@>=
/** A *documented* [`Item`]. */
struct Item {
    /// Brief.
    field: u8,
}
"#;

#[test]
fn markdown_prose_keeps_its_structure_figures_and_formulas() {
    let scratch = Scratch::new();
    let pages = woven(scratch.write("a.web", README).write("plan.png", "picture"), "a.web");
    insta::assert_snapshot!(pages["README.md"].source);
    assert_eq!(scratch.text("out/image.1.plan.png"), "picture");
    let figure = scratch.text("out/README.figure.1.svg");
    assert_holds(&figure, &["xmlns=\"http://www.w3.org/2000/svg\"", "prefers-color-scheme: dark"]);
    assert_holds(&scratch.text("out/formulas.js"), &[r#"["\\frac12", "<math"#]);
    assert_holds(&scratch.text("out/book.toml"), &["title = \"Kinds\"", "formulas.js"]);
}

#[test]
fn formulas_in_tex_are_text_unless_they_are_stacked() {
    let scratch = Scratch::new();
    let prose = r"\def\half#1{{#1\over2}} @ $x_1\le 2^n$th, $\half{|a_b|}$s $$\left(\matrix{1&\hat a\cr}\right)$$";
    let front = &woven(scratch.write("a.web", prose), "a.web")["README.md"];
    let written = ["*x*<sub>1</sub> ≤ 2<sup>*n*</sup>th", r"$`\frac{\mathit{a\_b}}{2}`$"];
    assert_holds(&front.source, &written);
    let matrix = "\\left(\\begin{array}{cc}1&\\hat{a}\\end{array}\\right)\n";
    assert_eq!(front.listings, [("math".into(), matrix.into())]);
}

#[test]
fn text_and_code_stay_text() {
    let scratch = Scratch::new();
    let text = "<script>x</script> *a* [b](c) `d` $5 $6 &amp; {{#include a.web}} {{ #title x}}";
    let escaped = String::from_iter(
        text.chars().flat_map(|c| c.is_ascii_punctuation().then_some('\\').into_iter().chain([c])),
    );
    let code = "r\"\n```\n# hidden\n````\n\"";
    let web = format!(
        "% dialect: rust\n@* T {{a}}. {escaped}\n\n1\\. `{{{{#include a}}}}` $x{{{{#y z}}}}$\n@(a.rs@>=\n{code}\n@<{escaped}@>\n\
         @ @<{escaped}@>=\n// </pre>{{{{#include a.web}}}}\n"
    );
    let front = &woven(scratch.write("a.web", web), "a.web")["README.md"];
    assert_holds(
        &front.text,
        &["T {a}\n", &format!("1. {text}\n"), "\n1. {{#include a}}", &format!("⟨{text} 2⟩ ≡")],
    );
    assert_holds(&front.source, &["// &lt;/pre&gt;{{&#35;include a.web}}", "&#35; hidden"]);
    let front =
        &woven(scratch.write("a.web", format!("% dialect: rust\n@ @(a.rs@>=\n{code}\n")), "a.web")
            ["README.md"];
    assert_eq!(front.listings, [("rs".into(), format!("{code}\n"))]);
}

#[test]
fn a_long_web_has_a_page_for_each_star_and_loses_its_stale_pages() {
    let scratch = Scratch::new();
    let group =
        |title| format!("@* {title}. |total|\n@<Steps@>=\ntotal:=1\n{}", "@ More.\n".repeat(30));
    let web =
        |last| format!("@ @p var @!total: integer; @<Steps@>\n{}{}", group("Print"), group(last));
    scratch.write("out/mine.txt", "kept");
    assert!(woven(scratch.write("a.web", web("Старый")), "a.web").contains_key("старый.md"));
    let pages = woven(scratch.write("a.web", web("Summary")), "a.web");
    assert!(pages.contains_key("print.1.md") && pages.contains_key("summary.1.md"));
    assert!(!pages.contains_key("старый.md") && scratch.text("out/mine.txt") == "kept");
    assert!(pages["entries.md"].links.contains(&"summary.1.md#s33".into()));
}

#[test]
fn deep_nesting_keeps_its_words() {
    let scratch = Scratch::new();
    let web = format!("% dialect: rust\n@ A\n\n{} deep\n", ">".repeat(20_000));
    assert_holds(&woven(scratch.write("a.web", web), "a.web")["README.md"].text, &["deep"]);
}

#[test]
fn the_examples_have_no_broken_link() {
    let mut count = 0;
    for entry in std::fs::read_dir(repository("examples")).unwrap() {
        let (scratch, path) = (Scratch::new(), entry.unwrap().path());
        if path.extension().is_some_and(|it| it == "web" || it == "w" || it == "nw") {
            scratch
                .run("weave", &["--format=markdown", path.to_str().unwrap(), "--out-dir=out"])
                .ok();
            count += pages(&scratch, "out").len();
        }
    }
    assert!(count > 10);
}

#[test]
fn a_readme_of_the_users_own_is_never_replaced() {
    let scratch = with_webs();
    let before = scratch.write("README.md", "mine").names();
    let run = scratch.run("weave", &["--format=markdown", "pascal.web", "--out-dir=."]).failed();
    assert_holds(&run.stderr, &["README.md", "another folder"]);
    assert_eq!((scratch.names(), &*scratch.text("README.md")), (before, "mine"));
}

#[test]
#[cfg(feature = "project")]
fn a_project_has_parts_groups_and_links_between_chapters() {
    let scratch = Scratch::new();
    let manifest = "version = 1\n[book]\ntitle = 'The \"Sieve\"'\nsource = 'https://example.org/{path}'\n\
        chapters = ['preface.md']\n\
        [[book.part]]\ntitle = 'Code'\nintroduction = 'code.md'\n\
        [[book.part.group]]\ntitle = 'Wheels'\nchapters = ['a.web']\n";
    scratch
        .write("webware.toml", manifest)
        .write("code.md", "# Code\n\nSee [why](preface.md#why-so).");
    scratch.write(
        "preface.md",
        "# Preface\n\nWelcome[^a] to [two](a.web#s2).\n\n## Why, so?\n\n[^a]: Noted.",
    );
    scratch.write("a.web", "% dialect: rust\n@* Small. `Wheel`\n@ @(a.rs@>=\nstruct Wheel;\n");
    scratch.run("webware", &["build", "--markdown"]).ok();
    let pages = pages(&scratch, "book/markdown");
    assert_holds(
        &pages["README.md"].source,
        &["Welcome", "[two](small.md#s2)", "### Code", "#### Wheels"],
    );
    assert_holds(&pages["SUMMARY.md"].source, &["# Code: Wheels\n\n- [1\\. Small](small.md)"]);
    assert_holds(&pages["code.part.md"].source, &["(preface.md#why-so)", "In this part"]);
    assert_holds(&pages["small.md"].source, &["(https://example.org/a.web)", "[`Wheel`](#s2)"]);
    assert_holds(&scratch.text("book/markdown/book.toml"), &[r#"title = "The \"Sieve\"""#]);
}
