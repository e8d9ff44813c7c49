// Tangled from web/tangle/read/header.web.

use crate::language::Languages;
use crate::model::{Dialect, Prose};
use crate::source::{Assembler, Line, text_of};

fn is_opening(line: &[u8]) -> bool {
    line.starts_with(b"%") || line.trim_ascii().is_empty()
}

/// The offset just past the last of the opening lines that is not empty.
pub(super) fn opening_length(text: &[u8]) -> usize {
    let lines = text.split_inclusive(|&byte| byte == b'\n').take_while(|line| is_opening(line));
    let extend = |(length, seen), line: &[u8]| {
        let seen = seen + line.len();
        (if line[0] == b'%' { seen } else { length }, seen)
    };
    lines.fold((0, 0), extend).0
}

pub(super) fn value(text: &[u8], key: &str) -> Option<String> {
    let lines = text[..opening_length(text)].split(|&byte| byte == b'\n').map(text_of);
    lines.rev().find_map(|line| {
        let (found, value) = line.strip_prefix('%')?.split_once(':')?;
        (found.trim() == key).then(|| value.trim().to_owned())
    })
}

#[derive(Default)]
pub(super) struct Header {
    pub(super) dialect: Option<Dialect>,
    pub(super) prose: Option<Prose>,
}

impl Header {
    /// The dialect is looked for among `languages`, and is not read if there are none.
    pub(super) fn read(
        lines: &[Line],
        languages: Option<&Languages>,
        assembler: &mut Assembler,
    ) -> Header {
        let Assembler { files, findings, .. } = assembler;
        let mut header = Header::default();
        for line in files.split(lines).take_while(|line| is_opening(files.text(line))) {
            let text = text_of(files.text(&line));
            let Some((key, value)) = text.strip_prefix('%').and_then(|it| it.split_once(':'))
            else {
                continue;
            };
            let mut unknown = |known: String| {
                let message = format!("unknown {} `{}`", key.trim(), value.trim());
                findings.error(|| {
                    files.error(&line, message).with_note(format!("the choices are {known}"))
                });
            };
            match (key.trim(), value.trim()) {
                ("prose", name) if name.eq_ignore_ascii_case("tex") => {
                    header.prose = Some(Prose::Tex)
                }
                ("prose", name) if name.eq_ignore_ascii_case("markdown") => {
                    header.prose = Some(Prose::Markdown)
                }
                ("prose", _) => unknown("tex and markdown".into()),
                ("dialect", name) if let Some(languages) = languages => {
                    header.dialect = Dialect::named(name, languages).or_else(|| {
                        unknown(Dialect::names(languages).join(", "));
                        Some(Dialect::Plain(languages.text()))
                    });
                }
                _ => {}
            }
        }
        header
    }
}
