// Tangled from web/weave/tex/webmac.web.
use std::panic::resume_unwind;
use std::sync::Mutex;

use webware_tangle::{Control, Diagnostic, Kind, NameId, Section, SectionNumber, Span, Token, Web};

use super::document::Options;
use super::lines::Lines;
use super::navigation;
use crate::index::{Index, Style};
use crate::layout::{Item, Operator, Spacing, constant, quotation};
use crate::woven::Woven;

struct Writer<'a, 'w> {
    woven: &'a Woven<'w>,
    web: &'w Web,
    out: Lines,
    for_pdf: bool,
    diagnostics: Vec<Diagnostic>,
}

pub(super) fn write(woven: &Woven, options: &Options) -> (Vec<u8>, Vec<Diagnostic>) {
    const BATCH: usize = 40;
    let web = woven.web;
    let batches = Mutex::new(web.sections().chunks(BATCH));
    let take = |end: fn(&mut _) -> Option<_>| end(&mut *batches.lock().ok()?);
    let write_back = || {
        let (index, mistakes) = woven.make_index();
        let mut last = Writer::new(woven, options, web.source().text().len() / 4);
        last.diagnostics = mistakes;
        last.back_matter(&index, options);
        let mut parts = vec![last];
        while let Some(batch) = take(DoubleEndedIterator::next_back) {
            let mut part = Writer::new(woven, options, BATCH * 1024);
            part.sections(batch);
            parts.push(part);
        }
        parts
    };
    let mut front = Writer::new(woven, options, web.source().text().len() * 2);
    let back = std::thread::scope(|scope| {
        let spawn = || std::thread::Builder::new().spawn_scoped(scope, write_back).ok();
        let helper = (web.sections().len() > 2 * BATCH).then(spawn).flatten();
        front.limbo(options);
        while let Some(batch) = take(Iterator::next) {
            front.sections(batch);
        }
        match helper {
            Some(helper) => helper.join().unwrap_or_else(|panic| resume_unwind(panic)),
            None => write_back(),
        }
    });
    let (mut bytes, mut diagnostics) = (front.out.into_bytes(), front.diagnostics);
    for part in back.into_iter().rev() {
        bytes.extend(part.out.into_bytes());
        diagnostics.extend(part.diagnostics);
    }
    (bytes, diagnostics)
}

impl<'a, 'w> Writer<'a, 'w> {
    fn new(woven: &'a Woven<'w>, options: &Options, capacity: usize) -> Self {
        let (web, for_pdf, diagnostics) = (woven.web, options.for_pdf, Vec::new());
        let width = if for_pdf { 10_000 } else { 80 };
        let out = Lines::new(width, capacity);
        Self { woven, web, out, for_pdf, diagnostics }
    }

    fn sections(&mut self, sections: &[Section]) {
        for section in sections {
            self.section(section);
            if std::mem::take(&mut self.out.split_a_word) {
                let span = Span { end: section.span.start + 1, ..section.span };
                let message =
                    "a word of over 80 characters had to be broken across two lines of TeX";
                self.diagnostics.push(self.web.source().warning(span, message));
            }
        }
    }

    fn limbo(&mut self, options: &Options) {
        self.line(if self.for_pdf { br"\wwat{1}{0}" } else { br"\input webmac" });
        for token in self.web.limbo() {
            self.out.put_lines(self.web.source().slice(token.span));
        }
        self.out.end_line_if(|| self.web.sections().is_empty());
        self.line(match (self.for_pdf, options.omit_index) {
            (false, _) => b"",
            (true, false) => br"\wwafterlimbo",
            (true, true) => br"\wwsecondfalse\wwafterlimbo",
        });
    }

    fn line(&mut self, text: &[u8]) {
        self.out.put(text);
        self.out.end_line();
    }

    fn prose(&mut self, mut rest: &[Token]) {
        while let Some(token) = rest.split_off_first() {
            match token.kind {
                Kind::Text => self.out.copy_prose(self.web.source().text(), token.span.range()),
                Kind::CodeOpen => self.items(&self.woven.inline(quotation(&mut rest))),
                Kind::Control(Control::Octal | Control::Hex) => {
                    self.items(&[constant(self.web, token, &mut rest)]);
                }
                _ => {}
            }
        }
    }

    fn section(&mut self, section: &Section) {
        if self.for_pdf {
            self.line(format!(r"\wwat{{1}}{{{}}}%", section.number).as_bytes());
        }
        self.out.put(if section.level.is_some() { br"\N" } else { br"\M" });
        self.number(section.number);
        self.out.put(b". ");
        let mut start = self.out.position();
        self.prose(&section.prose);
        if !section.definitions.is_empty() {
            self.space_since(start);
            start = self.out.position();
        }
        for definition in &section.definitions {
            self.code(self.woven.definition(definition));
        }
        if let Some(code) = &section.code {
            self.space_since(start);
            self.code(self.woven.code(section));
            if let Some(name) = code.name.map(|name| self.web.name(name))
                && let [first, others @ ..] = &name.definitions[..]
                && *first == section.number
            {
                let is_last = section.number.get() as usize == self.web.sections().len();
                self.note(br"\A", others, is_last);
                self.note(br"\U", &name.uses, is_last);
            }
        }
        self.line(br"\fi");
        self.out.end_line();
    }

