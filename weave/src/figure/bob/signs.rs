// Tangled from web/weave/figure/bob/signs.web.
use crate::figure::drawing::{Fill, Pen};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Arms(u8);

const COMPASS: [(i32, i32); 8] =
    [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1)];
const N: u8 = 1;
const NE: u8 = 2;
const E: u8 = 4;
const SE: u8 = 8;
const S: u8 = 16;
const SW: u8 = 32;
const W: u8 = 64;
const NW: u8 = 128;

impl Arms {
    pub(super) const NONE: Self = Self(0);
    pub(super) const LEVEL: Self = Self(W | E);
    pub(super) const UPRIGHT: Self = Self(N | S);

    pub(super) fn directions(self) -> impl Iterator<Item = (i32, i32)> {
        (0..8).filter(move |bit| self.0 >> bit & 1 == 1).map(|bit: usize| COMPASS[bit])
    }

    pub(super) fn has(self, direction: (i32, i32)) -> bool {
        self.directions().any(|it| it == direction)
    }

    pub(super) fn such_that(self, keep: impl Fn((i32, i32)) -> bool) -> Self {
        let kept = (0..8).filter(|&bit| self.0 >> bit & 1 == 1 && keep(COMPASS[bit]));
        Self(kept.map(|bit| 1 << bit).sum())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sign {
    Text,
    Line(Stroke),
    Junction(Stroke),
    Corner,
    Arrow,
    Dot(Fill),
    /// An underscore.
    Floor,
    Block(Fill),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stroke {
    Single(Pen),
    Double,
}

impl Stroke {
    pub(super) const PLAIN: Self = Self::Single(Pen::Plain);
}

pub(super) fn sign(character: char) -> (Sign, Arms) {
    let line = |pen| Sign::Line(Stroke::Single(pen));
    let (sign, arms) = match character {
        '-' | '─' => (line(Pen::Plain), W | E),
        '~' | '┄' | '╌' | '┈' => (line(Pen::Dashed), W | E),
        '=' | '═' => (Sign::Line(Stroke::Double), W | E),
        '|' | '│' => (line(Pen::Plain), N | S),
        ':' | '┆' | '╎' | '┊' => (line(Pen::Dashed), N | S),
        '║' => (Sign::Line(Stroke::Double), N | S),
        '━' => (line(Pen::Bold), W | E),
        '┃' => (line(Pen::Bold), N | S),
        '/' | '╱' => (line(Pen::Plain), NE | SW),
        '\\' | '╲' => (line(Pen::Plain), NW | SE),
        '_' => (Sign::Floor, 0),
        '+' => (Sign::Junction(Stroke::PLAIN), u8::MAX),
        '.' | ',' => (Sign::Corner, W | E | SW | S | SE),
        '\'' | '`' => (Sign::Corner, W | E | NW | N | NE),
        '>' | '▶' | '►' => (Sign::Arrow, W),
        '<' | '◀' | '◄' => (Sign::Arrow, E),
        '^' | '▲' => (Sign::Arrow, SW | S | SE),
        'v' | 'V' | '▼' => (Sign::Arrow, NW | N | NE),
        '*' | '●' => (Sign::Dot(Fill::Ink), u8::MAX),
        'o' | 'O' | '○' => (Sign::Dot(Fill::Paper), u8::MAX),
        '█' | '▓' => (Sign::Block(Fill::Ink), 0),
        '░' | '▒' => (Sign::Block(Fill::Shade), 0),
        _ => box_junction(character).unwrap_or((Sign::Text, 0)),
    };
    (sign, Arms(arms))
}

fn box_junction(character: char) -> Option<(Sign, u8)> {
    const ARMS: [u8; 9] =
        [E | S, W | S, N | E, N | W, N | S | E, N | S | W, W | E | S, W | E | N, N | S | W | E];
    let families = [
        ("┌┐└┘├┤┬┴┼", Sign::Junction(Stroke::PLAIN)),
        ("┏┓┗┛┣┫┳┻╋", Sign::Junction(Stroke::Single(Pen::Bold))),
        ("╔╗╚╝╠╣╦╩╬", Sign::Junction(Stroke::Double)),
        ("╭╮╰╯", Sign::Corner),
    ];
    let find = |(family, sign): (&str, Sign)| {
        Some((sign, ARMS[family.chars().position(|it| it == character)?]))
    };
    families.into_iter().find_map(find)
}
