//! The other programs that a job may start: the shell, an editor, and TeX Live's file makers.

use std::ffi::OsStr;
use std::io;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use webware_texware::kpathsea::os_string;

use crate::terminal;

fn shell(script: &OsStr) -> Command {
    let mut command = Command::new(if cfg!(unix) { "/bin/sh" } else { "sh" });
    command.arg("-c").arg(script);
    command
}

/// Runs the text of a `\write18`. As in TeX Live, the command's own failure is not the job's.
pub fn run_command(script: &[u8]) -> io::Result<()> {
    shell(&os_string(script)).status().map(drop)
}

/// Starts the editor by a template in which `%s` is the file and `%d` the line.
pub fn edit(template: Option<&OsStr>, file: &[u8], line: i32) -> io::Result<()> {
    let script = editor_script(&template.map_or("vi +%d %s".into(), OsStr::to_string_lossy), line);
    let status = shell(script.as_ref()).arg("sh").arg(os_string(file)).status()?;
    match status.success() {
        true => Ok(()),
        false => Err(io::Error::other(format!("the editor, `{script}`, ended with {status}"))),
    }
}

/// The file's name comes from the document, so it goes in as an argument and never as shell text.
fn editor_script(template: &str, line: i32) -> String {
    let (mut script, mut quote, mut rest) = (String::new(), None, template.chars().peekable());
    while let Some(next) = rest.next() {
        match (next, rest.next_if(|after| next == '%' && "sd%".contains(*after))) {
            (_, Some('d')) => script += &line.to_string(),
            (_, Some('s')) => {
                script += match quote {
                    Some('\'') => r#"'"$1"'"#,
                    Some(_) => "${1}",
                    None => r#""$1""#,
                }
            }
            ('\'' | '"', _) if quote.is_none_or(|open| open == next) => {
                quote = quote.xor(Some(next));
                script.push(next);
            }
            _ => script.push(next),
        }
    }
    script
}

/// Asks `mktextex` or `mktextfm` to make a missing file, and gives the path that it prints.
pub fn make(program: &str, name: &OsStr, quietly: bool) -> Option<PathBuf> {
    // These are shell scripts, and not careful about their argument.
    let is_tame = |c: char| c.is_ascii_alphanumeric() || "-+_./".contains(c);
    let name = name
        .to_str()
        .filter(|name| !name.is_empty() && !name.starts_with('-') && name.chars().all(is_tame))?;
    let errors = if quietly { Stdio::null() } else { Stdio::inherit() };
    let child = Command::new(program)
        .arg(name)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(errors)
        .spawn()
        .ok()?;
    if !quietly {
        terminal::say(format_args!("\nkpathsea: Running {program} {name}"));
    }
    let output = child.wait_with_output().ok()?;
    let last_line = output.stdout.trim_ascii_end().rsplit(|&byte| byte == b'\n').next()?;
    Some(PathBuf::from(os_string(last_line))).filter(|path| path.is_file())
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_name_is_an_argument_however_the_template_quotes_it() {
        let script = super::editor_script(r#"e +%d %s '%s' "at %s" 5%%"#, 7);
        assert_eq!(script, r#"e +7 "$1" ''"$1"'' "at ${1}" 5%"#);
    }
}
