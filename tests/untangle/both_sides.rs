//! Edit, add, move and delete functions at random, in the webs and in their files, and merge.

use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

use fastrand::Rng;
use webware_tangle::{Edit, Job, Reader, merge};

use crate::{cases, tangled};

/// A function, known by its number. Each line of its body is a number that no other line has.
#[derive(Clone)]
struct Function {
    id: usize,
    body: Vec<usize>,
}

/// Two modules. Each has functions, then an `impl`, and then more functions.
#[derive(Clone)]
struct Program([Vec<Function>; 6]);

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for list in &self.0 {
            list.iter().try_for_each(|it| write!(f, "{}{:?} ", it.id, it.body))?;
            write!(f, "| ")?;
        }
        Ok(())
    }
}

impl Function {
    fn statements(&self, indent: &str) -> String {
        self.body.iter().map(|line| format!("{indent}w{line}_();\n")).collect()
    }

    /// Every third function has its body in a section of its own.
    fn section(&self, head: &str) -> String {
        let Self { id, .. } = self;
        let (body, step) = match id % 3 {
            0 => (
                format!("    @<Step {id}.@>\n"),
                format!("\n@ Its step.\n\n@<Step {id}.@>=\n{}", self.statements("")),
            ),
            _ => (self.statements("    "), String::new()),
        };
        format!("\n@ About f{id}_.\n\n{head}\n#[inline]\nfn f{id}_() {{\n{body}}}\n{step}")
    }
}

impl Program {
    fn web(&self, module: usize) -> String {
        let file = format!("@(m{module}.rs@>");
        let more = format!("{file}+=\n");
        let [above, methods, below] = [0, 1, 2].map(|part| &self.0[3 * module + part]);
        let mut web = format!("% dialect: rust\n@* Title {module}.\n\n{file}=\nuse m{module};\n");
        web.extend(above.iter().map(|it| it.section(&more)));
        web += &format!("\n@ {more}\nimpl S{module} {{\n    @<Methods@>\n}}\n");
        web += &format!("\n@ @<Methods@>=\nconst N{module}: u8 = 0;\n");
        web.extend(methods.iter().map(|it| it.section("@<Methods@>+=\n")));
        web.extend(below.iter().map(|it| it.section(&more)));
        web
    }

    fn webs(&self) -> [String; 2] {
        [0, 1].map(|module| self.web(module))
    }

    fn files(&self) -> [String; 2] {
        self.webs().map(|web| tangled(&web))
    }

    fn functions(&self) -> impl Iterator<Item = &Function> {
        self.0.iter().flatten()
    }

    /// Every function and line.
    fn numbers(&self) -> BTreeSet<usize> {
        self.functions().flat_map(|it| it.body.iter().chain([&it.id])).copied().collect()
    }
}

struct Author {
    rng: Rng,
    numbers: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Line(usize),
    Added,
    Deleted(usize),
    Moved(usize),
}

impl Author {
    fn number(&mut self) -> usize {
        self.numbers += 1;
        self.numbers
    }

    fn function(&mut self) -> Function {
        let body = (0..self.rng.usize(1..4)).map(|_| self.number()).collect();
        Function { id: self.number(), body }
    }

    fn program(&mut self) -> Program {
        Program([(); 6].map(|()| (0..self.rng.usize(1..4)).map(|_| self.function()).collect()))
    }

    fn put(&mut self, program: &mut Program, function: Function) {
        let list = &mut program.0[self.rng.usize(..6)];
        list.insert(self.rng.usize(..=list.len()), function);
    }

    fn change(&mut self, program: &mut Program) -> Change {
        let list = &mut program.0[self.rng.usize(..6)];
        let Some(at) = self.rng.choice(0..list.len()).filter(|_| self.rng.usize(..6) > 0) else {
            let function = self.function();
            self.put(program, function);
            return Change::Added;
        };
        let (id, line) = (list[at].id, self.rng.usize(..list[at].body.len()));
        match self.rng.usize(..6) {
            0 => list[at].body[line] = self.number(),
            1 => list[at].body.insert(line, self.number()),
            2 if list[at].body.len() > 1 => drop(list[at].body.remove(line)),
            2 | 3 => return Change::Deleted(list.remove(at).id),
            _ => {
                let function = list.remove(at);
                self.put(program, function);
                return Change::Moved(id);
            }
        }
        Change::Line(id)
    }

    fn changed(&mut self, base: &Program, count: usize) -> (Program, Vec<Change>) {
        let mut program = base.clone();
        let changes = (0..count).map(|_| self.change(&mut program)).collect();
        (program, changes)
    }
}

/// The new webs and the warnings, or the reasons for a refusal.
fn merged(
    base: &Program,
    webs: &Program,
    files: &Program,
) -> Result<([String; 2], String), String> {
    let (reader, names) = (Reader::default(), ["m0.web", "m1.web"]);
    let (written, texts, saved) = (base.files(), webs.webs(), files.files());
    let webs = [0, 1].map(|i| reader.read_text(names[i], &texts[i]));
    let jobs = [0, 1].map(|i| {
        let edit = Edit { text: saved[i].clone().into(), written: vec![written[i].clone().into()] };
        let edits = (saved[i] != written[i]).then(|| (format!("m{i}.rs").into(), edit));
        Job { web: &webs[i], reader: &reader, edits: edits.into_iter().collect() }
    });
    let said = |all: &[webware_tangle::Diagnostic]| all.iter().map(|it| it.render(false)).collect();
    let load = |path: &Path| Ok(texts[usize::from(path == names[1])].clone().into());
    let mut done = merge(&jobs, load).map_err(|errors| said(&errors))?;
    let new = [0, 1].map(|i| match done.texts.remove(Path::new(names[i])) {
        Some(bytes) => String::from_utf8(bytes).unwrap(),
        None => texts[i].clone(),
    });
    Ok((new, said(&done.warnings)))
}

