// Tangled from web/weave/figure/bob/grid.web.
use super::signs::{Arms, Sign, sign};
use crate::figure::drawing::columns;
use crate::figure::fault::Fault;

pub(super) struct Grid<'s> {
    pub(super) rows: Vec<Vec<Cell<'s>>>,
}

#[derive(Clone, Copy)]
pub(super) struct Cell<'s> {
    pub(super) text: &'s str,
    pub(super) sign: Sign,
    pub(super) arms: Arms,
    pub(super) is_drawn: bool,
}

const BLANK: Cell = Cell { text: " ", sign: Sign::Text, arms: Arms::NONE, is_drawn: false };

impl Cell<'_> {
    pub(super) fn is_line(&self, arms: Arms) -> bool {
        self.is_drawn && matches!(self.sign, Sign::Line(_)) && self.arms == arms
    }

    fn is_letter(&self) -> bool {
        self.text.chars().next().is_none_or(char::is_alphanumeric)
    }
}

impl<'s> Grid<'s> {
    pub(super) fn read(source: &'s str) -> Result<Self, Fault> {
        const LARGEST: usize = 200;
        let (mut rows, mut offset) = (Vec::new(), 0);
        for line in source.trim_end().split_inclusive('\n') {
            let mut row = cells(line.trim_end());
            if row.len() > LARGEST || rows.len() == LARGEST {
                return Err(Fault::new(offset, format!("it has over {LARGEST} columns or lines")));
            }
            protect(&mut row);
            rows.push(row);
            offset += line.len();
        }
        let joined = Self { rows }.map(|grid, at, cell| cell.is_drawn |= grid.joins(at));
        let leant = joined.map(|grid, at, cell| cell.is_drawn |= grid.leans(at));
        Ok(leant.map(Self::trim))
    }

    pub(super) fn at(&self, (x, y): (i32, i32)) -> Cell<'s> {
        let row = usize::try_from(y).ok().and_then(|y| self.rows.get(y));
        row.and_then(|row| row.get(usize::try_from(x).ok()?)).copied().unwrap_or(BLANK)
    }

    fn map(&self, change: impl Fn(&Self, (i32, i32), &mut Cell<'s>)) -> Self {
        let mut rows = self.rows.clone();
        for (y, row) in (0..).zip(&mut rows) {
            for (x, cell) in (0..).zip(row).filter(|(_, cell)| cell.sign != Sign::Text) {
                change(self, (x, y), cell);
            }
        }
        Self { rows }
    }

    /// The neighbour in a direction, if it has an arm that reaches back.
    fn partner(&self, (x, y): (i32, i32), (dx, dy): (i32, i32)) -> Option<Cell<'s>> {
        Some(self.at((x + dx, y + dy))).filter(|other| other.arms.has((-dx, -dy)))
    }

    fn joins(&self, (x, y): (i32, i32)) -> bool {
        let (cell, is_line) = (self.at((x, y)), |it: Cell| matches!(it.sign, Sign::Line(_)));
        let repeats = |side: i32| {
            let [next, beyond] = [1, 2].map(|n| self.at((x + n * side, y)));
            cell.sign == Sign::Floor && next.sign == Sign::Floor
                || cell.text == "-" && next.text == " " && beyond.text == "-" && is_line(beyond)
        };
        let mut partners = cell.arms.directions().filter_map(|it| self.partner((x, y), it));
        partners.any(|other| is_line(cell) || is_line(other)) || repeats(-1) || repeats(1)
    }

    fn leans(&self, (x, y): (i32, i32)) -> bool {
        let (cell, sides) = (self.at((x, y)), [self.at((x - 1, y)), self.at((x + 1, y))]);
        let is_met = |(dx, dy)| self.at((x + dx, y + dy)).text != " ";
        let is_post = |it: &Cell| matches!(it.sign, Sign::Line(_)) && it.arms != Arms::LEVEL;
        let is_source =
            |it: Cell| it.is_drawn && matches!(it.sign, Sign::Junction(_) | Sign::Corner);
        match cell.sign {
            Sign::Line(_) if is_post(&cell) => {
                let is_clear = cell.text == "|" || !sides.iter().any(Cell::is_letter);
                cell.text != ":" && sides.iter().any(|it| it.is_drawn || it.sign == Sign::Floor)
                    || is_clear && cell.arms.directions().all(is_met)
            }
            Sign::Floor => {
                let below = [self.at((x - 1, y + 1)), self.at((x + 1, y + 1))];
                sides.iter().any(is_post) || below.iter().all(is_post)
            }
            Sign::Arrow => {
                let straight = cell.arms.directions().filter(|(dx, dy)| dx * dy == 0);
                straight.filter_map(|it| self.partner((x, y), it)).any(is_source)
            }
            _ => false,
        }
    }

    fn trim(&self, at: (i32, i32), cell: &mut Cell<'s>) {
        let is_fixed =
            !cell.text.is_ascii() && matches!(cell.sign, Sign::Junction(_) | Sign::Corner);
        if is_fixed || matches!(cell.sign, Sign::Line(_)) {
            return;
        }
        let is_end = |sign| matches!(sign, Sign::Arrow | Sign::Dot(_));
        let own = cell.sign;
        cell.arms = cell.arms.such_that(|(dx, dy)| {
            self.partner(at, (dx, dy)).is_some_and(|other| match other.sign {
                _ if !other.is_drawn => false,
                Sign::Line(_) => true,
                sign => dx * dy == 0 && !(is_end(sign) && is_end(own)),
            })
        });
        cell.is_drawn &= own != Sign::Corner || cell.arms.directions().count() > 1;
    }
}

