//! The benchmark's inputs. At scale 1 they are about the size of a large real job.

use fastrand::Rng;

use crate::common::Scratch;
use crate::generator::Generator;

/// LaTeX documents: a name, its packages, a piece that uses the counter `k`, and how often it comes.
const LATEX: [(&str, &str, &str, usize); 3] = [
    (
        "plots",
        "pgfplots",
        r"\begin{tikzpicture}\begin{axis}\addplot3[surf,samples=20]{cos(deg(x+\thek))*y};
          \end{axis}\end{tikzpicture}",
        1,
    ),
    (
        "expl3",
        "siunitx",
        r"\fpeval{round(exp(cos(\thek))*sqrt(\thek),6)} \MakeUppercase{some \emph{words} to raise}
          \qty{\thek.25e-2}{\kilo\gram\per\cubic\metre} \numlist{1;\thek;3e4}",
        200,
    ),
    (
        "prose",
        "lmodern,amsmath,microtype,hyperref",
        r"\section{Part \thek}\label{s\thek}
          \repeated{12}{The order in which a difficult program is \emph{explained} matters to its
          readers, however indifferent a compiler may be to $x_i^2+\frac ab$. }
          \begin{equation}\sum_{i=1}^{\thek}\sqrt i\end{equation} See \autoref{s1}.",
        200,
    ),
];

pub fn make(scale: usize) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("job.web", Generator::new(1).web(1200 * scale));
    scratch.write("job.w", cweb(1200 * scale));
    scratch.write("book.tex", book(4000 * scale));
    scratch.run_installed("tex", &["-interaction=batchmode", "book"]).ok();
    for (name, packages, body, times) in LATEX {
        let text = format!(
            r"\documentclass{{article}}\usepackage{{{packages}}}\newcounter{{k}}\begin{{document}}
\ExplSyntaxOn\let\repeated\prg_replicate:nn\ExplSyntaxOff
\repeated{{{}}}{{\stepcounter{{k}}{body}\par}}\end{{document}}",
            times * scale
        );
        scratch.write(&format!("{name}.tex"), text);
    }
    scratch.write("font.mf", font(128 * scale));
    scratch.run_installed("mf", &["-interaction=batchmode", "font"]).ok();
    let made = scratch.names().into_iter().find(|name| name.ends_with("gf")).unwrap();
    std::fs::rename(scratch.path(&made), scratch.path("font.gf")).unwrap();
    scratch.run_installed("gftopk", &["font.gf", "font.pk"]).ok();
    scratch
}

fn cweb(sections: usize) -> String {
    let mut generator = crate::cweb::Generator::new(1);
    (generator.nonsense, generator.words) = (0, sections);
    generator.web(sections)
}

/// Paragraphs with changes of font, formulas, and macros that loop; 4000 make about 400 pages.
fn book(paragraphs: usize) -> String {
    const WORDS: &str = r"the of a and office typesetting paragraph difficult is we hyphenation in
        \term{program} \term{section} $x_i^2+\alpha$ $\sqrt{n\over2}$ \stars3 \stars7 number, end.";
    let words: Vec<_> = WORDS.split_whitespace().collect();
    let mut rng = Rng::with_seed(1);
    let mut text = String::from(
        r"\hbadness=10000 \hfuzz=\maxdimen \newcount\n \def\term#1{{\it #1\/}}
\def\stars#1{\leavevmode{\n=0 \loop\ifnum\n<#1 \advance\n by1 *\repeat}}
",
    );
    for _ in 0..paragraphs {
        text.extend((0..rng.usize(30..100)).flat_map(|index| {
            [words[rng.usize(..words.len())], if index % 8 == 7 { "\n" } else { " " }]
        }));
        text += "\n\n";
    }
    text + "\\bye\n"
}

/// Curls some 800 pixels across, each a little different.
fn font(glyphs: usize) -> String {
    format!(
        "designsize := 10; hppp := vppp := 100; pickup pencircle scaled 50;
for k = 0 upto {glyphs} - 1:
  charcode := k mod 256; charext := k div 256; charwd := 8; chardx := 800; clearit;
  draw (50, 50 + k mod 90) .. (400, 750) .. (700, 300 + k mod 256) .. (300, 250) .. (450, 480);
  shipout currentpicture;
endfor
end
"
    )
}
