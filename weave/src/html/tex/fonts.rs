// Tangled from web/weave/html/tex/fonts.web.

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Font {
    #[default]
    Roman,
    Small,
    Italic,
    Bold,
    Typewriter,
    Capitals,
    Sans,
    Logo,
    Symbols,
    Blackboard,
}

impl Font {
    pub(super) fn of_file(file: &str) -> Self {
        let has = |parts: &[&str]| parts.iter().any(|part| file.contains(part));
        match file {
            "cmr8" | "cmr9" => Self::Small,
            _ if has(&["logo", "manfnt"]) => Self::Logo,
            _ if has(&["tt", "tex"]) => Self::Typewriter,
            _ if has(&["csc"]) => Self::Capitals,
            _ if has(&["cmss"]) => Self::Sans,
            _ if has(&["cmsy"]) => Self::Symbols,
            _ if has(&["msbm"]) => Self::Blackboard,
            _ if has(&["cmb"]) => Self::Bold,
            _ if has(&["ti", "sl", "mi"]) => Self::Italic,
            _ => Self::Roman,
        }
    }

    pub(super) fn tags(self) -> (&'static str, &'static str) {
        match self {
            Self::Roman | Self::Symbols | Self::Blackboard => ("", ""),
            Self::Small => ("<small>", "</small>"),
            Self::Italic => ("<i>", "</i>"),
            Self::Bold => ("<b>", "</b>"),
            Self::Typewriter => ("<code>", "</code>"),
            Self::Capitals => ("<span class=\"capitals\">", "</span>"),
            Self::Sans => ("<span class=\"sans\">", "</span>"),
            Self::Logo => ("<span class=\"logo\">", "</span>"),
        }
    }
}

const ROMAN: &str = "ΓΔΘΛΞΠΣΥΦΨΩﬀﬁﬂﬃﬄıȷ`´ˇ˘¯˚¸ßæœøÆŒØ";
const TYPEWRITER: &str = "⋅↓αβ∧¬∈πλγδ↑±⊕∞∂⊂⊃∩∪∀∃⊗⇆←→≠◊≤≥≡∨␣";
pub(super) const MATH_ITALIC: &str = "ΓΔΘΛΞΠΣΥΦΨΩαβγδϵζηθικλμνξπρστυϕχψωεϑϖϱςφ↼↽⇀⇁";
const BLACKBOARD: &str = "𝔸𝔹ℂ𝔻𝔼𝔽𝔾ℍ𝕀𝕁𝕂𝕃𝕄ℕ𝕆ℙℚℝ𝕊𝕋𝕌𝕍𝕎𝕏𝕐ℤ";
const MATH_SYMBOLS: &str = "−⋅×∗÷⋄±∓⊕⊖⊗⊘⊙◯∘∙≍≡⊆⊇≤≥⪯⪰∼≈⊂⊃≪≫≺≻←→↑↓↔↗↘≃⇐⇒⇑⇓⇔↖↙∝′∞∈∋△▽/↦∀∃¬∅ℜℑ⊤⊥\
    ℵ𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵∪∩⊎∧∨⊢⊣⌊⌋⌈⌉{}⟨⟩|‖↕⇕\\≀√⨿∇∫⊔⊓⊑⊒§†‡¶♣♢♡♠";

pub(super) fn slot(font: Font, code: i64) -> char {
    let code = u32::try_from(code).unwrap_or(u32::MAX);
    let (table, first) = match (font, code) {
        (Font::Symbols, _) => (MATH_SYMBOLS, 0),
        (Font::Blackboard, 65..=90) => (BLACKBOARD, 65),
        (Font::Typewriter, _) => (TYPEWRITER, 0),
        (_, 123..) => ("–—˝˜¨", 123),
        _ => (ROMAN, 0),
    };
    let special = table.chars().nth((code - first) as usize);
    special.or(char::from_u32(code)).unwrap_or('\u{fffd}')
}

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct Ems(pub(super) f64);

impl std::fmt::Display for Ems {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}em", (self.0.clamp(-60.0, 60.0) * 1000.0).round() / 1000.0)
    }
}