fn cells(line: &str) -> Vec<Cell<'_>> {
    let (mut row, mut is_quoted) = (Vec::new(), false);
    let width = |c: char| columns(c.encode_utf8(&mut [0; 4]));
    for (at, c) in line.char_indices().filter(|&(_, c)| width(c) > 0) {
        let rest = &line[at + c.len_utf8()..];
        let text = &line[at..line.len() - rest.trim_start_matches(|c| width(c) == 0).len()];
        if c == '"' && (is_quoted || rest.contains('"')) {
            is_quoted = !is_quoted;
            row.push(BLANK);
        } else if c == '\t' {
            row.resize(row.len() / 4 * 4 + 4, BLANK);
        } else {
            let (sign, arms) = if is_quoted { (Sign::Text, Arms::NONE) } else { sign(c) };
            let is_drawn = !c.is_ascii() && !matches!(sign, Sign::Text | Sign::Arrow);
            row.push(Cell { text, sign, arms, is_drawn });
            row.extend((width(c) > 1).then_some(Cell { text: "", ..BLANK }));
        }
    }
    row
}

fn protect(row: &mut [Cell]) {
    const OPERATORS: [&str; 10] = ["==", "<=", ">=", "=>", "+=", "-=", "*=", "/=", "::", "..."];
    let (original, mut start) = (row.to_vec(), 0);
    let is_letter = |x: usize| original.get(x).is_some_and(Cell::is_letter);
    let is_mark = |cell: &Cell| cell.sign != Sign::Text && !cell.is_letter() && cell.text != "|";
    for run in original.chunk_by(|a, b| is_mark(a) && is_mark(b)) {
        let (end, text) = (start + run.len(), String::from_iter(run.iter().map(|it| it.text)));
        let (follows, precedes) = (is_letter(start.wrapping_sub(1)), is_letter(end));
        let is_text = match &*text {
            "|" => false,
            _ if !text.is_ascii() => false,
            "o" | "O" | "v" | "V" | "." | "," | "'" | "`" | ":" | "_" | "__" => follows || precedes,
            _ => run.len() == 1 && follows && precedes || OPERATORS.contains(&&*text),
        };
        for cell in row[start..end].iter_mut().filter(|_| is_text) {
            *cell = Cell { text: cell.text, ..BLANK };
        }
        start = end;
    }
}
