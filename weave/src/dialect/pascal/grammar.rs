// Tangled from web/weave/dialect/pascal/grammar.web.
use crate::dialect::chain::{self, Chain};
use crate::layout::{Item, Spacing};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Category {
    /// Something that looks right both in and out of a formula, such as an identifier.
    Simple,
    /// Something that must be within a formula.
    Math,
    /// A number's `e`, in want of its digits.
    Exponent,
    Name,
    Open,
    /// A closing bracket, or `end`.
    Close,
    Colon,
    Semi,
    /// A semicolon or a comment that is known to end a statement.
    Ending,
    Statement,
    /// A label or a word such as `goto`, which leads into a statement.
    Intro,
    /// The first word of a clause, such as `while`.
    Opener,
    /// The last word of a clause, such as `do`.
    Closer,
    Clause,
    /// Stands unseen before the clause of an `if`.
    If,
    Else,
    /// Stands unseen before the clause of a `case`.
    Case,
    /// A `case` or `record` with the statements gathered so far.
    Cases,
    Record,
    /// A `begin` with the statements gathered so far.
    Block,
    Procedure,
    Variables,
    /// What lies past the last scrap.
    Nothing,
}

#[derive(Clone, Copy)]
pub(super) struct Scrap {
    pub(super) category: Category,
    pub(super) layout: Chain,
}

#[derive(Clone, Copy)]
pub(super) enum Mark<'w> {
    Item(Item<'w>),
    Cancel,
    /// Cancels the blanks that follow as well.
    CancelAll,
}

pub(super) type Chains<'w> = chain::Chains<Mark<'w>>;

static MARKS: [Mark; 256] = {
    let (mut marks, mut step) = ([Mark::Cancel; 256], 0);
    while step < 256 {
        marks[step] = mark_of(step as u8);
        step += 1;
    }
    marks
};

const fn mark_of(step: u8) -> Mark<'static> {
    Mark::Item(match step {
        b'x' => return Mark::Cancel,
        b'$' => Item::Math,
        b' ' => Item::Space(b" "),
        b',' => Item::ThinSpace,
        b'{' => Item::GroupOpen(Spacing::Prefix),
        b'}' => Item::GroupClose,
        b'/' => Item::Line,
        b'~' => Item::BreakSpace,
        b'>' => Item::Indent,
        b'<' => Item::Outdent,
        b'^' => Item::Backup,
        digit => Item::OptionalBreak(digit.wrapping_sub(b'0')),
    })
}

impl<'w> Chains<'w> {
    /// Builds the layout that `pattern` describes. `next` supplies each `_`.
    #[inline(always)]
    pub(super) fn fill(
        &mut self,
        pattern: &str,
        mut next: impl FnMut(&mut Self) -> Chain,
    ) -> Chain {
        let mut chain = Chain::default();
        for step in pattern.bytes() {
            match step {
                b'_' => {
                    let part = next(self);
                    self.join(&mut chain, part);
                }
                b'.' => _ = next(self),
                _ => self.add(&mut chain, MARKS[usize::from(step)]),
            }
        }
        chain
    }

    /// Joins the scraps of `row` into one layout.
    pub(super) fn reduce(&mut self, row: &mut [Scrap]) -> Chain {
        let (mut behind, mut cursor) = (0, 0);
        while cursor < row.len() {
            let category =
                |n| row.get(cursor + n).map_or(Category::Nothing, |s: &Scrap| s.category);
            let step = match rule_for(std::array::from_fn(category)) {
                None => 1,
                Some(rule) => {
                    let mut end = cursor + rule.skip;
                    let layout = self.fill(rule.pattern, |_| {
                        end += 1;
                        row[end - 1].layout
                    });
                    let (category, context) = (rule.result, row[cursor]);
                    cursor = end - 1 - rule.skip;
                    row[cursor] = context;
                    row[end - 1] = Scrap { category, layout };
                    rule.step
                }
            };
            if step > 0 {
                row[behind] = row[cursor];
                (behind, cursor) = (behind + 1, cursor + 1);
            }
            for _ in 0..behind.min(step.min(0).unsigned_abs()) {
                (behind, cursor) = (behind - 1, cursor - 1);
                row[cursor] = row[behind];
            }
        }
        self.side_by_side(&row[..behind])
    }

