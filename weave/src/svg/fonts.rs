// Tangled from web/weave/svg/fonts.web.
use unicode_normalization::UnicodeNormalization;

use super::style::Style;

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Helvetica,
    Times,
    Courier,
    Symbol,
    Dingbats,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Face {
    family: Family,
    is_bold: bool,
    is_italic: bool,
}

impl Face {
    pub(super) fn of(style: &Style) -> Self {
        let kind = |font: &str| {
            let has = |words: &[&str]| words.iter().any(|word| font.contains(word));
            match () {
                _ if has(&["mono", "courier", "consol", "menlo", "code"]) => Some(Family::Courier),
                _ if has(&["sans", "arial", "helvet", "verdana"]) => Some(Family::Helvetica),
                _ => has(&["serif", "times", "roman", "georgia", "cambria", "garamond"])
                    .then_some(Family::Times),
            }
        };
        let fonts = style.get("font-family").unwrap_or("serif").to_lowercase();
        let weight = style.get("font-weight").unwrap_or_default();
        Self {
            family: fonts.split(',').find_map(kind).unwrap_or(Family::Helvetica),
            is_bold: weight.starts_with("bold") || weight.parse::<u32>().is_ok_and(|it| it >= 600),
            is_italic: matches!(style.get("font-style"), Some("italic" | "oblique")),
        }
    }

    pub(super) fn dictionary(self) -> String {
        let slant = if self.family == Family::Times { "Italic" } else { "Oblique" };
        let style = format!(
            "-{}{}",
            if self.is_bold { "Bold" } else { "" },
            if self.is_italic { slant } else { "" }
        );
        let name = match (self.family, style.trim_end_matches('-')) {
            (Family::Symbol, _) => return "/Type /Font /Subtype /Type1 /BaseFont /Symbol".into(),
            (Family::Dingbats, _) => {
                return "/Type /Font /Subtype /Type1 /BaseFont /ZapfDingbats".into();
            }
            (Family::Times, "") => "Times-Roman".into(),
            (Family::Times, style) => format!("Times{style}"),
            (Family::Courier, style) => format!("Courier{style}"),
            (Family::Helvetica, style) => format!("Helvetica{style}"),
        };
        format!("/Type /Font /Subtype /Type1 /BaseFont /{name} /Encoding /WinAnsiEncoding")
    }

    pub(super) fn find(self, c: char) -> Option<(Self, u8)> {
        const RUNS: [(Option<Family>, u8, &str); 7] = [
            (None, 128, "€_‚ƒ„…†‡ˆ‰Š‹Œ_Ž__‘’“”•–—˜™š›œ_žŸ"),
            (Some(Family::Symbol), 34, "∀_∃__∋__∗__−"),
            (
                Some(Family::Symbol),
                64,
                "≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ_∴_⊥__αβχδεϕγηιφκλμνοπθρστυϖωξψζ___∼",
            ),
            (Some(Family::Symbol), 162, "′≤⁄∞_♣♦♥♠↔←↑→↓__″≥_∝∂__≠≡≈"),
            (Some(Family::Symbol), 196, "⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇___∏√⋅_∧∨⇔⇐⇑⇒⇓◊⟨___∑___________⟩∫"),
            (Some(Family::Dingbats), 51, "✓✔✕✖✗✘_______________★"),
            (Some(Family::Dingbats), 108, "●_■____▲▼◆"),
        ];
        if let ' '..='~' | '\u{A0}'..='\u{FF}' = c {
            return Some((self, c as u8));
        }
        RUNS.iter().find_map(|&(family, start, run)| {
            let slot = start + run.chars().position(|it| it == c)? as u8;
            Some((Self { family: family.unwrap_or(self.family), ..self }, slot))
        })
    }

    pub(super) fn substitute(self, c: char) -> (Self, u8) {
        let likeness = match c {
            '─' | '━' | '═' | '╌' | '┄' => '-',
            '│' | '┃' | '║' | '╎' | '┆' => '|',
            '\u{2500}'..='\u{257F}' => '+',
            _ => std::iter::once(c).nfkd().next().unwrap_or(c),
        };
        self.find(likeness).unwrap_or((self, b'?'))
    }

    /// In ems.
    pub(super) fn width(self, c: char) -> f64 {
        let table = match (self.family, self.is_bold) {
            (Family::Courier, _) => return 0.6,
            _ if "—…‰™←→↔⇐⇒⇔".contains(c) => return 1.0,
            _ if "‘’“”•′·°⋅⟨⟩∫".contains(c) => return 0.33,
            (Family::Symbol, _) => return 0.6,
            (Family::Dingbats, _) => return 0.8,
            (Family::Helvetica, false) => &HELVETICA,
            (Family::Helvetica, true) => &HELVETICA_BOLD,
            (Family::Times, false) => &TIMES,
            (Family::Times, true) => &TIMES_BOLD,
        };
        let base = std::iter::once(c).nfkd().next().unwrap_or(c);
        table.get((base as usize).wrapping_sub(32)).map_or(0.55, |&width| f64::from(width) / 1000.0)
    }
}

const HELVETICA: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];
const HELVETICA_BOLD: [u16; 95] = [
    278, 333, 474, 556, 556, 889, 722, 238, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 333, 333, 584, 584, 584, 611, 975, 722, 722, 722, 722, 667,
    611, 778, 722, 278, 556, 722, 611, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667,
    667, 611, 333, 278, 333, 584, 556, 333, 556, 611, 556, 611, 556, 333, 611, 611, 278, 278, 556,
    278, 889, 611, 611, 611, 611, 389, 556, 333, 611, 556, 778, 556, 556, 500, 389, 280, 389, 584,
];
const TIMES: [u16; 95] = [
    250, 333, 408, 500, 500, 833, 778, 180, 333, 333, 500, 564, 250, 333, 250, 278, 500, 500, 500,
    500, 500, 500, 500, 500, 500, 500, 278, 278, 564, 564, 564, 444, 921, 722, 667, 667, 722, 611,
    556, 722, 722, 333, 389, 722, 611, 889, 722, 722, 556, 722, 667, 556, 611, 722, 722, 944, 722,
    722, 611, 333, 278, 333, 469, 500, 333, 444, 500, 444, 500, 444, 333, 500, 500, 278, 278, 500,
    278, 778, 500, 500, 500, 500, 333, 389, 278, 500, 500, 722, 500, 500, 444, 480, 200, 480, 541,
];
const TIMES_BOLD: [u16; 95] = [
    250, 333, 555, 500, 500, 1000, 833, 278, 333, 333, 500, 570, 250, 333, 250, 278, 500, 500, 500,
    500, 500, 500, 500, 500, 500, 500, 333, 333, 570, 570, 570, 500, 930, 722, 667, 722, 722, 667,
    611, 778, 778, 389, 500, 778, 667, 944, 722, 778, 611, 778, 722, 556, 667, 722, 722, 1000, 722,
    722, 667, 333, 278, 333, 581, 500, 333, 500, 556, 444, 556, 444, 333, 500, 556, 278, 333, 556,
    278, 833, 556, 500, 556, 556, 444, 389, 333, 556, 500, 722, 500, 500, 444, 394, 220, 394, 520,
];
