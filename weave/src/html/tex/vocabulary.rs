// Tangled from web/weave/html/tex/vocabulary.web.

use super::fonts::Font;
use super::meaning::{
    Assignment, Boxing, Class, Element, Expander, Layout, Math, Meaning, Operation, Tabular, Unit,
    Verbatim,
};
use super::state::Translator;
use super::token::Token;

#[rustfmt::skip]
const EXPANDERS: &[(&str, Expander)] = { use Expander::*; &[
    ("expandafter", After), ("noexpand", NoExpand), ("csname", CsName), ("string", String),
    ("number", Number), ("romannumeral", Roman), ("the", The), ("input", Input),
    ("else", Else), ("or", Or), ("fi", Fi), ("iftrue ifhmode", IfTrue),
    ("iffalse ifvmode ifinner", IfFalse), ("ifmmode", IfMath), ("ifodd", IfOdd),
    ("if", IfChar), ("ifx", IfSame), ("ifcase", IfCase),
    ("ifnum", IfCompare(Unit::Count)), ("ifdim", IfCompare(Unit::Length)),
    ("ifcat", IfCategory), ("jobname", JobName), ("endinput", EndInput),
]};

#[rustfmt::skip]
const ASSIGNMENTS: &[(&str, Assignment)] = { use Assignment::*; &[
    ("def", Def { global: false, expanded: false }), ("gdef", Def { global: true, expanded: false }),
    ("edef", Def { global: false, expanded: true }), ("xdef", Def { global: true, expanded: true }),
    ("let", Let), ("chardef", CharDef), ("mathchardef", MathCharDef), ("font", Font),
    ("newcount", New(Unit::Count)), ("newdimen", New(Unit::Length)), ("newskip newmuskip", New(Unit::Glue)),
    ("newtoks", New(Unit::Tokens)), ("newbox newwrite newread newfam", NewBox), ("newif", NewIf), ("global", Global),
    ("advance", Arithmetic(Operation::Advance)), ("multiply", Arithmetic(Operation::Multiply)),
    ("divide", Arithmetic(Operation::Divide)), ("setbox", SetBox), ("ignorespaces", IgnoreSpaces),
    ("uppercase", Uppercase), ("lowercase", Lowercase), ("catcode", CatCode),
    ("futurelet", FutureLet), ("afterassignment", AfterNext), ("aftergroup", AfterGroup),
    ("relax long outer protected immediate endcsname / - nobreak allowbreak strut mathstrut \
      nointerlineskip offinterlineskip normalbaselines raggedright raggedbottom frenchspacing \
      nonfrenchspacing nopagenumbers hfilneg vfilneg nonscript unpenalty unkern noboundary \
      beginL endL beginR endR normalbottom batchmode nonstopmode scrollmode errorstopmode", Relax),
]};

#[rustfmt::skip]
const REGISTERS: &[(&str, Unit, u8)] = &[
    ("pageno tolerance pretolerance hbadness vbadness looseness hangafter penalty mag \
      magnification hyphenpenalty exhyphenpenalty clubpenalty widowpenalty interlinepenalty \
      predisplaypenalty postdisplaypenalty spacefactor language TeXXeTstate day month year time \
      fam pdfoutput escapechar newlinechar brokenpenalty relpenalty binoppenalty uchyph \
      lefthyphenmin righthyphenmin errorcontextlines tracingonline tracingmacros @scratch",
      Unit::Count, 0),
    ("hsize vsize parindent hoffset voffset hfuzz vfuzz mathsurround overfullrule jot \
      lineskiplimit emergencystretch displaywidth displayindent pagewidth pageheight \
      fullpageheight pageshift epsfxsize epsfysize maxdimen normallineskiplimit \
      boxmaxdepth maxdepth nulldelimiterspace scriptspace delimitershortfall prevdepth @length", Unit::Length, 0),
    ("baselineskip lineskip parskip leftskip rightskip tabskip spaceskip xspaceskip topskip \
      parfillskip abovedisplayskip belowdisplayskip abovedisplayshortskip belowdisplayshortskip \
      thinmuskip medmuskip thickmuskip centering normalbaselineskip smallskipamount \
      medskipamount bigskipamount normallineskip lastskip splittopskip", Unit::Glue, 0),
    ("everypar everymath everydisplay everycr everyhbox everyvbox output headline footline", Unit::Tokens, 0),
    ("count sfcode lccode uccode mathcode delcode hyphenchar skewchar", Unit::Count, 1),
    ("dimen wd ht dp", Unit::Length, 1),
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
    ("kern mkern", Kern), ("hskip mskip hglue", Glue), ("halign ialign", Table("halign")),
    ("hrule", Rule { across: true }), ("vrule", Rule { across: false }), ("psfig epsfig", Figure),
    ("TeX", Html("<span class=\"tex\">T<span>e</span>X</span>")),
]};

