// Tangled from web/weave/dialect/postscript/remarks.web.
use std::sync::OnceLock;

use foldhash::HashSet;
use webware_tangle::{Kind, Prose, Token, Web};

use crate::layout::quotation;
use crate::plain_tex::{IN_FORMULAS, IN_TEXT, WITH_ARGUMENT, is_among};

pub(super) struct Remarks<'w> {
    web: &'w Web,
    own: OnceLock<HashSet<&'w [u8]>>,
}

impl<'w> Remarks<'w> {
    pub(super) fn of(web: &'w Web) -> Self {
        Self { web, own: OnceLock::new() }
    }

    fn is_own(&self, name: &[u8]) -> bool {
        let gather = || {
            let prose = self.web.sections().iter().flat_map(|section| &section.prose);
            let runs = prose.chain(self.web.limbo()).filter(|token| token.kind == Kind::Text);
            let runs = runs.map(|token| self.web.source().slice(token.span));
            runs.flat_map(|run| run.split(|&byte| byte == b'\\').skip(1).map(command)).collect()
        };
        self.own.get_or_init(gather).contains(name)
    }
}

/// The name of the command whose backslash comes just before `text`.
fn command(text: &[u8]) -> &[u8] {
    let letters = text.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    &text[..letters.max(1).min(text.len())]
}

impl Remarks<'_> {
    /// Whether the tokens of a comment can be set as prose.
    pub(super) fn is_prose(&self, mut tokens: &[Token]) -> bool {
        let mut text = Vec::new();
        while let Some(token) = tokens.split_off_first() {
            if token.kind == Kind::CodeOpen {
                quotation(&mut tokens);
                text.extend(b"{}");
            } else {
                text.extend(self.web.source().slice(token.span));
            }
        }
        self.web.prose() != Prose::Tex || self.is_tex(&text).is_some()
    }

    fn is_tex(&self, mut text: &[u8]) -> Option<()> {
        let mut groups = Groups::default();
        while let Some(&byte) = text.split_off_first() {
            match byte {
                b'\\' => {
                    let name = text.split_off(..command(text).len())?;
                    self.allows(name, text, groups.is_math()).then_some(())?;
                    groups.other(name);
                }
                b'$' if !text.starts_with(b"$") => groups.dollar()?,
                b'{' => groups.open()?,
                b'}' => groups.close()?,
                b'^' | b'_' if has_argument(text) => groups.script(byte)?,
                b'\'' if groups.is_math() => groups.prime()?,
                b'$' | b'^' | b'_' | b'#' | b'&' | b'|' | ..b'\t' | b'\n'..b' ' | 0x7f => {
                    return None;
                }
                b' ' | b'\t' => {}
                _ => groups.other(b""),
            }
        }
        groups.0.is_empty().then_some(())
    }

    fn allows(&self, name: &[u8], after: &[u8], is_math: bool) -> bool {
        let is_in = |list| is_among(list, name);
        let is_known = match (is_in(IN_TEXT), is_in(IN_FORMULAS)) {
            (false, false) => {
                name == b" " || name.len() > 1 && self.is_own(name) || self.is_defined(name)
            }
            (_, in_formulas) if is_math => in_formulas || is_among(r"hbox . \ dots _ sl", name),
            (in_text, _) => in_text,
        };
        is_known && (!is_in(WITH_ARGUMENT) || has_argument(after))
    }

    /// Whether limbo defines a command of one character. In prose such a one may be only `\n` quoted.
    fn is_defined(&self, name: &[u8]) -> bool {
        let runs = self.web.limbo().iter().map(|token| self.web.source().slice(token.span));
        self.is_own(name)
            && [b"\\def\\", b"\\let\\"].iter().any(|word| {
                runs.clone().any(|run| memchr::memmem::find(run, &[*word, name].concat()).is_some())
            })
    }
}

fn has_argument(after: &[u8]) -> bool {
    after.trim_ascii_start().first().is_some_and(|next| !b"}$^_'".contains(next))
}

#[derive(Default)]
struct Groups(Vec<Group>);

#[derive(Default)]
struct Group {
    is_formula: bool,
    is_math: bool,
    /// The scripts that the latest atom has.
    scripts: Vec<u8>,
    /// Whether the next thing is the argument of a script, and not a new atom.
    awaits_script: bool,
    /// Whether the next group is a box, and so holds text.
    awaits_box: bool,
}

impl Groups {
    fn is_math(&self) -> bool {
        self.0.last().is_some_and(|group| group.is_math)
    }

    fn open(&mut self) -> Option<()> {
        const DEEPEST: usize = 40;
        let is_math = self.0.last().is_some_and(|outer| outer.is_math && !outer.awaits_box);
        self.other(b"");
        self.0.push(Group { is_math, ..Group::default() });
        (self.0.len() <= DEEPEST).then_some(())
    }

    fn close(&mut self) -> Option<()> {
        self.0.pop_if(|group| !group.is_formula).map(drop)
    }

    fn dollar(&mut self) -> Option<()> {
        if self.is_math() {
            return self.0.pop_if(|group| group.is_formula).map(drop);
        }
        self.0.push(Group { is_formula: true, is_math: true, ..Group::default() });
        Some(())
    }

    fn script(&mut self, sign: u8) -> Option<()> {
        let group = self.0.last_mut().filter(|group| group.is_math)?;
        let is_second = group.scripts.contains(&sign) || sign == b'^' && group.scripts == b"'_";
        group.scripts.push(sign);
        group.awaits_script = true;
        (!is_second).then_some(())
    }

    fn prime(&mut self) -> Option<()> {
        let scripts = &mut self.0.last_mut()?.scripts;
        if scripts.last() != Some(&b'\'') {
            scripts.push(b'\'');
        }
        matches!(scripts[..], [b'\''] | [b'_', b'\'']).then_some(())
    }

    fn other(&mut self, command: &[u8]) {
        if let Some(group) = self.0.last_mut() {
            group.awaits_box = command == b"hbox";
            if !std::mem::take(&mut group.awaits_script) {
                group.scripts.clear();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_prose(comment: &str) -> bool {
        let text = format!("\\def\\PS{{PS}}\n@ @u\n%{comment}\n");
        let web = webware_tangle::Reader::default().read_text("a.web", text);
        assert_eq!(web.diagnostics(), []);
        let tokens = &web.sections()[0].code.as_ref().unwrap().tokens;
        Remarks::of(&web).is_prose(&tokens[2..tokens.len() - 2])
    }

    #[test]
    fn tex_is_told_from_what_only_has_its_signs() {
        for tex in [r"$x_1^{a_b}y_2'\le\sqrt2$, 5\% or 5%", r"{\it \PS}\ and \.{a\_b}", "$|a_b|_1$"]
        {
            assert!(is_prose(tex), "{tex}");
        }
        let texts =
            r"x_0 $5 #3 a&b {a }{ $a_b_c$ $a^$ $$a$$ ${$} \n \alpha \( a\ \. a|b |)| $a^b'$";
        for text in texts.split(' ') {
            assert!(!is_prose(text), "{text}");
        }
    }
}
