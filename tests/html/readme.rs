//! Markdown as it is written for GitHub.

use crate::common::Scratch;
use crate::site::{Site, between, links};

fn prose(markdown: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("a.web", format!("% dialect: rust\n@ \n{markdown}\n")).write("p.svg", "<svg/>");
    let site = Site::weave(&scratch, &[]);
    assert_eq!(site.stderr, "");
    site.section(1).replace('\n', "")
}

#[track_caller]
fn assert_sets(cases: &[(&str, &str)]) {
    let html = prose(&cases.iter().map(|case| format!("{}\n\n", case.0)).collect::<String>());
    for (_, expected) in cases {
        assert!(html.contains(expected), "no {expected} in {html}");
    }
}

#[test]
fn the_usual_tags_are_understood() {
    assert_sets(&[
        ("H<sub>2</sub>O<br><B class=x>b</B>", "H<sub>2</sub>O<br /><strong>b</strong>"),
        ("Say <kbd>--</kbd><!-- unseen -->.", "Say <code>--</code>."),
        ("> [!WARNING]\n> Hot.", "alert-warning\"><p><strong>Warning</strong></p><p>Hot.</p>"),
        (
            "<details open>\n<summary>More &amp; <i>less</i></summary>\n\n*Text.*\n\n</details>",
            "<details open><summary>More &amp; <em>less</em></summary><p><em>Text.</em></p></details>",
        ),
        (
            "<p align=center>\n <img alt='A' src=\"p.svg?raw=true\" width=90>\n</p>",
            "<p><img src=\"image.1.p.svg\" alt=\"A\" style=\"--width:90px\">",
        ),
        ("![B](p.svg#light)", "<img src=\"image.1.p.svg\" alt=\"B\""),
    ]);
}

#[test]
fn any_other_html_is_text() {
    assert_sets(&[
        ("A Vec<T> or <b>open", "A Vec&lt;T&gt; or &lt;b&gt;open"),
        ("*<i>a*</i>", "<em>&lt;i&gt;a</em>&lt;/i&gt;"),
        ("<script>x()</script>", "&lt;script&gt;x()&lt;/script&gt;"),
        ("<div><!-- kept</div>", "&lt;!-- kept"),
        ("<div><iframe src=x></iframe></div>", "&lt;iframe src=x&gt;&lt;/iframe&gt;"),
        ("A <a href='javascript:x()' onclick='x()'>link</a>.", "A <span>link</span>."),
        ("<img src=p.svg onerror=x() width='1;color:red'>", "alt=\"p.svg\" style=\"\">"),
    ]);
}

#[test]
fn dollars_of_the_shell_are_no_formula() {
    let texts = ["$HOME/$USER", "$a:$b", "${A}${B}", "$5-$10"];
    assert_sets(&texts.map(|text| (text, text)));
    assert_eq!(prose("The $n$th of $A$, $B$.").matches("<math").count(), 3);
}

#[test]
fn a_link_in_a_heading_is_a_link_there_and_not_in_the_contents() {
    let site = Site::of("% dialect: rust\n@* One. a\n@* The [rule](https://example.org/s). b\n");
    assert_eq!(links(&site.pages["index.html"], "rule"), ["https://example.org/s"]);
    assert!(between(site.section(2), "<h2>", "</h2>")[0].contains("<a href"));
}

#[cfg(feature = "project")]
#[test]
fn pages_have_headers_titles_in_any_script_and_the_numbers_of_print() {
    let scratch = crate::project::project();
    scratch
        .write("preface.md", "---\r\ntitle: 'Über uns'\r\nlayout: wide\r\n---\r\nHello.\r\n")
        .write("docs/use.md", "---\n\nRuled.\n\n---\n# [Новый](https://example.org/) мир\n");
    scratch.run("webware", &["build"]).ok();
    let pages = Site::read(&scratch.path("book/html")).pages;
    let (preface, other) = (&pages["uber-uns.html"], &pages["новый-мир.html"]);
    assert!(preface.contains("<h1>Über uns</h1>") && !preface.contains("layout"));
    assert!(other.contains("Ruled.") && links(other, "Новый") == ["https://example.org/"]);
    assert!(!preface.contains("Chapter") && pages["area.html"].contains("Chapter 1"));
}

#[test]
fn doc_comments_are_prose_with_links_to_items() {
    let site = Site::of(
        "% dialect: rust\n@ One.\n@(a.rs@>=\npub struct Stream;\n\
         @ Two.\n@(a.rs@>+=\n    /// Wraps *a* [`Stream`], [it](crate::Stream), [`Alien`], a[i], $5 or 6$.\n    ///\n    \
         /// ```no_run\n    /// # hidden();\n    /// shown();\n    /// ```\n//// Ruled\npub fn wrap() {} /// Beside\n",
    );
    let html = site.section(2);
    assert!(
        html.contains("style=\"--i:4\"><div class=\"prose\"><p>Wraps <em>a</em> <a href=\"#s1\""),
        "{html}"
    );
    assert_eq!(links(html, "it"), ["#s1"]);
    assert!(html.contains("Alien</span></code>, a[i], $5 or 6$."), "{html}");
    assert!(html.contains(">shown<") && !html.contains("hidden"));
    assert!(html.contains(">//// Ruled<") && html.contains(">/// Beside<"));
}