#[rustfmt::skip]
const OTHERS: &[(&str, Meaning)] = { use Layout::*; &[
    ("par endgraf", Meaning::Layout(Par)), ("noindent indent leavevmode", Meaning::Layout(Start)),
    ("unskip", Meaning::Layout(Unskip)), ("break", Meaning::Layout(Break)),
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
      prime′ emptyset∅ nabla∇ surd√ top⊤ bot⊥ angle∠ triangle△ forall∀ exists∃ neg¬ lnot¬ \
      flat♭ natural♮ sharp♯ clubsuit♣ diamondsuit♢ heartsuit♡ spadesuit♠ vert| Vert‖ backslash\\ \
      ldots… dots… cdots⋯ vdots⋮ ddots⋱ ssß aeæ AEÆ oeœ OEŒ oø aaå AAÅ lł iı jȷ dag† ddag‡ \
      copyright© OØ LŁ S§ P¶ |‖ slash/ lq‘ rq’ \
      __ arrowvert| Arrowvert‖ smallint∫"),
    (Class::Operator, "sum∑ prod∏ coprod∐ intop∫ ointop∮ bigcap⋂ bigcup⋃ bigvee⋁ bigwedge⋀ \
      bigoplus⨁ bigotimes⨂ bigodot\u{2a00} biguplus\u{2a04} bigsqcup\u{2a06}"),
    (Class::Binary, "pm± mp∓ times× div÷ cdot⋅ ast∗ star⋆ circ∘ bullet∙ diamond⋄ cap∩ cup∪ \
      uplus⊎ sqcap⊓ sqcup⊔ vee∨ lor∨ wedge∧ land∧ setminus∖ wr≀ oplus⊕ ominus⊖ otimes⊗ \
      oslash⊘ odot⊙ dagger† ddagger‡ triangleleft◁ triangleright▷ bigtriangleup△ \
      bigtriangledown▽ bigcirc◯ amalg⨿"),
    (Class::Relation, "le≤ leq≤ ge≥ geq≥ ne≠ neq≠ equiv≡ ll≪ gg≫ prec≺ succ≻ preceq⪯ \
      succeq⪰ sim∼ simeq≃ approx≈ cong≅ asymp≍ doteq≐ propto∝ subset⊂ supset⊃ subseteq⊆ \
      supseteq⊇ sqsubseteq⊑ in∈ ni∋ notin∉ mid∣ parallel∥ perp⊥ vdash⊢ dashv⊣ models⊨ gets← to→ \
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
    d\u{323} b\u{331} t\u{361} .\u{307} =\u{304} H\u{30b} r\u{30a} k\u{328}";
const MATH_ACCENTS: &str = "hat^ widehat^ tilde~ widetilde~ bar¯ dot˙ ddot¨ vec→ checkˇ breve˘ \
    acute´ grave`";

#[rustfmt::skip]
const PRIVATE: &[(&str, Meaning)] = { use Meaning::{Assign, Boxing as Box, Expand, Layout as Lay}; &[
    ("@ifnextchar", Expand(Expander::LookAhead)), ("@each", Expand(Expander::Each)),
    ("@begin", Expand(Expander::Begin)), ("@end", Expand(Expander::End)),
    ("@columns", Expand(Expander::Columns)), ("@xspace", Expand(Expander::SpaceIfWord)),
    ("@input", Expand(Expander::InputIfAny)), ("@ifdefined", Expand(Expander::IfDefined)),
    ("@newcommand", Assign(Assignment::NewCommand)), ("@label", Assign(Assignment::Label)),
    ("@providecommand", Assign(Assignment::ProvideCommand)), ("@em", Assign(Assignment::Emphasis)),
    ("@bullets", Lay(Layout::Open(Element::Bullets))), ("@terms", Lay(Layout::Open(Element::Terms))),
    ("@numbers", Lay(Layout::Open(Element::Numbers))), ("@quotation", Lay(Layout::Open(Element::Quotation))),
    ("@center", Lay(Layout::Open(Element::Division("center")))), ("@close", Lay(Layout::Close)),
    ("@right", Lay(Layout::Open(Element::Division("right")))), ("@item", Lay(Layout::Item)),
    ("@lines", Lay(Layout::Open(Element::Division("lines")))), ("@heading", Lay(Layout::Heading)),
    ("@float", Lay(Layout::Open(Element::Division("float")))), ("@discard", Lay(Layout::Discard)),
    ("@verbatim", Box(Boxing::Verbatim(Verbatim::Shown))), ("@verb", Meaning::Verb),
    ("@comment", Box(Boxing::Verbatim(Verbatim::Hidden))), ("@link", Box(Boxing::Link)),
    ("@picture", Box(Boxing::Verbatim(Verbatim::Untranslated))), ("@note", Box(Boxing::Footnote)),
    ("@ref", Box(Boxing::Reference)), ("@place", Box(Boxing::Place)),
    ("@sup", Box(Boxing::Tagged("sup"))), ("@sub", Box(Boxing::Tagged("sub"))),
    ("@table", Box(Boxing::Table("halign tabular"))), ("@kill", Meaning::Tabular(Tabular::Kill)),
    ("@multicolumn", Meaning::Tabular(Tabular::MultiColumn)),
]};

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
        self.learn(PRIVATE, |meaning| meaning);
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
                let name = self.memory.names.name(spelling);
                self.define(name, meaning(value.clone()), false);
            }
        }
    }
}
