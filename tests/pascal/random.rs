//! Seeded random programs.

use std::fmt::Write;

use fastrand::Rng;

use crate::common::repository;
use crate::{Compiled, translate, web_of};

/// A statement of a program that does little but jump about.
enum Step {
    Label(u32),
    /// Jumps if the generator's next number is odd, while there is fuel.
    Jump(u32),
    Twice(Vec<Step>),
}

/// The state of such a program, as the Pascal in `random_jumps` keeps it.
struct Machine {
    seed: u32,
    fuel: u32,
    trace: String,
}

fn steps(rng: &mut Rng, depth: u32, visible: &[u32], next_label: &mut u32) -> Vec<Step> {
    let own = *next_label..*next_label + rng.u32(1..6);
    *next_label = own.end;
    let visible: Vec<u32> = visible.iter().copied().chain(own.clone()).collect();
    let mut list: Vec<Step> = own.map(Step::Label).collect();
    list.extend((0..rng.u32(1..8)).map(|_| Step::Jump(visible[rng.usize(..visible.len())])));
    list.extend(
        (0..depth)
            .map(|_| Step::Twice(steps(rng, depth - 1, &visible, next_label)))
            .collect::<Vec<_>>(),
    );
    rng.shuffle(&mut list);
    list
}

fn pascal(list: &[Step], depth: u32) -> String {
    let statement = |step: &Step| match step {
        Step::Label(label) => format!("{label}: write({label}:3);\n"),
        Step::Jump(label) => format!("if toss then goto {label};\n"),
        Step::Twice(body) => {
            format!("for k{depth} := 1 to 2 do begin\n{}end;\n", pascal(body, depth + 1))
        }
    };
    list.iter().map(statement).collect()
}

impl Machine {
    /// Runs a list, and gives the label of a jump that leaves it.
    fn run(&mut self, list: &[Step]) -> Option<u32> {
        let mut at = 0;
        while let Some(step) = list.get(at) {
            let jump = match step {
                Step::Label(label) => write!(self.trace, "{label:3}").ok().and(None),
                Step::Jump(label) => self.toss().then_some(*label),
                Step::Twice(body) => self.run(body).or_else(|| self.run(body)),
            };
            let is_target =
                |step: &Step| matches!(step, Step::Label(label) if Some(*label) == jump);
            match list.iter().position(is_target) {
                Some(target) => at = target,
                None if jump.is_some() => return jump,
                None => at += 1,
            }
        }
        None
    }

    fn toss(&mut self) -> bool {
        self.seed = (self.seed * 75 + 74) % 65537;
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0 && self.seed % 2 == 1
    }
}

#[test]
fn random_jumps_go_where_an_interpreter_goes() {
    let (mut rng, mut routines, mut calls) = (Rng::with_seed(6), String::new(), String::new());
    let mut machine = Machine { seed: 1, fuel: 0, trace: String::new() };
    for number in 0..40 {
        let mut labels = 1;
        let list = steps(&mut rng, 2, &[], &mut labels);
        let labels: Vec<String> = (1..labels).map(|label| label.to_string()).collect();
        let (labels, body) = (labels.join(","), pascal(&list, 0));
        writeln!(
            routines,
            "procedure p{number}; label {labels}; var k0, k1: integer; begin {body} end;"
        )
        .unwrap();
        writeln!(calls, "for k := 1 to 10 do begin fuel := 60; p{number}; write_ln end;").unwrap();
        for _ in 0..10 {
            machine.fuel = 60;
            assert_eq!(machine.run(&list), None);
            machine.trace.push('\n');
        }
    }
    let program = format!(
        "program jumps(output); var seed, fuel, k: integer;
         function toss: boolean;
         begin seed := (seed * 75 + 74) mod 65537; fuel := fuel - 1; toss := (fuel > 0) and odd(seed) end;
         {routines} begin seed := 1; {calls} end."
    );
    assert_eq!(Compiled::new(&web_of(&program)).run(&[], "").ok().stdout, machine.trace);
}

#[test]
fn damaged_programs_are_translated_or_refused() {
    let (mut rng, mut outcomes) = (Rng::with_seed(6), [0; 2]);
    for name in ["aliases", "files", "jumps", "records", "routines", "values"] {
        let path = repository(&format!("tests/pascal/programs/{name}.pas"));
        let program = std::fs::read_to_string(path).unwrap();
        let words: Vec<&str> =
            program.split_inclusive(|c: char| !c.is_ascii_alphanumeric()).collect();
        for _ in 0..25 {
            let mut damaged = words.clone();
            damaged[rng.usize(..words.len())] = words[rng.usize(..words.len())];
            let translation = translate(&web_of(&damaged.concat()));
            let refused = translation.diagnostics.iter().any(|it| it.is_error());
            assert_eq!(translation.files.is_empty(), refused);
            outcomes[usize::from(refused)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count >= 10), "{outcomes:?} translated and refused");
}
