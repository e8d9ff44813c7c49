use std::fmt::Write;
use std::path::{Path, PathBuf};

/// What is known of one tangled file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry {
    /// The web that wrote it, or nothing if the record is too old to say.
    pub web: PathBuf,
    /// The fingerprint of the text on which file and web last agreed.
    pub last: u64,
    /// Those of the texts before, the newest first.
    pub earlier: Vec<u64>,
    /// If the last text came of an edit of the file, what the web gave until then.
    pub before_edit: Option<u64>,
    /// How `tangle` was called, if it was not a manifest that asked for the file.
    pub call: Option<Call>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Call {
    pub dialect: Option<String>,
    pub changes: Vec<PathBuf>,
    /// The folder from which `#line` directives name the web, if there are any.
    pub line_directives: Option<PathBuf>,
}

pub fn hexadecimal(digits: &str) -> Option<u64> {
    u64::from_str_radix(digits, 16).ok()
}

impl Entry {
    pub fn parse(line: &str) -> Option<(PathBuf, Self)> {
        let mut fields = line.split('\t');
        let (file, web) = (fields.next()?.into(), fields.next()?.into());
        let mut entry = Self { web, last: hexadecimal(fields.next()?)?, ..Self::default() };
        for field in fields {
            match field.split_once('=').unwrap_or((field, "")) {
                ("earlier", print) => entry.earlier.push(hexadecimal(print)?),
                ("before-edit", print) => entry.before_edit = hexadecimal(print),
                ("tangle", _) => entry.call = Some(Call::default()),
                ("dialect", name) => entry.call.as_mut()?.dialect = Some(name.into()),
                ("change", path) => entry.call.as_mut()?.changes.push(path.into()),
                ("lines", path) => entry.call.as_mut()?.line_directives = Some(path.into()),
                _ => {}
            }
        }
        Some((file, entry))
    }

    /// The fingerprint of every text that is worth keeping for this file.
    pub fn prints(&self) -> impl Iterator<Item = u64> {
        self.earlier.iter().copied().chain([self.last]).chain(self.before_edit)
    }

    pub fn line(&self, file: &Path) -> String {
        let mut line = format!("{}\t{}\t{:016x}", file.display(), self.web.display(), self.last);
        for print in &self.earlier {
            let _ = write!(line, "\tearlier={print:016x}");
        }
        line.extend(self.before_edit.map(|print| format!("\tbefore-edit={print:016x}")));
        if let Some(Call { dialect, changes, line_directives }) = &self.call {
            line += "\ttangle";
            line.extend(dialect.iter().map(|name| format!("\tdialect={name}")));
            line.extend(changes.iter().map(|path| format!("\tchange={}", path.display())));
            line.extend(line_directives.iter().map(|path| format!("\tlines={}", path.display())));
        }
        line + "\n"
    }
}