    fn side_by_side(&mut self, row: &[Scrap]) -> Chain {
        let mut whole = Chain::default();
        for (position, scrap) in row.iter().enumerate() {
            let pattern = match scrap.category {
                Category::Math => " $_$",
                _ => " _",
            };
            let part = self.fill(&pattern[usize::from(position == 0)..], |_| scrap.layout);
            self.join(&mut whole, part);
        }
        whole
    }

    pub(super) fn settle(&self, chain: Chain, mut inline: bool) -> Vec<Item<'w>> {
        let mut items = Vec::with_capacity(self.next_link() as usize);
        let mut pending = Pending::Nothing;
        for mark in self.walk(chain) {
            if let (Pending::Nothing, Mark::Item(item)) = (pending, &mark)
                && !concerns_lines(item)
            {
                items.push(*item);
                continue;
            }
            let absorbs_blanks = matches!(pending, Pending::Break { .. } | Pending::CancelAll);
            let cancels = matches!(pending, Pending::Cancel | Pending::CancelAll);
            let item = match mark {
                Mark::Cancel => {
                    pending = Pending::Cancel;
                    continue;
                }
                Mark::CancelAll => {
                    pending = Pending::CancelAll;
                    continue;
                }
                Mark::Item(item @ (Item::CodeOpen | Item::CodeClose)) => {
                    inline = item == Item::CodeOpen;
                    items.push(item);
                    continue;
                }
                Mark::Item(Item::BreakSpace | Item::Line | Item::BlankLine | Item::Backup)
                    if cancels =>
                {
                    continue;
                }
                Mark::Item(item @ (Item::BreakSpace | Item::Line | Item::BlankLine)) => {
                    let strength = usize::from(item != Item::BreakSpace)
                        + usize::from(item == Item::BlankLine);
                    match &mut pending {
                        Pending::Break { strength: held, .. } => *held = strength.max(*held),
                        _ => pending = Pending::Break { strength, inline },
                    }
                    continue;
                }
                Mark::Item(Item::Space(_)) if absorbs_blanks => continue,
                Mark::Item(Item::Prose(text)) if absorbs_blanks => {
                    match text.iter().position(|byte| !b" \n".contains(byte)) {
                        Some(start) => Item::Prose(&text[start..]),
                        None => continue,
                    }
                }
                Mark::Item(item) => item,
            };
            match std::mem::replace(&mut pending, Pending::Nothing) {
                Pending::Break { inline: true, .. } if inline => items.push(Item::Space(b" ")),
                Pending::Break { inline: true, .. } => {}
                Pending::Break { strength, .. } => items.push(BREAKS[strength]),
                _ => {}
            }
            match item {
                Item::Indent | Item::Outdent | Item::Backup | Item::OptionalBreak(_) if inline => {}
                _ => items.push(item),
            }
        }
        if let (Pending::Break { strength, .. }, false) = (pending, inline) {
            items.push(BREAKS[strength]);
        }
        items
    }
}

struct Rule {
    skip: usize,
    pattern: &'static str,
    result: Category,
    step: isize,
}

