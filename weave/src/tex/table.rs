// Tangled from web/weave/tex/table.web.
use std::fmt::Write;

use pulldown_cmark::{Alignment, Event};

use super::prose::{At, Flow};
use crate::markdown::{Piece, inside};

#[derive(Clone, Copy, Default)]
struct Need {
    least: f32,
    most: f32,
}

const PADDING: f32 = 1.4;
const LINE: f32 = 48.5;

fn need_of(cell: &[Piece], boldness: f32) -> Need {
    let (mut need, mut word) = (Need::default(), 0.0);
    for piece in cell {
        let (text, is_typed) = match piece {
            Piece::Event(Event::Code(text) | Event::InlineHtml(text)) => (&**text, true),
            Piece::Event(Event::Text(text) | Event::InlineMath(text)) => (&**text, false),
            Piece::Name(_) => ("a section name of the usual length", false),
            Piece::Event(_) => continue,
        };
        for character in text.chars() {
            let width = if is_typed { 0.53 } else { boldness * width_of(character) };
            word = if character == ' ' { 0.0 } else { word + width };
            need.least = need.least.max(word.min(14.0));
            need.most += width;
        }
    }
    need
}

fn width_of(character: char) -> f32 {
    match character {
        ' ' | 'f' | 'i' | 'j' | 'l' | '.' | ',' | ':' | ';' | '-' | '!' | '’' => 0.33,
        'r' | 's' | 't' | 'c' | 'e' | '(' | ')' => 0.44,
        'm' | 'w' => 0.84,
        'a'..='z' | '0'..='9' => 0.55,
        _ => 0.82,
    }
}

fn widths(needs: &[Need], room: f32) -> Vec<f32> {
    let least: f32 = needs.iter().map(|need| need.least + PADDING).sum();
    let most: f32 = needs.iter().map(|need| need.most + PADDING).sum();
    let share = ((room - least) / (most - least).max(0.1)).clamp(0.0, 1.0);
    let width = |need: &Need| need.least + share * (need.most - need.least) + PADDING;
    needs.iter().map(|need| width(need) * (room / least).min(1.0)).collect()
}

fn elements<'p>(mut rest: &'p [Piece<'p>]) -> impl Iterator<Item = &'p [Piece<'p>]> {
    std::iter::from_fn(move || rest.split_off_first().map(|_| inside(&mut rest)))
}

impl<'p> Flow<'_, '_, '_, 'p> {
    pub(super) fn table(&mut self, alignments: &[Alignment], pieces: &'p [Piece<'p>]) {
        let rows: Vec<Vec<_>> = elements(pieces).map(|row| elements(row).collect()).collect();
        let mut needs = vec![Need::default(); alignments.len()];
        for (number, row) in rows.iter().enumerate() {
            for (need, cell) in needs.iter_mut().zip(row) {
                let Need { least, most } = need_of(cell, if number == 0 { 1.15 } else { 1.0 });
                (need.least, need.most) = (need.least.max(least), need.most.max(most));
            }
        }
        let widths = widths(&needs, LINE - 2.0 * self.margins.len().min(8) as f32);
        self.end_paragraph();
        _ = writeln!(self.setter.out, r"\wwtable{{{:.3}}}%", widths.iter().sum::<f32>() / LINE);
        self.at = At::Phrase;
        for (number, row) in rows.iter().enumerate() {
            if number > 0 || row.iter().any(|cell| !cell.is_empty()) {
                self.put(if number <= 3 || number + 3 > rows.len() {
                    r"\let\wwbetween=\nobreak"
                } else {
                    ""
                });
                self.put(if number == 0 { r"\wwheads{" } else { r"\wwrow{" });
                for ((cell, width), alignment) in row.iter().zip(&widths).zip(alignments) {
                    let stretch = match alignment {
                        Alignment::Right => "10",
                        Alignment::Center => "11",
                        _ => "01",
                    };
                    _ = write!(self.setter.out, "%\n\\wwcell{{{:.3}}}{stretch}{{", width / LINE);
                    self.run(cell);
                    self.put("}");
                }
                self.put("}%\n");
            }
        }
        self.put("\\wwendtable\n");
        self.at = At::Between;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_long_columns_are_wrapped() {
        let need = |least, most| Need { least, most };
        let rounded = |needs| widths(needs, 40.0).into_iter().map(f32::round).collect::<Vec<_>>();
        let (narrow, wide) = ([need(3.6, 3.6), need(3.6, 8.6)], [need(3.6, 3.6), need(3.6, 90.0)]);
        assert_eq!(rounded(&narrow), [5.0, 10.0]);
        assert_eq!(rounded(&wide), [5.0, 35.0]);
    }
}
