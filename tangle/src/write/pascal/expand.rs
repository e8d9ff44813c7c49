// Tangled from web/tangle/write/pascal/expand.web.

use std::ops::Range;

use super::macros::{Compiled, Item, Op};
use super::symbols::{Meaning, Symbol};
use crate::markup::graph::{self, Edge};
use crate::model::{NameId, SectionNumber, Small, Web};
use crate::source::limits::{self, Excess};
use crate::source::{Findings, Span};

struct Frame<'a> {
    rest: Range<u32>,
    role: Role<'a>,
    /// The macro frame that holds the argument for a `#` in this text.
    scope: usize,
    /// The latest of the calls that led here, if they are being recorded.
    call: Option<u32>,
}

enum Role<'a> {
    Section { name: Option<NameId>, current: Option<SectionNumber>, later: &'a [SectionNumber] },
    Macro { symbol: Symbol, argument: Range<u32>, outer_scope: usize },
    Argument,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Section(SectionNumber),
    Macro(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Call {
    pub(super) step: Step,
    pub(super) outer: Option<u32>,
}

fn record(calls: &mut Option<Vec<Call>>, step: Step, outer: Option<u32>) -> Option<u32> {
    let calls = calls.as_mut()?;
    calls.push(Call { step, outer });
    Some(calls.len() as u32 - 1)
}

pub(super) fn word_at(text: &[u8], at: u32) -> Span {
    let word = text[at as usize..]
        .iter()
        .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    Span { start: at, end: at + word.count().max(1) as u32 }
}

pub(super) struct Expander<'a> {
    pub(super) web: &'a Web,
    pub(super) compiled: &'a Compiled<'a>,
    findings: &'a mut Findings,
    stack: Vec<Frame<'a>>,
    active_names: Vec<bool>,
    active_macros: Vec<u32>,
    /// Macros that have been reported as endless, and are now skipped.
    barred: Vec<bool>,
    cycles: Option<Vec<Vec<Edge>>>,
    pub(super) steps_left: usize,
    pub(super) calls: Option<Vec<Call>>,
}

impl<'a> Expander<'a> {
    pub(super) fn new(
        web: &'a Web,
        compiled: &'a Compiled,
        program: &'a [SectionNumber],
        findings: &'a mut Findings,
        records_calls: bool,
    ) -> Self {
        let role = Role::Section { name: None, current: None, later: program };
        let symbols = compiled.symbols.entries.len();
        Self {
            web,
            compiled,
            findings,
            stack: vec![Frame { rest: 0..0, role, scope: 0, call: None }],
            active_names: vec![false; web.names.len()],
            active_macros: vec![0; symbols],
            barred: vec![false; symbols],
            cycles: None,
            steps_left: limits::steps(web.source.text.len()),
            calls: records_calls.then(Vec::new),
        }
    }

    #[inline]
    pub(super) fn next(&mut self, mut short_cut: impl FnMut(&[Item]) -> usize) -> Option<Item> {
        loop {
            let rest = &mut self.stack.last_mut()?.rest;
            let items = &self.compiled.items[rest.start as usize..rest.end as usize];
            let done = short_cut(items);
            let Some(&item) = items.get(done) else {
                self.steps_left = self.steps_left.saturating_sub(done);
                rest.start = rest.end;
                match self.finish_text() {
                    Some(mark) => return Some(mark),
                    None => continue,
                }
            };
            rest.start += done as u32 + 1;
            self.spend(done + 1, item.at)?;
            match item.op {
                Op::Symbol(symbol)
                    if let Meaning::Macro { body, brackets } =
                        &self.compiled.symbols[symbol].meaning =>
                {
                    self.enter_macro(symbol, body.clone(), *brackets, item.at);
                }
                Op::Use(name) => self.enter_name(name, item.at),
                Op::Parameter => self.enter_argument(item.at),
                _ => return Some(item),
            }
        }
    }

    fn finish_text(&mut self) -> Option<Item> {
        let frame = self.stack.last_mut()?;
        let Role::Section { current, later, .. } = &mut frame.role else {
            return self.pop();
        };
        let at = |section| self.web.section(section).span.start;
        if let Some(section) = current.take() {
            return Some(Item::new(Op::End(Small::new(section.index())), at(section)));
        }
        let Some(&section) = later.split_off_first() else {
            return self.pop();
        };
        *current = Some(section);
        frame.rest = self.compiled.sections[section.index()].clone();
        frame.call = record(&mut self.calls, Step::Section(section), None);
        let item = Item::new(Op::Begin(Small::new(section.index())), at(section));
        self.spend(1, item.at).map(|()| item)
    }

    fn pop(&mut self) -> Option<Item> {
        match self.stack.pop()?.role {
            Role::Section { name: Some(name), .. } => self.active_names[name.index()] = false,
            Role::Macro { symbol, .. } => self.active_macros[symbol.index()] -= 1,
            _ => {}
        }
        None
    }

    pub(super) fn call(&self) -> Option<u32> {
        self.stack.last()?.call
    }

    /// Whether nothing is being expanded but the program itself.
    pub(super) fn is_at_top(&self) -> bool {
        self.stack.len() == 1
    }

    fn enter_name(&mut self, name: NameId, at: u32) {
        if !std::mem::replace(&mut self.active_names[name.index()], true) {
            let role = Role::Section {
                name: Some(name),
                current: None,
                later: &self.web.name(name).definitions,
            };
            self.push(Frame { rest: 0..0, role, scope: 0, call: None }, at);
        }
    }

    fn enter_argument(&mut self, at: u32) {
        let holder = &self.stack[self.stack[self.stack.len() - 1].scope];
        if let Role::Macro { argument, outer_scope, .. } = &holder.role {
            self.push(
                Frame {
                    rest: argument.clone(),
                    role: Role::Argument,
                    scope: *outer_scope,
                    call: holder.call,
                },
                at,
            );
        }
    }

    fn enter_macro(
        &mut self,
        symbol: Symbol,
        body: Range<u32>,
        brackets: Option<[u8; 2]>,
        at: u32,
    ) {
        let outer = self.call();
        let call = record(&mut self.calls, Step::Macro(at), outer);
        let Some(argument) = brackets.map_or(Some(0..0), |brackets| self.argument(brackets, at))
        else {
            return;
        };
        if self.barred[symbol.index()]
            || self.active_macros[symbol.index()] == SUSPICIOUS && self.bar_if_endless(symbol)
        {
            return;
        }
        let Some(outer_scope) = self.stack.last().map(|frame| frame.scope) else {
            return;
        };
        self.active_macros[symbol.index()] += 1;
        let role = Role::Macro { symbol, argument, outer_scope };
        self.push(Frame { rest: body, role, scope: self.stack.len(), call }, at);
    }

    fn argument(&mut self, [open, close]: [u8; 2], at: u32) -> Option<Range<u32>> {
        let is_spent = |frame: &Frame| {
            frame.rest.is_empty() && !matches!(frame.role, Role::Section { later: [_, ..], .. })
        };
        while self.stack.len() > 1 && self.stack.last().is_some_and(is_spent) {
            self.pop();
        }
        let rest = &mut self.stack.last_mut()?.rest;
        let items = &self.compiled.items[rest.start as usize..rest.end as usize];
        if items.first().is_none_or(|first| first.op != Op::Char(open)) {
            self.error(
                at,
                &format!(
                    "this macro needs an argument between `{}` and `{}`",
                    open as char, close as char
                ),
            );
            return None;
        }
        let mut depth = 0_usize;
        let length = items.iter().position(|item| {
            depth = depth + usize::from(item.op == Op::Char(open))
                - usize::from(item.op == Op::Char(close));
            depth == 0
        });
        let argument = length.map(|length| rest.start + 1..rest.start + length as u32);
        match &argument {
            Some(argument) => rest.start = argument.end + 1,
            None => self.error(at, "the argument of this macro is not closed"),
        }
        self.spend(length.unwrap_or(items.len()) / 4, at)?;
        argument
    }

    fn push(&mut self, frame: Frame<'a>, at: u32) {
        self.stack.push(frame);
        if self.stack.len() > limits::DEPTH {
            self.give_up(Excess::Depth, at);
        }
    }

    fn spend(&mut self, steps: usize, at: u32) -> Option<()> {
        let Some(left) = self.steps_left.checked_sub(steps) else {
            self.give_up(Excess::Steps(limits::steps(self.web.source.text.len())), at);
            return None;
        };
        self.steps_left = left;
        Some(())
    }

    #[cold]
    pub(super) fn give_up(&mut self, excess: Excess, at: u32) {
        self.error(at, &excess.message());
        self.stack.clear();
    }

    #[cold]
    pub(super) fn error(&mut self, at: u32, message: &str) {
        let source = &self.web.source;
        self.findings.error(|| source.error(word_at(source.text(), at), message));
    }

    #[cold]
    fn bar_if_endless(&mut self, symbol: Symbol) -> bool {
        let (source, compiled) = (&self.web.source, self.compiled);
        let cycles = self.cycles.get_or_insert_with(|| cycles(compiled, source.text()));
        let Some(cycle) =
            cycles.iter().find(|cycle| cycle.iter().any(|edge| edge.target == symbol.index()))
        else {
            return false;
        };
        let name = |index: usize| source.string(compiled.symbols.entries[index].span).into_owned();
        self.findings.error(|| graph::describe(source, "macro", cycle, name));
        self.barred[symbol.index()] = true;
        while self.active_macros[symbol.index()] > 0 && !self.stack.is_empty() {
            self.pop();
        }
        true
    }
}

const SUSPICIOUS: u32 = 100;

fn cycles(compiled: &Compiled, text: &[u8]) -> Vec<Vec<Edge>> {
    let mentions = |meaning: &Meaning| {
        let Meaning::Macro { body, .. } = meaning else {
            return Vec::new();
        };
        let edge = |item: &Item| match item.op {
            Op::Symbol(symbol) => {
                Some(Edge { target: symbol.index(), span: word_at(text, item.at) })
            }
            _ => None,
        };
        compiled.items[body.start as usize..body.end as usize].iter().filter_map(edge).collect()
    };
    let edges: Vec<_> =
        compiled.symbols.entries.iter().map(|entry| mentions(&entry.meaning)).collect();
    graph::search(&edges, 0..edges.len()).cycles
}
