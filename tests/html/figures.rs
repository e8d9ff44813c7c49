//! Figures that are drawn from `bob` and `dot` blocks.

use crate::site::{Site, between};

#[test]
fn a_fenced_block_becomes_a_figure_with_a_caption() {
    let site = Site::of(
        "% dialect: rust\n@ Two.\n\n```bob The *first*.\n\"</svg><b>\" -->\n```\n\n\
         ```dot\ndigraph { \"a&b\" -> c [label=\"<i>\"] }\n```\n",
    );
    assert_eq!(site.stderr, "");
    let [bob, dot] = between(site.section(1), "<figure>", "</figure>")[..] else { panic!() };
    assert!(bob.ends_with("<figcaption>The <em>first</em>.</figcaption>"), "{bob}");
    assert!(bob.contains(">&lt;/svg&gt;&lt;b&gt;</text>") && bob.contains("class=\"ink\""));
    assert!(dot.contains(">a&amp;b</text>") && dot.contains(">&lt;i&gt;</text>"), "{dot}");
    assert!(!dot.contains("figcaption"));
}

#[test]
fn a_wrong_figure_is_shown_as_text_with_a_warning_at_the_mistake() {
    for (indent, place) in [("", "a.web:7:8"), ("  ", "a.web:7:10")] {
        let lines = ["```dot Kept.", "digraph {", "  a -> b;", "  b -> ;", "}", "```"];
        let block = lines.map(|line| format!("{indent}{line}\n")).concat();
        let site = Site::of(&format!("% dialect: rust\n@ One.\n\n{block}"));
        assert!(site.stderr.contains("expected a name, found `;`"), "{}", site.stderr);
        assert!(site.stderr.contains(place), "{}", site.stderr);
        assert!(site.section(1).contains("b -&gt; ;") && site.section(1).contains("Kept."));
    }
}
