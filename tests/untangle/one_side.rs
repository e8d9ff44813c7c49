//! Tangle, edit at random, untangle, and tangle again.

use fastrand::Rng;
use webware_tangle::{Reader, Texts, untangle};

use crate::{cases, tangled};

/// A web of random shape. Every line of code has a word that no other has, unless it is a brace.
struct Author {
    rng: Rng,
    sections: Vec<String>,
    names: usize,
    words: usize,
    /// The names that may be used again.
    finished: Vec<usize>,
    repeats: bool,
}

impl Author {
    fn web(seed: u64, repeats: bool) -> String {
        let rng = Rng::with_seed(seed);
        let mut author =
            Self { rng, sections: Vec::new(), names: 0, words: 0, finished: Vec::new(), repeats };
        author.define("@(a.rs@>", 0);
        format!("% dialect: rust\n{}", author.sections.concat())
    }

    fn word(&mut self) -> String {
        self.words += 1;
        format!("w{}", self.words)
    }

    fn define(&mut self, name: &str, depth: usize) {
        for index in 0..self.rng.usize(1..3) {
            let gap = if index > 0 && self.rng.bool() { "\n" } else { "" };
            let code: String = (0..self.rng.usize(1..5)).map(|_| self.statement(depth)).collect();
            let prose = self.word();
            self.sections.push(format!("@ Prose {prose}.  \n\n{name}=\n{gap}{code}\n"));
        }
    }

    fn statement(&mut self, depth: usize) -> String {
        let word = self.word();
        match self.rng.usize(..if depth < 3 { 10 } else { 6 }) {
            0 => format!("if {word} {{\n    {}();\n}}\n", self.word()),
            1 => format!("// {word} @<a@>\n\n{}();\n", self.word()),
            2 => format!("@@{word} @@<b@>;\n"),
            3 => format!("{word}(\"a\n  {}\");\n", self.word()),
            4 | 5 => format!("{word}(x, 1);\n"),
            6 => format!("{}\n", self.name(depth)),
            7 | 8 => format!("loop {word} {{\n    {}\n}}\n", self.name(depth)),
            _ => {
                self.names += 1;
                let (name, inner) = (format!("@<N{}.@>", self.names), self.word());
                self.sections.push(format!("@ {name}=\n{inner} + 1\n"));
                format!("let {word} = f({name}, 2);\n")
            }
        }
    }

    fn name(&mut self, depth: usize) -> String {
        if self.repeats
            && self.rng.usize(..3) == 0
            && let Some(old) = self.rng.choice(&self.finished)
        {
            return format!("@<N{old}.@>");
        }
        self.names += 1;
        let number = self.names;
        let name = format!("@<N{number}.@>");
        self.define(&name, depth + 1);
        self.finished.push(number);
        name
    }
}

/// The new web, which is checked to give `edited` and to keep its prose, or the cause of a refusal.
fn round_trip(text: &str, edited: &str) -> Result<String, String> {
    let reader = Reader::default();
    let files = Texts::from([("a.rs".into(), edited.into())]);
    let revised = untangle(&reader.read_text("a.web", text), &reader, |_| Ok(text.into()), &files);
    let revised = revised.map_err(|faults| faults[0].message.clone())?.pop_first();
    let revised = revised.map_or(text.into(), |(_, bytes)| String::from_utf8(bytes).unwrap());
    assert_eq!(tangled(&revised), edited, "from\n{text}");
    let is_prose = |line: &&str| {
        line.starts_with("@ ") || matches!(line.as_bytes(), [b'@', b'<' | b'(', .., b'>', b'='])
    };
    assert!(text.lines().filter(is_prose).eq(revised.lines().filter(is_prose)));
    Ok(revised)
}

fn indent_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

/// The number of lines that differ, once those that match at either end are set aside.
fn changed_lines(old: &str, new: &str) -> (usize, usize) {
    let (old, new): (Vec<_>, Vec<_>) = (old.lines().collect(), new.lines().collect());
    let head = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let tail =
        old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    (old.len() - head - tail, new.len() - head - tail)
}

