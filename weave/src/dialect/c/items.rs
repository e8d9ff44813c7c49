// Tangled from web/weave/dialect/c/items.web.
use super::categories::Category;
use super::compositor::Compositor;
use super::marks::{Break, Mark};
use super::signs::Sign;
use super::words::{Role, Word};
use crate::layout::{Item, Operator, undoubled};

pub(super) fn of<'w>(compositor: &Compositor<'w>, marks: &[Mark]) -> Vec<Item<'w>> {
    lower(compositor, marks, false)
}

pub(super) fn in_prose<'w>(compositor: &Compositor<'w>, marks: &[Mark]) -> Vec<Item<'w>> {
    lower(compositor, marks, true)
}

fn lower<'w>(compositor: &Compositor<'w>, marks: &[Mark], in_prose: bool) -> Vec<Item<'w>> {
    let items = Vec::with_capacity(marks.len());
    let mut lowering = Lowering { items, groups: Vec::new(), in_math: false, in_prose };
    marks.iter().for_each(|&mark| lowering.mark(compositor, mark));
    lowering.items
}

static ASCII: [u8; 128] = {
    let (mut all, mut byte) = ([0; 128], 0);
    while byte < 128 {
        all[byte] = byte as u8;
        byte += 1;
    }
    all
};

struct Lowering<'w> {
    items: Vec<Item<'w>>,
    /// For each open group, whether it is a relation.
    groups: Vec<bool>,
    in_math: bool,
    in_prose: bool,
}

impl<'w> Lowering<'w> {
    fn mark(&mut self, compositor: &Compositor<'w>, mark: Mark) {
        let text = |span| compositor.web().source().slice(span);
        let item = match mark {
            Mark::Identifier(word) | Mark::Keyword(word) => {
                return self.word(&compositor.words()[word], mark == Mark::Keyword(word));
            }
            Mark::Number(span) => Item::Number(text(span)),
            Mark::String(span) => {
                let lines = text(span).split_inclusive(|&byte| byte == b'\n');
                let lines = lines.map(|line| line.strip_suffix(b"\\\n").unwrap_or(line));
                return self.items.extend(lines.flat_map(undoubled).map(Item::String));
            }
            Mark::Verbatim(span) => {
                return self.items.extend(undoubled(text(span)).map(Item::Verbatim));
            }
            Mark::Sign(sign) => return self.sign(sign),
            Mark::Stray(byte) => Item::Verbatim(&ASCII[usize::from(byte & 0x7F)..][..1]),
            Mark::Name(name) => Item::Name(name),
            Mark::Head(name) => Item::Head(name),
            Mark::Append => Item::Operator(Operator::Append),
            Mark::Define => Item::Define(b"#define"),
            Mark::Format => Item::Format,
            Mark::Join => Item::Operator(Operator::Join),
            Mark::Macros => {
                self.items.extend([Item::Affix("⟨"), Item::Prose(b"Preprocessor definitions")]);
                Item::Affix("⟩")
            }
            Mark::Box(span) => {
                self.items.push(Item::BoxOpen);
                self.items.extend(undoubled(text(span)).map(Item::Prose));
                Item::BoxClose
            }
            Mark::CommentOpen(remark) => Item::CommentOpen(remark),
            Mark::CommentClose(_) => Item::CommentClose,
            Mark::Prose(span) => Item::Prose(text(span)),
            Mark::CodeOpen | Mark::CodeClose => {
                self.in_prose = mark == Mark::CodeOpen;
                if self.in_prose { Item::CodeOpen } else { Item::CodeClose }
            }
            Mark::Dollar | Mark::EnterMath | Mark::LeaveMath => return self.in_math ^= true,
            Mark::GroupOpen => return self.groups.push(false),
            Mark::RelationOpen => {
                self.groups.push(true);
                return self.space();
            }
            Mark::GroupClose if self.groups.pop() == Some(true) => return self.space(),
            Mark::Space | Mark::FixedSpace => return self.space(),
            Mark::ThinSpace => Item::ThinSpace,
            Mark::Gap | Mark::Break(Break::Space) => Item::BreakSpace,
            Mark::Break(Break::Line) => Item::Line,
            Mark::Break(Break::BlankLine) => Item::BlankLine,
            Mark::MayBreak(digit) => Item::OptionalBreak(digit),
            Mark::Indent | Mark::Outdent if self.in_prose => return,
            Mark::Indent => Item::Indent,
            Mark::Outdent => Item::Outdent,
            Mark::Backup => Item::Backup,
            Mark::FlushLeft => Item::FlushLeft,
            Mark::GroupClose
            | Mark::DoubleIndent
            | Mark::Cancel
            | Mark::CancelAll
            | Mark::Fence => return,
        };
        self.items.push(item);
    }

    fn space(&mut self) {
        if !matches!(self.items.last(), None | Some(Item::Space(_) | Item::Infix(_))) {
            self.items.push(Item::Space(b" "));
        }
    }

    fn sign(&mut self, sign: Sign) {
        let (shown, category) = (sign.row().shown, sign.row().category);
        let is_infix = match category {
            Category::Binary | Category::Either | Category::Star => {
                !shown.starts_with(['.', '→', '#'])
            }
            Category::Colon => self.in_math,
            _ => category == Category::Question,
        };
        self.items.push(match category {
            _ if matches!(
                self.items[..],
                [.., Item::Head(_)] | [.., Item::Head(_), Item::Operator(Operator::Append)]
            ) =>
            {
                Item::Operator(Operator::Equivalent)
            }
            _ if is_infix && self.groups.is_empty() => Item::Infix(shown),
            _ if shown.len() == 1 && "()[],;:.".contains(shown) => Item::Symbol(shown.as_bytes()),
            _ => Item::Affix(shown),
        });
        if category == Category::Comma {
            self.space();
        }
    }

    fn word(&mut self, word: &Word<'w>, is_bold: bool) {
        match (word.role, word.text) {
            (Role::Macro, b"NULL" | b"nullptr") => self.items.push(Item::Affix("Λ")),
            (Role::Macro, b"this") => self.items.push(Item::Keyword(word.text)),
            (Role::Macro, name) if self.items.first() != Some(&Item::Format) => {
                self.items.extend([Item::BoxOpen, Item::Prose(b"$\\")]);
                self.items.extend(name.chunks(1).map(|letter| match letter {
                    b"_" => Item::Prose(b"x"),
                    b"$" => Item::Prose(b"X"),
                    _ => Item::Prose(letter),
                }));
                self.items.extend([Item::Prose(b"$"), Item::BoxClose]);
            }
            (Role::Operator, _) if is_bold => {
                self.space();
                self.items.extend([Item::Keyword(word.text), Item::Space(b" ")]);
            }
            (_, text) => {
                self.items.push(if is_bold { Item::Keyword(text) } else { Item::Identifier(text) })
            }
        }
    }
}
