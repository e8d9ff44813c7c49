// Tangled from web/weave/tex/unicode.web.
use std::collections::BTreeSet;
use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;
use webware_tangle::{Diagnostic, Span};

use super::text::{pdf_text, roman};
use crate::origin::Origin;

pub(super) fn composed(text: String) -> String {
    if unicode_normalization::is_nfc(&text) { text } else { text.nfc().collect() }
}

pub(super) fn definitions(
    text: &str,
    origins: &[Origin],
    warnings: &mut Vec<Diagnostic>,
) -> String {
    let used: BTreeSet<char> = text.chars().filter(|c| !c.is_ascii()).collect();
    let (mut out, mut missing) = (String::new(), Vec::new());
    for character in used {
        let spelt = character.to_string();
        let sign = look_up(SIGNS, character).or_else(|| look_up(RARE_SIGNS, character));
        let (kind, pieces) = match (sign, letter(character)) {
            (Some(sign), _) => ("sign", sign.to_owned()),
            (_, Some(letter)) => ("letter", letter),
            _ => {
                missing.push(character);
                ("letter", format!(r"\wwunknown{{{:04X}}}", u32::from(character)))
            }
        };
        _ = writeln!(out, r"\ww{kind}{{{spelt}}}{{{}}}{{{pieces}}}", pdf_text(&spelt));
    }
    if let [first, ..] = missing[..] {
        let shown: String = missing.iter().take(12).flat_map(|&c| [' ', c]).collect();
        let message = format!("TeX's fonts lack {} of the characters used:{shown}", missing.len());
        let mut warning =
            Diagnostic::warning(message).with_note("each is printed as its Unicode number");
        warning.labels.extend(origins.iter().find_map(|origin| {
            let Origin::Web(web) = origin else {
                return None;
            };
            let start =
                memchr::memmem::find(web.source().text(), first.to_string().as_bytes())? as u32;
            let end = start + first.len_utf8() as u32;
            Some(web.source().label(Span { start, end }, ""))
        }));
        warnings.push(warning);
    }
    out + "\\wwreadunicode\n"
}

fn letter(character: char) -> Option<String> {
    if let Some(pieces) = look_up(LETTERS, character) {
        return Some(pieces.to_owned());
    }
    if let Some(slot) = cyrillic(character) {
        return Some(format!(r"\wwcyrillic{{{slot}}}"));
    }
    if let '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' = character {
        return Some(String::new());
    }
    let parts: Vec<char> = [character].into_iter().nfkd().collect();
    if parts.iter().all(char::is_ascii) && !character.is_control() {
        let mut out = String::new();
        roman(&mut out, &String::from_iter(parts));
        return Some(out);
    }
    accented(parts[0], &parts[1..])
}