#[test]
fn an_ordinary_edit_changes_just_its_line_of_the_web() {
    let mut skipped = 0;
    for seed in 0..300 {
        let (web, mut rng) = (Author::web(seed, false), Rng::with_seed(!seed));
        let mut lines: Vec<_> = tangled(&web).lines().map(|line| format!("{line}\n")).collect();
        let plain = (0..lines.len())
            .filter(|&at| lines[at].ends_with("(x, 1);\n") || lines[at].contains("let "));
        let Some(at) = rng.choice(plain.collect::<Vec<_>>()) else {
            skipped += 1;
            continue;
        };
        let new = format!("{}fresh();\n", indent_of(&lines[at]));
        let (line, has_use) = (&lines[at], lines[at].contains("let "));
        let (text, expected) = match rng.usize(..5) {
            0 => (format!("{new}{line}"), (0, 1)),
            1 => (format!("{line}{new}"), (0, 1)),
            2 if !has_use => (new, (1, 1)),
            3 if has_use => (line.replace("+ 1", "* 3"), (1, 1)),
            _ => (line.replacen('w', "v", 1), (1, 1)),
        };
        lines[at] = text;
        let edited = lines.concat();
        let revised = round_trip(&web, &edited)
            .unwrap_or_else(|why| panic!("{seed}: {why}\n{web}\n{edited}"));
        assert_eq!(changed_lines(&web, &revised), expected, "{seed}:\n{web}\n{revised}");
    }
    assert!(skipped < 75, "{skipped} of 300 webs had no line to edit");
}

const SCRAPS: [&str; 16] = [
    "\n",
    "\n\n",
    " ",
    "    ",
    "\t",
    "@",
    "@@",
    "@<N1.@>",
    "@ ",
    "}",
    "{\n",
    "\"",
    "é",
    "x();\n",
    "// c",
    "\n@<N1.@>=\n",
];

fn mangle(text: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<_> = text.split_inclusive('\n').map(str::to_owned).collect();
    if lines.is_empty() {
        return "x();\n".into();
    }
    let at = rng.usize(..lines.len());
    let end = lines.len().min(at + rng.usize(1..6));
    match rng.usize(..7) {
        0 => drop(lines.drain(at..end)),
        1 => lines[at..end].reverse(),
        2 => lines[at..end]
            .iter_mut()
            .filter(|line| line.len() > 1)
            .for_each(|line| line.insert_str(0, "    ")),
        3 => lines.insert(end, lines[at..end].concat()),
        4 => drop(lines[at].pop()),
        _ => {
            let column = lines[at].floor_char_boundary(rng.usize(..lines[at].len()));
            lines[at].insert_str(column, SCRAPS[rng.usize(..SCRAPS.len())]);
        }
    }
    lines.concat()
}

#[test]
fn any_edit_comes_back_or_is_refused_with_its_cause() {
    const CAUSES: [&str; 8] = [
        "joins the code",
        "tabs and spaces",
        "inside a string or comment",
        "used twice",
        "indented less",
        "only blanks",
        "exactly one newline",
        "not closed",
    ];
    let cases = cases(400);
    let mut carried = 0;
    for seed in 0..cases {
        let (web, mut rng) = (Author::web(seed, seed % 4 == 0), Rng::with_seed(!seed));
        let edited = (0..rng.usize(1..4)).fold(tangled(&web), |text, _| mangle(&text, &mut rng));
        match round_trip(&web, &edited) {
            Ok(_) => carried += 1,
            Err(why) => assert!(
                CAUSES.iter().any(|cause| why.contains(cause)),
                "{seed}: {why}\n{web}\n{edited}"
            ),
        }
    }
    assert!(carried > cases * 2 / 3, "only {carried} of {cases} edits were carried back");
}
