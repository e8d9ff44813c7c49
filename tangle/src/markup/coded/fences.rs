// Tangled from web/tangle/markup/coded/fences.web.

use super::grammar::opens_section;

#[derive(Clone, Copy)]
pub(super) struct Fence {
    character: u8,
    length: usize,
}

impl Fence {
    pub(super) fn opened_by(line: &[u8]) -> Option<Self> {
        let line = line.trim_ascii();
        let digits = line.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let line = match (digits, &line[digits..]) {
            (0, [b'-' | b'+' | b'*', b' ', item @ ..]) | (1.., [b'.' | b')', b' ', item @ ..]) => {
                item.trim_ascii_start()
            }
            _ => line,
        };
        let character = *line.first().filter(|first| b"`~".contains(first))?;
        let length = line.iter().take_while(|&&byte| byte == character).count();
        let is_code_span = character == b'`' && line[length..].contains(&b'`');
        (length >= 3 && !is_code_span).then_some(Self { character, length })
    }

    pub(super) fn is_closed_by(self, line: &[u8]) -> bool {
        let line = line.trim_ascii();
        line.len() >= self.length && line.iter().all(|&byte| byte == self.character)
    }
}

#[derive(Default)]
pub(crate) struct Fences {
    open: Option<Fence>,
    in_code: bool,
}

impl Fences {
    /// Takes the next line, and says whether it is inside a fenced block.
    pub(crate) fn covers(&mut self, line: &[u8]) -> bool {
        if let Some(fence) = self.open {
            self.open = Some(fence).filter(|fence| !fence.is_closed_by(line));
            return true;
        }
        let line = line.trim_ascii_end();
        let is_head =
            line.ends_with(b"@>=") || line.ends_with(b"@>+=") || matches!(line, b"@p" | b"@u");
        self.in_code = is_head || self.in_code && !opens_section(line);
        let prose = line.strip_prefix(b"@ ").unwrap_or(line);
        self.open = Fence::opened_by(prose).filter(|_| !self.in_code);
        false
    }
}