fn rule_for(ahead: [Category; 4]) -> Option<Rule> {
    use Category::*;
    let (skip, pattern, result, step) = match ahead {
        [Simple, Simple, ..] => (0, "__", Simple, -2),
        [Simple, Math, ..] | [Math, Math | Simple, ..] => (0, "__", Math, -1),
        [Exponent, Math, Simple, next] if next != Simple => (0, "___}", Math, -1),
        [Exponent, Simple, next, _] if next != Simple => (0, "__}", Math, -1),
        [Open, Close, ..] => (0, "_,_", Math, -1),
        [Open, Simple, ..] => (1, "_", Math, 0),
        [Open, Math, Close, _] => (0, "___", Math, -1),
        [Open, Math, Colon, _] => (1, "__", Math, 0),
        [Open, Math, Semi, _] => (1, "__,5", Math, 0),
        [Open, Procedure | Variables, Intro, _] => (1, "{x_}.", Math, 0),
        [Open, Math, Procedure | Variables, Intro] => (1, "_{x_}.", Math, 0),
        [Open, Statement, Close, _] => (0, "_$x_x$_", Math, -1),
        [Open, Cases, Close, _] => (0, "_$x_x<$_", Math, -1),
        [Open, Math, Cases, Close] => (0, "__$x_x<$_", Math, -1),
        [Semi, ..] => (0, "_", Ending, -3),
        [Ending, ..] | [Simple, Close, ..] => (0, "_", Statement, -2),
        [Simple, Ending, ..] => (0, "__", Statement, -2),
        [Simple, Colon, ..] => (0, "/^__", Intro, -3),
        [Math, Close, ..] => (0, "$_$", Statement, -2),
        [Math, Ending, ..] => (0, "$_$_", Statement, -2),
        [Math, Colon, ..] => (0, "/^$_$_", Intro, -3),
        [Math, Statement, ..] => (0, "$_$>~_x</", Statement, -2),
        [Intro, Statement, ..] => (0, "_ 7x_", Statement, -2),
        [Statement, Statement, ..] => (0, "_~_", Statement, -2),
        [Simple, Name, ..] => (0, "__", Name, 0),
        [Name, Ending | Semi, ..] => (0, "__/", Statement, -2),
        [Name, ..] => (0, "_", Simple, -2),
        [Opener, Simple, ..] => (1, "_", Math, 0),
        [Opener, Math, Colon, _] => (1, "__", Math, 0),
        [Opener, Math, Closer, _] => (0, "_ $_$ >_", Clause, -2),
        [Opener, Closer, ..] => (0, "_ >_", Clause, -2),
        [Clause, Statement, ..] => (0, "_~_x</", Statement, -2),
        [If, Clause, Statement, Else] => (0, "__~__ x", Clause, -2),
        [If, Clause, Statement, _] => (0, "__~_x</", Statement, -2),
        [Else, ..] => (0, "_", Intro, -3),
        [Block, Statement, ..] => (0, "_~_", Block, -1),
        [Block, Close, Ending | Statement, _] => (0, "___", Statement, -2),
        [Case, Clause, ..] => (0, "__", Cases, 0),
        [Cases, Statement, ..] => (0, "_/_", Cases, 0),
        [Cases, Case, Clause, _] => (0, "_<__", Cases, 0),
        [Cases, Close, Ending, _] => (0, "_x<__", Statement, -2),
        [Record, Intro, Case, _] => (0, "__ x_", Case, -2),
        [Record, ..] => (0, ">_x", Cases, 0),
        [Procedure, Statement, ..] => (0, "_~_", Procedure, -2),
        [Procedure, Block, Close, Ending] => (0, "_x<___", Statement, -2),
        [Variables, Simple, Colon, _] => (1, "__", Intro, 1),
        [Variables, Math, Colon, _] => (1, "$_$_", Intro, 1),
        [Variables, Statement, ..] => (0, "_~_", Variables, -2),
        [Variables, Block, ..] => (0, "_", Statement, -2),
        _ => return None,
    };
    Some(Rule { skip, pattern, result, step })
}

#[derive(Clone, Copy)]
enum Pending {
    Nothing,
    Break { strength: usize, inline: bool },
    Cancel,
    CancelAll,
}

const BREAKS: [Item; 3] = [Item::BreakSpace, Item::Line, Item::BlankLine];

fn concerns_lines(item: &Item) -> bool {
    use Item::*;
    matches!(
        item,
        CodeOpen
            | CodeClose
            | Indent
            | Outdent
            | Backup
            | OptionalBreak(_)
            | BreakSpace
            | Line
            | BlankLine
    )
}