    fn space_since(&mut self, start: (usize, usize)) {
        if self.out.position() != start {
            self.out.put(br"\Y");
        }
    }

    fn note(&mut self, opening: &[u8], sections: &[SectionNumber], past_the_end: bool) {
        for (position, &section) in sections.iter().enumerate() {
            if position == 0 {
                self.out.end_line_if(|| past_the_end);
                self.out.put(opening);
            }
            self.out.put(match (position, sections.len()) {
                (0, 1) => b"",
                (0, _) => b"s",
                (1, 2) => br"\ET",
                _ if position + 1 == sections.len() => br"\ETs",
                _ => b", ",
            });
            self.reference(section);
        }
        self.out.put(if sections.is_empty() { b"" } else { b"." });
    }

    fn number(&mut self, number: SectionNumber) {
        self.out.put(itoa::Buffer::new().format(number.get()).as_bytes());
        if self.woven.is_changed(self.web.section(number)) {
            self.out.put(br"\*");
        }
    }

    fn reference(&mut self, number: SectionNumber) {
        self.link(number, |writer| writer.number(number));
    }

    fn link(&mut self, target: SectionNumber, write: impl FnOnce(&mut Self)) {
        if !self.for_pdf {
            return write(self);
        }
        self.out.put(format!(r"\wwlink{{1.{target}}}{{").as_bytes());
        write(self);
        self.out.put(b"}");
    }

    fn code(&mut self, mut items: Vec<Item<'w>>) {
        let is_head = |pair: &[Item]| matches!(pair, [Item::Backup, Item::Head(_)]);
        if !self.out.line().ends_with(br"\Y")
            && let Some(backup) = items.windows(2).position(is_head)
        {
            items.remove(backup);
        }
        self.out.put(br"\P");
        self.items(&items);
        if !self.out.retract(br"\6") && self.out.retract(br"\7") {
            self.out.put(br"\Y");
        }
        self.line(br"\par");
    }

