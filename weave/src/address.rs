// Tangled from web/weave/address.web.
use std::path::{Component, Path, PathBuf};

#[derive(Debug, PartialEq)]
pub(crate) enum Address {
    Remote,
    Relative,
    Refused,
}

impl Address {
    pub(crate) fn of(url: &str) -> Self {
        let head = url.split(['/', '?', '#']).next().unwrap_or_default();
        let scheme = head.split_once(':').map(|(s, _)| s.to_ascii_lowercase());
        match scheme.as_deref() {
            Some("http" | "https" | "mailto" | "ftp") => Self::Remote,
            None if !url.trim_start().starts_with(['/', '\\']) => Self::Relative,
            _ => Self::Refused,
        }
    }
}

/// The file that `from` means by `name`.
pub(crate) fn beside(from: &Path, name: &str) -> PathBuf {
    normal(&from.parent().unwrap_or(Path::new("")).join(name))
}

pub(crate) fn normal(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() => drop(result.pop()),
            _ => result.push(part),
        }
    }
    result
}

pub(crate) fn unquoted(url: &str) -> String {
    let path = url.split(['?', '#']).next().unwrap_or_default();
    percent_encoding::percent_decode_str(path).decode_utf8_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_known_schemes_are_followed() {
        for url in ["javascript:x", " JaVa\tScript:x", "data:text/html,x", "//host/x"] {
            assert_eq!(Address::of(url), Address::Refused, "{url}");
        }
        assert_eq!(Address::of("HTTPS://example.org"), Address::Remote);
        assert_eq!(Address::of("../a.md#b:c"), Address::Relative);
    }

    #[test]
    fn a_relative_address_starts_beside_its_chapter() {
        let file = beside(
            Path::new("./docs/weave.md"),
            &unquoted("../art/caf%C3%A9%20plan.png?raw=true#top"),
        );
        assert_eq!(file, Path::new("art/café plan.png"));
    }
}
