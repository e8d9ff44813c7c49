//! Seeded CWEB webs that TeX Live accepts. Their code is C, C++, or tokens in no order at all.

use fastrand::Rng;

pub struct Generator {
    rng: Rng,
    /// How many statements in a hundred are nonsense.
    pub nonsense: u8,
    /// How many numbered identifiers there are to choose from.
    pub words: usize,
}

const WORDS: &str = "a b n p x item Item ITEM next_free MAX_SIZE Node node T $v _ left Left line \
    NULL this TeX make_pair true complex alpha Real a1 size_type";
const TYPES: &str = "int char long unsigned double void Node T FILE size_t Real bool";
const KEYWORDS: &str = "int char const static struct enum class typename typedef using template \
    public operator new delete sizeof alignas noexcept if else for while do switch case default \
    return break goto try catch throw define and not xor_eq va_dcl auto namespace";
const SIGNS: &str = "( ( ) ) [ ] [[ ]] { } , , ; ; : :: ? < > < > = + - * & / % ! ~ ^ . ... -> ++ -- \
    << >> <= >= == != && || .* ->* += <<= # \\ @@ `";
const BINARY: &str = "+ - * / % < > <= == != && || & ^ << >> = += -= <<= &= -> .";
const NUMBERS: &str =
    "0 1 42 017 0x1F 0XabcL 0b101u 1.5 .5 1e9 2.5E-3f 1'000'000 0x1.8p3 10UL 01.5 3.";
