// Tangled from web/weave/dialect/c/parser.web.
use super::categories::{Category, Mode};
use super::grammar::{Rule, rule_for};
use super::marks::{Break, CwebOptions, Mark};
use super::signs::Sign;
use super::words::{TYPE, WordId, Words};
use crate::dialect::chain::{Chain, Chains};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Subject(pub(super) u32);

impl Subject {
    pub(super) const NONE: Self = Self(0);
    pub(super) const FORBIDDEN: Self = Self(u32::MAX);

    pub(super) fn or(self, other: Self) -> Self {
        if self == Self::NONE { other } else { self }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Scrap {
    pub(super) layout: Chain,
    pub(super) subject: Subject,
    pub(super) category: Category,
    /// The modes of its two ends. Either both are `Any`, or neither.
    pub(super) modes: [Mode; 2],
    /// Whether it is one word, just as it was read.
    pub(super) is_bare: bool,
}

impl Scrap {
    pub(super) fn new(category: Category, mode: Mode, layout: Chain) -> Self {
        Self { layout, subject: Subject::NONE, category, modes: [mode; 2], is_bare: false }
    }
}

pub(super) struct Parser<'w> {
    pub(super) words: Words<'w>,
    pub(super) options: CwebOptions,
    pub(super) chains: Chains<Mark>,
    pub(super) row: Vec<Scrap>,
    /// The words that have been found to be defined.
    pub(super) defined: Vec<WordId>,
    /// Counts the parses.
    serial: u32,
    /// The scraps from here on have not heard of this parse's new types.
    informed: usize,
}

impl Parser<'_> {
    pub(super) fn new(options: CwebOptions) -> Self {
        let (words, row, defined) = Default::default();
        let chains = Chains::with_capacity(1024, Mark::Fence);
        Self { words, options, chains, row, defined, serial: 0, informed: 0 }
    }
}

impl<'w> Parser<'w> {
    /// Takes the scraps from `base` on off the row, and joins them into one.
    pub(super) fn reduce(&mut self, base: usize) -> Scrap {
        let (mut row, mut behind, mut cursor) = (std::mem::take(&mut self.row), base, base);
        let end = row.len();
        row.extend([Scrap::new(Category::Nothing, Mode::Any, Chain::default()); 4]);
        (self.serial, self.informed) = (self.serial + 1, usize::MAX);
        while cursor < end {
            while self.informed < cursor + 4 {
                let scrap = &mut row[self.informed.max(cursor)];
                if scrap.is_bare
                    && scrap.category == Category::Expression
                    && let Some((Mark::Identifier(_), word)) = self.mark_at(scrap.subject)
                    && self.words[word].typed_in == self.serial
                {
                    self.promote(scrap, word);
                }
                self.informed = self.informed.max(cursor) + 1;
            }
            let ahead = &row[cursor..cursor + 4];
            let step = match rule_for(std::array::from_fn(|n| ahead[n].category), &self.options) {
                None => 1,
                Some(rule) => {
                    cursor = self.apply(&rule, &mut row, cursor);
                    rule.step
                }
            };
            for _ in 0..step {
                row[behind] = row[cursor];
                (behind, cursor) = (behind + 1, cursor + 1);
            }
            for _ in 0..(-step).min((behind - base) as isize) {
                (behind, cursor) = (behind - 1, cursor - 1);
                row[cursor] = row[behind];
            }
        }
        let whole = self.side_by_side(&row[base..behind]);
        row.truncate(base);
        self.row = row;
        whole
    }

    /// Returns where the cursor's scrap is afterwards.
    #[inline(always)]
    fn apply(&mut self, rule: &Rule, row: &mut [Scrap], cursor: usize) -> usize {
        let start = cursor + rule.skip;
        if rule.pattern.is_empty() {
            row[start].category = rule.result;
            return cursor;
        }
        let (scrap, end) = self.fill(rule, row, start, cursor + 4);
        row[end - 1] = scrap;
        for back in 1..=rule.skip {
            row[end - 1 - back] = row[start - back];
        }
        end - 1 - rule.skip
    }

    fn side_by_side(&mut self, row: &[Scrap]) -> Scrap {
        let mut whole = Scrap::new(Category::Inert, Mode::Any, Chain::default());
        for (position, scrap) in row.iter().enumerate() {
            if position > 0 {
                self.chains.add(&mut whole.layout, Mark::Space);
            }
            if scrap.modes[0] == Mode::Math {
                self.chains.add(&mut whole.layout, Mark::Dollar);
            }
            self.chains.join(&mut whole.layout, scrap.layout);
            if scrap.modes[1] == Mode::Math {
                self.chains.add(&mut whole.layout, Mark::Dollar);
            }
            whole.subject = whole.subject.or(scrap.subject);
        }
        whole
    }

