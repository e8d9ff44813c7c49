//! Whatever the checker accepts, rustc must accept. The danger is the borrow checker, so these
//! random statements mix every kind of variable with every kind of access.

use fastrand::Rng;

use crate::common::{Run, Scratch};
use crate::web_of;

const DECLARATIONS: &str = "program p(output);
type row = array[0..3] of integer; link = ^all; hue = (red, green); bag = set of 0..9;
  word = record case boolean of true: (int: integer); false: (r: row) end;
  all = record x: integer; a: row; w: array[0..1] of word; next: link; f: file of integer;
    g: array[0..1] of file of word; t: text; s: packed array[1..2] of char;
    c: array[0..1] of hue; h: file of hue; b: array[0..1] of bag; z: array[0..1] of packed array[1..2] of char end;
var global: all; n: integer;
function same(k: integer): integer; begin same := k end;
function pick(k: integer): hue; begin pick := red end;
function node(k: integer): link; begin node := nil end;
function shared(var a: integer; k: integer; var b: integer): integer; begin end;
function lent(var a: integer; k: integer; var b: integer): integer; begin end;";

/// The rules of a grammar, in which a capital stands for any of its rule's alternatives.
/// `H` and `K` are shared variables; `L` and `M` are two that can be lent together.
const RULES: &[(char, &str)] = &[
    ('H', "global|described|captured|framed|global.next^|framed.next^.next^|own.next^"),
    ('L', "own"),
    ('M', "borrowed"),
    ('R', "H|H|L|M"),
    ('F', ".x|.a[E]|.w[E].int|.w[E].r[E]|.f^|.g[E]^.r[E]"),
    ('K', "n|outer|HF|HF"),
    ('P', "K|RF|RF|local"),
    (
        'E',
        "1|P|P|same(E)|(E + E)|(-E)|(E mod E)|ord(B)|shared(K, E, K)|lent(LF, E, MF)|formal(K, E)|kept(K, E)",
    ),
    ('B', "(E < E)|(B and B)|not B|eof(R.g[E])|(E in [E, E..E])|(E in [1])|(R.s = R.s)"),
    ('B', "(C = C)|(C < C)|(R.next = node(E))|(R.b[E] <= R.b[E] + [E])|(R.z[E] < R.z[E])"),
    ('C', "R.c[E]|R.h^|pick(E)|succ(R.c[E])|green"),
    ('S', "P := E|P := E|n := n + E|R.a[n] := R.a[n] - E|R.w[E] := R.w[E]|R.w[E].r := R.a"),
    (
        'S',
        "write(R.t, E:E, R.s:E, R.s[E], B)|write(R.g[E], R.w[E])|read(R.f, P, P)|reset(R.t, R.s, R.s)",
    ),
    ('S', "new(R.next)|dispose(R.next)|unpack(R.a, R.w[E].r, E)|pack(R.w[E].r, E, R.a)"),
    ('S', "if B then S else if B then S|while B do S|repeat S until B|case E of 1: S end"),
    ('S', "with R, w[E] do r[E] := a[int]|for counter := E downto E do P := counter"),
];

fn expand(text: &str, depth: u32, rng: &mut Rng) -> String {
    let mut piece = |letter: char| {
        let rules = RULES.iter().filter(|rule| rule.0 == letter);
        let choices: Vec<&str> = rules.flat_map(|rule| rule.1.split('|')).collect();
        match (letter, depth) {
            ('E', 5..) => "n".into(),
            ('B', 5..) => "true".into(),
            _ if choices.is_empty() => letter.to_string(),
            _ => expand(choices[rng.usize(..choices.len())], depth + 1, rng),
        }
    };
    let line_break = if depth < 3 { "\n" } else { "" };
    text.chars().map(&mut piece).collect::<String>().replace(", ", &format!(",{line_break}"))
}

#[test]
fn rustc_accepts_random_statements() {
    let mut rng = Rng::with_seed(6);
    let routine = |number| {
        let body = expand(&"S;\n".repeat(10), 0, &mut rng);
        format!(
            "procedure p{number}(var captured: all; var outer: integer; function kept(var a: integer; k: integer): integer);
             var framed: all;
             procedure q(var described, borrowed: all; function formal(var a: integer; k: integer): integer);
             var own: all; local, counter: integer;
             begin {body} end;
             procedure r; var spare: all; begin q(global, spare, kept) end;
             begin end;\n"
        )
    };
    let routines: String = (0..15).map(routine).collect();
    let scratch = Scratch::new();
    scratch.write("p.web", web_of(&format!("{DECLARATIONS}\n{routines}begin end.")));
    let mut tangle = scratch.command(crate::common::ours("tangle"));
    Run::of(tangle.env("PATH", "").args(["--crate", ".", "p.web"])).ok();
    assert!(scratch.text("src/program.rs").contains("borrowed: &mut all"));
    let flags = "--edition 2024 -D warnings --emit metadata src/main.rs";
    Run::of(scratch.command("rustc").args(flags.split(' '))).ok();
}
