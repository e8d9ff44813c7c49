// Tangled from web/weave/html/tex/vocabulary.web.

use std::rc::Rc;

use super::macros::Macro;
use super::{Font, Token, Translator};

#[derive(Clone, PartialEq)]
pub(super) enum Meaning {
    Undefined,
    Token(Token),
    Macro(Rc<Macro>),
    Expand(Expander),
    Assign(Assignment),
    /// A register, and how many operands follow its name.
    Register(Unit, u8),
    Font(Font),
    Symbol(char, Class),
    /// A place in the current font, named by `\chardef`.
    Slot(i64),
    Char,
    Accent(char),
    Layout(Layout),
    Boxing(Boxing),
    Tabular(Tabular),
    Math(Math),
}

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expander {
    After, NoExpand, CsName, String, Number, Roman, The, Input, Else, Or, Fi,
    IfTrue, IfFalse, IfMath, IfOdd, IfChar, IfSame, IfCase, IfCompare(Unit),
}

impl Expander {
    pub(super) fn is_test(self) -> bool {
        use Expander::*;
        matches!(self, IfTrue | IfFalse | IfMath | IfOdd | IfChar | IfSame | IfCase | IfCompare(_))
    }
}

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Assignment {
    Def { global: bool, expanded: bool }, Let, CharDef, MathCharDef, Font, New(Unit), NewBox,
    NewIf, Global, Arithmetic(Operation), SetBox, IgnoreSpaces, Uppercase, Lowercase, Relax,
    CatCode,
}

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unit { Count, Length, Glue, Tokens }

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation { Advance, Multiply, Divide }

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout { Par, Start, Unskip, Break, Fill(u8), Hang, Skip }

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Boxing {
    Horizontal, Vertical(&'static str), Wrapped(&'static str), Moved(&'static str), Saved,
    Html(&'static str), Kern, Glue, Table, Rule { across: bool }, Figure,
}

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tabular { Tab, Return, Span, MultiSpan, Omit, NoAlign }

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class { Ordinary, Operator, Binary, Relation, Opening, Closing, Punctuation }

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Math {
    Char, Class(Class), Limits(bool), Style(&'static str), Wrap(&'static str, &'static str),
    Fraction { rule: bool, fences: (Option<char>, Option<char>) },
    Accent(char), Root, Table, Not, Left, Right, Big(u16), Number,
}

#[rustfmt::skip]
const EXPANDERS: &[(&str, Expander)] = { use Expander::*; &[
    ("expandafter", After), ("noexpand", NoExpand), ("csname", CsName), ("string", String),
    ("number", Number), ("romannumeral", Roman), ("the", The), ("input", Input),
    ("else", Else), ("or", Or), ("fi", Fi), ("iftrue ifhmode", IfTrue),
    ("iffalse ifvmode ifinner", IfFalse), ("ifmmode", IfMath), ("ifodd", IfOdd),
    ("if", IfChar), ("ifx", IfSame), ("ifcase", IfCase),
    ("ifnum", IfCompare(Unit::Count)), ("ifdim", IfCompare(Unit::Length)),
]};

#[rustfmt::skip]
const ASSIGNMENTS: &[(&str, Assignment)] = { use Assignment::*; &[
    ("def", Def { global: false, expanded: false }), ("gdef", Def { global: true, expanded: false }),
    ("edef", Def { global: false, expanded: true }), ("xdef", Def { global: true, expanded: true }),
    ("let", Let), ("chardef", CharDef), ("mathchardef", MathCharDef), ("font", Font),
    ("newcount", New(Unit::Count)), ("newdimen", New(Unit::Length)), ("newskip", New(Unit::Glue)),
    ("newtoks", New(Unit::Tokens)), ("newbox", NewBox), ("newif", NewIf), ("global", Global),
    ("advance", Arithmetic(Operation::Advance)), ("multiply", Arithmetic(Operation::Multiply)),
    ("divide", Arithmetic(Operation::Divide)), ("setbox", SetBox), ("ignorespaces", IgnoreSpaces),
    ("uppercase", Uppercase), ("lowercase", Lowercase), ("catcode", CatCode),
    ("relax long outer protected immediate endcsname / - nobreak allowbreak strut mathstrut \
      nointerlineskip offinterlineskip normalbaselines raggedright raggedbottom frenchspacing \
      nonfrenchspacing nopagenumbers hfilneg vfilneg nonscript unpenalty unkern endinput \
      beginL endL beginR endR 1 2 4 P Q", Relax),
]};

#[rustfmt::skip]
const REGISTERS: &[(&str, Unit, u8)] = &[
    ("pageno tolerance pretolerance hbadness vbadness looseness hangafter penalty mag \
      magnification hyphenpenalty exhyphenpenalty clubpenalty widowpenalty interlinepenalty \
      predisplaypenalty postdisplaypenalty spacefactor language TeXXeTstate", Unit::Count, 0),
    ("hsize vsize parindent hoffset voffset hfuzz vfuzz mathsurround overfullrule jot \
      lineskiplimit emergencystretch displaywidth displayindent pagewidth pageheight \
      fullpageheight pageshift epsfxsize epsfysize maxdimen normallineskiplimit", Unit::Length, 0),
    ("baselineskip lineskip parskip leftskip rightskip tabskip spaceskip xspaceskip topskip \
      parfillskip abovedisplayskip belowdisplayskip abovedisplayshortskip belowdisplayshortskip \
      thinmuskip medmuskip thickmuskip centering normalbaselineskip smallskipamount \
      medskipamount bigskipamount normallineskip", Unit::Glue, 0),
    ("everypar everymath everydisplay everycr output headline footline", Unit::Tokens, 0),
    ("count sfcode lccode uccode", Unit::Count, 1), ("dimen wd ht dp", Unit::Length, 1),
    ("skip", Unit::Glue, 1), ("toks", Unit::Tokens, 1), ("fontdimen", Unit::Length, 2),
];

#[rustfmt::skip]
const FONTS: &[(&str, Font)] = &[
    ("rm tenrm mainfont titlefont oldstyle", Font::Roman), ("sc eightrm ninerm sevenrm fiverm mc", Font::Small),
    ("it sl tenit tensl mit teni seveni fivei", Font::Italic),
    ("bf tenbf sevenbf fivebf", Font::Bold), ("sf", Font::Sans),
    ("tt tentt tentex ttitlefont ttraggedright", Font::Typewriter),
    ("cal tensy sevensy fivesy", Font::Symbols),
];

#[rustfmt::skip]
const BOXES: &[(&str, Boxing)] = { use Boxing::*; &[
    ("hbox", Horizontal), ("vbox", Vertical("vbox")), ("vtop", Vertical("vbox top")),
    ("vcenter", Vertical("vbox middle")), ("box copy unhbox unhcopy unvbox unvcopy", Saved),
    ("raise", Moved("bottom")), ("lower", Moved("top")),
    ("moveright", Moved("left")), ("moveleft", Moved("right")),
    ("hiddenbox", Wrapped("phantom")), ("underlinedbox", Wrapped("underline")),
    ("framedbox", Wrapped("verbatim")), ("notebox", Wrapped("aside")),
    ("partbox", Wrapped("part")),
    ("kern mkern", Kern), ("hskip mskip hglue", Glue), ("halign ialign", Table),
    ("hrule", Rule { across: true }), ("vrule", Rule { across: false }), ("psfig epsfig", Figure),
    ("TeX", Html("<span class=\"tex\">T<span>e</span>X</span>")),
]};

#[rustfmt::skip]
const OTHERS: &[(&str, Meaning)] = { use Layout::*; &[
    ("par endgraf", Meaning::Layout(Par)), ("noindent indent leavevmode", Meaning::Layout(Start)),
    ("unskip", Meaning::Layout(Unskip)), ("break 6 7", Meaning::Layout(Break)),
    ("hfil hss", Meaning::Layout(Fill(1))), ("hfill dotfill hrulefill", Meaning::Layout(Fill(2))),
    ("hangindent", Meaning::Layout(Hang)), ("vskip vglue", Meaning::Layout(Skip)),
    ("cr crcr", Meaning::Tabular(Tabular::Return)), ("span", Meaning::Tabular(Tabular::Span)),
    ("omit", Meaning::Tabular(Tabular::Omit)), ("noalign", Meaning::Tabular(Tabular::NoAlign)),
    ("bgroup begingroup", Meaning::Token(Token::Open)), ("sp", Meaning::Token(Token::Superscript)),
    ("egroup endgroup", Meaning::Token(Token::Close)), ("sb", Meaning::Token(Token::Subscript)),
    ("char", Meaning::Char), ("multispan", Meaning::Tabular(Tabular::MultiSpan)),
]};

#[rustfmt::skip]
const MATH: &[(&str, Math)] = { use Math::{Big, Fraction, Limits, Style, Wrap}; &[
    ("mathchar", Math::Char), ("mathord mathinner", Math::Class(Class::Ordinary)),
    ("mathop", Math::Class(Class::Operator)), ("mathbin", Math::Class(Class::Binary)),
    ("mathrel", Math::Class(Class::Relation)), ("mathopen", Math::Class(Class::Opening)),
    ("mathclose", Math::Class(Class::Closing)), ("mathpunct", Math::Class(Class::Punctuation)),
    ("limits displaylimits", Limits(true)), ("nolimits", Limits(false)),
    ("displaystyle", Style("displaystyle=\"true\" scriptlevel=\"0\"")),
    ("textstyle", Style("displaystyle=\"false\" scriptlevel=\"0\"")),
    ("scriptstyle", Style("displaystyle=\"false\" scriptlevel=\"1\"")),
    ("scriptscriptstyle", Style("displaystyle=\"false\" scriptlevel=\"2\"")),
    ("over", Fraction { rule: true, fences: (None, None) }),
    ("atop", Fraction { rule: false, fences: (None, None) }),
    ("choose", Fraction { rule: false, fences: (Some('('), Some(')')) }),
    ("brack", Fraction { rule: false, fences: (Some('['), Some(']')) }),
    ("brace", Fraction { rule: false, fences: (Some('{'), Some('}')) }),
    ("sqrt", Wrap("<msqrt>", "</msqrt>")), ("mathphantom", Wrap("<mphantom>", "</mphantom>")),
    ("overline", Wrap("<mrow class=\"overline\">", "</mrow>")),
    ("mathunderline", Wrap("<mrow class=\"underline\">", "</mrow>")),
    ("overbrace", Wrap("<mover>", "<mo>⏞</mo></mover>")),
    ("underbrace", Wrap("<munder>", "<mo>⏟</mo></munder>")),
    ("overrightarrow", Wrap("<mover>", "<mo>→</mo></mover>")),
    ("overleftarrow", Wrap("<mover>", "<mo>←</mo></mover>")),
    ("mathroot", Math::Root), ("mathalign", Math::Table), ("not", Math::Not),
    ("left", Math::Left), ("right", Math::Right), ("eqno leqno", Math::Number),
    ("big bigl bigr bigm", Big(120)), ("Big Bigl Bigr Bigm", Big(180)),
    ("bigg biggl biggr biggm", Big(240)), ("Bigg Biggl Biggr Biggm", Big(300)),
]};

#[rustfmt::skip]
const SYMBOLS: &[(Class, &str)] = &[
    (Class::Ordinary, "alphaα betaβ gammaγ deltaδ epsilonϵ varepsilonε zetaζ etaη thetaθ \
      varthetaϑ iotaι kappaκ lambdaλ muμ nuν xiξ piπ varpiϖ rhoρ varrhoϱ sigmaσ varsigmaς tauτ \
      upsilonυ phiϕ varphiφ chiχ psiψ omegaω GammaΓ DeltaΔ ThetaΘ LambdaΛ XiΞ PiΠ SigmaΣ \
      UpsilonΥ PhiΦ PsiΨ OmegaΩ alephℵ hbarℏ imathı jmathȷ ellℓ wp℘ Reℜ Imℑ partial∂ infty∞ \
      prime′ emptyset∅ nabla∇ surd√ top⊤ bot⊥ angle∠ triangle△ forall∀ exists∃ neg¬ lnot¬ R¬ \
      flat♭ natural♮ sharp♯ clubsuit♣ diamondsuit♢ heartsuit♡ spadesuit♠ vert| Vert‖ backslash\\ \
      ldots… dots… cdots⋯ vdots⋮ ddots⋱ ssß aeæ AEÆ oeœ OEŒ oø aaå AAÅ lł iı jȷ dag† ddag‡ \
      copyright© slash/ lq‘ rq’ \
      __ arrowvert| Arrowvert‖ smallint∫"),
    (Class::Operator, "sum∑ prod∏ coprod∐ intop∫ ointop∮ bigcap⋂ bigcup⋃ bigvee⋁ bigwedge⋀ \
      bigoplus⨁ bigotimes⨂ bigodot\u{2a00} biguplus\u{2a04} bigsqcup\u{2a06}"),
    (Class::Binary, "pm± mp∓ times× div÷ cdot⋅ ast∗ star⋆ circ∘ bullet∙ diamond⋄ cap∩ cup∪ \
      uplus⊎ sqcap⊓ sqcup⊔ vee∨ lor∨ V∨ wedge∧ land∧ W∧ setminus∖ wr≀ oplus⊕ ominus⊖ otimes⊗ \
      oslash⊘ odot⊙ dagger† ddagger‡ triangleleft◁ triangleright▷ bigtriangleup△ \
      bigtriangledown▽ bigcirc◯ amalg⨿"),
    (Class::Relation, "le≤ leq≤ L≤ ge≥ geq≥ G≥ ne≠ neq≠ I≠ equiv≡ ll≪ gg≫ prec≺ succ≻ preceq⪯ \
      succeq⪰ sim∼ simeq≃ approx≈ cong≅ asymp≍ doteq≐ propto∝ subset⊂ supset⊃ subseteq⊆ \
      supseteq⊇ sqsubseteq⊑ in∈ ni∋ notin∉ mid∣ parallel∥ perp⊥ vdash⊢ dashv⊣ models⊨ gets← K← \
      leftarrow← rightarrow→ leftrightarrow↔ Leftarrow⇐ Rightarrow⇒ Leftrightarrow⇔ mapsto↦ \
      longleftarrow⟵ longrightarrow⟶ longleftrightarrow⟷ Longleftarrow⟸ Longrightarrow⟹ iff⟺ \
      Longleftrightarrow⟺ longmapsto⟼ uparrow↑ downarrow↓ updownarrow↕ Uparrow⇑ Downarrow⇓ \
      nearrow↗ searrow↘ swarrow↙ nwarrow↖ hookrightarrow↪ hookleftarrow↩ Updownarrow⇕ owns∋ \
      sqsupseteq⊒ bowtie\u{22c8} smile⌣ frown⌢ leftharpoonup↼ leftharpoondown↽ rightharpoonup⇀ \
      rightharpoondown⇁ rightleftharpoons⇌"),
    (Class::Opening, "{{ lbrace{ lbrack[ langle⟨ lfloor⌊ lceil⌈ lgroup\u{27ee} lmoustache\u{23b0}"),
    (Class::Closing, "}} rbrace} rbrack] rangle⟩ rfloor⌋ rceil⌉ rgroup\u{27ef} rmoustache\u{23b1}"),
    (Class::Punctuation, "colon: ldotp. cdotp⋅"),
];

const ACCENTS: &str = "`\u{300} '\u{301} ^\u{302} ~\u{303} u\u{306} \"\u{308} v\u{30c} c\u{327} \
    d\u{323} b\u{331} t\u{361}";
const MATH_ACCENTS: &str = "hat^ widehat^ tilde~ widetilde~ bar¯ dot˙ ddot¨ vec→ checkˇ breve˘ \
    acute´ grave`";

fn pairs(words: &str) -> Vec<(&str, char)> {
    let lasts = words.split(' ').filter_map(|word| Some((word, word.char_indices().last()?)));
    lasts.map(|(word, (at, c))| (&word[..at], c)).collect()
}

impl Translator<'_> {
    pub(super) fn learn_primitives(&mut self) {
        self.learn(EXPANDERS, Meaning::Expand);
        self.learn(ASSIGNMENTS, Meaning::Assign);
        self.learn(FONTS, Meaning::Font);
        self.learn(BOXES, Meaning::Boxing);
        self.learn(MATH, Meaning::Math);
        self.learn(OTHERS, |meaning| meaning);
        for &(names, unit, operands) in REGISTERS {
            self.learn(&[(names, operands)], |n| Meaning::Register(unit, n));
        }
        for &(class, words) in SYMBOLS {
            self.learn(&pairs(words), |c| Meaning::Symbol(c, class));
        }
        self.learn(&pairs(ACCENTS), Meaning::Accent);
        self.learn(&pairs(MATH_ACCENTS), |c| Meaning::Math(Math::Accent(c)));
    }

    fn learn<T: Clone>(&mut self, table: &[(&str, T)], meaning: impl Fn(T) -> Meaning) {
        for (names, value) in table {
            for spelling in names.split(' ') {
                let name = self.name(spelling);
                self.meanings[name.0 as usize] = meaning(value.clone());
            }
        }
    }
}

const ROMAN: &str = "ΓΔΘΛΞΠΣΥΦΨΩﬀﬁﬂﬃﬄıȷ`´ˇ˘¯˚¸ßæœøÆŒØ";
const TYPEWRITER: &str = "⋅↓αβ∧¬∈πλγδ↑±⊕∞∂⊂⊃∩∪∀∃⊗⇆←→≠◊≤≥≡∨␣";
const MATH_ITALIC: &str = "ΓΔΘΛΞΠΣΥΦΨΩαβγδϵζηθικλμνξπρστυϕχψωεϑϖϱςφ↼↽⇀⇁";
const MATH_SYMBOLS: &str = "−⋅×∗÷⋄±∓⊕⊖⊗⊘⊙◯∘∙≍≡⊆⊇≤≥⪯⪰∼≈⊂⊃≪≫≺≻←→↑↓↔↗↘≃⇐⇒⇑⇓⇔↖↙∝′∞∈∋△▽/↦∀∃¬∅ℜℑ⊤⊥\
    ℵ𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵∪∩⊎∧∨⊢⊣⌊⌋⌈⌉{}⟨⟩|‖↕⇕\\≀√⨿∇∫⊔⊓⊑⊒§†‡¶♣♢♡♠";

pub(super) fn slot(font: Font, code: i64) -> char {
    let code = u32::try_from(code).unwrap_or(u32::MAX);
    let (table, first) = match (font, code) {
        (Font::Symbols, _) => (MATH_SYMBOLS, 0),
        (Font::Typewriter, _) => (TYPEWRITER, 0),
        (_, 123..) => ("–—˝˜¨", 123),
        _ => (ROMAN, 0),
    };
    let special = table.chars().nth((code - first) as usize);
    special.or(char::from_u32(code)).unwrap_or('\u{fffd}')
}

pub(super) fn math_char(code: i64) -> Meaning {
    use Class::*;
    let classes = [Ordinary, Operator, Binary, Relation, Opening, Closing, Punctuation, Ordinary];
    let place = code & 0xff;
    let c = match code >> 8 & 0xf {
        0 => slot(Font::Roman, place),
        1 => MATH_ITALIC.chars().nth(place as usize).unwrap_or(char::from(place as u8)),
        2 => slot(Font::Symbols, place),
        _ => return Meaning::Undefined,
    };
    Meaning::Symbol(c, classes[(code >> 12 & 7) as usize])
}