/// The number in a line such as `fn f12_() {`, if the line begins with `prefix`.
fn number(line: &str, prefix: &str) -> Option<usize> {
    line.trim().strip_prefix(prefix)?.split_once('_')?.0.parse().ok()
}

/// Each function of some webs, and the one that the prose above it is about.
fn subjects(webs: &[String]) -> Vec<(usize, Option<usize>)> {
    let (mut subject, mut found) = (None, Vec::new());
    for line in webs.iter().flat_map(|web| web.lines()) {
        if line.starts_with("@ ") || line.starts_with("@*") {
            subject = number(line, "@ About f");
        }
        found.extend(number(line, "fn f").map(|id| (id, subject)));
    }
    found
}

fn prose(webs: &[String]) -> BTreeSet<usize> {
    webs.iter().flat_map(|web| web.lines()).filter_map(|line| number(line, "@ About f")).collect()
}

#[test]
fn every_function_of_an_edited_file_stays_under_its_own_prose() {
    for seed in 0..cases(150) {
        let mut author = Author { rng: Rng::with_seed(seed), numbers: 0 };
        let base = author.program();
        let (edited, _) = author.changed(&base, 1 + seed as usize % 4);
        let (webs, said) = merged(&base, &base, &edited)
            .unwrap_or_else(|why| panic!("{seed}:\n{base}\n{edited}\n{why}"));
        let report = format!("{seed}:\n{base}\n{edited}\n{said}\n{}", webs.concat());
        assert_eq!(webs.each_ref().map(|web| tangled(web)), edited.files(), "{report}");
        assert_eq!(prose(&webs), prose(&base.webs()), "{report}");
        assert_eq!(subjects(&webs).len(), edited.functions().count(), "{report}");
        for (id, subject) in subjects(&webs) {
            let is_right = subject == Some(id).filter(|id| base.numbers().contains(id));
            let is_new_and_warned_of =
                !base.numbers().contains(&id) && said.contains(&format!("`f{id}_`"));
            assert!(is_right || is_new_and_warned_of, "f{id}_ in {report}");
        }
    }
}

#[test]
fn every_edit_of_either_side_is_present_or_the_merge_is_refused() {
    let (count, mut refused, mut agreed) = (cases(300), 0, 0);
    for seed in 0..count {
        let mut author = Author { rng: Rng::with_seed(seed), numbers: 0 };
        let base = author.program();
        let (ours, our_changes) = author.changed(&base, 1 + seed as usize % 3);
        let (theirs, their_changes) = author.changed(&base, 1 + seed as usize / 3 % 3);
        // A file that came out the same on both sides is no edit, even if one side deleted what the
        // other moved away.
        let [was, ours_is, theirs_is] = [&base, &ours, &theirs].map(Program::files);
        if (0..2).any(|i| ours_is[i] == theirs_is[i] && ours_is[i] != was[i]) {
            agreed += 1;
            continue;
        }
        let (webs, said) = match merged(&base, &ours, &theirs) {
            Ok(done) => done,
            Err(why) => {
                let why = format!("{seed}:\n{base}\n{ours}\n{theirs}\n{why}");

                let is_small = |change: &Change| matches!(change, Change::Line(_) | Change::Added);
                let all_small = our_changes.iter().chain(&their_changes).all(is_small);
                let meet =
                    our_changes.iter().any(|it| *it != Change::Added && their_changes.contains(it));
                assert!(meet || !all_small, "{why}");
                refused += 1;
                continue;
            }
        };
        let report = format!("{seed}:\n{base}\n{ours}\n{theirs}\n{said}\n{}", webs.concat());
        let (was, sides) = (base.numbers(), [ours.numbers(), theirs.numbers()]);
        let is_deleted =
            |it: &usize| was.contains(it) && sides.iter().any(|side| !side.contains(it));
        let expected: Vec<_> =
            sides[0].union(&sides[1]).copied().filter(|it| !is_deleted(it)).collect();
        let (mut found, mut holder) = (Vec::new(), None);
        for line in webs.iter().map(|web| tangled(web)).collect::<String>().lines() {
            holder = number(line, "fn f").or(holder);
            found.extend(number(line, "fn f").or(number(line, "w")));
            let holds = |it: &Function| {
                Some(it.id) == holder && number(line, "w").is_none_or(|w| it.body.contains(&w))
            };
            assert!(
                holder.is_none() || ours.functions().chain(theirs.functions()).any(holds),
                "{line} in {report}"
            );
        }
        found.sort();
        assert_eq!(found, expected, "{report}");
        assert_eq!(prose(&webs), prose(&ours.webs()), "{report}");
        for (id, subject) in subjects(&webs) {
            assert!(
                subject.is_none_or(|it| it == id) || said.contains(&format!("`f{id}_`")),
                "f{id}_ in {report}"
            );
        }
    }
    assert!(refused < count / 4, "{refused} of {count} merges were refused");
    assert!(agreed < count / 50, "{agreed} of {count} merges were not tried");
    println!("{refused} of {count} merges were refused");
}