fn look_up(table: &'static str, character: char) -> Option<&'static str> {
    let mut rows = table.split_ascii_whitespace();
    rows.find_map(|row| row.strip_prefix(character))
}

fn accented(base: char, marks: &[char]) -> Option<String> {
    if let (Some(greek), ['\u{301}']) = (look_up(SIGNS, base), marks) {
        return Some(format!(r"$\acute{{{greek}}}$"));
    }
    let slot = |mark: char| look_up(ACCENTS, mark);
    let above: Vec<_> = marks.iter().filter_map(|&mark| slot(mark)).collect();
    let mut pieces = match (base, &above[..]) {
        _ if !base.is_ascii_alphabetic() => return None,
        (_, []) => base.to_string(),
        ('i', [slot]) => format!(r"\wwaccent{{{slot}}}{{\char16}}"),
        ('j', [slot]) => format!(r"\wwaccent{{{slot}}}{{\char17}}"),
        (_, [slot]) => format!(r"\wwaccent{{{slot}}}{{{base}}}"),
        _ => return None,
    };
    for &mark in marks.iter().filter(|&&mark| slot(mark).is_none()) {
        pieces = format!("{}{{{pieces}}}", look_up(MARKS_BELOW, mark)?);
    }
    Some(pieces)
}

fn cyrillic(character: char) -> Option<usize> {
    let runs = [
        (0, "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя"),
        (65, "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ...ЬЪ.абцдефгхијклмнопчрстувщшыз..№ьъ"),
    ];
    let position = |run: &str| run.chars().position(|letter| letter == character);
    runs.iter().find_map(|(start, run)| Some(start + position(run)?))
}

const ACCENTS: &str = "\u{300}18 \u{301}19 \u{30C}20 \u{306}21 \u{304}22 \u{30A}23 \u{302}94 \
    \u{307}95 \u{30B}125 \u{303}126 \u{308}127";

const MARKS_BELOW: &str = "\u{327}\\wwcedilla \u{326}\\wwcedilla \u{328}\\wwogonek \u{323}\\wwdot";

const LETTERS: &str = concat!(
    "\u{A0}\\nobreak\\space \u{202F}\\thinspace \u{2009}\\thinspace \u{AD}\\- ",
    r"ß\char25 æ\char26 œ\char27 ø\char28 Æ\char29 Œ\char30 Ø\char31 ı\char16 ȷ\char17
    ł\wwroman{\char32l} Ł\wwroman{\char32L} đ\rlap{\kern.2em\char22}d Đ\rlap{-}D Ð\rlap{-}D
    ¡\wwroman{\char60} ¿\wwroman{\char62} ‘\char96 ’\char39 “\wwroman{``} ”\wwroman{''}
    ‚, „,\kern-.1em, –\wwroman{--} —\wwroman{---} ―\wwroman{---} ‐- ‑- £{\tenit\char36} €\rlap{\kern-.05em=}C
    ¢\rlap/c ¥\rlap=Y ©\wwcircled{c} ®\wwcircled{r} ´\char19 ¨\char127 ¯\char22
    ¸\char24 ˇ\char20 ˘\char21 ˙\wwroman{\char95} ˚\char23 ˜\char126 ˝\wwroman{\char125}
    ð$\partial$ ƒ{\tenit{f}\/} ˆ\char94 ế\rlap{\kern.2em\raise.3ex\hbox{\char19}}\accent94e
    ‰\char37\kern-.05em{\sevenrm0} ⇝$\sim\mkern-8mu\rightarrow$ ∎\wwsquare
    ␣\wwtyped{32} ␁\wwunknown{SOH}
    ½$1\over2$ ¼$1\over4$ ¾$3\over4$ ⅓$1\over3$ ⅔$2\over3$
    ─\wwarms1100 │\wwarms0011 ┌\wwarms0101 ┐\wwarms1001 └\wwarms0110 ┘\wwarms1010 ├\wwarms0111
    ┤\wwarms1011 ┬\wwarms1101 ┴\wwarms1110 ┼\wwarms1111 ╭\wwarms0101 ╮\wwarms1001 ╰\wwarms0110
    ╯\wwarms1010 ━\wwarms1100 ┃\wwarms0011 ═\wwarms1100 ║\wwarms0011
    ┏\wwarms0101 ┓\wwarms1001 ┗\wwarms0110 ┛\wwarms1010 ┣\wwarms0111 ┫\wwarms1011 ┳\wwarms1101
    ┻\wwarms1110 ╋\wwarms1111 ╔\wwarms0101 ╗\wwarms1001 ╚\wwarms0110 ╝\wwarms1010 ╠\wwarms0111
    ╣\wwarms1011 ╦\wwarms1101 ╩\wwarms1110 ╬\wwarms1111 ┄\wwarms1100 ╌\wwarms1100 ┈\wwarms1100
    ┆\wwarms0011 ╎\wwarms0011 ┊\wwarms0011 ╱/ ╲\wwtyped{92} ▓\wwsquare ░\wwshaded ▒\wwshaded
    █\wwsquare ■\wwsquare □\wwframe{\phantom{x}}",
);

const SIGNS: &str = r"
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi
    ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi
    Ψ\Psi Ω\Omega Α{\rm{A}} Β{\rm{B}} Ε{\rm{E}} Ζ{\rm{Z}} Η{\rm{H}} Ι{\rm{I}} Κ{\rm{K}} Μ{\rm{M}}
    Ν{\rm{N}} Ο{\rm{O}} Ρ{\rm{P}} Τ{\rm{T}} Χ{\rm{X}}
    ←\leftarrow →\rightarrow ↑\uparrow ↓\downarrow ↔\leftrightarrow ↕\updownarrow ⇐\Leftarrow
    ⇒\Rightarrow ⇔\Leftrightarrow ⇑\Uparrow ⇓\Downarrow ↦\mapsto ⟶\longrightarrow ⟵\longleftarrow
    ⟹\Longrightarrow ↗\nearrow ↘\searrow ↙\swarrow ↖\nwarrow ↩\hookleftarrow ↪\hookrightarrow
    ≤\le ≥\ge ≠\ne ≡\equiv ≈\approx ∼\sim ≃\simeq ≅\cong ∝\propto ≪\ll ≫\gg ≺\prec ≻\succ ∈\in
    ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ⊢\vdash ⊣\dashv ⊨\models ∣\mid ∥\parallel
    ±\pm ∓\mp ×\times ÷\div −- ·\cdot ⋅\cdot ∗\ast ∘\circ •\bullet ∧\land ∨\lor ¬\lnot ∩\cap ∪\cup
    ∖\setminus ⊕\oplus ⊗\otimes ⊥\bot ⊤\top ∀\forall ∃\exists ∅\emptyset ∞\infty ∂\partial ∇\nabla
    ∑\sum ∏\prod ∫\smallint √\surd ✓\surd ✔\surd ✗\times ✘\times ℓ\ell ℏ\hbar ℵ\aleph ℕ{\bf{N}}
    ℤ{\bf{Z}} ℚ{\bf{Q}} ℝ{\bf{R}} ℂ{\bf{C}} ⟨\langle ⟩\rangle ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil
    «{\scriptstyle\ll} »{\scriptstyle\gg} ‹{\scriptstyle<} ›{\scriptstyle>} …\ldots ⋯\cdots ⋮\vdots
    §\mathchar632 ¶\mathchar635 †\dagger ‡\ddagger °{}^\circ ′{}' ″{}'' ★\star ⋆\star ◦\circ
    ○\bigcirc ●\bullet ◇\diamond △\triangle ▶\triangleright ►\triangleright ▷\triangleright
    ◀\triangleleft ◄\triangleleft ▲\bigtriangleup ▼\bigtriangledown ♠\spadesuit ♥\heartsuit
    ♦\diamondsuit ♣\clubsuit ♭\flat ♯\sharp ⁰{}^0 ¹{}^1 ²{}^2 ³{}^3 ⁴{}^4 ⁵{}^5 ⁶{}^6 ⁷{}^7 ⁸{}^8
    ⁹{}^9 ⁺{}^+ ⁻{}^- ⁿ{}^n ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9";

const RARE_SIGNS: &str = r"
    ϖ\varpi ϱ\varrho ‖\Vert ℘\wp ℜ\Re ℑ\Im ↼\leftharpoonup ↽\leftharpoondown ⇀\rightharpoonup
    ⇁\rightharpoondown ⇌\rightleftharpoons ⇆{\leftarrow\atop\rightarrow} ⇕\Updownarrow
    ⟷\longleftrightarrow ⟸\Longleftarrow ⟺\Longleftrightarrow ⟼\longmapsto ∐\coprod ∮\oint ⋀\bigwedge
    ⋁\bigvee ⋂\bigcap ⋃\bigcup ⨁\bigoplus ⨂\bigotimes ⨿\amalg ∙\bullet ∠\angle ≀\wr ≍\asymp ≐\doteq
    ⊎\uplus ⊑\sqsubseteq ⊒\sqsupseteq ⊓\sqcap ⊔\sqcup ⊖\ominus ⊘\oslash ⊙\odot ⪯\preceq ⪰\succeq
    ⋄\diamond ⋱\ddots ⌢\frown ⌣\smile ⏞\frown ⏟\smile ▽\bigtriangledown ◁\triangleleft ◊\diamondsuit
    ◯\bigcirc ◐\odot ☰\equiv ♡\heartsuit ♢\diamondsuit ♮\natural";

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_are_built_from_pieces() {
        assert_eq!(letter('í').unwrap(), r"\wwaccent{19}{\char16}");
        assert_eq!(letter('ệ').unwrap(), r"\wwdot{\wwaccent{94}{e}}");
        assert_eq!(letter('ﬁ').unwrap(), "fi");
        assert_eq!(letter('я').unwrap(), r"\wwcyrillic{31}");
        let mut warnings = Vec::new();
        assert!(definitions("a≤\u{4E2D}", &[], &mut warnings).contains(r"\wwunknown{4E2D}"));
        assert_eq!(warnings[0].message, "TeX's fonts lack 1 of the characters used: \u{4E2D}");
    }
}
