// Tangled from web/tangle/source/interleave.web.

use super::assemble::Assembler;
use super::change::{Change, changes, mark_replaced, same};
use super::lines::{Line, LineSyntax};

impl Assembler<'_> {
    /// The lines of `web` with its includes and the changes in `file`, if all the changes match.
    pub(crate) fn interleaved(
        &mut self,
        web: &[Line],
        file: &[Line],
        syntax: &mut dyn LineSyntax,
    ) -> Option<Vec<Line>> {
        let file: Vec<_> = self.files.split(file).collect();
        let changes = changes(&file, syntax, &self.files, &mut self.findings);
        let (mut changes, mut ahead) = (&changes[..], Vec::new());
        let (mut whole, mut within) = (Vec::new(), Vec::new());
        self.stack(&mut ahead, web, 0);
        while let Some(&(line, depth)) = ahead.last() {
            if let [change, later @ ..] = changes
                && !line.origin.is_new
                && same(&line, &change.old[0], &self.files)
            {
                mark_replaced(&mut whole, change, syntax, &self.files);
                self.exchange(&mut ahead, change)?;
                changes = later;
                continue;
            }
            ahead.pop();
            within.truncate(depth);
            match self.expand(&line, &mut within, syntax) {
                Some(inner) => self.stack(&mut ahead, &inner, depth + 1),
                None => whole.push(line),
            }
        }
        changes.is_empty().then_some(whole)
    }

    fn exchange(&self, ahead: &mut Vec<(Line, usize)>, change: &Change) -> Option<()> {
        let mut depth = 0;
        for old in change.old {
            (_, depth) = ahead.pop().filter(|(line, _)| same(line, old, &self.files))?;
        }
        ahead.extend(change.new.iter().rev().map(|&(mut line)| {
            line.origin.is_new = true;
            (line, depth)
        }));
        Some(())
    }

    fn stack(&self, ahead: &mut Vec<(Line, usize)>, runs: &[Line], depth: usize) {
        let start = ahead.len();
        ahead.extend(self.files.split(runs).map(|line| (line, depth)));
        ahead[start..].reverse();
    }
}
