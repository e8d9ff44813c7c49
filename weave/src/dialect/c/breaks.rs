// Tangled from web/weave/dialect/c/breaks.web.
use std::iter::Peekable;

use super::marks::{Break, Mark};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Position {
    InProse,
    AfterSpace,
    Block,
}

struct Settler<'o, I: Iterator> {
    marks: Peekable<I>,
    out: &'o mut Vec<Mark>,
    position: Position,
}

pub(super) fn settle(marks: impl Iterator<Item = Mark>, position: Position, out: &mut Vec<Mark>) {
    let mut settler = Settler { marks: marks.peekable(), out, position };
    while let Some(mark) = settler.marks.next() {
        match mark {
            Mark::Break(strength) => settler.line_break(strength, 0),
            Mark::Cancel | Mark::CancelAll => settler.cancel(mark == Mark::CancelAll),
            Mark::DoubleIndent => match settler.marks.next_if_eq(&Mark::Break(Break::BlankLine)) {
                Some(_) => settler.line_break(Break::BlankLine, 2),
                None => settler.indent(2),
            },
            Mark::Indent | Mark::Outdent | Mark::MayBreak(_) | Mark::Backup | Mark::FlushLeft
                if settler.position == Position::InProse => {}
            Mark::CodeOpen | Mark::CodeClose => {
                let is_open = mark == Mark::CodeOpen;
                settler.position = if is_open { Position::InProse } else { Position::Block };
                settler.out.push(mark);
            }
            _ => settler.out.push(mark),
        }
    }
}

fn levels_of(mark: Mark) -> isize {
    match mark {
        Mark::Indent => 1,
        Mark::DoubleIndent => 2,
        Mark::Outdent => -1,
        _ => 0,
    }
}

impl<I: Iterator<Item = Mark>> Settler<'_, I> {
    fn line_break(&mut self, mut strength: Break, mut levels: isize) {
        let in_run = |mark: &Mark| {
            matches!(
                mark,
                Mark::Break(_) | Mark::MayBreak(_) | Mark::Space | Mark::Indent | Mark::Outdent
            )
        };
        while let Some(mark) = self.marks.next_if(in_run) {
            levels += levels_of(mark);
            if let Mark::Break(other) = mark {
                strength = strength.max(other);
            }
        }
        match (self.marks.peek(), self.position) {
            (Some(Mark::Cancel | Mark::CancelAll), _) => self.indent(levels),
            (None | Some(Mark::CodeClose), Position::InProse) => {}
            (_, Position::InProse) => self.out.push(Mark::Space),
            (_, Position::AfterSpace) if self.out.iter().all(|&mark| mark == Mark::Fence) => {}
            (_, Position::AfterSpace | Position::Block) => {
                self.indent(levels);
                self.out.push(Mark::Break(strength));
                self.position = Position::Block;
            }
        }
    }

    fn cancel(&mut self, takes_blanks: bool) {
        let in_run = |mark: &Mark| match mark {
            Mark::Break(_) | Mark::MayBreak(_) | Mark::Backup => true,
            Mark::Space => takes_blanks,
            _ => levels_of(*mark) != 0,
        };
        let mut levels = 0;
        while let Some(mark) = self.marks.next_if(in_run) {
            levels += levels_of(mark);
        }
        self.indent(levels);
    }

    fn indent(&mut self, levels: isize) {
        let mark = if levels > 0 { Mark::Indent } else { Mark::Outdent };
        self.out.extend(std::iter::repeat_n(mark, levels.unsigned_abs()));
    }
}
