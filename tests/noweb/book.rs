//! The HTML book of a noweb file.

use crate::common::Scratch;
use crate::site::{Site, between};
use crate::{with, with_example};

fn woven(scratch: &Scratch, web: &str) -> Site {
    let stderr = scratch.run("weave", &["--format", "html", "--out-dir", "out", web]).ok().stderr;
    Site { stderr, ..Site::read(&scratch.path("out")) }
}

/// The prose of a file that has one section, and nothing untranslated.
#[track_caller]
fn prose(text: &str) -> String {
    let site = woven(&with(format!("@ {text}\n")), "a.nw");
    assert_eq!(site.stderr, "", "{text}");
    site.section(1).split_once("<div class=\"prose\">").unwrap().1.trim_end().into()
}

#[test]
fn the_example_is_translated_whole() {
    let site = woven(&with_example(), "change.nw");
    assert_eq!(site.stderr, "");
    assert_eq!(between(&site.pages["index.html"], "<title>", "<"), ["Making change"]);
    insta::assert_snapshot!((1..=6).map(|n| site.section(n)).collect::<Vec<_>>().join("\n\n"));
}

#[test]
fn common_latex_is_translated() {
    let texts = [
        r"\textbf{a} \emph{b \emph{c}} \textsc{d} \texttt{e\_f\textasciitilde} x\textsuperscript{2}\\g",
        r"\begin{description}\item[a] b\begin{itemize}\item c\item[--] d\end{itemize}\end{description}",
        r"\begin{quote}a\end{quote}\begin{flushright}b\end{flushright}\paragraph{C.} d",
        r"\begin{table}[h]\centering\caption{A}\label{t}\end{table}\ref{t}, \pageref{t}",
        r"\cite[p.~2]{b,a}\begin{thebibliography}{9}\bibitem{a}A\bibitem[K]{b}B\end{thebibliography}",
        r"\newtheorem{lemma}{Lemma}\begin{lemma}[Zorn]a\end{lemma}\begin{proof}b\end{proof}",
        r"\newcounter{n}\setcounter{n}{4}\stepcounter{n}\arabic{n}\roman{n}\Roman{n}\alph{n}\Alph{n}",
        r"\(\sqrt[3]{x}\in\mathbb{R}\) \[\begin{pmatrix}a&b\\c&d\end{pmatrix}\]",
        r"\begin{align}a&=b\nonumber\\c&=d\label{e}\end{align}\eqref{e}",
        r"$f=\begin{cases}0&\text{if } x\\1&\end{cases}$ $\left[\begin{array}{lr}a&b\end{array}\right]$",
        "\\begin{tabbing}xx\\=\\kill a\\>b\\\\\\>c\\end{tabbing}\\begin{alltt}\na  %b\n\\end{alltt}",
        r"\url{https://a.example/~b#c} \newcommand\x{X\xspace}\x y \x.",
    ];
    insta::assert_snapshot!(texts.map(|text| format!("{text}\n{}\n", prose(text))).join("\n"));
}

#[test]
fn code_is_coloured_by_the_language_of_its_root() {
    let site = woven(
        &with("<<a.py>>=\n<<p>>\n<<a.c>>=\n<<q>>\n<<p>>=\ndef int\n<<q>>=\ndef int\n"),
        "a.nw",
    );
    assert_eq!(between(site.section(3), "<b>", "<"), ["def"]);
    assert_eq!(between(site.section(4), "<b>", "<"), ["int"]);
}

#[test]
fn a_declared_identifier_is_linked_from_code_and_prose() {
    let site = woven(
        &with("<<*>>=\nlimit := 9\n@ %def limit\nSee [[limit]].\n<<*>>=\nn := limit\n"),
        "a.nw",
    );
    assert!(site.section(1).contains("Defines <code>limit</code>"));
    assert_eq!(site.section(2).matches("<a href=\"#s1\">limit</a>").count(), 2);
}

#[test]
fn a_name_need_not_be_tex() {
    let site = woven(&with("<<50% of a_b & #c>>=\n<<$x^2$ \\emph{y}>>=\n"), "a.nw");
    assert_eq!(site.stderr, "");
    assert!(site.section(1).contains("50% of a_b &amp; #c"));
    assert!(site.section(2).contains("<msup>") && site.section(2).contains("<i>y</i>"));
}

#[test]
fn the_preamble_shows_nothing_and_reads_the_author_s_package() {
    let scratch = with(
        "\\documentclass{article}\\usepackage{x,mine}\\xsetup{y}\n@\n\\begin{document}\n@ \\me\n",
    );
    scratch.write("mine.sty", "\\def\\my@name{Ada}\\newcommand{\\me}{\\my@name}\\endinput junk");
    let site = woven(&scratch, "a.nw");
    assert_eq!(site.stderr, "");
    assert!(site.section(1).contains("<p>Ada</p>") && !site.pages["index.html"].contains("junk"));
}

#[test]
fn a_heading_in_an_example_is_no_heading() {
    let html = prose("a\n\\begin{verbatim}\n\\section{<b>}\n\\end{verbatim}");
    assert!(html.contains("<pre class=\"example\">\\section{&lt;b&gt;}</pre>"), "{html}");
}

#[test]
fn prose_may_be_markdown() {
    let site = woven(&with("% prose: markdown\n@ *Some* [[a_b*c]]\n<<*>>=\nx\n"), "a.nw");
    assert!(site.section(1).contains("<em>Some</em> <code>a_b*c</code>"), "{}", site.section(1));
}
