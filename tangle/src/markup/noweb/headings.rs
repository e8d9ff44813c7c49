// Tangled from web/tangle/markup/noweb/headings.web.

use crate::model::{Level, Section};

/// The place of a heading's command in `COMMANDS`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank(u8);

const COMMANDS: [&[u8]; 5] = [b"part", b"chapter", b"section", b"subsection", b"subsubsection"];
const EXAMPLES: [&str; 6] = ["verbatim", "Verbatim", "lstlisting", "minted", "comment", "alltt"];

#[derive(Default)]
pub(super) struct Headings {
    in_example: bool,
}

impl Headings {
    /// The rank of the heading that opens `line`. It is shown every line of prose, in order.
    pub(super) fn of(&mut self, line: &[u8]) -> Option<Rank> {
        let command = line.trim_ascii_start().strip_prefix(b"\\")?;
        let letters = command.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        let (word, rest) = command.split_at(letters);
        let opens = |name: &&str| rest.get(1..).is_some_and(|it| it.starts_with(name.as_bytes()));
        if matches!(word, b"begin" | b"end") && EXAMPLES.iter().any(opens) {
            self.in_example = word == b"begin" && !rest.windows(5).any(|it| it == br"\end{");
        }
        let has_parameter = rest.windows(2).any(|it| it[0] == b'#' && it[1].is_ascii_digit());
        let rank = COMMANDS.iter().position(|&known| known == word)?;
        (!self.in_example && !has_parameter).then_some(Rank(rank as u8))
    }
}

pub(super) fn assign_levels(sections: &mut [Section], ranks: &[Option<Rank>]) {
    let top = ranks.iter().flatten().filter(|rank| rank.0 > 0).min().map_or(1, |rank| rank.0);
    for (section, rank) in sections.iter_mut().zip(ranks) {
        section.level = rank.map(|Rank(rank)| match rank.checked_sub(top) {
            None => Level::Part,
            Some(0) => Level::Chapter,
            Some(depth) => Level::Sub(depth),
        });
    }
}
