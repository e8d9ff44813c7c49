// Tangled from web/weave/dialect/postscript/operands.web.
use webware_tangle::Kind;

#[derive(Default)]
pub(super) struct Operands<'w> {
    stack: Vec<Option<&'w [u8]>>,
    floors: Vec<usize>,
}

impl<'w> Operands<'w> {
    fn floor(&self) -> usize {
        self.floors.last().copied().unwrap_or(0)
    }

    fn pop(&mut self) -> Option<&'w [u8]> {
        let is_above_floor = self.stack.len() > self.floor();
        self.stack.pop_if(|_| is_above_floor).flatten()
    }

    /// Runs one token, and returns the name that it defines, if it defines one.
    pub(super) fn run(&mut self, kind: Kind, text: &'w [u8]) -> Option<&'w [u8]> {
        match (kind, text) {
            (Kind::Number | Kind::String | Kind::Name(_), _) => self.stack.push(None),
            (Kind::Symbol, b"{" | b"[" | b"<<") => self.floors.push(self.stack.len()),
            (Kind::Symbol, b"}" | b"]" | b">>") => {
                self.stack.truncate(self.floors.pop().unwrap_or(0));
                self.stack.push(None);
            }
            (Kind::Identifier, [b'/', name @ ..]) if name.first().is_some_and(|&c| c != b'/') => {
                self.stack.push(Some(name));
            }
            (Kind::Identifier, b"def") => return self.define(),
            (Kind::Identifier, b"exch") => {
                let swapped = [self.pop(), self.pop()];
                self.stack.extend(swapped);
            }
            (Kind::Identifier, operator) => {
                let (takes, gives) = effect(operator);
                let kept = self.stack.len().saturating_sub(takes).max(self.floor());
                self.stack.truncate(kept);
                self.stack.resize(kept + gives, None);
            }
            _ => {}
        }
        None
    }

    fn define(&mut self) -> Option<&'w [u8]> {
        const REACH: usize = 8;
        self.pop();
        (0..REACH).find_map(|_| self.pop())
    }
}

const EFFECTS: [(usize, usize, &str); 10] = [
    (0, 0, "end gsave grestore newpath closepath stroke fill clip showpage"),
    (1, 0, "pop begin show setfont setgray setlinewidth setlinecap rotate restore loop exec"),
    (2, 0, "moveto lineto rmoveto rlineto translate scale if forall repeat store undef selectfont"),
    (3, 0, "put putinterval ifelse setrgbcolor"),
    (4, 0, "for"),
    (1, 1, "bind dict array string length maxlength findfont load not neg abs sqrt sin cos"),
    (1, 1, "round floor ceiling truncate cvi cvr cvn cvx cvlit readonly executeonly type"),
    (2, 1, "add sub mul div idiv mod exp atan eq ne lt le gt ge and or xor get known cvs"),
    (2, 1, "scalefont makefont definefont findresource"),
    (3, 1, "getinterval defineresource"),
];

fn effect(operator: &[u8]) -> (usize, usize) {
    let lists = |names: &str| names.split(' ').any(|name| name.as_bytes() == operator);
    let known = EFFECTS.iter().find(|(_, _, names)| lists(names));
    known.map_or((0, 1), |&(takes, gives, _)| (takes, gives))
}

#[cfg(test)]
mod tests {
    use crate::woven::tests::index_of;

    #[test]
    fn the_name_that_def_takes_is_underlined() {
        for (code, defined) in [
            ("/size 12 def", "size"),
            ("/size exch def", "size"),
            ("/face /Times-Roman findfont def", "face"),
            ("/Times-Roman findfont setfont /size 12 def", "size"),
            ("/go { /x exch def /unused pop } bind def", "go x"),
            ("d /Key 1 put /sum 1 2 mine def", "sum"),
            ("{ 1 } /late exch def % |/no 1 def|", "late"),
        ] {
            let index = index_of(&format!("@ @u\n{code}\n"));
            let underlined = index.split("; ").filter_map(|entry| entry.strip_suffix(" 1!"));
            assert_eq!(underlined.collect::<Vec<_>>().join(" "), defined, "{code}");
        }
    }
}
