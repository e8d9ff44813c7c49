//! The two first lines of a job: the one on the command line, and a `%&` line in its main file.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use webware_texware::kpathsea::{Kind, os_string};

use super::disk::Disk;

/// The operands as one line for the engine, and the file that they name, if they name one.
pub fn from_operands(disk: &mut Disk) -> (Vec<u8>, Option<PathBuf>) {
    let mut words: Vec<Vec<u8>> =
        disk.arguments().words.iter().map(|word| word.as_encoded_bytes().into()).collect();
    let mut main_file = None;
    let mut after_format =
        words.iter_mut().skip_while(|word| word.starts_with(b"&") && !word.contains(&b' '));
    if let Some(word) = after_format.next().filter(|word| !word.starts_with(b"\\")) {
        let start = usize::from(word.starts_with(b"*"));
        let name: Vec<u8> = word[start..].iter().copied().filter(|&byte| byte != b'"').collect();
        main_file = disk.find(&os_string(&name), Kind::Tex, false);
        // The shell has taken the quotes off a name with spaces, and the engine needs them.
        if main_file.is_some() && name.contains(&b' ') {
            word.splice(start.., [b"\"", &name[..], b"\""].concat());
        }
    }
    (words.join(&b' '), main_file)
}

/// What a line such as `%&latex -translate-file=il2-t1.tcx` asks for.
#[derive(Debug, Default, PartialEq)]
pub struct Request {
    pub format: Option<OsString>,
    pub translation: Option<OsString>,
}

impl Request {
    pub fn of_file(path: &Path) -> Self {
        let mut start = Vec::new();
        // A pipe can be read only once, and an unreadable file is for the engine to report.
        if path.is_file()
            && File::open(path).and_then(|file| file.take(1024).read_to_end(&mut start)).is_ok()
        {
            return Self::parse(&start);
        }
        Self::default()
    }

    fn parse(text: &[u8]) -> Self {
        let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
        let line = text
            .split(|byte| b"\r\n".contains(byte))
            .next()
            .and_then(|line| line.strip_prefix(b"%&"));
        let words = line.unwrap_or_default().split(|byte| b" \t=".contains(byte));
        let mut words = words.filter(|word| !word.is_empty()).map(os_string).peekable();
        let format = words.next_if(|word| !word.as_encoded_bytes().starts_with(b"-"));
        let is_flag = |word: &OsString| {
            ["-translate-file", "--translate-file"].map(OsStr::new).contains(&&**word)
        };
        Self { format, translation: words.next_if(is_flag).and_then(|_| words.next()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_has_a_format_or_a_table_or_both() {
        let request = |format: Option<&str>, table: Option<&str>| Request {
            format: format.map(Into::into),
            translation: table.map(Into::into),
        };
        assert_eq!(Request::parse(b"%& latex\r\nmore"), request(Some("latex"), None));
        assert_eq!(Request::parse(b"%&a --translate-file b"), request(Some("a"), Some("b")));
        assert_eq!(Request::parse(b"%&-translate-file=b"), request(None, Some("b")));
        assert_eq!(Request::parse(b"\n%&latex"), Request::default());
    }
}
