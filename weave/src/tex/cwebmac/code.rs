// Tangled from web/weave/tex/cwebmac/code.web.
use webware_tangle::{Kind, NameId, SectionNumber};

use super::writer::Writer;
use crate::dialect::c::{Break, Compositor, Mark, Opening, Position, Role, Word};
use crate::layout::{Remark, quotation, undoubled};
use crate::tex::lines::Lines;

impl<'w> Writer<'_, 'w> {
    pub(super) fn block(
        &mut self,
        backs_up: bool,
        lay_out: impl FnOnce(&mut Compositor<'w>, Opening, &mut Vec<Mark>),
    ) {
        let Some(section) = self.section else { return };
        self.out.put(br"\B");
        let position = if self.out.line().ends_with(br"\Y\B") {
            Position::AfterSpace
        } else {
            Position::Block
        };
        self.set(|compositor, marks| {
            lay_out(compositor, Opening { section, position, backs_up }, marks)
        });
        if !self.out.retract(br"\6") && self.out.retract(br"\7") {
            self.out.put(br"\Y");
        }
        self.out.put(br"\par");
        self.out.end_line();
    }

    pub(super) fn quote(&mut self, lay_out: impl FnOnce(&mut Compositor<'w>, &mut Vec<Mark>)) {
        self.mark(Mark::CodeOpen);
        self.set(lay_out);
        self.mark(Mark::CodeClose);
    }

    fn set(&mut self, lay_out: impl FnOnce(&mut Compositor<'w>, &mut Vec<Mark>)) {
        let mut marks = self.spare.pop().unwrap_or_default();
        lay_out(&mut self.compositor, &mut marks);
        self.marks(&marks);
        self.spare.push(marks);
    }

    fn marks(&mut self, marks: &[Mark]) {
        for (position, &mark) in marks.iter().enumerate() {
            self.mark(mark);
            if matches!(mark, Mark::Break(_)) && position + 1 < marks.len() {
                self.out.end_line();
            }
        }
    }

    #[inline(always)]
    fn mark(&mut self, mark: Mark) {
        let (out, source) = (&mut self.out, self.web.source());
        match mark {
            Mark::Identifier(word) => {
                identifier(out, &self.compositor.words()[word], self.in_format)
            }
            Mark::Keyword(word) => keyword(out, &self.compositor.words()[word]),
            Mark::Sign(sign) => out.put(sign.row().tex.as_bytes()),
            Mark::Number(span) => number(out, source.slice(span)),
            Mark::String(span) => string(out, source.slice(span), self.options.for_pdf),
            Mark::Verbatim(span) => {
                out.put(br"\vb{");
                undoubled(source.slice(span)).for_each(|piece| out.put_escaped(piece, is_special));
                out.put(b"}");
            }
            Mark::Box(span) => {
                out.put(br"\hbox{");
                undoubled(source.slice(span)).for_each(|piece| out.put(piece));
                out.put(b"}");
            }
            Mark::Prose(span) => {
                for (count, line) in source.slice(span).split(|&byte| byte == b'\n').enumerate() {
                    out.put(if count == 0 { b"" } else { b" " });
                    out.put(line);
                }
            }
            Mark::Stray(byte) => out.put(&[byte]),
            Mark::Name(name) | Mark::Head(name) => self.name(name, 1),
            Mark::Append => out.put(br"\mathrel+"),
            Mark::Define => out.put(br"\D"),
            Mark::Format => out.put(br"\F"),
            Mark::Macros => out.put(br"\ATH"),
            Mark::Join => out.put(br"\J"),
            Mark::CommentOpen(Remark::Slashes) => out.put(br"\SHC{"),
            Mark::CommentOpen(_) => out.put(br"\C{"),
            Mark::Dollar => out.put(b"$"),
            Mark::EnterMath => out.put(b"${}"),
            Mark::LeaveMath => out.put(b"{}$"),
            Mark::GroupOpen => out.put(b"{"),
            Mark::RelationOpen => out.put(br"\MRL{"),
            Mark::Space => out.put(b" "),
            Mark::FixedSpace => out.put(br"\ "),
            Mark::ThinSpace => out.put(br"\,"),
            Mark::Indent => out.put(br"\1"),
            Mark::Outdent => out.put(br"\2"),
            Mark::Backup => out.put(br"\4"),
            Mark::Gap | Mark::Break(Break::Space) => out.put(br"\5"),
            Mark::Break(Break::Line) => out.put(br"\6"),
            Mark::Break(Break::BlankLine) => out.put(br"\7"),
            Mark::FlushLeft => out.put(br"\8"),
            Mark::CodeOpen | Mark::CodeClose if self.options.cweb.bare_quotations => {}
            Mark::CodeOpen => out.put(br"\PB{"),
            Mark::CommentClose(Remark::Slashes) => out.put(b" }"),
            Mark::CommentClose(_) | Mark::CodeClose | Mark::GroupClose => out.put(b"}"),
            Mark::MayBreak(0) if !self.options.cweb.shared_lines => out.put(br"\3{-1}"),
            Mark::MayBreak(digit) => out.put(&[b'\\', b'3', b'0' + digit]),
            Mark::Fence | Mark::DoubleIndent | Mark::Cancel | Mark::CancelAll => {}
        }
    }

    pub(super) fn name(&mut self, id: NameId, most_numbers: usize) {
        let (web, name) = (self.web, self.web.name(id));
        self.out.put(if name.definitions.is_empty() { br"\X0" } else { br"\X" });
        self.numbers(&name.definitions[..name.definitions.len().min(most_numbers)]);
        let as_file = |&section: &SectionNumber| {
            web.section(section)
                .code
                .as_ref()
                .is_some_and(|code| web.source().slice(code.head).starts_with(b"@("))
        };
        if name.is_file && name.definitions.iter().any(as_file) {
            self.out.put(br":\.{");
            undoubled(&name.text).for_each(|piece| self.out.put_escaped(piece, is_special));
            self.out.put(b" }");
        } else {
            self.out.put(b":");
            self.words_of(id);
        }
        self.out.put(br"\X");
    }

    fn words_of(&mut self, id: NameId) {
        let (mut rest, section) = (self.web.name_tokens(id), self.section);
        let mut gap = None;
        while let Some(token) = rest.split_off_first() {
            if token.kind == Kind::CodeOpen {
                self.out.put(if gap.replace(false) == Some(true) { b" " } else { b"" });
                self.quote(|compositor, marks| {
                    compositor.in_name(quotation(&mut rest), section, marks)
                });
                continue;
            }
            for (count, word) in
                self.web.source().slice(token.span).split(u8::is_ascii_whitespace).enumerate()
            {
                gap = gap.map(|gap| gap || count > 0);
                if !word.is_empty() {
                    self.out.put(if gap.replace(false) == Some(true) { b" " } else { b"" });
                    self.out.put(word);
                }
            }
        }
        self.out.put(if self.web.name(id).text.ends_with(b" ") { b" " } else { b"" });
    }
}

pub(super) fn type_of(identifier: &[u8]) -> &'static [u8; 2] {
    match identifier {
        [_] => br"\|",
        _ if identifier.iter().any(u8::is_ascii_lowercase) => br"\\",
        _ => br"\.",
    }
}

#[inline(always)]
fn identifier(out: &mut Lines, word: &Word, as_itself: bool) {
    if word.role == Role::Macro && !as_itself {
        return macro_of(out, br"\", word.text);
    }
    out.put(type_of(word.text));
    argument(out, word.text, word.text.len() > 1);
}

#[inline(always)]
fn keyword(out: &mut Lines, word: &Word) {
    if word.role == Role::Operator {
        return macro_of(out, br"\X", word.text);
    }
    out.put(br"\&");
    argument(out, word.text, word.text.len() > 1);
}

#[inline(always)]
pub(super) fn argument(out: &mut Lines, word: &[u8], is_braced: bool) {
    out.put(if is_braced { b"{" } else { b"" });
    out.put_escaped(word, |byte| (byte == b'_') | (byte == b'$'));
    out.put(if is_braced { b"}" } else { b"" });
}

pub(super) fn macro_of(out: &mut Lines, prefix: &[u8], word: &[u8]) {
    out.put(prefix);
    for &byte in word {
        out.put(&[match byte {
            b'_' => b'x',
            b'$' => b'X',
            _ => byte,
        }]);
    }
}

fn number(out: &mut Lines, text: &[u8]) {
    let (opening, digits): (&[u8], _) = match text {
        [b'0', b'x' | b'X', digits @ ..] => (br"\T{\^", digits),
        [b'0', b'b' | b'B', digits @ ..] => (br"\T{\\", digits),
        [b'0', b'0'..=b'9', ..] => (br"\T{\~", &text[1..]),
        _ => (br"\T{", text),
    };
    out.put(opening);
    let mut in_hex = opening.ends_with(b"^");
    for &byte in digits {
        in_hex &= byte.is_ascii_hexdigit() || matches!(byte, b'.' | b'\'');
        match byte.to_ascii_uppercase() {
            b'\'' => out.put(br"\ "),
            _ if in_hex => out.put(&[byte]),
            b'E' => out.put(br"\_"),
            b'P' => out.put(br"}\p{"),
            letter @ (b'U' | b'L' | b'F') => out.put(&[b'\\', b'$', letter]),
            _ => out.put(&[byte]),
        }
    }
    out.put(b"}");
}

fn string(out: &mut Lines, mut text: &[u8], keeps_characters: bool) {
    let mut count = 0;
    out.put(br"\.{");
    while let Some(&byte) = text.split_off_first() {
        match (byte, text.first()) {
            (b'\\', Some(b'\n')) | (b'\n', _) => continue,
            (b'@', Some(b'@')) => text = &text[1..],
            _ => {}
        }
        if count >= 20 && !(keeps_characters && matches!(byte, 0x80..0xC0)) {
            out.put(br"}\)\.{");
            count = 0;
        }
        out.put(&[b'\\', byte][usize::from(!is_special(byte))..]);
        count += 1;
    }
    out.put(b"}");
}

fn is_special(byte: u8) -> bool {
    matches!(byte, b' ' | b'\\' | b'#' | b'%' | b'$' | b'^' | b'{' | b'}' | b'~' | b'&' | b'_')
}
