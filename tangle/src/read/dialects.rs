// Tangled from web/tangle/read/dialects.web.

use std::path::Path;

use crate::language::Languages;
use crate::markup::{Cweb, Markup, Noweb, Pascal, Plain, PostScript};
use crate::model::Dialect;

impl Dialect {
    pub(crate) fn markup(&self) -> Box<dyn Markup> {
        match self {
            Self::Pascal => Box::new(Pascal),
            Self::PostScript => Box::new(PostScript),
            Self::Cweb => Box::new(Cweb),
            Self::Plain(language) => Box::new(Plain(language.clone())),
            Self::Noweb => Box::new(Noweb),
        }
    }

    /// Whether its code is tangled as the author wrote it, so that an edit can be carried back.
    pub fn keeps_text(&self) -> bool {
        match self {
            Self::Pascal | Self::PostScript | Self::Cweb => false,
            Self::Plain(_) | Self::Noweb => true,
        }
    }

    /// The dialects that have a markup of their own, each with its usual name first.
    const NAMES: &[(&[&str], Self)] = &[
        (&["pascal"], Self::Pascal),
        (&["cweb"], Self::Cweb),
        (&["postscript", "psweb", "ps"], Self::PostScript),
        (&["noweb"], Self::Noweb),
    ];

    /// The dialect called `name`, which is one of [`Dialect::names`] or a language's extension.
    pub fn named(name: &str, languages: &Languages) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let own = Self::NAMES.iter().find(|(names, _)| names.contains(&&*name));
        own.map(|(_, dialect)| dialect.clone()).or_else(|| languages.named(&name).map(Self::Plain))
    }

    /// The name by which [`Dialect::named`] finds this dialect.
    pub fn name(&self) -> &str {
        if let Self::Plain(language) = self {
            return language.name();
        }
        let own = Self::NAMES.iter().find(|(_, dialect)| dialect == self);
        own.expect("every dialect has a name").0[0]
    }

    /// The name of every dialect, in alphabetical order.
    pub fn names(languages: &Languages) -> Vec<&str> {
        let mut names = languages.names();
        names.extend(Self::NAMES.iter().map(|(names, _)| names[0]));
        names.sort_unstable();
        names.dedup();
        names
    }

    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::EXTENSIONS.into_iter().find(|(known, _)| extension == *known)?.1
    }

    pub(crate) fn guess<'a>(mut runs: impl Iterator<Item = &'a [u8]>) -> Self {
        let codes = [b"@u", b"@U"].map(memchr::memmem::Finder::new);
        let uses_u = |text: &[u8]| {
            codes.iter().flat_map(|code| code.find_iter(text)).any(|at| {
                let is_doubled =
                    text[..at].iter().rev().take_while(|&&byte| byte == b'@').count() % 2 == 1;
                !is_doubled && !text.get(at + 2).is_some_and(u8::is_ascii_alphanumeric)
            })
        };
        if runs.any(uses_u) { Self::PostScript } else { Self::Pascal }
    }
}
