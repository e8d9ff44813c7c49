//! A seeded generator of Pascal webs and change files that TeX Live accepts.
//!
//! The programs mean nothing. They are shaped like Pascal, so that the weaver's grammar has
//! something to parse, and then salted with WEB's control codes and with constants to fold.

use fastrand::Rng;

pub struct Generator {
    rng: Rng,
    /// The sections written so far have names 0 to `named - 1`, and later ones may use them.
    named: usize,
    /// The same, for each kind of macro.
    macros: usize,
    may_use_names: bool,
    has_parameter: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            named: 0,
            macros: 0,
            may_use_names: false,
            has_parameter: false,
        }
    }

    pub fn web(&mut self, sections: usize) -> String {
        let mut web = String::from("% A remark, with @@ in it.\n\\def\\title{Generated}\n\n");
        for _ in 0..sections {
            web += &self.section();
        }
        let uses: String = (0..self.named).map(|index| format!("{};\n", name(index))).collect();
        web + &format!("@* The program.\n@p begin {uses}end.\n\n@* Index.\n")
    }

    /// Changes that alter prose, and add sections, at some of the web's section boundaries.
    pub fn changes(&mut self, web: &str) -> String {
        let mut changes = String::new();
        for line in web.lines().filter(|line| line.contains("Step")) {
            match self.rng.u8(..12) {
                0 => changes += &format!("@x\n{line}\n@y\n{line} Altered.\n@z\n"),
                1 => changes += &format!("Why.\n@x\n\n{line}\n@y\n@ Added.\n{line}\n@z\n"),
                2 => changes += &format!("@x\n{line}\n@y\n\n{line}\n@z\n"),
                _ => {}
            }
        }
        changes
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].to_owned()
    }

    fn several(
        &mut self,
        most: usize,
        separator: &str,
        mut one: impl FnMut(&mut Self) -> String,
    ) -> String {
        (0..self.rng.usize(1..=most)).map(|_| one(self)).collect::<Vec<_>>().join(separator)
    }

    fn section(&mut self) -> String {
        let opening = self.pick(&["@ ", "@ ", "@\t", "@* A title. "]);
        let mut section = format!("{opening}Step {}.\n{}\n", self.rng.u64(..), self.prose());
        self.may_use_names = false;
        if self.rng.u8(..3) == 0 {
            section += &self.definitions();
        }
        if self.rng.u8(..6) > 0 {
            self.may_use_names = true;
            let code = if self.rng.u8(..4) == 0 {
                self.routine()
            } else {
                self.several(3, ";\n", |this| this.statement(3))
            };
            section += &format!("{}{}\n{code}\n", name(self.named), self.pick(&["=", "==", " +="]));
            self.named += 1;
        }
        if self.named > 0 && self.rng.u8(..5) == 0 {
            self.may_use_names = false;
            let earlier = self.rng.usize(..self.named);
            section += &format!("@ @<Do part {earlier} ...@>=;{}\n", self.statement(1));
        }
        section + "\n"
    }

    fn prose(&mut self) -> String {
        self.several(30, "", |this| match this.rng.u8(..12) {
            0 => format!("|{}| ", this.quotable()),
            1 => this.pick(&[
                "@^an entry@>",
                "@.typed@>",
                "@:key}{\\TeX@>",
                "@!|width| ",
                "@'177 ",
                "@\"FF ",
                "a@@b ",
            ]),
            2 => {
                this.pick(&["\n", "\n\n", "\n  ", "% a remark that is long enough to be broken\n"])
            }
            _ => this.pick(&[
                "the ",
                "quick ",
                "\\TeX\\ ",
                "{\\sl slanted} ",
                "$x^2$ ",
                "incomprehensibilities ",
                "a\ttab ",
            ]),
        })
    }

    fn quotable(&mut self) -> String {
        self.pick(&[
            "x",
            "width",
            "a[i]<=n",
            "\"|\"",
            "if p then q",
            "array[0..9] of char",
            "n:=1.5e3",
            "nil",
            "@t$\\pi$@>*r",
        ])
    }

    fn definitions(&mut self) -> String {
        let index = self.macros;
        let number = self.several(3, "", |this| this.pick(&["+", "-", "- -"]) + &this.integer());
        let simple = self.expression(1);
        self.has_parameter = true;
        let (round, square) = (self.expression(2), self.expression(1));
        self.has_parameter = false;
        self.macros += 1;
        format!(
            "@d num_{index}={number} {{a |number|}}\n@d text_{index}=={simple}\n@d round_{index}(#)=={round}\n\
             @d square_{index}[#]=={square}\n@d curry_{index}(#)==#+round_{index}\n@f loop_{index}==while\n"
        )
    }

    fn routine(&mut self) -> String {
        let head = self.pick(&[
            "procedure p(var a,b:integer;c:char);",
            "function fun(n:small):real;",
            "procedure empty;",
        ]);
        let declarations = self.several(3, "\n", |this| {
            this.pick(&[
                "label 10,done;",
                "const max=100; {a {nested} \\} comment}",
                "type @!small=0..max-1; @!set_type=set of char;",
                "var k:integer;@/@!table:packed array[1..max,char] of ^node;",
                "var r:record case b:boolean of true:(i:integer);false:(f:file of real) end;",
            ])
        });
        format!("{head}\n{declarations}\nbegin {} end;", self.statement(2))
    }

    fn statement(&mut self, depth: u8) -> String {
        let inner = |this: &mut Self| format!("\n{}", this.statement(depth - 1));
        let hint = if self.rng.u8(..6) == 0 {
            self.pick(&["@/", "@#", "@+", "@;", "@\\", "{so |x>0|}", "@^coded@>"])
        } else {
            String::new()
        };
        hint + &match self.rng.u8(..if depth == 0 { 4 } else { 13 }) {
            0 if self.may_use_names && self.named > 0 => name(self.rng.usize(..self.named.min(4))),
            0..=2 => format!("{}:={}", self.variable(), self.expression(2)),
            3 => self.pick(&[
                "goto done",
                "write('it''s @@',x:1)",
                "print(\"pooled \"\"text\"\"\")",
                "join@&ed",
                "@=raw text@>",
            ]),
            4 => format!("if {} then {}", self.expression(1), inner(self)),
            5 => format!("if {} then {} else {}", self.expression(1), inner(self), inner(self)),
            6 => format!("while {} do {}", self.expression(1), inner(self)),
            7 => format!(
                "for k:={} {} n do {}",
                self.expression(0),
                self.pick(&["to", "downto"]),
                inner(self)
            ),
            8 => format!("repeat {} until {}", inner(self), self.expression(1)),
            9 => format!(
                "case x of {} end",
                self.several(3, ";", |this| format!("\n{}:{}", this.integer(), inner(this)))
            ),
            10 => format!("@{{{}@}}", inner(self)),
            _ => format!("begin {} end", self.several(3, ";", inner)),
        }
    }

    fn variable(&mut self) -> String {
        self.pick(&[
            "x",
            "E",
            "width",
            "Line_count",
            "a[i]",
            "p^.next",
            "b(.k.)",
            "x2",
            "a_rather_long_identifier",
        ])
    }

    fn integer(&mut self) -> String {
        match self.rng.u8(..8) {
            0 if self.macros > 0 => format!("num_{}", self.rng.usize(..self.macros)),
            1 => self.pick(&["@'17", "@\"A0", "\"a\"", "\"word\"", "0"]),
            _ => self.rng.u16(..300).to_string(),
        }
    }

    fn expression(&mut self, depth: u8) -> String {
        let mut text = self.pick(&["", "", "", "-", "not "]) + &self.operand(depth);
        for _ in 0..self.rng.u8(..4) {
            text += &self.pick(&[
                "+", "+", "-", "-", "+-", "*", "/", " div ", " mod ", "<>", ">=", " and ", " in ",
                "@|+", "\n-",
            ]);
            text += &self.operand(depth);
        }
        text
    }

    fn operand(&mut self, depth: u8) -> String {
        // Only the first few macros are used, which keeps the expansion within TeX Live's tables.
        let index = self.rng.usize(..self.macros.clamp(1, 3));
        match self.rng.u8(..if depth == 0 { 8 } else { 13 }) {
            0 | 1 if self.has_parameter => "#".into(),
            0..=2 => self.variable(),
            3 => self.pick(&["1.5", "0.25e-3", "2E10", "@$", "'c'", "nil"]),
            8 if self.macros > 0 => format!("text_{index}"),
            9 if self.macros > 0 => format!("round_{index}({})", self.expression(depth - 1)),
            10 if self.macros > 0 => format!("square_{index}[{}]", self.expression(depth - 1)),
            11 if self.macros > 0 => format!("curry_{index}(x)({})", self.integer()),
            8..=12 => format!("f({})", self.expression(depth - 1)),
            _ => self.integer(),
        }
    }
}

fn name(index: usize) -> String {
    format!("@<Do part {index} of |the_work|@>")
}
