// Tangled from web/tangle/write/pascal/halves.web.

use std::thread;

use super::atoms::{Gatherer, ready_atoms};
use super::expand::Expander;
use super::macros::Compiled;
use super::write::{LastLine, Ready, Style, Writer};
use crate::model::{SectionNumber, Web};
use crate::source::{Findings, limits};

/// The number of items below which a thread costs more than it saves.
const WORTH_A_THREAD: usize = 20_000;

struct Half {
    writer: Writer,
    seams: Vec<(SectionNumber, LastLine)>,
    steps_left: usize,
}

fn second_half(
    web: &Web,
    compiled: &Compiled,
    program: &[SectionNumber],
    ready: &[Ready],
) -> Option<Half> {
    let (mut findings, mut seams) = (Findings::default(), Vec::new());
    let mut writer = Writer::new(Style::Packed, web.source.text.len() / 4);
    let mut expander = Expander::new(web, compiled, program, &mut findings, false);
    Gatherer::new(&mut expander, &mut writer, ready).write_until(&mut |section, writer| {
        seams.push((section, writer.last_line()));
        false
    });
    let steps_left = expander.steps_left;
    findings.is_empty().then_some(Half { writer, seams, steps_left })
}

pub(super) fn write(web: &Web, compiled: &Compiled, findings: &mut Findings) -> Vec<u8> {
    let (program, ready) = (&compiled.program, ready_atoms(compiled));
    let is_early = |section: &SectionNumber| {
        (compiled.sections[section.index()].start as usize) < compiled.items.len() * 3 / 5
    };
    let later = &program[program.partition_point(is_early)..];
    let mut writer = Writer::new(Style::Packed, web.source.text.len() * 2 / 5);
    let mut expander = Expander::new(web, compiled, program, findings, false);
    thread::scope(|scope| {
        let work = || second_half(web, compiled, later, &ready);
        let is_worth_it = compiled.items.len() > WORTH_A_THREAD && !later.is_empty();
        let mut thread =
            is_worth_it.then(|| thread::Builder::new().spawn_scoped(scope, work).ok()).flatten();
        let (mut half, mut joint) = (None, None);
        Gatherer::new(&mut expander, &mut writer, &ready).write_until(&mut |section, writer| {
            if let Some(thread) = thread.take_if(|_| section >= later[0]) {
                half = thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
            let seams = half.as_ref().map_or(&[][..], |half: &Half| &half.seams);
            let seam =
                seams.binary_search_by_key(&section, |seam| seam.0).ok().map(|at| &seams[at].1);
            joint =
                seam.filter(|theirs| theirs.state == writer.last_line().state).map(|it| it.start);
            joint.is_some()
        });
        if let Some((half, start)) = half.zip(joint) {
            let has_steps =
                expander.steps_left + half.steps_left >= limits::steps(web.source.text.len());
            if has_steps && writer.len() + half.writer.len() <= limits::OUTPUT_BYTES {
                writer.splice(&half.writer, start);
            } else {
                Gatherer::new(&mut expander, &mut writer, &ready).write_until(&mut |_, _| false);
            }
        }
    });
    writer.finish().0
}

#[cfg(test)]
mod tests {
    use super::super::macros::compile;
    use super::*;

    #[test]
    fn the_halves_and_the_fast_lane_change_no_byte() {
        let sums = "a[2]:=b.c*3+one*two-d div 4;e:=-f+1e2-two e;g(1..5,6.7,\"xy\")";
        for (statement, [open, close]) in
            [(sums, ["", ""]), ("abc", ["", ""]), (sums, ["@{", "@}"])]
        {
            let code = |n: usize| {
                format!(
                    "@ @p {}\n",
                    format!("{statement} x ").repeat(n % 7 + 400 / statement.len())
                )
            };
            let sections = |count| (0..count).map(code).collect::<String>();
            let (part, macros) = (sections(40), "@ @d one=1 @d two==2");
            let text = format!("{macros} @p {open}\n{part}{part}@ @p {close}\n{part}");
            let web = crate::Reader::default().read_text("a.web", text);
            let findings = &mut Findings::default();
            let options = Default::default();
            let compiled = compile(&web, &options, findings);
            assert!(compiled.items.len() > WORTH_A_THREAD);
            let mut whole = Writer::new(Style::Packed, 0);
            let mut expander = Expander::new(&web, &compiled, &compiled.program, findings, false);
            Gatherer::new(&mut expander, &mut whole, &[]).write_until(&mut |_, _| false);
            assert!(write(&web, &compiled, findings) == whole.finish().0 && findings.is_empty());
        }
    }
}