const STRINGS: [&str; 10] = [
    "\"\"",
    "'a'",
    "'\\''",
    "'|'",
    "\"50% of {a_b} & #1 ~ $2 ^ @@\\n\"",
    "\"a string that is long enough to be broken twice or so\"",
    "L\"wide\"",
    "u8\"// text\"",
    "@'A'",
    "@'\\177'",
];
const HINTS: [&str; 16] = [
    "@,",
    "@|",
    "@/",
    "@#",
    "@+",
    "@;",
    "@[",
    "@]",
    "@&",
    "@!",
    "@t\\quad@>",
    "@=raw {_} @@@>",
    "@^item@>",
    "@.ITEM@>",
    "@:key}{\\TeX@>",
    "@q aside@>",
];

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), nonsense: [0, 10, 60][seed as usize % 3], words: 12 }
    }

    fn one_of(&mut self, list: &'static str) -> &'static str {
        let count = list.split_whitespace().count();
        list.split_whitespace().nth(self.rng.usize(..count)).unwrap()
    }

    fn several(
        &mut self,
        most: usize,
        between: &str,
        mut make: impl FnMut(&mut Self) -> String,
    ) -> String {
        (0..self.rng.usize(..=most)).map(|_| make(self)).collect::<Vec<_>>().join(between)
    }

    fn word(&mut self) -> String {
        match self.rng.bool() {
            true => self.one_of(WORDS).into(),
            false => format!("word_{}", self.rng.usize(..self.words)),
        }
    }

    fn expression(&mut self, depth: u8) -> String {
        let inner = |this: &mut Self| this.expression(depth - 1);
        match self.rng.u8(..if depth == 0 { 5 } else { 14 }) {
            0..3 => self.word(),
            3 => self.one_of(NUMBERS).into(),
            4 => STRINGS[self.rng.usize(..STRINGS.len())].into(),
            5..8 => format!("{} {} {}", inner(self), self.one_of(BINARY), inner(self)),
            8 => format!("{} {}", self.one_of("- * & ! ~ ++ sizeof new"), inner(self)),
            9 | 10 => format!("{}({})", self.word(), self.several(3, ",", inner)),
            11 => format!("{}[{}]", self.word(), inner(self)),
            12 => format!("({} *)({})", self.one_of(TYPES), inner(self)),
            _ => format!("({}? {}: {})", inner(self), inner(self), inner(self)),
        }
    }

    fn soup(&mut self, most: usize) -> String {
        self.several(most, " ", |this| match this.rng.u8(..20) {
            0..5 => this.expression(0),
            5..10 => this.one_of(KEYWORDS).into(),
            10 | 11 => HINTS[this.rng.usize(..HINTS.len())].into(),
            _ => this.one_of(SIGNS).into(),
        })
    }

    fn declaration(&mut self) -> String {
        let (kind, word, other) = (self.one_of(TYPES), self.word(), self.word());
        match self.rng.u8(..12) {
            0..4 => format!("{kind} {word}, *{other} = {};", self.expression(1)),
            4 => format!("static const {kind} *const {word}[] = {{{},}};", self.expression(1)),
            5 => format!("typedef struct {other} {{{kind} a: 3;}} {word}, *Link;"),
            6 => format!("typedef {kind} (*{word})({kind}, ...);"),
            7 => format!("enum {word} {{{other}, b = 2}};"),
            8 => format!(
                "template<typename {word}, int n> class {other}: public Node<{word}> {{\npublic: {other}(): a(1) {{}}\n}};"
            ),
            9 => format!(
                "[[nodiscard]] {kind} std::{word}::operator+=(const {kind} &{other}) const noexcept;"
            ),
            10 => format!("using {word} = std::vector<{kind}>;"),
            _ => format!("extern {kind} {word}({kind} *, {kind} {other});"),
        }
    }

    fn comment(&mut self) -> String {
        let (text, end) = (self.prose(1), self.rng.u8(..3));
        match end {
            0 => format!(" // {}\n", text.replace('\n', " ")),
            _ => format!(" /* {text} */"),
        }
    }

    fn statement(&mut self, depth: u8) -> String {
        if self.rng.u8(..100) < self.nonsense {
            return format!(" {}", self.soup(14));
        }
        let inner = |this: &mut Self| this.statement(depth - 1);
        let test = self.expression(1);
        match self.rng.u8(..if depth == 0 { 8 } else { 17 }) {
            0..3 => format!("{};", self.expression(2)),
            3 => format!("{test};{}", self.comment()),
            4 | 5 => self.declaration(),
            6 => format!("{} {test};", self.one_of("return goto delete throw")),
            7 => match self.rng.u8(..5) {
                0 => format!("\n#if {test}\n{};\n#else\n#endif{}\n", self.word(), self.comment()),
                1 => format!("\n#define {}(a) \\\n\t{test}\t\n", self.word()),
                2 => "\n#  include <sys/3d.h>\n#include \"a.h\"\n".into(),
                3 => "puts(\"one \\\n  two\");\n\n".into(),
                _ => format!("{}: ;", self.word()),
            },
            8..11 => format!("{{\n{}\n}}", self.several(4, "\n", inner)),
            11 => format!("if ({test}) {}", inner(self)),
            12 => format!("if ({test}) {}\nelse {}", inner(self), inner(self)),
            13 => format!("for (int n = 0; {test}; n++)@+{}", inner(self)),
            14 => format!("do {} while ({test});", inner(self)),
            15 => format!("switch ({test}) {{\ncase 1: case a: {}\ndefault: break;}}", inner(self)),
            _ => format!("int {}(a, b)\nint a; char *b;\n{{{}}}", self.word(), inner(self)),
        }
    }

    /// In a comment, at `depth` 1, prose has no control codes outside its bars.
    fn prose(&mut self, depth: u8) -> String {
        self.several(if depth == 0 { 40 } else { 8 }, " ", |this| match this.rng.u8(..24) {
            0..3 => format!("|{} |", this.expression(1)),
            3 if this.nonsense > 0 => format!("| {} |", this.soup(5)),
            4 if depth == 0 || this.nonsense > 0 => "|@<Part 1:...@>|".into(),
            5 if depth == 0 => {
                this.one_of("\n\n \n@^item@>\n @!@.Item@> @^a@> @.a@@b@> @q_@>").into()
            }
            6 => ["\n", "\t\n  ", "\n@@ "][this.rng.usize(..3)].into(),
            7 if depth == 0 => ["\n\n", "\n@^left@>\n", "% aside"][this.rng.usize(..3)].into(),
            _ => {
                this.one_of(r"the of a paragraph, {\it~so\/} $x_1$ \\{id} 5\% it's \.{a\_b}").into()
            }
        })
    }

    fn name(&mut self, number: usize) -> String {
        let words = ["do it", "set |item| to\n  |a<b|", "declare |int left;|", "mail  a@@b"];
        match self.rng.u8(..3) {
            0 => format!("@<Part {number}:...@>"),
            _ => format!("@< Part {number}: {}@>", words[number % words.len()]),
        }
    }

    fn definition(&mut self) -> String {
        let word = self.word();
        match self.rng.u8(..8) {
            0 => format!("@f {word} {}\n", self.one_of("int while TeX normal else and const")),
            1 => format!("@s @!{word} {} /* |{word}| */\n", self.one_of("int normal make_pair")),
            2 => format!("@d {word}(a, ...) {}\n", self.expression(1)),
            3 => format!("@d {word}(a,b) {}\n\n", self.statement(1)),
            _ => {
                format!("@d {word} {}{}\n", self.expression(1), self.several(1, "", Self::comment))
            }
        }
    }

    /// Each name is used by an earlier section, and is defined at least once.
    pub fn web(&mut self, sections: usize) -> String {
        let mut web = String::from(
            "% A web @@ random\n@s Real int\n@q no@>\n@l e9 e_\n\\def\\a{b} @s alpha TeX %\n",
        );
        for section in 0..sections {
            web += ["@ ", "@ ", "@\n", "@* A title. ", "@*2 Deeper.\n", "@** Part. "]
                [self.rng.usize(..6)];
            web += &(self.prose(0) + "\n" + &self.several(2, "", Self::definition));
            web += &match section {
                0 => "@c\n".into(),
                _ => self.name(section) + ["=\n", "= ", " +=@+"][self.rng.usize(..3)],
            };
            web += &self.several(5, "\n", |this| this.statement(2));
            for part in (4 * section + 1..sections).take(4) {
                web += &format!("\n  {}{}\n", self.name(part), self.one_of("; @; , +1"));
            }
            web += &match self.rng.u8(..30) {
                0 => format!("\n@ @(part_{}.h@>= {}", self.rng.u8(..2), self.declaration()),
                1 if section < 30 => "\n@ @p @h x".into(),
                2 if section > 0 => format!("\n@ {}= x", self.name(section)),
                _ => String::new(),
            };
            web += ["\n", "\n\n", " "][self.rng.usize(..3)];
            // What follows might otherwise be part of a comment or a preprocessor line.
            web += if web.ends_with(' ') { "\n a " } else { "" };
        }
        web + ["", "\n", "@ Last.\n  Indented.\n", "@* Index.\n"][self.rng.usize(..4)]
    }

    /// Moves some lines of `web` into a file to be included, and gives the two and a change file.
    pub fn split(&mut self, web: &str) -> [String; 3] {
        let mut lines: Vec<&str> = web.split_inclusive('\n').collect();
        let start = self.rng.usize(..lines.len() - 1);
        let end = self.rng.usize(start..lines.len() - 1);
        let is_unique =
            |line: &str| lines.iter().filter(|it| it.trim() == line.trim()).count() == 1;
        let mut changes = String::from("Remarks.\n");
        for line in lines.iter().filter(|line| line.len() > 9 && line.ends_with('\n')) {
            if self.rng.u8(..12) == 0 && is_unique(line) {
                let new = if line.contains(['@', '|', '/', '\\', '"']) || self.rng.bool() {
                    line
                } else {
                    ""
                };
                changes += &format!("@x why\n\n{line}@y\n{new}@z\n");
            }
        }
        let part = lines.splice(start..end, ["@i part.w % the middle\n"]).collect();
        [lines.concat(), part, changes]
    }
}