    fn items(&mut self, items: &[Item<'w>]) {
        let mut in_string = false;
        for (position, &item) in items.iter().enumerate() {
            match item {
                Item::BreakSpace | Item::Line | Item::BlankLine => {
                    if !self.out.line().ends_with(br"\Y\P") {
                        self.out.put(match item {
                            Item::BreakSpace => br"\5",
                            Item::Line => br"\6",
                            _ => br"\7",
                        });
                        if position + 1 < items.len() {
                            self.out.end_line();
                        }
                    }
                }
                Item::String(text) | Item::Verbatim(text) => {
                    if !in_string {
                        self.out.put(if item == Item::String(text) { br"\.{" } else { br"\={" });
                    }
                    self.out.put_escaped(text, |byte| br" \#%$^'`{}~&_".contains(&byte));
                    in_string = text.ends_with(b"@");
                    self.out.put(if in_string { b"" } else { b"}" });
                }
                _ => self.item(item),
            }
        }
    }

    #[inline(always)]
    fn item(&mut self, item: Item<'w>) {
        let out = &mut self.out;
        match item {
            Item::Identifier(&[letter]) => out.put(&[b'\\', b'|', letter]),
            Item::Keyword(&[letter]) => out.put(&[b'\\', b'&', letter]),
            Item::Identifier(word) => self.braced(br"\\{", word),
            Item::Keyword(word) => self.braced(br"\&{", word),
            Item::Octal(digits) => self.braced(br"\O{", digits),
            Item::Hex(digits) => self.braced(br"\H{", digits),
            Item::Symbol(&[sign @ (b'#' | b'$' | b'%' | b'_')]) => out.put(&[b'\\', sign]),
            Item::Symbol(text) | Item::Number(text) | Item::Space(text) => out.put(text),
            Item::Name(name) | Item::Head(name) => self.name(name, 1),
            Item::Prose(text) => {
                for (number, line) in text.split(|&byte| byte == b'\n').enumerate() {
                    out.put(if number == 0 { b"" } else { b" " });
                    out.put(line);
                }
            }
            Item::Operator(operator) => out.put(control_sequence(operator)),
            Item::Exponent => out.put(br"\E{"),
            Item::Define(_) => out.put(br"\D"),
            Item::Format => out.put(br"\F"),
            Item::CommentOpen(_) => out.put(br"\C{"),
            Item::BoxOpen => out.put(br"\hbox{"),
            Item::GroupOpen(Spacing::Binary) => out.put(br"\mathbin{"),
            Item::GroupOpen(Spacing::Relation) => out.put(br"\mathrel{"),
            Item::GroupOpen(Spacing::Prefix) => out.put(br"\mathop{"),
            Item::CommentClose | Item::BoxClose | Item::GroupClose => out.put(b"}"),
            Item::Math => out.put(b"$"),
            Item::FixedSpace => out.put(br"\ "),
            Item::ThinSpace => out.put(br"\,"),
            Item::NoSpace => out.put(br"\~"),
            Item::Indent => out.put(br"\1"),
            Item::Outdent => out.put(br"\2"),
            Item::OptionalBreak(digit) => out.put(&[b'\\', b'3', b'0' + digit]),
            Item::Backup => out.put(br"\4"),
            _ => {}
        }
    }

    #[inline(always)]
    fn braced(&mut self, opening: &[u8], text: &[u8]) {
        self.out.put(opening);
        self.out.put_escaped(text, |byte| byte == b'_');
        self.out.put(b"}");
    }

    fn name(&mut self, name: NameId, most_numbers: usize) {
        let definitions = &self.web.name(name).definitions;
        self.out.put(if definitions.is_empty() { br"\X0" } else { br"\X" });
        for (position, &section) in definitions.iter().take(most_numbers).enumerate() {
            self.out.put(if position == 0 { b"" } else { b", " });
            self.reference(section);
        }
        self.out.put(b":");
        match definitions.first() {
            Some(&first) => self.link(first, |writer| writer.words_of(name)),
            None => self.words_of(name),
        }
        self.out.put(br"\X");
    }

    fn words_of(&mut self, name: NameId) {
        let mut rest = self.web.name_tokens(name);
        let (mut blank, mut has_begun) = (false, false);
        let mut release = |out: &mut Lines, blank: &mut bool| {
            if std::mem::take(blank) & std::mem::replace(&mut has_begun, true) {
                out.put(b" ");
            }
        };
        while let Some(token) = rest.split_off_first() {
            if token.kind == Kind::CodeOpen {
                release(&mut self.out, &mut blank);
                self.items(&self.woven.inline(quotation(&mut rest)));
                continue;
            }
            let text = self.web.source().slice(token.span);
            for (position, word) in
                text.split(|byte| matches!(byte, b' ' | b'\t' | b'\n')).enumerate()
            {
                blank |= position > 0;
                if !word.is_empty() {
                    release(&mut self.out, &mut blank);
                    self.out.put(word);
                }
            }
        }
    }

    fn back_matter(&mut self, index: &Index, options: &Options) {
        if self.for_pdf {
            self.line(navigation::bookmarks(&navigation::of_webmac(self.web, options)).as_bytes());
            self.line(br"\wwat{0}{0}");
        }
        self.out.end_line();
        if options.omit_index {
            return self.line(br"\vfill\end");
        }
        let mut changed = self.web.sections().iter().collect::<Vec<_>>();
        changed.retain(|section| self.woven.is_changed(section));
        for (position, section) in changed.iter().enumerate() {
            self.out.put(if position == 0 { br"\ch " } else { b", " });
            self.reference(section.number);
        }
        if !changed.is_empty() {
            self.line(b".");
        }
        self.line(if self.for_pdf { br"\inx\wwanchor{index}" } else { br"\inx" });
        for entry in index.entries() {
            let opening: &[u8] = match entry.style {
                Style::Identifier if entry.text.len() == 1 => br"\:\|{",
                Style::Identifier => br"\:\\{",
                Style::Keyword => br"\:\&{",
                Style::Roman => br"\:{",
                Style::Typewriter => br"\:\.{",
                Style::Custom => br"\:\9{",
            };
            self.braced(opening, entry.text);
            for reference in &entry.references {
                self.out.put(if reference.defines { br", \[" } else { b", " });
                self.reference(reference.section);
                self.out.put(if reference.defines { b"]" } else { b"" });
            }
            self.line(b".");
        }
        self.line(if self.for_pdf { br"\fin\wwanchor{names}" } else { br"\fin" });
        let mut names: Vec<_> = self.web.names().collect();
        names.sort_unstable_by_key(|(_, name)| &name.text);
        for (id, name) in names {
            self.out.put(br"\:");
            self.name(id, usize::MAX);
            let mut uses = name.uses.clone();
            if name.definitions.is_empty() {
                uses.reverse();
            }
            self.note(br"\U", &uses, true);
            self.out.end_line();
        }
        self.line(br"\con");
    }
}

fn control_sequence(operator: Operator) -> &'static [u8] {
    match operator {
        Operator::And => br"\W",
        Operator::Or => br"\V",
        Operator::Not => br"\R",
        Operator::In => br"\in",
        Operator::Gets => br"\K",
        Operator::NotEqual => br"\I",
        Operator::LessEqual => br"\L",
        Operator::GreaterEqual => br"\G",
        Operator::Equivalent => br"\S",
        Operator::Range => br"\to",
        Operator::Times => br"\ast",
        Operator::Pointer => br"\^",
        Operator::Append => br"\mathrel{+}",
        Operator::MetaOpen => br"\B",
        Operator::MetaClose => br"\T",
        Operator::Join => br"\J",
        Operator::CheckSum => br"\)",
        Operator::ForceLine => br"\]",
    }
}