    /// Makes one scrap of those from `next` on, and returns the position after them.
    #[inline(always)]
    fn fill(
        &mut self,
        rule: &Rule,
        row: &mut [Scrap],
        mut next: usize,
        horizon: usize,
    ) -> (Scrap, usize) {
        let mut new = Scrap::new(rule.result, Mode::Any, Chain::default());
        for action in rule.pattern.bytes() {
            if action == b'_' {
                let part = row[next];
                self.enter(&mut new, part.modes);
                self.chains.join(&mut new.layout, part.layout);
                new.subject = new.subject.or(part.subject);
                next += 1;
                continue;
            }
            match MARKS[usize::from(action)] {
                Some((mark, mode)) => self.append(&mut new, mark, mode),
                None => next += self.act(action, &mut new, &mut row[next..horizon]),
            }
        }
        if rule.pattern.starts_with('i') {
            new.subject = Subject::NONE;
        }
        (new, next)
    }

    #[inline(always)]
    fn enter(&mut self, new: &mut Scrap, modes: [Mode; 2]) {
        match (new.modes[1], modes[0]) {
            (_, Mode::Any) => return,
            (Mode::Any, first) => new.modes[0] = first,
            (Mode::Math, Mode::Text) => self.chains.add(&mut new.layout, Mark::LeaveMath),
            (Mode::Text, Mode::Math) => self.chains.add(&mut new.layout, Mark::EnterMath),
            (Mode::Math, Mode::Math) | (Mode::Text, Mode::Text) => {}
        }
        new.modes[1] = modes[1];
    }

    #[inline(always)]
    fn append(&mut self, new: &mut Scrap, mark: Mark, mode: Mode) {
        self.enter(new, [mode; 2]);
        self.chains.add(&mut new.layout, mark);
    }

    /// Returns how many of `rest` the action has used up.
    fn act(&mut self, action: u8, new: &mut Scrap, rest: &mut [Scrap]) -> usize {
        match action {
            b'!' => self.define(rest[0].subject),
            b'U' => self.define(rest[2].subject),
            b'T' => self.make_type(rest),
            b'q' => rest[0].subject = Subject::NONE,
            b'm' => {
                self.enter(new, [Mode::Math; 2]);
                self.chains.join(&mut new.layout, rest[0].layout);
                new.subject = new.subject.or(rest[0].subject);
            }
            b'L' => self.append(new, Mark::Sign(Sign::LESS), Mode::Math),
            b'G' => self.append(new, Mark::Sign(Sign::GREATER), Mode::Math),
            _ => {}
        }
        usize::from(matches!(action, b'm' | b'L' | b'G'))
    }

    fn mark_at(&self, subject: Subject) -> Option<(Mark, WordId)> {
        match *self.chains.get(subject.0)? {
            mark @ (Mark::Identifier(word) | Mark::Keyword(word)) => Some((mark, word)),
            _ => None,
        }
    }

    fn define(&mut self, subject: Subject) {
        self.defined.extend(self.mark_at(subject).map(|(_, word)| word));
    }

    /// Makes a type of the subject of the first scrap in `view`.
    fn make_type(&mut self, view: &mut [Scrap]) {
        let subject = view[0].subject;
        let Some(spelt @ (_, word)) = self.mark_at(subject) else {
            return;
        };
        for scrap in view.iter_mut().filter(|scrap| scrap.is_bare) {
            if scrap.category == Category::Expression && self.mark_at(scrap.subject) == Some(spelt)
            {
                self.promote(scrap, word);
            }
        }
        self.chains.set(subject.0, Mark::Keyword(word));
        (self.words[word].role, self.words[word].typed_in) = (TYPE, self.serial);
        self.informed = 0;
    }

    fn promote(&mut self, scrap: &mut Scrap, word: WordId) {
        scrap.category = Category::TypeName;
        self.chains.set(scrap.subject.0, Mark::Keyword(word));
    }
}

const fn mark_of(action: u8) -> Option<(Mark, Mode)> {
    Some(match action {
        b' ' => (Mark::Space, Mode::Text),
        b'~' => (Mark::Break(Break::Space), Mode::Text),
        b'/' => (Mark::Break(Break::Line), Mode::Text),
        b'=' => (Mark::Break(Break::BlankLine), Mode::Text),
        b'>' => (Mark::Indent, Mode::Text),
        b'<' => (Mark::Outdent, Mode::Text),
        b'D' => (Mark::DoubleIndent, Mode::Text),
        b'^' => (Mark::Backup, Mode::Text),
        b'x' => (Mark::Cancel, Mode::Text),
        b'{' => (Mark::GroupOpen, Mode::Math),
        b'R' => (Mark::RelationOpen, Mode::Math),
        b'}' => (Mark::GroupClose, Mode::Math),
        b',' => (Mark::ThinSpace, Mode::Any),
        b'f' => (Mark::FixedSpace, Mode::Any),
        b'g' => (Mark::Gap, Mode::Any),
        b'9' => (Mark::MayBreak(9), Mode::Any),
        b'd' => (Mark::Outdent, Mode::Any),
        b'#' => (Mark::Fence, Mode::Any),
        _ => return None,
    })
}

static MARKS: [Option<(Mark, Mode)>; 256] = {
    let (mut marks, mut action) = ([None; 256], 0);
    while action < 256 {
        marks[action] = mark_of(action as u8);
        action += 1;
    }
    marks
};
