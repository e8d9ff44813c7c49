//! Random documents for plain TeX, drawn from a small grammar.
//!
//! In a rule, `<name>` stands for one of that name's rules, `<name*>` for a few of them and
//! `<name+>` for many; `<3..9>` is a number. A rule that begins with `!` needs e-TeX, and one
//! that begins with `@` pdfTeX. The first rule of each name is the simplest, and is the only one
//! used once the nesting is deep.

use fastrand::Rng;

const GRAMMAR: &str = include_str!("grammar.txt");
const PREAMBLE: &str = include_str!("preamble.tex");
const DEEPEST: usize = 9;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Language {
    Tex,
    Extended,
    /// With protrusion, expansion and the rest of pdfTeX's typesetting.
    Tuned,
}

struct Writer<'a> {
    rng: &'a mut Rng,
    /// Each name, with its rules repeated according to their weights.
    rules: Vec<(&'static str, Vec<&'static str>)>,
    text: String,
}

/// A document of `pieces` uses of the name `piece`.
pub fn document(rng: &mut Rng, language: Language, piece: &str, pieces: usize) -> String {
    let mut writer = Writer { rng, rules: rules(language), text: PREAMBLE.into() };
    if language == Language::Tuned {
        writer.expand("<tuned-fonts>\n<tuning+>\n", 0);
    }
    writer.expand(&format!("<{piece}>\n").repeat(pieces), 0);
    writer.text + "\\vfill\\supereject\\immediate\\write-1{STOP}\\end\n"
}

/// The grammar has each name on a line, and under it the rules, indented, each after its weight.
fn rules(language: Language) -> Vec<(&'static str, Vec<&'static str>)> {
    let mut names: Vec<(_, Vec<_>)> = Vec::new();
    for line in GRAMMAR.lines().filter(|line| !line.is_empty()) {
        let Some((weight, rule)) = line.trim_start().split_once(' ') else {
            names.push((line, Vec::new()));
            continue;
        };
        let needs = match rule.as_bytes()[0] {
            b'!' => Language::Extended,
            b'@' => Language::Tuned,
            _ => Language::Tex,
        };
        if needs <= language {
            let copies =
                std::iter::repeat_n(rule.trim_start_matches(['!', '@']), weight.parse().unwrap());
            names.last_mut().unwrap().1.extend(copies);
        }
    }
    names
}

impl Writer<'_> {
    fn expand(&mut self, mut rule: &str, depth: usize) {
        while let Some((before, rest)) = rule.split_once('<') {
            let (name, after) = rest.split_once('>').unwrap();
            self.write(before);
            self.choose(name, depth + 1);
            rule = after;
        }
        self.write(rule);
    }

    /// Adds text, keeping a control word at its end from running into what comes next.
    fn write(&mut self, text: &str) {
        self.text += text;
        if text.trim_end_matches(char::is_alphabetic).ends_with('\\') {
            self.text.push(' ');
        }
    }

    fn choose(&mut self, name: &str, depth: usize) {
        if let Some((low, high)) = name.split_once("..") {
            self.text +=
                &self.rng.i32(low.parse::<i32>().unwrap()..=high.parse().unwrap()).to_string();
            return;
        }
        let count = match name.as_bytes()[name.len() - 1] {
            b'*' => self.rng.usize(..5),
            b'+' => self.rng.usize(1..160 / (depth * depth).max(3) + 3),
            _ => 1,
        };
        let name = name.trim_end_matches(['*', '+']);
        for _ in 0..count {
            let (_, rules) = self.rules.iter().find(|rules| rules.0 == name).expect(name);
            let rule = rules[if depth > DEEPEST { 0 } else { self.rng.usize(..rules.len()) }];
            self.expand(rule, depth);
            if count > 1 && self.text.len() - self.text.rfind('\n').unwrap() > 200 {
                self.text += "%\n";
            }
        }
    }
}
